// What pictures and documents call things, in the current language.
import type { Quantity } from '../assessment/quantities.js';
import type { Result } from '../assessment/receptor.js';
import { currentLanguage, later, t, translate } from '../language.js';
import { DEFAULT_GROUP, EXISTING, GRID_MAXIMUM, type Period, type Substance } from '../scenario/model.js';
import { DIRECTIONS } from '../weather/directions.js';
import { metres } from './numbers.js';

const JAPANESE_NAMES: Record<Substance, string> = {
  NOx: '窒素酸化物',
  NO2: '二酸化窒素',
  SPM: '浮遊粒子状物質',
  SO2: '二酸化硫黄',
  CO: '一酸化炭素',
  dust: '降下ばいじん',
};

export function substanceSymbol(pollutant: Substance): string {
  return pollutant === 'dust' ? t`Dust fall` : pollutant;
}

export function substanceName(pollutant: Substance): string {
  return currentLanguage() === 'ja' && pollutant !== 'dust'
    ? `${JAPANESE_NAMES[pollutant]}（${pollutant}）`
    : substanceSymbol(pollutant);
}

const PERIODS: Record<Period, string> = {
  year: later('annual mean'),
  'one-hour': later('one-hour value'),
  'hour-by-hour': later('mean of every hour'),
  spring: later('spring'),
  summer: later('summer'),
  autumn: later('autumn'),
  winter: later('winter'),
};

export const periodName = (period: Period): string => translate(PERIODS[period]);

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
  if (pollutant === 'dust') return t`Dust fall in ${periodName(period)}, contribution`;
  return t`${substanceName(pollutant)} contribution, ${periodName(period)}`;
}

export function dailyName(pollutant: Substance): string {
  return pollutant === 'NO2' ? t`98% value of daily means` : t`2% exclusion value of daily means`;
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
  if (receptor === GRID_MAXIMUM && pollutant === 'dust') return t`Highest fall (${metres(x)}, ${metres(y)})`;
  return receptor === GRID_MAXIMUM ? t`Grid maximum (${metres(x)}, ${metres(y)})` : receptor;
}

export function conditionName({ direction, speed, stability, timeOfDay }: NonNullable<Result['condition']>): string {
  const wind =
    direction === undefined
      ? t`No wind`
      : `${DIRECTIONS[Math.round(direction / 22.5) % 16]} ${direction}°, ${speed} m/s`;
  return [wind, stability ?? [], timeOfDay === 'day' ? t`by day` : t`by night`].flat().join(', ');
}
