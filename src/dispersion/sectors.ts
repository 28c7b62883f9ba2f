// Which wind reaches a receptor, and integrals along lines and over areas of a field that is given sector by sector.
import { alongAndRight, type Segment, type XY } from '../geometry/plane.js';
import { distanceToBoxM, type Region } from '../geometry/rings.js';
import { SECTOR_RADIANS } from '../weather/directions.js';
import { breaksAround, integrate } from './quadrature.js';
import { SIGMA_Z_BREAKS_M } from './sigmas.js';

/** A field in the sector downwind of a direction, at a distance. */
export type Radial = (direction: number, distanceM: number) => number;

/** Within this of a sector's edge, both sectors count half, so that rounding cannot flip it (ours). */
const ON_EDGE_M = 1e-6;

export const EDGE_ANGLES = [0.5, 1.5, 2.5, 3.5].map((sectors) => sectors * SECTOR_RADIANS);
const [EDGE_SINES, EDGE_COSINES] = [Math.sin, Math.cos].map((f) => Float64Array.from(EDGE_ANGLES, f)) as [
  Float64Array,
  Float64Array,
];

function beyondEdgeM(edge: number, east: number, north: number): number {
  return east * EDGE_COSINES[edge]! - north * EDGE_SINES[edge]!;
}

/** The direction whose wind carries from a source to a receptor dx east and dy north of it. On an edge it is a half. */
export function directionOf(dx: number, dy: number): number {
  const east = Math.abs(dx);
  const north = Math.abs(dy);
  // Two halvings and a last look find the first edge that the receptor is not clearly beyond.
  let edge = beyondEdgeM(1, east, north) > ON_EDGE_M ? 2 : 0;
  if (beyondEdgeM(edge, east, north) > ON_EDGE_M) edge++;
  const lastM = beyondEdgeM(edge, east, north);
  const fromAxis = lastM > ON_EDGE_M ? edge + 1 : lastM > -ON_EDGE_M ? edge + 0.5 : edge;
  const towards = dy >= 0 ? fromAxis : 8 - fromAxis;
  return dx >= 0 ? 8 + towards : 8 - towards;
}

/** The same, or with `smoothing` the bearing in sectors. Over the source itself there is none. */
export function sectorPosition(dx: number, dy: number, smoothing: boolean): number | undefined {
  if (dx * dx + dy * dy < (10 * ON_EDGE_M) ** 2) return undefined;
  return smoothing ? 8 + Math.atan2(dx, dy) / SECTOR_RADIANS : directionOf(dx, dy);
}

/**
 * A sector field at a receptor dx east and dy north of its source. With `smoothing` it runs linearly from one sector's
 * centre to the next, which keeps its mass. Over the source itself it is the mean of the sectors (ours).
 */
export function fieldAt(radial: Radial, dx: number, dy: number, smoothing: boolean): number {
  const distanceM = Math.sqrt(dx * dx + dy * dy);
  const position = sectorPosition(dx, dy, smoothing);
  if (position === undefined) {
    let sum = 0;
    for (let direction = 0; direction < 16; direction++) sum += radial(direction, distanceM);
    return sum / 16;
  }
  const first = position | 0;
  const value = radial(first & 15, distanceM);
  return position === first ? value : value + (position - first) * (radial((first + 1) & 15, distanceM) - value);
}

const linesAt = (offset: number): XY[] =>
  Array.from({ length: 8 }, (_, i) => [
    Math.sin((i + offset) * SECTOR_RADIANS),
    Math.cos((i + offset) * SECTOR_RADIANS),
  ]);
const [EDGE_LINES, CENTRE_LINES] = [linesAt(0.5), linesAt(0)];

/** The metres along a segment's line at which a receptor passes from one sector to the next, or past a centre. */
export function sectorCrossings({ start, direction }: Segment, receptor: XY, atCentres = false): number[] {
  const [dx, dy] = [receptor[0] - start[0], receptor[1] - start[1]];
  return (atCentres ? CENTRE_LINES : EDGE_LINES).map(
    ([x, y]) => (dx * y - dy * x) / (direction[0] * y - direction[1] * x),
  );
}

export interface Integration {
  smoothing: boolean;
  relativeError: number;
}

/** ∫ f(dx, dy) ds along a segment, cut wherever a sector field may jump or bend. */
function alongSegment(
  f: (dx: number, dy: number) => number,
  segment: Segment,
  receptor: XY,
  { smoothing, relativeError }: Integration,
): number {
  const { start, direction, lengthM } = segment;
  const [dx, dy] = [receptor[0] - start[0], receptor[1] - start[1]];
  const [nearest, awayM] = alongAndRight(receptor, start, direction);
  const breaks = breaksAround(nearest, Math.max(Math.abs(awayM), 1), Math.abs(nearest) + lengthM);
  breaks.push(...sectorCrossings(segment, receptor, smoothing));
  for (const reach of [1, ...SIGMA_Z_BREAKS_M]) {
    const half = Math.sqrt(reach * reach - awayM * awayM);
    if (half > 0) breaks.push(nearest - half, nearest + half);
  }
  return integrate((s) => f(dx - s * direction[0], dy - s * direction[1]), 0, lengthM, breaks, relativeError);
}

/** ∫ field ds along a segment of sources. */
export function lineIntegral(radial: Radial, segment: Segment, receptor: XY, options: Integration): number {
  return alongSegment((dx, dy) => fieldAt(radial, dx, dy, options.smoothing), segment, receptor, options);
}

/**
 * ∬ field dA over a region of sources, from G(R) = ∫₀ᴿ field·r dr. It is ∮ G dθ around the edges as the receptor sees
 * them, which holds for any shape, holes and a receptor inside included.
 */
export function areaIntegral(cumulative: Radial, { edges, box }: Region, receptor: XY, options: Integration): number {
  // From outside, dθ sums to 0 in each direction, so taking off G at the near side changes only the rounding.
  const nearM = distanceToBoxM(box, receptor);
  const atNear: number[] = [];
  const beyondNear: Radial = (direction, distanceM) =>
    cumulative(direction, distanceM) - (atNear[direction] ??= cumulative(direction, nearM));
  let sum = 0;
  for (const edge of edges) {
    const [, rightM] = alongAndRight(receptor, edge.start, edge.direction);
    if (Math.abs(rightM) < ON_EDGE_M) continue;
    sum +=
      rightM *
      alongSegment(
        (dx, dy) => fieldAt(beyondNear, dx, dy, options.smoothing) / (dx * dx + dy * dy),
        edge,
        receptor,
        options,
      );
  }
  return Math.max(sum, 0);
}
