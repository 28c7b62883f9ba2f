// Small SIMD helpers. This is AssemblyScript.

/** Tables have this many rows to each doubling of their argument, so a float's leading bits are the row. */
export const ROWS_PER_OCTAVE: i32 = 32;
const ROW_SHIFT: i32 = 18;
const ROW_BYTES: usize = 16;

/** 2^x to a relative error of 4·10⁻⁶. It stops at 2⁻⁷⁰, since denormal floats are slow. */
export function exp2(x: v128): v128 {
  const clamped = f32x4.pmax(x, f32x4.splat(-70));
  // Adding 1.5·2²³ rounds to a whole number, which then stands in the low bits.
  const rounder = f32x4.splat(12582912);
  const shifted = f32x4.add(clamped, rounder);
  const part = f32x4.sub(clamped, f32x4.sub(shifted, rounder));
  let power = f32x4.add(f32x4.mul(part, f32x4.splat(0.00966637)), f32x4.splat(0.05592198));
  power = f32x4.add(f32x4.mul(power, part), f32x4.splat(0.24022349));
  power = f32x4.add(f32x4.mul(power, part), f32x4.splat(0.69312105));
  power = f32x4.add(f32x4.mul(power, part), f32x4.splat(1));
  return i32x4.add(power, i32x4.shl(shifted, 23));
}

export function total(v: v128): f32 {
  return f32x4.extract_lane(v, 0) + f32x4.extract_lane(v, 1) + f32x4.extract_lane(v, 2) + f32x4.extract_lane(v, 3);
}

/** The address of row 0, as if a table that starts at the argument `first` went down to 0. */
export function tableOrigin(table: usize, first: f32): usize {
  return table - <usize>(reinterpret<i32>(first) >> ROW_SHIFT) * ROW_BYTES;
}

/** The byte offsets of four arguments' rows. */
export function rowOffsets(argument: v128): v128 {
  return i32x4.shl(i32x4.shr_u(argument, ROW_SHIFT), 4);
}

/** How far four arguments lie beyond their rows' own. */
export function beyondRow(argument: v128): v128 {
  return f32x4.sub(argument, v128.and(argument, i32x4.splat(-1 << ROW_SHIFT)));
}

/** The first of a table's two functions, at four arguments. */
export function firstAt(origin: usize, argument: v128): v128 {
  const offsets = inline.always(rowOffsets(argument));
  const low = v128.shuffle<f32>(
    v128.load(origin + i32x4.extract_lane(offsets, 0)),
    v128.load(origin + i32x4.extract_lane(offsets, 1)),
    0,
    4,
    2,
    6,
  );
  const high = v128.shuffle<f32>(
    v128.load(origin + i32x4.extract_lane(offsets, 2)),
    v128.load(origin + i32x4.extract_lane(offsets, 3)),
    0,
    4,
    2,
    6,
  );
  return f32x4.add(
    v128.shuffle<f64>(low, high, 0, 2),
    f32x4.mul(v128.shuffle<f64>(low, high, 1, 3), inline.always(beyondRow(argument))),
  );
}

/** Unlike the built-in `max` and `min`, these spend nothing on NaN. */
export function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function smaller(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

/** A smooth step from 0 where (dx, dy) is `from` long to 1 where it is `to` long: 10t³ − 15t⁴ + 6t⁵. */
export function risen(dx: v128, dy: v128, from: f32, to: f32): v128 {
  const distance = f32x4.sqrt(f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy)));
  const unclamped = f32x4.mul(f32x4.sub(distance, f32x4.splat(from)), f32x4.splat(1 / (to - from)));
  const t = f32x4.pmin(f32x4.pmax(unclamped, f32x4.splat(0)), f32x4.splat(1));
  const rest = f32x4.add(f32x4.mul(f32x4.sub(f32x4.mul(t, f32x4.splat(6)), f32x4.splat(15)), t), f32x4.splat(10));
  return f32x4.mul(f32x4.mul(t, t), f32x4.mul(t, rest));
}
