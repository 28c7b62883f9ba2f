// One entity as points, with its curves cut into straight pieces.
import { range } from 'd3-array';
import type { Path, XY } from '../../plane.js';
import { closeRing } from '../../polygon.js';
import type { Entity, Group } from './records.js';

export interface Shape {
  /** A fill's paths are its rings. Any other has one path. */
  kind: 'point' | 'open' | 'closed' | 'fill';
  paths: Path[];
  centre?: XY;
}

interface Vertex {
  at: XY;
  /** The tangent of a quarter of the arc to the next vertex. */
  bulge: number;
}

export const RADIANS = Math.PI / 180;
const TURN = 2 * Math.PI;
/** A chord of 2° strays from its arc by 0.015% of the radius. */
const STEP = 2 * RADIANS;

function angles(from: number, sweep: number): number[] {
  const steps = Math.max(Math.ceil(Math.abs(sweep) / STEP - 1e-9), 1);
  return range(steps + 1).map((i) => from + (sweep * i) / steps);
}

/** Anticlockwise. Equal angles make a whole turn. */
const sweepOf = (from: number, to: number): number => {
  const sweep = (((to - from) % TURN) + TURN) % TURN;
  return sweep < 1e-5 ? TURN : sweep;
};

const arc = ([x, y]: XY, radius: number, from: number, sweep: number): XY[] =>
  angles(from, sweep).map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);

function bulged(vertices: readonly Vertex[], isClosed: boolean): Path {
  return vertices.flatMap(({ at, bulge }, i) => {
    const next = vertices[i + 1] ?? (isClosed ? vertices[0] : undefined);
    if (!next || Math.abs(bulge) < 1e-6) return [at];
    const [dx, dy, offset] = [next.at[0] - at[0], next.at[1] - at[1], (1 / bulge - bulge) / 4];
    const centre: XY = [at[0] + dx / 2 - dy * offset, at[1] + dy / 2 + dx * offset];
    const [u, v] = [at[0] - centre[0], at[1] - centre[1]];
    return [at, ...arc(centre, Math.hypot(u, v), Math.atan2(v, u), 4 * Math.atan(bulge)).slice(1, -1)];
  });
}

function verticesIn(entity: Entity, groups: readonly Group[]): Vertex[] {
  const vertices: Vertex[] = [];
  groups.forEach((group, i) => {
    const next = groups[i + 1]?.[0] === 20 ? groups[i + 1] : undefined;
    if (group[0] === 10) vertices.push({ at: [entity.numberOf(group), entity.numberOf(next)], bulge: 0 });
    if (group[0] === 42 && vertices.length > 0) vertices.at(-1)!.bulge = entity.numberOf(group);
  });
  return vertices;
}

/** A line that ends where it began is closed, whatever its flag says. */
function lineOf(path: Path, isClosed: boolean): Shape | undefined {
  if (path.length < 2) return undefined;
  const [first, last] = [path[0]!, path.at(-1)!];
  const meets = Math.hypot(first[0] - last[0], first[1] - last[1]) < 1e-6;
  if (path.length < (meets ? 4 : 3) || !(isClosed || meets)) return { kind: 'open', paths: [path] };
  return { kind: 'closed', paths: [closeRing(meets ? path.slice(0, -1) : path)] };
}

/** The runs of groups that each begin with a code. */
function runsOf(groups: readonly Group[], code: number): Group[][] {
  const starts = range(groups.length).filter((i) => groups[i]![0] === code);
  return starts.map((start, i) => groups.slice(start, starts[i + 1]));
}

