import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { argumentsFor, filesOf, JOBS } from './everyday-jobs.js';
import { figure, scratch } from './support.js';
import { inYardsticks } from './yardstick.js';

console.log('Everyday jobs, each as the whole command on one worker');
for (const [name, job] of Object.entries(JOBS)) {
  const folder = scratch(filesOf(job));
  const targets = { yardsticks: { atMost: job.target }, memory: { atMost: job.mostMB ?? 500 } };
  await inYardsticks(name, argumentsFor(folder), targets, job.target > 100 ? 1 : 3);
  const { selfCheck } = JSON.parse(readFileSync(join(folder, 'out/run.json'), 'utf8'));
  figure(`${name}: the self-check's worst error, %`, selfCheck.worstErrorPercent, { atMost: 1 });
}
