// The integrals of src/dispersion/sectors.ts from a table, with an estimate of their own error. This is AssemblyScript.
//
// A route is ∫ field ds, and an area is Σ right · ∫ G/R² ds over its edges. An edge is cut where the wedge changes and
// where it passes nearest to the receptor. A panel takes the integrand and its slope at both ends, which it shares with
// its neighbours, and the integrand at its middle. How far that lies from the cubic through the ends is the error.
// Wedges are the sectors, or with smoothing run from one sector's centre to the next.
import {
  around,
  BEARINGS,
  blend,
  cumulative,
  distances,
  inverses,
  isSmooth,
  jumps,
  outward,
  ringAt,
  sample,
  values,
} from './rings';
import { larger, smaller } from './simd';

/** An outline is its box and then its edges, as src/engine/annual/outlines.ts packs them. */
const BOX_BYTES: usize = 4 * 8;
const EDGE_BYTES: usize = 6 * 8;

/** The estimate is the cubic's error. The sum also uses the middle, and is many times closer. */
const MOST_ERROR: f64 = 0.002;
/** A panel's greatest length as a part of its distance, and the least part of that to which it is then cut. */
const PANEL: f64 = 0.4;
const FINEST: f64 = 1.0 / 64;
/** Nearer than this to a wedge's border or to the outline, the adaptive integrals' rules for ties decide. */
const TIE_M: f64 = 3e-4;
const ROUNDING: f64 = 2e-15;

/** For each direction, its sum and that sum's error. */
const SUMS = memory.data(16 * 16, 16);
const NEAR_G = memory.data(16 * 8, 16);
/** A bit for each direction that is in use. */
let touched: i32 = 0;
/** The receptor's distance from the outline's box. */
let nearM: f64 = 0;

/** From outside, dθ sums to 0 in each direction, so G at the near side can be taken off to keep the terms small. */
function touch(direction: i32): void {
  if (touched & (1 << direction)) return;
  touched |= 1 << direction;
  v128.store(SUMS + direction * 16, f64x2.splat(0));
  store<f64>(NEAR_G + direction * 8, inline.always(cumulative(inline.always(ringAt(nearM)), direction, nearM)));
}

function sampleIn(wedge: i32, dx: v128, dy: v128, isArea: bool, smoothing: bool): void {
  inline.always(sample(wedge, dx, dy, isArea, load<f64>(NEAR_G + wedge * 8)));
  if (smoothing) blend(wedge, dx, dy, isArea, load<f64>(NEAR_G + ((wedge + 1) & 15) * 8));
}

function enter(wedge: i32, dx: f64, dy: f64, isArea: bool, smoothing: bool): void {
  inline.always(touch(wedge));
  if (smoothing) touch((wedge + 1) & 15);
  inline.always(sampleIn(wedge, f64x2.splat(dx), f64x2.splat(dy), isArea, smoothing));
}

/** The metres by which a place is clockwise of a bearing's line. */
function beyond(bearing: usize, dx: f64, dy: f64): f64 {
  return dx * load<f64>(bearing) - dy * load<f64>(bearing, 8);
}

function isWithin(border: usize, dx: f64, dy: f64): bool {
  return inline.always(beyond(border, dx, dy)) > TIE_M && inline.always(beyond(border + 32, dx, dy)) < -TIE_M;
}

function wedgeOf(borders: usize, dx: f64, dy: f64): i32 {
  let wedge = 0;
  for (let step = 8; step > 0; step >>= 1)
    wedge += select(step, 0, inline.always(beyond(borders + (wedge + step) * 32, dx, dy)) > 0);
  return wedge;
}

function second(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}

