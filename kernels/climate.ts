// A road by the similarity model, whose year is a sum over many airs. This is AssemblyScript.
//
// The airs are summed once for each hour of the day, in a band's stencil or in the near field's table. A term's weights
// are then its road's 24 emissions, and the lattices are served as for the manual's formula.
import { spreadRoad, stencilAt, useStencil } from './bands';
import { columns, rows, south, spacing, west } from './lattice';
import { addNearOfTerm } from './near';
import { foldedAt, GAUSS, HALF, LAGRANGE, ringCount, ringDistance, useRingsOfNear } from './near-table';
import { layerOf, SEGMENT_DOUBLES, TERM_FLOATS, useFade } from './road';
import { edge, narrowness, plumeAt, puffsAt, useFlow } from './road-tables';
import { larger, risen, smaller } from './simd';
import { WINDS } from './winds';

/** The 24 hours of 4 places. */
export const HOURS_BYTES: i32 = 24 * 16;
/** An air is the addresses of its two tables, then where its lists for 16 directions and for meander start, and their end. */
export const AIR_INTEGERS: i32 = 20;
/** A plume that has fallen by this many halvings across the wind is left out. */
const MOST_HALVINGS: f32 = 17;

const AHEAD = memory.data(16 * 64, 16);
/** What meanders at the 4 places in hand, by hour. It is the same whichever way they are turned. */
const MEANDER = memory.data(HOURS_BYTES, 16);

let airs: usize = 0;
let airCount: i32 = 0;
/** The plumes that reach the 4 places: 16 bytes of values, then the address of the air's lists, and the direction. */
let reaching: usize = 0;
let reachingEnd: usize = 0;
export const REACHING_BYTES: i32 = 16 * 32;

/** A list's entries are an hour's offset in bytes, and its weight. `scratch` has REACHING_BYTES for each air. */
export function useAirs(list: usize, count: i32, scratch: usize): void {
  airs = list;
  airCount = count;
  reaching = scratch;
}

/** Adds a value to the hours of a list, by their weights. */
function addToHours(out: usize, value: v128, list: usize): void {
  for (let entry = load<usize>(list), end = load<usize>(list, 4); entry < end; entry += 8) {
    const hour = out + load<i32>(entry);
    v128.store(hour, f32x4.add(v128.load(hour), f32x4.mul(value, v128.load32_splat(entry, 4))));
  }
}

function note(value: v128, air: usize, from: i32): void {
  v128.store(reachingEnd, value);
  store<usize>(reachingEnd, air + 8, 16);
  store<i32>(reachingEnd, from, 20);
  reachingEnd += 32;
}

/** Finds each air's plumes and meander at 4 places that are dx east and dy north of a source. */
function findReaching(dx: v128, dy: v128): void {
  const squared = f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy));
  const furthest = sqrt(max(f32x4.extract_lane(squared, 0), f32x4.extract_lane(squared, 3)));
  reachingEnd = reaching;
  memory.fill(MEANDER, 0, HOURS_BYTES);
  // For each wind that blows towards any of them: x, y and y², whose lanes upwind are infinite; then its number.
  let end = AHEAD;
  for (let from = 0; from < 16; from++) {
    const ex = v128.load32_splat(WINDS + 8 * from);
    const ey = v128.load32_splat(WINDS + 8 * from, 4);
    const x = f32x4.add(f32x4.mul(dx, ex), f32x4.mul(dy, ey));
    const y = f32x4.sub(f32x4.mul(dx, ey), f32x4.mul(dy, ex));
    const isAhead = f32x4.ge(x, f32x4.splat(0));
    if (!v128.any_true(isAhead)) continue;
    v128.store(end, x);
    v128.store(end, y, 16);
    v128.store(end, v128.bitselect(f32x4.mul(y, y), f32x4.splat(Infinity), isAhead), 32);
    store<i32>(end, from, 48);
    end += 64;
  }
  for (let air = airs, last = airs + 4 * AIR_INTEGERS * airCount; air < last; air += 4 * AIR_INTEGERS) {
    useFlow(load<usize>(air), load<usize>(air, 4));
    inline.always(addToHours(MEANDER, inline.always(puffsAt(squared)), air + 72));
    // A calm has no directions.
    if (load<usize>(air, 8) == load<usize>(air, 72)) continue;
    const widest = f32x4.splat(MOST_HALVINGS / narrowness(furthest));
    for (let wind = AHEAD; wind < end; wind += 64) {
      const reaches = f32x4.lt(v128.load(wind, 32), widest);
      if (!v128.any_true(reaches)) continue;
      const plume = inline.always(plumeAt(v128.load(wind), v128.load(wind, 16), f32x4.splat(edge)));
      inline.always(note(v128.and(reaches, plume), air, load<i32>(wind, 48)));
    }
  }
}

