// Reads a sector field from the table that src/engine/annual/ring-table.ts fills, at two places at once. This is
// AssemblyScript.
const CELL_BYTES: usize = 6 * 8;
/** A ring is 16 cells, then the count of rough rings before it, and the count with it. */
const RING_BYTES: usize = 16 * CELL_BYTES + 16;
const ROW_SHIFT: u64 = 47;
const SECTOR: f64 = Math.PI / 8;

/** The cosine and sine of each half sector's bearing, from the first edge of direction 0 on. */
export const BEARINGS = memory.data(34 * 16, 16);
for (let i = 0; i < 34; i++) {
  store<f64>(BEARINGS + i * 16, Math.cos((0.5 * i - 8.5) * SECTOR));
  store<f64>(BEARINGS + i * 16, Math.sin((0.5 * i - 8.5) * SECTOR), 8);
}

let table: usize = 0;
let unitsPerM: f64 = 0;
let firstRow: i32 = 0;
let nearestM: f64 = 0;

/** Names the table. A row's number is the leading bits of a distance in units, and ring 1 is the first row. */
export function useRings(rings: usize, units: f64, first: i32, nearest: f64): void {
  table = rings;
  unitsPerM = units;
  firstRow = first;
  nearestM = nearest;
}

export function ringAt(distanceM: f64): usize {
  const ring = <i32>(reinterpret<u64>(distanceM * unitsPerM) >> ROW_SHIFT) - firstRow + 1;
  return table + select<usize>(ring, 0, distanceM > nearestM) * RING_BYTES;
}

/** Whether no ring from one to another is rough. */
export function isSmooth(from: usize, to: usize): bool {
  return load<f64>(from + 16 * CELL_BYTES) == load<f64>(to + 16 * CELL_BYTES, 8);
}

/** G = ∫₀ᴿ field·r dr, at a distance within a ring. */
export function cumulative(ring: usize, direction: i32, distanceM: f64): f64 {
  const cell = ring + <usize>direction * CELL_BYTES;
  const t = distanceM - load<f64>(cell);
  return load<f64>(cell, 8) + t * (load<f64>(cell, 16) + t * (load<f64>(cell, 24) + t * load<f64>(cell, 32)));
}

/** The last two samples. The integrand's slope along an edge is `outward` × metres ahead + `around` × metres right. */
export let distances = f64x2.splat(0);
export let inverses = f64x2.splat(0);
export let values = f64x2.splat(0);
export let outward = f64x2.splat(0);
export let around = f64x2.splat(0);
/** The second one's sum of jumps. */
export let jumps: f64 = 0;

function pair(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** The integrand where the receptor is dx east and dy north: the field, or for an area (G − nearG)/R². */
export function sample(direction: i32, dx: v128, dy: v128, isArea: bool, nearG: f64): void {
  const squared = f64x2.add(f64x2.mul(dx, dx), f64x2.mul(dy, dy));
  const distance = f64x2.sqrt(squared);
  const perSquare = f64x2.div(f64x2.splat(1), squared);
  const inverse = f64x2.mul(distance, perSquare);
  const a = inline.always(ringAt(f64x2.extract_lane(distance, 0))) + <usize>direction * CELL_BYTES;
  const b = inline.always(ringAt(f64x2.extract_lane(distance, 1))) + <usize>direction * CELL_BYTES;
  const t = f64x2.sub(distance, inline.always(pair(a, b)));
  const first = inline.always(pair(a + 16, b + 16));
  const third = f64x2.mul(t, inline.always(pair(a + 32, b + 32)));
  // Horner's rule gives the cubic, then its slope, then half its bend.
  const cubic2 = f64x2.add(inline.always(pair(a + 24, b + 24)), third);
  const cubic1 = f64x2.add(first, f64x2.mul(t, cubic2));
  const slope2 = f64x2.add(cubic2, third);
  const field = f64x2.mul(f64x2.add(cubic1, f64x2.mul(t, slope2)), inverse);
  if (isArea) {
    const start = f64x2.sub(inline.always(pair(a + 8, b + 8)), f64x2.splat(nearG));
    const value = f64x2.mul(f64x2.add(start, f64x2.mul(t, cubic1)), perSquare);
    values = value;
    outward = f64x2.mul(f64x2.sub(field, f64x2.add(value, value)), perSquare);
  } else {
    const bend = f64x2.add(slope2, third);
    values = field;
    outward = f64x2.mul(f64x2.sub(f64x2.add(bend, bend), field), perSquare);
  }
  distances = distance;
  inverses = inverse;
  around = f64x2.splat(0);
  jumps = load<f64>(b, 40);
}

/** The arctangent within half a sector of 0, to 10⁻¹⁰. */
function smallAngle(tangent: v128): v128 {
  const square = f64x2.mul(tangent, tangent);
  let sum = f64x2.sub(f64x2.splat(1.0 / 9), f64x2.mul(square, f64x2.splat(1.0 / 11)));
  sum = f64x2.sub(f64x2.splat(1.0 / 7), f64x2.mul(square, sum));
  sum = f64x2.sub(f64x2.splat(1.0 / 5), f64x2.mul(square, sum));
  sum = f64x2.sub(f64x2.splat(1.0 / 3), f64x2.mul(square, sum));
  return f64x2.mul(tangent, f64x2.sub(f64x2.splat(1), f64x2.mul(square, sum)));
}

/** With smoothing, this follows `sample`: the integrand runs linearly from that direction's centre to the next. */
export function blend(direction: i32, dx: v128, dy: v128, isArea: bool, nextNearG: f64): void {
  const ownValues = values;
  const ownOutward = outward;
  const ownJumps = jumps;
  inline.always(sample((direction + 1) & 15, dx, dy, isArea, nextNearG));
  const cos = v128.load64_splat(BEARINGS + direction * 32 + 32);
  const sin = v128.load64_splat(BEARINGS + direction * 32 + 40);
  const tangent = f64x2.div(
    f64x2.sub(f64x2.mul(dx, cos), f64x2.mul(dy, sin)),
    f64x2.add(f64x2.mul(dx, sin), f64x2.mul(dy, cos)),
  );
  const part = f64x2.add(f64x2.mul(inline.always(smallAngle(tangent)), f64x2.splat(1 / SECTOR)), f64x2.splat(0.5));
  const change = f64x2.sub(values, ownValues);
  around = f64x2.mul(f64x2.mul(change, f64x2.splat(1 / SECTOR)), f64x2.mul(inverses, inverses));
  values = f64x2.add(ownValues, f64x2.mul(part, change));
  outward = f64x2.add(ownOutward, f64x2.mul(part, f64x2.sub(outward, ownOutward)));
  jumps += ownJumps;
}
