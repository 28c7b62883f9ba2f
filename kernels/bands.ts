// Adds one distance band of a road to a lattice. This is AssemblyScript.
//
// The road is spread over the lattice's nodes by cubic B-splines, as charges. Its 18 weights fold the band's plumes
// and puffs into one stencil, and each charge adds that stencil to the rows around it: a plain multiply-add.
import { columns, nodeAt, rows, south, spacing, west } from './lattice';
import { layerOf, PLUME_SLOTS, SEGMENT_DOUBLES, TERM_FLOATS } from './road';
import { edge, narrowness, plumeAt, puffs } from './road-tables';
import { larger, risen, smaller } from './simd';
import { WINDS } from './winds';

/** Charges are gathered on a square of this many nodes a side. The stencil has as wide a border of zeros, and 16 more. */
export const PATCH: i32 = 28;
/** A plume that has fallen by this many halvings across the wind is left out. */
const MOST_HALVINGS: f32 = 17;

const CHARGES = memory.data(4 * PATCH * PATCH, 16);
/** For each charge that is not 0: its value four times, then its offset in the stencil. */
const LISTED = memory.data(32 * PATCH * PATCH, 16);

// The band in use. Its blocks of 4 nodes are listed as whole numbers: the block's address, where its entry ends, and the
// offsets of weights. The values that those weights multiply are listed apart.
let radius: i32 = 0;
let stride: i32 = 0;
let centre: usize = 0;
let indices: usize = 0;
let indicesEnd: usize = 0;
let values: usize = 0;

/** `stencil` is a square of zeros, `reach` + PATCH + 16 nodes from its centre to each side. */
export function useStencil(reach: i32, stencil: usize): void {
  const half = reach + PATCH + 16;
  radius = reach;
  stride = 8 * half;
  centre = stencil + half * (stride + 4);
}

export function stencilAt(column: i32, row: i32): usize {
  return centre + row * stride + 4 * column;
}

/**
 * Tabulates the road in use for the band that rises between two distances and falls between two more. Each list has
 * room for 20 entries to a block.
 */
export function useBand(
  riseFrom: f32,
  riseTo: f32,
  fallFrom: f32,
  fallTo: f32,
  reach: i32,
  stencil: usize,
  indexList: usize,
  valueList: usize,
): void {
  useStencil(reach, stencil);
  indices = indexList;
  values = valueList;
  const step = <f32>spacing;
  const start = f32x4.splat(edge);
  for (let row = -reach; row <= reach; row++) {
    const across = <i32>sqrt(<f64>(reach * reach - row * row));
    for (let column = -across; column <= across; column += 4) {
      const dx = f32x4.mul(f32x4.add(f32x4.splat(<f32>column), f32x4(0, 1, 2, 3)), f32x4.splat(step));
      const dy = f32x4.splat(<f32>row * step);
      const window = f32x4.sub(
        inline.always(risen(dx, dy, riseFrom, riseTo)),
        inline.always(risen(dx, dy, fallFrom, fallTo)),
      );
      if (!v128.any_true(f32x4.ne(window, f32x4.splat(0)))) continue;
      const head = indexList;
      indexList += 8;
      const near = v128.shuffle<f32>(
        puffs(v128.shuffle<f32>(dx, dx, 0, 0, 0, 0), dy),
        puffs(v128.shuffle<f32>(dx, dx, 1, 1, 1, 1), dy),
        0,
        4,
        1,
        5,
      );
      const far = v128.shuffle<f32>(
        puffs(v128.shuffle<f32>(dx, dx, 2, 2, 2, 2), dy),
        puffs(v128.shuffle<f32>(dx, dx, 3, 3, 3, 3), dy),
        0,
        4,
        1,
        5,
      );
      v128.store(valueList, f32x4.mul(window, v128.shuffle<f64>(near, far, 0, 2)));
      v128.store(valueList, f32x4.mul(window, v128.shuffle<f64>(near, far, 1, 3)), 16);
      valueList += 32;
      const furthest = <f32>max(abs(column), abs(column + 3));
      const widest = f32x4.splat(MOST_HALVINGS / narrowness(step * sqrt(furthest * furthest + <f32>(row * row))));
      for (let from = 0; from < 16; from++) {
        const ex = v128.load32_splat(WINDS + 8 * from);
        const ey = v128.load32_splat(WINDS + 8 * from, 4);
        const x = f32x4.add(f32x4.mul(dx, ex), f32x4.mul(dy, ey));
        const y = f32x4.sub(f32x4.mul(dx, ey), f32x4.mul(dy, ex));
        const reaches = v128.and(f32x4.gt(x, f32x4.splat(0)), f32x4.lt(f32x4.mul(y, y), widest));
        if (!v128.any_true(reaches)) continue;
        v128.store(valueList, v128.and(reaches, f32x4.mul(window, inline.always(plumeAt(x, y, start)))));
        store<i32>(indexList, 4 * (from + 3));
        valueList += 16;
        indexList += 4;
      }
      store<usize>(head, stencilAt(column, row));
      store<usize>(head, indexList, 4);
    }
  }
  indicesEnd = indexList;
}

