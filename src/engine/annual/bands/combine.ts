// Brings the coarse levels down to the grid, through cubic B-splines.
import type { Grid } from '../../../geometry/grid.js';
import { kernels } from '../../wasm.js';
import { latticeOf, MARGIN } from './plan.js';

/** Weights on four coarse nodes, for a fine node that lies on the second, and for one halfway to the third. */
type Halving = readonly [on: readonly number[], between: readonly number[]];

/** A spline's coefficients on a lattice twice as fine. */
const REFINED: Halving = [
  [1 / 8, 6 / 8, 1 / 8, 0],
  [0, 1 / 2, 1 / 2, 0],
];
/** A spline's values there. */
const SAMPLED: Halving = [
  [1 / 6, 4 / 6, 1 / 6, 0],
  [1 / 48, 23 / 48, 23 / 48, 1 / 48],
];

/** Adds a coarse lattice to one twice as fine, whose first node is `shift` fine steps past the coarse one's. */
function addHalved(
  to: Float64Array,
  fine: Grid,
  from: Float64Array,
  coarse: Grid,
  shift: number,
  weights: Halving,
): void {
  const line = new Float64Array(coarse.columns);
  const [[a0, a1, a2], [b0, b1, b2, b3]] = weights as [[number, number, number], [number, number, number, number]];
  for (let row = 0; row < fine.rows; row++) {
    const [w0, w1, w2, w3] = weights[(row + shift) & 1] as [number, number, number, number];
    const step = coarse.columns;
    for (let i = 0, at = (((row + shift) >> 1) - 1) * step; i < step; i++, at++)
      line[i] = w0 * from[at]! + w1 * from[at + step]! + w2 * from[at + 2 * step]! + w3 * from[at + 3 * step]!;
    for (
      let column = 0, at = row * fine.columns, i = (shift >> 1) - 1;
      column < fine.columns;
      column += 2, at += 2, i++
    ) {
      to[at]! += a0 * line[i]! + a1 * line[i + 1]! + a2 * line[i + 2]!;
      if (column + 1 < fine.columns)
        to[at + 1]! += b0 * line[i]! + b1 * line[i + 1]! + b2 * line[i + 2]! + b3 * line[i + 3]!;
    }
  }
}

/** The sources were spread by one spline and the result is read by another, so both are undone. */
function undoSplines(values: Float64Array, { columns, rows }: Grid): void {
  const wasm = kernels();
  const stride = columns + wasm.constant('ROW_SLACK');
  const { nodes } = wasm.scratch({ nodes: 4 * stride * rows });
  const memory = wasm.floats(nodes, stride * rows);
  for (let row = 0; row < rows; row++) memory.set(values.subarray(row * columns, (row + 1) * columns), row * stride);
  wasm.exports.useLattice(0, 0, 1, columns, rows, nodes);
  wasm.exports.toSpline(0);
  wasm.exports.toSpline(0);
  for (let row = 0; row < rows; row++) values.set(memory.subarray(row * stride, row * stride + columns), row * columns);
}

/** Adds every level of one layer to its level 0. The others are used up. */
export function combineLevels(levels: readonly Float64Array[], grid: Grid): void {
  for (let level = 1; level < levels.length; level++) undoSplines(levels[level]!, latticeOf(grid, level));
  for (let level = levels.length - 1; level > 0; level--) {
    const [shift, weights] = level === 1 ? [2 * MARGIN, SAMPLED] : [MARGIN, REFINED];
    addHalved(levels[level - 1]!, latticeOf(grid, level - 1), levels[level]!, latticeOf(grid, level), shift, weights);
  }
}
