import { join } from 'node:path';
import { range } from 'd3-array';
import { planAnnual } from '../dist/src/engine/annual/plan.js';
import { evaluate } from '../dist/src/engine/evaluate.js';
import { gridPoint } from '../dist/src/geometry/grid.js';
import { loadScenario } from '../dist/src/scenario/load.js';
import { cityFiles } from './city-scenario.js';
import { commandPeakMB, evenSample, figure, scratch } from './support.js';

export async function city(options) {
  const folder = scratch(cityFiles(options));
  const file = join(folder, 'scenario.yaml');
  const command = () => commandPeakMB(['run', file, '--only', 'grids', '--workers', '1', '--out', join(folder, 'out')]);
  const [owner] = (await loadScenario(file)).cases;
  return { command, grid: owner.grid, job: planAnnual([{ owner, pollutant: 'NOx' }], 'cpu') };
}

/** The worst errors: on a sample against `direct`, and on a larger one against integration at each receptor. */
export async function errors({ job, grid }, [even, high, integrated] = [200, 100, 30_000]) {
  const [values] = await evaluate(job, grid, {});
  const worst = async (backend, indices) => {
    const [exact] = await evaluate(
      { ...job, backend },
      indices.map((i) => ({ at: gridPoint(grid, i), heightM: grid.heightM })),
      {},
    );
    return 100 * Math.max(...indices.map((index, i) => Math.abs(values[index] / exact[i] - 1)));
  };
  const highest = range(values.length)
    .filter((i) => i % 7 === 0)
    .sort((a, b) => values[b] - values[a])
    .slice(0, high);
  figure(
    `worst error against direct, at ${even} even and ${high} high receptors, %`,
    await worst('direct', [...evenSample(values.length, even), ...highest]),
    { atMost: 1 },
  );
  figure(
    `worst error against integration at ${integrated} receptors, %`,
    await worst('cpu', evenSample(values.length, integrated)),
    { atMost: 1 },
  );
}
