// A result's cells, as the terminal and the editor show them.
import type { Result } from '../assessment/receptor.js';
import type { Verdict } from '../assessment/verdicts.js';
import { t } from '../language.js';
import { isOneHour } from '../scenario/model.js';
import { type Season, SEASONS } from '../tables/calendar.js';
import { significant } from './numbers.js';
import { metText, wordText } from './words.js';

export const optional = (value: number | undefined, digits?: number): string =>
  value === undefined ? '-' : significant(value, digits);

/** Far from a narrow plume, a value would take a line of zeros. */
export const contributionText = (value: number): string =>
  value > 0 && value < 1e-12 ? value.toExponential(2) : significant(value, 3);

export function verdictText(
  { against, statistic, limit, met, zone }: Verdict,
  { period }: Result,
  namesStandard = false,
): string {
  const isAnnual = statistic === 'total' && !isOneHour(period) && !SEASONS.includes(period as Season);
  const name = isAnnual ? t`annual ${wordText(against)}` : wordText(against);
  const bound = against === 'standard' && !namesStandard ? limit : `${name} ${limit}`;
  const text = `${metText(met)} ${statistic === 'highest-hour' ? t`${bound} for one hour` : bound}`;
  return zone === 'within' ? t`${text} (in the zone)` : text;
}
