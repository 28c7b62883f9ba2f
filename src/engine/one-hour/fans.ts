// Each source as one receptor sees it: rays to its parts, and how they spread in each weather.
import { max, sum } from 'd3-array';
import { BUILDING, BY_CLASS } from '../../../data/point.js';
import { ROAD } from '../../../data/road.js';
import { type Part, partsOf } from '../../dispersion/footprint.js';
import { ageingOf } from '../../dispersion/no2.js';
import { oneHourAt, underLid } from '../../dispersion/one-hour.js';
import { NEAREST_M } from '../../dispersion/point-annual.js';
import { sigmaYOf } from '../../dispersion/release.js';
import { sectionSources } from '../../dispersion/road-line.js';
import { roadPlume, roadPuff, roadSigmas } from '../../dispersion/road-point.js';
import { groundRiseM } from '../../dispersion/terrain.js';
import { offsetPoint, type XY } from '../../geometry/plane.js';
import type { OneHourJob } from '../job.js';
import { feelsBuildings, hoursOf } from './releases.js';
import { windAtRoadMS } from './weathers.js';

/** A part of a source with its emission, and the wind that blows straight from it to the receptor. */
export interface Ray {
  dx: number;
  dy: number;
  distanceM: number;
  degrees: number;
  weight: number;
}

/** One source's formula in one weather. */
export interface Spread {
  /** A `round` puff is the same in every wind. A `drifting` one and a `plume` are highest about the ray's own. */
  form: 'round' | 'drifting' | 'plume';
  /** Set where a value can jump as the wind turns, so that no smooth curve bounds it. */
  isAbrupt: boolean;
  /** At unit emission, x metres downwind and y across. */
  at: (x: number, y: number, degrees: number) => number;
  /** About the standard deviation of a ray's value over the wind's direction, in radians. */
  widthAt: (distanceM: number) => number;
  /** The most by which a building can widen σy, in metres. */
  wideningM: number;
}

export interface Fan {
  rays: Ray[];
  isRoad: boolean;
  spreadIn: (weather: number) => Spread;
}

const raysOf = (parts: readonly Part[], emission: number): Ray[] =>
  parts.map(({ dx, dy, share }) => ({
    dx,
    dy,
    distanceM: Math.sqrt(dx * dx + dy * dy),
    degrees: (Math.atan2(dx, dy) * 180) / Math.PI + 180,
    weight: share * emission,
  }));

/** Whether the lid moves with the wind's direction, and every source's value with it. */
const hasTurningLid = (job: OneHourJob): boolean => job.hasMovingLid && feelsBuildings(job);

export function pointFan(
  job: OneHourJob,
  index: number,
  parts: readonly Part[],
  heightM: number,
  groundM?: number,
): Fan {
  const [{ weight, outlet, groundM: baseM }, hourAt] = [job.points[index]!, hoursOf(job)];
  const riseM = groundRiseM(baseM, groundM);
  const turns = hasTurningLid(job) || (job.buildingEffect !== undefined && outlet.neighbours !== undefined);
  const { startY, wide, growth, end } = BUILDING.wake;
  const tallestM = job.buildingEffect === 'wake' ? (max(outlet.neighbours ?? [], (each) => each.heightM) ?? 0) : 0;
  const spreadIn = (weather: number): Spread => {
    const { releases, setting } = hourAt(weather, 0);
    const release = releases[index]!;
    const open = release.wake ? { ...release, wake: undefined } : release;
    const turning: Spread['at'] = (x, y, degrees) => {
      const hour = hourAt(weather, degrees);
      return oneHourAt(hour.releases[index]!, x, y, heightM, hour.setting, riseM);
    };
    const isAbrupt = turns && release.regime !== 'calm';
    return {
      form: release.regime === 'wind' ? 'plume' : release.regime === 'weak' ? 'drifting' : 'round',
      isAbrupt,
      at: isAbrupt ? turning : (x, y) => oneHourAt(release, x, y, heightM, setting, riseM),
      widthAt: (distanceM) =>
        release.regime === 'wind'
          ? sigmaYOf(open, Math.max(distanceM, NEAREST_M), setting) / distanceM
          : BY_CLASS[release.stability].alpha / release.speedMS,
      wideningM: tallestM * (startY * wide + growth * end),
    };
  };
  return { rays: raysOf(parts, weight), isRoad: false, spreadIn };
}

/** A road's plume is wider than a point's, so it takes fewer parts. */
const ROAD_COARSENESS = 2;

export function roadFan(
  job: OneHourJob,
  road: OneHourJob['roads'][number],
  receptor: XY,
  receptorHeightM: number,
): Fan {
  const [{ segments, shape, section, terms, no2 }, hourAt] = [road, hoursOf(job)];
  const emission = sum(terms, ({ weight }) => weight);
  const inLayout = ({ alongM, lengthM }: { alongM: number; lengthM: number }): Part => {
    const [x, y] = offsetPoint(section!.centre, section!.direction, alongM, 0);
    return { dx: receptor[0] - x, dy: receptor[1] - y, share: lengthM };
  };
  const rays = section
    ? raysOf(sectionSources().map(inLayout), emission)
    : raysOf(
        partsOf({ kind: 'route', segments }, receptor, ROAD_COARSENESS),
        emission * sum(segments, ({ lengthM }) => lengthM),
      );
  const spreadIn = (weather: number): Spread => {
    const [{ isDay }, speedMS] = [job.weathers[weather]!, windAtRoadMS(job, weather, shape.sourceHeightM)];
    const { widthM, sourceHeightM, barrier } = shape;
    const own = { widthM, sourceHeightM, barrier, receptorHeightM, ageing: ageingOf(no2, 'vehicles', isDay) };
    const gamma = isDay ? ROAD.puff.gammaDay : ROAD.puff.gammaNight;
    const from = (x: number, y: number, setting: typeof own): number =>
      speedMS ? roadPlume(x, y, setting) / speedMS : roadPuff(Math.sqrt(x * x + y * y), gamma, setting);
    const lidded: Spread['at'] = (x, y, degrees) =>
      underLid(
        (each) => from(x, y, { ...own, sourceHeightM: each }),
        sourceHeightM,
        hourAt(weather, degrees).setting.lidM,
        !speedMS,
      );
    return {
      form: speedMS ? 'plume' : hasTurningLid(job) ? 'drifting' : 'round',
      // Each of a section's sources comes in at once, as it passes abreast.
      isAbrupt: hasTurningLid(job) || (section !== undefined && speedMS !== undefined),
      at: job.hasMovingLid || job.setting.lidM ? lidded : (x, y) => from(x, y, own),
      widthAt: (distanceM) => roadSigmas(distanceM, shape).sigmaYM / distanceM,
      wideningM: 0,
    };
  };
  return { rays, isRoad: true, spreadIn };
}
