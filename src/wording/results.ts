// A result's cells, as the terminal and the editor show them.
import { FALL, isFall } from '../../data/substances.js';
import type { Quantity } from '../assessment/quantities.js';
import type { Result } from '../assessment/receptor.js';
import type { Verdict } from '../assessment/verdicts.js';
import { later, t, translate } from '../language.js';
import { isOneHour } from '../scenario/model.js';
import { type Season, SEASONS } from '../tables/calendar.js';
import { fixed, significant } from './numbers.js';
import { conditionName } from './terms.js';
import { headings, metText, wordText } from './words.js';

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

export type TextCell = (result: Result) => string;

/** What each kind of result shows between its background and its verdict. */
const COLUMNS: Record<string, { names: string; cells: TextCell[] }> = {
  year: {
    names: later('background,annual,daily,project %,verdict'),
    cells: [
      ({ total }) => optional(total, 5),
      ({ daily }) => optional(daily),
      ({ projectPercent }) => (projectPercent === undefined ? '-' : fixed(projectPercent, 2)),
    ],
  },
  'one-hour': {
    names: later('background,one hour,condition,verdict'),
    cells: [
      ({ total }) => optional(total),
      ({ condition }) => conditionName(condition!, wordText('calm'), wordText(condition!.timeOfDay)),
    ],
  },
  'hour-by-hour': {
    names: later('background,mean of hours,ranked daily,by regression,highest hour less background,verdict'),
    cells: [
      ({ total }) => optional(total, 5),
      ({ daily }) => optional(daily),
      ({ hourly }) => optional(hourly!.estimate),
      ({ maximum }) => optional(maximum),
    ],
  },
  [FALL]: { names: later('background,total,verdict'), cells: [({ total }) => optional(total)] },
};

/** `names` head the background, then each of `cells`, and then the verdict. */
export function columnsOf({ pollutant, period }: Omit<Quantity, 'unit'>): { names: string[]; cells: TextCell[] } {
  const { names, cells } = COLUMNS[isFall(pollutant) ? FALL : isOneHour(period) ? 'one-hour' : period]!;
  return { names: headings(translate(names)), cells };
}
