// Shapes that were drawn or moved, as the scenario's values.
import { least } from 'd3-array';
import proj4 from 'proj4';
import { boxOf, nearestOn, type Path, segmentsOf, type XY } from '../../geometry/plane.js';
import type { Shape } from '../protocol.js';
import type { Change } from '../yaml/change.js';
import { type KeyPath, mapOf, type Value, valueAt, Written } from '../yaml/values.js';
import { GRID } from './items.js';
import { shownValue, state } from './state.js';
import { lineOf } from './typed.js';

/** A pointer is no finer than a tenth of a metre. */
export const rounded = ([x, y]: XY, decimals = 1): [number, number] => [
  Number(x.toFixed(decimals)),
  Number(y.toFixed(decimals)),
];

const numberOf = (value: Value | undefined): number =>
  Number(
    (value instanceof Written
      ? value.text
      : typeof value === 'string'
        ? value.normalize('NFKC').replaceAll(',', '')
        : value) ?? NaN,
  );

/** The nearest point on the centre line of the road that is named, or else of any. */
export function onRoad(at: XY, name?: string): { road: string; at: [number, number] } | undefined {
  const whole = shownValue();
  const feet = (state.scene?.shapes ?? []).flatMap(({ item, paths }) => {
    const isRoad =
      ['road', 'network'].includes(valueAt(whole, [...item, 'type']) as string) && item[1] === (name ?? item[1]);
    const segments = isRoad ? segmentsOf(paths) : [];
    return segments.length > 0 ? { road: item[1]!, ...nearestOn(segments, at) } : [];
  });
  const foot = least(feet, ({ distanceM }) => distanceM);
  return foot && { road: foot.road, at: rounded(foot.point) };
}

/** The grid's sides go to whole steps. A new grid gets about a hundred of those each way. */
export function setGrid(change: Change, corners: Path, before?: Path): void {
  const [low, high] = boxOf(corners);
  const given = numberOf(valueAt(shownValue(), [...GRID, 'spacing']));
  const wanted = Math.max(high[0] - low[0], high[1] - low[1]) / 100;
  const spacing = given > 0 ? given : ([1, 2, 5, 10, 20, 50].find((each) => each >= wanted) ?? 100);
  for (const [i, key] of ['x', 'y'].entries()) {
    const origin = before?.[0]![i] ?? 0;
    const [from, to] = [low, high].map((each) => Math.round((each[i]! - origin) / spacing)) as [number, number];
    change.set([...GRID, key], rounded([origin + from * spacing, origin + Math.max(to, from + 1) * spacing], 6));
  }
  for (const key of ['around', 'radius']) change.set([...GRID, key]);
  if (!(given > 0)) change.set([...GRID, 'spacing'], spacing);
}

function inDegrees(at: XY): Value | undefined {
  const degrees = state.scene?.crs && rounded(proj4('WGS84', state.scene.crs).inverse<[number, number]>([...at]), 7);
  return degrees ? mapOf({ lon: degrees[0], lat: degrees[1] }) : undefined;
}

/** A position in metres as one in degrees, or the other way, if the scenario has a coordinate system. */
export function otherPosition(value: Value | undefined): Value | undefined {
  const [x, y] = (Array.isArray(value) ? [0, 1] : ['lon', 'lat']).map((key) => numberOf(valueAt(value, [key]))) as [
    number,
    number,
  ];
  if (Number.isNaN(x + y) || !state.scene?.crs) return undefined;
  return Array.isArray(value)
    ? inDegrees([x, y])
    : rounded(proj4('WGS84', state.scene.crs).forward<[number, number]>([x, y]), 2);
}

function setPoint(change: Change, { item, role }: Shape, path: KeyPath, at: XY): void {
  const whole = shownValue();
  const road = valueAt(whole, [...item, 'road']);
  const point = (role === 'section' && onRoad(at, lineOf(road))?.at) || rounded(at);
  // What was given in degrees stays in degrees.
  change.set(path, (valueAt(whole, path) instanceof Map && inDegrees(point)) || point);
}

/** Writes a shape's new paths, whose rings are open. A corner that has not moved stays as it was written. */
export function setShape(change: Change, shape: Shape, paths: Path[], decimals?: number): void {
  const path = [...shape.item, ...shape.keys];
  if (shape.role === 'grid') return setGrid(change, paths[0]!, shape.paths[0]);
  if (shape.kind === 'point') return setPoint(change, shape, path, paths[0]![0]!);
  const before = valueAt(shownValue(), path) as Value[];
  const hasRings = Array.isArray(valueAt(before, [0, 0]));
  const written = (hasRings ? before : [before]) as Value[][];
  const known = new Map(
    shape.paths.flatMap((each, r) => each.map((at, i) => [at.join(), written[r]?.[i] ?? written[r]?.[0]] as const)),
  );
  const values = paths.map((each, r) => {
    const corners = each.map((at) => known.get(at.join()) ?? rounded(at, decimals));
    const wasClosed = shape.kind === 'area' && written[r]?.length === shape.paths[r]?.length;
    return wasClosed ? [...corners, corners[0]!] : corners;
  });
  change.set(path, hasRings ? values : values[0]);
}
