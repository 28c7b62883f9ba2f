// How much of a source lies in each sector and ring around a receptor. It is found exactly, edge by edge, so it holds
// for any shape, and serves every release of the source.
import type { Footprint } from '../../dispersion/footprint.js';
import { NEAREST_M } from '../../dispersion/point-annual.js';
import { sectorCrossings, sectorPosition } from '../../dispersion/sectors.js';
import type { Segment, XY } from '../../geometry/plane.js';
import { SECTOR_RADIANS } from '../../weather/directions.js';
import { FURTHEST_M } from '../tabulate.js';
import { EVERY_DIRECTION } from './plan.js';

// Rings are 32 to each doubling of distance in hundreds of metres, so every break of σz is a border between two.
// A ring's number is then the leading bits of a float.
const [UNIT_M, STEP_SHIFT] = [100, 15];
const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

function stepsAt(distanceM: number): number {
  float[0] = distanceM * ((1 - 1e-15) / UNIT_M);
  return words[1]! >> STEP_SHIFT;
}

const FIRST_STEP = stepsAt(NEAREST_M) - 1;
/** Ring 0 is the disc in which the curves are level. A distance on a border belongs to the ring inside it. */
export const ringAt = (squareM2: number): number =>
  squareM2 <= NEAREST_M ** 2 ? 0 : stepsAt(Math.sqrt(squareM2)) - FIRST_STEP;
export const RINGS = ringAt(FURTHEST_M ** 2) + 1;

/** The square of each ring's inner radius. */
export const INNER_M2 = Float64Array.from({ length: RINGS + 1 }, (_, ring) => {
  words.set([0, (FIRST_STEP + ring) << STEP_SHIFT]);
  return ring === 0 ? 0 : Math.max(UNIT_M * float[0]!, NEAREST_M) ** 2;
});

/** The edges in a sector turn by less than this, in all, unless the receptor is inside the area. */
const LEAST_TURN_RADIANS = 1e-9;

/** Gauss's four nodes on [0, 1], with their weights. A thin area is a small difference of its edges, so two will not do. */
const GAUSS_4 = [-1, 1].flatMap((kind) =>
  [-1, 1].map((side) => ({
    node: (1 + side * Math.sqrt((3 + 2 * kind * Math.sqrt(6 / 5)) / 7)) / 2,
    weight: (18 - kind * Math.sqrt(30)) / 72,
  })),
);

/** The angle between two places on a line that passes `rightM` away, in metres from the line's nearest point. */
function turnBetween(rightM: number, fromM: number, toM: number): number {
  const tangent = (rightM * (toM - fromM)) / (rightM * rightM + fromM * toM);
  const square = tangent * tangent;
  // Most are small, and then the series is as exact as the call, and quicker.
  if (!(square < 0.002)) return Math.atan(tangent);
  return tangent * (1 - square * (1 / 3 - square * (1 / 5 - square * (1 / 7 - square * (1 / 9 - square / 11)))));
}

export class Rings {
  /**
   * Three numbers for each direction and ring: the length or area in it; the same times how far across the ring it
   * lies, from 0 to 1 by the square of distance; and while an area is gathered, the angle that its edges turn there.
   */
  readonly cells = new Float64Array(3 * (EVERY_DIRECTION + 1) * RINGS);
  /** For each direction, the first ring that holds anything, and the one after the last. */
  readonly firsts = new Int32Array(EVERY_DIRECTION + 1).fill(RINGS);
  readonly ends = new Int32Array(EVERY_DIRECTION + 1);
  private isArea = false;

  constructor(private readonly smoothing: boolean) {}

  /** Holds a route or an area from now on, as one receptor sees it. */
  gather(footprint: Exclude<Footprint, { kind: 'point' }>, receptor: XY): void {
    const { cells, firsts, ends } = this;
    for (let i = 0; i <= EVERY_DIRECTION; i++)
      if (ends[i]! > 0) cells.fill(0, 3 * (i * RINGS + firsts[i]!), 3 * (i * RINGS + ends[i]!));
    firsts.fill(RINGS);
    ends.fill(0);
    this.isArea = footprint.kind === 'area';
    if (footprint.kind === 'route') for (const segment of footprint.segments) this.addSegment(segment, receptor);
    else for (const { edges } of footprint.regions) for (const edge of edges) this.addSegment(edge, receptor);
    for (let i = 0; i < EVERY_DIRECTION; i++) if (ends[i]! > 0) this.finish(i);
  }

  /** Fills the rings between the receptor and an area's edges, and adds a direction to what calm takes. */
  private finish(direction: number): void {
    const { cells, firsts, ends } = this;
    let turn = 0;
    let ring = ends[direction]! - 1;
    for (; ring >= firsts[direction]! || (ring >= 0 && Math.abs(turn) > LEAST_TURN_RADIANS); ring--) {
      const at = 3 * (direction * RINGS + ring);
      const all = 3 * (EVERY_DIRECTION * RINGS + ring);
      const wholeM2 = (turn * (INNER_M2[ring + 1]! - INNER_M2[ring]!)) / 2;
      cells[all]! += cells[at]! += wholeM2;
      cells[all + 1]! += cells[at + 1]! += wholeM2 / 2;
      turn += cells[at + 2]!;
    }
    firsts[direction] = ring + 1;
    this.reach(EVERY_DIRECTION, ring + 1, ends[direction]!);
  }

