import { later, translate } from '../language.js';

/** An hour of Japan Standard Time, counted from 1970: hour 1 ends at 01:00 on 1 January. */
export type Time = number;

const DAY_MS = 86_400_000;

/** Days since 1970. Hour 24 belongs to the day that it ends. */
export function dayOf(time: Time): number {
  return Math.floor((time - 1) / 24);
}

/** From 1 to 24. */
export function hourOf(time: Time): number {
  return time - 24 * dayOf(time);
}

/** Days since 1970, if there is such a date. */
export function dayNumber(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const isReal = year >= 1900 && year <= 2200 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return isReal ? date.getTime() / DAY_MS : undefined;
}

/** From 1 to 12. */
export function monthOf(time: Time): number {
  return new Date(dayOf(time) * DAY_MS).getUTCMonth() + 1;
}

export function formatDay(day: number): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

export function formatTime(time: Time): string {
  return `${formatDay(dayOf(time))} ${String(hourOf(time)).padStart(2, '0')}:00`;
}

export type Season = 'spring' | 'summer' | 'autumn' | 'winter';
export const SEASONS = [later('spring'), later('summer'), later('autumn'), later('winter')] as readonly Season[];

/** Seasons as a message lists them. */
export const seasonsText = (seasons: readonly Season[]): string => seasons.map(translate).join(', ');

/** Spring is March to May, and so on. */
export function seasonOf(time: Time): Season {
  return SEASONS[Math.floor(((monthOf(time) + 9) % 12) / 3)]!;
}

/** The hours from `first` to `last`, both included. */
export interface Period {
  first: Time;
  last: Time;
}

export function hoursIn({ first, last }: Period): number {
  return last - first + 1;
}

export function formatPeriod({ first, last }: Period): string {
  return `${formatDay(dayOf(first))} to ${formatDay(dayOf(last))}`;
}

/** A calendar year, or a fiscal one, which begins in April. */
export function yearPeriod(year: number, isFiscal: boolean): Period {
  const start = (from: number): number => (24 * Date.UTC(from, isFiscal ? 3 : 0)) / DAY_MS;
  return { first: start(year) + 1, last: start(year + 1) };
}
