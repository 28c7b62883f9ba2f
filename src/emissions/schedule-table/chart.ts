// A schedule as contractors draw it: a row for each source, the months across, and a row of working days.
import { cross, extent, greatest, max, range, sum } from 'd3-array';
import { mapAll, refuse } from '../../faults.js';
import { t } from '../../language.js';
import { Cell, refuseBroken, warnIfMerged } from '../../tables/cell.js';
import { Inputs } from '../../tables/files.js';
import { splitHeading } from '../../tables/notes.js';
import type { Sheet, SheetRow } from '../../tables/rows.js';
import { parseNumber } from '../../tables/text.js';
import { isSummaryLabel, namedSummaries, verifyTotal, verifyTotalRows } from '../../tables/totals.js';
import type { WorkPlan } from '../schedule.js';
import { isSumHeading, type MonthHeading } from './heading.js';
import { countIn, daysIn } from './list.js';
import { monthName, refuseMonth } from './months.js';

const DAYS = /^((月間?|月別|月の)?(稼働|稼動|作業|工事|施工)?日数|(working)?days)$/;
const NAMES = /^(source|name|発生源|機種|(建設|使用)?機械名?|名称|車種|工種)$/;
/** A row of count × days, a share or an extreme, which is no source's. */
const DERIVED = /^月?延べ?(稼働)?(台数|台日|隻数)$/;
const MONTHLY_TOTALS = /[台隻]\s*[/・]\s*月|台\s*・?\s*日(?!数)|延べ?(稼働)?台数/;

/** A chart's sheet, with its heading found. */
interface Chart extends MonthHeading {
  sheet: Sheet;
  /** The columns before the months. */
  labels: number[];
}

const cellsOf = ({ sheet, columns }: Chart, row: SheetRow): Cell[] => columns.map((i) => new Cell(sheet, row, i));
const isLabelled = ({ labels }: Chart, row: SheetRow, pattern: RegExp): boolean =>
  labels.some((i) => pattern.test(splitHeading(row.cells[i] ?? '').name));
const headingsOver = ({ rows }: Chart, column: number): string[] =>
  rows.map(({ cells }) => splitHeading(cells[column] ?? '').name).filter(Boolean);

/** Of the columns before the months, the one that names most of the scenario's sources. */
function nameColumn(chart: Chart, rows: readonly SheetRow[], sources: ReadonlySet<string>): number {
  const texts = (i: number): string[] => rows.map(({ cells }) => (cells[i] ?? '').trim());
  const score = (i: number): number =>
    4 * texts(i).filter((text) => sources.has(text)).length +
    2 * Number(headingsOver(chart, i).some((name) => NAMES.test(name))) +
    Number(texts(i).every((text) => text !== '' && parseNumber(text) === undefined));
  return greatest(chart.labels, score)!;
}

/** A month's total of count × days would be multiplied by its days again. */
function refuseMonthlyTotals(chart: Chart, rows: readonly SheetRow[]): void {
  const { sheet, titles, labels, columns } = chart;
  const cells = [
    ...titles.flatMap((row) => row.cells.map((_, i) => new Cell(sheet, row, i))),
    ...chart.rows.flatMap((row) => [...labels, ...columns].map((i) => new Cell(sheet, row, i))),
    ...rows.flatMap((row) => labels.map((i) => new Cell(sheet, row, i))),
  ];
  const sign = cells.find(({ text }) => MONTHLY_TOTALS.test(text));
  sign?.refuse(
    t`"${sign.written}" suggests that the numbers are each month's total of count × days, and not how many work at once.`,
    t`Under \`schedule\`, state counts: monthly if they are, or counts: daily if they are not.`,
  );
}

/** A column of sums is verified, and any other with numbers may be a month whose heading was not understood. */
function checkOtherColumns(chart: Chart, rows: readonly SheetRow[], daysRow: SheetRow, { warnings }: Inputs): void {
  const { sheet, columns, labels } = chart;
  const others = range(max([...rows, daysRow], ({ cells }) => cells.length)!).filter((i) => !columns.includes(i));
  const sums = others.filter((i) => headingsOver(chart, i).some(isSumHeading));
  const holdsNumber = (row: SheetRow, i: number): boolean => parseNumber(row.cells[i] ?? '') !== undefined;
  for (const i of others.filter((each) => !sums.includes(each))) {
    const isKnown = headingsOver(chart, i).some(
      (name) => isSummaryLabel(name) || /備考|摘要|ピーク|no|番号|note/.test(name),
    );
    if (!isKnown && (labels.includes(i) ? [daysRow] : [...rows, daysRow]).some((row) => holdsNumber(row, i) && i > 0))
      refuseMonth(new Cell(sheet, chart.rows.at(-1)!, i));
  }
  const days = cellsOf(chart, daysRow).map(({ text }) => parseFloat(text) || 0);
  mapAll(cross([...rows, daysRow], sums), ([row, column]) => {
    const [total, cells] = [new Cell(sheet, row, column), cellsOf(chart, row)];
    const before = sums.findLast((each) => each < column && columns.some((i) => i > each && i < column)) ?? 0;
    const spans = [columns.map(() => true), columns.map((i) => i > before && i < column)];
    const unitDaysOver = (span: boolean[]): number =>
      sum(cells, ({ text }, i) => (span[i] ? (parseNumber(text) ?? 0) * days[i]! : 0));
    if (spans.some((span) => Math.abs(unitDaysOver(span) - parseNumber(total.text)!) <= 0.5)) return;
    const readings = spans.map((span) => cells.filter((_, i) => span[i]));
    verifyTotal(total, readings, warnings);
  });
}