/** Fills the sums and their errors. It gives up on a tie. */
function walk(edges: usize, stop: usize, atX: f64, atY: f64, fineness: f64, isArea: bool, smoothing: bool): bool {
  const borders = BEARINGS + (smoothing ? 16 : 0);
  let wedge = 0;
  touched = 0;
  for (let edge = edges; edge < stop; edge += EDGE_BYTES) {
    const x = atX - load<f64>(edge);
    const y = atY - load<f64>(edge, 8);
    const ex = load<f64>(edge, 16);
    const ey = load<f64>(edge, 24);
    const length = load<f64>(edge, 32);
    const nearest = x * ex + y * ey;
    const right = x * ey - y * ex;
    if (abs(right) < TIE_M && nearest > -TIE_M && nearest < length + TIE_M) return false;
    if (load<f64>(edge, 40) == 0) {
      wedge = inline.always(wedgeOf(borders, x, y));
      if (!isWithin(borders + wedge * 32, x, y)) return false;
      enter(wedge, x, y, isArea, smoothing);
    }
    const factor = isArea ? right : 1;
    const isClockwise = <i32>(right > 0);
    const lastX = x - length * ex;
    const lastY = y - length * ey;
    for (let s: f64 = 0; ;) {
      // The piece ends with the edge, at the wedge's border, or abreast of the receptor.
      const border = borders + (wedge + isClockwise) * 32;
      let leaves = inline.always(beyond(border, lastX, lastY)) * right > 0;
      let end = leaves ? inline.always(beyond(border, x, y)) / inline.always(beyond(border, ex, ey)) : length;
      if ((nearest - s) * (end - nearest) > 0 && s < end) {
        end = nearest;
        leaves = false;
      }
      const piece = end - s;
      while (s < end) {
        const value = second(values);
        const slope = second(outward) * (s - nearest) + second(around) * right;
        const distance = second(distances);
        const inverse = second(inverses);
        const jumpsBefore = jumps;
        let next = end;
        // As a branch, this lets the processor start on the next sample before the last one is ready.
        if (fineness < 1 || end - s > PANEL * distance) {
          const step = fineness * smaller(piece, PANEL * larger(distance, 1)) + 1e-9;
          if (s + 1.01 * step < end) next = s + step;
        }
        const panel = next - s;
        const at = f64x2.replace_lane(f64x2.splat(0.5 * (s + next)), 1, next);
        const dx = f64x2.sub(f64x2.splat(x), f64x2.mul(at, f64x2.splat(ex)));
        const dy = f64x2.sub(f64x2.splat(y), f64x2.mul(at, f64x2.splat(ey)));
        inline.always(sampleIn(wedge, dx, dy, isArea, smoothing));
        const mean = 0.5 * (value + second(values));
        const bulge = panel * (slope - second(outward) * (next - nearest) - second(around) * right);
        const miss = (8.0 / 15) * (f64x2.extract_lane(values, 0) - mean - 0.125 * bulge);
        let error = abs(miss);
        if (isArea) {
          // The middle shows neither G's rounding nor, for sure, the kink that a jump in the field gives it.
          const kink = (jumps - jumpsBefore) * (second(distances) - distance) * (1.0 / 32);
          error += (kink + ROUNDING * load<f64>(NEAR_G + wedge * 8)) * inverse * second(inverses);
        }
        const sum = SUMS + wedge * 16;
        store<f64>(sum, load<f64>(sum) + factor * panel * (mean + bulge * (1.0 / 12) + miss));
        store<f64>(sum, load<f64>(sum, 8) + abs(factor) * panel * error, 8);
        s = next;
      }
      if (leaves) {
        wedge = (wedge + 2 * isClockwise - 1) & 15;
        enter(wedge, x - s * ex, y - s * ey, isArea, smoothing);
      } else if (end == length) break;
    }
    if (!inline.always(isWithin(borders + wedge * 32, lastX, lastY))) return false;
  }
  return true;
}

/** Gives each result that is still NaN its weighted sum, if that is sure. It tells whether all now have one. */
function settle(weights: usize, count: i32, results: usize): bool {
  let isDone = true;
  for (let k = 0; k < count; k++) {
    if (!isNaN(load<f64>(results + k * 8))) continue;
    let sums = f64x2.splat(0);
    for (let rest = touched; rest != 0; rest &= rest - 1) {
      const weight = v128.load64_splat(weights + (16 * k + ctz(rest)) * 8);
      sums = f64x2.add(sums, f64x2.mul(weight, v128.load(SUMS + ctz(rest) * 16)));
    }
    if (second(sums) <= MOST_ERROR * f64x2.extract_lane(sums, 0)) v128.store64_lane(results + k * 8, sums, 0);
    else isDone = false;
  }
  return isDone;
}

/** For each receptor, writes `count` integrals over an outline, each with its own 16 weights. NaN is one in doubt. */
export function integrateEdges(
  outline: usize,
  outlineBytes: usize,
  isArea: bool,
  smoothing: bool,
  receptors: usize,
  receptorCount: i32,
  weights: usize,
  count: i32,
  out: usize,
): void {
  const edges = outline + BOX_BYTES;
  const stop = outline + outlineBytes;
  for (let r = 0; r < receptorCount; r++) {
    const results = out + r * count * 8;
    for (let k = 0; k < count; k++) store<f64>(results + k * 8, NaN);
    const at = v128.load(receptors + r * 16);
    const before = f64x2.sub(v128.load(outline), at);
    const after = f64x2.sub(at, v128.load(outline, 16));
    nearM = lengthOf(f64x2.pmax(f64x2.pmax(before, after), f64x2.splat(0)));
    if (!isSmooth(ringAt(nearM), ringAt(lengthOf(f64x2.pmin(before, after)) + TIE_M))) continue;
    const x = f64x2.extract_lane(at, 0);
    const y = second(at);
    for (let fineness: f64 = 1; fineness >= FINEST; fineness *= 0.5) {
      // The commonest case has a copy of its own, without the others' branches.
      const isClear =
        isArea && !smoothing
          ? inline.always(walk(edges, stop, x, y, fineness, true, false))
          : walk(edges, stop, x, y, fineness, isArea, smoothing);
      if (!isClear || inline.always(settle(weights, count, results))) break;
    }
  }
}

function lengthOf(vector: v128): f64 {
  const squares = f64x2.mul(vector, vector);
  return sqrt(f64x2.extract_lane(squares, 0) + second(squares));
}
