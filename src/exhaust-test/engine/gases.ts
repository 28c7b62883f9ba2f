// What the two methods take and give for one row.
import { later } from '../../language.js';
import type { Fuel } from './fuel.js';
import type { EngineRecord } from './schema.js';

export const GASES = ['CO', 'THC', 'NMHC', 'NOx', 'CO2'] as const;
export type Gas = (typeof GASES)[number];
export type ByGas = Record<Gas, number>;

export function byGas(of: (gas: Gas) => number): ByGas {
  return { CO: of('CO'), THC: of('THC'), NMHC: of('NMHC'), NOx: of('NOx'), CO2: of('CO2') };
}

/** What holds for a whole run. Water is in mol/mol of wet gas. */
export interface Setting {
  fuel: Fuel;
  /** The gases that were measured after a chiller, and the water that it left. */
  dry: readonly Gas[];
  chillerWater?: number;
  /** In dry air. */
  intakeCo2Ppm: number;
  calculatesRatios: boolean;
  source?: EngineRecord['exhaust_flow'];
  tracer?: { flowM3S: number; backgroundPpm: number };
  /** The dilution air, with its gases as measured. Raw sampling has none. */
  dilution?: { water: number; ppm: ByGas };
}

/** One mode or instant. Flows are wet. */
export interface Reading {
  ppm: ByGas;
  intakeWater: number;
  fuelKgS?: number;
  airKgS?: number;
  /** Raw or dilute, as the sampling is. */
  flowKgS?: number;
  tracerPpm?: number;
}

/** A reading worked out. */
export interface Stream {
  flowKgS: number;
  flowMolS: number;
  dryToWet: number;
  wetPpm: ByGas;
  /** The share of a dilute stream that is dilution air. */
  airShare?: number;
  humidityFactor: number;
  gramsS: ByGas;
  /** The fuel's carbon, as the gases show it. */
  carbonGS: number;
  /** The method's own intermediate values. */
  details: Partial<Record<Detail, number>>;
}

export const DETAILS = {
  fuel_air_ratio: [later('Fuel over dry intake air'), 'kg/kg'],
  excess_air: [later('Excess air ratio, λ'), ''],
  molar_mass: [later("Exhaust's molar mass"), 'g/mol'],
  dilution_factor: [later('Dilution factor, D'), ''],
  exhaust_water: [later('Water in the exhaust'), 'mol/mol'],
  burnt_carbon: [later("Fuel's carbon in the dry exhaust"), 'mol/mol'],
  spare_air: [later('Dilution or excess air in the exhaust'), 'mol/mol'],
} as const;
export type Detail = keyof typeof DETAILS;

/** Carbon atoms in ppm of a gas. */
export function carbonPpm(ppm: ByGas): number {
  return ppm.CO2 + ppm.CO + ppm.THC;
}

/** Takes off what the dilution air brought (Attachment 43; read): c = ce − cd·share, where share is 1 − 1/D or xdil/exh. */
export function lessBackground(wetPpm: ByGas, backgroundPpm: ByGas, airShare: number): ByGas {
  return byGas((gas) => wetPpm[gas] - backgroundPpm[gas] * airShare);
}

/** Multiplies the gases that were measured dry. */
export function madeWet(ppm: ByGas, dry: readonly Gas[], factor: number): ByGas {
  return byGas((gas) => ppm[gas] * (dry.includes(gas) ? factor : 1));
}
