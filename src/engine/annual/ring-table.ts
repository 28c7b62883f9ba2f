// G(R) = ∫₀ᴿ field·r dr for each of the 16 directions, as a cubic on each ring of distance.
import { NEAREST_M } from '../../dispersion/point-annual.js';
import { FIRST_ROW, rawRow, STARTS_M } from './rows.js';

/**
 * A cell holds its ring's inner radius, the cubic's 4 coefficients in the distance beyond that, and the sum of the
 * jumps that field·r has made on the way out.
 */
const CELL = 6;
/** After its cells, a ring has the count of rough rings before it, and the count with it. */
const RING = 16 * CELL + 2;
/** A table grows by two doublings of distance at a time, since each growth is a copy. */
const GROWTH = 64;

/**
 * The parabola through a ring's ends and middle must come this near to field·r at a quarter of the way. A ring where it
 * does not is rough, as under the far tail of a high plume, and is not used.
 */
const MOST_RING_ERROR = 0.001;

/** Ring 0 is the disc inside the nearest distance, and the others are the rows. */
function ringOf(distanceM: number): number {
  return distanceM > NEAREST_M ? rawRow(distanceM) - FIRST_ROW + 1 : 0;
}

/** Rings are filled outward, as far as they are asked for. */
export class RingTable {
  private cells = new Float64Array(0);
  private roughCount = 0;
  /** At the outer radius of the last ring, for each direction: G, field·r and the sum of jumps. */
  private readonly outer = new Float64Array(3 * 16);

  /** `fieldsAt` gives the field in all 16 directions. */
  constructor(private readonly fieldsAt: (distanceM: number) => ArrayLike<number>) {}

  /** The rings out to a distance at least, in the layout of kernels/rings.ts. */
  outTo(distanceM: number): Float64Array {
    const [had, last] = [this.cells.length / RING, ringOf(distanceM)];
    if (last < had) return this.cells;
    const cells = new Float64Array(Math.min(Math.max(last + 1, had + GROWTH), STARTS_M.length) * RING);
    cells.set(this.cells);
    this.cells = cells;
    for (let ring = had; ring * RING < cells.length; ring++) this.fill(ring);
    return cells;
  }

  private fill(ring: number): void {
    const fromM = ring === 0 ? 0 : STARTS_M[ring - 1]!;
    const widthM = STARTS_M[ring]! - fromM;
    const radiiM = [1e-9, 0.25, 0.5, 1 - 1e-9].map((part) => fromM + part * widthM);
    const fields = radiiM.map((distanceM) => this.fieldsAt(distanceM));
    const { cells, outer } = this;
    let isRough = false;
    for (let i = 0; i < 16; i++) {
      const at = (point: number): number => fields[point]![i]! * radiiM[point]!;
      const start = at(0);
      const slope = 4 * at(2) - 3 * start - at(3);
      const bend = at(3) - start - slope;
      isRough ||= !(Math.abs(start + slope / 4 + bend / 16 - at(1)) <= MOST_RING_ERROR * at(1));
      const cell = ring * RING + i * CELL;
      cells[cell] = fromM;
      cells[cell + 1] = outer[3 * i]!;
      cells[cell + 2] = start;
      cells[cell + 3] = slope / (2 * widthM);
      cells[cell + 4] = bend / (3 * widthM ** 2);
      cells[cell + 5] = outer[3 * i + 2]! += Math.abs(start - outer[3 * i + 1]!);
      outer[3 * i]! += widthM * (start + slope / 2 + bend / 3);
      outer[3 * i + 1] = at(3);
    }
    cells[(ring + 1) * RING - 2] = this.roughCount;
    cells[(ring + 1) * RING - 1] = this.roughCount += Number(isRough);
  }
}
