import { foldRoadWeights } from '../../dispersion/road-annual.js';
import type { AnnualJob, Evaluator } from '../job.js';
import { packTerm, roadKernel } from '../road/kernel.js';
import { roadsAt } from './direct.js';

/**
 * A value this far below its envelope comes from the far tails of plumes, where a table loses its relative accuracy.
 * That takes a wind table with empty directions and next to no weak wind. Such receptors are computed directly.
 */
export const TAIL_SHARE = 0.02;

/** The roads of a job, by the WebAssembly kernel. */
export function cpuRoads(job: AnnualJob): Evaluator {
  const roads = roadKernel(
    job.roads.map((road) => ({
      ...road,
      terms: Float32Array.from(
        road.terms.flatMap(({ wind, emission, layer }) => packTerm(foldRoadWeights(wind, emission), layer)),
      ),
    })),
    job.layerCount,
  );
  return (tile) => {
    const count = tile.xy.length / 2;
    const pairs = roads(tile);
    const values = new Float64Array(job.layerCount * count);
    for (let r = 0; r < count; r++) {
      let exact: Float64Array | undefined;
      for (let layer = 0; layer < job.layerCount; layer++) {
        const i = layer * count + r;
        values[i] =
          pairs[2 * i]! < TAIL_SHARE * pairs[2 * i + 1]!
            ? (exact ??= roadsAt(job, [tile.xy[2 * r]!, tile.xy[2 * r + 1]!], tile.heightM))[layer]!
            : pairs[2 * i]!;
      }
    }
    return values;
  };
}
