import type { Result } from '../../assessment/receptor.js';
import type { Verdict } from '../../assessment/verdicts.js';
import type { Case, Substance } from '../../scenario/model.js';
import type { Amount } from './blocks.js';

/** Decimal places, unless the scenario sets its own. */
const USUAL: Record<Substance, { annual?: number; daily?: number; one_hour?: number; monthly?: number }> = {
  NOx: { annual: 5, one_hour: 4 },
  NO2: { annual: 5, daily: 3, one_hour: 4 },
  SPM: { annual: 6, daily: 3, one_hour: 4 },
  SO2: { annual: 6, daily: 3, one_hour: 4 },
  CO: { annual: 4, daily: 1, one_hour: 2 },
  dust: { monthly: 2 },
};

/** One of a result's values, to its set decimals. */
export function resultAmount(
  { report }: Case,
  { pollutant, period }: Result,
  value: number | undefined,
  statistic: Verdict['statistic'] = 'total',
): Amount | undefined {
  const isHour = period === 'one-hour' || statistic === 'highest-hour';
  const key = pollutant === 'dust' ? 'monthly' : statistic === 'daily' ? 'daily' : isHour ? 'one_hour' : 'annual';
  return value === undefined
    ? undefined
    : { value, decimals: report.decimals[pollutant]?.[key] ?? USUAL[pollutant][key]!, isResult: true };
}