/**
 * Stores each hour's sum of what was found, times a window, as if the places were mirrored about north where `sense` is
 * −1, and were then so many directions further round.
 */
function storeHours(out: usize, sense: i32, turn: i32, window: v128): void {
  memory.copy(out, MEANDER, HOURS_BYTES);
  for (let found = reaching; found < reachingEnd; found += 32) {
    const list = load<usize>(found, 16) + 4 * ((sense * load<i32>(found, 20) + turn) & 15);
    inline.always(addToHours(out, v128.load(found), list));
  }
  for (let hour = out; hour < out + HOURS_BYTES; hour += 16) {
    const value = f32x4.mul(v128.load(hour), window);
    // Denormal floats are slow.
    v128.store(hour, v128.and(value, f32x4.gt(f32x4.abs(value), f32x4.splat(1e-25))));
  }
}

/** The 4 places' values for a term. */
function folded(hours: usize, term: usize): v128 {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  for (let end = hours + HOURS_BYTES; hours < end; hours += 48, term += 12) {
    a = f32x4.add(a, f32x4.mul(v128.load(hours), v128.load32_splat(term)));
    b = f32x4.add(b, f32x4.mul(v128.load(hours, 16), v128.load32_splat(term, 4)));
    c = f32x4.add(c, f32x4.mul(v128.load(hours, 32), v128.load32_splat(term, 8)));
  }
  return f32x4.add(f32x4.add(a, b), c);
}

/** A band's row has so many blocks of 4 nodes from its middle to the east, and then as many from there to the west. */
function blocksAt(reach: i32, row: i32): i32 {
  return ((<i32>sqrt(<f64>(reach * reach - row * row))) >> 2) + 1;
}

/**
 * Tabulates the airs in use for the band that rises between two distances and falls between two more. The plumes are
 * found in one quadrant, and serve its mirror images with other directions' weights.
 */
export function storeBand(riseFrom: f32, riseTo: f32, fallFrom: f32, fallTo: f32, reach: i32, out: usize): void {
  const step = f32x4.splat(<f32>spacing);
  let end = out;
  for (let row = -reach; row <= reach; row++) end += 2 * blocksAt(reach, row) * HOURS_BYTES;
  for (let row = reach; row >= 0; row--) {
    const half = blocksAt(reach, row) * HOURS_BYTES;
    end -= 2 * half;
    for (let offset = 0, column = 0; offset < half; offset += HOURS_BYTES, column += 4) {
      const dx = f32x4.mul(f32x4.add(f32x4.splat(<f32>column), f32x4(0, 1, 2, 3)), step);
      const dy = f32x4.mul(f32x4.splat(<f32>row), step);
      const window = f32x4.sub(risen(dx, dy, riseFrom, riseTo), risen(dx, dy, fallFrom, fallTo));
      reachingEnd = reaching;
      if (v128.any_true(f32x4.ne(window, f32x4.splat(0)))) findReaching(dx, dy);
      storeHours(end + offset, 1, 0, window);
      storeHours(end + half + offset, -1, 0, window);
      storeHours(out + offset, -1, 8, window);
      storeHours(out + half + offset, 1, 8, window);
    }
    out += 2 * half;
  }
}

/** Folds the blocks of half a row that hold its nodes `from` to `to` steps out. `sense` is −1 for the western half. */
function foldHalfRow(hours: usize, blocks: i32, row: i32, sense: i32, from: f64, to: f64, term: usize): void {
  const last = <i32>smaller(floor(to / 4), blocks - 1);
  for (let block = (<i32>larger(from, 0)) >> 2; block <= last; block++) {
    const value = inline.always(folded(hours + block * HOURS_BYTES, term));
    if (sense > 0) v128.store(stencilAt(4 * block, row), value);
    else v128.store(stencilAt(-4 * block - 3, row), v128.shuffle<f32>(value, value, 3, 2, 1, 0));
  }
}

