import { join } from 'node:path';
import { evaluate } from '../dist/src/engine/evaluate.js';
import { planAnnual } from '../dist/src/engine/annual/plan.js';
import { gridPoint } from '../dist/src/geometry/grid.js';
import { loadScenario } from '../dist/src/scenario/load.js';
import { commandPeakMB, evenSample, figure, timed } from './support.js';

/** Times `cpu` on a scenario's whole grid against `direct` on an even sample of it, both on one worker. */
export async function compareBackends(folder, { samples, mostMB }) {
  const file = join(folder, 'scenario.yaml');
  const [scenarioCase] = (await loadScenario(file)).cases;
  const { grid } = scenarioCase;
  const count = grid.columns * grid.rows;
  const indices = evenSample(count, samples);
  const sample = indices.map((index) => ({ at: gridPoint(grid, index), heightM: grid.heightM }));
  const layers = [{ owner: scenarioCase, pollutant: 'NOx' }];
  const on = (backend, receptors) => timed(() => evaluate(planAnnual(layers, backend), receptors, { workers: 1 }));

  const cpu = await on('cpu', grid);
  const direct = await on('direct', sample);
  const directSeconds = (direct.seconds * count) / samples;
  const errors = indices.map((index, i) => Math.abs(cpu.result[0][index] / direct.result[0][i] - 1));
  const args = ['run', file, '--only', 'results,grids,maps', '--workers', '1', '--out', join(folder, 'out')];
  const whole = await timed(() => commandPeakMB(args));
  figure('cpu, seconds', cpu.seconds);
  figure(`direct, seconds, scaled from ${samples} receptors`, directSeconds);
  figure('cpu is faster by', directSeconds / cpu.seconds, { atLeast: 100 });
  figure('worst error on the sample, %', 100 * Math.max(...errors), { atMost: 1 });
  figure('whole command with maps, seconds', whole.seconds);
  figure('whole command with maps, peak MB', whole.result, { atMost: mostMB });
}
