import { ROAD } from '../../data/road.js';
import { gaussianPlume, type Heights } from './gaussian.js';
import { type Ageing, no2Share } from './no2.js';

/** What the formulas need to know of a road's cross-section. */
export interface RoadShape {
  widthM: number;
  sourceHeightM: number;
  /** A noise barrier of 3 m or more. */
  barrier: boolean;
  /** With this, only the part of the NOx that has become NO2 counts. Only the formulas as written heed it. */
  ageing?: Ageing;
}

export type RoadSetting = RoadShape & Heights;

/** Within this downwind distance a receptor is abreast of a source, and gets half of its plume (ours). */
export const ABREAST_M = 1e-6;

/**
 * A road plume's widths in metres, x metres downwind of the centre line (road manual; read):
 * L = max(x − W/2, 0), σy = W/2 + 0.46·L^0.81, σz = σz₀ + 0.31·L^0.83.
 */
export function roadSigmas(downwindM: number, road: RoadShape): { sigmaYM: number; sigmaZM: number } {
  const { sigmaY, sigmaZ } = ROAD;
  const beyondEdgeM = Math.max(downwindM - road.widthM / 2, 0);
  const initialM = road.barrier ? sigmaZ.initialWithBarrierM : sigmaZ.initialM;
  return {
    sigmaYM: road.widthM / 2 + sigmaY.factor * beyondEdgeM ** sigmaY.exponent,
    sigmaZM: initialM + sigmaZ.factor * beyondEdgeM ** sigmaZ.exponent,
  };
}

/** The plume of one point on the centre line at unit emission and speed, in 1/m²: half abreast, and nothing upwind. */
export function roadPlume(downwindM: number, crosswindM: number, road: RoadSetting): number {
  if (downwindM <= -ABREAST_M) return 0;
  const { sigmaYM, sigmaZM } = roadSigmas(downwindM, road);
  const value = (downwindM < ABREAST_M ? 0.5 : 1) * gaussianPlume(crosswindM, sigmaYM, sigmaZM, road);
  return road.ageing ? value * no2Share(road.ageing, Math.hypot(downwindM, crosswindM)) : value;
}

/**
 * The weak-wind puff of one point at horizontal distance r, at unit emission, in s/m³ (road manual; read):
 * C/Q = Σ± (1 − exp(−l/t₀²))/(2l) / ((2π)^1.5·α²·γ), with l = (r²/α² + h²/γ²)/2, h = z ∓ H and t₀ = W/2α.
 */
export function roadPuff(distanceM: number, gamma: number, road: RoadSetting): number {
  const { alpha } = ROAD.puff;
  const t0Squared = (road.widthM / (2 * alpha)) ** 2;
  const term = (heightM: number): number => {
    const l = ((distanceM / alpha) ** 2 + (heightM / gamma) ** 2) / 2;
    return l === 0 ? 1 / (2 * t0Squared) : -Math.expm1(-l / t0Squared) / (2 * l);
  };
  const sum = term(road.receptorHeightM - road.sourceHeightM) + term(road.receptorHeightM + road.sourceHeightM);
  const value = sum / ((2 * Math.PI) ** 1.5 * alpha * alpha * gamma);
  return road.ageing ? value * no2Share(road.ageing, distanceM) : value;
}
