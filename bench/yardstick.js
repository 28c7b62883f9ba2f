import { join } from 'node:path';
import { median } from 'd3-array';
import { planAnnual } from '../dist/src/engine/annual/plan.js';
import { gridPoint } from '../dist/src/geometry/grid.js';
import { loadScenario } from '../dist/src/scenario/load.js';
import { baselineOf } from './baseline.js';
import { ROAD_SCENARIO } from './road-scenario.js';
import { commandPeakMB, evenSample, figure, scratch, sourcesAlong, timed } from './support.js';

/** The unit of time: a million evaluations of the plain annual road formula, with its weights already folded. */
export async function yardstickJob() {
  const [owner] = (await loadScenario(join(scratch({ 'road.yaml': ROAD_SCENARIO }), 'road.yaml'))).cases;
  const [job, { grid }] = [planAnnual([{ owner, pollutant: 'NOx' }], 'cpu'), owner];
  const count = 1e6 / sourcesAlong(job.roads[0].segments).length;
  const receptors = evenSample(grid.columns * grid.rows, count).map((i) => gridPoint(grid, i));
  const baseline = baselineOf(job, grid.heightM);
  return () => receptors.map(baseline);
}

let yardstick;

/** Prints a command's time and memory. It and the yardstick take turns, so that a slow spell falls on both. */
export async function inYardsticks(label, args, targets = {}, repeats = 3) {
  yardstick ??= await yardstickJob();
  const turns = [];
  for (let i = 0; i < repeats; i++)
    turns.push({ unit: (await timed(yardstick, 1)).seconds, ...(await timed(() => commandPeakMB(args), 1)) });
  figure(
    `${label}: seconds`,
    median(turns, ({ seconds }) => seconds),
  );
  figure(
    `${label}: yardsticks`,
    median(turns, ({ seconds, unit }) => seconds / unit),
    targets.yardsticks,
  );
  figure(`${label}: peak MB`, Math.max(...turns.map(({ result }) => result)), targets.memory);
}
