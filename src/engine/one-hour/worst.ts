import { greatest, range, sum } from 'd3-array';
import { ROAD } from '../../../data/road.js';
import { type Part, partsOf } from '../../dispersion/footprint.js';
import { ageingOf } from '../../dispersion/no2.js';
import { oneHourAt, underLid } from '../../dispersion/one-hour.js';
import { alongPath, inSection } from '../../dispersion/road-line.js';
import { alongAndRight, type XY } from '../../geometry/plane.js';
import { remembered } from '../../tables/memo.js';
import { downwindOf } from '../../weather/directions.js';
import { speedClassOf } from '../../weather/joint-frequency.js';
import { windAtHeightMS } from '../../weather/profile.js';
import type { OneHourJob, Term } from '../job.js';
import { hoursOf } from './releases.js';
import { groundRiseM } from '../../dispersion/terrain.js';

/** One source at one receptor: its value at unit emission, for a weather's index and the wind's degrees. */
interface Reach {
  terms: Term[];
  at: (weather: number, degrees: number) => number;
}

/** A road's plume is the same shape in every weather, and its puff the same in every direction, so each is kept. */
function roadReach(
  job: OneHourJob,
  { segments, shape, section, terms, no2 }: OneHourJob['roads'][number],
  receptor: XY,
  receptorHeightM: number,
): Reach {
  const sources = section
    ? inSection(section.direction, alongAndRight(receptor, section.centre, section.direction)[1])
    : alongPath(segments, receptor);
  const baseUnder = remembered((lidM: number | undefined) =>
    remembered((agesByDay: boolean) =>
      remembered((key: number | boolean): number => {
        const at = (sourceHeightM: number): number => {
          const road = { ...shape, sourceHeightM, receptorHeightM, ageing: ageingOf(no2, 'vehicles', agesByDay) };
          return typeof key === 'number'
            ? sources.plume(downwindOf(key), road)
            : sources.puff(key ? ROAD.puff.gammaDay : ROAD.puff.gammaNight, road);
        };
        return underLid(at, shape.sourceHeightM, lidM, typeof key !== 'number');
      }),
    ),
  );
  const hourAt = hoursOf(job);
  return {
    terms,
    at: (weather, degrees) => {
      const { speedMS, isDay } = job.weathers[weather]!;
      const atRoadMS = job.anemometerHeightM
        ? windAtHeightMS(speedMS, job.anemometerHeightM, shape.sourceHeightM, job.roadExponent)
        : speedMS;
      const base = baseUnder(hourAt(weather, degrees).setting.lidM)(isDay && no2 !== undefined);
      return atRoadMS > ROAD.weakWindMS ? base(degrees) / atRoadMS : base(isDay);
    },
  };
}

function pointReach(job: OneHourJob, index: number, parts: Part[], receptorHeightM: number, groundM?: number): Reach {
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

interface Found {
  weather: number;
  degrees: number;
  value: number;
}

const MOST_BEARINGS = 24;
const REFINED = 4;
/** The first pass only ranks conditions, so it takes areas and routes in fewer parts. */
const COARSENESS = 4;

/** The winds that blow straight from the strongest sources to the receptor. Narrow plumes hide between sectors. */
function bearingsFrom(job: OneHourJob, parts: Part[][]): number[] {
  const strongest = job.points.map(({ weight }, i) => {
    const pull = ({ dx, dy, share }: Part): number => (weight * share) / (1 + Math.hypot(dx, dy));
    const [x, y] = (['dx', 'dy'] as const).map((key) => sum(parts[i]!, (part) => pull(part) * part[key])) as [
      number,
      number,
    ];
    return { pull: sum(parts[i]!, pull), degrees: (Math.atan2(-x, -y) * 180) / Math.PI };
  });
  return strongest
    .sort((a, b) => b.pull - a.pull)
    .slice(0, MOST_BEARINGS)
    .map(({ degrees }) => Math.round(10 * degrees) / 10);
}

/**
 * The worst condition at a receptor, as the job's layers. With no directions stated, every weather is tried in the 16
 * directions and straight from the sources, and the best few are then turned by degrees and by tenths of one.
 */
export function worstHourAt(job: OneHourJob, receptor: XY, heightM: number, groundM: number | undefined): number[] {
  const roads = job.roads.map((road) => roadReach(job, road, receptor, heightM));
  const partsAt = (coarseness: number): Part[][] =>
    job.points.map(({ footprint }) => partsOf(footprint, receptor, coarseness));
  const reachesOf = (parts: Part[][]): Reach[] => [
    ...roads,
    ...job.points.map((_, i) => pointReach(job, i, parts[i]!, heightM, groundM)),
  ];
  const parts = partsAt(1);
  const fine = reachesOf(parts);
  const tryAll = (reaches: Reach[], weather: number, directions: readonly number[]): Found[] =>
    (speedClassOf(job.weathers[weather]!.speedMS) === 0 ? directions.slice(0, 1) : directions).map((turned) => {
      const degrees = (Math.round(1000 * turned + 720_000) % 360_000) / 1000;
      return {
        weather,
        degrees,
        value: sum(reaches, ({ terms, at }) => at(weather, degrees) * sum(terms, ({ weight }) => weight)),
      };
    });
  const worstOf = (found: Found[]): Found => greatest(found, ({ value }) => value)!;
  const turn = ({ weather, degrees }: Found, steps: number, step: number): Found =>
    worstOf(
      tryAll(
        fine,
        weather,
        [0, ...range(-steps, steps + 1)].map((i) => degrees + i * step),
      ),
    );

  const search = (): Found => {
    const [coarse, directions] = [
      reachesOf(partsAt(COARSENESS)),
      [...range(0, 360, 22.5), ...bearingsFrom(job, parts)],
    ];
    const byWeather = job.weathers.map((_, weather) => tryAll(coarse, weather, directions));
    const ranked = (found: Found[]): Found[] => found.sort((a, b) => b.value - a.value).slice(0, REFINED);
    // Both the best directions overall and the best few weathers, since either list can crowd out the other.
    const starts = new Set([...ranked(byWeather.flat()), ...ranked(byWeather.map(worstOf))]);
    return worstOf([...starts].map((start) => turn(turn(turn(start, 4, 3), 2, 1), 5, 0.1)));
  };
  const { directions } = job;
  const { weather, degrees } = directions
    ? worstOf(job.weathers.flatMap((_, i) => tryAll(fine, i, directions)))
    : search();
  const layers = Array<number>(job.layerCount - 2).fill(0);
  for (const reach of fine) {
    const value = reach.at(weather, degrees);
    for (const { layer, weight } of reach.terms) layers[layer]! += weight * value;
  }
  return [...layers, degrees, weather];
}
