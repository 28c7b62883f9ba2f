// A named condition's maximum along the axis, and its curve against distance.
import { extent, groups, least, range, sum } from 'd3-array';
import { emittedFor, type Pollutant } from '../../data/substances.js';
import { type Field, oneHourFields } from '../engine/fields.js';
import type { OneHourJob } from '../engine/job.js';
import { AXIS_HEIGHT_M, axisPeak, fumigationPeak, type Peak } from '../engine/one-hour/axis.js';
import { planOneHour } from '../engine/one-hour/plan.js';
import { worstHourAt } from '../engine/one-hour/worst.js';
import { offsetPoint, type XY } from '../geometry/plane.js';
import {
  agesOver,
  AXIS_MAXIMUM,
  type Case,
  groundUnder,
  isFumigation,
  oneHourOf,
  type Receptor,
} from '../scenario/model.js';
import { downwindOf } from '../weather/directions.js';
import type { CaseResult } from './case-result.js';
import { quantitiesOf, type Quantity, quantityOf } from './quantities.js';
import { assessReceptor, type Result } from './receptor.js';

/** The job behind a one-hour quantity. */
export function jobFor(owner: Case, { pollutant, period }: Omit<Quantity, 'unit'>, receptor?: Receptor): OneHourJob {
  const dispersed = agesOver(owner, period) ? pollutant : emittedFor(pollutant);
  return planOneHour(owner, oneHourOf(owner, period)!, dispersed as Pollutant, receptor);
}

/** The weather's index and the wind's degrees behind a one-hour result. */
export function hourBehind(owner: Case, { period, condition }: Result): Pick<Peak, 'weather' | 'degrees'> {
  const { direction: degrees = 0, speed, stability, timeOfDay } = condition!;
  const { weathers, kind } = oneHourOf(owner, period)!;
  const weather = weathers.findIndex(
    (each) =>
      (kind === 'downwash' || each.speedMS === speed) &&
      each.stability === (stability ?? each.stability) &&
      each.isDay === (timeOfDay === 'day'),
  );
  return { weather, degrees };
}

/** A job with one hour to try. */
export const pinned = (job: OneHourJob, { weather, degrees }: Pick<Peak, 'weather' | 'degrees'>): OneHourJob => ({
  ...job,
  directions: [degrees],
  weathers: [job.weathers[weather]!],
});

export const axisReceptor = (owner: Case, at: XY): Receptor => ({
  name: AXIS_MAXIMUM,
  at,
  heightM: AXIS_HEIGHT_M,
  background: owner.background,
});

function fieldsOf(
  owner: Case,
  { pollutant, period }: Quantity,
  hour: Pick<Peak, 'weather' | 'degrees'>,
  values: readonly number[],
): Field[] {
  const layers = [...values.slice(0, owner.groups.length), hour.degrees, hour.weather].map((value) =>
    Float64Array.of(value),
  );
  return oneHourFields(owner, oneHourOf(owner, period)!, pollutant as Pollutant, layers);
}

/** Each named condition's maximum. Point sources set its place and hour, and every source is then counted there. */
export function axisMaxima(owner: Case): { quantity: Quantity; peak: Peak; fields: Field[] }[] {
  // Pollutants that the sources emit in the same proportions have their peak in the same place.
  const peaks = new Map<string, Peak | undefined>();
  return quantitiesOf(owner).flatMap((quantity) => {
    const oneHour = oneHourOf(owner, quantity.period);
    if (oneHour?.name === undefined) return [];
    const job = jobFor(owner, quantity);
    const whole = sum(job.points, ({ weight }) => weight);
    const key = JSON.stringify([
      oneHour.name,
      job.setting.sigmaYFactor,
      job.points.map(({ name, weight, ageing }) => [name, (weight / whole).toFixed(9), ageing]),
    ]);
    const fumigated = isFumigation(oneHour) ? fumigationPeak(job, oneHour.shoreM) : undefined;
    if (!isFumigation(oneHour) && !peaks.has(key)) peaks.set(key, axisPeak(job, owner.terrain?.at));
    const peak = fumigated ?? peaks.get(key);
    if (!peak) return [];
    const values =
      fumigated?.layers ?? worstHourAt(pinned(job, peak), peak.at, AXIS_HEIGHT_M, groundUnder(owner, peak));
    return { quantity, peak, fields: fieldsOf(owner, quantity, peak, values) };
  });
}

export function axisResults(owner: Case): Result[] {
  return axisMaxima(owner).map(({ quantity, peak, fields }) => ({
    ...assessReceptor(owner, axisReceptor(owner, peak.at), quantity, fields, 0),
    distance: peak.distanceM,
    effectiveHeight: peak.effectiveHeightM,
  }));
}

/** One pollutant's contribution downwind, in the hour of each condition's maximum. Fumigation has only its maximum. */
export interface Axis {
  quantity: Quantity;
  distancesM: number[];
  curves: { maximum: Result; values?: number[] }[];
}

const POINTS_A_DECADE = 40;

/** The direction of a maximum's axis. Calm has none, but over terrain its maximum lies one way from its source. */
function outwardAt({ terrain, points }: Case, { x, y, distance, condition }: Result): XY {
  if (!terrain || condition!.direction !== undefined) return downwindOf(condition!.direction ?? 0);
  const ways = points.flatMap(({ footprint }): XY[] =>
    footprint.kind === 'point' ? [[x - footprint.at[0], y - footprint.at[1]]] : [],
  );
  const [dx, dy] = least(ways, (way) => Math.abs(Math.hypot(...way) - distance!))!;
  return [dx / Math.hypot(dx, dy), dy / Math.hypot(dx, dy)];
}

/** Each maximum comes with its own case, so that one plot can hold several cases' conditions. */
export function axesFor(maxima: readonly { owner: Case; maximum: Result }[]): Axis[] {
  return groups(maxima, ({ maximum }) => maximum.pollutant).map(([pollutant, own]) => {
    const [nearest, furthest] = extent(own, ({ maximum }) => Math.log10(Math.max(maximum.distance!, 1))) as XY;
    const [from, to] = [Math.min(Math.max(Math.floor(nearest - 0.5), 0), 2), Math.max(Math.ceil(furthest + 0.05), 4)];
    const distancesM = range(from * POINTS_A_DECADE, to * POINTS_A_DECADE + 1).map((i) => 10 ** (i / POINTS_A_DECADE));
    const curves = own.map(({ owner, maximum }) => {
      if (isFumigation(oneHourOf(owner, maximum.period)!)) return { maximum };
      const [quantity, hour] = [quantityOf(owner, pollutant, maximum.period), hourBehind(owner, maximum)];
      const job = pinned(jobFor(owner, quantity), hour);
      const outward = outwardAt(owner, maximum);
      const values = distancesM.map((distanceM) => {
        const at = offsetPoint([maximum.x, maximum.y], outward, distanceM - maximum.distance!, 0);
        const fields = fieldsOf(owner, quantity, hour, worstHourAt(job, at, AXIS_HEIGHT_M, groundUnder(owner, { at })));
        return assessReceptor(owner, axisReceptor(owner, at), quantity, fields, 0).contribution;
      });
      return { maximum, values };
    });
    return { quantity: quantityOf(own[0]!.owner, pollutant, 'one-hour'), distancesM, curves };
  });
}

export function axesOf({ scenarioCase: owner, results }: CaseResult): Axis[] {
  return axesFor(results.filter(({ receptor }) => receptor === AXIS_MAXIMUM).map((maximum) => ({ owner, maximum })));
}
