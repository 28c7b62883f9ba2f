import { groups, max, sum } from 'd3-array';
import { foldRoadWeights } from '../../dispersion/road-annual.js';
import { type RoadClimate, weighedHours } from '../../dispersion/road-climate.js';
import { BASE_LENGTH, PUFF_DAY } from '../../dispersion/road-line.js';
import { inAir } from '../../dispersion/road-point.js';
import type { AnnualJob, Evaluator, RoadEmitter } from '../job.js';
import { onFewWidths } from '../road/few-widths.js';
import { packTerm, roadKernel } from '../road/kernel.js';
import { kernels } from '../wasm.js';
import { roadsAt } from './direct.js';

/**
 * A value this far below its envelope comes from the far tails of plumes, where a table loses its relative accuracy.
 * That takes a wind table with empty directions and next to no weak wind. Such receptors are computed directly.
 */
export const TAIL_SHARE = 0.02;

/** So are those with less than this, in s/m², by the similarity model: under a viaduct, its tables are too steep. */
const LEAST_DILUTION = 1e-9;

/** For each layer, the value under which that is so. */
export function floorsOf(job: AnnualJob): number[] {
  const floors = Array<number>(job.layerCount).fill(0);
  for (const { layer, emission } of job.roads.flatMap(({ year, terms }) => (year ? terms : [])))
    floors[layer] = Math.max(floors[layer]!, LEAST_DILUTION * max(emission)!);
  return floors;
}

type KernelRoad = Parameters<typeof roadKernel>[0][number];

/** By the similarity model, a road is one in each air. Those of one shape follow each other, and share its tables. */
function inAirs(roads: readonly RoadEmitter[], climate: RoadClimate): KernelRoad[] {
  const alike = groups(roads, ({ shape }) => JSON.stringify(shape)).map(([, some]) => some);
  const size = kernels().constant('TERM_FLOATS');
  return climate.flatMap(({ air, wind }) => {
    const entries = weighedHours(wind).flatMap((list, base) =>
      list.map(({ hour, weight }) => ({ base, hour, weight })),
    );
    const weights = new Float64Array(BASE_LENGTH);
    const all = new Float32Array(size * sum(roads, ({ terms }) => terms.length));
    let end = 0;
    return alike.flatMap((some) => {
      const shape = inAir(some[0]!.shape, air);
      return some.map(({ segments, terms }) => {
        for (const { emission, layer } of terms) {
          weights.fill(0);
          for (const { base, hour, weight } of entries) weights[base]! += weight * emission[hour]!;
          // What meanders has all the directions' weights together, and would swamp the envelope.
          all.set(packTerm(weights, layer, PUFF_DAY), end);
          end += size;
        }
        return { segments, shape, terms: all.subarray(end - size * terms.length, end) };
      });
    });
  });
}

function kernelRoads({ roads }: AnnualJob): KernelRoad[] {
  return groups(onFewWidths(roads), ({ year }) => year).flatMap(([year, some]) =>
    year
      ? inAirs(some, year.tuned)
      : some.map(({ segments, shape, terms }) => ({
          ...{ segments, shape },
          terms: Float32Array.from(
            terms.flatMap(({ wind, emission, layer }) => packTerm(foldRoadWeights(wind, emission), layer)),
          ),
        })),
  );
}

/** The roads of a job, by the WebAssembly kernel. */
export function cpuRoads(job: AnnualJob): Evaluator {
  const roads = roadKernel(kernelRoads(job), job.layerCount);
  const floors = floorsOf(job);
  return (tile) => {
    const count = tile.xy.length / 2;
    const pairs = roads(tile);
    const values = new Float64Array(job.layerCount * count);
    for (let r = 0; r < count; r++) {
      let exact: Float64Array | undefined;
      for (let layer = 0; layer < job.layerCount; layer++) {
        const i = layer * count + r;
        values[i] =
          pairs[2 * i]! < Math.max(TAIL_SHARE * pairs[2 * i + 1]!, floors[layer]!)
            ? (exact ??= roadsAt(job, [tile.xy[2 * r]!, tile.xy[2 * r + 1]!], tile.heightM))[layer]!
            : pairs[2 * i]!;
      }
    }
    return values;
  };
}
