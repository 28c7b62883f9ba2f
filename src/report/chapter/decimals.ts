import { isFall, substanceOf } from '../../../data/substances.js';
import type { Result } from '../../assessment/receptor.js';
import type { Verdict } from '../../assessment/verdicts.js';
import { type Case, isOneHour } from '../../scenario/model.js';
import type { Amount } from './cells.js';

/** One of a result's values, to its set decimals. */
export function resultAmount(
  owner: Case,
  { pollutant, period }: Result,
  value: number | undefined,
  statistic: Verdict['statistic'] = 'total',
): Amount | undefined {
  const isHour = isOneHour(period) || statistic === 'highest-hour';
  const key = isFall(pollutant) ? 'monthly' : statistic === 'daily' ? 'daily' : isHour ? 'one_hour' : 'annual';
  return value === undefined
    ? undefined
    : {
        value,
        decimals: owner.report.decimals[pollutant]?.[key] ?? substanceOf(pollutant, owner).decimals[key]!,
        isResult: true,
      };
}