/** Adds one road's band, as `storeBand` left it at `band`. Only the part of the stencil that meets the lattice is folded. */
export function addClimateBand(
  segments: usize,
  segmentCount: i32,
  terms: usize,
  termCount: i32,
  band: usize,
  reach: i32,
  stencil: usize,
): void {
  let left = Infinity;
  let right = -Infinity;
  let bottom = Infinity;
  let top = -Infinity;
  for (let end = 0; end < 2 * segmentCount; end++) {
    const segment = segments + (end >> 1) * SEGMENT_DOUBLES * 8;
    const along = (end & 1) * load<f64>(segment, 32);
    const x = (load<f64>(segment) + along * load<f64>(segment, 16) - west) / spacing;
    const y = (load<f64>(segment, 8) + along * load<f64>(segment, 24) - south) / spacing;
    left = smaller(left, x);
    right = larger(right, x);
    bottom = smaller(bottom, y);
    top = larger(top, y);
  }
  useStencil(reach, stencil);
  for (let term = terms; term < terms + termCount * TERM_FLOATS * 4; term += TERM_FLOATS * 4) {
    for (let row = -reach, hours = band; row <= reach; row++) {
      const blocks = blocksAt(reach, row);
      // A charge lies up to 2 nodes from its road.
      if (row >= -top - 3 && row <= rows + 2 - bottom) {
        foldHalfRow(hours, blocks, row, 1, -right - 3, columns + 2 - left, term);
        foldHalfRow(hours + blocks * HOURS_BYTES, blocks, row, -1, left - columns - 2, right + 3, term);
      }
      hours += 2 * blocks * HOURS_BYTES;
    }
    spreadRoad(layerOf(term), segments, segmentCount);
  }
}

/** Tabulates the airs in use as near-table.ts lays out its rings, out to a distance. */
export function storeNear(to: f32, rings: i32, parts: i32, out: usize): void {
  useFlow(0, 0);
  useRingsOfNear(to, rings, parts, 0);
  const east = f32x4.splat(<f32>-Math.sin(Math.PI / 16));
  const north = f32x4.splat(<f32>-Math.cos(Math.PI / 16));
  for (let cell = 0, cells = parts * ringCount; cell < cells; cell++) {
    const tangent = f32x4.mul(
      f32x4.add(v128.load(GAUSS), f32x4.splat(<f32>(cell % parts) - <f32>parts / 2)),
      f32x4.splat((2 * HALF) / <f32>parts),
    );
    // The first ring has no size, but its bearings still tell which plumes reach it.
    const distance = f32x4.splat(max(ringDistance(cell / parts), <f32>1e-3));
    const ahead = f32x4.div(distance, f32x4.sqrt(f32x4.add(f32x4.mul(tangent, tangent), f32x4.splat(1))));
    findReaching(
      f32x4.mul(ahead, f32x4.add(east, f32x4.mul(tangent, north))),
      f32x4.mul(ahead, f32x4.sub(north, f32x4.mul(tangent, east))),
    );
    for (let wedge = 0; wedge < 16; wedge++)
      storeHours(out + (wedge * cells + cell) * HOURS_BYTES, 1, wedge, v128.load(LAGRANGE));
  }
}

/** Adds one road's near field, as `storeNear` left it at `near`, fading out between two distances. A margin of nodes is passed over. */
export function addClimateNear(
  segments: usize,
  segmentCount: i32,
  terms: usize,
  termCount: i32,
  near: usize,
  from: f32,
  to: f32,
  rings: i32,
  parts: i32,
  table: usize,
  abreast: f64,
  margin: i32,
): void {
  useFlow(0, 0);
  useRingsOfNear(to, rings, parts, table);
  useFade(from, to);
  for (let term = terms; term < terms + termCount * TERM_FLOATS * 4; term += TERM_FLOATS * 4) {
    for (let wedge = 0, hours = near; wedge < 16; wedge++)
      for (let i = 0; i < parts * ringCount; i++, hours += HOURS_BYTES)
        v128.store(foldedAt(wedge, i), inline.always(folded(hours, term)));
    addNearOfTerm(segments, segmentCount, term, abreast, margin);
  }
}
