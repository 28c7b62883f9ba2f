import { roadAnnualMean } from '../dispersion/road-annual.js';
import { pathBase } from '../dispersion/road-line.js';
import type { XY } from '../geometry/plane.js';
import type { Evaluator, Job } from './job.js';

/** Every layer at one receptor, by the formulas as written, in float64. */
export function directAt(job: Job, receptor: XY, receptorHeightM: number): Float64Array {
  const values = new Float64Array(job.layerCount);
  for (const { segments, shape, terms } of job.roads) {
    const base = pathBase(segments, receptor, { ...shape, receptorHeightM });
    for (const { layer, wind, emission } of terms) values[layer]! += roadAnnualMean(base, wind, emission);
  }
  return values;
}

export function directEvaluator(job: Job): Evaluator {
  return ({ xy, heightM }) => {
    const count = xy.length / 2;
    const values = new Float64Array(job.layerCount * count);
    for (let r = 0; r < count; r++) {
      directAt(job, [xy[2 * r]!, xy[2 * r + 1]!], heightM).forEach(
        (value, layer) => (values[layer * count + r] = value),
      );
    }
    return values;
  };
}
