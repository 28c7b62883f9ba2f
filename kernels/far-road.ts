// Adds a road to the fields of a block of places that are all well clear of it. This is AssemblyScript.
//
// From there its plumes have no jumps, so one set of Gauss nodes serves the whole block, with a place in each lane.
// A node touches only the few winds that blow towards the block.
import { SEGMENT_DOUBLES } from './road';
import { addHours, BASE_BYTES, BASES, FIELD_FLOATS } from './road-hours';
import { edge, isFlow, narrowness, plumeAt, PUFF_FIRST } from './road-tables';
import { beyondRow, rowOffsets, tableOrigin } from './simd';
import { WINDS } from './winds';

/** A plume that has fallen by this many halvings across the wind is left out. */
const MOST_HALVINGS: f32 = 20;
/** The longest stretch that 1, 2, 3 and 4 nodes serve, in σy. */
const LONGEST = memory.data<f32>([0.08, 0.8, 1.7, 2.7]);
// Gauss–Legendre positions and weights on [0, 1]. The rule of n nodes starts at pair n(n − 1)/2.
// prettier-ignore
const RULES = memory.data<f32>([
  0.5, 1,
  0.21132487, 0.5, 0.78867513, 0.5,
  0.11270167, 0.27777778, 0.5, 0.44444444, 0.88729833, 0.27777778,
  0.06943184, 0.17392742, 0.33000948, 0.32607258, 0.66999052, 0.32607258, 0.93056816, 0.17392742,
]);

/** A block has at most 8 × 8 places. */
const BLOCK_BYTES: i32 = 4 * 64;
/** The places' x, then their y, from the block's centre. */
const PLACES = memory.data(2 * BLOCK_BYTES, 16);
const SUMS = memory.data(BASES * BLOCK_BYTES, 16);

// The block in use, and a bit for each base that holds something.
let usedBytes: i32 = 0;
let radius: f32 = 0;
let touched: i32 = 0;
let puffTable: usize = 0;
/** For the benchmark: how many plumes and puffs have been read from the tables. */
export let farLookUps: f64 = 0;

function addTo(address: usize, weight: v128, value: v128): void {
  v128.store(address, f32x4.add(v128.load(address), f32x4.mul(weight, value)));
}

function addPuffs(x: v128, y: v128, weight: v128): void {
  for (let i = 0; i < usedBytes; i += 16) {
    const dx = f32x4.add(x, v128.load(PLACES + i));
    const dy = f32x4.add(y, v128.load(PLACES + i, BLOCK_BYTES));
    const argument = f32x4.add(f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy)), f32x4.splat(PUFF_FIRST));
    const offsets = inline.always(rowOffsets(argument));
    const row0 = v128.load(puffTable + i32x4.extract_lane(offsets, 0));
    const row1 = v128.load(puffTable + i32x4.extract_lane(offsets, 1));
    const row2 = v128.load(puffTable + i32x4.extract_lane(offsets, 2));
    const row3 = v128.load(puffTable + i32x4.extract_lane(offsets, 3));
    const values01 = v128.shuffle<f32>(row0, row1, 0, 4, 1, 5);
    const values23 = v128.shuffle<f32>(row2, row3, 0, 4, 1, 5);
    const slopes01 = v128.shuffle<f32>(row0, row1, 2, 6, 3, 7);
    const slopes23 = v128.shuffle<f32>(row2, row3, 2, 6, 3, 7);
    const beyond = inline.always(beyondRow(argument));
    const day = f32x4.mul(v128.shuffle<f64>(slopes01, slopes23, 0, 2), beyond);
    const night = f32x4.mul(v128.shuffle<f64>(slopes01, slopes23, 1, 3), beyond);
    inline.always(
      addTo(SUMS + 16 * BLOCK_BYTES + i, weight, f32x4.add(v128.shuffle<f64>(values01, values23, 0, 2), day)),
    );
    inline.always(
      addTo(SUMS + 17 * BLOCK_BYTES + i, weight, f32x4.add(v128.shuffle<f64>(values01, values23, 1, 3), night)),
    );
  }
}

/** Adds so many metres of road, from which the block's centre is x east and y north. */
function addSource(x: f32, y: f32, metres: f32): void {
  const weight = f32x4.splat(metres);
  const start = f32x4.splat(edge);
  addPuffs(f32x4.splat(x), f32x4.splat(y), weight);
  let count = 2;
  for (let from = 0; from < 16; from++) {
    const ex = load<f32>(WINDS + 8 * from);
    const ey = load<f32>(WINDS + 8 * from, 4);
    const downwind = x * ex + y * ey;
    if (downwind + radius <= 0) continue;
    const across = x * ey - y * ex;
    const aside = abs(across) - radius;
    if (aside > 0 && aside * aside * inline.always(narrowness(downwind + radius)) > MOST_HALVINGS) continue;
    touched |= 1 << from;
    count++;
    const east = f32x4.splat(ex);
    const north = f32x4.splat(ey);
    for (let i = 0, sums = SUMS + from * BLOCK_BYTES; i < usedBytes; i += 16) {
      const dx = v128.load(PLACES + i);
      const dy = v128.load(PLACES + i, BLOCK_BYTES);
      const ahead = f32x4.add(f32x4.splat(downwind), f32x4.add(f32x4.mul(dx, east), f32x4.mul(dy, north)));
      const right = f32x4.add(f32x4.splat(across), f32x4.sub(f32x4.mul(dx, north), f32x4.mul(dy, east)));
      const plume = v128.and(inline.always(plumeAt(ahead, right, start)), f32x4.gt(ahead, f32x4.splat(0)));
      inline.always(addTo(sums + i, weight, plume));
    }
  }
  farLookUps += <f64>((count * usedBytes) >> 2);
}