function fold(term: usize): void {
  const day = v128.load32_splat(term, 4 * PLUME_SLOTS);
  const night = v128.load32_splat(term, 4 * PLUME_SLOTS + 4);
  const last = indicesEnd;
  for (let index = indices, value = values; index < last;) {
    const block = load<usize>(index);
    const end = load<usize>(index, 4);
    let sum = f32x4.add(f32x4.mul(day, v128.load(value)), f32x4.mul(night, v128.load(value, 16)));
    for (index += 8, value += 32; index < end; index += 4, value += 16)
      sum = f32x4.add(sum, f32x4.mul(v128.load32_splat(term + load<i32>(index)), v128.load(value)));
    v128.store(block, sum);
  }
}

// The patch in use: its corner on the lattice, and the box within it that has charges.
let patchColumn: i32 = 0;
let patchRow: i32 = 0;
let left: i32 = PATCH;
let right: i32 = -1;
let bottom: i32 = PATCH;
let top: i32 = -1;

/** For the benchmark. */
export let multiplyAdds: f64 = 0;

/** Adds the stencil at every listed charge to 16 nodes of a row. */
function addBlock(out: usize, origin: usize, end: usize): void {
  let a = v128.load(out);
  let b = v128.load(out, 16);
  let c = v128.load(out, 32);
  let d = v128.load(out, 48);
  for (let listed = LISTED; listed < end; listed += 32) {
    const charge = v128.load(listed);
    const at = origin + load<i32>(listed, 16);
    a = f32x4.add(a, f32x4.mul(charge, v128.load(at)));
    b = f32x4.add(b, f32x4.mul(charge, v128.load(at, 16)));
    c = f32x4.add(c, f32x4.mul(charge, v128.load(at, 32)));
    d = f32x4.add(d, f32x4.mul(charge, v128.load(at, 48)));
  }
  v128.store(out, a);
  v128.store(out, b, 16);
  v128.store(out, c, 32);
  v128.store(out, d, 48);
  multiplyAdds += <f64>((end - LISTED) / 2);
}

/** Adds the patch's charges to a layer, and clears it. */
function flush(layer: i32): void {
  if (right < 0) return;
  let end = LISTED;
  for (let row = bottom; row <= top; row++) {
    for (let column = left; column <= right; column++) {
      const cell = CHARGES + 4 * (row * PATCH + column);
      if (load<f32>(cell) == 0) continue;
      v128.store(end, v128.load32_splat(cell));
      store<i32>(end, -(row * stride + 4 * column), 16);
      store<f32>(cell, 0);
      end += 32;
    }
  }
  for (let row = max(bottom - radius, -patchRow); row <= min(top + radius, rows - 1 - patchRow); row++) {
    const away = max(max(bottom - row, row - top), 0);
    const across = <i32>sqrt(<f64>(radius * radius - away * away));
    for (
      let column = max(left - across, -patchColumn);
      column <= min(right + across, columns - 1 - patchColumn);
      column += 16
    )
      addBlock(nodeAt(layer, patchColumn + column, patchRow + row), centre + row * stride + 4 * column, end);
  }
  left = bottom = PATCH;
  right = top = -1;
}

