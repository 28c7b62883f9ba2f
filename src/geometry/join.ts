// Polygons that touch or overlap, made one.
import {
  booleanOpWithPolyTree,
  ClipType,
  EndType,
  FillRule,
  inflatePaths,
  JoinType,
  type Paths64,
  type Point64,
  type PolyPath64,
  PolyTree64,
  trimCollinear,
  union,
} from 'clipper2-ts';
import { range, sort } from 'd3-array';
import { boxOf, type Path, type Polygon, type XY } from './plane.js';
import { closeRing } from './polygon.js';
import { ASKEW } from './rings.js';
import { SEAM_M, touchingSets } from './touching.js';

/** The clipper works in whole numbers. Corners are millimetres, and are moved in steps so much finer that they come back. */
const [PER_METRE, FINER] = [1000, 100];
const HALF_SEAM = (SEAM_M / 2) * PER_METRE * FINER;
/** Corners down to about 6° keep their points. */
const MITRE_LIMIT = 20;

const grown = (paths: Paths64, by: number): Paths64 =>
  inflatePaths(paths, by, JoinType.Miter, EndType.Polygon, MITRE_LIMIT);

const turned = (paths: Paths64, [cos, sin]: XY, factor: number): Paths64 =>
  paths.map((path) =>
    path.map(({ x, y }) => ({
      x: Math.round(factor * (cos * x - sin * y)),
      y: Math.round(factor * (sin * x + cos * y)),
    })),
  );
const toFine = (paths: Paths64): Paths64 => turned(paths, ASKEW, FINER);
const toCoarse = (paths: Paths64): Paths64 => turned(paths, [ASKEW[0], -ASKEW[1]], 1 / FINER);

/** Half by half, so that inner edges are gone early. One sweep would carry a whole row of lots past each corner. */
function united(parts: readonly { at: XY; paths: Paths64 }[]): Paths64 {
  if (parts.length === 1) return parts[0]!.paths;
  const [low, high] = boxOf(parts.map(({ at }) => at));
  const axis = high[0] - low[0] > high[1] - low[1] ? 0 : 1;
  const [sorted, half] = [sort(parts, ({ at }) => at[axis]), parts.length >> 1];
  return union(united(sorted.slice(0, half)), united(sorted.slice(half)), FillRule.NonZero);
}

/** Grows each polygon by half a seam, unites them, and shrinks the whole again. Corners that remain are the given ones. */
function joinSet(set: readonly Polygon[]): Polygon[] {
  const [x0, y0] = set[0]![0]![0]!.map(Math.round) as [number, number];
  const given = new Map<string, XY>();
  const toWhole = (point: XY): Point64 => {
    const [x, y] = [Math.round((point[0] - x0) * PER_METRE), Math.round((point[1] - y0) * PER_METRE)];
    given.set(`${x} ${y}`, point);
    return { x, y };
  };
  const parts = set.map((polygon) => {
    const rings = polygon.map((ring) => ring.map(toWhole));
    return { at: polygon[0]![0]!, paths: grown(union(toFine(rings), FillRule.EvenOdd), HALF_SEAM) };
  });
  const tree = new PolyTree64();
  // Rounding to millimetres removes the specks that shrinking leaves at corners.
  const whole = toFine(toCoarse(grown(united(parts), -HALF_SEAM)));
  booleanOpWithPolyTree(ClipType.Union, whole, null, tree, FillRule.Positive);

  const children = (node: PolyPath64): PolyPath64[] => range(node.count).map((i) => node.child(i));
  const ringOf = ({ poly }: PolyPath64): Path =>
    closeRing(
      trimCollinear(toCoarse([poly!])[0]!).map(
        ({ x, y }) => given.get(`${x} ${y}`) ?? [x0 + x / PER_METRE, y0 + y / PER_METRE],
      ),
    );
  const polygonsIn = (parent: PolyPath64): Polygon[] =>
    children(parent).flatMap((outer) => [
      [outer, ...children(outer)].map(ringOf),
      ...children(outer).flatMap(polygonsIn),
    ]);
  return polygonsIn(tree);
}

/** The ground that some polygons cover, each part of it once. One that touches no other comes back as it is. */
export function joinPolygons(polygons: readonly Polygon[]): Polygon[] {
  return touchingSets(polygons).flatMap((set) => (set.length > 1 ? joinSet(set) : set));
}
