// Integrates a road's tabulated kernel along its segments, for a tile of receptors. This is AssemblyScript.
// The kernel holds no coefficient: src/engine/road/table.ts fills its tables, and kernel.ts there lays out its input.
//
// Seen from a source, the 16 wind directions cut the plane into 16 wedges. Inside one wedge the same 8 plumes reach
// the receptor and all are free of jumps, so a segment is cut exactly at the wedges' edges and each piece is
// integrated by Gauss's rule, with one plume in each SIMD lane.
import { columns, nodeAt, rows, south, spacing, west } from './lattice';
import { edge, isFlow, plumeAt, puffs, width } from './road-tables';
import { larger, risen, smaller, total } from './simd';

/** Plume sums are kept unwrapped: slot i is direction (i − 3) mod 16. The 2 puffs follow. */
export const PLUME_SLOTS: i32 = 24;
/** A term is its slots' weights, 2 puff weights and 2 zeros; then its largest weight and its layer. */
export const TERM_FLOATS: i32 = 32;
/** A segment is x, y, ex, ey, length, first wedge, then the cotangents of 8 edges on the right and 8 on the left. */
export const SEGMENT_DOUBLES: i32 = 22;

const SUM_BYTES: usize = (PLUME_SLOTS + 4) * 4;

/** Further than this, the 4 plumes that pass at 45° or more add under 10⁻⁴ of the others, and are left out. */
const OUTER_REACH_M: f64 = 100;
const OUTER_REACH_WIDTHS: f64 = 8;

/** The size of the kernel's finest feature, unless a fifth of the road's width is less. */
const FINEST_M: f64 = 3;
/** A panel's greatest size, and the sizes below which 2 nodes and 1 node are enough. */
const PANEL_SIZE: f64 = 0.25;
const TWO_NODE_SIZE: f64 = 0.06;
const ONE_NODE_SIZE: f64 = 0.01;
/** What those sizes are multiplied by at most, within `sharpWithin`. */
const SHARP_COARSENESS: f64 = 0.7;
/** And for the similarity model, whose stable plumes are half as wide as the manual's. */
const FLOW_COARSENESS: f64 = 0.5;

// Gauss–Legendre positions and weights on [0, 1], for 1, 2 and 4 nodes. The rule of n nodes starts at pair n − 1.
// prettier-ignore
const RULES = memory.data<f32>([
  0.5, 1,
  0.21132486540518713, 0.5, 0.7886751345948129, 0.5,
  0.06943184420297371, 0.17392742256872692, 0.33000947820757187, 0.32607257743127305,
  0.6699905217924281, 0.32607257743127305, 0.9305681557970263, 0.17392742256872692,
]);
const SUMS = memory.data(<i32>SUM_BYTES, 16);
/** For each wedge: the downwind x and y of its 4 inner plumes, then of its 4 outer ones. */
const WINDS = memory.data(16 * 64, 16);

for (let wedge = 0; wedge < 16; wedge++) {
  for (let lane = 0; lane < 8; lane++) {
    const plume = lane < 4 ? lane + 2 : lane < 6 ? lane - 4 : lane;
    const from = (<f64>(wedge + plume - 3) * Math.PI) / 8;
    const at = WINDS + wedge * 64 + (lane >> 2) * 32 + (lane & 3) * 4;
    store<f32>(at, <f32>-Math.sin(from));
    store<f32>(at, <f32>-Math.cos(from), 16);
  }
}

/** Sources count fully out to the first distance, and fade to nothing at the second. With 0, all count. */
export let fadeFrom: f32 = 0;
export let fadeTo: f32 = 0;
/** What the sizes above are multiplied by. */
let coarseness: f64 = 1;

/** Four plumes at a receptor that is dx east and dy north of the source. */
function plumes(winds: usize, dx: v128, dy: v128, start: v128): v128 {
  const x = f32x4.add(f32x4.mul(dx, v128.load(winds)), f32x4.mul(dy, v128.load(winds, 16)));
  const y = f32x4.sub(f32x4.mul(dx, v128.load(winds, 16)), f32x4.mul(dy, v128.load(winds)));
  return inline.always(plumeAt(x, y, start));
}

function addTo(address: usize, value: v128): void {
  v128.store(address, f32x4.add(v128.load(address), value));
}

