import { sum } from 'd3-array';
import {
  alongAndRight,
  boxOf,
  type Corners,
  offsetPoint,
  type Path,
  type Polygon,
  type Segment,
  segmentsOf,
  type XY,
} from './plane.js';

/** An area as its edges, which run clockwise around it and the other way around its holes. */
export interface Region {
  edges: Segment[];
  areaM2: number;
  box: Corners;
}

/** Positive if the ring runs clockwise. */
function clockwiseAreaM2(ring: Path): number {
  const [x0, y0] = ring[0]!;
  return sum(ring.slice(1), ([x, y], i) => (x - x0) * (ring[i]![1] - y0) - (ring[i]![0] - x0) * (y - y0)) / 2;
}

export function regionOf(polygon: Polygon): Region {
  const rings = polygon.map((ring, i) => (clockwiseAreaM2(ring) > 0 === (i === 0) ? ring : ring.toReversed()));
  return { edges: segmentsOf(rings), areaM2: sum(rings, clockwiseAreaM2), box: boxOf(rings.flat()) };
}

export function distanceToBoxM([[west, south], [east, north]]: Region['box'], [x, y]: XY): number {
  return Math.hypot(Math.max(west - x, x - east, 0), Math.max(south - y, y - north, 0));
}

/** The rectangle of a given width along a segment. */
export function stripAlong({ start, direction, lengthM }: Segment, widthM: number): Polygon {
  const corners = [
    [0, -1],
    [1, -1],
    [1, 1],
    [0, 1],
    [0, -1],
  ] as const;
  return [corners.map(([end, side]) => offsetPoint(start, direction, end * lengthM, (side * widthM) / 2))];
}

/**
 * The cosine and sine of a turn that shapes are given before clipping. The clipper sweeps from row to row of corners, so a
 * slightly uneven frontage that ran east and west would cost the square of its corners.
 */
export const ASKEW: XY = [0.96, 0.28];

/** The area that lies within an odd number of rings. */
async function filledM2(rings: readonly Path[]): Promise<number> {
  const { areaPathsD, FillRule, unionD } = await import('clipper2-ts');
  const paths = rings.map((ring) =>
    ring.map((point) => alongAndRight(point, rings[0]![0]!, ASKEW)).map(([x, y]) => ({ x, y })),
  );
  return Math.abs(areaPathsD(unionD(paths, [], FillRule.EvenOdd, 4)));
}

/** Whether a polygon has an area, with no ring crossing itself and its holes inside it. */
export async function isSimple(polygon: Polygon): Promise<boolean> {
  const { areaM2 } = regionOf(polygon);
  return areaM2 > 1e-6 && Math.abs((await filledM2(polygon)) - areaM2) < 0.005 * areaM2;
}

/** Whether most of a ring's area is outside another ring. */
export async function liesOutside(ring: Path, other: Path): Promise<boolean> {
  return (await filledM2([other, ring])) > (await filledM2([other]));
}
