import { CONCAWE_FACTOR, type Recalled } from '../../data/point.js';

export interface Stack {
  heatCalS: number;
  /** What the heat came from. */
  gas?: { wetNm3S: number; celsius: number };
  /** With these, the stack's tip can pull the plume down. */
  tip?: { diameterM: number; exitSpeedMS: number };
}

/** The heat that flue gas carries, in cal/s (recalled): QH = 1293·0.24·(wet gas in Nm³/s)·(gas °C − 15). */
export function heatCalS(wetGasNm3S: number, gasC: number, recalled: Recalled): number {
  return recalled.gas_density * recalled.gas_specific_heat * wetGasNm3S * Math.max(gasC - recalled.air_temperature, 0);
}

/** The rise in wind, in metres (CONCAWE; read): ΔH = 0.175·QH^0.5·u^−0.75. */
export function concaweRiseM(heatCalS: number, speedMS: number): number {
  return CONCAWE_FACTOR * heatCalS ** 0.5 * speedMS ** -0.75;
}

/** The rise in calm, in metres (Briggs; recalled): ΔH = 1.4·QH^0.25·(dθ/dz)^−0.375. */
export function briggsRiseM(heatCalS: number, isDay: boolean, recalled: Recalled): number {
  return (
    recalled.briggs_factor * heatCalS ** 0.25 * (isDay ? recalled.gradient_day : recalled.gradient_night) ** -0.375
  );
}

/** The rise in weak wind, on the line from Briggs's at 0 to CONCAWE's at 2 m/s (recalled). */
export function weakWindRiseM(heatCalS: number, speedMS: number, isDay: boolean, recalled: Recalled): number {
  const part = Math.min(speedMS / recalled.weak_rise_speed, 1);
  return (1 - part) * briggsRiseM(heatCalS, isDay, recalled) + part * concaweRiseM(heatCalS, recalled.weak_rise_speed);
}

/** Stack-tip downwash, in metres (read): ΔH = 2D(v/u − 1.5) where the exit speed v is under 1.5u, else undefined. */
export function downwashM({ tip }: Stack, speedMS: number): number | undefined {
  return tip && tip.exitSpeedMS < 1.5 * speedMS ? 2 * tip.diameterM * (tip.exitSpeedMS / speedMS - 1.5) : undefined;
}
