import { sum } from 'd3-array';
import type { Stability } from '../../data/weather.js';
import type { Field } from '../engine/fields.js';
import {
  type Case,
  type DailyMethod,
  EXISTING,
  type Period,
  type Receptor,
  type Substance,
} from '../scenario/model.js';
import { speedClassOf } from '../weather/joint-frequency.js';
import { dailyValue } from './conversions.js';
import { backgroundFor, fieldsFor, type Quantity, sharesOf } from './quantities.js';
import { judge, type Verdict } from './verdicts.js';

/** One pollutant over one period, at one receptor in one case. What needs a background that is not given is absent. */
export interface Result {
  case: string;
  receptor: string;
  /** Metres east, north and above the ground. */
  x: number;
  y: number;
  z: number;
  pollutant: Substance;
  period: Period;
  unit: string;
  /** The mean from the scenario's sources. */
  contribution: number;
  /** The contribution by group. These add up to it. */
  groups: { group: string; value: number }[];
  background?: number;
  total?: number;
  /** The 98% value (NO2) or 2% exclusion value of daily means. */
  daily?: number;
  /** Every group but `existing`, as a percentage of the total (寄与率). */
  projectPercent?: number;
  /** For one hour, the condition that gave it. `direction` is in degrees, and absent in calm. `speed` is in m/s. */
  condition?: { direction?: number; speed: number; stability?: Stability; timeOfDay: 'day' | 'night' };
  verdicts: Verdict[];
}

function conditionAt(
  { oneHour, points }: Case,
  { degrees, weather }: NonNullable<Field['worst']>,
  index: number,
): Result['condition'] {
  const { speedMS, stability, isDay } = oneHour!.weathers[weather[index]!]!;
  // The road formulas know no stability.
  return {
    direction: speedClassOf(speedMS) > 0 ? degrees[index] : undefined,
    speed: speedMS,
    stability: points.length > 0 ? stability : undefined,
    timeOfDay: isDay ? 'day' : 'night',
  };
}

export function dailyMethodFor({ pollutant, period }: Quantity, { conversion }: Case): DailyMethod | undefined {
  return pollutant !== 'dust' && period === 'year' ? conversion.daily[pollutant] : undefined;
}

/** `index` is the receptor's place in the fields. */
export function assessReceptor(
  scenarioCase: Case,
  receptor: Receptor,
  quantity: Quantity,
  all: readonly Field[],
  index: number,
): Result {
  const fields = fieldsFor(quantity, all);
  const shares = sharesOf(quantity, scenarioCase, fields, receptor.background)(index);
  const groups = fields.map(({ group }, i) => ({ group: group!, value: shares[i]! }));
  const contribution = sum(shares);
  const background = backgroundFor(quantity, scenarioCase, receptor.background);
  const total = background === undefined ? undefined : contribution + background;
  const method = dailyMethodFor(quantity, scenarioCase);
  const daily = method && background !== undefined ? dailyValue(method, contribution, background) : undefined;
  const project = sum(groups, ({ group, value }) => (group === EXISTING ? 0 : value));
  const { worst } = fields[0]!;
  return {
    case: scenarioCase.name,
    receptor: receptor.name,
    x: receptor.at[0],
    y: receptor.at[1],
    z: receptor.heightM,
    ...quantity,
    contribution,
    groups,
    background,
    total,
    daily,
    projectPercent: total && (100 * project) / total,
    condition: worst && conditionAt(scenarioCase, worst, index),
    verdicts: judge(quantity, { contribution, total, daily }, scenarioCase.targets),
  };
}
