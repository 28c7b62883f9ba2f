// Where a point lies, as an assessment says it: a direction and a distance from something that a reader can find.
import { least } from 'd3-array';
import { boxOf, nearestOn, type XY } from '../geometry/plane.js';
import { type Case, EXISTING } from '../scenario/model.js';
import { allSources } from '../scenario/sources/kinds.js';

export interface Bearing {
  /** The stacks, the middle of the site, the middle of the sources other than roads, or else the nearest road's centre line. */
  from: 'stack' | 'site' | 'sources' | 'road';
  road?: string;
  /** Clockwise from grid north. */
  degrees: number;
  /** In metres. */
  distance: number;
}

function middleOf(points: readonly XY[]): XY {
  const [[west, south], [east, north]] = boxOf(points);
  return [(west + east) / 2, (south + north) / 2];
}

function originOf(owner: Case, at: XY): (Pick<Bearing, 'from' | 'road'> & { origin: XY }) | undefined {
  const stacks = owner.points.flatMap(({ footprint, outlet, group }) =>
    footprint.kind === 'point' && outlet.stack && group !== EXISTING ? [footprint.at] : [],
  );
  if (stacks.length > 0) return { from: 'stack', origin: middleOf(stacks) };
  if (owner.siteBoundary) return { from: 'site', origin: middleOf(owner.siteBoundary.flat(2)) };
  const others = allSources(owner).flatMap(({ key, kind, source }) =>
    key === 'roads' ? [] : kind.outline(source).paths,
  );
  if (others.length > 0) return { from: 'sources', origin: middleOf(others.flat()) };
  const feet = owner.roads.map(({ name, segments }) => ({ name, ...nearestOn(segments, at) }));
  const nearest = least(feet, ({ distanceM }) => distanceM);
  return nearest && { from: 'road', road: nearest.name, origin: nearest.point };
}

export function bearingOf(owner: Case, at: XY): Bearing | undefined {
  const found = originOf(owner, at);
  if (!found) return undefined;
  const { origin, ...from } = found;
  const [dx, dy] = [at[0] - origin[0], at[1] - origin[1]];
  return { ...from, degrees: ((Math.atan2(dx, dy) * 180) / Math.PI + 360) % 360, distance: Math.hypot(dx, dy) };
}
