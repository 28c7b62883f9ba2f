import { statSync } from 'node:fs';
import { join } from 'node:path';
import { ROAD_SCENARIO } from './road-scenario.js';
import { commandPeakMB, figure, inRepository, scratch, timed, timeRatio } from './support.js';

console.log("The whole report for the road's NO2 and SPM, in two cases");
const { road } = ROAD_SCENARIO.sources;
const folder = scratch({
  's.yaml': {
    ...ROAD_SCENARIO,
    pollutants: ['NO2', 'SPM'],
    background: { NOx: 0.016, NO2: 0.012, SPM: 0.015 },
    sources: { road: { ...road, factors: { ...road.factors, SPM: { small: 0.0006, large: 0.0098 } } } },
    cases: {
      without: {},
      with: { sources: { road: { traffic: { project: inRepository('scenarios/road/project.csv') } } } },
    },
  },
});
const command =
  (out, ...flags) =>
  () =>
    commandPeakMB(['run', join(folder, 's.yaml'), '--out', join(folder, out), ...flags]);
figure(
  'times a run with --only results,grids',
  await timeRatio(command('all'), command('few', '--only', 'results,grids'), 5),
  { atMost: 6 },
);
const whole = await timed(command('all'), 1);
figure('whole command, seconds', whole.seconds);
figure('whole command, peak MB', whole.result);
figure('report.html, MB', statSync(join(folder, 'all/report.html')).size / 1e6, { atMost: 10 });
