// Reads one road's tables, which src/engine/road/table.ts fills. This is AssemblyScript.
import { beyondRow, exp2, firstAt, rowOffsets, tableOrigin } from './simd';

/**
 * The plume is 2^(a − b·y²). Its table's argument is PLUME_FIRST + the distance downwind of the road's edge, and the
 * puffs' is PUFF_FIRST + r². A row holds two values (a and b, or day and night), then their slopes.
 */
export const PLUME_FIRST: f32 = 0.015625;
export const PUFF_FIRST: f32 = 0.25;

/** The width that quadrature goes by, and where the plume's table starts, less PLUME_FIRST. */
export let width: f64 = 0;
export let edge: f32 = 0;
/** Whether the tables are of one air of the similarity model. */
export let isFlow = false;
let plumeTable: usize = 0;
let puffTable: usize = 0;

/** Names the road that the other kernels add from now on. */
export function useRoad(widthM: f64, plumeRows: usize, puffRows: usize): void {
  width = widthM;
  edge = <f32>(widthM / 2) - PLUME_FIRST;
  isFlow = false;
  plumeTable = tableOrigin(plumeRows, PLUME_FIRST);
  puffTable = tableOrigin(puffRows, PUFF_FIRST);
}

/** The same for the similarity model. Its plume grows from the centre line, and its finest feature is 1 m across. */
export function useFlow(plumeRows: usize, puffRows: usize): void {
  useRoad(2, plumeRows, puffRows);
  edge = -PLUME_FIRST;
  isFlow = true;
}

/** Four plumes at x downwind and y across. `start` holds `edge`. */
export function plumeAt(x: v128, y: v128, start: v128): v128 {
  const argument = f32x4.pmax(f32x4.sub(x, start), f32x4.splat(PLUME_FIRST));
  const offsets = inline.always(rowOffsets(argument));
  const row0 = v128.load(plumeTable + i32x4.extract_lane(offsets, 0));
  const row1 = v128.load(plumeTable + i32x4.extract_lane(offsets, 1));
  const row2 = v128.load(plumeTable + i32x4.extract_lane(offsets, 2));
  const row3 = v128.load(plumeTable + i32x4.extract_lane(offsets, 3));
  const values01 = v128.shuffle<f32>(row0, row1, 0, 4, 1, 5);
  const values23 = v128.shuffle<f32>(row2, row3, 0, 4, 1, 5);
  const slopes01 = v128.shuffle<f32>(row0, row1, 2, 6, 3, 7);
  const slopes23 = v128.shuffle<f32>(row2, row3, 2, 6, 3, 7);
  const beyond = inline.always(beyondRow(argument));
  const a = f32x4.add(
    v128.shuffle<f64>(values01, values23, 0, 2),
    f32x4.mul(v128.shuffle<f64>(slopes01, slopes23, 0, 2), beyond),
  );
  const b = f32x4.add(
    v128.shuffle<f64>(values01, values23, 1, 3),
    f32x4.mul(v128.shuffle<f64>(slopes01, slopes23, 1, 3), beyond),
  );
  return inline.always(exp2(f32x4.sub(a, f32x4.mul(b, f32x4.mul(y, y)))));
}

/** The day and night puffs, in the two low lanes. Every lane must hold the same position. */
export function puffs(dx: v128, dy: v128): v128 {
  const argument = f32x4.add(f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy)), f32x4.splat(PUFF_FIRST));
  const row = puffTable + i32x4.extract_lane(inline.always(rowOffsets(argument)), 0);
  return f32x4.add(v128.load64_zero(row), f32x4.mul(v128.load64_zero(row, 8), inline.always(beyondRow(argument))));
}

/** The day puff at four places, from their r². */
export function puffsAt(squared: v128): v128 {
  return inline.always(firstAt(puffTable, f32x4.add(squared, f32x4.splat(PUFF_FIRST))));
}

/** The b of the plume's table, x metres downwind. */
export function narrowness(x: f32): f32 {
  const argument = f32x4.splat(max(x - edge, PLUME_FIRST));
  return load<f32>(plumeTable + i32x4.extract_lane(rowOffsets(argument), 0), 4);
}
