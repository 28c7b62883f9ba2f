// A job's sources as flat arrays for the GPU kernels, in batches small enough for one launch.
import { range } from 'd3-array';
import { foldRoadWeights } from '../../../dispersion/road-annual.js';
import { EDGE_ANGLES } from '../../../dispersion/sectors.js';
import type { XY } from '../../../geometry/plane.js';
import { DOWNWIND } from '../../../weather/directions.js';
import type { AnnualJob } from '../../job.js';
import { packSegment, packTerm } from '../../road/kernel.js';
import { roadTables } from '../../road/table.js';
import { kernels } from '../../wasm.js';
import { TAIL_SHARE } from '../cpu.js';
import { flatRows, ROW_LAYOUT } from '../radial-curves.js';
import { MOST_ITEMS } from './device.js';

export interface Batch {
  kernel: 'roads' | 'points';
  /** Where each layer's items start, then the kernel's other arrays. */
  arrays: [starts: Float32Array, ...rest: Float32Array[]];
}

/** Float32 counts exactly to 16 million, which the tables' places must stay under. */
const MOST_TABLE_FLOATS = 4_000_000;

/** Collects items by layer, and the tables that they point into. */
class Collector {
  readonly batches: Batch[] = [];
  private items: number[][][] = [];
  private tables = new Map<Float32Array, number>();
  private floats = 0;
  private count = 0;

  constructor(
    private readonly kernel: Batch['kernel'],
    private readonly layerCount: number,
    private readonly arraysOf: (tables: Float32Array) => Float32Array[],
  ) {}

  add(layer: number, tables: readonly Float32Array[], itemOf: (places: number[]) => number[]): void {
    if (this.count === MOST_ITEMS || this.floats > MOST_TABLE_FLOATS) this.close();
    for (const table of tables.filter((each) => !this.tables.has(each))) {
      this.tables.set(table, this.floats);
      this.floats += table.length;
    }
    (this.items[layer] ??= []).push(itemOf(tables.map((table) => this.tables.get(table)!)));
    this.count++;
  }

  close(): Batch[] {
    if (this.count === 0) return this.batches;
    const starts = new Float32Array(this.layerCount + 1);
    for (const layer of range(this.layerCount)) starts[layer + 1] = starts[layer]! + (this.items[layer]?.length ?? 0);
    const tables = new Float32Array(this.floats);
    for (const [table, place] of this.tables) tables.set(table, place);
    this.batches.push({
      kernel: this.kernel,
      arrays: [starts, Float32Array.from(this.items.flat(2)), ...this.arraysOf(tables)],
    });
    [this.items, this.tables, this.floats, this.count] = [[], new Map<Float32Array, number>(), 0, 0];
    return this.batches;
  }
}

const GAUSS_3 = [0.5 - Math.sqrt(0.15), 5 / 18, 0.5, 8 / 18, 0.5 + Math.sqrt(0.15), 5 / 18];

/** Positions are taken from `origin`, so that Float32 holds them well. No source is beyond `reachM` of a receptor. */
export function batchesOf(
  { roads, families, layerCount }: AnnualJob,
  [x0, y0]: XY,
  heightM: number,
  reachM: number,
): Batch[] {
  const roadKnown = Float32Array.of(
    kernels().constant('PLUME_FIRST'),
    kernels().constant('PUFF_FIRST'),
    TAIL_SHARE,
    0,
    ...GAUSS_3,
    ...DOWNWIND.flat(),
  );
  const lines = new Collector('roads', layerCount, (tables) => [tables, roadKnown]);
  for (const { segments, shape, terms } of roads) {
    const { plume, puff } = roadTables({ ...shape, receptorHeightM: heightM }, reachM);
    for (const { layer, wind, emission } of terms) {
      const term = Float32Array.from(packTerm(foldRoadWeights(wind, emission), layer));
      for (const segment of segments) {
        const moved = packSegment({ ...segment, start: [segment.start[0] - x0, segment.start[1] - y0] });
        lines.add(layer, [plume, puff, term], (places) => [...moved, shape.widthM, ...places]);
      }
    }
  }
  const pointKnown = Float32Array.of(
    ...ROW_LAYOUT,
    ...EDGE_ANGLES.flatMap((angle) => [Math.sin(angle), Math.cos(angle)]),
  );
  const spots = new Collector('points', layerCount, (tables) => [tables, pointKnown]);
  for (const { climate, smoothing, sources } of families.filter((each) => each.sources.length > 0)) {
    const rows = flatRows(climate, heightM, reachM);
    for (const { footprint, terms } of sources) {
      if (footprint.kind !== 'point') continue;
      for (const { layer, weight } of terms)
        spots.add(layer, [rows], ([place]) => [
          footprint.at[0] - x0,
          footprint.at[1] - y0,
          weight,
          place!,
          Number(smoothing),
        ]);
    }
  }
  return [...lines.close(), ...spots.close()];
}
