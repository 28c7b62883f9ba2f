import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import type { Position } from 'geojson';
import { boxIndex } from './box-index.js';
import { boxOf, type Path, type Polygon, type XY } from './plane.js';

export function closeRing(ring: Path): Path {
  const [first, last] = [ring[0]!, ring.at(-1)!];
  return first[0] === last[0] && first[1] === last[1] ? ring : [...ring, first];
}

/** Whether a point is strictly inside a polygon: a point on an edge is outside. */
export function isInside(polygon: Polygon, [x, y]: XY): boolean {
  const coordinates = polygon as unknown as Position[][];
  return booleanPointInPolygon([x, y], { type: 'Polygon', coordinates }, { ignoreBoundary: true });
}

/** A test for points strictly inside any of some polygons. */
export function insideTest(polygons: readonly Polygon[]): (point: XY) => boolean {
  const around = boxIndex(polygons, (polygon) => boxOf(polygon.flat()));
  return (point) => around([point, point]).some((polygon) => isInside(polygon, point));
}
