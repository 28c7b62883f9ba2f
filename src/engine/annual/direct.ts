import { max, min } from 'd3-array';
import { annualMeans } from '../../dispersion/road-annual.js';
import { alongPath } from '../../dispersion/road-line.js';
import type { XY } from '../../geometry/plane.js';
import type { AnnualJob } from '../job.js';

/** The roads in every layer at one receptor, by the formulas as written, in float64. */
export function roadsAt(job: AnnualJob, receptor: XY, receptorHeightM: number): Float64Array {
  const values = new Float64Array(job.layerCount);
  for (const { segments, shape, year, terms } of job.roads) {
    // A plume that adds under 10⁻⁹ of what a layer already holds is passed over. In a city most do.
    const negligible = min(terms, ({ layer, emission }) => (1e-9 * values[layer]!) / max(emission)!) ?? 0;
    const means = annualMeans(alongPath(segments, receptor, negligible), { ...shape, year, receptorHeightM }, terms);
    terms.forEach(({ layer }, i) => (values[layer]! += means[i]!));
  }
  return values;
}
