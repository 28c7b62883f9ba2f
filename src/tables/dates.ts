import { dayNumber } from './calendar.js';

const ERAS: Record<string, number> = { 令和: 2018, r: 2018, 平成: 1988, h: 1988, 昭和: 1925, s: 1925 };
const DATE = /^(令和|平成|昭和|[rhs](?=\d))?(\d{1,4}|元)[-/.年]\s*(\d{1,2})[-/.月]\s*(\d{1,2})日?(?:\s*\(.\))?/;
const CLOCK = /^[t\s]*(\d{1,2})(?::(\d{2})(?::(\d{2})(?:\.\d+)?)?|時(?:(\d{1,2})分)?)?\s*(am|pm)?$/;
const ZONE = /\s*(jst|z|utc|gmt|([-+]\d\d):?00)$/;

/** Excel counts days from the end of 1899. */
const EXCEL_1970 = 25_569;

export interface Stamp {
  /** Days since 1970. */
  day: number;
  /** Hours after midnight, if a time of day is stated. */
  clock?: number;
  /** The hours to add for Japan Standard Time, if a zone is stated. */
  toJapan?: number;
}

/** The year of an era, such as 令和 or `r`. With no era it is as it is written. */
export function westernYear(era: string | undefined, digits: string): number {
  return (ERAS[era ?? ''] ?? 0) + (digits === '元' ? 1 : Number(digits));
}

/** A time of day in hours, to the second. */
export function parseClock(text: string): number | undefined {
  const [, hours, minutes, seconds, writtenMinutes, half] = CLOCK.exec(text) ?? [];
  const whole = half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  const clock = whole + Number(minutes ?? writtenMinutes ?? 0) / 60 + Number(seconds ?? 0) / 3600;
  return clock <= 24 ? clock : undefined;
}

/** Reads a date that begins with its year, with a time of day if it has one. Anything else is undefined. */
export function parseStamp(plainText: string, epochDays = 0): Stamp | undefined {
  const text = plainText.toLowerCase().replace(/^(\d{4})(\d{2})(\d{2})(?=$|[t\s]|\d{2}$)/, '$1-$2-$3 ');
  if (/^[3-7]\d{4}(\.\d+)?$/.test(text)) {
    const day = Math.floor(Number(text));
    return {
      day: day + epochDays - EXCEL_1970,
      clock: text.includes('.') ? 24 * (Number(text) - day) : undefined,
    };
  }
  const date = DATE.exec(text);
  if (!date) return undefined;
  const day = dayNumber(westernYear(date[1], date[2]!), Number(date[3]), Number(date[4]));
  const rest = text.slice(date[0].length).trim();
  const [zone, name, offset = 0] = ZONE.exec(rest) ?? [''];
  const clock = rest === '' ? undefined : parseClock(rest.slice(0, rest.length - zone.length));
  const toJapan = name === undefined ? undefined : name === 'jst' ? 0 : 9 - Number(offset);
  return day === undefined || (rest !== '' && clock === undefined) ? undefined : { day, clock, toJapan };
}
