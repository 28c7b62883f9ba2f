// Which of a job's weathers can be the worst at all.
import { range } from 'd3-array';
import { ROAD } from '../../../data/road.js';
import { inAir, type RoadShape } from '../../dispersion/road-point.js';
import { airOf, sharedAir, steadinessOf } from '../../dispersion/surface-layer.js';
import { rememberedAlike } from '../../tables/memo.js';
import { speedClassOf } from '../../weather/joint-frequency.js';
import { windAtHeightMS } from '../../weather/profile.js';
import type { OneHourJob } from '../job.js';
import { feelsBuildings, hoursOf } from './releases.js';

/** A road's wind in one weather. Where it is weak, there is none. */
export function windAtRoadMS(job: OneHourJob, weather: number, sourceHeightM: number): number | undefined {
  const { speedMS } = job.weathers[weather]!;
  const atRoadMS = job.anemometerHeightM
    ? windAtHeightMS(speedMS, job.anemometerHeightM, sourceHeightM, job.roadExponent)
    : speedMS;
  return atRoadMS > ROAD.weakWindMS ? atRoadMS : undefined;
}

/** Whether the wind's direction counts. In calm it does not, and the similarity model's calm comes on by degrees. */
export const hasDirection = (speedMS: number, hasSimilarity: boolean): boolean =>
  hasSimilarity ? steadinessOf(speedMS) > 0 : speedClassOf(speedMS) > 0;

const airAt = rememberedAlike(10_000, airOf);

/** A road by the similarity model in one weather. Speeds that hold at the source are taken as measured at its height. */
export function inWeather(job: OneHourJob, weather: number, shape: RoadShape): RoadShape {
  const { speedMS, stability } = job.weathers[weather]!;
  const site = { roughnessM: job.roughnessM!, anemometerHeightM: job.anemometerHeightM ?? shape.sourceHeightM };
  return inAir(shape, airAt(speedMS, stability, site));
}

/** All that a weather does to the sources, but for the 1/u of their plumes. */
function shapeOf(job: OneHourJob, weather: number): string {
  const { isDay, speedMS } = job.weathers[weather]!;
  const { releases, setting } = hoursOf(job)(weather, 0);
  const shapes = [...new Map(job.roads.map(({ shape }) => [shape.sourceHeightM, shape])).values()];
  const isAgeing = job.roads.some(({ no2 }) => no2);
  return JSON.stringify([
    releases.map((each) => (each.regime === 'wind' ? { ...each, speedMS: 1 } : each)),
    shapes.map((shape) =>
      job.roughnessM
        ? [sharedAir(inWeather(job, weather, shape).flow!)[0], isAgeing && isDay]
        : windAtRoadMS(job, weather, shape.sourceHeightM)
          ? [isAgeing && isDay]
          : isDay,
    ),
    setting.lidM,
    // What a building takes from a rise in other winds is not seen in this one.
    feelsBuildings(job) && job.stacks.length > 0 && speedMS,
  ]);
}

const found = new WeakMap<OneHourJob, number[]>();

/** The indices of the weathers that are the slowest of their shape. Of equals it is the first. */
export function possibleWeathers(job: OneHourJob): number[] {
  if (!found.has(job)) {
    const slowest = new Map<string, number>();
    for (const weather of range(job.weathers.length)) {
      const shape = shapeOf(job, weather);
      const rival = job.weathers[slowest.get(shape) ?? -1];
      if (!rival || job.weathers[weather]!.speedMS < rival.speedMS) slowest.set(shape, weather);
    }
    found.set(
      job,
      [...slowest.values()].sort((a, b) => a - b),
    );
  }
  return found.get(job)!;
}
