// A job's sources as one receptor sees them: for each kind of source, rays to all their parts.
import { groups, max, range, sum } from 'd3-array';
import { type Part, routeParts } from '../../dispersion/footprint.js';
import { sectionSources } from '../../dispersion/road-line.js';
import { groundRiseM } from '../../dispersion/terrain.js';
import { offsetPoint, type XY } from '../../geometry/plane.js';
import { remembered } from '../../tables/memo.js';
import type { OneHourJob } from '../job.js';
import { hoursOf } from './releases.js';
import { airSpread, pointSpread, roadSpread, type Spread, tabulated } from './spreads.js';
import { possibleWeathers } from './weathers.js';

/** A part of a source with its emission, from which the receptor is dx east and dy north. */
export interface Ray {
  dx: number;
  dy: number;
  distanceM: number;
  /** The wind that blows straight from it to the receptor, in radians from north. */
  bearing: number;
  weight: number;
}

export interface Fan {
  rays: Ray[];
  nearestM: number;
  isRoad: boolean;
  spreadIn: (weather: number) => Spread;
}

function addRays(fan: Pick<Fan, 'rays' | 'nearestM'>, parts: readonly Part[], emission: number): void {
  for (const { dx, dy, share } of parts) {
    const distanceM = Math.sqrt(dx * dx + dy * dy);
    fan.rays.push({ dx, dy, distanceM, bearing: Math.atan2(dx, dy) + Math.PI, weight: share * emission });
    fan.nearestM = Math.min(fan.nearestM, distanceM);
  }
}

/** A road's plume is wider than a point's, so it takes fewer parts. The similarity model's can be half as wide. */
const ROAD_COARSENESS = 3;

/** Their shares are metres. */
function roadParts(job: OneHourJob, { segments, section }: OneHourJob['roads'][number], receptor: XY): Part[] {
  if (!section) return routeParts(segments, receptor, job.roughnessM ? ROAD_COARSENESS / 2 : ROAD_COARSENESS);
  return sectionSources().map(({ alongM, lengthM }) => {
    const [x, y] = offsetPoint(section.centre, section.direction, alongM, 0);
    return { dx: receptor[0] - x, dy: receptor[1] - y, share: lengthM };
  });
}

/** Tables of 10 kB each are kept for no more pairs of a kind of source and a weather than this. */
const MOST_TABLES = 8000;
/** A table that serves one receptor alone pays from this many rays. */
const RAYS_FOR_TABLE = 100;

type FanFinder = (receptor: XY, parts: readonly Part[][], groundM: number | undefined) => Fan[];

function finderAt(job: OneHourJob, heightM: number): FanFinder {
  const weathers = possibleWeathers(job);
  const alike = <T>(items: readonly T[], keyOf: (item: T) => unknown): number[][] =>
    groups(range(items.length), (i) => JSON.stringify(keyOf(items[i]!))).map(([, own]) => own);
  const roads = alike(job.roads, ({ shape, section, no2 }) => [shape, section, no2]);
  const points = alike(job.points, ({ outlet, ageing }) => [outlet, ageing]);
  const hasTables = (roads.length + points.length) * weathers.length <= MOST_TABLES;
  const kept = (spreadIn: Fan['spreadIn']): Fan['spreadIn'] => {
    const known: Spread[] = [];
    return (weather) => (known[weather] ??= hasTables ? tabulated(spreadIn(weather)) : spreadIn(weather));
  };
  const roadSpreads = roads.map(([first]) =>
    job.roughnessM
      ? [true, false].map((isPlume) => kept((weather) => airSpread(job, first!, weather, heightM, isPlume)))
      : [kept((weather) => roadSpread(job, first!, weather, heightM))],
  );
  // Level ground, and ground above every plume, are each the same for all receptors.
  const pointSpreads = points.map(([first]) => ({
    topM: job.buildingEffect
      ? Infinity
      : max(weathers, (each) => hoursOf(job)(each, 0).releases[first!]!.sourceHeightM)!,
    level: kept((weather) => pointSpread(job, first!, weather, heightM, 0)),
    above: kept((weather) => pointSpread(job, first!, weather, heightM, Infinity)),
  }));
  const emissions = job.roads.map(({ terms }) => sum(terms, ({ weight }) => weight));
  return (receptor, parts, groundM) => {
    const fans = roads.flatMap((own, kind): Fan[] => {
      const fan = { rays: [], nearestM: Infinity, isRoad: true };
      for (const i of own) addRays(fan, roadParts(job, job.roads[i]!, receptor), emissions[i]!);
      return roadSpreads[kind]!.map((spreadIn) => ({ ...fan, spreadIn }));
    });
    points.forEach((own, kind) => {
      const [{ topM, level, above }, byRise] = [pointSpreads[kind]!, new Map<number, Fan>()];
      for (const i of own) {
        const riseM = Math.min(groundRiseM(job.points[i]!.groundM, groundM), topM);
        if (!byRise.has(riseM)) {
          const between = (weather: number): Spread => {
            const exact = pointSpread(job, i, weather, heightM, riseM);
            return parts[i]!.length >= RAYS_FOR_TABLE ? tabulated(exact) : exact;
          };
          const spreadIn = riseM === 0 ? level : riseM === topM ? above : remembered(between);
          byRise.set(riseM, { rays: [], nearestM: Infinity, isRoad: false, spreadIn });
        }
        addRays(byRise.get(riseM)!, parts[i]!, job.points[i]!.weight);
      }
      fans.push(...byRise.values());
    });
    return fans;
  };
}

const finders = new WeakMap<OneHourJob, { heightM: number; find: FanFinder }>();

/** `parts` are those of each of the job's points. The tables of the last height are kept. */
export function fansAt(
  job: OneHourJob,
  receptor: XY,
  heightM: number,
  groundM: number | undefined,
  parts: readonly Part[][],
): Fan[] {
  if (finders.get(job)?.heightM !== heightM) finders.set(job, { heightM, find: finderAt(job, heightM) });
  return finders.get(job)!.find(receptor, parts, groundM);
}
