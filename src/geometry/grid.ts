import type { Corners, XY } from './plane.js';

/** Receptors on a square lattice. Values are stored row by row from the south-west corner. */
export interface Grid {
  westM: number;
  southM: number;
  spacingM: number;
  columns: number;
  rows: number;
  heightM: number;
}

/** The position of a column and row, which need not be whole. */
export function gridPosition(grid: Grid, column: number, row: number): XY {
  return [grid.westM + column * grid.spacingM, grid.southM + row * grid.spacingM];
}

/** The position of the receptor that a stored value belongs to. */
export function gridPoint(grid: Grid, index: number): XY {
  return gridPosition(grid, index % grid.columns, Math.floor(index / grid.columns));
}

export function cornersOf(grid: Grid): Corners {
  return [gridPosition(grid, 0, 0), gridPosition(grid, grid.columns - 1, grid.rows - 1)];
}

/** One receptor in `stride` each way. */
export function thinned(grid: Grid, stride: number): Grid {
  const [columns, rows] = [Math.ceil(grid.columns / stride), Math.ceil(grid.rows / stride)];
  return { ...grid, spacingM: grid.spacingM * stride, columns, rows };
}

/** The values of that grid, from those of the whole. */
export function thinnedValues(values: Float64Array, grid: Grid, stride: number): Float64Array {
  if (stride === 1) return values;
  const { columns, rows } = thinned(grid, stride);
  return new Float64Array(columns * rows).map(
    (_, i) => values[stride * (Math.floor(i / columns) * grid.columns + (i % columns))]!,
  );
}

/** The grid of which this one is one receptor in `stride` each way. */
export function refined(grid: Grid, stride: number): Grid {
  const [columns, rows] = [(grid.columns - 1) * stride + 1, (grid.rows - 1) * stride + 1];
  return { ...grid, spacingM: grid.spacingM / stride, columns, rows };
}

export function covers(grid: Grid, [x, y]: XY): boolean {
  const [, [east, north]] = cornersOf(grid);
  return x >= grid.westM && x <= east && y >= grid.southM && y <= north;
}
