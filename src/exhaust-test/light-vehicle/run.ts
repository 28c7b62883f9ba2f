// One drive of the cycle: from its bags and its filter to g/km.
import { DENSITIES, type Fuel, FUELS, JC08 } from '../../../data/light-vehicle-test.js';
import { gather } from '../../faults.js';
import { t } from '../../language.js';
import type { Inputs } from '../../tables/files.js';
import type { Entry } from '../../tables/yaml/entry.js';
import { humidityGKg } from '../air.js';
import { amountOf, PERCENT, PPM, PPM_CARBON } from '../amounts.js';
import type { Working } from '../working.js';
import {
  coBeforeAbsorbent,
  dilutionFactor,
  gramsPerKm,
  humidityCorrection,
  methaneBehindCutter,
  net,
  psychrometerKPa,
} from './formulas.js';
import { pmGramsPerKm, sampleLitres } from './particles.js';
import type { MeterSpec, RunSpec } from './schema.js';
import type { Emissions } from './tables.js';
import { absoluteKPa, kelvin, meteredLitres } from './volume.js';

export interface Run {
  /** A key of this run, or else the one that the record gives for both. */
  at: <K extends keyof RunSpec>(key: K) => Entry<RunSpec[K]>;
  fuel: Fuel;
  isJc08: boolean;
  cycleS: number;
  inputs: Inputs;
  working: Working;
}

export const KILOMETRES = { km: 1, m: 0.001 };

async function volumeLKm({ at, isJc08, cycleS, inputs, working }: Run): Promise<number> {
  const entry = at('dilute_volume');
  const name = t`Dilute exhaust for a kilometre, Vmix`;
  if (typeof entry.value !== 'object') {
    for (const idle of [at('distance'), at('pm').at('returned')].filter((each) => each.given))
      idle.refuse(
        t`This is not used, since the volume is given for a kilometre.`,
        t`Remove it. If the other run has a meter, move it under that run.`,
      );
    return working.show(
      'dilute_volume',
      name,
      amountOf(entry.as(), { 'L/km': 1, 'm3/km': 1000 }, { min: 500, max: 500_000 }),
      'L/km',
    );
  }
  let litres = working.show(
    'metered_volume',
    t`Volume through the meter`,
    await meteredLitres(entry.as<MeterSpec>(), cycleS, inputs, working),
    'L',
  );
  const pm = at('pm');
  if (pm.given) {
    const isReturned =
      pm.at('returned').value ??
      pm
        .at('returned')
        .refuse(t`The volume depends on where the filtered sample went.`, t`Add returned: true or returned: false.`);
    const { sample, secondary } = sampleLitres(pm);
    litres += working.show('sample_correction', t`Correction for the PM sample`, isReturned ? -secondary : sample, 'L');
  }
  const km =
    isJc08 && !at('distance').given ? JC08.distanceKm : amountOf(at('distance'), KILOMETRES, { min: 1, max: 50 });
  return working.show('dilute_volume', name, litres / working.show('distance', t`Distance`, km, 'km'), 'L/km');
}

function humidityOf({ at, working }: Run): number {
  const entry = at('humidity');
  const shown = (value: number): number => working.show('humidity', t`Absolute humidity H`, value, 'g/kg');
  if (typeof entry.value !== 'object') return shown(amountOf(entry.as(), { 'g/kg': 1 }, { min: 0.5, max: 30 }));
  const bulbs = entry.as<Extract<RunSpec['humidity'], object>>();
  const [dryK, wetK, pressureKPa] = [
    kelvin(bulbs.at('dry_bulb')),
    kelvin(bulbs.at('wet_bulb')),
    absoluteKPa(bulbs.at('pressure')),
  ];
  const vapourKPa = working.show(
    'vapour_pressure',
    t`Vapour pressure`,
    psychrometerKPa(dryK, wetK, pressureKPa),
    'kPa',
  );
  const humidity = humidityGKg(vapourKPa, pressureKPa);
  if (wetK > dryK || !(humidity > 0 && humidity <= 30))
    entry.refuse(t`No test cell's air gives these two temperatures.`, t`Check both.`);
  return shown(humidity);
}

type Bag = Record<'CO2' | 'CO' | 'THC' | 'NOx' | 'CH4', number>;

