// Builds and summarises a year's series for a few receptors side by side. This is AssemblyScript.
import { firstAt, tableOrigin } from './simd';

/** Two vectors of receptors. A column, and an hour of the series, is this many floats. */
export const HOUR_LANES: i32 = 8;

/** A table's first function at four arguments. Below its first row it is a line to 0. */
function lookedUp(origin: usize, value: v128, least: v128, most: v128): v128 {
  const argument = f32x4.pmin(f32x4.pmax(value, least), most);
  return f32x4.mul(inline.always(firstAt(origin, argument)), f32x4.div(value, argument));
}

/** Sums each hour's terms, converts the sum if there is a table, and stores it in the series or adds it. */
export function addSeries(
  series: usize,
  adds: bool,
  hourCount: i32,
  starts: usize,
  offsets: usize,
  factors: usize,
  columns: usize,
  table: usize,
  least: f32,
  most: f32,
): void {
  const origin = tableOrigin(table, least);
  const lowest = f32x4.splat(least);
  const highest = f32x4.splat(most);
  let term: usize = 0;
  for (let hour = 0; hour < hourCount; hour++, series += 32) {
    let a = f32x4.splat(0);
    let b = f32x4.splat(0);
    for (const end = load<usize>(starts + 4 * hour, 4) << 2; term < end; term += 4) {
      const column = columns + load<usize>(offsets + term);
      const factor = v128.load32_splat(factors + term);
      a = f32x4.add(a, f32x4.mul(factor, v128.load(column)));
      b = f32x4.add(b, f32x4.mul(factor, v128.load(column, 16)));
    }
    if (table) {
      a = inline.always(lookedUp(origin, a, lowest, highest));
      b = inline.always(lookedUp(origin, b, lowest, highest));
    }
    v128.store(series, adds ? f32x4.add(a, v128.load(series)) : a);
    v128.store(series, adds ? f32x4.add(b, v128.load(series, 16)) : b, 16);
  }
}

function sumOver(series: usize, first: i32, end: i32): v128 {
  let sum = f32x4.splat(0);
  for (let hour = first; hour < end; hour++) sum = f32x4.add(sum, v128.load(series + 32 * hour));
  return sum;
}

/**
 * Stores the series' mean, its highest hour, and the daily mean with background that is `rank`th from the top.
 * `bounds` holds each day's first hour and its end. `out` has room for `rank` more values after the three.
 */
export function summariseSeries(
  series: usize,
  hourCount: i32,
  bounds: usize,
  backgrounds: usize,
  dayCount: i32,
  rank: i32,
  out: usize,
): void {
  for (let half = 0; half < 2; half++, series += 16, out += 16) {
    let total = f32x4.splat(0);
    let highest = f32x4.splat(0);
    // Short sums keep Float32's rounding small.
    for (let first = 0; first < hourCount; first += 64) {
      let sum = f32x4.splat(0);
      for (let hour = first, end = min(first + 64, hourCount); hour < end; hour++) {
        const value = v128.load(series + 32 * hour);
        sum = f32x4.add(sum, value);
        highest = f32x4.pmax(highest, value);
      }
      total = f32x4.add(total, sum);
    }
    v128.store(out, f32x4.div(total, f32x4.splat(<f32>hourCount)));
    v128.store(out, highest, 32);
    v128.store(out, f32x4.splat(0), 64);
    if (dayCount == 0) continue;

    // The highest days are kept in order, and each new one sinks to its place.
    const top = out + 96;
    for (let i = 0; i < rank; i++) v128.store(top + 32 * i, f32x4.splat(-Infinity));
    for (let day = 0; day < dayCount; day++) {
      const first = load<i32>(bounds + 8 * day);
      const end = load<i32>(bounds + 8 * day, 4);
      let value = f32x4.add(
        f32x4.div(inline.always(sumOver(series, first, end)), f32x4.splat(<f32>(end - first))),
        v128.load32_splat(backgrounds + 4 * day),
      );
      for (let i = 0; i < rank; i++) {
        const kept = v128.load(top + 32 * i);
        v128.store(top + 32 * i, f32x4.pmax(kept, value));
        value = f32x4.pmin(kept, value);
      }
    }
    v128.store(out, v128.load(top + 32 * (rank - 1)), 64);
  }
}
