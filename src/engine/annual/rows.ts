// The rows of distance on which radial curves are tabulated.
import { NEAREST_M } from '../../dispersion/point-annual.js';

// Rows are 32 to each doubling of distance in hundreds of metres. Every break of σz then falls between two rows, and a
// row's number is the leading bits of a float.
export const UNIT_M = 100;
const ROW_SHIFT = 15;
const [float, words] = ((bytes) => [new Float64Array(bytes), new Int32Array(bytes)] as const)(new ArrayBuffer(8));

/** A distance on a break belongs to the row below it, as it does to the piece of σz below. */
export const UNITS_PER_M = (1 - 1e-15) / UNIT_M;

export function rawRow(distanceM: number): number {
  float[0] = distanceM * UNITS_PER_M;
  return words[1]! >> ROW_SHIFT;
}

export const FIRST_ROW = rawRow(NEAREST_M);
/** Beyond any two coordinates of a scenario. */
export const ROWS = rawRow(2 ** 26) - FIRST_ROW;
export const STARTS_M = Float64Array.from({ length: ROWS + 1 }, (_, row) => {
  [words[0], words[1]] = [0, (FIRST_ROW + row) << ROW_SHIFT];
  return Math.max(float[0]! * UNIT_M, NEAREST_M);
});
