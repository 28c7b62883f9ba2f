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

export function covers(grid: Grid, [x, y]: XY): boolean {
  const [, [east, north]] = cornersOf(grid);
  return x >= grid.westM && x <= east && y >= grid.southM && y <= north;
}
