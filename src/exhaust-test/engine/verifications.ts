// The sampling system's leak, the NOx analyser's quench, and the flow of carbon.
import { LIMITS, MOLAR_MASS, RECALLED_LIMITS } from '../../../data/engine-test.js';
import { t } from '../../language.js';
import type { Inputs } from '../../tables/files.js';
import { amountOf, kelvinOf, KPA, LITRES, PPM, SECONDS } from '../amounts.js';
import type { Working } from '../working.js';
import type { Reading, Setting, Stream } from './gases.js';
import { notChecked, within } from './keys.js';
import { dilutionRatios } from './particulates.js';
import type { Rows } from './rows.js';
import type { EngineRecord, RecordEntry } from './schema.js';
import { molM3, STANDARD_MOL_M3 } from './venturi.js';

type State = [kPa: number, kelvin: number];

/** By vacuum decay, in mol/s (Attachment 43; read): V/R·(p2/T2 − p1/T1)/(t2 − t1). */
export function leakMolS(volumeM3: number, before: State, after: State, seconds: number): number {
  return (volumeM3 * (molM3(...after) - molM3(...before))) / seconds;
}

export function checkLeak(root: RecordEntry, inputs: Inputs, working: Working): void {
  const leak = root.at('leak');
  if (!leak.given) return notChecked(inputs, leak.place, t`the sampling system's leak`, 'leak');
  const state = (key: 'before' | 'after'): State => [
    amountOf(leak.at(key).at('pressure'), KPA, { max: 110 }),
    kelvinOf(leak.at(key).at('temperature'), { max: 500 }),
  ];
  const volumeM3 = amountOf(leak.at('volume'), LITRES, { min: 0.001 }) / 1000;
  const rate = leakMolS(volumeM3, state('before'), state('after'), amountOf(leak.at('duration'), SECONDS, { min: 1 }));
  const flowMolS = amountOf(leak.at('sample_flow'), { 'mol/s': 1, 'NL/min': STANDARD_MOL_M3 / 60_000 }, { min: 1e-5 });
  working.show('leak_rate', t`Leak rate by vacuum decay`, rate, 'mol/s');
  working.check('leak', t`Leak over the sample flow`, (100 * rate) / flowMolS, '%', within(LIMITS.leakPercent));
}

/** All in mol/mol. */
type Quench = Record<keyof NonNullable<EngineRecord['quench']>, number>;

/**
 * In % (Attachment 43; read): (NOwet/(1 − H2O)/NOdry − 1)·H2Oexp/H2O + (NOmeas/NOact − 1)·CO2exp/CO2act,
 * with NOact = (1 − CO2act/CO2span)·NOspan.
 */
export function quenchPercent(x: Quench): number {
  const byWater = ((x.NO_wet / (1 - x.water) / x.NO_dry - 1) * x.water_expected) / x.water;
  const actual = (1 - x.CO2_blended / x.CO2_span) * x.NO_span;
  return 100 * (byWater + ((x.NO_blended / actual - 1) * x.CO2_expected) / x.CO2_blended);
}

export function checkQuench(root: RecordEntry, inputs: Inputs, working: Working): void {
  const quench = root.at('quench');
  if (!quench.given) return notChecked(inputs, quench.place, t`the NOx analyser's quench`, 'quench');
  const fractions = quench
    .entries()
    .map(([key, entry]) => [key, amountOf(entry, { ...PPM, 'mol/mol': 1e6 }, { min: 1, max: 1e6 }) / 1e6]);
  working.check(
    'quench',
    t`Quench by water and CO2`,
    quenchPercent(Object.fromEntries(fractions) as Quench),
    '%',
    within(LIMITS.quenchPercent),
  );
}

/**
 * Holds the carbon of the exhaust, and of a partial-flow tunnel, against the fuel's (Attachment 43, annex 4; read).
 * The tunnel's is (CO2 − CO2air)·n·MC·rd. Gives the run's fuel in grams: as metered, or else from the exhaust's carbon.
 */
export function fuelAndCarbon(
  rows: Rows,
  setting: Setting,
  readings: Reading[],
  streams: Stream[],
  inputs: Inputs,
  working: Working,
): number {
  const [{ log }, share] = [rows, setting.fuel.carbonPercent / 100];
  const exhaustG = working.show(
    'exhaust_carbon',
    t`Fuel's carbon found in the exhaust`,
    rows.total(streams.map((each) => each.carbonGS)),
    'g',
  );
  const fuelG = working.show(
    'fuel',
    t`Fuel burnt`,
    log.has('fuel') ? 1000 * rows.total(readings.map((each) => each.fuelKgS!)) : exhaustG / share,
    'g',
  );
  const check = (key: string, name: string, grams: number): void =>
    working.check(key, name, 100 * (grams / (fuelG * share) - 1), '%', within(RECALLED_LIMITS.carbonPercent));
  if (log.has('fuel') && setting.source !== 'fuel')
    check('carbon_balance', t`Exhaust's carbon against the fuel's`, exhaustG);
  else
    notChecked(
      inputs,
      log.table.place,
      t`the carbon balance`,
      t`a fuel flow, and an exhaust flow that does not come from it alone`,
    );
  if (setting.dilution) return fuelG;
  if (log.has('tunnelCo2')) {
    const [ratios, co2] = [dilutionRatios(log), log.numbers('tunnelCo2')];
    const rates = streams.map(
      (each, i) => 1e-6 * (co2[i]! - setting.intakeCo2Ppm) * each.flowMolS * MOLAR_MASS.C * ratios[i]!,
    );
    check('tunnel_carbon_balance', t`Partial-flow tunnel's carbon against the fuel's`, rows.total(rates));
  } else if (log.has('tunnel'))
    notChecked(inputs, log.table.place, t`the partial-flow tunnel's carbon`, 'tunnel CO2 (%)');
  return fuelG;
}
