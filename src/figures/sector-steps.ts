// An annual mean around a point source steps at the edges of the 16 sectors. Between two receptors on either side of an
// edge, plain interpolation puts a contour anywhere, which draws saw teeth. Here it is put on the edge itself. It stays
// between the same two receptors, so no value changes its band.
import { mean } from 'd3-array';
import type { GridResult } from '../assessment/grid.js';
import { sectorCrossings } from '../dispersion/sectors.js';
import { type Grid, gridPosition } from '../geometry/grid.js';
import type { Segment, XY } from '../geometry/plane.js';
import type { Case } from '../scenario/model.js';

/** More sources than this blur each other's steps. */
const MOST_HUBS = 12;

/** The places around which a case's field has steps. */
export function hubsOf({ points, smoothing }: Case, { period }: Pick<GridResult, 'period'>): XY[] {
  if (smoothing || (period !== 'year' && period !== 'hour-by-hour')) return [];
  const places = points.flatMap(({ footprint }) => (footprint.kind === 'point' ? [footprint.at] : []));
  const hubs = [...new Map(places.map((at) => [at.join(), at])).values()];
  return hubs.length <= MOST_HUBS ? hubs : [];
}

/** The fractions of the way from a to b at which a sector's edge is crossed. */
function crossings(hubs: readonly XY[], a: XY, b: XY): number[] {
  const step: Segment = { start: a, direction: [b[0] - a[0], b[1] - a[1]], lengthM: 1 };
  return hubs.flatMap((hub) => sectorCrossings(step, hub).filter((part) => part > 0 && part < 1));
}

/** Gives a function that moves a contour's vertex, as a column and a row, along the grid line that it lies on. */
export function stepFinder(grid: Grid, values: Float64Array, hubs: readonly XY[]): (vertex: XY, level: number) => XY {
  if (hubs.length === 0) return (vertex) => vertex;
  return (vertex, level) => {
    const [x, y] = vertex.map(Math.floor) as [number, number];
    if (vertex[0] === x && vertex[1] === y) return vertex;
    const along = (steps: number): XY => (vertex[0] === x ? [x, y + steps] : [x + steps, y]);
    const edgesAfter = (i: number): number[] =>
      crossings(hubs, gridPosition(grid, ...along(i)), gridPosition(grid, ...along(i + 1)));
    const valueAt = (i: number): number | undefined => {
      const [column, row] = along(i);
      return Math.min(column, row) >= 0 && column < grid.columns ? values[row * grid.columns + column] : undefined;
    };
    const edge = mean(edgesAfter(0));
    if (edge === undefined) return vertex;
    // Each side's own slope carries it up to the edge.
    const slopeAfter = (i: number): number => (edgesAfter(i).length > 0 ? 0 : valueAt(i + 1)! - valueAt(i)! || 0);
    const [a, b] = [valueAt(0)!, valueAt(1)!];
    const [before, after] = [(level - a) / slopeAfter(-1), 1 + (level - b) / slopeAfter(1)];
    return along(before >= 0 && before < edge ? before : after > edge && after <= 1 ? after : edge);
  };
}
