import { dustFall } from '../../dispersion/dust.js';
import type { XY } from '../../geometry/plane.js';
import type { DustJob } from '../job.js';

export function dustAt(job: DustJob, receptor: XY): Float64Array {
  const values = new Float64Array(job.layerCount);
  for (const { regions, rose, c, terms } of job.sources) {
    const fall = regions.reduce((sum, region) => sum + dustFall(region, receptor, rose, c), 0);
    for (const { layer, weight } of terms) values[layer]! += weight * fall;
  }
  return values;
}