/** A bag's concentrations in ppm, corrected for how they were read. */
function bagOf({ at, working }: Run, name: 'exhaust' | 'dilution_air'): Bag {
  const [entry, own, isExhaust] = [at(name), working.within(name), name === 'exhaust'];
  if (!entry.given) entry.refuse(t`It is missing.`, t`Add its CO2, CO, THC and NOx.`);
  // An analyser near zero reads a little below it.
  const trace = { min: -1, max: 20_000 };
  const CO2 = amountOf(entry.at('CO2'), PPM, isExhaust ? { min: 1000, max: 140_000 } : { max: 5000 });
  const [read, THC, NOx] = [
    amountOf(entry.at('CO'), PPM, trace),
    amountOf(entry.at('THC'), PPM_CARBON, trace),
    amountOf(entry.at('NOx'), PPM, { ...trace, max: 2000 }),
  ];
  const absorbent = at('co_absorbent');
  const CO = absorbent.given
    ? own.show(
        'CO',
        t`CO before the absorbent`,
        coBeforeAbsorbent(
          read,
          isExhaust ? CO2 / 1e4 : 0,
          amountOf(absorbent.at('relative_humidity'), PERCENT, { max: 100 }),
        ),
        'ppm',
      )
    : read;
  const method = at('methane').value;
  if (entry.at('CH4').given !== (method !== undefined))
    entry.at('CH4').refuse(t`CH4 in both bags and \`methane\` go together.`, t`Give all three, or none.`);
  if (!method) return { CO2, CO, THC, NOx, CH4: 0 };
  let CH4 = amountOf(entry.at('CH4'), PPM_CARBON, trace);
  if (!('response' in method)) {
    if (method.ethane_efficiency <= method.methane_efficiency)
      at('methane').refuse(t`A cutter removes more ethane than methane.`, t`Check both.`);
    CH4 = methaneBehindCutter(CH4, THC, method.methane_efficiency, method.ethane_efficiency);
  }
  return { CO2, CO, THC, NOx, CH4: own.show('CH4', t`Methane`, Math.max(CH4, 0), 'ppmC') };
}

export async function runEmissions(run: Run): Promise<Emissions> {
  const { at, inputs, working } = run;
  const fuel = FUELS[run.fuel];
  const { volume, humidity, exhaust, air } = await gather({
    volume: () => volumeLKm(run),
    humidity: () => humidityOf(run),
    exhaust: () => bagOf(run, 'exhaust'),
    air: () => bagOf(run, 'dilution_air'),
  });
  if (exhaust.CO2 <= air.CO2)
    at('exhaust').refuse(t`The exhaust has no more CO2 than the dilution air.`, t`Check whether the two are swapped.`);
  const dilution = working.show(
    'dilution_factor',
    t`Dilution factor DF`,
    dilutionFactor(fuel.k, exhaust.CO2, exhaust.THC, exhaust.CO),
    '',
    'recalled',
  );
  const correction = working.show(
    'humidity_correction',
    t`NOx's humidity correction KH`,
    humidityCorrection(fuel.humiditySlope, humidity),
  );
  const shown = (gas: string, ppm: number): number =>
    working.show(`net.${gas}`, t`Net ${gas}`, ppm, gas.includes('H') ? 'ppmC' : 'ppm');
  const [CO, THC, CH4, NOx, CO2] = (['CO', 'THC', 'CH4', 'NOx', 'CO2'] as const).map((gas) =>
    shown(gas, net(exhaust[gas], air[gas], dilution)),
  ) as [number, number, number, number, number];
  const method = at('methane').value;
  if (!method && run.fuel === 'cng')
    inputs.warnings.add(
      at('exhaust').place,
      t`With no CH4, all of THC counts as NMHC, which is far too much for CNG.`,
      t`Add CH4 and \`methane\`.`,
    );
  const NMHC = shown('NMHC', THC - (method && 'response' in method ? method.response : 1) * CH4);
  const emissions: Emissions = {
    CO: gramsPerKm(volume, DENSITIES.CO, CO),
    THC: gramsPerKm(volume, fuel.THC, THC),
    NMHC: gramsPerKm(volume, fuel.NMHC, NMHC),
    NOx: gramsPerKm(volume, DENSITIES.NOx, NOx) * correction,
    CO2: gramsPerKm(volume, DENSITIES.CO2, CO2),
    ...(at('pm').given && { PM: pmGramsPerKm(at('pm'), volume, dilution, working.within('pm')) }),
  };
  for (const [gas, value] of Object.entries(emissions))
    working.show(`measured.${gas}`, t`${gas} as measured`, value, 'g/km');
  return emissions;
}
