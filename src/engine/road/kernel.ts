import { max, range } from 'd3-array';
import { PUFF_DAY, PUFF_NIGHT } from '../../dispersion/road-line.js';
import { ABREAST_M, type RoadShape } from '../../dispersion/road-point.js';
import { boxOf, endsOf, type Segment, type XY } from '../../geometry/plane.js';
import { remembered } from '../../tables/memo.js';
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

/** A road's 18 weights into a layer, in the same layout. Its envelope takes the largest of the first `enveloped`. */
export function packTerm(weights: ArrayLike<number>, layer: number, enveloped = weights.length): number[] {
  const packed: number[] = [];
  for (let slot = 0, slots = kernels().constant('PLUME_SLOTS'); slot < slots; slot++)
    packed.push(weights[(slot + 13) % 16]!);
  let largest = 0;
  for (let i = 0; i < enveloped; i++) largest = Math.max(largest, weights[i]!);
  packed.push(weights[PUFF_DAY]!, weights[PUFF_NIGHT]!, 0, 0, largest, layer, 0, 0);
  return packed;
}

/** A road's 24 emissions into a layer, as kernels/climate.ts takes them. */
export const packHours = (emission: readonly number[], layer: number): number[] => [
  ...emission,
  0,
  0,
  0,
  0,
  0,
  layer,
  0,
  0,
];

/** Gives, for each layer and receptor of a tile, the roads' value and then its envelope. */
export function roadKernel(
  roads: readonly (Omit<RoadEmitter, 'terms'> & { terms: Float32Array })[],
  layerCount: number,
): (tile: Tile) => Float64Array {
  const wasm = kernels();
  const segmentsOf = remembered((segments: readonly Segment[]) => Float64Array.from(segments.flatMap(packSegment)));
  const packed = roads.map(({ segments, terms, shape }) => ({ shape, segments: segmentsOf(segments), terms }));
  const ends = [...new Set(roads.map(({ segments }) => segments))].flat().flatMap(endsOf);
  const corners = ends.length > 0 ? boxOf(ends) : [];
  const sizes = {
    segments: max(packed, (road) => road.segments.byteLength) ?? 0,
    terms: max(packed, (road) => road.terms.byteLength) ?? 0,
  };
  return ({ xy, heightM }) => {
    const [[west, south], [east, north]] = boxOf([
      ...corners,
      ...range(0, xy.length, 2).map((i): XY => [xy[i]!, xy[i + 1]!]),
    ]);
    const furthestM = Math.hypot(east - west, north - south) + 1;
    let loaded: RoadShape | undefined;
    const at = wasm.scratch({
      receptors: xy.byteLength,
      ...sizes,
      plume: MOST_TABLE_BYTES,
      puff: MOST_TABLE_BYTES,
      out: layerCount * xy.byteLength,
    });
    wasm.doubles(at.receptors, xy.length).set(xy);
    const out = wasm.doubles(at.out, layerCount * xy.length).fill(0);
    const [ownSegments, ownTerms] = [
      wasm.doubles(at.segments, sizes.segments / 8),
      wasm.floats(at.terms, sizes.terms / 4),
    ];
    for (const { shape, segments, terms } of packed) {
      if (shape !== loaded) loadRoadTables({ ...(loaded = shape), receptorHeightM: heightM }, at, furthestM);
      ownSegments.set(segments);
      ownTerms.set(terms);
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
