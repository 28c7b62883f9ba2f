// The highest one-hour value downwind of a job's point sources, found without a grid.
import { cross, greatest, greatestIndex, min, range, sort, sum } from 'd3-array';
import { type Fumigated, fumigationOf } from '../../dispersion/fumigation.js';
import { no2Share } from '../../dispersion/no2.js';
import { oneHourAt } from '../../dispersion/one-hour.js';
import { cavityM, regimeOf } from '../../dispersion/release.js';
import { highestBetween } from '../../dispersion/search.js';
import { alongAndRight, offsetPoint, type XY } from '../../geometry/plane.js';
import { downwindOf } from '../../weather/directions.js';
import type { OneHourJob } from '../job.js';
import { feelsBuildings, hoursOf } from './releases.js';
import { groundRiseM } from '../../dispersion/terrain.js';
import { remembered } from '../../tables/memo.js';

export const AXIS_HEIGHT_M = 1.5;
/** The search ends here. */
export const FURTHEST_M = 100_000;

/** The place and the hour of a maximum. The distance downwind and the height are those of the source that gives most. */
export interface Peak {
  at: XY;
  weather: number;
  degrees: number;
  distanceM: number;
  effectiveHeightM: number;
}

const distancesOf = (perDecade: number): number[] =>
  range(0, Math.log10(FURTHEST_M) + 0.001, 1 / perDecade).map((power) => 10 ** power);
/** A hill is far narrower than a plume's own maximum, so over terrain the search is finer, along and around. */
const DISTANCES_M = { flat: distancesOf(16), terrain: distancesOf(80) };
const TERRAIN_DEGREES = 2;
const [MOST_LINES, REFINED, MOST_ROUNDS] = [4, 6, 8];

type Placed = { index: number; at: XY; weight: number };

const placedIn = ({ points }: OneHourJob): Placed[] =>
  points.flatMap(({ footprint, weight }, index) =>
    footprint.kind === 'point' ? [{ index, at: footprint.at, weight }] : [],
  );

/** Lines start from the strongest sources, from those that are strongest for their height, and from the middle of them all. */
function originsOf(sources: readonly Placed[], job: OneHourJob): XY[] {
  const strongest = sort(sources, ({ weight }) => -weight).slice(0, MOST_LINES);
  const nearest = sort(sources, ({ weight, index }) => -weight / job.points[index]!.outlet.heightM ** 2).slice(
    0,
    MOST_LINES,
  );
  const places = [...new Map([...strongest, ...nearest].map(({ at }) => [at.join(), at])).values()];
  if (places.length === 1) return places;
  const middle = [0, 1].map(
    (i) => sum(sources, ({ at, weight }) => weight * at[i]!) / sum(sources, ({ weight }) => weight),
  );
  return [...places, middle as unknown as XY];
}

/** The winds to try: those that line two sources up, and all round where buildings or several sources tell them apart. */
function directionsOf(job: OneHourJob, origins: readonly XY[], hasTerrain: boolean): readonly number[] {
  if (job.directions) return job.directions;
  const places = origins.slice(0, -1);
  const lined = cross(places, places).flatMap(([a, b]) =>
    a === b ? [] : (Math.round((Math.atan2(b[0] - a[0], b[1] - a[1]) * 1800) / Math.PI + 3600) % 3600) / 10,
  );
  return [
    ...new Set([
      ...lined,
      ...range(
        0,
        360,
        hasTerrain
          ? TERRAIN_DEGREES
          : feelsBuildings(job)
            ? 5
            : places.length > 2
              ? 22.5
              : places.length > 1
                ? 90
                : 360,
      ),
    ]),
  ];
}

/** One line downwind in one hour, and how far along it the highest value lies. */
interface Line {
  weather: number;
  degrees: number;
  origin: XY;
  alongM: number;
  value: number;
}