/** Adds the stretch of a line on which the receptor is `from` to `to` metres ahead, and `right` metres aside. */
function addWedge(wedge: i32, ex: f64, ey: f64, right: f64, from: f64, to: f64): void {
  const winds = WINDS + wedge * 64;
  const start = f32x4.splat(edge);
  let inner = f32x4.splat(0);
  let outer = f32x4.splat(0);
  let weak = f32x4.splat(0);
  // Panels grow with distance, so they start from the nearer end.
  const outward: f64 = abs(from) < abs(to) ? 1 : -1;
  let ahead = outward > 0 ? from : to;
  let left = to - from;
  while (left > 0) {
    const distance = sqrt(ahead * ahead + right * right);
    // The kernel changes about four times faster across the line of sight than along it. It changes fastest within
    // a road's width, where the plumes pass the edge and σz starts to grow.
    const sizePerMetre =
      larger(0.25 * distance, abs(right)) /
      (coarseness * distance * larger(distance - width, smaller(width / 5, FINEST_M)));
    const sizeLeft = left * sizePerMetre;
    const length = sizeLeft <= PANEL_SIZE ? left : sizeLeft <= 2 * PANEL_SIZE ? left / 2 : PANEL_SIZE / sizePerMetre;
    const size = length * sizePerMetre;
    // A fade bends the kernel too, by how much of it the panel crosses.
    const crossed = fadeTo > 0 ? (length * (abs(ahead) + length)) / ((distance + length) * (fadeTo - fadeFrom)) : 0;
    const nodes: usize = size < ONE_NODE_SIZE && crossed < 0.03 ? 1 : size < TWO_NODE_SIZE && crossed < 0.3 ? 2 : 4;
    const withOuter = isFlow || distance < OUTER_REACH_M + OUTER_REACH_WIDTHS * width;
    const x0 = f32x4.splat(<f32>(ahead * ex + right * ey));
    const y0 = f32x4.splat(<f32>(ahead * ey - right * ex));
    const xStep = f32x4.splat(<f32>(outward * length * ex));
    const yStep = f32x4.splat(<f32>(outward * length * ey));
    const metres = f32x4.splat(<f32>length);
    for (let node = nodes - 1; node < 2 * nodes - 1; node++) {
      const at = v128.load32_splat(RULES + node * 8);
      let weight = f32x4.mul(v128.load32_splat(RULES + node * 8, 4), metres);
      const dx = f32x4.add(x0, f32x4.mul(at, xStep));
      const dy = f32x4.add(y0, f32x4.mul(at, yStep));
      if (fadeTo > 0) weight = f32x4.mul(weight, inline.always(risen(dx, dy, fadeTo, fadeFrom)));
      inner = f32x4.add(inner, f32x4.mul(weight, inline.always(plumes(winds, dx, dy, start))));
      if (withOuter) outer = f32x4.add(outer, f32x4.mul(weight, inline.always(plumes(winds + 32, dx, dy, start))));
      weak = f32x4.add(weak, f32x4.mul(weight, inline.always(puffs(dx, dy))));
    }
    ahead += outward * length;
    left -= length;
  }
  addTo(SUMS + wedge * 4, v128.shuffle<f64>(outer, inner, 0, 2));
  addTo(SUMS + wedge * 4 + 16, v128.shuffle<f64>(inner, outer, 1, 3));
  addTo(SUMS + PLUME_SLOTS * 4, weak);
}

/** Adds a segment for a receptor `along` metres from its start and `right` metres aside, which must not be 0. */
function addSegment(segment: usize, along: f64, right: f64): void {
  const reach = fadeTo > 0 ? sqrt(larger(fadeTo * fadeTo - right * right, 0)) : Infinity;
  const last = larger(along - load<f64>(segment, 32), -reach);
  const turn = right > 0 ? 1 : -1;
  const cotangents = segment + (right > 0 ? 48 : 112);
  let wedge = <i32>load<f64>(segment, 40);
  let to = smaller(along, reach);
  for (let side = 0; side <= 8 && to > last; side++, wedge += turn) {
    const from = side < 8 ? larger(abs(right) * load<f64>(cotangents + side * 8), last) : last;
    if (from >= to) continue;
    addWedge(wedge & 15, load<f64>(segment, 16), load<f64>(segment, 24), right, from, to);
    to = from;
  }
}

function scaleSums(factor: f32): void {
  for (let i: usize = 0; i < SUM_BYTES; i += 16)
    v128.store(SUMS + i, f32x4.mul(v128.load(SUMS + i), f32x4.splat(factor)));
}

function clearSums(): void {
  for (let i: usize = 0; i < SUM_BYTES; i += 16) v128.store(SUMS + i, f32x4.splat(0));
}

/** Adds a segment for a receptor at x and y. `abreast` is the half-width of the plume's half-counted edge. */
function addAt(segment: usize, x: f64, y: f64, abreast: f64): void {
  const dx = x - load<f64>(segment);
  const dy = y - load<f64>(segment, 8);
  const along = dx * load<f64>(segment, 16) + dy * load<f64>(segment, 24);
  const right = dx * load<f64>(segment, 24) - dy * load<f64>(segment, 16);
  // The mean of two receptors just either side counts a plume exactly abreast by half.
  if (abs(right) < 1000 * abreast) {
    scaleSums(2);
    addSegment(segment, along, right + abreast == 0 ? -1e-12 : right + abreast);
    addSegment(segment, along, right - abreast == 0 ? 1e-12 : right - abreast);
    scaleSums(0.5);
  } else {
    addSegment(segment, along, right);
  }
}

