// The heading of a schedule that has its months across: one row of months, under a row of years if there is one.
import { pairs, range } from 'd3-array';
import { mapAll, refuse } from '../../faults.js';
import { t } from '../../language.js';
import { Cell } from '../../tables/cell.js';
import { splitHeading } from '../../tables/notes.js';
import { ownCells, type Sheet, type SheetRow } from '../../tables/rows.js';
import { plain } from '../../tables/text.js';
import { isTotalLabel } from '../../tables/totals.js';
import { calendarMonth, MOST_MONTHS, parseMonth, parseYear, refuseMonth, type Year } from './months.js';

export interface MonthHeading {
  /** The rows of the heading itself, the titles above it, and the rest, with the days wherever they stand. */
  rows: SheetRow[];
  titles: SheetRow[];
  body: SheetRow[];
  /** Each month's column and number, in order. */
  columns: number[];
  months: number[];
}

const MOST_TITLE_ROWS = 50;
export const DAYS = /^((月間?|月別|月の)?(稼働|稼動|作業|工事|施工)?日数|(working)?days)$/;
export const NAMES = /^(source|name|発生源|機種|(建設|使用)?機械名?|名称|車種|工種)$/;
/** What leads a row of months counted from the start, and what leads a row of either kind. */
const COUNTED = /^((延べ?|通算|累計|工事|経過|着工後?)の?(月数?|月次|[かヶケカ]月目?)|月数|月次|[かヶケカ]月目?)$/;
const MONTHS = /^(暦?月|months?)$/;

const says = ({ cells }: SheetRow, pattern: RegExp): boolean =>
  cells.some((text) => pattern.test(splitHeading(text).name));
const monthColumns = ({ cells }: SheetRow): number[] =>
  range(1, cells.length).filter((i) => parseMonth(cells[i]!) !== undefined);
const hasMonths = (row: SheetRow): boolean => monthColumns(row).length > 1;
const hasYears = ({ cells }: SheetRow): boolean => cells.some((text, i) => i > 0 && parseYear(text));
const isDays = (row: SheetRow): boolean => says(row, DAYS) && !says(row, NAMES);
const isCounted = (row: SheetRow): boolean => says(row, COUNTED) || says(row, /^第\d|\d([かヶケカヵ箇]月|月目)/);
const isCalendar = ({ cells }: SheetRow): boolean =>
  cells.filter((text) => /^\d+月$/.test(plain(text)) || parseMonth(text)! >= MOST_MONTHS).length > 1;