/** Nothing, if no point source emits. `groundAt` is the terrain, if there is one. */
export function axisPeak(job: OneHourJob, groundAt?: (at: XY) => number): Peak | undefined {
  const sources = placedIn(job);
  if (sources.length === 0) return undefined;
  const [origins, hourAt] = [originsOf(sources, job), hoursOf(job)];
  const distancesM = DISTANCES_M[groundAt ? 'terrain' : 'flat'];
  const step = distancesM[1]!;
  /** Gives a function for each source's value at a distance along a line, and to the right of it. */
  const valuesOn = ({
    weather,
    degrees,
    origin,
  }: Omit<Line, 'alongM' | 'value'>): ((alongM: number, rightM?: number, groundM?: number) => number[]) => {
    const { releases, setting } = hourAt(weather, degrees);
    const offsets = sources.map(({ at }) => alongAndRight(origin, at, downwindOf(degrees)));
    return (alongM, rightM = 0, groundM = groundAt?.(offsetPoint(origin, downwindOf(degrees), alongM, rightM))) =>
      sources.map(({ weight, index }, i) => {
        const [[x, y], riseM] = [offsets[i]!, groundRiseM(job.points[index]!.groundM, groundM)];
        return weight * oneHourAt(releases[index]!, x + alongM, y + rightM, AXIS_HEIGHT_M, setting, riseM);
      });
  };
  /** A cavity has one value throughout, which is reported at its far end. */
  const nearestM = ({ weather, degrees }: Pick<Line, 'weather' | 'degrees'>): number =>
    Math.max(0.999999 * min(sources, ({ index }) => cavityM(hourAt(weather, degrees).releases[index]!))!, 1);
  const groundsOn = remembered((origin: XY) =>
    remembered((degrees: number) =>
      distancesM.map((each) => groundAt?.(offsetPoint(origin, downwindOf(degrees), each, 0))),
    ),
  );
  const scanned = (line: Omit<Line, 'alongM' | 'value'>): Line => {
    const [at, grounds] = [valuesOn(line), groundsOn(line.origin)(line.degrees)];
    const values = distancesM.map((each, i) => sum(at(each, 0, grounds[i])));
    const best = greatestIndex(values)!;
    return { ...line, alongM: Math.max(distancesM[best]!, nearestM(line)), value: values[best]! };
  };
  const sharpened = (line: Line): Line => {
    const at = valuesOn(line);
    const [alongM, value] = highestBetween(
      (each) => sum(at(each)),
      Math.max(line.alongM / step, nearestM(line)),
      Math.min(line.alongM * step, FURTHEST_M),
    );
    return groundAt && value < line.value ? line : { ...line, alongM, value };
  };
  /** Over terrain, the best of the winds between this one and the next that were tried. */
  const veered = (line: Line): Line =>
    greatest(
      range(-TERRAIN_DEGREES, TERRAIN_DEGREES + 0.01, 0.25).map((turn) =>
        turn === 0 ? line : sharpened(scanned({ ...line, degrees: (line.degrees + turn + 360) % 360 })),
      ),
      ({ value }) => value,
    )!;
  /** Between two plumes, the highest value is on neither's axis. */
  const shifted = (start: Line): Line => {
    let line = start;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const [at, { alongM }] = [valuesOn(line), line];
      const [acrossM, value] = highestBetween((each) => sum(at(alongM, each - alongM)), 0.8 * alongM, 1.2 * alongM);
      if (value <= (1 + 1e-7) * line.value) break;
      line = sharpened({ ...line, origin: offsetPoint(line.origin, downwindOf(line.degrees), 0, acrossM - alongM) });
    }
    return line;
  };

  const lines = cross(range(job.weathers.length), directionsOf(job, origins, groundAt !== undefined)).flatMap(
    ([weather, turned]) => {
      const isRound = !groundAt && regimeOf(job.weathers[weather]!.speedMS) === 'calm';
      return origins.map((origin) => scanned({ weather, origin, degrees: isRound ? 0 : turned % 360 }));
    },
  );
  const refined = sort(lines, ({ value }) => -value)
    .filter(({ value }, i, [first]) => i < REFINED || (value > 0.97 * first!.value && i < 40))
    .map(sharpened);
  const best = greatest(
    sort(refined, ({ value }) => -value)
      .slice(0, REFINED)
      .map(groundAt && !job.directions ? veered : (line) => line)
      .map(origins.length > 1 ? shifted : (line) => line),
    ({ value }) => value,
  )!;
  const [{ weather, degrees, origin, alongM }, wind] = [best, downwindOf(best.degrees)];
  const [at, main] = [offsetPoint(origin, wind, alongM, 0), sources[greatestIndex(valuesOn(best)(alongM))!]!];
  return {
    ...{ at, weather, degrees, distanceM: alongAndRight(at, main.at, wind)[0] },
    effectiveHeightM: hourAt(weather, degrees).releases[main.index]!.sourceHeightM,
  };
}

/** What each stack gives in fumigation in one weather, at its own distance. */
export function fumigatedIn(
  job: OneHourJob,
  weather: number,
  shoreM?: number,
): (Placed & Fumigated & { share: number })[] {
  const { speedMS, isDay } = job.weathers[weather]!;
  return placedIn(job).flatMap((source) => {
    const { outlet, ageing } = job.points[source.index]!;
    const own = outlet.stack && fumigationOf(outlet, speedMS, job.setting, shoreM);
    return own ? [{ ...source, ...own, share: ageing ? no2Share(ageing[Number(isDay)]!, own.distanceM) : 1 }] : [];
  });
}

/** Each stack's own maximum is added, as if they fell in one place (ours). The layers are the groups. */
export function fumigationPeak(job: OneHourJob, shoreM?: number): (Peak & { layers: number[] }) | undefined {
  const valueOf = ({ weight, value, share }: ReturnType<typeof fumigatedIn>[number]): number => weight * value * share;
  const all = job.weathers.map((_, weather) => ({ weather, stacks: fumigatedIn(job, weather, shoreM) }));
  const { weather, stacks } = greatest(all, (each) => sum(each.stacks, valueOf))!;
  const main = greatest(stacks, valueOf);
  if (!main) return undefined;
  const [{ at, distanceM, effectiveHeightM }, degrees] = [main, (job.directions?.[0] ?? 0) % 360];
  return {
    ...{
      at: offsetPoint(at, downwindOf(degrees), distanceM, 0),
      weather,
      degrees,
      distanceM,
      effectiveHeightM,
    },
    layers: range(job.layerCount - 2).map((layer) =>
      sum(stacks, (each) => (job.points[each.index]!.layer === layer ? valueOf(each) : 0)),
    ),
  };
}
