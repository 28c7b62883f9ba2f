// One reading by the mass method (Attachment 43, annex 8).
import { CHILLER_FACTOR, DENSITY_RATIOS, MOLAR_MASS } from '../../../data/engine-test.js';
import { stoichiometricRatio } from './fuel.js';
import {
  type ByGas,
  byGas,
  carbonPpm,
  lessBackground,
  madeWet,
  type Reading,
  type Setting,
  type Stream,
} from './gases.js';
import {
  diluteDryToWet,
  dilutionFactor,
  dryShareByCarbon,
  dryShareByFlows,
  excessAir,
  exhaustDensityKgM3,
  exhaustGMol,
  exhaustPerFuel,
  massHumidityFactor,
  tracedFlowKgS,
} from './mass-formulas.js';
import { humidAirGMol, humidityOfWater } from './water.js';

/** kw and the concentrations that it depends on are solved together. Each pass gains about a digit. */
const PASSES = 12;

/** In g/s (Attachment 43; read): kh·u·c·q, where u is tabulated, or is Mgas/(1000·Me). */
function gramsPerSecond(setting: Setting, ppm: ByGas, flowKgS: number, gMol: number, humidityFactor: number): ByGas {
  const table = DENSITY_RATIOS[setting.dilution ? 'dilute' : 'raw'];
  return byGas((gas) => {
    const ratio = setting.calculatesRatios ? MOLAR_MASS[gas] / (1000 * gMol) : table[gas];
    return (gas === 'NOx' ? humidityFactor : 1) * ratio * ppm[gas] * flowKgS;
  });
}

/** Fuel over dry air, where two flows were measured. */
function measuredRatio({ fuelKgS, airKgS, flowKgS }: Reading, humidityGKg: number): number | undefined {
  if (fuelKgS === undefined) return undefined;
  const wetAir = airKgS ?? (flowKgS === undefined ? undefined : flowKgS - fuelKgS);
  return wetAir === undefined ? undefined : (fuelKgS * (1 + humidityGKg / 1000)) / wetAir;
}

/** In kg/s. From air and λ it is qair·(1 + 1/(A/Fst·λ)) (Attachment 43; read). */
function rawFlowKgS(setting: Setting, reading: Reading, dryPpm: ByGas, ratio: number, humidityGKg: number): number {
  const { fuel, tracer } = setting;
  switch (setting.source) {
    case 'air-and-fuel':
      return reading.airKgS! + reading.fuelKgS!;
    case 'air':
      return reading.airKgS! * (1 + 1 / (stoichiometricRatio(fuel) * excessAir(fuel, dryPpm)));
    case 'fuel':
      return reading.fuelKgS! * exhaustPerFuel(fuel, dryPpm, setting.intakeCo2Ppm, humidityGKg);
    case 'tracer':
      return tracedFlowKgS(
        tracer!.flowM3S,
        exhaustDensityKgM3(fuel, ratio, humidityGKg),
        reading.tracerPpm! - tracer!.backgroundPpm,
      );
    default:
      return reading.flowKgS!;
  }
}

export function rawByMass(setting: Setting, reading: Reading): Stream {
  const { fuel, dry, chillerWater } = setting;
  const humidityGKg = humidityOfWater(reading.intakeWater);
  const measured = measuredRatio(reading, humidityGKg);
  const chiller = chillerWater === undefined ? CHILLER_FACTOR : 1 / (1 - chillerWater);
  let [dryToWet, dryPpm] = [1, reading.ppm];
  for (let pass = 0; pass < PASSES; pass++) {
    dryPpm = byGas((gas) => reading.ppm[gas] / (gas === 'THC' || dry.includes(gas) ? 1 : dryToWet));
    dryToWet =
      chiller *
      (measured === undefined
        ? dryShareByCarbon(fuel, dryPpm, humidityGKg)
        : dryShareByFlows(fuel, measured, humidityGKg));
  }
  const lambda = excessAir(fuel, dryPpm);
  const ratio = measured ?? 1 / (stoichiometricRatio(fuel) * lambda);
  const [flowKgS, gMol] = [
    rawFlowKgS(setting, reading, dryPpm, ratio, humidityGKg),
    exhaustGMol(fuel, ratio, humidityGKg),
  ];
  const [wetPpm, flowMolS, humidityFactor] = [
    madeWet(reading.ppm, dry, dryToWet),
    (1000 * flowKgS) / gMol,
    massHumidityFactor(humidityGKg),
  ];
  return {
    flowKgS,
    flowMolS,
    dryToWet,
    wetPpm,
    humidityFactor,
    gramsS: gramsPerSecond(setting, wetPpm, flowKgS, gMol, humidityFactor),
    carbonGS: 1e-6 * (carbonPpm(wetPpm) - setting.intakeCo2Ppm * (1 - reading.intakeWater)) * flowMolS * MOLAR_MASS.C,
    details: { fuel_air_ratio: ratio, excess_air: lambda, molar_mass: gMol },
  };
}

export function diluteByMass(setting: Setting, reading: Reading): Stream {
  const { fuel, dry } = setting;
  const air = setting.dilution!;
  const [intakeGKg, dilutionGKg] = [humidityOfWater(reading.intakeWater), humidityOfWater(air.water)];
  let [dryToWet, wetPpm, factor] = [1, reading.ppm, 1];
  for (let pass = 0; pass < PASSES; pass++) {
    factor = dilutionFactor(fuel, wetPpm);
    dryToWet = diluteDryToWet(
      fuel,
      reading.ppm.CO2,
      dry.includes('CO2'),
      dilutionGKg * (1 - 1 / factor) + intakeGKg / factor,
    );
    wetPpm = madeWet(reading.ppm, dry, dryToWet);
  }
  const [airShare, flowKgS, humidityFactor] = [1 - 1 / factor, reading.flowKgS!, massHumidityFactor(intakeGKg)];
  // The dilution air is a dilute stream with no combustion in it: kwd = 1.008·(1 − kw3).
  const netPpm = lessBackground(wetPpm, madeWet(air.ppm, dry, diluteDryToWet(fuel, 0, true, dilutionGKg)), airShare);
  const gMol =
    humidAirGMol(air.water) * airShare + exhaustGMol(fuel, 1 / stoichiometricRatio(fuel), intakeGKg) / factor;
  const gramsS = gramsPerSecond(setting, netPpm, flowKgS, gMol, humidityFactor);
  return {
    flowKgS,
    flowMolS: (1000 * flowKgS) / gMol,
    dryToWet,
    wetPpm,
    airShare,
    humidityFactor,
    gramsS,
    carbonGS: MOLAR_MASS.C * carbonPpm(byGas((gas) => gramsS[gas] / MOLAR_MASS[gas])),
    details: { dilution_factor: factor, molar_mass: gMol },
  };
}