/** The first row with two months or more. Days, counts and a merged title can all look like months. */
export function monthRowOf({ rows }: Sheet): SheetRow | undefined {
  return rows.slice(0, MOST_TITLE_ROWS).find((row) => !isDays(row) && hasMonths({ ...row, cells: ownCells(row) }));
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

/** A year's heading, and the index of the month under it. */
type Headed = Year & { cell: Cell; i: number };

const yearsIn = (cells: readonly Cell[]): Headed[] =>
  cells.flatMap((cell, i) => {
    if (cell.blank || cell.text === cells[i - 1]?.text) return [];
    const year =
      parseYear(cell.text) ??
      cell.refuse(t`"${cell.written}" is not a year.`, t`Write 2027年, 2027年度, 令和9年 or 2年目.`);
    return { ...year, cell, i };
  });

function refuseYear(year: Headed, month: Cell, lead: Headed): never {
  return year.cell.refuse(
    year === lead
      ? t`The month "${month.written}" cannot lie in "${year.cell.written}" with those before it.`
      : t`The year "${year.cell.written}" over the month "${month.written}" does not follow from "${lead.cell.written}".`,
    t`Give every month one column, in order, with each year over its first. Write 年度 for a year from April to March.`,
  );
}

/** The first month's number, for months from 1 to 12. Each must lie in the last year that is headed at or before it. */
function firstMonthBy(years: readonly Headed[], cells: readonly Cell[], numbers: readonly number[]): number {
  const [lead, isBare] = [years[0]!, !/^\d+月$/.test(cells[0]!.text)];
  if ('ordinal' in lead) {
    const odd = years.find((each, n) => !('ordinal' in each) || each.ordinal !== lead.ordinal + n);
    if (odd) refuseYear(odd, cells[odd.i]!, lead);
    // The works' first year may begin in any month of the calendar.
    return 12 * (lead.ordinal - 1) + (isBare ? numbers[0]! : 1);
  }
  // 1, 2, 3 under a single year need not begin in January.
  if (isBare && numbers[0] === 1 && years.length === 1) return 1;
  const over = (i: number): Headed => years.findLast((each) => each.i <= i) ?? lead;
  const startsBy = (isFiscal: boolean): number[] =>
    numbers.map((month, i) => {
      const own = over(i);
      return 'year' in own ? calendarMonth(own.year, month, isFiscal || own.isFiscal) - i : NaN;
    });
  // A bare 2027 over April to March is a fiscal year.
  const readings = [startsBy(false), startsBy(true)];
  const firstOdd = readings.map((starts) => starts.findIndex((each) => each !== starts[0]));
  const odd = Math.max(...firstOdd);
  return readings[firstOdd.indexOf(-1)]?.[0] ?? refuseYear(over(odd), cells[odd]!, lead);
}

/** The heading around `top`, the first row of months. It may have a second, and years above or between them. */
export function monthHeading(sheet: Sheet, top: SheetRow, sources: ReadonlySet<string>): MonthHeading {
  if (top.cells.slice(0, monthColumns(top)[0]).some((text) => sources.has(text.trim())))
    refuse(
      { ...sheet.place, line: top.line },
      t`No row of months stands above this source.`,
      t`Head the columns with months, such as 1, 2, 3 or 2027-04.`,
    );
  const rows = sheet.rows.filter((row) => !isDays(row));
  const at = rows.indexOf(top);
  const [above, below] = [rows[at - 1], rows[at + 1]];
  const first = monthColumns(top).some((i) => parseYear(above?.cells[i] ?? '')) ? at - 1 : at;
  const next = below && hasYears(below) && !hasMonths(below) ? at + 2 : at + 1;
  const second = rows[next];
  const last =
    second && hasMonths(second) && (isCalendar(second) || isCounted(second) || says(second, MONTHS)) ? next : at;
  const own = rows.slice(first, last + 1);
  const row = own.find(isCalendar) ?? own.findLast((each) => hasMonths(each) && !isCounted(each)) ?? top;
  const yearRow = own.find((each) => !hasMonths(each));

  const found = monthColumns(row);
  const columns = range(found[0]!, found.at(-1)! + 1).filter(
    (i) => found.includes(i) || !own.some(({ cells }) => isSumHeading(cells[i] ?? '')),
  );
  const cells = columns.map((i) => new Cell(sheet, row, i));
  const numbers = mapAll(cells, (cell) => parseMonth(cell.text) ?? refuseMonth(cell));
  const years =
    yearRow && numbers.every((each) => each <= 12) ? yearsIn(columns.map((i) => new Cell(sheet, yearRow, i))) : [];
  checkOrder(cells, numbers, years.length > 0);
  const isFromStart = isCounted(row) && !isCalendar(row) && !years.some((each) => 'ordinal' in each);
  const start = years.length === 0 || isFromStart ? numbers[0]! : firstMonthBy(years, cells, numbers);
  const titles = rows.slice(0, first);
  const body = sheet.rows.filter((each) => !own.includes(each) && !titles.includes(each));
  return { rows: own, titles, body, columns, months: columns.map((_, i) => start + i) };
}

/** 合計, 年度計 or 延べ台数. */
export function isSumHeading(text: string): boolean {
  return isTotalLabel(text) || /計$|^(合計|延べ?|総)(稼働)?(台数|台日|隻数|日数)?$/.test(splitHeading(text).name);
}