function weighted(term: usize): f32 {
  let sum = f32x4.splat(0);
  for (let i: usize = 0; i < SUM_BYTES; i += 16)
    sum = f32x4.add(sum, f32x4.mul(v128.load(SUMS + i), v128.load(term + i)));
  return inline.always(total(sum));
}

export function layerOf(term: usize): i32 {
  return <i32>load<f32>(term, (PLUME_SLOTS + 5) * 4);
}

/**
 * Adds one road to `out`, which holds two doubles for each layer and receptor: the value, and the envelope, which is
 * the value if every direction had the largest weight. `receptors` holds x and y for each.
 */
export function addRoad(
  receptors: usize,
  receptorCount: i32,
  segments: usize,
  segmentCount: i32,
  terms: usize,
  termCount: i32,
  abreast: f64,
  out: usize,
): void {
  fadeTo = 0;
  coarseness = isFlow ? FLOW_COARSENESS : 1;
  for (let r = 0; r < receptorCount; r++) {
    clearSums();
    for (let s = 0; s < segmentCount; s++)
      addAt(
        segments + s * SEGMENT_DOUBLES * 8,
        load<f64>(receptors + r * 16),
        load<f64>(receptors + r * 16, 8),
        abreast,
      );
    let all = f32x4.splat(0);
    for (let i: usize = 0; i < SUM_BYTES; i += 16) all = f32x4.add(all, v128.load(SUMS + i));
    const unweighted = inline.always(total(all));
    for (let t = 0; t < termCount; t++) {
      const term = terms + t * TERM_FLOATS * 4;
      const pair = out + (layerOf(term) * receptorCount + r) * 16;
      store<f64>(pair, load<f64>(pair) + weighted(term));
      store<f64>(pair, load<f64>(pair, 8) + unweighted * load<f32>(term, (PLUME_SLOTS + 4) * 4), 8);
    }
  }
}

/** Sets the two distances between which `fadedAt` fades out. */
export function useFade(from: f32, to: f32): void {
  fadeFrom = from;
  fadeTo = to;
  coarseness = SHARP_COARSENESS;
}

/** Plumes pass the road's edge in a steep front, which only a long segment averages out. It lies this near a short one. */
export function sharpWithin(length: f64): f64 {
  return length < 3 * width ? 1.2 * width : 0;
}

/** What one segment gives near by for one term. */
export function fadedAt(segment: usize, term: usize, x: f64, y: f64, abreast: f64): f32 {
  clearSums();
  addAt(segment, x, y, abreast);
  return weighted(term);
}

/** Adds to the lattice what a road gives near by, fading out between two distances. A margin of nodes is passed over. */
export function addNear(
  segments: usize,
  segmentCount: i32,
  terms: usize,
  termCount: i32,
  abreast: f64,
  from: f32,
  to: f32,
  margin: i32,
  panelFactor: f64,
): void {
  useFade(from, to);
  for (let s = 0; s < segmentCount; s++) {
    const segment = segments + s * SEGMENT_DOUBLES * 8;
    const x0 = load<f64>(segment);
    const y0 = load<f64>(segment, 8);
    const ex = load<f64>(segment, 16);
    const ey = load<f64>(segment, 24);
    const length = load<f64>(segment, 32);
    const sharp = sharpWithin(length);
    const firstRow = <i32>larger(ceil((y0 + smaller(ey * length, 0) - to - south) / spacing), margin);
    const lastRow = <i32>smaller(floor((y0 + larger(ey * length, 0) + to - south) / spacing), rows - 1 - margin);
    const firstColumn = <i32>larger(ceil((x0 + smaller(ex * length, 0) - to - west) / spacing), margin);
    const lastColumn = <i32>smaller(floor((x0 + larger(ex * length, 0) + to - west) / spacing), columns - 1 - margin);
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        const x = west + column * spacing;
        const y = south + row * spacing;
        const along = (x - x0) * ex + (y - y0) * ey;
        const right = (x - x0) * ey - (y - y0) * ex;
        const beyond = larger(larger(-along, along - length), 0);
        const squared = beyond * beyond + right * right;
        if (squared >= to * to) continue;
        coarseness = squared < sharp * sharp ? smaller(panelFactor, SHARP_COARSENESS) : panelFactor;
        clearSums();
        addAt(segment, x, y, abreast);
        for (let t = 0; t < termCount; t++) {
          const term = terms + t * TERM_FLOATS * 4;
          const node = nodeAt(layerOf(term), column, row);
          store<f32>(node, load<f32>(node) + weighted(term));
        }
      }
    }
  }
}
