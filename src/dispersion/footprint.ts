import { sum } from 'd3-array';
import { alongAndRight, offsetPoint, type Segment, type XY } from '../geometry/plane.js';
import type { Region } from '../geometry/rings.js';
import { SECTOR_RADIANS } from '../weather/directions.js';
import { GAUSS_2 } from './quadrature.js';
import { sectorCrossings } from './sectors.js';

/** Where a source's emission lies: at a point, evenly along a route, or evenly over an area. */
export type Footprint =
  | { kind: 'point'; at: XY }
  | { kind: 'route'; segments: readonly Segment[] }
  | { kind: 'area'; regions: readonly Region[] };

/** A route's length in metres, an area in m², or 1 for a point. */
export function sizeOf(footprint: Footprint): number {
  if (footprint.kind === 'point') return 1;
  return footprint.kind === 'route'
    ? sum(footprint.segments, (each) => each.lengthM)
    : sum(footprint.regions, (each) => each.areaM2);
}

/** A part of a source, from which the receptor is dx east and dy north. */
export interface Part {
  dx: number;
  dy: number;
  share: number;
}

/** About the width of the narrowest one-hour plume, class G's. */
const STEP_RADIANS = 0.05;
const RADIAL_RATIO = 1.4;
/** No part lies across one of these bearings, so that parts serve the long-term formulas too. */
const SECTOR_EDGES = Array.from({ length: 16 }, (_, i) => (i - 7.5) * SECTOR_RADIANS);

/** Gauss's two nodes in each of some panels, which begin where `next` says. */
function nodesOver(from: number, to: number, next: (at: number) => number): [at: number, weight: number][] {
  const nodes: [number, number][] = [];
  for (let start = from, end; start < to; start = end) {
    end = Math.min(next(start), to);
    for (const part of GAUSS_2) nodes.push([start + part * (end - start), (end - start) / 2]);
  }
  return nodes;
}

function routeParts(segment: Segment, receptor: XY, radians: number): Part[] {
  const { start, direction, lengthM } = segment;
  const crossings = sectorCrossings(segment, receptor);
  const [nearest, awayM] = alongAndRight(receptor, start, direction);
  return nodesOver(0, lengthM, (s) =>
    Math.min(s + radians * Math.max(Math.hypot(s - nearest, awayM), 1), ...crossings.filter((each) => each > s)),
  ).map(([s, share]) => {
    const [x, y] = offsetPoint(start, direction, s, 0);
    return { dx: receptor[0] - x, dy: receptor[1] - y, share };
  });
}

/** Along rays from the receptor, which are finest where the area is nearest. */
function areaParts({ edges }: Region, receptor: XY, radians: number): Part[] {
  const corners = edges.map(({ start }) => Math.atan2(start[0] - receptor[0], start[1] - receptor[1]));
  const bearings = [-Math.PI, ...[...corners, ...SECTOR_EDGES].sort((a, b) => a - b), Math.PI];
  const rays = bearings.slice(1).flatMap((to, i) => nodesOver(bearings[i]!, to, (at) => at + radians));
  return rays.flatMap(([bearing, angle]) => {
    const ray: XY = [Math.sin(bearing), Math.cos(bearing)];
    const crossings = edges.flatMap(({ start, direction, lengthM }) => {
      const [along, right] = alongAndRight(start, receptor, ray);
      const [alongStep, rightStep] = alongAndRight(direction, [0, 0], ray);
      const s = -right / rightStep;
      return s >= 0 && s < lengthM && along + s * alongStep > 1e-9 ? [along + s * alongStep] : [];
    });
    // Beyond the furthest crossing lies the outside, so an odd number of them means that the ray starts inside.
    const ends = [...(crossings.length % 2 ? [0] : []), ...crossings.sort((a, b) => a - b)];
    const nodes = ends.flatMap((from, i) =>
      i % 2 ? [] : nodesOver(from, ends[i + 1]!, (at) => Math.max(at * RADIAL_RATIO, 1)),
    );
    return nodes.map(([r, length]) => ({ dx: -r * ray[0], dy: -r * ray[1], share: r * length * angle }));
  });
}

/** A source as points whose shares add up to 1, fine enough for one-hour plumes as seen from one receptor. */
export function partsOf(footprint: Footprint, receptor: XY, coarseness = 1): Part[] {
  if (footprint.kind === 'point')
    return [{ dx: receptor[0] - footprint.at[0], dy: receptor[1] - footprint.at[1], share: 1 }];
  const radians = STEP_RADIANS * coarseness;
  const parts =
    footprint.kind === 'route'
      ? footprint.segments.flatMap((each) => routeParts(each, receptor, radians))
      : footprint.regions.flatMap((each) => areaParts(each, receptor, radians));
  const total = sum(parts, ({ share }) => share);
  return parts.map((part) => ({ ...part, share: part.share / total }));
}
