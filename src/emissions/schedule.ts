import { range, sum } from 'd3-array';
import type { Place } from '../faults.js';

/** Which sources work in which months. A month with no row for a source is one in which it rests. */
export interface WorkPlan {
  /** Every month from the first to the last, by name: `14` or `2027-04`. */
  months: string[];
  /** By source, for each month: how many of it work, and on how many days. */
  work: Map<string, { place: Place; count: number[]; days: number[] }>;
}

/** A run of months, as the index of its first and its length. */
export interface Span {
  first: number;
  length: number;
}

/** The `length` months in a row with the greatest sum, and of equals the first. It may run past the last month. */
export function peakSpan(monthly: readonly number[], length: number): Span {
  const sums = range(Math.max(monthly.length - length, 0) + 1).map((first) =>
    sum(monthly.slice(first, first + length)),
  );
  const most = Math.max(...sums);
  return { first: sums.findIndex((each) => each >= most * (1 - 1e-12)), length };
}

export function spanName({ months }: WorkPlan, { first, length }: Span): string {
  return length === 1 ? months[first]! : `${months[first]} to ${months[Math.min(first + length, months.length) - 1]}`;
}

/** A source's count × days in each month. */
export function unitDays({ work }: WorkPlan, source: string): number[] {
  const { count, days } = work.get(source)!;
  return count.map((each, i) => each * days[i]!);
}

/** What a span's count × days come to over a year at the same pace. Twelve months past the works' end hold no work. */
export function unitDaysAYear(plan: WorkPlan, source: string, { first, length }: Span): number {
  return (sum(unitDays(plan, source).slice(first, first + length)) * 12) / length;
}

/** From 1 to 12, if a month's name is of the calendar. */
export function monthOfYear(name: string): number | undefined {
  return name.includes('-') ? Number(name.slice(-2)) : undefined;
}
