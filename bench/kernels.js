import { join } from 'node:path';
import { evaluate } from '../dist/src/engine/evaluate.js';
import { gridTasks } from '../dist/src/engine/fields.js';
import { planHourly } from '../dist/src/engine/hourly/plan.js';
import { kernels } from '../dist/src/engine/wasm.js';
import { loadScenario } from '../dist/src/scenario/load.js';
import { CORNERS, filesOf, JOBS } from './everyday-jobs.js';
import { multiplyAddRate } from './multiply-add.js';
import { figure, scratch, timed } from './support.js';

console.log("Each kernel's computing, beside the machine's arithmetic rate");
const rate = await multiplyAddRate();
figure('Float32 multiply-adds in WebAssembly SIMD, billions a second', rate);

const pairs = ({ count, side }) => count * side ** 2;
const counter = (name) => () => kernels().exports[name].value;
/** A step is counted by the kernel itself, or follows from the job's size. */
const KERNELS = [
  ['bands, a multiply-add', { ...JOBS['city-hourly'], ask: 'annual' }, { counted: counter('multiplyAdds') }],
  ['areas, an edge at a receptor', JOBS.areas, { steps: (job) => CORNERS * pairs(job) }],
  ['dust, an edge at a receptor', JOBS.dust, { steps: (job) => CORNERS * pairs(job) }],
  ['points, a source at a receptor', { ...JOBS['machines-worst'], ask: 'annual', side: 501 }, { steps: pairs }],
  ['hourly roads, a plume or puff', JOBS['town-hourly'], { counted: counter('farLookUps') }],
  ['hourly areas, an edge at a receptor', JOBS['areas-hourly'], { steps: (job) => CORNERS * pairs(job) }],
  ['the search, a machine at a receptor', JOBS['machines-worst'], { steps: pairs }],
  ['the search, a link at a receptor', JOBS['town-worst'], { steps: pairs }],
];
for (const [name, job, { counted, steps }] of KERNELS) {
  const { cases } = await loadScenario(join(scratch(filesOf(job)), 'scenario.yaml'));
  const planned = job.ask === 'hourly' ? planHourly(cases[0], 'cpu') : gridTasks(cases, 'cpu').at(-1).job;
  const [before, repeats] = [counted?.(), 3];
  const { seconds } = await timed(() => evaluate(planned, cases[0].grid, { workers: 1 }), repeats);
  const ns = (1e9 * seconds) / (counted ? (counted() - before) / repeats : steps(job));
  figure(`${name}: ns`, ns);
  figure(`${name}: the machine's multiply-adds in that time`, ns * rate);
}
