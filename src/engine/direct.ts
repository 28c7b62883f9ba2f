import { dustFall } from '../dispersion/dust.js';
import { roadAnnualMean } from '../dispersion/road-annual.js';
import { alongPath, baseOf } from '../dispersion/road-line.js';
import type { XY } from '../geometry/plane.js';
import type { AnnualJob, DustJob } from './job.js';

/** The roads in every layer at one receptor, by the formulas as written, in float64. */
export function roadsAt(job: AnnualJob, receptor: XY, receptorHeightM: number): Float64Array {
  const values = new Float64Array(job.layerCount);
  for (const { segments, shape, terms } of job.roads) {
    const base = baseOf(alongPath(segments, receptor), { ...shape, receptorHeightM });
    for (const { layer, wind, emission } of terms) values[layer]! += roadAnnualMean(base, wind, emission);
  }
  return values;
}

export function dustAt(job: DustJob, receptor: XY): Float64Array {
  const values = new Float64Array(job.layerCount);
  for (const { regions, rose, c, terms } of job.sources) {
    const fall = regions.reduce((sum, region) => sum + dustFall(region, receptor, rose, c), 0);
    for (const { layer, weight } of terms) values[layer]! += weight * fall;
  }
  return values;
}