/** The rows of sources, and the row of days. Totals are verified and left out, and so are the headings of parts. */
function bodyOf(chart: Chart, sources: ReadonlySet<string>, { warnings }: Inputs): [SheetRow[], SheetRow] {
  const { sheet, columns, labels } = chart;
  const isSource = ({ cells }: SheetRow): boolean => labels.some((i) => sources.has((cells[i] ?? '').trim()));
  const isRepeat = (row: SheetRow): boolean => chart.rows.some(({ cells }) => cells.join() === row.cells.join());
  const filled = [...chart.titles.filter((row) => isLabelled(chart, row, DAYS)), ...chart.body].filter(
    (row) => !isRepeat(row) && (isSource(row) || cellsOf(chart, row).some((cell) => !cell.blank)),
  );
  const [daysRow, twin] = filled.filter((row) => isLabelled(chart, row, DAYS));
  if (!daysRow)
    refuse(
      sheet.place,
      t`The schedule has no row of working days.`,
      t`Add a row named 稼働日数 or days, with each month's working days.`,
    );
  if (twin)
    refuse(
      { ...sheet.place, line: twin.line },
      t`The working days were already given on line ${daysRow.line}.`,
      t`Keep one row. If the sources' days differ, use a list of source,month,count,days.`,
    );
  const rest = filled.filter((row) => row !== daysRow && (isSource(row) || !isLabelled(chart, row, DERIVED)));
  const named = new Set(rest.filter(isSource));
  const summaries = [...namedSummaries(sheet, rest, columns).keys()].filter((row) => !named.has(row));
  const plainRows = rest.filter((row) => !summaries.includes(row));
  verifyTotalRows(sheet, plainRows, columns, warnings);
  return [plainRows.filter((row) => !row.cells.some(isSummaryLabel)), daysRow];
}

/** `sources` are the scenario's. `isStated` says that it has told what the counts are. */
export function readChart(
  sheet: Sheet,
  heading: MonthHeading,
  { sources, isStated }: { sources: ReadonlySet<string>; isStated: boolean },
  inputs: Inputs,
): WorkPlan {
  const chart = { ...heading, sheet, labels: range(heading.columns[0]!) };
  const [rows, daysRow] = bodyOf(chart, sources, inputs);
  refuseBroken([...rows, daysRow].flatMap((row) => cellsOf(chart, row)));
  if (!isStated) refuseMonthlyTotals(chart, rows);
  const counts = mapAll(rows, (row) =>
    mapAll(cellsOf(chart, row), (cell) => {
      warnIfMerged(cell, inputs.warnings);
      return cell.blank ? undefined : countIn(cell);
    }),
  );
  const isWorked = (i: number): boolean => counts.some((own) => own[i]);
  const days = mapAll(cellsOf(chart, daysRow), (cell, i) => (cell.blank && !isWorked(i) ? 0 : daysIn(cell)));
  mapAll(cellsOf(chart, daysRow), (cell, i) => {
    if (days[i] === 0 && isWorked(i))
      inputs.warnings.add(
        cell.place,
        t`This month has counts but no working days, so nothing works in it.`,
        t`Give its days.`,
      );
  });
  checkOtherColumns(chart, rows, daysRow, inputs);
  // Like a list, a chart runs from the first month that has a count to the last.
  const [first, last] = extent(range(days.length).filter((i) => counts.some((own) => own[i] !== undefined)));
  if (first === undefined) refuse(sheet.place, t`The schedule has no counts.`, t`Add a row for each source.`);
  const kept = range(first, last + 1);

  const column = nameColumn(chart, rows, sources);
  const work: WorkPlan['work'] = new Map();
  const seen = new Map<string, SheetRow>();
  mapAll(rows, (row, r) => {
    const cell = new Cell(sheet, row, column);
    if (cell.text === '') cell.refuse(t`This row has no name.`, t`Name it, or if it is a total, write 合計.`);
    const key = JSON.stringify(chart.labels.map((i) => row.cells[i]));
    if (seen.has(key))
      cell.refuse(
        t`${t`This source`} was already given on line ${seen.get(key)!.line}.`,
        t`Remove one of the two rows.`,
      );
    seen.set(key, row);
    const before = work.get(cell.written);
    if (before)
      inputs.warnings.add(
        cell.place,
        t`"${cell.written}" has several rows, whose counts are added.`,
        t`If they are different machines, give each its own name and source.`,
      );
    work.set(cell.written, {
      place: before?.place ?? cell.place,
      count: kept.map((month, i) => (before?.count[i] ?? 0) + (counts[r]![month] ?? 0)),
      days: kept.map((month) => days[month]!),
    });
  });
  return { months: kept.map((i) => monthName(chart.months[i]!)), work };
}
