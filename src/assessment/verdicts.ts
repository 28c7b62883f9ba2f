import { isFall, substanceOf } from '../../data/substances.js';
import { isOneHour, type Targets } from '../scenario/model.js';
import type { Quantity } from './quantities.js';

/** One value judged against one limit. The value is not rounded, and a value equal to the limit meets it. */
export interface Verdict {
  /** The national standard (or the guide or goal, where there is none), dust's reference value, or the scenario's local target. */
  against: 'standard' | 'reference' | 'target';
  /** `total` is the contribution with its background, and `highest-hour` the highest total of a year's hours. */
  statistic: 'contribution' | 'total' | 'daily' | 'highest-hour';
  value: number;
  limit: number;
  met: boolean;
  /** For NO2, whose standard is the zone from 0.04 to 0.06 ppm, and whose guide for one hour is 0.1 to 0.2. */
  zone?: 'below' | 'within' | 'above';
}

type Limit = [
  against: Verdict['against'],
  statistic: Verdict['statistic'],
  limit: number | undefined,
  zoneFrom?: number | undefined,
];

function limitsOf({ pollutant, period }: Omit<Quantity, 'unit'>, targets: Targets): Limit[] {
  const [target, { standard, reference }] = [targets[pollutant], substanceOf(pollutant)];
  if (isFall(pollutant))
    return [
      ['reference', 'contribution', reference],
      ['target', 'total', target?.monthly],
    ];
  if (isOneHour(period))
    return [
      ['standard', 'total', standard?.hourly, standard?.hourlyZoneFrom],
      ['target', 'total', target?.one_hour],
    ];
  return [
    ['standard', 'total', standard?.annual],
    ['standard', 'daily', standard?.daily, standard?.zoneFrom],
    ['target', 'daily', target?.daily],
    ['target', 'total', target?.annual],
    ['standard', 'highest-hour', standard?.hourly, standard?.hourlyZoneFrom],
    ['target', 'highest-hour', target?.one_hour],
  ];
}

export function judge(
  quantity: Omit<Quantity, 'unit'>,
  values: Partial<Record<Verdict['statistic'], number>>,
  targets: Targets,
): Verdict[] {
  return limitsOf(quantity, targets).flatMap(([against, statistic, limit, zoneFrom]): Verdict[] => {
    const value = values[statistic];
    if (value === undefined || limit === undefined) return [];
    const verdict = { against, statistic, value, limit, met: value <= limit };
    return [
      zoneFrom === undefined
        ? verdict
        : { ...verdict, zone: value < zoneFrom ? 'below' : verdict.met ? 'within' : 'above' },
    ];
  });
}
