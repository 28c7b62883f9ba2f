import { join } from 'node:path';
import { range, zip } from 'd3-array';
import { scratch } from './support.js';
import { inYardsticks } from './yardstick.js';

/** Every stack has its own place, height, gas and mix of emissions. */
const stackOf = (i) => ({
  type: 'point',
  at: [40 * (i % 5) - 20, 25 * Math.floor(i / 5) + 15 * (i % 2) - 40],
  height: (i % 2 ? 45 : 59) + Math.floor(i / 2),
  stack: {
    wet_gas: `${48_000 - 900 * i} Nm3/h`,
    dry_gas: `${40_000 - 750 * i} Nm3/h`,
    temperature: 170 + i,
    diameter: 1.1,
  },
  emission: {
    SO2: `${20 + 5 * i} ppm`,
    NOx: `${80 - 3 * i} ppm`,
    SPM: `${0.01 * (1 + (i % 3))} g/Nm3`,
    HCl: `${30 + 7 * (i % 4)} ppm`,
    dioxins: `${0.1 / (1 + i)} ng-TEQ/Nm3`,
    mercury: `${30 - i} µg/Nm3`,
  },
});
const STATED = {
  unstable: { speed: 1, stability: 'A' },
  lid: { speed: 1, stability: 'A', lid: 'effective-height' },
  downwash: { kind: 'downwash', stability: ['C', 'D'] },
  downdraft: { speed: 1, stability: 'A', building_effect: 'downdraft' },
  fumigation: { kind: 'fumigation' },
  coast: { kind: 'coastal-fumigation', shore: 200 },
};
const plant = (stacks, conditions) => ({
  format: 1,
  pollutants: ['SO2', 'NO2', 'SPM', 'HCl', 'dioxins', 'mercury'],
  annual: false,
  conversion: { no2: { method: 'exponential', ozone: { day: 0.028, night: 0.013 } } },
  sources: Object.fromEntries(range(stacks).map((i) => [`stack${i + 1}`, stackOf(i)])),
  buildings: { plant: { polygon: zip([10, 70, 70, 10], [-20, -20, 20, 20]), height: 35 } },
  one_hour: {
    speed_at: 'source',
    background: { SO2: 0.008, NOx: 0.06, NO2: 0.04, SPM: 0.08, HCl: 0.001 },
    conditions,
  },
});
const folder = scratch({
  'stated.yaml': plant(2, STATED),
  'wake.yaml': plant(2, { ...STATED, downdraft: { building_effect: 'wake' } }),
  'many.yaml': plant(20, STATED),
});

console.log("A plant's six one-hour conditions, for six substances");
for (const [name, label, targets] of [
  ['stated', 'two stacks', { yardsticks: { atMost: 1 }, memory: { atMost: 300 } }],
  ['wake', 'with a wake, searched', {}],
  ['many', 'twenty stacks', {}],
]) {
  const args = ['run', join(folder, `${name}.yaml`), '--only', 'results', '--workers', '1'];
  await inYardsticks(label, [...args, '--out', join(folder, name)], targets);
}