/** Adds a stretch, from whose start the block's centre is x east and y north. It is halved until a rule serves it. */
function addStretch(x: f64, y: f64, ex: f64, ey: f64, length: f64): void {
  const along = x * ex + y * ey;
  const right = x * ey - y * ex;
  const beyond = along < 0 ? along : along > length ? along - length : 0;
  const nearest = <f32>sqrt(beyond * beyond + right * right) - radius;
  // The table holds log₂e / 2σy².
  const perSigma = sqrt<f32>(narrowness(nearest) * <f32>(2 * Math.LN2));
  // An unstable air's plume can be wider than the distance over which it fades.
  const sigmas = <f32>length * (isFlow ? max(perSigma, 4 / nearest) : perSigma);
  let count = 1;
  while (count <= 4 && sigmas > load<f32>(LONGEST + 4 * count - 4)) count++;
  if (count > 4) {
    addStretch(x, y, ex, ey, length / 2);
    addStretch(x - (ex * length) / 2, y - (ey * length) / 2, ex, ey, length / 2);
    return;
  }
  for (let node = RULES + 4 * count * (count - 1), end = node + 8 * count; node < end; node += 8) {
    const at = length * load<f32>(node);
    addSource(<f32>(x - at * ex), <f32>(y - at * ey), <f32>length * load<f32>(node, 4));
  }
}

/** Centres a block on its places, and gives the centre. Rows are filled up to whole vectors with their last place. */
function useBlock(xs: usize, columns: i32, ys: usize, rows: i32, rowFloats: i32): v128 {
  const first = f64x2(load<f64>(xs), load<f64>(ys));
  const half = f64x2.mul(
    f64x2.sub(f64x2(load<f64>(xs + 8 * columns - 8), load<f64>(ys + 8 * rows - 8)), first),
    f64x2.splat(0.5),
  );
  const centre = f64x2.add(first, half);
  const squares = f64x2.mul(half, half);
  radius = <f32>sqrt(f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1));
  usedBytes = 4 * rowFloats * rows;
  for (let row = 0, at = PLACES; row < rows; row++) {
    for (let column = 0; column < rowFloats; column++, at += 4) {
      store<f32>(at, <f32>(load<f64>(xs + 8 * min(column, columns - 1)) - f64x2.extract_lane(centre, 0)));
      store<f32>(at, <f32>(load<f64>(ys + 8 * row) - f64x2.extract_lane(centre, 1)), BLOCK_BYTES);
    }
  }
  return centre;
}

/**
 * Adds the road in use to the fields of a lattice, whose x and y are listed, in blocks of `side` × `side`. The places
 * lie `stride` bytes apart, row by row. Each of `setCount` sets has 24 emissions and a field at each place.
 */
export function addFarRoad(
  xs: usize,
  columns: i32,
  ys: usize,
  rows: i32,
  side: i32,
  segments: usize,
  segmentCount: i32,
  puffRows: usize,
  emissions: usize,
  setCount: i32,
  fields: usize,
  stride: i32,
): void {
  puffTable = tableOrigin(puffRows, PUFF_FIRST);
  for (let row = 0; row < rows; row += side) {
    for (let column = 0; column < columns; column += side) {
      const across = min(side, columns - column);
      const up = min(side, rows - row);
      const centre = useBlock(xs + 8 * column, across, ys + 8 * row, up, side);
      touched = 3 << 16;
      for (let s = 0, at = segments; s < segmentCount; s++, at += 8 * SEGMENT_DOUBLES) {
        const x = f64x2.extract_lane(centre, 0) - load<f64>(at);
        const y = f64x2.extract_lane(centre, 1) - load<f64>(at, 8);
        addStretch(x, y, load<f64>(at, 16), load<f64>(at, 24), load<f64>(at, 32));
      }
      for (; touched; touched &= touched - 1) {
        const base = ctz(touched);
        const sums = SUMS + base * BLOCK_BYTES;
        for (let set = 0; set < setCount; set++) {
          const first = fields + 4 * set * FIELD_FLOATS + base * BASE_BYTES + (row * columns + column) * stride;
          for (let j = 0; j < up; j++)
            inline.always(
              addHours(sums + 4 * side * j, across, emissions + set * BASE_BYTES, first + j * columns * stride, stride),
            );
        }
        for (let i = 0; i < usedBytes; i += 16) v128.store(sums + i, f32x4.splat(0));
      }
    }
  }
}
