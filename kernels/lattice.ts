// A square lattice of Float32 layers that kernels add to. This is AssemblyScript.

/** Each row has this many spare nodes at its end, so that a block of vectors may run past it. */
export const ROW_SLACK: i32 = 16;

export let west: f64 = 0;
export let south: f64 = 0;
export let spacing: f64 = 1;
export let columns: i32 = 0;
export let rows: i32 = 0;
let nodes: usize = 0;

export function useLattice(westM: f64, southM: f64, spacingM: f64, columnCount: i32, rowCount: i32, out: usize): void {
  west = westM;
  south = southM;
  spacing = spacingM;
  columns = columnCount;
  rows = rowCount;
  nodes = out;
}

export function nodeAt(layer: i32, column: i32, row: i32): usize {
  return nodes + 4 * <usize>((layer * rows + row) * (columns + ROW_SLACK) + column);
}

/** The root of z² + 4z + 1, by which the cubic B-spline's weights (1, 4, 1)/6 are undone. */
const POLE: f32 = -0.2679491924311227;

/** Four neighbouring lines, which lie `apart` bytes from each other. */
function gather(at: usize, apart: usize): v128 {
  if (apart == 4) return v128.load(at);
  return v128.load32_lane(
    at + 3 * apart,
    v128.load32_lane(at + 2 * apart, v128.load32_lane(at + apart, v128.load32_zero(at), 1), 2),
    3,
  );
}

function scatter(at: usize, apart: usize, value: v128): void {
  if (apart == 4) return v128.store(at, value);
  v128.store32_lane(at, value, 0);
  v128.store32_lane(at + apart, value, 1);
  v128.store32_lane(at + 2 * apart, value, 2);
  v128.store32_lane(at + 3 * apart, value, 3);
}

/** One sweep of the recursive filter along four lines, which starts as if they were level before their start. */
function sweep(first: usize, step: i32, count: i32, apart: usize): void {
  let last = inline.always(gather(first, apart));
  for (let i = 0, at = first; i < count; i++, at += step) {
    const next = f32x4.add(
      f32x4.mul(inline.always(gather(at, apart)), f32x4.splat(1 - POLE)),
      f32x4.mul(last, f32x4.splat(POLE)),
    );
    // Far from any source the filter's tail would reach denormal floats, which are slow.
    last = v128.and(next, f32x4.gt(f32x4.abs(next), f32x4.splat(1e-33)));
    inline.always(scatter(at, apart, last));
  }
}

/** Turns a layer's values into the coefficients of the cubic B-spline through them. The rows must be a multiple of 4. */
export function toSpline(layer: i32): void {
  const stride = 4 * (columns + ROW_SLACK);
  for (let column = 0; column < columns; column += 4) {
    sweep(nodeAt(layer, column, 0), stride, rows, 4);
    sweep(nodeAt(layer, column, rows - 1), -stride, rows, 4);
  }
  for (let row = 0; row < rows; row += 4) {
    sweep(nodeAt(layer, 0, row), 4, columns, stride);
    sweep(nodeAt(layer, columns - 1, row), -4, columns, stride);
  }
}
