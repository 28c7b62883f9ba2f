import { mapAll, type Place, refuse } from '../faults.js';
import { t } from '../language.js';
import type { Cell } from './cell.js';
import type { Column } from './headings.js';
import { plain } from './text.js';

/** Hour n, from 1 to 24, is the hour that ends at n:00. */
export const HOURS: readonly number[] = Array.from({ length: 24 }, (_, i) => i + 1);

export const HOUR_COLUMN: Column = { names: ['hour', '時間帯', '時刻', '時', '時間', 'hours', 'time'] };

/** Hour 8 as `7-8`. */
export function hourBand(hour: number): string {
  return `${hour - 1}-${hour}`;
}

const CLOCK = String.raw`(\d{1,2})(?::00(?::00)?|時(?:00分)?|\.0+)?`;
const BAND = new RegExp(`^${CLOCK}(?:-|~|ー|to|から)${CLOCK}$`);
const BAND_TO_59 = /^(\d{1,2}):00[-~]0?\1:59$|^(\d{1,2})時台$/;
const BARE = new RegExp(`^${CLOCK}$`);
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** Excel turns a typed `7-8` into 8 July. The month and day still give the band. */
function bandTurnedDate(text: string): number | undefined {
  const named = /^(\d{1,2})-([a-z]{3})$/.exec(text);
  const numeric = /^(?:\d{4}[-/年])?(\d{1,2})[-/月](\d{1,2})日?$/.exec(text);
  const [month, day] = named
    ? [MONTHS.indexOf(named[2]!) + 1, +named[1]!]
    : [Number(numeric?.[1]), Number(numeric?.[2])];
  return month >= 1 && month <= 12 && day === month + 1 ? day : undefined;
}

/** The two ends of a span such as `8-12` or `8:00～12:00`. */
function parseSpan(text: string): [from: number, to: number] | undefined {
  const match = BAND.exec(text.replace(/\s/g, ''));
  if (!match) return undefined;
  const [from, to] = [Number(match[1]), Number(match[2])];
  return from <= 24 && to <= 24 ? [from % 24, to || 24] : undefined;
}

/** An hour that the cell states in full, or a bare number whose meaning the column's range must settle. */
function readHour(cell: Cell): { hour: number } | { bare: number } {
  const text = cell.text.replace(/\s/g, '').toLowerCase();
  const span = parseSpan(text);
  if (span && span[1] - span[0] === 1) return { hour: span[1] };
  const start = BAND_TO_59.exec(text);
  if (start && Number(start[1] ?? start[2]) <= 24) return { hour: (Number(start[1] ?? start[2]) % 24) + 1 };
  const bare = Number(BARE.exec(text)?.[1]);
  if (bare <= 24) return { bare };
  const hour = bandTurnedDate(text);
  if (hour !== undefined) return { hour };
  return cell.refuse(
    text === '' ? t`The hour is missing.` : t`"${cell.written}" is not one hour of the day.`,
    t`Write it as 7-8, 7～8時, 7時台 or 07:00, on every row.`,
  );
}

/**
 * What a bare hour means. `by-range`: the hours' starts if they include 0, and their ends if they include 24.
 * `clock-stamps`: the same, except that a clock time is the stamp at the end of its hour. `stamps`: all are stamps.
 */
type BareHours = 'by-range' | 'clock-stamps' | 'stamps';

/** Reads a column of hours as the times when they end, from 0 (a stamp of midnight) to 24. */
export function readHourEnds(cells: readonly Cell[], meaning: BareHours): { ends: number[]; bareAreStarts: boolean } {
  const known = new Map<string, ReturnType<typeof readHour>>();
  const read = mapAll(cells, (cell) => {
    if (!known.has(cell.text)) {
      const hour = readHour(cell);
      const isStamp = meaning === 'stamps' || (meaning === 'clock-stamps' && cell.text.includes(':'));
      known.set(cell.text, 'bare' in hour && isStamp ? { hour: hour.bare } : hour);
    }
    return known.get(cell.text)!;
  });
  const has = (value: number): boolean => [...known.values()].some((each) => 'bare' in each && each.bare === value);
  const bareAreStarts = has(0);
  const firstBare = cells[read.findIndex((each) => 'bare' in each)];
  if (firstBare && bareAreStarts === has(24)) {
    firstBare.refuse(
      bareAreStarts
        ? t`The hours include both 0 and 24, so 7 may mean 6-7 or 7-8.`
        : t`The hours include neither 0 nor 24, so 7 may mean 6-7 or 7-8.`,
      t`Give all 24 hours as 0 to 23 or as 1 to 24, or write them as 7-8.`,
    );
  }
  return { ends: read.map((each) => ('hour' in each ? each.hour : each.bare + Number(bareAreStarts))), bareAreStarts };
}

/** Reads a column of hours of the day as 1 to 24. */
export function readHours(cells: readonly Cell[], meaning: BareHours = 'by-range'): number[] {
  return readHourEnds(cells, meaning).ends.map((end) => end || 24);
}

/** The hours, from 1 to 24, in spans such as `8-12` and `22-5`. */
export function hoursInSpans(spans: readonly string[], place: Place): number[] {
  const ranges = mapAll(spans, (text) => {
    const span = parseSpan(plain(text));
    if (span && span[0] !== span[1]) return span;
    return refuse(place, t`"${text}" is not a span of whole hours.`, t`Write it as 8-12, or 22-5 across midnight.`);
  });
  return HOURS.filter((hour) =>
    ranges.some(([from, to]) => (from < to ? hour > from && hour <= to : hour > from || hour <= to)),
  );
}

/** Whether a span such as `1-5` or `8-5` may have meant the afternoon. A leading zero shows that it did not. */
export function mayMeanAfternoon(text: string): boolean {
  const [from, to] = parseSpan(plain(text)) ?? [0, 0];
  return from >= 1 && from <= 12 && to <= 7 && !/(^|[^:.\d])0\d/.test(plain(text));
}
