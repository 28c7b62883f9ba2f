// Attachment 42's formulas for exhaust. Its standard state is 293 K and 101.3 kPa, and it takes 0 °C as 273 K.
import { saturationKPa } from '../air.js';

export const ZERO_K = 273;

/** A volume or a flow brought to the standard state (read): K₁·V·P/T, with K₁ = 293/101.3. */
export function atStandardState(volume: number, pressureKPa: number, kelvin: number): number {
  return ((293 / 101.3) * volume * pressureKPa) / kelvin;
}

/** A critical venturi's flow in L/s at the standard state, for its coefficient K₂ (read): K₂·P/√T. */
export function criticalFlowLS(coefficient: number, pressureKPa: number, kelvin: number): number {
  return (coefficient * pressureKPa) / Math.sqrt(kelvin);
}

/**
 * A subsonic venturi's flow in L/s at the standard state, for a discharge coefficient of 1 (read):
 * 0.10182·d²·P·√((rₓ^1.4286 − rₓ^1.7143)/(T·(1 − r_y⁴·rₓ^1.4286))), with rₓ = 1 − Δp/P, r_y = d/D and d in mm.
 */
export function subsonicFlowLS(
  throatMm: number,
  pipeMm: number,
  pressureKPa: number,
  dropKPa: number,
  kelvin: number,
): number {
  const ratio = 1 - dropKPa / pressureKPa;
  return (
    0.10182 *
    throatMm ** 2 *
    pressureKPa *
    Math.sqrt((ratio ** 1.4286 - ratio ** 1.7143) / (kelvin * (1 - (throatMm / pipeMm) ** 4 * ratio ** 1.4286)))
  );
}

/** The air's vapour pressure in kPa from a psychrometer (read): e = e′s − 0.5·(T₁ − T₂)·Pa/755. */
export function psychrometerKPa(dryK: number, wetK: number, pressureKPa: number): number {
  return saturationKPa(wetK - ZERO_K + 273.15) - (0.5 * (dryK - wetK) * pressureKPa) / 755;
}

/** NOx's correction for humidity H in g/kg (read): KH = 1/(1 − slope·(H − 10.71)). */
export function humidityCorrection(slope: number, humidityGKg: number): number {
  return 1 / (1 - slope * (humidityGKg - 10.71));
}

/** DF = k/(CO2 % + (THC + CO)·10⁻⁴), of the dilute exhaust (recalled). */
export function dilutionFactor(k: number, co2Ppm: number, thcPpmC: number, coPpm: number): number {
  return k / ((co2Ppm + thcPpmC + coPpm) * 1e-4);
}

/** What the exhaust itself adds to the dilution air (read): Ce − Cd·(1 − 1/DF). */
export function net(exhaust: number, dilutionAir: number, factor: number): number {
  return exhaust - dilutionAir * (1 - 1 / factor);
}

/** CO read behind an absorbent of water and CO2 (read): (1 − 0.01925·CO2 % − 0.000323·R)·CO, for relative humidity R. */
export function coBeforeAbsorbent(coPpm: number, co2Percent: number, humidityPercent: number): number {
  return (1 - 0.01925 * co2Percent - 0.000323 * humidityPercent) * coPpm;
}

/** Methane from a reading behind a cutter (read): (HC_NMC − THC·(1 − CE_E))/(CE_E − CE_M). */
export function methaneBehindCutter(
  cutPpmC: number,
  thcPpmC: number,
  methaneEfficiency: number,
  ethaneEfficiency: number,
): number {
  return (cutPpmC - thcPpmC * (1 - ethaneEfficiency)) / (ethaneEfficiency - methaneEfficiency);
}

/** A gas in g/km (read): Vmix·density·ppm·10⁻⁶. */
export function gramsPerKm(volumeLKm: number, densityGL: number, ppm: number): number {
  return volumeLKm * densityGL * ppm * 1e-6;
}

/** What an idle reading is multiplied by where secondary air dilutes it (read): 14.5/(1.8·6·HC·10⁻⁴ + 0.5·CO + CO2). */
export function idleCorrection(hexanePpm: number, coPercent: number, co2Percent: number): number {
  return 14.5 / (1.8 * 6 * hexanePpm * 1e-4 + 0.5 * coPercent + co2Percent);
}

/** The mean over a whole period of regeneration (read): Mp = (Ms·D + Mr·d)/(D + d). */
export function overRegeneration(
  normal: number,
  normalKm: number,
  regenerating: number,
  regeneratingKm: number,
): number {
  return (normal * normalKm + regenerating * regeneratingKm) / (normalKm + regeneratingKm);
}
