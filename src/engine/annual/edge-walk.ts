// The host of kernels/edges.ts, which integrates a table's field over routes and areas.
import { NEAREST_M } from '../../dispersion/point-annual.js';
import { Kernels } from '../wasm.js';
import type { Outline } from './outlines.js';
import type { RingTable } from './ring-table.js';
import { FIRST_ROW, UNITS_PER_M } from './rows.js';

/** Past this, the kernel's memory is used afresh. */
const MOST_DOUBLES = 8_000_000;

/** Over terrain, each receptor reads other tables, so they stay in a memory that no other kernel writes to. */
class Store {
  readonly wasm = new Kernels();
  readonly start = this.wasm.scratch({ all: 8 * MOST_DOUBLES }).all;
  doubles = this.wasm.doubles(this.start, MOST_DOUBLES);
  private places = new WeakMap<Float64Array, number>();
  /** The doubles from here on are free. */
  used = 0;

  /** Makes sure of room for so many more doubles. It may forget everything. */
  reserve(length: number): void {
    if (this.used + length <= this.doubles.length) return;
    [this.places, this.used] = [new WeakMap(), 0];
    if (length > this.doubles.length)
      this.doubles = this.wasm.doubles(this.wasm.scratch({ all: 8 * length }).all, length);
  }

  /** The address of a copy of numbers that never change. */
  kept(numbers: Float64Array): number {
    let place = this.places.get(numbers);
    if (place === undefined) {
      this.places.set(numbers, (place = this.used));
      this.doubles.set(numbers, place);
      this.used += numbers.length;
    }
    return this.start + 8 * place;
  }
}

let store: Store | undefined;

/** The greatest distance from any receptor to any part of an outline's box. */
function reachM({ packed }: Outline, xy: Float64Array): number {
  let most = 0;
  for (let i = 0; i < xy.length; i += 2) {
    const x = Math.max(xy[i]! - packed[0]!, packed[2]! - xy[i]!);
    const y = Math.max(xy[i + 1]! - packed[1]!, packed[3]! - xy[i + 1]!);
    most = Math.max(most, x * x + y * y);
  }
  return Math.sqrt(most) + 1;
}

/**
 * For each receptor in turn, gives an integral for each 16 `weights`. They weigh the directions, and with smoothing must
 * be equal. An integral is NaN where the adaptive ones must be asked. The results hold until the next call.
 */
export function integrateOutline(
  outline: Outline,
  table: RingTable,
  xy: Float64Array,
  smoothing: boolean,
  weights: Float64Array,
): Float64Array {
  store ??= new Store();
  const rings = table.outTo(reachM(outline, xy));
  const count = weights.length / 16;
  const resultCount = (count * xy.length) / 2;
  store.reserve(rings.length + outline.packed.length + weights.length + xy.length + resultCount);
  const { useRings, integrateEdges } = store.wasm.exports;
  useRings(store.kept(rings), UNITS_PER_M, FIRST_ROW, NEAREST_M);
  const edgesAt = store.kept(outline.packed);
  const weightsAt = store.kept(weights);
  const { start, used, doubles } = store;
  const out = used + xy.length;
  doubles.set(xy, used);
  integrateEdges(
    edgesAt,
    outline.packed.byteLength,
    Number(outline.footprint.kind === 'area'),
    Number(smoothing),
    start + 8 * used,
    xy.length / 2,
    weightsAt,
    count,
    start + 8 * out,
  );
  return doubles.subarray(out, out + resultCount);
}
