// What pictures and documents call things, in the current language.
import { isFall, type Substance, substanceOf } from '../../data/substances.js';
import type { Quantity } from '../assessment/quantities.js';
import type { Result } from '../assessment/receptor.js';
import { currentLanguage, later, t, translate } from '../language.js';
import { rankOf } from '../monitoring/statistics.js';
import { DEFAULT_GROUP, EXISTING, GRID_MAXIMUM, type Period } from '../scenario/model.js';
import { DIRECTIONS } from '../weather/directions.js';
import { metres } from './numbers.js';

export function substanceSymbol(pollutant: Substance): string {
  return isFall(pollutant) ? t`Dust fall` : pollutant;
}

export function substanceWord(pollutant: Substance): string {
  return currentLanguage() === 'ja' ? substanceOf(pollutant).japanese : substanceSymbol(pollutant);
}

export function substanceName(pollutant: Substance): string {
  return currentLanguage() === 'ja' && !isFall(pollutant)
    ? `${substanceWord(pollutant)}（${pollutant}）`
    : substanceSymbol(pollutant);
}

const PERIODS: Partial<Record<Period, string>> = {
  year: later('annual mean'),
  'one-hour': later('one-hour value'),
  'hour-by-hour': later('mean of every hour'),
};

export const periodName = (period: Period): string => translate(PERIODS[period] ?? period);

export function quantityName({ pollutant, period }: Omit<Quantity, 'unit'>): string {
  return t`${substanceName(pollutant)}, ${periodName(period)}`;
}

/** The title of a quantity's contribution, or of another statistic of it. */
export function quantityTitle({
  pollutant,
  period,
  statistic,
}: Omit<Quantity, 'unit'> & { statistic?: 'daily' | 'maximum' }): string {
  if (statistic === 'maximum') return t`${substanceName(pollutant)} contribution, highest hour`;
  if (statistic)
    return t`${substanceName(pollutant)}, ${dailyName(pollutant)}, ${period === 'year' ? t`by regression` : t`ranked`}`;
  if (isFall(pollutant)) return t`Dust fall in ${periodName(period)}, contribution`;
  return t`${substanceName(pollutant)} contribution, ${periodName(period)}`;
}

export function dailyName(pollutant: Substance): string {
  return rankOf(pollutant) === 'percentile98' ? t`98% value of daily means` : t`2% exclusion value of daily means`;
}

export function unitText(unit: string): string {
  return unit
    .replace('m3', 'm³')
    .replace('m2', 'm²')
    .replace('/month', t`/month`);
}

/** Empty for the one case of a scenario that names none. */
export function caseLabel(name: string): string {
  return name === 'base' ? '' : t`Case: ${name}`;
}

/** The two groups that the format itself names have Japanese names. */
export function groupName(group: string): string {
  const japanese = group === EXISTING ? '既存' : group === DEFAULT_GROUP ? '本事業' : group;
  return currentLanguage() === 'ja' ? japanese : group;
}

export function receptorName({ receptor, x, y, pollutant }: Result): string {
  if (receptor === GRID_MAXIMUM && isFall(pollutant)) return t`Highest fall (${metres(x)}, ${metres(y)})`;
  return receptor === GRID_MAXIMUM ? t`Grid maximum (${metres(x)}, ${metres(y)})` : receptor;
}

export function conditionName(
  { direction, speed, stability, timeOfDay }: NonNullable<Result['condition']>,
  calm = t`No wind`,
  time = timeOfDay === 'day' ? t`by day` : t`by night`,
): string {
  const wind =
    direction === undefined ? calm : `${DIRECTIONS[Math.round(direction / 22.5) % 16]} ${direction}°, ${speed} m/s`;
  return [wind, stability ?? [], time].flat().join(', ');
}

/** What tells one map from another, in a file's name or as a key. */
export function stemOf({ pollutant, period, statistic }: Omit<Quantity, 'unit'> & { statistic?: string }): string {
  return [pollutant, period === 'year' ? [] : period, statistic ?? []].flat().join('-');
}
