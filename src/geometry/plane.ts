import { extent } from 'd3-array';

/** Metres east and north. */
export type XY = readonly [x: number, y: number];
export type Path = readonly XY[];
/** An outer ring, then its holes. Rings are closed: the last point repeats the first. */
export type Polygon = readonly Path[];

/** A straight piece of a path. */
export interface Segment {
  start: XY;
  /** A unit vector. */
  direction: XY;
  lengthM: number;
}

/** The straight pieces of some paths. Repeated points are passed over. */
export function segmentsOf(paths: readonly Path[]): Segment[] {
  return paths.flatMap((path) =>
    path.slice(1).flatMap((end, i): Segment[] => {
      const start = path[i]!;
      const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
      const lengthM = Math.hypot(dx, dy);
      return lengthM > 0 ? [{ start, direction: [dx / lengthM, dy / lengthM], lengthM }] : [];
    }),
  );
}

/** A point's metres along `direction` from `origin`, and to the right of it. */
export function alongAndRight(point: XY, origin: XY, [ex, ey]: XY): [alongM: number, rightM: number] {
  const [dx, dy] = [point[0] - origin[0], point[1] - origin[1]];
  return [dx * ex + dy * ey, dx * ey - dy * ex];
}

/** The point so many metres along `direction` from `origin`, and to the right of it. */
export function offsetPoint(origin: XY, [ex, ey]: XY, alongM: number, rightM: number): XY {
  return [origin[0] + alongM * ex + rightM * ey, origin[1] + alongM * ey - rightM * ex];
}

export function endsOf({ start, direction, lengthM }: Segment): [XY, XY] {
  return [start, offsetPoint(start, direction, lengthM, 0)];
}

export interface Foot {
  point: XY;
  /** The path's direction there. */
  direction: XY;
  distanceM: number;
}

/** The nearest point on some segments. At a vertex, the direction is halfway between the two that meet. */
export function nearestOn(segments: readonly Segment[], point: XY): Foot {
  const feet = segments.map(({ start, direction, lengthM }): Foot => {
    const alongM = Math.min(Math.max(alongAndRight(point, start, direction)[0], 0), lengthM);
    const foot = offsetPoint(start, direction, alongM, 0);
    return { point: foot, direction, distanceM: Math.hypot(point[0] - foot[0], point[1] - foot[1]) };
  });
  const best = feet.reduce((a, b) => (b.distanceM < a.distanceM ? b : a));
  const meeting = feet.filter(
    (foot) => Math.hypot(foot.point[0] - best.point[0], foot.point[1] - best.point[1]) < 1e-6,
  );
  const [x, y] = meeting.reduce(([sx, sy], { direction }) => [sx + direction[0], sy + direction[1]], [0, 0]);
  const norm = Math.hypot(x, y);
  return meeting.length > 1 && norm > 1e-6 ? { ...best, direction: [x / norm, y / norm] } : best;
}

export function distanceToM({ start, direction, lengthM }: Segment, point: XY): number {
  const [alongM, rightM] = alongAndRight(point, start, direction);
  return Math.hypot(Math.max(-alongM, alongM - lengthM, 0), rightM);
}

/** Larger than any coordinate of a plane zone or UTM. */
export const MOST_COORDINATE_M = 20_000_000;

export type Corners = readonly [southWest: XY, northEast: XY];

/** The box around some points. */
export function boxOf(points: readonly XY[]): Corners {
  const [west, east] = extent(points, (point) => point[0]) as [number, number];
  const [south, north] = extent(points, (point) => point[1]) as [number, number];
  return [
    [west, south],
    [east, north],
  ];
}

export const lengthOfM = (segments: readonly Segment[]): number =>
  segments.reduce((all, each) => all + each.lengthM, 0);
