// Expected values are the procedure's own tables (model-transcribed from its scan), or 40 CFR 1065's worked examples.
// Examples marked "recalled" were written from memory of that text, and not compared with an opened copy.
import { expect, test } from 'vitest';
import { DENSITY_RATIOS, MOLAR_MASS } from '../../data/engine-test.js';
import { saturationKPa } from '../../src/exhaust-test/air.js';
import { driftCorrected, nonMethanePpm } from '../../src/exhaust-test/engine/analysers.js';
import { chemicalBalance } from '../../src/exhaust-test/engine/chemical-balance.js';
import { DURATION_S } from '../../src/exhaust-test/engine/cycles.js';
import { fuelOf, stoichiometricCo2Percent } from '../../src/exhaust-test/engine/fuel.js';
import { exhaustDensityKgM3, massHumidityFactor } from '../../src/exhaust-test/engine/mass-formulas.js';
import { molarHumidityFactor } from '../../src/exhaust-test/engine/molar-method.js';
import { fitLine } from '../../src/exhaust-test/engine/regression.js';
import { criticalRatio, flowCoefficient, idealFlowMolS, reynolds } from '../../src/exhaust-test/engine/venturi.js';
import { leakMolS, quenchPercent } from '../../src/exhaust-test/engine/verifications.js';
import { humidAirGMol, vapourKPa } from '../../src/exhaust-test/engine/water.js';
import { expectNear, published } from '../support/site.js';

test("the critical venturi's flow coefficients are the procedure's table, to its last digit", () => {
  const rows = published('engine-flow-coefficient.csv');
  expect(rows).toHaveLength(21);
  for (const row of rows)
    for (const gamma of [1.385, 1.399])
      expect(flowCoefficient(criticalRatio(+row.beta, gamma), +row.beta, gamma)).toBeCloseTo(+row[gamma], 4);
});

test("air's molar mass by dew point is the procedure's table, at the middle of its 80 to 103.325 kPa", () => {
  const table = { 0: 28.89263, 5: 28.86148, 10: 28.81911, 15: 28.76224, 20: 28.68685, 25: 28.58806, 30: 28.46005 };
  const computed = Object.keys(table).map((celsius) => humidAirGMol(vapourKPa(273.15 + +celsius) / 91.6625));
  expectNear([humidAirGMol(0), ...computed], [28.96559, ...Object.values(table)], 5e-5);
});

test("vapour pressure agrees with the light vehicles' formula, which is a different fit", () => {
  for (const kelvin of [273.16, 283, 293, 303, 313]) expectNear(vapourKPa(kelvin), saturationKPa(kelvin), 1.2e-3);
});

test("the procedure's carbon shares, Fs, exhaust density, u values and cycle lengths follow from the formulas", () => {
  expect(fuelOf(1.8, 0).carbonPercent).toBeCloseTo(86.9, 1);
  expect(fuelOf(1.93, 0).carbonPercent).toBeCloseTo(86.1, 1);
  expect(stoichiometricCo2Percent(fuelOf(1.85, 0))).toBeCloseTo(13.4, 0);
  expectNear(exhaustDensityKgM3(fuelOf(1.85, 0), 1 / (2 * 14.55), 0), 1.2939, 5e-4);
  for (const [gas, u] of Object.entries(DENSITY_RATIOS.dilute)) expectNear(MOLAR_MASS[gas] / 28965.59, u, 2.1e-3);
  expect(DURATION_S).toEqual({ NRTC: 1238, 'ramped-modal': 1800 });
});

test("the mass method's subsonic venturi equation, with its A0, is the molar one", () => {
  const [r, beta, mm, kPa, kelvin] = [0.95, 0.6, 100, 99, 300];
  const m3Min =
    0.005694 * mm ** 2 * kPa * Math.sqrt((r ** 1.4286 - r ** 1.7143) / kelvin / (1 - beta ** 4 * r ** 1.4286));
  expectNear(idealFlowMolS(flowCoefficient(r, beta, 1.399), 0.1, kPa, kelvin, 28.96559) * 0.022414 * 60, m3Min, 3e-4);
});

