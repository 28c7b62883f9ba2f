import { expect, test } from 'vitest';
import { loadScenario } from '../../../src/scenario/load.js';
import { expectNear, lines, messages, site } from '../../support/site.js';
import { joint, source, works } from '../../support/works.js';

const machine = (fuel) => [{ count: 1, power: '100 kW', tier: 2, sulphur_percent: 0.1, ...fuel }];
const input = (machines) => [
  works({ s: source({ emission: undefined, machines }) }),
  { ...joint('N,2.5,D,100'), 'm.csv': lines('台数,定格出力(kW),実測燃料消費率(g/kWh),規制,硫黄分', '1,100,117,2,0.1') },
];
const rates = async (machines) => (await loadScenario(site(...input(machines)))).cases[0].points[0].items[0].rates;

test.each([[machine({ weighed_fuel_rate: '117 g/kWh' })], ['m.csv']])(
  'a weighed rate is not divided',
  async (machines) => {
    // Half the cycle's 234 g/kWh gives half of 100 kW × 5.4 g/kWh, and burns 11.7 kg/h.
    const { NOx, SO2 } = await rates(machines);
    expectNear([NOx, SO2], [(270 * 523) / 3600, (11.7 * 0.001 * 0.7 * 1e6) / 3600], 1e-12);
    expect(await messages(...input(machines), 'warnings')).toEqual([]);
  },
);

test("a rate in grams is the tables' figure, with a warning whose litres give the same and no warning", async () => {
  const grams = machine({ fuel_rate: '117 g/kWh' });
  expectNear((await rates(grams)).NOx, (270 * 523) / 3600 / 1.2, 1e-12);
  const [warning] = await messages(...input(grams), 'warnings');
  const litres = machine({ fuel_rate: /write it as (\S+ L\/kWh).*`weighed_fuel_rate`/.exec(warning)[1] });
  expectNear((await rates(litres)).NOx, (await rates(grams)).NOx, 1e-12);
  expect(await messages(...input(litres), 'warnings')).toEqual([]);
});

test.each([
  [{}, /needs either/],
  [{ fuel_rate: '0.1 L/kWh', weighed_fuel_rate: '117 g/kWh' }, /needs either/],
  [{ weighed_fuel_rate: '0.1 L/kWh' }, /"L\/kWh" is not a unit/],
])('%j is refused', async (fuel, pattern) => {
  expect(await messages(...input(machine(fuel)))).toEqual([expect.stringMatching(pattern)]);
});
