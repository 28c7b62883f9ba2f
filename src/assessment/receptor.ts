import { greatest, sum } from 'd3-array';
import { type Emitted, emittedFor, isFall, type Substance, substanceOf } from '../../data/substances.js';
import type { Stability } from '../../data/weather.js';
import { downwashSpeedMS } from '../dispersion/release.js';
import { odourIndex } from '../emissions/rates.js';
import type { Field } from '../engine/fields.js';
import { hasDirection } from '../engine/one-hour/weathers.js';
import {
  type Case,
  type DailyMethod,
  EXISTING,
  feelsStability,
  groundUnder,
  isFumigation,
  isOnGrid,
  oneHourOf,
  type Period,
  rateOf,
  type Receptor,
} from '../scenario/model.js';
import { type Bearing, bearingOf } from './bearing.js';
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
  /** With terrain, the ground's height above sea level in metres. Fumigation, which is for level ground, has none. */
  ground?: number;
  pollutant: Substance;
  period: Period;
  unit: string;
  /** What the scenario calls a substance of its own. */
  label?: string;
  /** The mean from the scenario's sources. */
  contribution: number;
  /** The contribution by group. These add up to it. */
  groups: { group: string; value: number }[];
  background?: number;
  total?: number;
  /** The 98% value (NO2) or 2% exclusion value of daily means. */
  daily?: number;
  /** For odour: 10·log₁₀ of the total, or with no background, of the contribution. */
  index?: number;
  /** Every group but `existing`, as a percentage of the total (寄与率). */
  projectPercent?: number;
  /** For one hour, the condition that gave it. `direction` is in degrees, and absent in calm. `speed` is in m/s. */
  condition?: { direction?: number; speed: number; stability?: Stability; timeOfDay: 'day' | 'night' };
  /** For a grid's maxima, where they lie. */
  bearing?: Bearing;
  /** For `axis/maximum`, in metres: how far downwind it is of the source that gives most, and that plume's height. */
  distance?: number;
  effectiveHeight?: number;
  /** Hour by hour, the highest hour's contribution. */
  maximum?: number;
  /** Hour by hour. `estimate` is the regression's daily value, and `over` counts the hours whose total passes a threshold. */
  hourly?: {
    hours: number;
    days: number;
    maximumAt: string;
    estimate?: number;
    over: { threshold: number; hours: number }[];
  };
  verdicts: Verdict[];
}

/** In downwash each stack has its own speed. That of the one that emits most is given. */
function conditionAt(
  owner: Case,
  { pollutant, period }: Quantity,
  { degrees, weather }: NonNullable<Field['worst']>,
  index: number,
): Result['condition'] {
  const { weathers, kind } = oneHourOf(owner, period)!;
  const { speedMS, stability, isDay } = weathers[weather[index]!]!;
  const main =
    kind === 'downwash'
      ? greatest(owner.points, (each) => rateOf(each, emittedFor(pollutant) as Emitted))?.outlet.stack
      : undefined;
  return {
    direction: hasDirection(speedMS, owner.similarity !== undefined) ? degrees[index] : undefined,
    speed: main ? downwashSpeedMS(main) : speedMS,
    stability: feelsStability(owner) ? stability : undefined,
    timeOfDay: isDay ? 'day' : 'night',
  };
}

export function dailyMethodFor({ pollutant, period }: Quantity, { conversion }: Case): DailyMethod | undefined {
  return !isFall(pollutant) && period === 'year' ? conversion.daily[pollutant] : undefined;
}

/** A result from its groups' contributions, its background and its daily value. */
export function resultOf(
  owner: Case,
  receptor: Receptor,
  quantity: Quantity,
  { groups, background, daily, condition }: Pick<Result, 'groups' | 'background' | 'daily' | 'condition'>,
): Result {
  const contribution = sum(groups, ({ value }) => value);
  const total = background === undefined ? undefined : contribution + background;
  const project = sum(groups, ({ group, value }) => (group === EXISTING ? 0 : value));
  return {
    case: owner.name,
    receptor: receptor.name,
    x: receptor.at[0],
    y: receptor.at[1],
    z: receptor.heightM,
    ...(owner.terrain &&
      !isFumigation(oneHourOf(owner, quantity.period) ?? {}) && { ground: groundUnder(owner, receptor) }),
    ...(isOnGrid(receptor.name) && { bearing: bearingOf(owner, receptor.at) }),
    ...quantity,
    ...{ contribution, groups, background, total, daily },
    ...(substanceOf(quantity.pollutant, owner).form === 'odour' &&
      (total ?? contribution) > 0 && { index: odourIndex(total ?? contribution) }),
    projectPercent: total && (100 * project) / total,
    condition,
    verdicts: judge(quantity, { contribution, total, daily }, owner.targets),
  };
}

/** `index` is the receptor's place in the fields. */
export function assessReceptor(
  owner: Case,
  receptor: Receptor,
  quantity: Quantity,
  all: readonly Field[],
  index: number,
): Result {
  const fields = fieldsFor(quantity, all);
  const shares = sharesOf(quantity, owner, fields, receptor.background)(index);
  const background = backgroundFor(quantity, owner, receptor.background);
  const method = dailyMethodFor(quantity, owner);
  const { worst } = fields[0]!;
  return resultOf(owner, receptor, quantity, {
    groups: fields.map(({ group }, i) => ({ group: group as string, value: shares[i]! })),
    background,
    daily: method && background !== undefined ? dailyValue(method, sum(shares), background) : undefined,
    condition: worst && conditionAt(owner, quantity, worst, index),
  });
}
