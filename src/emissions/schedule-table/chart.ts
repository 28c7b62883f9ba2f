// A schedule as contractors draw it: a row for each source, the months across, and a row of working days.
import { cross, extent, greatest, max, range, sum } from 'd3-array';
import { mapAll, refuse } from '../../faults.js';
import { t } from '../../language.js';
import { Cell, refuseBroken, warnIfMerged } from '../../tables/cell.js';
import { Inputs } from '../../tables/files.js';
import { splitHeading } from '../../tables/notes.js';
import type { Sheet, SheetRow } from '../../tables/rows.js';
import { parseNumber, plain } from '../../tables/text.js';
import { isSummaryLabel, isTotalLabel, namedSummaries, verifyTotal, verifyTotalRows } from '../../tables/totals.js';
import type { WorkPlan } from '../schedule.js';
import { DAYS, isSumHeading, type MonthHeading, NAMES } from './heading.js';
import { countIn, daysIn } from './list.js';
import { monthName, refuseMonth } from './months.js';
import { atOnce, type Counts, MONTHLY_TOTALS, monthlyRows, refuseMonthlyTotals, refuseOtherUnits } from './units.js';

/** A row of count × days, which is no source's. */
const DERIVED = /^月?延べ?(稼働)?(台数|台日|隻数)$/;
const REMARKS = /備考|摘要|ピーク|番号|^no\.?$|^notes?$/;

/** A chart's sheet, with its heading found. */
interface Chart extends MonthHeading {
  sheet: Sheet;
  /** The columns before the months. */
  labels: number[];
  /** The scenario's sources, and what it says that the counts are. */
  sources: ReadonlySet<string>;
  stated: Counts | undefined;
}

const cellsOf = ({ sheet, columns }: Chart, row: SheetRow): Cell[] => columns.map((i) => new Cell(sheet, row, i));
const isLabelled = ({ labels }: Chart, row: SheetRow, pattern: RegExp): boolean =>
  labels.some((i) => pattern.test(splitHeading(row.cells[i] ?? '').name));
const headingsOver = ({ rows }: Chart, column: number): string[] =>
  rows.map(({ cells }) => splitHeading(cells[column] ?? '').name).filter(Boolean);
const sourcesIn = ({ labels, sources }: Chart, { cells }: SheetRow): string[] =>
  labels.map((i) => (cells[i] ?? '').trim()).filter((text) => sources.has(text));
/** A note or a part's heading that is merged across the months leaves them empty. */
const isFilled = (chart: Chart, row: SheetRow): boolean =>
  cellsOf(chart, row).some(
    (cell) => !cell.blank && !(cell.mark.isMerged && cell.written === row.cells[chart.labels.at(-1)!]?.trim()),
  );
const saysMonthly = ({ labels }: Chart, { cells }: SheetRow): boolean =>
  labels.some((i) => MONTHLY_TOTALS.test(plain(cells[i] ?? '')));

/** Of the columns before the months, the one that names most of the scenario's sources. */
function nameColumn(chart: Chart, rows: readonly SheetRow[]): number {
  const texts = (i: number): string[] => rows.map(({ cells }) => (cells[i] ?? '').trim());
  const score = (i: number): number =>
    4 * texts(i).filter((text) => chart.sources.has(text)).length +
    2 * Number(headingsOver(chart, i).some((name) => NAMES.test(name))) +
    Number(texts(i).every((text) => text !== '' && parseNumber(text) === undefined));
  return greatest(chart.labels, score)!;
}

/** Where a chart may say what its numbers are: its titles and notes, its heading, and its rows' labels. */
function captionsOf(chart: Chart, rows: readonly SheetRow[]): Cell[] {
  const { sheet, titles, body, labels, columns } = chart;
  const notes = body.filter((row) => !isFilled(chart, row) && !isLabelled(chart, row, DERIVED));
  return [
    ...[...titles, ...notes].flatMap((row) => row.cells.map((_, i) => new Cell(sheet, row, i))),
    ...chart.rows.flatMap((row) => [...labels, ...columns].map((i) => new Cell(sheet, row, i))),
    ...rows.flatMap((row) => labels.map((i) => new Cell(sheet, row, i))),
  ];
}

