import { formatPeriod } from '../tables/calendar.js';
import { DIRECTIONS } from './directions.js';
import type { HourCounts, Observations } from './observations.js';
import { roseOf } from './rose.js';

/** What hourly weather was used, and what became of its hours. */
export interface WeatherRecord {
  station: string;
  /** The station for insolation and cloud. */
  skyStation: string;
  period: string;
  /** The stability scheme, or `given` if the table had its own classes. Absent with no insolation. */
  stability?: 'cloud' | 'net-radiation' | 'insolation' | 'given';
  hours: HourCounts;
  /** Of the valid hours, at the anemometer, in m/s. */
  meanSpeed: number;
}

export function weatherRecord({ station, skyStation, period, scheme, counts, hours }: Observations): WeatherRecord {
  const meanSpeed = hours.reduce((sum, { speedMS }) => sum + speedMS, 0) / hours.length;
  return { station, skyStation, period: formatPeriod(period), stability: scheme, hours: counts, meanSpeed };
}

export interface WeatherSummary extends WeatherRecord {
  /** The 16 directions, then calm. */
  directions: { direction: string; hours: number; percent: number; meanSpeed?: number }[];
}

export function weatherSummary(observed: Observations): WeatherSummary {
  const { share, speedMS, weakShare } = roseOf(observed.hours);
  const directions = [...share, weakShare].map((part, i) => ({
    direction: DIRECTIONS[i] ?? 'calm',
    hours: Math.round(part * observed.hours.length),
    percent: 100 * part,
    meanSpeed: speedMS[i] || undefined,
  }));
  return { ...weatherRecord(observed), directions };
}
