// Corrections to g/km for a hybrid's charge and for periodic regeneration, and to an idle reading.
import { mean } from 'd3-array';
import jStat from 'jstat';
import { linearRegression, sampleCorrelation } from 'simple-statistics';
import { later, t } from '../../language.js';
import type { Inputs } from '../../tables/files.js';
import type { Entry } from '../../tables/yaml/entry.js';
import { amountOf } from '../amounts.js';
import type { Working } from '../working.js';
import { idleCorrection, overRegeneration } from './formulas.js';
import { KILOMETRES } from './run.js';
import type { LightVehicleSpec, RunSpec } from './schema.js';
import { type Emissions, type Gas, numbersIn, readResults } from './tables.js';

const gasesOf = (emissions: Emissions): Gas[] => Object.keys(emissions) as Gas[];

/** Whether a line's slope differs from 0 at the 5% level. */
function isSignificant(x: number[], y: number[]): boolean {
  const r2 = sampleCorrelation(x, y) ** 2;
  return x.length > 2 && r2 * (x.length - 2) > (1 - r2) * jStat.centralF.inv(0.95, 1, x.length - 2);
}

/** g/km at a charge balance of zero (Attachment 42; read): E₀ = E − K·C, where K is the other tests' least-squares slope. */
export async function atZeroCharge(
  emissions: Emissions,
  entry: Entry<RunSpec['hybrid']>,
  inputs: Inputs,
  working: Working,
): Promise<Emissions> {
  const left = entry.at('uncorrected').value ?? [];
  const unknown = left.find((name) => !Object.hasOwn(emissions, name));
  if (unknown !== undefined)
    entry.at('uncorrected').refuse(t`This run has no "${unknown}".`, t`Choose from ${gasesOf(emissions).join(', ')}.`);
  const gases = gasesOf(emissions).filter((gas) => !left.includes(gas));
  const balanceAh = working.show(
    'balance',
    t`Charge balance`,
    amountOf(entry.at('balance'), { Ah: 1, mAh: 0.001 }, { min: -500, max: 500 }),
    'Ah',
  );
  const { table, of } = await readResults(
    entry.at('tests').tableRef(),
    gases,
    { balance: { names: ['balance', '電気量収支'], units: ['Ah'] } },
    inputs,
  );
  const balances = numbersIn(table, 'balance', later('charge balance'), -500, 500);
  if (new Set(balances).size < 2)
    entry
      .at('tests')
      .refuse(t`The tests have only one charge balance, so there is no slope.`, t`Add tests with other balances.`);
  const corrected = gases.map((gas) => {
    const values = of(gas);
    const slope = working.show(
      `slope.${gas}`,
      t`${gas}'s correction for charge`,
      linearRegression(balances.map((each, i) => [each, values[i]!])).m,
      'g/km/Ah',
    );
    if (slope !== 0 && !isSignificant(balances, values))
      inputs.warnings.add(
        entry.place,
        t`${gas} is corrected by a slope that is not significant at 5%.`,
        t`The procedure leaves such a gas as it is: list it under \`uncorrected\`.`,
      );
    return [
      gas,
      working.show(gas, t`${gas} at no change of charge`, emissions[gas]! - slope * balanceAh, 'g/km'),
    ] as const;
  });
  return { ...emissions, ...Object.fromEntries(corrected) };
}

/** Adds Ki = Mp − Ms(m), where Ms(m) is the first normal cycle after a regeneration (recalled). */
export async function withRegeneration(
  emissions: Emissions,
  entry: Entry<LightVehicleSpec['regeneration']>,
  inputs: Inputs,
  working: Working,
): Promise<Emissions> {
  const gases = gasesOf(emissions);
  const read = async (name: 'normal' | 'regenerating'): Promise<{ km: number; of: (gas: Gas) => number[] }> => ({
    km: amountOf(entry.at(name).at('distance'), KILOMETRES, { min: 1, max: 1e5 }),
    of: (await readResults(entry.at(name).at('results').tableRef(), gases, {}, inputs)).of,
  });
  const [normal, regenerating] = [await read('normal'), await read('regenerating')];
  const corrected = gases.map((gas) => {
    const own = working.within(gas);
    const usual = own.show('normal', t`Mean in normal driving, Ms`, mean(normal.of(gas))!, 'g/km');
    const raised = own.show('regenerating', t`Mean while regenerating, Mr`, mean(regenerating.of(gas))!, 'g/km');
    const overall = own.show(
      'overall',
      t`Mean over the period, Mp`,
      overRegeneration(usual, normal.km, raised, regenerating.km),
      'g/km',
    );
    return [
      gas,
      emissions[gas]! + own.show('Ki', t`Correction Ki`, overall - normal.of(gas)[0]!, 'g/km', 'recalled'),
    ] as const;
  });
  return Object.fromEntries(corrected);
}

export function showIdle(entry: Entry<LightVehicleSpec['idle']>, working: Working): void {
  const percent = { '%': 1, 'vol%': 1, ppm: 1e-4 };
  const [co, hc, co2] = [
    amountOf(entry.at('CO'), percent, { max: 20 }),
    amountOf(entry.at('HC'), { ppm: 1 }, { max: 20_000 }),
    amountOf(entry.at('CO2'), percent, { min: 0.5, max: 20 }),
  ];
  const factor = working.show(
    'correction',
    t`Correction for secondary air`,
    entry.at('secondary_air').value ? idleCorrection(hc, co, co2) : 1,
  );
  working.show('CO', t`${'CO'} at idle`, co * factor, '%');
  working.show('HC', t`${'HC'} at idle`, hc * factor, 'ppm');
}
