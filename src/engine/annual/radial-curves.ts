// A family's 16 curves of concentration against distance, and their integrals, on rows of distance.
import { type Climate, longTermAt, NEAREST_M, sectorMean } from '../../dispersion/point-annual.js';
import { GAUSS_2 } from '../../dispersion/quadrature.js';
import { directionOf, type Radial } from '../../dispersion/sectors.js';
import { rememberedAlike } from '../../tables/memo.js';
import { RingTable } from './ring-table.js';
import { FIRST_ROW, rawRow, ROWS, STARTS_M, UNIT_M } from './rows.js';

/** A line through a row must come this near to its middle, or the formulas are used there. */
const MOST_ROW_ERROR = 0.002;

export interface Curves {
  value: Radial;
  /** ∫₀ᴿ value·r dr. */
  cumulative: Radial;
  /** The hot loop: a point's unsmoothed field at many receptors. It leaves NaN where `value` must be asked. */
  sweep?: (field: Float64Array, xy: Float64Array, x: number, y: number) => void;
  /** What the quick integrals of routes and areas read. */
  rings?: RingTable;
}

/** The integral of value·r over part of a row, by Gauss's rule. */
function rowIntegral(value: Radial, direction: number, fromM: number, toM: number): number {
  let sum = 0;
  for (const part of GAUSS_2) {
    const distanceM = fromM + part * (toM - fromM);
    sum += value(direction, distanceM) * distanceM;
  }
  return (sum * (toM - fromM)) / 2;
}

/** Integrates a curve row by row, as far as it is asked for. */
function cumulativeOf(value: Radial): Radial {
  const totals = Array.from({ length: 16 }, (): number[] => []);
  return (direction, distanceM) => {
    const sums = totals[direction]!;
    // The curve is level inside the nearest distance.
    sums[0] ??= (value(direction, NEAREST_M) * NEAREST_M ** 2) / 2;
    if (distanceM <= NEAREST_M) return sums[0] * (distanceM / NEAREST_M) ** 2;
    const row = rawRow(distanceM) - FIRST_ROW;
    for (let i = sums.length - 1; i < row; i++)
      sums.push(sums[i]! + rowIntegral(value, direction, STARTS_M[i]!, STARTS_M[i + 1]!));
    return sums[row]! + rowIntegral(value, direction, STARTS_M[row]!, distanceM);
  };
}

/** The formulas as written. */
export function directCurves(climate: Climate, receptorHeightM: number): Curves {
  const value: Radial = (direction, distanceM) => sectorMean(climate, direction, distanceM, receptorHeightM);
  return { value, cumulative: cumulativeOf(value) };
}

/** All 16 directions at one distance, for which each release is evaluated once. */
function sectorMeans(climate: Climate, distanceM: number, receptorHeightM: number): Float64Array {
  const sums = new Float64Array(16);
  for (const { release, shares } of climate) {
    const value = longTermAt(release, distanceM, receptorHeightM);
    for (let i = 0; i < 16; i++) sums[i]! += shares[i]! * value;
  }
  return sums;
}

/** For each direction, the value at a row's start and its slope. The slope is NaN where a line will not do. */
function fillRow(climate: Climate, row: number, receptorHeightM: number): Float64Array {
  const [fromM, toM] = [STARTS_M[row]!, STARTS_M[row + 1]!];
  const [start, middle, end] = [fromM * (1 + 1e-12), (fromM + toM) / 2, toM * (1 - 1e-12)].map((distanceM) =>
    sectorMeans(climate, distanceM, receptorHeightM),
  ) as [Float64Array, Float64Array, Float64Array];
  const cells = new Float64Array(32);
  for (let i = 0; i < 16; i++) {
    const isStraight = Math.abs((start[i]! + end[i]!) / 2 - middle[i]!) <= MOST_ROW_ERROR * middle[i]!;
    cells[2 * i] = start[i]!;
    cells[2 * i + 1] = isStraight ? (end[i]! - start[i]!) / (toM - fromM) : NaN;
  }
  return cells;
}

type Rows = (Float64Array | undefined)[];

function onLine(cells: Float64Array, row: number, direction: number, distanceM: number): number {
  return cells[2 * direction]! + cells[2 * direction + 1]! * (distanceM - STARTS_M[row]!);
}

/** It calls nothing that the compiler cannot inline, which makes it several times faster than asking `value`. */
function sweep(rows: Rows, field: Float64Array, xy: Float64Array, x: number, y: number): void {
  for (let r = 0; r < field.length; r++) {
    const dx = xy[2 * r]! - x;
    const dy = xy[2 * r + 1]! - y;
    const distanceM = Math.sqrt(dx * dx + dy * dy);
    const direction = directionOf(dx, dy);
    const row = rawRow(distanceM) - FIRST_ROW;
    const cells = distanceM > NEAREST_M && direction === (direction | 0) ? rows[row] : undefined;
    field[r] = cells ? onLine(cells, row, direction & 15, distanceM) : NaN;
  }
}

/** The same curves from a table, whose rows are filled when they are first needed. */
export function tabulatedCurves(climate: Climate, receptorHeightM: number): Curves {
  const rows: Rows = Array<undefined>(ROWS).fill(undefined);
  const value: Radial = (direction, exactM) => {
    const distanceM = Math.max(exactM, NEAREST_M);
    const row = rawRow(distanceM) - FIRST_ROW;
    const found = onLine((rows[row] ??= fillRow(climate, row, receptorHeightM)), row, direction, distanceM);
    return Number.isNaN(found) ? sectorMean(climate, direction, distanceM, receptorHeightM) : found;
  };
  return {
    value,
    cumulative: cumulativeOf(value),
    sweep: (field, xy, x, y) => sweep(rows, field, xy, x, y),
    rings: new RingTable((distanceM) => sectorMeans(climate, distanceM, receptorHeightM)),
  };
}

/** Receptors, maxima and cases ask for the same curves again and again. A table takes up to 1 MB. */
export const keptCurves = {
  direct: rememberedAlike(48, directCurves),
  tabulated: rememberedAlike(24, tabulatedCurves),
};

/** For the GPU: the unit of distance, and the first row's number, counted from the row that begins at that unit. */
export const ROW_LAYOUT = [UNIT_M, FIRST_ROW - rawRow(1.001 * UNIT_M)];

/** The table's rows end to end, out to a distance. Where a line will not do, the value is −1. */
export function flatRows(climate: Climate, receptorHeightM: number, reachM: number): Float32Array {
  const rows = new Float32Array(32 * (rawRow(reachM) - FIRST_ROW + 2));
  for (let row = 0; 32 * row < rows.length; row++) {
    const cells = fillRow(climate, row, receptorHeightM);
    for (let i = 0; i < 32; i += 2)
      rows.set(Number.isNaN(cells[i + 1]) ? [-1, 0] : cells.subarray(i, i + 2), 32 * row + i);
  }
  return rows;
}
