import { join } from 'node:path';
import { planAnnual } from '../dist/src/engine/annual/plan.js';
import { gridPoint } from '../dist/src/geometry/grid.js';
import { loadScenario } from '../dist/src/scenario/load.js';
import { baselineOf } from './baseline.js';
import { ROAD_SCENARIO } from './road-scenario.js';
import { evenSample, scratch, sourcesAlong } from './support.js';

/** The unit of time: a million evaluations of the plain annual road formula, with its weights already folded. */
export async function yardstickJob() {
  const [owner] = (await loadScenario(join(scratch({ 'road.yaml': ROAD_SCENARIO }), 'road.yaml'))).cases;
  const [job, { grid }] = [planAnnual([{ owner, pollutant: 'NOx' }], 'cpu'), owner];
  const count = 1e6 / sourcesAlong(job.roads[0].segments).length;
  const receptors = evenSample(grid.columns * grid.rows, count).map((i) => gridPoint(grid, i));
  const baseline = baselineOf(job, grid.heightM);
  return () => receptors.map(baseline);
}