/** A column of sums is verified, and any other with numbers may be a month whose heading was not understood. */
function checkOtherColumns(chart: Chart, rows: readonly SheetRow[], daysRow: SheetRow, { warnings }: Inputs): void {
  const { sheet, columns, labels } = chart;
  const others = range(max([...rows, daysRow], ({ cells }) => cells.length)!).filter((i) => !columns.includes(i));
  const sums = others.filter((i) => headingsOver(chart, i).some(isSumHeading));
  for (const i of others.filter((each) => each > 0 && !sums.includes(each))) {
    const isKnown = headingsOver(chart, i).some((name) => isSummaryLabel(name) || REMARKS.test(name));
    // Before the months, a source's row may hold a size or a rating.
    const telling = labels.includes(i) ? [daysRow] : [...rows, daysRow];
    if (!isKnown && telling.some(({ cells }) => /^[\d.]+[台隻日]?$/.test(plain(cells[i] ?? ''))))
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
    // A plain sum that is headed as count × days.
    const headings = chart.rows.map((each) => new Cell(sheet, each, column));
    if (row !== daysRow && !total.blank) refuseMonthlyTotals(chart.stated, headings);
  });
}

/** The rows of sources, and the row of days. Totals are verified and left out, and so are the headings of parts. */
function bodyOf(chart: Chart, { warnings }: Inputs): [SheetRow[], SheetRow] {
  const { sheet, columns, labels } = chart;
  const isSource = (row: SheetRow): boolean => sourcesIn(chart, row).length > 0;
  const isRepeat = (row: SheetRow): boolean => chart.rows.some(({ cells }) => cells.join() === row.cells.join());
  const isCaption = (row: SheetRow): boolean =>
    !isFilled(chart, row) && cellsOf(chart, row).some(({ blank }) => !blank);
  const filled = chart.body.filter(
    (row) => !isRepeat(row) && (isFilled(chart, row) || (isSource(row) && !isCaption(row))),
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
  // Only the labels tell a total from a source: a remark may say 最大 too.
  const isSummary = (row: SheetRow): boolean =>
    labels.some((i) => (isSource(row) ? isTotalLabel : isSummaryLabel)(row.cells[i] ?? ''));
  const plainRows = rest.filter((row) => !summaries.includes(row));
  const unremarked = (row: SheetRow): SheetRow =>
    isSummary(row) ? row : { ...row, cells: row.cells.map((text) => (isSummaryLabel(text) ? '' : text)) };
  verifyTotalRows(sheet, plainRows.map(unremarked), columns, warnings);
  return [plainRows.filter((row) => !isSummary(row)), daysRow];
}

/** Rows of one name are added, so they must count the same thing. */
function checkRow(chart: Chart, row: SheetRow, cell: Cell, namesakes: readonly SheetRow[], { warnings }: Inputs): void {
  if (cell.text === '') cell.refuse(t`This row has no name.`, t`Name it, or if it is a total, write 合計.`);
  const [one, other] = new Set(sourcesIn(chart, row));
  if (other)
    cell.refuse(t`This row names two sources, "${one!}" and "${other}".`, t`Give each source a row of its own.`);
  const twin = namesakes.find(
    (each) =>
      chart.labels.every((i) => each.cells[i] === row.cells[i]) || saysMonthly(chart, each) !== saysMonthly(chart, row),
  );
  if (twin) cell.refuse(t`${t`This source`} was already given on line ${twin.line}.`, t`Remove one of the two rows.`);
  if (namesakes.length > 0)
    warnings.add(
      cell.place,
      t`"${cell.written}" has several rows, whose counts are added.`,
      t`If they are different machines, give each its own name and source.`,
    );
}

export function readChart(
  sheet: Sheet,
  heading: MonthHeading,
  known: Pick<Chart, 'sources' | 'stated'>,
  inputs: Inputs,
): WorkPlan {
  const chart = { ...heading, ...known, sheet, labels: range(heading.columns[0]!) };
  const [rows, daysRow] = bodyOf(chart, inputs);
  refuseBroken([...rows, daysRow].flatMap((row) => cellsOf(chart, row)));
  const captions = captionsOf(chart, rows);
  const labels = rows.map((row) => chart.labels.map((i) => new Cell(sheet, row, i)));
  refuseOtherUnits(labels.flat(), captions);
  refuseMonthlyTotals(chart.stated, captions);
  const isMonthly = monthlyRows(chart.stated, labels);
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

  const column = nameColumn(chart, rows);
  const work: WorkPlan['work'] = new Map();
  mapAll(rows, (row, r) => {
    const cell = new Cell(sheet, row, column);
    const namesakes = rows.slice(0, r).filter(({ cells }) => cells[column]?.trim() === cell.written);
    checkRow(chart, row, cell, namesakes, inputs);
    const before = work.get(cell.written);
    work.set(cell.written, {
      place: before?.place ?? cell.place,
      count: kept.map(
        (month, i) => (before?.count[i] ?? 0) + atOnce(counts[r]![month] ?? 0, days[month]!, isMonthly[r]!),
      ),
      days: kept.map((month) => days[month]!),
    });
  });
  return { months: kept.map((i) => monthName(chart.months[i]!)), work };
}
