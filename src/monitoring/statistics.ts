import { fsum, greatest, groups } from 'd3-array';
import { VALID_HOURS } from '../../data/measurements.js';
import { type BuiltIn, type Pollutant, type Substance, substanceOf } from '../../data/substances.js';
import {
  dayOf,
  formatDay,
  formatTime,
  hoursIn,
  type Period,
  type Season,
  seasonOf,
  SEASONS,
  type Time,
} from '../tables/calendar.js';

/** The statistics of one pollutant over the whole period or one season of it. */
interface MeasuredSummary {
  period: 'year' | Season;
  hours: number;
  /** Days with 20 valid hours or more. */
  validDays: number;
  /** The mean of the hours. */
  mean: number;
  highestHour: { value: number; time: string };
  highestDay?: { value: number; date: string };
}

export interface MeasuredVerdict {
  /** `daily` is the long-term judgement, and `consecutive-days` counts pairs of days running over the daily limit. */
  statistic: 'annual' | 'daily' | 'consecutive-days' | 'highest-day' | 'highest-hour' | 'highest-eight-hours';
  value: number;
  limit: number;
  met: boolean;
  /** A daily mean as it is reported, where only that rounding brings it within the limit. */
  judgedAs?: number;
}

export interface MeasuredPollutant {
  pollutant: Pollutant;
  unit: string;
  /** The whole period, then each season that has data. */
  summaries: MeasuredSummary[];
  /** Of daily means. These need 6,000 hours within one year. */
  percentile98?: number;
  exclusion2?: number;
  verdicts: MeasuredVerdict[];
}

type Reading = readonly [Time, number];

/** To 12 digits, so that 24 hours of 0.1 have a mean that meets a limit of 0.1. */
export function meanOf(readings: readonly Reading[]): number {
  return Number((fsum(readings, ([, value]) => value) / readings.length).toPrecision(12));
}

/** The means of the blocks of time that have enough valid hours. */
function blockMeans(readings: readonly Reading[], blockOf: (time: Time) => number, leastHours: number): Reading[] {
  return groups(readings, ([time]) => blockOf(time)).flatMap(([block, some]) =>
    some.length >= leastHours ? [[block, meanOf(some)] as const] : [],
  );
}

/** The 98% value: of N daily means, number round(0.98·N) from the bottom (read; the rounding is inferred). */
export function percentile98(dailyMeans: readonly number[]): number {
  return dailyMeans.toSorted((a, b) => a - b)[Math.round((98 * dailyMeans.length) / 100) - 1]!;
}

/** The 2% exclusion value: the highest of N daily means after dropping round(0.02·N) (read). */
export function exclusion2(dailyMeans: readonly number[]): number {
  return dailyMeans.toSorted((a, b) => b - a)[Math.round((2 * dailyMeans.length) / 100)]!;
}

export const RANKS = { percentile98, exclusion2 };
export type Rank = keyof typeof RANKS;

export const rankOf = (name: Substance): Rank => substanceOf(name).daily?.rank ?? 'exclusion2';

const highest = (readings: readonly Reading[]): Reading | undefined => greatest(readings, ([, value]) => value);

function summaryOf(period: MeasuredSummary['period'], readings: readonly Reading[]): MeasuredSummary {
  const days = blockMeans(readings, dayOf, VALID_HOURS.day);
  const [[time, value], day] = [highest(readings)!, highest(days)];
  return {
    period,
    hours: readings.length,
    validDays: days.length,
    mean: meanOf(readings),
    highestHour: { value, time: formatTime(time) },
    highestDay: day && { value: day[1], date: formatDay(day[0]) },
  };
}

/** A daily mean is judged as it is reported: rounded half up to 0.001 (read). */
function asReported(dailyMean: number): number {
  return Math.round(Number((1000 * dailyMean).toPrecision(12))) / 1000;
}

/** A day has three blocks of eight hours, each of which needs six (recalled). */
const LEAST_OF_EIGHT_HOURS = 6;

function verdictsOf(
  pollutant: Pollutant,
  readings: readonly Reading[],
  days: Reading[],
  longTerm?: number,
): MeasuredVerdict[] {
  const standard = substanceOf(pollutant).standard;
  if (!standard) return [];
  const over = new Set(days.filter(([, value]) => asReported(value) > standard.daily!).map(([day]) => day));
  const eightHours = blockMeans(readings, (time) => Math.floor((time - 1) / 8), LEAST_OF_EIGHT_HOURS);
  const checks: [MeasuredVerdict['statistic'], number | undefined, number | undefined][] = [
    ['annual', longTerm === undefined ? undefined : meanOf(readings), standard.annual],
    ['daily', longTerm, standard.daily],
  ];
  // A standard on the 98% value is judged by that alone.
  if (rankOf(pollutant) !== 'percentile98') {
    checks.push(
      ['consecutive-days', longTerm === undefined ? undefined : [...over].filter((day) => over.has(day + 1)).length, 0],
      ['highest-day', highest(days)?.[1], standard.daily],
      ['highest-hour', highest(readings)?.[1], standard.hourly],
      ['highest-eight-hours', highest(eightHours)?.[1], standard.eightHours],
    );
  }
  return checks.flatMap(([statistic, value, limit]) => {
    if (value === undefined || limit === undefined) return [];
    const judgedAs = statistic === 'daily' || statistic === 'highest-day' ? asReported(value) : value;
    const met = judgedAs <= limit;
    return [{ statistic, value, limit, met, ...(met && value > limit && { judgedAs }) }];
  });
}

export function isWithinOneYear(period: Period): boolean {
  return hoursIn(period) <= 366 * 24 + 1;
}

export function summarise(pollutant: Pollutant, readings: readonly Reading[], period: Period): MeasuredPollutant {
  const days = blockMeans(readings, dayOf, VALID_HOURS.day);
  const means = days.map(([, value]) => value);
  const isYear = readings.length >= VALID_HOURS.year && isWithinOneYear(period) && days.length > 0;
  const ranked = isYear ? { percentile98: percentile98(means), exclusion2: exclusion2(means) } : undefined;
  const seasons = SEASONS.map((season) => [season, readings.filter(([time]) => seasonOf(time) === season)] as const);
  return {
    pollutant,
    unit: substanceOf(pollutant as BuiltIn).unit,
    summaries: [
      summaryOf('year', readings),
      ...seasons.flatMap(([season, some]) => (some.length > 0 ? [summaryOf(season, some)] : [])),
    ],
    ...ranked,
    verdicts: verdictsOf(pollutant, readings, days, ranked?.[rankOf(pollutant)]),
  };
}
