import { argumentsFor, filesOf, JOBS } from './everyday-jobs.js';
import { commandPeakMB, figure, scratch, timeRatio } from './support.js';

console.log('Two workers against one, as the whole command');
// Loading and writing take about 2 s on one thread, so only a job of a minute or so can tell.
for (const [name, side, target] of [
  ['machines-worst', 641, { atLeast: 1.7 }],
  ['city-hourly', 1001, {}],
]) {
  const folder = scratch(filesOf({ ...JOBS[name], side }));
  const on = (workers) => () => commandPeakMB(argumentsFor(folder, workers));
  figure(`${name} on ${side} × ${side} is faster by`, await timeRatio(on(1), on(2), 3), target);
}
