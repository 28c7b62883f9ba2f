import { ENGINES, type EngineSubstance, FUEL_DIVISOR, type Tier, TIERS } from '../../data/machinery.js';
import type { Recalled } from '../../data/point.js';

/** An engine's factor for a substance, or the test cycle's fuel rate. */
export function engineFactorGKWh(ratedKW: number, tier: Tier, of: EngineSubstance | 'cycle_fuel'): number {
  const engine = ENGINES.findLast(({ fromKW }) => ratedKW >= fromKW)!;
  return engine[of === 'cycle_fuel' ? 'cycleFuel' : of][TIERS.indexOf(tier)]!;
}

/** A machine's emission in g/h (road manual; read): rated kW × EM × (fuel rate / 1.2) / b, with all three in g/kWh. */
export function machineGramsPerHour(
  ratedKW: number,
  factorGKWh: number,
  fuelRateGKWh: number,
  cycleFuelGKWh: number,
): number {
  return (ratedKW * factorGKWh * (fuelRateGKWh / FUEL_DIVISOR)) / cycleFuelGKWh;
}

/** The estimating tables' figure for a weighed fuel rate, both in g/kWh (ours): 1.2 × it, which the formula above undoes. */
export function tablesFuelRateGKWh(weighedGKWh: number): number {
  return Number((weighedGKWh * FUEL_DIVISOR).toPrecision(15));
}

/** A ship's NOx in Nm³/h (NOx manual; recalled): 1.49·10⁻³·(rated PS × load)^1.14. */
export function shipNoxNm3H(ratedPS: number, load: number, recalled: Recalled): number {
  return recalled.ship_nox_factor * (ratedPS * load) ** recalled.ship_nox_exponent;
}

/** Sulphur oxides in Nm³/h (read): fuel in kg/h × sulphur % / 100 × 22.4/32. */
export function soxNm3H(fuelKgH: number, sulphurPercent: number): number {
  return (fuelKgH * (sulphurPercent / 100) * 22.4) / 32;
}
