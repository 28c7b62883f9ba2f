import { evaluate } from '../dist/src/engine/evaluate.js';
import { kernels } from '../dist/src/engine/wasm.js';
import { gridPoint } from '../dist/src/geometry/grid.js';
import { baselineOf } from './baseline.js';
import { city, errors } from './city-job.js';
import { multiplyAddRate } from './multiply-add.js';
import { evenSample, figure, timed, timeRatio } from './support.js';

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
