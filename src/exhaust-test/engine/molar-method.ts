// One reading by the molar method (Attachment 43, annex 7).
import { MOLAR_MASS } from '../../../data/engine-test.js';
import { type Balance, chemicalBalance } from './chemical-balance.js';
import type { Fuel } from './fuel.js';
import { byGas, lessBackground, madeWet, type Reading, type Setting, type Stream } from './gases.js';
import { humidAirGMol } from './water.js';

/** Attachment 43; read: 9.953·xH2O + 0.832. */
export function molarHumidityFactor(intakeWater: number): number {
  return 9.953 * intakeWater + 0.832;
}

/** Moles of intake air to one of raw exhaust (Attachment 43; read): 1 + (xint/exhdry − xraw/exhdry)/(1 + xH2Oexhdry). */
function intakePerExhaust({ dryIntake, dryRaw, water }: Balance): number {
  return 1 + (dryIntake - dryRaw) * (1 - water);
}

/** Grams of fuel to a mole of exhaust (Attachment 43; read): MC·xCcombdry/(wC·(1 + xH2Oexhdry)). */
function fuelPerExhaust({ dryCarbon, water }: Balance, fuel: Fuel): number {
  return fuel.molarMassGMol * dryCarbon * (1 - water);
}

/** Emissions are M·n·x (Attachment 43; read). Drying is undone by (1 − xH2Oexh)/(1 − xH2Omeas). */
export function byMoles(setting: Setting, reading: Reading): Stream {
  const { fuel, dry, dilution, source } = setting;
  // A chiller cannot add water to a sample that is already drier.
  const left = (water: number): number => Math.min(water, setting.chillerWater ?? water);
  const toWet = (water: number): number => (1 - water) / (1 - left(water));
  const intake = { water: reading.intakeWater, dryCo2: setting.intakeCo2Ppm / 1e6 };
  const backgroundPpm = dilution && madeWet(dilution.ppm, dry, toWet(dilution.water));
  const spare = dilution ? { water: dilution.water, dryCo2: backgroundPpm!.CO2 / 1e6 / (1 - dilution.water) } : intake;
  const balance = chemicalBalance(fuel, intake, spare, (water) =>
    byGas((gas) => reading.ppm[gas] / 1e6 / (1 - (dry.includes(gas) ? left(water) : water))),
  );
  const [intakeGMol, fuelGMol] = [humidAirGMol(intake.water), fuelPerExhaust(balance, fuel)];
  // Raw exhaust weighs what went in. The procedure takes a dilute stream for its dilution air.
  const gMol = dilution ? humidAirGMol(dilution.water) : intakeGMol * intakePerExhaust(balance) + fuelGMol;
  const flowMolS =
    source === 'air'
      ? (1000 * reading.airKgS!) / intakeGMol / intakePerExhaust(balance)
      : source === 'fuel'
        ? (1000 * reading.fuelKgS!) / fuelGMol
        : (1000 * reading.flowKgS!) / gMol;
  const [dryToWet, humidityFactor] = [toWet(balance.water), molarHumidityFactor(intake.water)];
  const wetPpm = madeWet(reading.ppm, dry, dryToWet);
  const netPpm = backgroundPpm ? lessBackground(wetPpm, backgroundPpm, balance.spareAir) : wetPpm;
  return {
    flowKgS: (flowMolS * gMol) / 1000,
    flowMolS,
    dryToWet,
    wetPpm,
    airShare: dilution && balance.spareAir,
    humidityFactor,
    gramsS: byGas((gas) => (gas === 'NOx' ? humidityFactor : 1) * MOLAR_MASS[gas] * flowMolS * 1e-6 * netPpm[gas]),
    carbonGS: (flowMolS * fuelGMol * fuel.carbonPercent) / 100,
    details: {
      exhaust_water: balance.water,
      burnt_carbon: balance.dryCarbon,
      spare_air: balance.spareAir,
      molar_mass: gMol,
    },
  };
}
