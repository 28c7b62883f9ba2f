import { later, periodText, t, translate } from '../language.js';
import { formatPeriod } from '../tables/calendar.js';
import type { ClassTest } from '../weather/abnormal-year.js';
import { DIRECTIONS } from '../weather/directions.js';
import type { JointFrequency } from '../weather/joint-frequency.js';
import type { HourCounts, Observations } from '../weather/observations.js';
import { type Rose, roseOf } from '../weather/rose.js';
import { csvText, type CsvValue } from './csv.js';

/** What hourly weather was used, and what became of its hours. */
interface WeatherRecord {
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

const SCHEME_WORDS = {
  cloud: later('from insolation and cloud'),
  'net-radiation': later('from insolation and net radiation'),
  insolation: later('from insolation by day and wind alone by night'),
  given: later('as given in the table'),
};

/** Where something was observed, to follow its name. Empty if the station has no name. */
export function atStation(station: string): string {
  return station && t` at ${station}`;
}

export function weatherText({ station, skyStation, period, stability, hours, meanSpeed }: WeatherRecord): string[] {
  const sky = skyStation && skyStation !== station ? atStation(skyStation) : '';
  return [
    t`Weather${atStation(station)}, ${periodText(period)}: mean speed ${meanSpeed.toFixed(4)} m/s`,
    t`Of ${hours.inPeriod} hours, ${hours.valid} are valid (${hours.calm} calm), ${hours.unusable} unusable and ${hours.absent} absent; ${hours.duplicates} repeated rows are left out`,
    stability
      ? t`Stability ${translate(SCHEME_WORDS[stability])}${sky}, for ${hours.withStability} hours`
      : t`No stability, since there is no insolation`,
  ];
}

/** Roses in the long layout that a scenario reads. `weak` names the share with no direction. */
export function rosesCsv(key: string, roses: Iterable<readonly [CsvValue, Rose]>, weak: 'weak' | 'calm'): string {
  const rows = [...roses].flatMap(([name, { share, speedMS, weakShare }]) => [
    ...DIRECTIONS.map((direction, i) => [name, direction, 100 * share[i]!, share[i] ? speedMS[i] : undefined]),
    [name, weak, 100 * weakShare, undefined],
  ]);
  return csvText([[key, 'direction', 'frequency_percent', 'mean_speed'], ...rows]);
}

export function jointFrequencyCsv(joint: JointFrequency): string {
  const rows = joint.map(({ direction, speedMS, stability, share, isDay }) => [
    direction === 'calm' ? direction : DIRECTIONS[direction],
    speedMS,
    stability,
    100 * share,
    isDay ? 'day' : 'night',
  ]);
  return csvText([['direction', 'speed', 'stability', 'frequency_percent', 'time_of_day'], ...rows]);
}

export interface AbnormalYear {
  year: number;
  referenceYears: number[];
  alphaPercent: number;
  classes: ClassTest[];
}

export function abnormalYearCsv({ year, referenceYears, alphaPercent, classes }: AbnormalYear): string {
  const headings = [
    'class',
    ...referenceYears,
    year,
    'mean',
    'deviation',
    'F0',
    'alpha_percent',
    'upper',
    'lower',
    'verdict',
  ];
  const rows = classes.map((each) => [
    ...[each.name, ...each.reference, each.count, each.mean, each.deviation, each.f0],
    ...[alphaPercent, each.upper, each.lower, each.rejected ? 'rejected' : 'accepted'],
  ]);
  return csvText([headings, ...rows]);
}