/** A hatch's rings, if they are made of lines and arcs. GIS writes polygons so. */
function fillOf(entity: Entity): Shape | undefined {
  const end = entity.groups.findIndex(([code]) => code === 75 || code === 98);
  const rings = runsOf(entity.groups.slice(0, end < 0 ? undefined : end), 92).map((groups): Path | undefined => {
    if (entity.numberOf(groups[0]) & 2) return bulged(verticesIn(entity, groups), true);
    const edges = runsOf(groups, 72).map((edge): Path | undefined => {
      const value = (code: number): number => entity.numberOf(edge.find((group) => group[0] === code));
      if (value(72) === 1)
        return [
          [value(10), value(20)],
          [value(11), value(21)],
        ];
      if (value(72) !== 2) return undefined;
      // A clockwise arc's angles are measured clockwise.
      const [from, sign] = [value(50) * RADIANS, value(73) ? 1 : -1];
      return arc([value(10), value(20)], value(40), sign * from, sign * sweepOf(from, value(51) * RADIANS));
    });
    return edges.every((edge) => edge !== undefined) ? edges.flatMap((edge) => edge.slice(0, -1)) : undefined;
  });
  return rings.length > 0 && rings.every((ring) => ring && ring.length >= 3)
    ? { kind: 'fill', paths: rings.map((ring) => closeRing(ring!)) }
    : undefined;
}

/** 1 for an entity that faces up, −1 for a mirrored one, and undefined for one that is tilted. */
export function facingOf(entity: Entity): number | undefined {
  const up = entity.number(230, 1);
  return Math.hypot(entity.number(210, 0), entity.number(220, 0)) < 1e-6 * Math.abs(up) ? Math.sign(up) : undefined;
}

export const pointOf = (entity: Entity, code = 10): XY => [entity.number(code), entity.number(code + 10)];

const POLYLINE = { closed: 1, inSpace: 8, mesh: 16 | 64, splineFrame: 16 };

function polylineOf(entity: Entity): Shape | undefined {
  const flags = entity.number(70, 0);
  if (flags & POLYLINE.mesh) return undefined;
  const vertices =
    entity.type === 'LWPOLYLINE'
      ? verticesIn(entity, entity.groups)
      : entity.children
          .filter((vertex) => !(vertex.number(70, 0) & POLYLINE.splineFrame))
          .map((vertex) => ({ at: pointOf(vertex), bulge: vertex.number(42, 0) }));
  const isClosed = (flags & POLYLINE.closed) > 0;
  return lineOf(bulged(vertices, isClosed), isClosed);
}

function ellipseOf(entity: Entity, facing: number): Shape | undefined {
  const [[x, y], [u, v], from] = [pointOf(entity), pointOf(entity, 11), entity.number(41, 0)];
  const [ratio, sweep] = [facing * entity.number(40), sweepOf(from, entity.number(42, TURN))];
  const path = angles(from, sweep).map((angle): XY => {
    const [along, across] = [Math.cos(angle), ratio * Math.sin(angle)];
    return [x + along * u - across * v, y + along * v + across * u];
  });
  const isWhole = sweep > TURN - 1e-5;
  return lineOf(isWhole ? path.slice(0, -1) : path, isWhole);
}

/** These are stored in their own plane, whose x runs the other way when it faces down. */
function inOwnPlane(entity: Entity): Shape | undefined {
  switch (entity.type) {
    case 'LWPOLYLINE':
    case 'POLYLINE':
      return polylineOf(entity);
    case 'CIRCLE':
      return { ...lineOf(arc(pointOf(entity), entity.number(40), 0, TURN), true)!, centre: pointOf(entity) };
    case 'ARC': {
      const from = entity.number(50) * RADIANS;
      return lineOf(arc(pointOf(entity), entity.number(40), from, sweepOf(from, entity.number(51) * RADIANS)), false);
    }
    case 'HATCH':
      return fillOf(entity);
    default:
      return undefined;
  }
}

export function moved({ kind, paths, centre }: Shape, move: (point: XY) => XY): Shape {
  return { kind, paths: paths.map((path) => path.map(move)), centre: centre && move(centre) };
}

/** Undefined for what is not read. */
export function shapeOf(entity: Entity): Shape | undefined {
  const { type } = entity;
  if (type === 'POINT') return { kind: 'point', paths: [[pointOf(entity)]] };
  if (type === 'LINE') return lineOf([pointOf(entity), pointOf(entity, 11)], false);
  if (type === 'POLYLINE' && entity.number(70, 0) & POLYLINE.inSpace) return polylineOf(entity);
  const facing = facingOf(entity);
  if (facing === undefined) return undefined;
  if (type === 'ELLIPSE') return ellipseOf(entity, facing);
  const shape = inOwnPlane(entity);
  return shape && facing < 0 ? moved(shape, ([x, y]) => [-x, y]) : shape;
}
