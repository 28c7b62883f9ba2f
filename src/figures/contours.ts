import { extent, range, ticks } from 'd3-array';
import { contours } from 'd3-contour';
import { type Grid, gridPosition } from '../geometry/grid.js';
import type { Path, XY } from '../geometry/plane.js';
import { stepFinder } from './sector-steps.js';

const MOST_LEVELS = 7;
const FEWEST_LEVELS = 4;

/** Round levels inside a range: steps of 1, 2 and 5 down from the top, or even steps if the range is narrow. */
function roundLevels(low: number, high: number, most: number): number[] {
  if (!(high > 0) || high - low < 1e-6 * high) return [];
  const inside = (level: number): boolean => level > low && level < high;
  const top = Math.floor(Math.log10(high));
  const stepped = range(top - 3, top + 1).flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)));
  const levels = stepped.filter(inside).slice(-most);
  return levels.length >= FEWEST_LEVELS ? levels : ticks(low, high, 5).filter(inside);
}

export function contourLevels(values: Float64Array): number[] {
  return roundLevels(...(extent(values) as [number, number]), MOST_LEVELS);
}

const MOST_SHARED_LEVELS = 10;

/**
 * Levels for each of several fields, such as one pollutant's in every case. They are the same for all, and reach down
 * to the weakest. Only a field that they would leave nearly blank has its own.
 */
export function sharedLevels(fields: readonly Float64Array[]): number[][] {
  const own = fields.map(contourLevels);
  const drawn = own.filter((each) => each.length > 0);
  if (new Set(drawn.map(String)).size < 2) return own;
  const ranges = fields.filter((_, i) => own[i]!.length > 0).map((values) => extent(values) as [number, number]);
  const [low, high] = extent(ranges.flat()) as [number, number];
  const all = roundLevels(low, high, MOST_SHARED_LEVELS);
  const countIn = (levels: readonly number[], [from, to]: [number, number]): number =>
    levels.filter((level) => level > from && level < to).length;
  const shared =
    range(MOST_LEVELS, MOST_SHARED_LEVELS)
      .map((count) => all.slice(-count))
      .find((levels) => ranges.every((each) => countIn(levels, each) >= FEWEST_LEVELS)) ?? all;
  return fields.map((values, i) => (countIn(shared, extent(values) as [number, number]) >= 2 ? shared : own[i]!));
}

/** The closed rings around the values at or above a level, in metres. Holes are rings too: fill them even-odd. */
export interface Contour {
  level: number;
  rings: Path[];
}

/** `hubs` are the sources around which the field steps from one of the 16 sectors to the next. */
export function contoursOf(
  grid: Grid,
  values: Float64Array,
  levels: readonly number[],
  hubs: readonly XY[] = [],
): Contour[] {
  const onStep = stepFinder(grid, values, hubs);
  const tracer = contours().size([grid.columns, grid.rows]);
  // d3-contour puts sample i at i + 0.5, and runs its rings half a cell past the outermost samples.
  const index = (value: number, count: number): number => Math.min(Math.max(value - 0.5, 0), count - 1);
  return levels.map((level) => ({
    level,
    rings: tracer
      .contour(values as unknown as number[], level)
      .coordinates.flat()
      .map((ring) =>
        ring.map(([x, y]) => gridPosition(grid, ...onStep([index(x!, grid.columns), index(y!, grid.rows)], level))),
      ),
  }));
}
