// The air near the ground, by Monin–Obukhov similarity, from the wind, the class and a roughness length.
import { mean } from 'd3-array';
import { GOLDER, SIMILARITY } from '../../data/similarity.js';
import type { Stability } from '../../data/weather.js';

/** One hour's air. */
export interface Air {
  /** The friction velocity u*. */
  frictionMS: number;
  /** 1/L, for the Obukhov length L: positive when stable, and 0 when neutral. */
  perObukhovM: number;
  roughnessM: number;
  sigmaVMS: number;
  /** How far the wind keeps a direction: 1 from 0.5 m/s up, and 0 in calm, when all of the plume meanders. */
  steadiness: number;
}

export const isCalm = (air: Air | undefined): boolean => air?.steadiness === 0;

export interface Site {
  roughnessM: number;
  anemometerHeightM: number;
}

/** 1/L = a + b·log₁₀ z₀, in 1/m (Golder; recalled). A class between two takes their mean (ours). */
export function perObukhovM(stability: Stability, roughnessM: number): number {
  const curves = stability.split('-').map((each) => GOLDER[each as keyof typeof GOLDER]);
  return mean(curves, ([a, b]) => a + b * Math.log10(roughnessM))!;
}

/**
 * The profile's correction at ζ = z/L: −17·(1 − exp(−0.29ζ)) when stable, and otherwise
 * 2·ln((1+p)/2) + ln((1+p²)/2) − 2·atan p + π/2, with p = (1 − 16ζ)^¼ (recalled).
 */
export function psi(zeta: number): number {
  const { factor, rate, unstable } = SIMILARITY.psi;
  if (zeta >= 0) return factor * Math.expm1(-rate * zeta);
  const p = Math.sqrt(Math.sqrt(1 - unstable * zeta));
  return 2 * Math.log((1 + p) / 2) + Math.log((1 + p * p) / 2) - 2 * Math.atan(p) + Math.PI / 2;
}

/** u(z)/u* = (ln(z/z₀) − ψ(z/L) + ψ(z₀/L))/0.4, taken at 2z₀ below that height. */
export function windOverFriction(heightM: number, air: Pick<Air, 'roughnessM' | 'perObukhovM'>): number {
  const [z, z0] = [Math.max(heightM, 2 * air.roughnessM), air.roughnessM];
  return (Math.log(z / z0) - psi(z * air.perObukhovM) + psi(z0 * air.perObukhovM)) / SIMILARITY.vonKarman;
}

/** w* = u*·(−1000/0.4L)^⅓ in m/s when unstable, and otherwise 0. */
export function convectiveMS(frictionMS: number, perM: number): number {
  return frictionMS * Math.cbrt((Math.max(-perM, 0) * SIMILARITY.layerM) / SIMILARITY.vonKarman);
}

/** σv = √((0.6w*)² + (1.9u*)²) in m/s, and at least 0.2 (Venkatram and others, 2013; recalled). */
export function sigmaVMS(frictionMS: number, perM: number): number {
  const { convective, mechanical, leastMS } = SIMILARITY.sigmaV;
  return Math.max(Math.hypot(convective * convectiveMS(frictionMS, perM), mechanical * frictionMS), leastMS);
}

/** A line from 0 at 0.4 m/s to 1 at 0.5 m/s, so that no value jumps as the wind falls to calm (ours). */
export function steadinessOf(speedMS: number): number {
  const { slowestMS, calmMS } = SIMILARITY;
  return Math.min(Math.max((speedMS - calmMS) / (slowestMS - calmMS), 0), 1);
}

/** The air in a wind at the anemometer. Under 0.5 m/s it counts as 0.5 (ours). */
export function airOf(speedMS: number, stability: Stability, { roughnessM, anemometerHeightM }: Site): Air {
  const layer = { roughnessM, perObukhovM: perObukhovM(stability, roughnessM) };
  const frictionMS = Math.max(speedMS, SIMILARITY.slowestMS) / windOverFriction(anemometerHeightM, layer);
  return {
    ...layer,
    frictionMS,
    sigmaVMS: sigmaVMS(frictionMS, layer.perObukhovM),
    steadiness: steadinessOf(speedMS),
  };
}

/**
 * While σv is above its least, every speed in the formulas is a multiple of u*. A plume then keeps its shape and thins as
 * 1/u*, so one air of u* = 1 serves a whole class. This gives that air, or else the air itself, and its values' factor.
 */
export function sharedAir(air: Air): [shared: Air, factor: number] {
  if (air.sigmaVMS <= SIMILARITY.sigmaV.leastMS) return [air, 1];
  return [{ ...air, frictionMS: 1, sigmaVMS: sigmaVMS(1, air.perObukhovM) }, 1 / air.frictionMS];
}
