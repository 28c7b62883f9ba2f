// The optional inputs of an engine's record, on a synthetic engine whose gases are all read wet.
import { join } from 'node:path';
import { sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { exhaustTest } from '../../src/index.js';
import { DILUTE, MODES, modesCsv, record, WEIGHTS } from '../support/engine.js';
import { expectNear, folderWith } from '../support/site.js';

const read = (run, columns, keys) =>
  exhaustTest(join(folderWith({ 'r.yaml': record(run, keys), 'run.csv': modesCsv(columns) }), 'r.yaml'));
const step = ({ steps }, key) => steps.find((each) => each.key === key).value;
const byMode = (result, key) => MODES.map((_, i) => step(result, `mode${i + 1}.${key}`));
const weighted = (values) => sum(values, (value, i) => WEIGHTS[i] * value);
const values = ({ emissions, fuelConsumption }) => [...Object.values(emissions), fuelConsumption].map((e) => e.value);

const KW = MODES.map(([rpm, nm]) => (rpm * nm) / 9549.2966);
const NO_WATER = { intake_air: { pressure: '100 kPa' } };
/** NOx in g/kWh by the mass method, with the procedure's u of 0.001587, for 300 ppm in 500 kg/h. */
const noxAt = (gKg) => weighted(gKg.map((h) => (0.015698 * h + 0.832) * 0.001587 * 300 * 500)) / weighted(KW);

describe('auxiliary power', () => {
  const auxiliary = [6, 5, 4, 3, 2.5, 2, 1.5, 1];

  test("is added to each mode's power, idle's too, and lowers every g/kWh alike", async () => {
    const [plain, result] = [await read(), await read({}, { 'auxiliary power (kW)': auxiliary })];
    const gross = KW.map((kW, i) => kW + auxiliary[i]);
    expectNear(byMode(result, 'power'), gross, 1e-7);
    expectNear(
      values(result),
      values(plain).map((value) => (value * weighted(KW)) / weighted(gross)),
      1e-7,
    );
  });

  test('does not hide torque of the wrong sign', async () => {
    const columns = { 'auxiliary power (kW)': auxiliary, 'torque (Nm)': MODES.map(([, nm]) => -nm) };
    await expect(read({}, columns)).rejects.toThrow(/does no work/);
  });
});

describe('humidity by row', () => {
  const gKg = [3, 5, 7, 9, 10.71, 13, 16, 20];

  test("corrects each mode's NOx by its own humidity, though the rows are out of order", async () => {
    const result = await read(NO_WATER, { '絶対湿度 (g/kg)': gKg });
    expectNear(byMode(result, 'humidity'), gKg, 1e-12);
    expectNear(result.emissions.NOx.value, noxAt(gKg), 1e-7);
  });

  test('by moles, gives the factor of its mole fraction', async () => {
    const result = await read(NO_WATER, { 'humidity (g/kg)': gKg }, { method: 'molar' });
    const factors = gKg.map((h) => 0.832 + (9.953 * h) / 18.01528 / (h / 18.01528 + 1000 / 28.96559));
    expectNear(byMode(result, 'humidity_factor'), factors, 1e-9);
  });

  test('voids the test if one row is over 25 g/kg', async () => {
    const { checks } = await read(NO_WATER, { 'humidity (g/kg)': [26, ...gKg.slice(1)] });
    expect(checks.filter(({ passed }) => !passed).map(({ key }) => key)).toEqual(['humidity']);
  });

  test('is refused beside the key', async () => {
    await expect(read({}, { 'humidity (g/kg)': gKg })).rejects.toThrow(/intake_air\.humidity.*no effect/);
  });
});

// The saturation pressures in kPa are those printed in Attachment 42. Attachment 43's formula is another fit, and
// engine-formulas.test.js holds the two within this.
const FITS_DIFFER = 1.2e-3;
describe.each([
  [{ dew_point: '5 °C' }, 0.87254, 100],
  [{ dew_point: '15.5 °C' }, 1.7614, 85],
  [{ dew_point: '298.15 K' }, 3.1699, 101.3],
  [{ relative_humidity: '50 %', temperature: '25 °C' }, 0.5 * 3.1699, 100],
  [{ relative_humidity: '30 %', temperature: '313.15 K' }, 0.3 * 7.3853, 85],
  [{ relative_humidity: '100 %', temperature: '10 °C' }, 1.2281, 101.3],
])('air of %j', (water, vapourKPa, kPa) => {
  const [pressure, gKg] = [`${10 * kPa} hPa`, (622 * vapourKPa) / (kPa - vapourKPa)];

  test('has the humidity of its vapour pressure, which corrects NOx', async () => {
    const result = await read({ intake_air: { pressure, ...water } });
    expectNear(step(result, 'mode1.humidity'), gKg, FITS_DIFFER);
    expectNear(result.emissions.NOx.value, noxAt(MODES.map(() => gKg)), FITS_DIFFER / 3);
  });

  test('as dilution air, weighs what its water makes it', async () => {
    const run = { intake_air: { pressure, humidity: '8 g/kg' }, dilution_air: { ...DILUTE.air, ...water } };
    const result = await read(run, DILUTE.columns, { ...DILUTE.keys, method: 'molar' });
    expectNear((28.96559 - step(result, 'mode1.molar_mass')) / (28.96559 - 18.01528), vapourKPa / kPa, FITS_DIFFER);
  });
});

test.each([
  [{ relative_humidity: '50 %' }, /temperature.*missing/],
  [{ relative_humidity: '101 %', temperature: '25 °C' }, /relative_humidity.*outside/],
  [{ relative_humidity: 0.5, temperature: '25 °C' }, /relative_humidity.*no unit/],
  [{ dew_point: '10 K' }, /dew_point.*outside/],
  [{ dew_point: '10 °C', relative_humidity: '50 %' }, /relative_humidity.*no effect/],
])('air of %j is refused', async (water, message) => {
  await expect(read({ intake_air: { pressure: '100 kPa', ...water } })).rejects.toThrow(message);
});

describe('THC contamination', () => {
  const contaminated = { thc_contamination: '4 ppmC' };

  test('comes off THC, and so off NMHC, but not off methane', async () => {
    const methane = { by: 'chromatograph', response_factor: 1.1 };
    const result = await read(contaminated, { 'CH4 (ppmC)': 10 }, { methane });
    expectNear([step(result, 'mode1.THC.wet'), step(result, 'mode1.NMHC.wet')], [50 - 4, 50 - 4 - 1.1 * 10], 1e-12);
    expectNear(result.emissions.THC.value / (await read()).emissions.THC.value, 46 / 50, 1e-12);
  });

  test('comes off after the correction for drift', async () => {
    const drift = { THC: { span_gas: '100 ppmC', zero_after: '0 ppmC', span_after: '96 ppmC' } };
    expectNear(step(await read({ ...contaminated, drift }), 'mode1.THC.wet'), 50 / 0.98 - 4, 1e-12);
  });

  test.each(['mass', 'molar'])("by %s, is undone in the tunnel's and the dilution air's readings", async (method) => {
    const dilute = (ppm, run) =>
      read(
        { ...run, dilution_air: { ...DILUTE.air, humidity: '8 g/kg', THC: `${2 + ppm} ppmC` } },
        { ...DILUTE.columns, 'THC (ppmC)': 9 + ppm },
        { ...DILUTE.keys, method },
      );
    expectNear(values(await dilute(4, contaminated)), values(await dilute(0)), 1e-12);
  });
});
