import { extent, range, ticks } from 'd3-array';
import { contours } from 'd3-contour';
import { type Grid, gridPosition } from '../geometry/grid.js';
import type { Path } from '../geometry/plane.js';

const MOST_LEVELS = 7;
const FEWEST_LEVELS = 4;

/** Round levels inside the values' range: steps of 1, 2 and 5 down from the top, or even steps if the range is narrow. */
export function contourLevels(values: Float64Array): number[] {
  const [low, high] = extent(values) as [number, number];
  if (!(high > 0) || high - low < 1e-6 * high) return [];
  const inside = (level: number): boolean => level > low && level < high;
  const top = Math.floor(Math.log10(high));
  const stepped = range(top - 3, top + 1).flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)));
  const levels = stepped.filter(inside).slice(-MOST_LEVELS);
  return levels.length >= FEWEST_LEVELS ? levels : ticks(low, high, 5).filter(inside);
}

/** The closed rings around the values at or above a level, in metres. Holes are rings too: fill them even-odd. */
export interface Contour {
  level: number;
  rings: Path[];
}

export function contoursOf(grid: Grid, values: Float64Array, levels: readonly number[]): Contour[] {
  const tracer = contours().size([grid.columns, grid.rows]);
  // d3-contour puts sample i at i + 0.5, and runs its rings half a cell past the outermost samples.
  const index = (value: number, count: number): number => Math.min(Math.max(value - 0.5, 0), count - 1);
  return levels.map((level) => ({
    level,
    rings: tracer
      .contour(values as unknown as number[], level)
      .coordinates.flat()
      .map((ring) => ring.map(([x, y]) => gridPosition(grid, index(x!, grid.columns), index(y!, grid.rows)))),
  }));
}
