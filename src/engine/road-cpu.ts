import { max } from 'd3-array';
import { foldRoadWeights } from '../dispersion/road-annual.js';
import { PUFF_DAY } from '../dispersion/road-line.js';
import { ABREAST_M } from '../dispersion/road-point.js';
import type { Segment } from '../geometry/plane.js';
import { SECTOR_RADIANS } from '../weather/directions.js';
import type { RoadEmitter, Tile } from './job.js';
import { roadTables } from './road-table.js';
import { MOST_TABLE_BYTES } from './tabulate.js';
import { kernels } from './wasm.js';

/** A segment with the edges of the wedges that it crosses, in the layout of kernels/road.ts. */
function packSegment({ start, direction, lengthM }: Segment): number[] {
  const sectors = (Math.atan2(direction[0], direction[1]) + Math.PI) / SECTOR_RADIANS;
  const wedge = Math.floor(sectors);
  const cotangents = (first: number): number[] =>
    Array.from({ length: 8 }, (_, i) => 1 / Math.tan((first + i) * SECTOR_RADIANS));
  return [...start, ...direction, lengthM, wedge, ...cotangents(wedge + 1 - sectors), ...cotangents(sectors - wedge)];
}

function packTerm({ layer, wind, emission }: RoadEmitter['terms'][number]): number[] {
  const weights = foldRoadWeights(wind, emission);
  const plumes = Array.from({ length: kernels().constant('PLUME_SLOTS') }, (_, slot) => weights[(slot + 13) % 16]!);
  return [...plumes, ...weights.slice(PUFF_DAY), 0, 0, Math.max(...plumes), layer, 0, 0];
}

/** Gives, for each layer and receptor of a tile, the roads' value and then its envelope. */
export function roadKernel(roads: readonly RoadEmitter[], layerCount: number): (tile: Tile) => Float64Array {
  const wasm = kernels();
  const packed = roads.map(({ segments, terms, shape }) => ({
    shape,
    segments: Float64Array.from(segments.flatMap(packSegment)),
    terms: Float32Array.from(terms.flatMap(packTerm)),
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
      const { plume, puff } = roadTables({ ...shape, receptorHeightM: heightM });
      wasm.floats(at.plume, plume.length).set(plume);
      wasm.floats(at.puff, puff.length).set(puff);
      wasm.doubles(at.segments, segments.length).set(segments);
      wasm.floats(at.terms, terms.length).set(terms);
      wasm.exports.addRoad(
        at.receptors,
        xy.length / 2,
        at.segments,
        segments.length / wasm.constant('SEGMENT_DOUBLES'),
        at.terms,
        terms.length / wasm.constant('TERM_FLOATS'),
        shape.widthM,
        at.plume,
        at.puff,
        ABREAST_M,
        at.out,
      );
    }
    return out;
  };
}
