import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import type { MultiPolygon } from 'geojson';
import { boxOf, type Path, type Polygon, type XY } from './plane.js';

export function closeRing(ring: Path): Path {
  const [first, last] = [ring[0]!, ring.at(-1)!];
  return first[0] === last[0] && first[1] === last[1] ? ring : [...ring, first];
}

/** A test for points strictly inside some polygons: a point on an edge is outside. */
export function insideTest(polygons: readonly Polygon[]): (point: XY) => boolean {
  const shape = { type: 'MultiPolygon', coordinates: polygons, bbox: boxOf(polygons.flat(2)).flat() };
  return ([x, y]) => booleanPointInPolygon([x, y], shape as unknown as MultiPolygon, { ignoreBoundary: true });
}
