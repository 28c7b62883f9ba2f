// A schedule's months as numbers. Those counted from the start of the works stay below `MOST_MONTHS`, and those of the
// calendar are counted from the year 0.
import { t } from '../../language.js';
import type { Cell } from '../../tables/cell.js';
import { westernYear } from '../../tables/dates.js';
import { splitHeading } from '../../tables/notes.js';
import { keyOf, parseNumber } from '../../tables/text.js';

export const MOST_MONTHS = 1200;

export const calendarMonth = (year: number, month: number, isFiscal = false): number =>
  12 * (year + Number(isFiscal && month < 4)) + month - 1;

export const monthName = (n: number): string =>
  n < MOST_MONTHS ? String(n) : `${Math.floor(n / 12)}-${String((n % 12) + 1).padStart(2, '0')}`;

const YEAR = '(令和|平成|[rh])?(\\d{1,4}|元)';
const ENGLISH = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

function yearOf(era: string | undefined, digits: string | undefined): number | undefined {
  const year = westernYear(era, digits ?? '');
  return year >= 1900 && year <= 2200 ? year : undefined;
}

/** `2027-04`, `2027/4/1`, `令和9年4月`, `R9.4`, or `Apr-27` as Excel writes a typed month to CSV. */
function parseDated(text: string): number | undefined {
  const [, name, short] = /^([a-z]{3})-(\d\d)$/.exec(text) ?? [];
  if (ENGLISH.includes(name!)) return calendarMonth(2000 + Number(short), ENGLISH.indexOf(name!) + 1);
  const [, era, digits, mark, month] =
    new RegExp(`^${YEAR}([-/.]|年度?)(\\d{1,2})(?:月(?:1日)?|[-/]0?1)?$`).exec(text) ?? [];
  // As a number, 2027.10 would have lost its 0.
  const year = mark === '.' && !era ? undefined : yearOf(era, digits);
  return year && Number(month) >= 1 && Number(month) <= 12
    ? calendarMonth(year, Number(month), mark === '年度')
    : undefined;
}

/** A month of the calendar, or a number such as `14`, `14か月目` or `4月`. */
export function parseMonth(written: string): number | undefined {
  const text = keyOf(written);
  const number = parseNumber(text.replace(/^第|[かヶケカヵ箇]?月目?$/g, ''));
  const isNumbered = number !== undefined && Number.isInteger(number) && number >= 1 && number < MOST_MONTHS;
  return parseDated(text) ?? (isNumbered ? number : undefined);
}

export function refuseMonth(cell: Cell): never {
  cell.refuseIfBroken();
  return cell.refuse(
    t`"${cell.written}" is not a month.`,
    t`Count months from the start of the works, as 14; or write 2027-04.`,
  );
}

/** `ordinal` is the 2 of 2年目. */
export type Year = { year: number; isFiscal: boolean } | { ordinal: number };

/** `2027`, `2027年度`, `令和9年`, `令和9年度（2027）`, or `2年目`. */
export function parseYear(written: string): Year | undefined {
  const text = splitHeading(written).name;
  const [, ordinal] = /^(?:工事|第)?(\d{1,2})年[目次]$/.exec(text) ?? /^year(\d{1,2})$/.exec(text) ?? [];
  if (ordinal) return { ordinal: Number(ordinal) };
  const [, fiscal, era, digits, mark] = new RegExp(`^(fy)?${YEAR}(年度?)?$`).exec(text) ?? [];
  const year = yearOf(era, digits);
  return year === undefined ? undefined : { year, isFiscal: Boolean(fiscal) || mark === '年度' };
}
