import type { AbnormalYear } from '../weather/abnormal-year.js';
import { DIRECTIONS, directionText } from '../weather/directions.js';
import type { JointFrequency } from '../weather/joint-frequency.js';
import type { Rose } from '../weather/rose.js';
import { csvText, type CsvValue } from './csv.js';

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
    directionText(direction),
    speedMS,
    stability,
    100 * share,
    isDay ? 'day' : 'night',
  ]);
  return csvText([['direction', 'speed', 'stability', 'frequency_percent', 'time_of_day'], ...rows]);
}

export function abnormalYearCsv({ year, referenceYears, alphaPercent, classes }: AbnormalYear): string {
  const headings = [
    'class',
    ...referenceYears,
    year,
    ...'mean,deviation,F0,alpha_percent,upper,lower,verdict'.split(','),
  ];
  const rows = classes.map((each) => [
    ...[each.name, ...each.reference, each.count, each.mean, each.deviation, each.f0],
    ...[alphaPercent, each.upper, each.lower, each.rejected ? 'rejected' : 'accepted'],
  ]);
  return csvText([headings, ...rows]);
}
