// The mass method's equations. H is in g/kg of dry air, and `ratio` is fuel over dry air by mass.
import { CHILLER_FACTOR, MOLAR_MASS } from '../../../data/engine-test.js';
import { addedVolumeM3Kg, type Fuel, oxygenDemand, stoichiometricCo2Percent } from './fuel.js';
import { type ByGas, carbonPpm } from './gases.js';
import { waterOfHumidity } from './water.js';

/** Attachment 43; read: kh = 15.698·H/1000 + 0.832. */
export function massHumidityFactor(humidityGKg: number): number {
  return (15.698 * humidityGKg) / 1000 + 0.832;
}

/** Raw exhaust in m³ to 1000 kg of dry air (Attachment 43; read): 773.4 + 1.2442·H + 1000·kf·ratio. */
function exhaustVolume(fuel: Fuel, ratio: number, humidityGKg: number): number {
  return 773.4 + 1.2442 * humidityGKg + 1000 * addedVolumeM3Kg(fuel) * ratio;
}

/** Raw kw, before the chiller's water (Attachment 43; read): 1 − (1.2442·H + 111.19·wH·ratio)/volume. */
export function dryShareByFlows(fuel: Fuel, ratio: number, humidityGKg: number): number {
  return 1 - (1.2442 * humidityGKg + 111.19 * fuel.hydrogenPercent * ratio) / exhaustVolume(fuel, ratio, humidityGKg);
}

/** The same from dry CO2 and CO in % (Attachment 43; read): 1/(1 + 0.005·α·(CO2 + CO)) − kw1. */
export function dryShareByCarbon(fuel: Fuel, dryPpm: ByGas, humidityGKg: number): number {
  return 1 / (1 + (0.005 * fuel.alpha * (dryPpm.CO2 + dryPpm.CO)) / 1e4) - waterOfHumidity(humidityGKg);
}

/**
 * Dilute kw, with CO2 in % (Attachment 43; read): 1.008·(1 − kw2)/(1 + α·CO2/200) from dry CO2, and
 * 1.008·(1 − α·CO2/200 − kw2) from wet. kw2 is the water of the two airs mixed.
 */
export function diluteDryToWet(fuel: Fuel, co2Ppm: number, isDry: boolean, mixedHumidityGKg: number): number {
  const [burnt, brought] = [(fuel.alpha * co2Ppm) / 1e4 / 200, waterOfHumidity(mixedHumidityGKg)];
  return CHILLER_FACTOR * (isDry ? (1 - brought) / (1 + burnt) : 1 - burnt - brought);
}

/** From wet gases (Attachment 43; read): D = Fs/(CO2 % + (THC + CO)·10⁻⁴). */
export function dilutionFactor(fuel: Fuel, wetPpm: ByGas): number {
  return stoichiometricCo2Percent(fuel) / (carbonPpm(wetPpm) / 1e4);
}

/**
 * From dry CO2 and CO and wet HC, all in % (Attachment 43; read), with s = CO/(3.5·CO2):
 * λ = (100 − CO/2 − HC + (α/4·(1 − 2s)/(1 + s) − β/2)·(CO2 + CO))/(4.764·(1 + α/4 − β/2)·(CO2 + CO + HC)).
 */
export function excessAir(fuel: Fuel, ppm: ByGas): number {
  const [co2, co, hc] = [ppm.CO2 / 1e4, ppm.CO / 1e4, ppm.THC / 1e4];
  const shift = co / (3.5 * co2);
  const hydrogen = ((fuel.alpha / 4) * (1 - 2 * shift)) / (1 + shift) - fuel.beta / 2;
  return (100 - co / 2 - hc + hydrogen * (co2 + co)) / (4.764 * oxygenDemand(fuel) * (co2 + co + hc));
}

/**
 * Wet exhaust over fuel by the one-step carbon balance (Attachment 43; read, but for kfd = kf − 0.11118·wH, recalled):
 * 1.4·wC²/((1.0828·wC + kfd·fc)·fc)·(1 + H/1000) + 1, with fc = 0.5441·(CO2 − CO2air) % + CO/18522 + HC/17355.
 */
export function exhaustPerFuel(fuel: Fuel, ppm: ByGas, airCo2Ppm: number, humidityGKg: number): number {
  const carbon = (0.5441 * (ppm.CO2 - airCo2Ppm)) / 1e4 + ppm.CO / 18522 + ppm.THC / 17355;
  const dryVolume = addedVolumeM3Kg(fuel) - 0.11118 * fuel.hydrogenPercent;
  const dryAir = (1.4 * fuel.carbonPercent ** 2) / ((1.0828 * fuel.carbonPercent + dryVolume * carbon) * carbon);
  return dryAir * (1 + humidityGKg / 1000) + 1;
}

/** Raw exhaust in kg/m³ (Attachment 43; read): ρ = (1000 + H + 1000·ratio)/volume. */
export function exhaustDensityKgM3(fuel: Fuel, ratio: number, humidityGKg: number): number {
  return (1000 + humidityGKg + 1000 * ratio) / exhaustVolume(fuel, ratio, humidityGKg);
}

/** Raw exhaust in kg/s (Attachment 43; read): q = qtracer·ρ/(10⁻⁶·(cmix − cb)). */
export function tracedFlowKgS(tracerM3S: number, densityKgM3: number, risePpm: number): number {
  return (tracerM3S * densityKgM3) / (1e-6 * risePpm);
}

/**
 * Raw exhaust in g/mol (Attachment 43; read), with f = fuel over wet air and h = H/1000:
 * Me = (1 + f)/(f·(α/4 + β/2)/Mfuel + (h/MH2O + 1/Mair)/(1 + h)).
 */
export function exhaustGMol(fuel: Fuel, ratio: number, humidityGKg: number): number {
  const water = humidityGKg / 1000;
  const wetRatio = ratio / (1 + water);
  const added = (wetRatio * (fuel.alpha / 4 + fuel.beta / 2)) / fuel.molarMassGMol;
  return (1 + wetRatio) / (added + (water / MOLAR_MASS.water + 1 / MOLAR_MASS.air) / (1 + water));
}
