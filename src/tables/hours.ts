import { mapAll } from '../faults.js';
import type { Cell } from './cell.js';
import type { Column } from './headings.js';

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
export function parseSpan(text: string): [from: number, to: number] | undefined {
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
    text === '' ? 'The hour is missing.' : `"${cell.written}" is not one hour of the day.`,
    'Write it as 7-8, 7～8時, 7時台 or 07:00, on every row.',
  );
}

/**
 * Reads a column of hours as 1 to 24. Bare numbers are the hours' starts if they include 0, and their ends if they
 * include 24. In weather, a clock time is the stamp at the end of an hour, so 00:00 is hour 24.
 */
export function readHours(cells: readonly Cell[], clockTimes: 'by-range' | 'stamps' = 'by-range'): number[] {
  const read = mapAll(cells, (cell) => {
    const hour = readHour(cell);
    return 'bare' in hour && clockTimes === 'stamps' && cell.text.includes(':') ? { hour: hour.bare || 24 } : hour;
  });
  const has = (value: number): boolean => read.some((each) => 'bare' in each && each.bare === value);
  const fromZero = has(0);
  const firstBare = cells[read.findIndex((each) => 'bare' in each)];
  if (firstBare && fromZero === has(24)) {
    firstBare.refuse(
      `The hours include ${fromZero ? 'both 0 and 24' : 'neither 0 nor 24'}, so 7 may mean 6-7 or 7-8.`,
      'Give all 24 hours as 0 to 23 or as 1 to 24, or write them as 7-8.',
    );
  }
  return read.map((each) => ('hour' in each ? each.hour : each.bare + (fromZero ? 1 : 0)));
}
