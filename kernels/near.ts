// What `addNear` of road.ts adds, read from a table with the weights folded in. This is AssemblyScript.
// Segments are cut at the same wedges, and the SIMD lanes hold a panel's 4 Gauss nodes.
import { columns, nodeAt, rows, south, spacing, west } from './lattice';
import { foldNear, GAUSS, HALF, nearAt, parts, reach, ringShift } from './near-table';
import { fadedAt, fadeFrom, fadeTo, layerOf, SEGMENT_DOUBLES, sharpWithin, TERM_FLOATS } from './road';
import { isFlow, width } from './road-tables';
import { larger, risen, smaller, total } from './simd';

/** A panel across the line of sight is at most this part of its distance beyond the road's width, or of FINEST_M. */
const PANEL: f64 = 0.75;
/** For the similarity model it is this over the parts of a wedge, so it spans under four of them. */
const FLOW_PANEL: f64 = 1.5;
/** Where rings are closer than this, panels are shorter too. */
const USUAL_RING_SHIFT: i32 = 19;
const FINEST_M: f64 = 3;

const WEIGHTS = memory.data<f32>([0.17392742, 0.32607258, 0.32607258, 0.17392742], 16);
/** The x and y of each wedge's middle, then the cosine and sine of the segment's bearing from each. */
const MIDDLES = memory.data(16 * 16, 16);
const TURNS = memory.data(16 * 8, 16);
for (let wedge = 0; wedge < 16; wedge++) {
  store<f64>(MIDDLES + wedge * 16, -Math.sin(((wedge + 0.5) * Math.PI) / 8));
  store<f64>(MIDDLES + wedge * 16, -Math.cos(((wedge + 0.5) * Math.PI) / 8), 8);
}

function useDirection(ex: f64, ey: f64): void {
  for (let wedge = 0; wedge < 16; wedge++) {
    const x = load<f64>(MIDDLES + wedge * 16);
    const y = load<f64>(MIDDLES + wedge * 16, 8);
    store<f32>(TURNS + wedge * 8, <f32>(ex * x + ey * y));
    store<f32>(TURNS + wedge * 8, <f32>(ex * y - ey * x), 4);
  }
}

/** Gauss's 4 terms for the stretch on which the receptor is `from` to `to` metres ahead, in either order. */
function panel(wedge: i32, right: v128, from: f64, to: f64): v128 {
  const length = f32x4.splat(<f32>(to - from));
  const ahead = f32x4.add(f32x4.splat(<f32>from), f32x4.mul(length, v128.load(GAUSS)));
  const cos = v128.load32_splat(TURNS + wedge * 8);
  const sin = v128.load32_splat(TURNS + wedge * 8, 4);
  const tangent = f32x4.div(
    f32x4.add(f32x4.mul(ahead, sin), f32x4.mul(right, cos)),
    f32x4.mul(f32x4.sub(f32x4.mul(ahead, cos), f32x4.mul(right, sin)), f32x4.splat(HALF)),
  );
  const squared = f32x4.add(f32x4.mul(ahead, ahead), f32x4.mul(right, right));
  let weights = f32x4.mul(f32x4.abs(length), v128.load(WEIGHTS));
  // The similarity model's fade lies further out, where rings are too far apart to hold it.
  if (isFlow) weights = f32x4.mul(weights, inline.always(risen(ahead, right, fadeTo, fadeFrom)));
  return f32x4.mul(weights, inline.always(nearAt(wedge, squared, tangent)));
}

