import { mapAll, type Place, refuse } from '../faults.js';
import { t } from '../language.js';
import type { Cell } from './cell.js';
import type { Column } from './headings.js';
import type { Reading } from './notes.js';
import type { SheetRow } from './rows.js';
import { plain } from './text.js';

/** Hour n, from 1 to 24, is the hour that ends at n:00. */
export const HOURS: readonly number[] = Array.from({ length: 24 }, (_, i) => i + 1);

/** What the heading of a date or a time may say. */
export const TIME_NOTES = {
  zone: /^(utc|gmt|世界時|協定世界時)([-+]\d{1,2}(:?00)?)?$/,
  start: /^(start|begin|from|開始|始点|時台|(開始|始まり)時刻|hour(start|beginning))$/,
  end: /^(end|to|終了|終点|終了時刻|hourend(ing)?)$/,
  form: /^(jst|日本(標準)?時間?|local(time)?|西暦|和暦|[年月日時分秒]+|h|24h|24時間制?|0?[01][-~]2[34]時?|(y+[-/.年]?m+[-/.月]?d+日?)?t?(h+:?(mm)?(:?ss)?)?)$/,
};

/** The hours to add to times under a heading that names their zone, to give Japan Standard Time. */
export function hoursToJapan({ said }: Reading): number {
  return said.zone === undefined ? 0 : 9 - Number(/[-+](0?\d(?=:?00|$)|1\d)/.exec(said.zone)?.[0] ?? 0);
}

export const HOUR_COLUMN: Column = {
  names: ['hour', '時間帯', '時刻', '時', '時間', 'hours', 'time'],
  notes: TIME_NOTES,
};

/** Hour 8 as `7-8`. */
export function hourBand(hour: number): string {
  return `${hour - 1}-${hour}`;
}

const CLOCK = String.raw`(\d{1,2})(?::00(?::00)?|時(?:00分)?|h|\.0+)?`;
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

/** An hour that a text states in full, by its end; or a bare number, whose meaning the column must settle. */
export function parseHour(plainText: string): { hour: number } | { bare: number } | undefined {
  const text = plainText.replace(/\s/g, '').toLowerCase();
  const span = parseSpan(text);
  if (span && span[1] - span[0] === 1) return { hour: span[1] };
  const start = BAND_TO_59.exec(text);
  if (start && Number(start[1] ?? start[2]) <= 24) return { hour: (Number(start[1] ?? start[2]) % 24) + 1 };
  const bare = Number(BARE.exec(text)?.[1]);
  if (bare <= 24) return { bare };
  const hour = bandTurnedDate(text);
  return hour === undefined ? undefined : { hour };
}

export function refuseHour(cell: Cell): never {
  cell.refuseIfBroken();
  return cell.refuse(
    cell.text === '' ? t`The hour is missing.` : t`"${cell.written}" is not one hour of the day.`,
    t`Write it as 7-8, 7～8時, 7時台 or 07:00, on every row.`,
  );
}

/** Whether bare hours are starts: as their heading says, or else if they include 0 and not if they include 24. */
export function bareAreStarts(bare: ReadonlySet<number>, first: Cell): boolean {
  const { start, end } = first.heading.said;
  if (start ?? end) return start !== undefined;
  if (bare.has(0) !== bare.has(24)) return bare.has(0);
  return first.refuse(
    bare.has(0)
      ? t`The hours include both 0 and 24, so 7 may mean 6-7 or 7-8.`
      : t`The hours include neither 0 nor 24, so 7 may mean 6-7 or 7-8.`,
    t`Add (start) or (end) to their heading, or write them as 7-8.`,
  );
}

/** Reads a column of hours of the day as 1 to 24. With `clockIsEnd`, a time such as 07:00 is the stamp at its hour's end. */
export function readHours(cells: readonly Cell[], clockIsEnd = false): number[] {
  const read = mapAll(cells, (cell) => {
    const hour = parseHour(cell.text) ?? refuseHour(cell);
    return 'bare' in hour && clockIsEnd && cell.text.includes(':') && !cell.heading.said.start
      ? { hour: hour.bare }
      : hour;
  });
  const firstBare = cells[read.findIndex((each) => 'bare' in each)];
  const bare = new Set(read.flatMap((each) => ('bare' in each ? each.bare : [])));
  const toEnd = Number(firstBare !== undefined && bareAreStarts(bare, firstBare));
  return read.map(
    (each, i) => (('hour' in each ? each.hour : each.bare + toEnd) + hoursToJapan(cells[i]!.heading) + 24) % 24 || 24,
  );
}

/** The positions of a row's 24 hours, if they run across it in order, from any hour. */
export function hoursAcross({ cells }: SheetRow): number[] | undefined {
  if (cells.length < 24) return undefined;
  const hours = cells.flatMap((text, position) => {
    const hour = parseHour(plain(text));
    return hour ? [{ position, value: 'hour' in hour ? hour.hour : hour.bare }] : [];
  });
  const isRun = hours.length === 24 && hours.every(({ value }, i) => value % 24 === (hours[0]!.value + i) % 24);
  return isRun ? hours.map(({ position }) => position) : undefined;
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
