import { join } from 'node:path';
import { range } from 'd3-array';
import { ROAD_SCENARIO } from './road-scenario.js';
import { commandPeakMB, figure, inRepository, scratch, seeded, timed } from './support.js';

const USUAL = { sources: 20, named: 20, gridSide: 201, cases: 3 };

/** Roads and machines, half and half, over 2 km × 2 km. Each case moves one road and one machine. */
function scenarioOf({ sources, named, gridSide, cases }) {
  const random = seeded(1);
  const somewhere = () => [2000 * random() - 1000, 2000 * random() - 1000];
  const keyed = (prefix, count, make) => Object.fromEntries(range(count).map((i) => [prefix + i, make(i)]));
  const { road } = ROAD_SCENARIO.sources;
  const link = (start = somewhere()) => ({
    ...road,
    path: [start, start.map((each) => each + 100 + 200 * random())],
    factors: { ...road.factors, SPM: { small: 0.0006, large: 0.0098 } },
  });
  const machine = () => ({
    type: 'point',
    at: somewhere(),
    height: 3,
    emission: { NOx: '3 kg/day', SPM: '0.1 kg/day' },
  });
  return {
    format: 1,
    pollutants: ['NO2', 'SPM'],
    background: { NOx: 0.016, NO2: 0.012, SPM: 0.015 },
    weather: {
      ...ROAD_SCENARIO.weather,
      joint_frequency: inRepository('scenarios/incinerator/joint-frequency.csv'),
      anemometer_height: 10,
    },
    sources: { ...keyed('road', sources / 2, () => link()), ...keyed('machine', sources / 2, machine) },
    receptors: {
      points: keyed('house', named, () => ({ at: somewhere() })),
      grid: { x: [-1000, 1000], y: [-1000, 1000], spacing: 2000 / (gridSide - 1) },
    },
    cases: keyed('case', cases, () => ({ sources: { road0: link(), machine0: machine() } })),
  };
}

console.log('The whole command with its report, at the usual size and at ten times it');
const tenfold = { sources: 200, named: 200, gridSide: 641, cases: 30 };
const sizes = [
  ['usual', {}],
  ...Object.entries(tenfold).map(([key, size]) => [key, { [key]: size }]),
  ['all four', tenfold],
];
let usualSeconds;
for (const [name, changes] of sizes) {
  const folder = scratch({ 's.yaml': scenarioOf({ ...USUAL, ...changes }) });
  const { seconds, result } = await timed(
    () => commandPeakMB(['run', join(folder, 's.yaml'), '--out', join(folder, 'out')]),
    1,
  );
  usualSeconds ??= seconds;
  figure(`${name}: seconds`, seconds);
  figure(`${name}: times the usual`, seconds / usualSeconds);
  figure(`${name}: peak MB`, result);
}
