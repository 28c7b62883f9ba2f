// What pictures and documents call things, in the current language.
import { isBuiltIn, isFall, type Substance, substanceOf } from '../../data/substances.js';
import type { Bearing } from '../assessment/bearing.js';
import type { Statistic } from '../assessment/grid.js';
import { type Quantity, quantityOf } from '../assessment/quantities.js';
import type { Result } from '../assessment/receptor.js';
import type { Crs } from '../geometry/crs.js';
import { currentLanguage, later, t, translate } from '../language.js';
import { rankOf } from '../monitoring/statistics.js';
import {
  type Case,
  conditionOf,
  DEFAULT_GROUP,
  EXISTING,
  isOnGrid,
  type Period,
  PROJECT_MAXIMUM,
} from '../scenario/model.js';
import { directionNames } from '../weather/directions.js';
import { speedClassOf } from '../weather/joint-frequency.js';
import { significant } from './numbers.js';

/** A substance, with its label if it is the user's own. */
type Named = Pick<Quantity, 'pollutant' | 'label'>;

export const namedIn = (owner: Case, pollutant: Substance): Named => quantityOf(owner, pollutant, 'year');

/** Whether a name is a chemical symbol, which reads the same in Japanese. */
const isSymbol = (name: string): boolean => /^[A-Z]/.test(name);

export function substanceWord({ pollutant, label }: Named): string {
  if (!isBuiltIn(pollutant)) return label ?? pollutant;
  if (currentLanguage() === 'ja') return substanceOf(pollutant).japanese;
  return isFall(pollutant) ? t`Dust fall` : pollutant;
}

export function substanceSymbol(named: Named): string {
  return isBuiltIn(named.pollutant) && isSymbol(named.pollutant) ? named.pollutant : substanceWord(named);
}

export function substanceName(named: Named): string {
  const [word, symbol] = [substanceWord(named), substanceSymbol(named)];
  return word === symbol ? word : `${word}（${symbol}）`;
}

const PERIODS: Partial<Record<Period, string>> = {
  year: later('annual mean'),
  'one-hour': later('one-hour value'),
  'hour-by-hour': later('mean of every hour'),
};

export function periodName(period: Period): string {
  const condition = conditionOf(period);
  return condition === undefined ? translate(PERIODS[period] ?? period) : t`${periodName('one-hour')} (${condition})`;
}

export function quantityName({ pollutant, label, period }: Omit<Quantity, 'unit'>): string {
  return t`${substanceName({ pollutant, label })}, ${periodName(period)}`;
}

/** The title of a quantity's contribution, or of another statistic of it. */
export function quantityTitle({
  pollutant,
  label,
  period,
  statistic,
}: Omit<Quantity, 'unit'> & { statistic?: Statistic }): string {
  if (statistic === 'project')
    return t`${substanceName({ pollutant, label })}, the project's contribution, ${periodName(period)}`;
  if (statistic === 'maximum') return t`${substanceName({ pollutant, label })} contribution, highest hour`;
  if (statistic)
    return t`${substanceName({ pollutant, label })}, ${dailyName(pollutant)}, ${period === 'year' ? t`by regression` : t`ranked`}`;
  if (isFall(pollutant)) return t`Dust fall in ${periodName(period)}, contribution`;
  return t`${substanceName({ pollutant, label })} contribution, ${periodName(period)}`;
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

const directionAt = (degrees: number): string => directionNames()[Math.round(degrees / 22.5) % 16]!;

/** 南南東 約780 m. From a road it names the road, since each maximum may have its own. */
export function bearingText({ road, degrees, distance }: Bearing): string {
  const roundedM = distance < 20 ? Math.round(distance) : 10 * Math.round(distance / 10);
  if (roundedM === 0) return road === undefined ? t`at its origin` : t`on ${road}`;
  const place = t`${directionAt(degrees)}, about ${roundedM.toLocaleString('en')} m`;
  return road === undefined ? place : t`${place} from ${road}`;
}

/** What bearings are measured from. */
export function originText({ from }: Bearing): string {
  const origins = {
    stack: t`from the stack`,
    site: t`from the middle of the site`,
    sources: t`from the middle of the sources`,
    road: t`from the centre line`,
  };
  return origins[from];
}

export function receptorName({ receptor, pollutant, distance, bearing }: Result): string {
  if (distance !== undefined) return t`Maximum on the axis (${distance.toFixed(0)} m)`;
  if (!isOnGrid(receptor)) return receptor;
  const name =
    receptor === PROJECT_MAXIMUM ? t`Project's maximum` : isFall(pollutant) ? t`Highest fall` : t`Grid maximum`;
  return bearing ? t`${name} (${bearingText(bearing)})` : name;
}

const ROMAN = 'I II III IV V VI VII VIII IX X XI XII XIII XIV XV XVI XVII XVIII XIX'.split(' ');

export function crsName({ planeZone, centralLongitude }: Crs): string {
  return planeZone ? t`Plane rectangular zone ${ROMAN[planeZone - 1]!}` : t`UTM zone ${(centralLongitude + 183) / 6}`;
}

export function conditionName(
  { direction, speed, stability, timeOfDay }: NonNullable<Result['condition']>,
  calm = t`No wind`,
  time = timeOfDay === 'day' ? t`by day` : t`by night`,
): string {
  const from = direction === undefined ? [] : `${directionAt(direction)} ${direction}°`;
  const wind = direction === undefined && speedClassOf(speed) === 0 ? calm : `${significant(speed)} m/s`;
  return [from, wind, stability ?? [], time].flat().join(t`, `);
}

/** What tells one map from another, in a file's name or as a key. */
export function stemOf({ pollutant, period, statistic }: Omit<Quantity, 'unit'> & { statistic?: string }): string {
  return [pollutant, period === 'year' ? [] : period.replace('/', '-'), statistic ?? []].flat().join('-');
}
