// A road's near field with its 18 weights and its fade folded in, by distance and bearing. This is AssemblyScript.
//
// Rings are 16 to each doubling of r² + (width/2)². Each of road.ts's wedges is cut into parts, two for the manual's
// formula, and a part holds the field at 4 bearings, scaled for Lagrange's cubic.
// A bearing is its tangent from the middle of its wedge.
import { PLUME_SLOTS, useFade } from './road';
import { edge, plumeAt, puffs, width } from './road-tables';
import { risen } from './simd';

/** Enough for a fade that ends 1,000 widths away. */
const MOST_RINGS: i32 = 360;
/** For each half of a wedge and each ring: the 8 plumes that reach it. For each ring: the 2 puffs. */
const PLUME_BYTES: i32 = 2 * MOST_RINGS * 8 * 16;
const PUFF_BYTES: i32 = MOST_RINGS * 16;
const WEDGE_BYTES: i32 = MOST_RINGS * 2 * 16;
export const NEAR_BYTES: i32 = PLUME_BYTES + PUFF_BYTES + 16 * WEDGE_BYTES;

const SECTOR: f64 = Math.PI / 8;
/** The tangent of half a wedge. */
export const HALF: f32 = 0.19891237;
/** Gauss's 4 positions on [0, 1], and 1 over the product of each one's distances from the others. */
export const GAUSS = memory.data<f32>([0.06943184, 0.33000948, 0.66999052, 0.93056816], 16);
export const LAGRANGE = memory.data<f32>([-7.420540068, 18.79544941, -18.79544941, 7.420540068], 16);

let plumes: usize = 0;
let weak: usize = 0;
let folded: usize = 0;
let firstRing: i32 = 0;
export let ringCount: i32 = 0;
export let ringShift: i32 = 0;
let offset: f32 = 0;
export let parts: i32 = 2;
/** Where the fade ends. */
export let reach: f64 = 0;

/** Lays out the rings of the road in use, out to a distance. The folded table is at `table`. */
export function useRingsOfNear(to: f32, perDoubling: i32, partCount: i32, table: usize): void {
  ringShift = 23 - ctz(perDoubling);
  parts = partCount;
  folded = table;
  reach = to;
  firstRing = reinterpret<i32>(<f32>((width * width) / 4)) >> ringShift;
  offset = reinterpret<f32>(firstRing << ringShift);
  ringCount = (reinterpret<i32>(1.001 * to * to + offset) >> ringShift) - firstRing + 2;
}

export function ringDistance(ring: i32): f32 {
  return sqrt(reinterpret<f32>((firstRing + ring) << ringShift) - offset);
}

/** `cell` counts the parts of each ring in turn. */
export function foldedAt(wedge: i32, cell: i32): usize {
  return folded + (wedge * ringCount * parts + cell) * 16;
}

/** Tabulates the plumes and puffs of the road in use, fading out between two distances, in NEAR_BYTES of scratch. */
export function useNear(from: f32, to: f32, scratch: usize): void {
  useFade(from, to);
  plumes = scratch;
  weak = plumes + PLUME_BYTES;
  useRingsOfNear(to, 16, 2, weak + PUFF_BYTES);
  const start = f32x4.splat(edge);
  const zero = f32x4.splat(0);
  for (let ring = 0; ring < ringCount; ring++) {
    const distance = f32x4.splat(ringDistance(ring));
    const fade = risen(distance, zero, to, from);
    // The two puffs, the fade and the distance.
    const rest = v128.shuffle<f32>(fade, distance, 0, 4, 0, 4);
    v128.store(weak + ring * 16, v128.shuffle<f64>(f32x4.mul(fade, puffs(distance, zero)), rest, 0, 2));
  }
  for (let half = 0; half < 2; half++) {
    const tangent = f32x4.mul(f32x4.add(v128.load(GAUSS), f32x4.splat(<f32>(half - 1))), f32x4.splat(HALF));
    const secant = f32x4.sqrt(f32x4.add(f32x4.mul(tangent, tangent), f32x4.splat(1)));
    for (let plume = 0; plume < 8; plume++) {
      const cos = f32x4.splat(<f32>Math.cos((plume - 3.5) * SECTOR));
      const sin = f32x4.splat(<f32>Math.sin((plume - 3.5) * SECTOR));
      const x = f32x4.div(f32x4.add(cos, f32x4.mul(tangent, sin)), secant);
      const y = f32x4.div(f32x4.sub(sin, f32x4.mul(tangent, cos)), secant);
      for (let ring = 0; ring < ringCount; ring++) {
        const distance = v128.load32_splat(weak + ring * 16, 12);
        const value = inline.always(plumeAt(f32x4.mul(x, distance), f32x4.mul(y, distance), start));
        v128.store(
          plumes + ((2 * ring + half) * 8 + plume) * 16,
          f32x4.mul(value, v128.load32_splat(weak + ring * 16, 8)),
        );
      }
    }
  }
}

