import { max } from 'd3-array';
import { PUFF_DAY, PUFF_NIGHT } from '../../dispersion/road-line.js';
import { ABREAST_M } from '../../dispersion/road-point.js';
import type { Segment } from '../../geometry/plane.js';
import { SECTOR_RADIANS } from '../../weather/directions.js';
import type { RoadEmitter, Tile } from '../job.js';
import { MOST_TABLE_BYTES } from '../tabulate.js';
import { kernels } from '../wasm.js';
import { loadRoadTables } from './table.js';

/** A segment with the edges of the wedges that it crosses, in the layout of kernels/road.ts. */
export function packSegment({ start, direction, lengthM }: Segment): number[] {
  const sectors = (Math.atan2(direction[0], direction[1]) + Math.PI) / SECTOR_RADIANS;
  const wedge = Math.floor(sectors);
  const packed = [start[0], start[1], direction[0], direction[1], lengthM, wedge];
  for (const first of [wedge + 1 - sectors, sectors - wedge])
    for (let i = 0; i < 8; i++) packed.push(1 / Math.tan((first + i) * SECTOR_RADIANS));
  return packed;
}

/** A road's 18 weights into a layer, in the same layout. */
export function packTerm(weights: readonly number[], layer: number): number[] {
  const packed: number[] = [];
  for (let slot = 0, slots = kernels().constant('PLUME_SLOTS'); slot < slots; slot++)
    packed.push(weights[(slot + 13) % 16]!);
  packed.push(weights[PUFF_DAY]!, weights[PUFF_NIGHT]!, 0, 0, Math.max(...packed), layer, 0, 0);
  return packed;
}

/** Gives, for each layer and receptor of a tile, the roads' value and then its envelope. */
export function roadKernel(
  roads: readonly (Omit<RoadEmitter, 'terms'> & { terms: Float32Array })[],
  layerCount: number,
): (tile: Tile) => Float64Array {
  const wasm = kernels();
  const packed = roads.map(({ segments, terms, shape }) => ({
    shape,
    segments: Float64Array.from(segments.flatMap(packSegment)),
    terms,
  }));
  return ({ xy, heightM }) => {
    const at = wasm.scratch({
      receptors: xy.byteLength,
      segments: max(packed, (road) => road.segments.byteLength) ?? 0,
      terms: max(packed, (road) => road.terms.byteLength) ?? 0,
      plume: MOST_TABLE_BYTES,
      puff: MOST_TABLE_BYTES,
      out: layerCount * xy.byteLength,
    });
    wasm.doubles(at.receptors, xy.length).set(xy);
    const out = wasm.doubles(at.out, layerCount * xy.length).fill(0);
    for (const { shape, segments, terms } of packed) {
      loadRoadTables({ ...shape, receptorHeightM: heightM }, at);
      wasm.doubles(at.segments, segments.length).set(segments);
      wasm.floats(at.terms, terms.length).set(terms);
      wasm.exports.addRoad(
        at.receptors,
        xy.length / 2,
        at.segments,
        segments.length / wasm.constant('SEGMENT_DOUBLES'),
        at.terms,
        terms.length / wasm.constant('TERM_FLOATS'),
        ABREAST_M,
        at.out,
      );
    }
    return out;
  };
}
