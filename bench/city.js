import { join } from 'node:path';
import { range } from 'd3-array';
import { evaluate } from '../dist/src/engine/evaluate.js';
import { planAnnual } from '../dist/src/engine/annual/plan.js';
import { kernels } from '../dist/src/engine/wasm.js';
import { gridPoint } from '../dist/src/geometry/grid.js';
import { loadScenario } from '../dist/src/scenario/load.js';
import { baselineOf } from './baseline.js';
import { cityFiles } from './city-scenario.js';
import { multiplyAddRate } from './multiply-add.js';
import { commandPeakMB, evenSample, figure, scratch, timed, timeRatio } from './support.js';

async function city(options) {
  const folder = scratch(cityFiles(options));
  const file = join(folder, 'scenario.yaml');
  const command = () => commandPeakMB(['run', file, '--only', 'grids', '--workers', '1', '--out', join(folder, 'out')]);
  const [owner] = (await loadScenario(file)).cases;
  return { command, grid: owner.grid, job: planAnnual([{ owner, pollutant: 'NOx' }], 'cpu') };
}

/** The worst errors: on a sample against `direct`, and on a larger one against integration at each receptor. */
async function errors({ job, grid }) {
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
    .slice(0, 100);
  figure(
    'worst error against direct, at 200 even and 100 high receptors, %',
    await worst('direct', [...evenSample(values.length, 200), ...highest]),
    { atMost: 1 },
  );
  figure(
    'worst error against integration at 30,000 receptors, %',
    await worst('cpu', evenSample(values.length, 30_000)),
    { atMost: 1 },
  );
}

console.log('A city of 2,000 links on 1001 × 1001 receptors');
const usual = await city();
const { job, grid } = usual;
const baseline = baselineOf(job, grid.heightM);
const sample = evenSample(grid.columns * grid.rows, 40).map((i) => gridPoint(grid, i));
const baselineSeconds = ((await timed(() => sample.map(baseline))).seconds * grid.columns * grid.rows) / sample.length;
const whole = await timed(usual.command);
figure('baseline, seconds, scaled from 40 receptors', baselineSeconds);
figure('whole command, seconds', whole.seconds);
figure('the command is faster by', baselineSeconds / whole.seconds, { atLeast: 5000 });
figure('peak MB', whole.result, { atMost: 1000 });
await errors(usual);
const computing = (workers) => () => evaluate(job, grid, { workers });
const before = kernels().exports.multiplyAdds.value;
const { seconds } = await timed(computing(1));
figure('computing on one worker, seconds', seconds);
figure("the bands' multiply-adds, billions", (kernels().exports.multiplyAdds.value - before) / 3e9);
figure("this machine's rate in WebAssembly SIMD, billions a second", await multiplyAddRate());
figure('two workers are faster by', await timeRatio(computing(1), computing(2)));

console.log('The same, with widths that all differ');
const varied = await city({ widthsDiffer: true });
figure('times the command with six widths', await timeRatio(varied.command, usual.command, 3));
await errors(varied);

console.log('The same, as 2,000 roads that each choose their rows with `where`');
const roads = await city({ asRoads: true });
figure("times the network's command", await timeRatio(roads.command, usual.command, 5), { atMost: 1.5 });

console.log('Ten times the links on ten times the area');
const tenfold = await city({ links: 20_000 });
const large = await timed(tenfold.command, 1);
figure('times the command', large.seconds / (await timed(usual.command)).seconds, { atMost: 15 });
figure('peak MB', large.result);
// The usual city computes for under a second, which is too short to repay a worker's start.
const onWorkers = (workers) => () => evaluate(tenfold.job, tenfold.grid, { workers });
figure('two workers compute faster by', await timeRatio(onWorkers(1), onWorkers(2), 3), { atLeast: 1.6 });