function weighed(weights: usize, values: usize, plume: i32): v128 {
  return f32x4.mul(v128.load32_splat(weights + plume * 4), v128.load(values + plume * 16));
}

function fourWeighed(weights: usize, values: usize): v128 {
  return f32x4.add(
    f32x4.add(inline.always(weighed(weights, values, 0)), inline.always(weighed(weights, values, 1))),
    f32x4.add(inline.always(weighed(weights, values, 2)), inline.always(weighed(weights, values, 3))),
  );
}

/** Folds a term's weights into the table that `nearAt` reads. */
export function foldNear(term: usize): void {
  const scale = v128.load(LAGRANGE);
  for (let i = 0; i < 2 * ringCount; i++) {
    const both = f32x4.mul(v128.load(term + PLUME_SLOTS * 4), v128.load(weak + (i >> 1) * 16));
    const puff = f32x4.splat(f32x4.extract_lane(both, 0) + f32x4.extract_lane(both, 1));
    const values = plumes + i * 128;
    for (let wedge = 0; wedge < 16; wedge++) {
      const weights = term + wedge * 4;
      const sum = f32x4.add(
        inline.always(fourWeighed(weights, values)),
        inline.always(fourWeighed(weights + 16, values + 64)),
      );
      v128.store(foldedAt(wedge, i), f32x4.mul(f32x4.add(sum, puff), scale));
    }
  }
}

function between(cell: usize, part: v128): v128 {
  const inner = v128.load(cell);
  return f32x4.add(inner, f32x4.mul(part, f32x4.sub(v128.load(cell + 16 * parts), inner)));
}

/** The field at 4 places in a wedge, from their r² and their tangents in units of HALF. */
export function nearAt(wedge: i32, squared: v128, tangent: v128): v128 {
  const argument = f32x4.add(squared, f32x4.splat(offset));
  const one = f32x4.splat(1);
  // The bits below the ring's, as the fraction of a number from 1 to 2.
  const part = f32x4.sub(v128.or(i32x4.shr_u(i32x4.shl(argument, 32 - ringShift), 9), one), one);
  const middle = f32x4.splat(<f32>parts / 2);
  const turned = f32x4.mul(tangent, middle);
  const whole = f32x4.floor(
    f32x4.pmin(f32x4.pmax(f32x4.add(turned, middle), f32x4.splat(0)), f32x4.splat(<f32>(parts - 1))),
  );
  // Adding 2²³ leaves a whole number in the low bits.
  const inRing = v128.and(f32x4.add(whole, f32x4.splat(8388608)), i32x4.splat(255));
  const cells = i32x4.shl(i32x4.add(i32x4.mul(i32x4.shr_u(argument, ringShift), i32x4.splat(parts)), inRing), 4);
  const origin = inline.always(foldedAt(wedge, -firstRing * parts));
  const p = inline.always(between(origin + i32x4.extract_lane(cells, 0), v128.shuffle<f32>(part, part, 0, 0, 0, 0)));
  const q = inline.always(between(origin + i32x4.extract_lane(cells, 1), v128.shuffle<f32>(part, part, 1, 1, 1, 1)));
  const r = inline.always(between(origin + i32x4.extract_lane(cells, 2), v128.shuffle<f32>(part, part, 2, 2, 2, 2)));
  const s = inline.always(between(origin + i32x4.extract_lane(cells, 3), v128.shuffle<f32>(part, part, 3, 3, 3, 3)));
  const lowPQ = v128.shuffle<f32>(p, q, 0, 4, 1, 5);
  const lowRS = v128.shuffle<f32>(r, s, 0, 4, 1, 5);
  const highPQ = v128.shuffle<f32>(p, q, 2, 6, 3, 7);
  const highRS = v128.shuffle<f32>(r, s, 2, 6, 3, 7);
  const t = f32x4.add(turned, f32x4.sub(middle, whole));
  const a = f32x4.sub(t, v128.load32_splat(GAUSS));
  const b = f32x4.sub(t, v128.load32_splat(GAUSS, 4));
  const c = f32x4.sub(t, v128.load32_splat(GAUSS, 8));
  const d = f32x4.sub(t, v128.load32_splat(GAUSS, 12));
  const low = f32x4.add(
    f32x4.mul(v128.shuffle<f64>(lowPQ, lowRS, 0, 2), b),
    f32x4.mul(v128.shuffle<f64>(lowPQ, lowRS, 1, 3), a),
  );
  const high = f32x4.add(
    f32x4.mul(v128.shuffle<f64>(highPQ, highRS, 0, 2), d),
    f32x4.mul(v128.shuffle<f64>(highPQ, highRS, 1, 3), c),
  );
  return f32x4.add(f32x4.mul(low, f32x4.mul(c, d)), f32x4.mul(high, f32x4.mul(a, b)));
}
