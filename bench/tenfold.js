import { argumentsFor, filesOf, JOBS } from './everyday-jobs.js';
import { commandPeakMB, figure, scratch, timed } from './support.js';

function command(job) {
  const args = argumentsFor(scratch(filesOf(job)));
  return () => commandPeakMB(args);
}

const withReceptors = (job) =>
  job.houses ? { ...job, houses: 10 * job.houses } : { ...job, side: Math.ceil(Math.sqrt(10) * job.side) };

console.log('The everyday jobs at ten times their size, as times the usual command');
// The hourly city is the hourly town with ten times the links and 44 times the receptors.
for (const [name, job] of Object.entries(JOBS).filter(([, { target }]) => target < 100)) {
  const usual = (await timed(command(job))).seconds;
  for (const [what, larger] of Object.entries({
    sources: { ...job, count: 10 * job.count },
    receptors: withReceptors(job),
  })) {
    const { seconds, result } = await timed(command(larger), 1);
    figure(`${name}: ten times the ${what}`, seconds / usual, { atMost: 12 });
    figure(`${name}: its peak MB`, result);
  }
}