/** A segment's value at a receptor `along` metres from its start and `right` metres aside, which must not be 0. */
function integral(segment: usize, along: f64, right: f64): f32 {
  const chord = sqrt(larger(reach * reach - right * right, 0));
  const last = larger(along - load<f64>(segment, 32), -chord);
  const turn = right > 0 ? 1 : -1;
  const cotangents = segment + (right > 0 ? 48 : 112);
  const aside = abs(right);
  const rights = f32x4.splat(<f32>right);
  const finest = smaller(width / 5, FINEST_M);
  const across = isFlow ? FLOW_PANEL / (ringShift < USUAL_RING_SHIFT ? 2 * parts : parts) : PANEL;
  const fadeM = isFlow ? 1.5 * (fadeTo - fadeFrom) : Infinity;
  /** No panel this short needs cutting, wherever it lies. */
  const short = smaller(across * larger(aside - width, finest), fadeM);
  let sum = f32x4.splat(0);
  let wedge = <i32>load<f64>(segment, 40);
  let to = smaller(along, chord);
  for (let edge = 0; edge <= 8 && to > last; edge++, wedge += turn) {
    const from = edge < 8 ? larger(aside * load<f64>(cotangents + edge * 8), last) : last;
    if (from >= to) continue;
    // Panels grow with distance, so they start from the nearer end.
    const isOutward = from + to > 0;
    const end = isOutward ? to : from;
    let start = isOutward ? from : to;
    do {
      let next = end;
      const left = abs(end - start);
      if (left > short) {
        const distance = sqrt(start * start + right * right);
        const longest = smaller(
          (across * distance * larger(distance - width, finest)) / larger(0.25 * distance, aside),
          larger(fadeFrom - distance, fadeM),
        );
        if (left > longest) next = start + copysign(smaller(left / 2, longest), end - start);
      }
      sum = f32x4.add(sum, inline.always(panel(wedge & 15, rights, start, next)));
      start = next;
    } while (start != end);
    to = from;
  }
  return inline.always(total(sum));
}

function addSegment(segment: usize, term: usize, abreast: f64, margin: i32): void {
  const layer = layerOf(term);
  const x0 = load<f64>(segment);
  const y0 = load<f64>(segment, 8);
  const ex = load<f64>(segment, 16);
  const ey = load<f64>(segment, 24);
  const length = load<f64>(segment, 32);
  useDirection(ex, ey);
  const sharpM = sharpWithin(length);
  const firstRow = <i32>larger(ceil((y0 + smaller(ey * length, 0) - reach - south) / spacing), margin);
  const lastRow = <i32>smaller(floor((y0 + larger(ey * length, 0) + reach - south) / spacing), rows - 1 - margin);
  const firstColumn = <i32>larger(ceil((x0 + smaller(ex * length, 0) - reach - west) / spacing), margin);
  const lastColumn = <i32>smaller(floor((x0 + larger(ex * length, 0) + reach - west) / spacing), columns - 1 - margin);
  for (let row = firstRow; row <= lastRow; row++) {
    for (let column = firstColumn; column <= lastColumn; column++) {
      const x = west + column * spacing;
      const y = south + row * spacing;
      const dx = x - x0;
      const dy = y - y0;
      const along = dx * ex + dy * ey;
      const right = dx * ey - dy * ex;
      const beyond = larger(larger(-along, along - length), 0);
      if (beyond * beyond + right * right >= reach * reach) continue;
      // The table blurs the front of the manual's plumes. The mean of either side counts one exactly abreast by half.
      const isOnLine = abs(right) < 1000 * abreast;
      const value =
        !isFlow && (isOnLine || beyond * beyond + right * right < sharpM * sharpM)
          ? fadedAt(segment, term, x, y, abreast)
          : isOnLine
            ? (integral(segment, along, right + abreast || -1e-12) +
                integral(segment, along, right - abreast || 1e-12)) /
              2
            : integral(segment, along, right);
      const node = nodeAt(layer, column, row);
      store<f32>(node, load<f32>(node) + value);
    }
  }
}

/** Adds a road to the lattice from the table as it is folded. */
export function addNearOfTerm(segments: usize, segmentCount: i32, term: usize, abreast: f64, margin: i32): void {
  for (let s = 0; s < segmentCount; s++) addSegment(segments + s * SEGMENT_DOUBLES * 8, term, abreast, margin);
}

/** Adds to the lattice what a road gives within the fade of `useNear`. A margin of nodes is passed over. */
export function addFoldedNear(
  segments: usize,
  segmentCount: i32,
  terms: usize,
  termCount: i32,
  abreast: f64,
  margin: i32,
): void {
  for (let t = 0; t < termCount; t++) {
    const term = terms + t * TERM_FLOATS * 4;
    foldNear(term);
    addNearOfTerm(segments, segmentCount, term, abreast, margin);
  }
}