/** The cubic B-spline's weights on the four nodes around a point, `t` of the way between the middle two. */
function splineWeights(t: f32): v128 {
  const at = f32x4.splat(t);
  let sum = f32x4.add(f32x4.mul(f32x4(-1, 3, -3, 1), at), f32x4(3, -6, 3, 0));
  sum = f32x4.add(f32x4.mul(sum, at), f32x4(-3, 0, 3, 0));
  return f32x4.mul(f32x4.add(f32x4.mul(sum, at), f32x4(1, 4, 1, 0)), f32x4.splat(1.0 / 6));
}

/** Spreads so many metres of road at a position in nodes. A new patch lies ahead of it, the way that the road runs. */
function spread(layer: i32, x: f64, y: f64, ex: f64, ey: f64, metres: f32): void {
  const column = <i32>floor(x) - 1;
  const row = <i32>floor(y) - 1;
  if (<u32>(column - patchColumn) > <u32>(PATCH - 4) || <u32>(row - patchRow) > <u32>(PATCH - 4)) flush(layer);
  if (right < 0) {
    patchColumn = column - (ex < 0 ? PATCH - 6 : 2);
    patchRow = row - (ey < 0 ? PATCH - 6 : 2);
  }
  const i = column - patchColumn;
  const j = row - patchRow;
  const across = f32x4.mul(inline.always(splineWeights(<f32>(x - floor(x)))), f32x4.splat(metres));
  const up = inline.always(splineWeights(<f32>(y - floor(y))));
  const cell = CHARGES + 4 * (j * PATCH + i);
  v128.store(cell, f32x4.add(v128.load(cell), f32x4.mul(across, v128.shuffle<f32>(up, up, 0, 0, 0, 0))));
  v128.store(
    cell,
    f32x4.add(v128.load(cell, 4 * PATCH), f32x4.mul(across, v128.shuffle<f32>(up, up, 1, 1, 1, 1))),
    4 * PATCH,
  );
  v128.store(
    cell,
    f32x4.add(v128.load(cell, 8 * PATCH), f32x4.mul(across, v128.shuffle<f32>(up, up, 2, 2, 2, 2))),
    8 * PATCH,
  );
  v128.store(
    cell,
    f32x4.add(v128.load(cell, 12 * PATCH), f32x4.mul(across, v128.shuffle<f32>(up, up, 3, 3, 3, 3))),
    12 * PATCH,
  );
  left = min(left, i);
  right = max(right, i + 3);
  bottom = min(bottom, j);
  top = max(top, j + 3);
}

/** Adds the stencil all along a road. */
export function spreadRoad(layer: i32, segments: usize, segmentCount: i32): void {
  const reach = <f64>(radius + 2);
  for (let s = 0; s < segmentCount; s++) {
    const segment = segments + s * SEGMENT_DOUBLES * 8;
    const x0 = (load<f64>(segment) - west) / spacing;
    const y0 = (load<f64>(segment, 8) - south) / spacing;
    const ex = load<f64>(segment, 16);
    const ey = load<f64>(segment, 24);
    const length = load<f64>(segment, 32) / spacing;
    // Two Gauss nodes to each piece, which is a lattice step long at most.
    const pieces = <i32>larger(ceil(length), 1);
    for (let node = 0; node < 2 * pieces; node++) {
      const along = ((node >> 1) + (node & 1 ? 0.7886751345948129 : 0.21132486540518713)) * (length / pieces);
      const x = x0 + along * ex;
      const y = y0 + along * ey;
      if (smaller(x, y) < -reach || x > columns + reach || y > rows + reach) continue;
      spread(layer, x, y, ex, ey, <f32>((length * spacing) / (2 * pieces)));
    }
  }
  flush(layer);
}

/** Adds the band in use of one road, for each of its terms. */
export function addBand(segments: usize, segmentCount: i32, terms: usize, termCount: i32): void {
  for (let t = 0; t < termCount; t++) {
    const term = terms + t * TERM_FLOATS * 4;
    fold(term);
    spreadRoad(layerOf(term), segments, segmentCount);
  }
}
