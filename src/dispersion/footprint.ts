import { sum } from 'd3-array';
import { alongAndRight, type Segment, type XY } from '../geometry/plane.js';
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

/** Visits Gauss's two nodes in each of some panels, which begin where `next` says. */
function overNodes(
  from: number,
  to: number,
  next: (at: number) => number,
  visit: (at: number, weight: number) => void,
): void {
  for (let start = from, end; start < to; start = end) {
    end = Math.min(next(start), to);
    visit(start + GAUSS_2[0] * (end - start), (end - start) / 2);
    visit(start + GAUSS_2[1] * (end - start), (end - start) / 2);
  }
}

/** The shares are metres. With `bySector`, no part lies across a sector's edge. */
export function routeParts(segments: readonly Segment[], receptor: XY, coarseness: number, bySector = false): Part[] {
  const parts: Part[] = [];
  for (const segment of segments) {
    const { start, direction, lengthM } = segment;
    const crossings = bySector ? sectorCrossings(segment, receptor) : [];
    const [nearest, awayM] = alongAndRight(receptor, start, direction);
    const next = (s: number): number => {
      let end = s + STEP_RADIANS * coarseness * Math.max(Math.sqrt((s - nearest) ** 2 + awayM * awayM), 1);
      for (const each of crossings) if (each > s && each < end) end = each;
      return end;
    };
    overNodes(0, lengthM, next, (s, share) =>
      parts.push({
        dx: receptor[0] - start[0] - s * direction[0],
        dy: receptor[1] - start[1] - s * direction[1],
        share,
      }),
    );
  }
  return parts;
}

/** How far along a ray from the receptor it enters and leaves a region, in order. */
function crossingsOf({ edges }: Region, receptor: XY, east: number, north: number): number[] {
  const crossings: number[] = [];
  for (const { start, direction, lengthM } of edges) {
    const dx = start[0] - receptor[0];
    const dy = start[1] - receptor[1];
    const s = -(dx * north - dy * east) / (direction[0] * north - direction[1] * east);
    const alongM = dx * east + dy * north + s * (direction[0] * east + direction[1] * north);
    if (s >= 0 && s < lengthM && alongM > 1e-9) crossings.push(alongM);
  }
  // Beyond the furthest crossing lies the outside, so an odd number of them means that the ray starts inside.
  if (crossings.length % 2) crossings.push(0);
  return crossings.length > 1 ? crossings.sort((a, b) => a - b) : crossings;
}

const nextRadiusM = (radiusM: number): number => Math.max(radiusM * RADIAL_RATIO, 1);

/** Along rays from the receptor, which are finest where the area is nearest. The shares are m². */
function areaParts(region: Region, receptor: XY, radians: number): Part[] {
  const corners = region.edges.map(({ start }) => Math.atan2(start[0] - receptor[0], start[1] - receptor[1]));
  const bearings = [-Math.PI, ...[...corners, ...SECTOR_EDGES].sort((a, b) => a - b), Math.PI];
  const parts: Part[] = [];
  const addRay = (bearing: number, angle: number): void => {
    const [east, north] = [Math.sin(bearing), Math.cos(bearing)];
    const ends = crossingsOf(region, receptor, east, north);
    for (let i = 0; i < ends.length; i += 2)
      overNodes(ends[i]!, ends[i + 1]!, nextRadiusM, (r, lengthM) =>
        parts.push({ dx: -r * east, dy: -r * north, share: r * lengthM * angle }),
      );
  };
  for (let i = 1; i < bearings.length; i++) {
    // Between two corners' bearings, every ray meets the region or none does.
    const middle = (bearings[i - 1]! + bearings[i]!) / 2;
    if (crossingsOf(region, receptor, Math.sin(middle), Math.cos(middle)).length > 0)
      overNodes(bearings[i - 1]!, bearings[i]!, (at) => at + radians, addRay);
  }
  return parts;
}

/** A source as points whose shares add up to 1, fine enough for one-hour plumes as seen from one receptor. */
export function partsOf(footprint: Footprint, receptor: XY, coarseness = 1): Part[] {
  if (footprint.kind === 'point')
    return [{ dx: receptor[0] - footprint.at[0], dy: receptor[1] - footprint.at[1], share: 1 }];
  const parts =
    footprint.kind === 'route'
      ? routeParts(footprint.segments, receptor, coarseness, true)
      : footprint.regions.flatMap((each) => areaParts(each, receptor, STEP_RADIANS * coarseness));
  const total = parts.reduce((whole, { share }) => whole + share, 0);
  for (const part of parts) part.share /= total;
  return parts;
}
