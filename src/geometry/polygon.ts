import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import type { MultiPolygon } from 'geojson';
import { extent } from 'd3-array';
import type { Path, Polygon, XY } from './plane.js';

export function closeRing(ring: Path): Path {
  const [first, last] = [ring[0]!, ring.at(-1)!];
  return first[0] === last[0] && first[1] === last[1] ? ring : [...ring, first];
}

/** A test for points strictly inside some polygons: a point on an edge is outside. */
export function insideTest(polygons: readonly Polygon[]): (point: XY) => boolean {
  const corners = polygons.flat(2);
  const [west, east] = extent(corners, (point) => point[0]) as [number, number];
  const [south, north] = extent(corners, (point) => point[1]) as [number, number];
  const shape = { type: 'MultiPolygon', coordinates: polygons, bbox: [west, south, east, north] };
  return ([x, y]) => booleanPointInPolygon([x, y], shape as unknown as MultiPolygon, { ignoreBoundary: true });
}
