// The heading of a schedule that has its months across: one row of months, under a row of years if there is one.
import { pairs, range } from 'd3-array';
import { mapAll } from '../../faults.js';
import { t } from '../../language.js';
import { Cell } from '../../tables/cell.js';
import { splitHeading } from '../../tables/notes.js';
import type { Sheet, SheetRow } from '../../tables/rows.js';
import { plain } from '../../tables/text.js';
import { isTotalLabel } from '../../tables/totals.js';
import { calendarMonth, MOST_MONTHS, parseMonth, parseYear, refuseMonth } from './months.js';

export interface MonthHeading {
  /** The rows of the heading itself, the titles above it, and the rows below. */
  rows: SheetRow[];
  titles: SheetRow[];
  body: SheetRow[];
  /** Each month's column and number, in order. */
  columns: number[];
  months: number[];
}

const MOST_TITLE_ROWS = 50;
/** What may lead a row of months counted from the start, beside those of the calendar. */
const RUNNING = /^(延べ?|通算|累計|工事|経過|着工後?)?の?(月数?|月次|[かヶケカ]月目?)$|^months?$/;

const monthColumns = ({ cells }: SheetRow): number[] =>
  range(1, cells.length).filter((i) => parseMonth(cells[i]!) !== undefined);
const hasYears = ({ cells }: SheetRow): boolean => cells.some((text, i) => i > 0 && parseYear(text));

/** The first row with two months or more. */
export function monthRowOf({ rows }: Sheet): number {
  return rows.slice(0, MOST_TITLE_ROWS).findIndex((row) => monthColumns(row).length > 1);
}

/** Each month follows the one before. Months of the year may start again after 12. */
function checkOrder(cells: readonly Cell[], numbers: readonly number[], mayTurn: boolean): void {
  mapAll(pairs(numbers), ([before, own], i) => {
    if (own === before + 1 || (mayTurn && before === 12 && own === 1)) return;
    const [last, cell] = [cells[i]!, cells[i + 1]!];
    if (before === 12 && own === 1)
      cell.refuse(
        t`The months start again here, and no row of years stands above them.`,
        t`Add a row with each year over its first month, such as 2027年. Or count on, as 13.`,
      );
    cell.refuse(
      own === before
        ? t`The month "${cell.written}" is repeated.`
        : t`The month "${cell.written}" does not follow "${last.written}".`,
      t`Give every month one column, in order. Leave the cells of a month of rest blank.`,
    );
  });
}

/** The first month's number, which every year that stands above a month must agree with. */
function firstMonthBy(years: readonly Cell[], cells: readonly Cell[], numbers: readonly number[]): number {
  const anchors = years.flatMap((cell, i) => {
    if (cell.blank || cell.mark.isMerged) return [];
    const year =
      parseYear(cell.text) ??
      cell.refuse(t`"${cell.written}" is not a year.`, t`Write 2027年, 2027年度, 令和9年 or 2年目.`);
    return { cell, i, year };
  });
  // The works' first year may begin in any month of the calendar, and a year's heading then turns with either.
  const fromStart = /^\d+月$/.test(cells[0]!.text) ? 1 : numbers[0]!;
  const firstBy = ({ i, year }: (typeof anchors)[number], isFiscal: boolean): number => {
    if (!('ordinal' in year) && numbers[i]! <= 12)
      return calendarMonth(year.year, numbers[i]!, isFiscal || year.isFiscal) - i;
    return 'ordinal' in year ? fromStart : NaN;
  };
  const [lead] = anchors;
  if (!lead || numbers.some((each) => each > 12)) return numbers[0]!;
  const agreeing = (isFiscal: boolean): number =>
    anchors.findIndex((each) => firstBy(each, isFiscal) !== firstBy(lead, isFiscal));
  // A bare 2027 over April to March is a fiscal year.
  const isFiscal = agreeing(false) >= 0 && agreeing(true) < 0;
  const skipped = pairs(anchors).find(
    ([a, b]) => 'ordinal' in a.year && 'ordinal' in b.year && ![0, 1].includes(b.year.ordinal - a.year.ordinal),
  )?.[1];
  const odd = skipped ?? anchors[agreeing(isFiscal)];
  odd?.cell.refuse(
    t`The year "${odd.cell.written}" over the month "${cells[odd.i]!.written}" does not follow from "${lead.cell.written}".`,
    t`Give every month one column, in order, with each year over its first. Write 年度 for a year from April to March.`,
  );
  const yearsBefore = 'ordinal' in lead.year && fromStart === 1 ? lead.year.ordinal - 1 : 0;
  return firstBy(lead, isFiscal) + 12 * yearsBefore;
}

export function monthHeading(sheet: Sheet, at: number): MonthHeading {
  const { rows } = sheet;
  const isRunning = (row: SheetRow | undefined): boolean =>
    row !== undefined &&
    monthColumns(row).length > 1 &&
    row.cells.some((text) => RUNNING.test(splitHeading(text).name));
  const isCalendar = (row: SheetRow | undefined): boolean =>
    row !== undefined &&
    row.cells.filter((text) => /\d月$/.test(plain(text)) || parseMonth(text)! >= MOST_MONTHS).length > 1;
  // The years may lie between a row of running numbers and the months.
  const next = rows[at + 1] && hasYears(rows[at + 1]!) && monthColumns(rows[at + 1]!).length < 2 ? at + 2 : at + 1;
  const last = isRunning(rows[next]) || isCalendar(rows[next]) ? next : at;
  const first =
    at > 0 && hasYears(rows[at - 1]!) && monthColumns(rows[at]!).some((i) => parseYear(rows[at - 1]!.cells[i] ?? ''))
      ? at - 1
      : at;
  const own = rows.slice(first, last + 1);
  const candidates = own.filter((row) => monthColumns(row).length > 1);
  const turns = (row: SheetRow): boolean => monthColumns(row).every((i) => parseMonth(row.cells[i]!)! <= 12);
  const row = candidates.find(isCalendar) ?? candidates.findLast(turns) ?? candidates[0]!;
  const yearRow = own.find((each) => !candidates.includes(each));

  const found = monthColumns(row);
  const columns = range(found[0]!, found.at(-1)! + 1).filter(
    (i) => found.includes(i) || !own.some(({ cells }) => isSumHeading(cells[i] ?? '')),
  );
  const cells = columns.map((i) => new Cell(sheet, row, i));
  const numbers = mapAll(cells, (cell) => parseMonth(cell.text) ?? refuseMonth(cell));
  checkOrder(cells, numbers, yearRow !== undefined && numbers.every((each) => each <= 12));
  const start = yearRow
    ? firstMonthBy(
        columns.map((i) => new Cell(sheet, yearRow, i)),
        cells,
        numbers,
      )
    : numbers[0]!;
  return {
    ...{ rows: own, titles: rows.slice(0, first), body: rows.slice(last + 1) },
    ...{ columns, months: columns.map((_, i) => start + i) },
  };
}

/** 合計, 年度計 or 延べ台数. */
export function isSumHeading(text: string): boolean {
  return isTotalLabel(text) || /計$|^(合計|延べ?|総)(稼働)?(台数|台日|隻数|日数)?$/.test(splitHeading(text).name);
}
