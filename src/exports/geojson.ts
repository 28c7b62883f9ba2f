import { booleanOpWithPolyTree, ClipType, FillRule, type Paths64, type PolyPath64, PolyTree64 } from 'clipper2-ts';
import { range } from 'd3-array';
import type { Contour } from '../figures/contours.js';
import type { Crs } from '../geometry/crs.js';
import type { Path, Polygon, XY } from '../geometry/plane.js';
import { closeRing } from '../geometry/polygon.js';

/** The clipper works in whole numbers: millimetres. */
const PER_METRE = 1000;

/** The polygons inside `rings` and outside `cutOut`, with outer rings anticlockwise. */
export function difference(rings: readonly Path[], cutOut: readonly Path[]): Polygon[] {
  const [x0, y0] = (rings[0]?.[0] ?? [0, 0]).map(Math.round) as [number, number];
  const whole = (paths: readonly Path[]): Paths64 =>
    paths.map((path) =>
      path.map(([x, y]) => ({ x: Math.round((x - x0) * PER_METRE), y: Math.round((y - y0) * PER_METRE) })),
    );
  const tree = new PolyTree64();
  booleanOpWithPolyTree(ClipType.Difference, whole(rings), whole(cutOut), tree, FillRule.EvenOdd);
  const children = (node: PolyPath64): PolyPath64[] => range(node.count).map((i) => node.child(i));
  const ring = (node: PolyPath64): Path =>
    closeRing(node.poly!.map(({ x, y }): XY => [x0 + x / PER_METRE, y0 + y / PER_METRE]));
  const polygons = (parent: PolyPath64): Polygon[] =>
    children(parent).flatMap((outer) => [[outer, ...children(outer)].map(ring), ...children(outer).flatMap(polygons)]);
  return polygons(tree);
}

/**
 * One feature for each band between a level and the next, in WGS 84. With no `crs` the coordinates stay in the
 * scenario's metres, and the file says `"crs": null`.
 */
export function contourGeojson(contours: readonly Contour[], properties: object, crs: Crs | undefined): string {
  const written = (point: XY): number[] =>
    crs
      ? crs.toLonLat(point).map((degrees) => Number(degrees.toFixed(9)))
      : point.map((value) => Number(value.toFixed(3)));
  const features = contours.map(({ level, rings }, i) => ({
    type: 'Feature',
    properties: { ...properties, lower: level, upper: contours[i + 1]?.level ?? null },
    geometry: {
      type: 'MultiPolygon',
      coordinates: difference(rings, contours[i + 1]?.rings ?? []).map((polygon) =>
        polygon.map((ring) => ring.map(written)),
      ),
    },
  }));
  return `${JSON.stringify({ type: 'FeatureCollection', ...(crs ? {} : { crs: null }), features })}\n`;
}
