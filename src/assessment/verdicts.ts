import type { Pollutant } from '../../data/pollutants.js';
import { STANDARDS } from '../../data/standards.js';
import type { Targets } from '../scenario/model.js';

/** One value judged against one limit. The value is not rounded, and a value equal to the limit meets it. */
export interface Verdict {
  /** The national standard, or the scenario's local target. */
  against: 'standard' | 'target';
  /** `total` is the annual mean with its background. */
  statistic: 'total' | 'daily';
  value: number;
  limit: number;
  met: boolean;
  /** For NO2's standard, which is the zone from 0.04 to 0.06 ppm. */
  zone?: 'below' | 'within' | 'above';
}

export function judge(pollutant: Pollutant, values: { total?: number; daily?: number }, targets: Targets): Verdict[] {
  const standard = STANDARDS[pollutant];
  const limits = [
    { against: 'standard', statistic: 'daily', limit: standard?.daily },
    { against: 'target', statistic: 'daily', limit: targets[pollutant]?.daily },
    { against: 'target', statistic: 'total', limit: targets[pollutant]?.annual },
  ] as const;
  return limits.flatMap(({ against, statistic, limit }): Verdict[] => {
    const value = values[statistic];
    if (value === undefined || limit === undefined) return [];
    const verdict = { against, statistic, value, limit, met: value <= limit };
    if (against === 'target' || standard?.zoneFrom === undefined) return [verdict];
    return [{ ...verdict, zone: value < standard.zoneFrom ? 'below' : verdict.met ? 'within' : 'above' }];
  });
}