test('40 CFR 1065.670: humidity, and the same by mass at 13.99 g/kg', () => {
  expect(700.5 * molarHumidityFactor(0.022)).toBeCloseTo(736.2, 1);
  expectNear(700.5 * massHumidityFactor(13.99), 736.2, 1e-3);
});

test('40 CFR 1065.644: leak rate (the result is recalled)', () => {
  expect(leakMolS(0.002, [25.3, 293.15], [50.6, 293.15], 70)).toBeCloseTo(0.0003, 5);
});

test('40 CFR 1065.672: drift (recalled)', () => {
  const drift = { zeroGas: 0, spanGas: 1800, zeroBefore: 0.6, zeroAfter: -5.2, spanBefore: 1800.5, spanAfter: 1695.8 };
  expect(driftCorrected(435.5, drift)).toBeCloseTo(450.2, 1);
});

test('40 CFR 1065.660: NMHC by each calibration of a cutter, and by chromatograph (recalled)', () => {
  expect(nonMethanePpm(150.3, 20.5, { response: 1.05, methane: 1, ethane: 0.019 })).toBeCloseTo(131.4, 1);
  expect(nonMethanePpm(150.3, 20.5, { response: 1, methane: 0.99, ethane: 0.02 })).toBeCloseTo(132.3, 1);
  expect(nonMethanePpm(150.3, 20.5, { response: 0.98, methane: 0.99, ethane: 0.019 })).toBeCloseTo(132.5, 1);
  expect(nonMethanePpm(145.6, 18.9, { response: 0.97, methane: 1, ethane: 0 })).toBeCloseTo(127.3, 1);
});

test('40 CFR 1065.675: quench (recalled)', () => {
  const water = { NO_dry: 1800, NO_wet: 1739.6, water: 0.03, water_expected: 0.03 };
  const carbon = { NO_span: 3001.6, CO2_span: 6.1, NO_blended: 1515.2, CO2_blended: 2.98, CO2_expected: 3.2 };
  expect(quenchPercent({ ...water, ...carbon })).toBeCloseTo(-1.7685671, 4);
});

test('40 CFR 1065.640 and 642: Reynolds number and venturi flow (recalled)', () => {
  expectNear(reynolds(57.625, 0.1524, 298.15, 28.7805), 7.538e5, 1e-3);
  expectNear(flowCoefficient(0.977, 0.8, 1.399), 0.274, 1e-2);
  expectNear(0.985 * idealFlowMolS(0.7219, Math.sqrt((4 * 0.00456) / Math.PI), 98.836, 378.15, 28.7805), 33.69, 1e-4);
});

test('40 CFR 1065.655: chemical balance (recalled)', () => {
  const dried = (water) => ({
    CO2: 0.02498 / (1 - 0.008601),
    CO: 29e-6 / (1 - 0.008601),
    NOx: 62e-6 / (1 - 0.008601),
    THC: 46e-6 / (1 - water),
  });
  const found = chemicalBalance(
    fuelOf(1.8, 0.05),
    { water: 0.01693, dryCo2: 375e-6 },
    { water: 0.01187, dryCo2: 375e-6 },
    dried,
  );
  expectNear(
    [found.spareAir, found.water, found.dryCarbon, found.dryIntake, found.dryRaw],
    [0.822, 0.03416, 0.0249, 0.172, 0.184],
    3e-3,
  );
});

test('a regression worked by hand', () => {
  const { slope, intercept, error, determination } = fitLine([1, 2, 3, 4, 5], [2, 4, 5, 4, 5]);
  expectNear([slope, intercept, error, determination], [0.6, 2.2, Math.sqrt(2.4 / 3), 0.6], 1e-12);
});
