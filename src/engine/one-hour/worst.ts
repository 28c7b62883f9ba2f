// The worst hour at one receptor.
import { greatest, range, sum } from 'd3-array';
import { type Part, partsOf } from '../../dispersion/footprint.js';
import type { XY } from '../../geometry/plane.js';
import type { OneHourJob } from '../job.js';
import { fansAt } from './fans.js';
import { type Found, onCompass, quickWorst } from './quick.js';
import { pointReach, type Reach, roadReach } from './reaches.js';
import { hasDirection, possibleWeathers } from './weathers.js';

const MOST_BEARINGS = 24;
const REFINED = 4;
/** What a stretch of road gives may be off by this part of the worst hour. */
const NEGLIGIBLE = 1e-9;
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

function tryAll(job: OneHourJob, reaches: readonly Reach[], weather: number, directions: readonly number[]): Found[] {
  return (hasDirection(job.weathers[weather]!.speedMS, Boolean(job.roughnessM)) ? directions : directions.slice(0, 1))
    .map(onCompass)
    .map((degrees) => ({
      weather,
      degrees,
      value: sum(reaches, ({ terms, at }) => at(weather, degrees) * sum(terms, ({ weight }) => weight)),
    }));
}

const worstOf = (found: Found[]): Found => greatest(found, ({ value }) => value)!;

/** Every weather is tried in some directions, and the best few are then turned by degrees and by tenths of one. */
function plainWorst(
  job: OneHourJob,
  coarse: readonly Reach[],
  fine: readonly Reach[],
  directions: readonly number[],
): Found {
  const turn = ({ weather, degrees }: Found, steps: number, step: number): Found =>
    worstOf(
      tryAll(
        job,
        fine,
        weather,
        [0, ...range(-steps, steps + 1)].map((i) => degrees + i * step),
      ),
    );
  const byWeather = possibleWeathers(job).map((weather) => tryAll(job, coarse, weather, directions));
  const ranked = (found: Found[]): Found[] => found.sort((a, b) => b.value - a.value).slice(0, REFINED);
  // Both the best directions overall and the best few weathers, since either list can crowd out the other.
  const starts = new Set([...ranked(byWeather.flat()), ...ranked(byWeather.map(worstOf))]);
  return worstOf([...starts].map((start) => turn(turn(turn(start, 4, 3), 2, 1), 5, 0.1)));
}

/**
 * The worst condition at a receptor, as the job's layers. Whatever found the hour, its value is by the formulas as
 * written. `direct` tries every stated hour. With no directions stated it searches in a plain way too, and keeps the higher.
 */
export function worstHourAt(job: OneHourJob, receptor: XY, heightM: number, groundM: number | undefined): number[] {
  const partsAt = (coarseness: number): Part[][] =>
    job.points.map(({ footprint }) => partsOf(footprint, receptor, coarseness));
  const roadsOver = (negligible: number): Reach[] =>
    job.roads.map((road) => roadReach(job, road, receptor, heightM, negligible));
  const pointsIn = (own: Part[][]): Reach[] => job.points.map((_, i) => pointReach(job, i, own[i]!, heightM, groundM));
  const [{ directions, weathers, backend }, parts] = [job, partsAt(1)];
  const isPinned = directions && weathers.length * directions.length === 1;
  const isSearched = !directions || (backend !== 'direct' && !isPinned);
  const quick = isSearched ? quickWorst(job, fansAt(job, receptor, heightM, groundM, parts)) : undefined;
  const roads = roadsOver(NEGLIGIBLE * (quick?.value ?? 0));
  const fine = [...roads, ...pointsIn(parts)];
  const plain = (): Omit<Found, 'value'> => {
    if (isPinned) return { weather: 0, degrees: onCompass(directions[0]!) };
    if (directions) return worstOf(weathers.flatMap((_, i) => tryAll(job, fine, i, directions)));
    const first = [...range(0, 360, 22.5), ...bearingsFrom(job, parts)];
    const own = plainWorst(job, [...roads, ...pointsIn(partsAt(COARSENESS))], fine, first);
    return worstOf([own, ...tryAll(job, fine, quick!.weather, [quick!.degrees])]);
  };
  const { weather, degrees } = quick && backend !== 'direct' ? quick : plain();
  const layers = Array<number>(job.layerCount - 2).fill(0);
  for (const reach of fine) {
    const value = reach.at(weather, degrees);
    for (const { layer, weight } of reach.terms) layers[layer]! += weight * value;
  }
  return [...layers, degrees, weather];
}
