// Routes and areas, packed for the walk along their edges.
import { range, sum } from 'd3-array';
import type { Footprint } from '../../dispersion/footprint.js';
import { boxOf, offsetPoint, type Segment, type XY } from '../../geometry/plane.js';
import type { Region } from '../../geometry/rings.js';

/** One region, or a stretch of a route. */
export interface Outline {
  /** The same part, for the adaptive integrals. */
  footprint: Footprint;
  /**
   * The box's west, south, east and north. Then for each edge its start's x and y, its direction's x and y, its length,
   * and 1 if it starts where the last one ended.
   */
  packed: Float64Array;
}

/** A route is taken in stretches, so that one doubtful segment does not slow all the others. */
const STRETCH_SEGMENTS = 16;
const JOINED_M = 1e-9;

function outlineOf(footprint: Footprint, segments: readonly Segment[]): Outline {
  const ends = segments.map(({ start, direction, lengthM }): XY => offsetPoint(start, direction, lengthM, 0));
  const edges = segments.flatMap(({ start, direction, lengthM }, i) => {
    const last = ends[i - 1];
    const isJoined = last !== undefined && Math.hypot(start[0] - last[0], start[1] - last[1]) < JOINED_M;
    return [...start, ...direction, lengthM, Number(isJoined)];
  });
  const box = boxOf([...segments.map(({ start }) => start), ...ends]).flat();
  return { footprint, packed: Float64Array.from([...box, ...edges]) };
}

export const regionOutline = (region: Region): Outline => outlineOf({ kind: 'area', regions: [region] }, region.edges);

/** A point has none. */
export function outlinesOf(footprint: Footprint): Outline[] {
  if (footprint.kind === 'point') return [];
  if (footprint.kind === 'area') return footprint.regions.map(regionOutline);
  return range(0, footprint.segments.length, STRETCH_SEGMENTS).map((first) => {
    const segments = footprint.segments.slice(first, first + STRETCH_SEGMENTS);
    return outlineOf({ kind: 'route', segments }, segments);
  });
}

/** About how many times a table is read for one receptor. Sectors cut a few edges, however many there are. */
export function lookUps(footprint: Footprint, smoothing = false): number {
  if (footprint.kind === 'point') return 1;
  const parts = footprint.kind === 'route' ? [footprint.segments] : footprint.regions.map(({ edges }) => edges);
  return (smoothing ? 3 : 1) * sum(parts, (edges) => 10 + 2 * edges.length);
}
