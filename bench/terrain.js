import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { max } from 'd3-array';
import { assess } from '../dist/src/assessment/assess.js';
import { loadScenario } from '../dist/src/scenario/load.js';
import { geoTiff } from '../test/support/elevation.js';
import { commandPeakMB, figure, inRepository, scratch, timeRatio } from './support.js';

const hills = ([x, y]) => 300 + 0.05 * Math.abs(x) + 140 * Math.sin(x / 530) * Math.sin(y / 770) + 9 * Math.sin(x / 41);
const plant = (spacing, terrain) => ({
  format: 1,
  pollutants: ['NOx'],
  weather: { joint_frequency: 'joint.csv', anemometer_height: 10 },
  terrain,
  sources: {
    stack: {
      ...{ type: 'point', at: [0, 0], height: 59, emission: { NOx: '2 Nm3/h' } },
      stack: { wet_gas: '48000 Nm3/h', temperature: 170, diameter: 1.1 },
    },
  },
  receptors: { grid: { around: 'stack', radius: 4000, spacing } },
});
const SPACINGS = { '401 × 401': 20, '1281 × 1281': 6.25 };
const folder = scratch({
  'joint.csv': readFileSync(inRepository('scenarios/incinerator/joint-frequency.csv'), 'utf8'),
  ...Object.fromEntries(
    Object.values(SPACINGS).flatMap((spacing) => [
      [`flat-${spacing}.yaml`, plant(spacing)],
      [`hills-${spacing}.yaml`, plant(spacing, { elevation: 'dem.tif' })],
    ]),
  ),
});
writeFileSync(join(folder, 'dem.tif'), geoTiff(hills, { west: -4100, north: 4100, cell: 10, columns: 820, rows: 820 }));

console.log('A stack over terrain, against the same on level ground');
for (const [label, spacing] of Object.entries(SPACINGS)) {
  for (const only of spacing === 20 ? ['results,grids', 'results,grids,maps'] : ['results,grids']) {
    const command = (name) => () =>
      commandPeakMB([
        'run',
        join(folder, `${name}-${spacing}.yaml`),
        '--only',
        only,
        '--workers',
        '1',
        '--out',
        join(folder, name),
      ]);
    figure(
      `${label}, ${only}: times as long`,
      await timeRatio(command('hills'), command('flat'), 3),
      spacing === 20 ? { atMost: 3 } : {},
    );
  }
}
const scenario = await loadScenario(join(folder, 'hills-20.yaml'));
const [cpu, direct] = [await assess(scenario, { backend: 'cpu' }), await assess(scenario, { backend: 'direct' })].map(
  ([{ grids }]) => grids[0].contribution,
);
figure('worst error at any of 401 × 401, %', 100 * max(cpu, (value, i) => Math.abs(value / direct[i] - 1)), {
  atMost: 1,
});
