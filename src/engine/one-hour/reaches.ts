// Each source's value at one receptor, by the formulas as written.
import { sum } from 'd3-array';
import { ROAD } from '../../../data/road.js';
import { type Part } from '../../dispersion/footprint.js';
import { underLid } from '../../dispersion/lid.js';
import { ageingOf } from '../../dispersion/no2.js';
import { oneHourAt } from '../../dispersion/one-hour.js';
import { alongPath, inSection } from '../../dispersion/road-line.js';
import type { RoadSetting } from '../../dispersion/road-point.js';
import { isCalm } from '../../dispersion/surface-layer.js';
import { groundRiseM } from '../../dispersion/terrain.js';
import { alongAndRight, type XY } from '../../geometry/plane.js';
import { rememberedAlike } from '../../tables/memo.js';
import { downwindOf } from '../../weather/directions.js';
import type { OneHourJob, Term } from '../job.js';
import { hoursOf } from './releases.js';
import { inWeather, windAtRoadMS } from './weathers.js';

/** One source at one receptor: its value at unit emission, for a weather's index and the wind's degrees. */
export interface Reach {
  terms: Term[];
  at: (weather: number, degrees: number) => number;
}

const MOST_BASES = 10_000;

/** By the manual, a road's plume is the same shape in every weather, and its puff the same in every direction, so each is kept. */
export function roadReach(
  job: OneHourJob,
  { segments, shape, section, terms, no2 }: OneHourJob['roads'][number],
  receptor: XY,
  receptorHeightM: number,
  negligible: number,
): Reach {
  const sources = section
    ? inSection(section.direction, alongAndRight(receptor, section.centre, section.direction)[1])
    : alongPath(
        segments,
        receptor,
        job.hasMovingLid || job.setting.lidM ? 0 : negligible / sum(terms, ({ weight }) => weight),
      );
  const hourAt = hoursOf(job);
  if (job.roughnessM) {
    const roadIn = (weather: number, lidM?: number): RoadSetting => ({
      ...{ ...inWeather(job, weather, shape), receptorHeightM, lidM },
      ageing: ageingOf(no2, 'vehicles', job.weathers[weather]!.isDay),
    });
    const meander = rememberedAlike(MOST_BASES, (weather: number, lidM?: number) =>
      sources.puff(0, roadIn(weather, lidM)),
    );
    const at: Reach['at'] = (weather, degrees) => {
      const { lidM } = hourAt(weather, degrees).setting;
      const road = roadIn(weather, lidM);
      return meander(weather, lidM) + (isCalm(road.flow) ? 0 : sources.plume(downwindOf(degrees), road));
    };
    return { terms, at };
  }
  const { widthM, barrier } = shape;
  const baseOf = (lidM: number | undefined, agesByDay: boolean, key: number | boolean): number => {
    const at = (sourceHeightM: number): number => {
      const road = { widthM, barrier, sourceHeightM, receptorHeightM, ageing: ageingOf(no2, 'vehicles', agesByDay) };
      return typeof key === 'number'
        ? sources.plume(downwindOf(key), road)
        : sources.puff(key ? ROAD.puff.gammaDay : ROAD.puff.gammaNight, road);
    };
    return underLid(at, shape.sourceHeightM, lidM, typeof key !== 'number');
  };
  // Only `direct` asks more than once.
  const baseUnder = job.backend === 'direct' ? rememberedAlike(MOST_BASES, baseOf) : baseOf;
  return {
    terms,
    at: (weather, degrees) => {
      const [{ isDay }, atRoadMS] = [job.weathers[weather]!, windAtRoadMS(job, weather, shape.sourceHeightM)];
      const { lidM } = hourAt(weather, degrees).setting;
      return baseUnder(lidM, isDay && no2 !== undefined, atRoadMS ? degrees : isDay) / (atRoadMS ?? 1);
    },
  };
}

export function pointReach(
  job: OneHourJob,
  index: number,
  parts: Part[],
  receptorHeightM: number,
  groundM?: number,
): Reach {
  const [hourAt, riseM] = [hoursOf(job), groundRiseM(job.points[index]!.groundM, groundM)];
  return {
    terms: [job.points[index]!],
    at: (weather, degrees) => {
      const [ex, ey] = downwindOf(degrees);
      const { releases, setting } = hourAt(weather, degrees);
      let total = 0;
      for (const { dx, dy, share } of parts)
        total +=
          share * oneHourAt(releases[index]!, dx * ex + dy * ey, dx * ey - dy * ex, receptorHeightM, setting, riseM);
      return total;
    },
  };
}