  private reach(direction: number, first: number, end: number): void {
    if (first < this.firsts[direction]!) this.firsts[direction] = first;
    if (end > this.ends[direction]!) this.ends[direction] = end;
  }

  /** Cuts a segment where it passes from one sector to the next, and where it is nearest. */
  private addSegment(segment: Segment, receptor: XY): void {
    const { start, direction, lengthM } = segment;
    const dx = receptor[0] - start[0];
    const dy = receptor[1] - start[1];
    const ex = direction[0];
    const ey = direction[1];
    const nearestM = dx * ex + dy * ey;
    const rightM = dx * ey - dy * ex;
    if (this.isArea && rightM === 0) return;
    const first = this.smoothing ? undefined : sectorPosition(dx, dy, false);
    const isInOne = Number.isInteger(first) && first === sectorPosition(dx - lengthM * ex, dy - lengthM * ey, false);
    const cuts = isInOne ? undefined : sectorCrossings(segment, receptor, this.smoothing);
    for (let fromM = 0, toM; fromM < lengthM; fromM = toM) {
      toM = nearestM > fromM && nearestM < lengthM ? nearestM : lengthM;
      if (cuts) for (const cut of cuts) if (cut > fromM && cut < toM) toM = cut;
      const middleM = (fromM + toM) / 2;
      // An area has no width on a sector's edge, so each piece belongs wholly to one side of it.
      const position = isInOne
        ? first
        : sectorPosition(dx - middleM * ex, dy - middleM * ey, this.smoothing || this.isArea);
      if (position === undefined) continue;
      const sector = this.isArea && !this.smoothing ? Math.round(position) : position;
      this.addPiece(sector, rightM, fromM - nearestM, toM - nearestM);
    }
  }

  /** Walks outward along a piece on one side of the nearest point. `position` is the sector of its middle. */
  private addPiece(position: number, rightM: number, fromM: number, toM: number): void {
    const { cells, isArea } = this;
    const side = fromM + toM < 0 ? -1 : 1;
    const endM = Math.max(side * fromM, side * toM);
    const rightM2 = rightM * rightM;
    const own = (position & 15) * RINGS;
    const isShared = position !== (position | 0);
    let nearM = Math.max(Math.min(side * fromM, side * toM), 0);
    const first = ringAt(rightM2 + nearM * nearM);
    let ring = first;
    for (; nearM < endM; ring++) {
      const innerM2 = INNER_M2[ring]!;
      const outerM2 = INNER_M2[ring + 1]!;
      const farM = Math.min(Math.sqrt(Math.max(outerM2 - rightM2, 0)), endM);
      if (farM <= nearM) continue;
      const lengthM = farM - nearM;
      const meanM2 = rightM2 + (nearM * nearM + nearM * farM + farM * farM) / 3;
      const at = 3 * (own + ring);
      if (isArea) {
        // With w = r² − inner², the area is ∮ w/2 dθ and its moment ∮ w²/4 dθ, where dθ = right·ds/r².
        const turn = turnBetween(rightM, nearM, farM);
        const sweptM2 = rightM * lengthM;
        cells[at]! += (sweptM2 - innerM2 * turn) / 2;
        cells[at + 1]! += (sweptM2 * (meanM2 - 2 * innerM2) + innerM2 * innerM2 * turn) / (4 * (outerM2 - innerM2));
        cells[at + 2]! += turn;
      } else {
        cells[at]! += lengthM;
        cells[at + 1]! += (lengthM * (meanM2 - innerM2)) / (outerM2 - innerM2);
      }
      if (isShared) this.shareOn(position, ring, rightM, (fromM + toM) / 2, side * nearM, side * farM);
      nearM = farM;
    }
    this.reach(position & 15, first, ring);
    if (isShared) this.reach((position + 1) & 15, first, ring);
  }

  /** Moves to the next direction its part of a stretch within one ring. With smoothing that part follows the bearing. */
  private shareOn(position: number, ring: number, rightM: number, middleM: number, fromM: number, toM: number): void {
    const { cells, isArea } = this;
    const partAt = (atM: number): number =>
      (position % 1) + (this.smoothing && rightM !== 0 ? turnBetween(rightM, middleM, atM) / SECTOR_RADIANS : 0);
    const move = (i: number, amount: number): void => {
      cells[3 * ((position & 15) * RINGS + ring) + i]! -= amount;
      cells[3 * (((position + 1) & 15) * RINGS + ring) + i]! += amount;
    };
    for (const { node, weight } of GAUSS_4) {
      const atM = fromM + node * (toM - fromM);
      const squareM2 = rightM * rightM + atM * atM;
      const beyondM2 = squareM2 - INNER_M2[ring]!;
      const amount = weight * partAt(atM) * Math.abs(toM - fromM) * (isArea ? (rightM * beyondM2) / (2 * squareM2) : 1);
      move(0, amount);
      move(1, (amount * beyondM2) / (INNER_M2[ring + 1]! - INNER_M2[ring]!) / (isArea ? 2 : 1));
    }
    if (isArea)
      move(2, (turnBetween(rightM, Math.min(fromM, toM), Math.max(fromM, toM)) * (partAt(fromM) + partAt(toM))) / 2);
  }
}
