import { expect, test } from 'vitest';
import { exhaustTest } from '../../src/index.js';
import { contributions, expectNear, lines, messages, ROOT } from '../support/site.js';
import { allWeather, example, source, works } from '../support/works.js';

const RECORD = 'engine-test/engine.yaml';
const files = {
  ...allWeather,
  'lab/engine.yaml': example(RECORD),
  'lab/modes.csv': example('engine-test/modes.csv'),
  'lab/full-load.csv': example('engine-test/full-load.csv'),
};
const siteWith = (changes) => works(source({ emission: undefined, ...changes }), { pollutants: ['NOx', 'SPM'] });
const withMachine = (factors) =>
  siteWith({ machines: [{ count: 2, power: '90 kW', fuel_rate: '180 g/kWh', tier: 2, factors }] });

test("a machine takes a record's NOx, PM and fuel, whole, singly or from a table", async () => {
  const { emissions, fuelConsumption } = await exhaustTest(`${ROOT}/scenarios/${RECORD}`);
  // The manual's Q = P·factor·(fuel rate/1.2)/cycle's fuel rate, for two machines.
  const perHour = ({ value }) => `${(2 * 90 * value * 150) / fuelConsumption.value} g/h`;
  const expected = await contributions(
    siteWith({ emission: { NOx: perHour(emissions.NOx), SPM: perHour(emissions.PM) } }),
    files,
  );
  const record = { record: 'lab/engine.yaml' };
  const table = lines('台数,定格出力 (kW),燃料消費率 (g/kWh),排出ガス対策,試験記録', '2,90,180,2,engine.yaml');
  for (const content of [
    withMachine(record),
    withMachine({ NOx: record, SPM: record, cycle_fuel: record }),
    siteWith({ machines: 'lab/machines.csv' }),
  ])
    expectNear(await contributions(content, { ...files, 'lab/machines.csv': table }), expected, 3e-5);
});

test("a machine refuses an invalid test, and a vehicle's", async () => {
  const leaking = String(example(RECORD)).replace('26.1 kPa', '60 kPa');
  expect(await messages(withMachine('lab/engine.yaml'), { ...files, 'lab/engine.yaml': leaking })).toEqual([
    expect.stringMatching(/is invalid: .*[Ll]eak/),
  ]);
  const van = lines(
    'format: 1',
    'procedure: light-vehicle',
    'fuel: petrol',
    'cycle: JC08',
    'dilute_volume: 11000 L/km',
    'humidity: 8.5 g/kg',
    'exhaust: { CO2: 1.05 %, CO: 25 ppm, THC: 9 ppmC, NOx: 1.6 ppm }',
    'dilution_air: { CO2: 0.045 %, CO: 0.4 ppm, THC: 2.5 ppmC, NOx: 0.05 ppm }',
  );
  expect(await messages(withMachine('van.yaml'), { ...files, 'van.yaml': van })).toEqual([
    expect.stringMatching(/of the kind light-vehicle.*off-road-engine/s),
  ]);
});
