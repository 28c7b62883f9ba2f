import { isFall, substanceOf } from '../../../data/substances.js';
import type { Result } from '../../assessment/receptor.js';
import type { Verdict } from '../../assessment/verdicts.js';
import type { Case } from '../../scenario/model.js';
import type { Amount } from './cells.js';

/** One of a result's values, to its set decimals. */
export function resultAmount(
  { report }: Case,
  { pollutant, period }: Result,
  value: number | undefined,
  statistic: Verdict['statistic'] = 'total',
): Amount | undefined {
  const isHour = period === 'one-hour' || statistic === 'highest-hour';
  const key = isFall(pollutant) ? 'monthly' : statistic === 'daily' ? 'daily' : isHour ? 'one_hour' : 'annual';
  return value === undefined
    ? undefined
    : { value, decimals: report.decimals[pollutant]?.[key] ?? substanceOf(pollutant).decimals[key]!, isResult: true };
}
