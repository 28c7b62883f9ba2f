import { ROAD } from '../../data/road.js';
import { SIMILARITY } from '../../data/similarity.js';
import { gaussianPlume, type Heights, verticalTerm } from './gaussian.js';
import { MIXED_LIDS, underLid } from './lid.js';
import { type Ageing, no2Share } from './no2.js';
import { type Flow, flowOf, flowSpread, type FlowSpread } from './road-similarity.js';
import type { Air } from './surface-layer.js';

/** What the formulas need to know of a road's cross-section. */
export interface RoadShape {
  widthM: number;
  sourceHeightM: number;
  /** A noise barrier of 3 m or more. */
  barrier: boolean;
  /** With this, only the part of the NOx that has become NO2 counts. Only the formulas as written heed it. */
  ageing?: Ageing;
  /** The similarity model's σz₀, in place of the manual's. */
  initialSpreadM?: number;
  /** With this the formulas are the similarity model's, in one air, and may have a lid. */
  flow?: Flow;
  lidM?: number;
}

export type RoadSetting = RoadShape & Heights;

/** σz₀ in metres: 1.5, or 4.0 with a barrier (road manual; read), unless it is given. */
export const initialSpreadOfM = ({ initialSpreadM, barrier }: RoadShape): number =>
  initialSpreadM ?? (barrier ? ROAD.sigmaZ.initialWithBarrierM : ROAD.sigmaZ.initialM);

/** A road by the similarity model, in one air. */
export function inAir<S extends RoadShape>(shape: S, air: Air): S {
  return { ...shape, flow: flowOf(air, shape.sourceHeightM, initialSpreadOfM(shape)) };
}

/** Within this downwind distance a receptor is abreast of a source, and gets half of its plume (ours). */
export const ABREAST_M = 1e-6;

/**
 * A road plume's widths in metres, x metres downwind of the centre line (road manual; read):
 * L = max(x − W/2, 0), σy = W/2 + 0.46·L^0.81, σz = σz₀ + 0.31·L^0.83.
 */
export function roadSigmas(downwindM: number, road: RoadShape): { sigmaYM: number; sigmaZM: number; speedMS?: number } {
  if (road.flow) return flowSpread(Math.max(downwindM, 0), road.widthM, road.flow);
  const { sigmaY, sigmaZ } = ROAD;
  const beyondEdgeM = Math.max(downwindM - road.widthM / 2, 0);
  return {
    sigmaYM: road.widthM / 2 + sigmaY.factor * beyondEdgeM ** sigmaY.exponent,
    sigmaZM: initialSpreadOfM(road) + sigmaZ.factor * beyondEdgeM ** sigmaZ.exponent,
  };
}

/** The similarity model's crosswind integral at unit emission, in s/m²: V(σz)/(√(2π)·σz·U). */
export function crosswindIntegral({ sigmaZM, speedMS }: FlowSpread, road: RoadSetting): number {
  const { lidM, receptorHeightM } = road;
  const depthM = lidM ? Math.min(sigmaZM, MIXED_LIDS * lidM) : sigmaZM;
  const vertical = lidM
    ? underLid(
        (sourceHeightM) => verticalTerm(depthM, { sourceHeightM, receptorHeightM }),
        road.sourceHeightM,
        lidM,
        false,
      )
    : verticalTerm(depthM, road);
  return vertical / (Math.sqrt(2 * Math.PI) * depthM * speedMS);
}

/** What does not meander, in s/m³: the crosswind integral × (1 − f)·exp(−y²/2σy²)/(√(2π)·σy). */
function flowPlume(downwindM: number, crosswindM: number, road: RoadSetting): number {
  const spread = flowSpread(Math.max(downwindM, 0), road.widthM, road.flow!);
  const { sigmaYM, meander } = spread;
  const lateral = Math.exp((-crosswindM * crosswindM) / (2 * sigmaYM * sigmaYM)) / (Math.sqrt(2 * Math.PI) * sigmaYM);
  return crosswindIntegral(spread, road) * (1 - meander) * lateral;
}

/** What meanders, all round, in s/m³: the crosswind integral × f/(2πR), solved at a distance R of 1 m at least. */
function flowMeander(distanceM: number, road: RoadSetting): number {
  const atM = Math.max(distanceM, SIMILARITY.nearestM);
  const spread = flowSpread(atM, road.widthM, road.flow!);
  return (crosswindIntegral(spread, road) * spread.meander) / (2 * Math.PI * atM);
}

function manualPlume(downwindM: number, crosswindM: number, road: RoadSetting): number {
  const { sigmaYM, sigmaZM } = roadSigmas(downwindM, road);
  return gaussianPlume(crosswindM, sigmaYM, sigmaZM, road);
}

/**
 * The plume of one point on the centre line at unit emission: half abreast, and nothing upwind. The manual's is at unit
 * speed, in 1/m².
 */
export function roadPlume(downwindM: number, crosswindM: number, road: RoadSetting): number {
  if (downwindM <= -ABREAST_M) return 0;
  const value = (downwindM < ABREAST_M ? 0.5 : 1) * (road.flow ? flowPlume : manualPlume)(downwindM, crosswindM, road);
  return road.ageing ? value * no2Share(road.ageing, Math.hypot(downwindM, crosswindM)) : value;
}

/**
 * The weak-wind puff of one point at horizontal distance r, at unit emission, in s/m³ (road manual; read):
 * C/Q = Σ± (1 − exp(−l/t₀²))/(2l) / ((2π)^1.5·α²·γ), with l = (r²/α² + h²/γ²)/2, h = z ∓ H and t₀ = W/2α.
 */
function manualPuff(distanceM: number, gamma: number, road: RoadSetting): number {
  const { alpha } = ROAD.puff;
  const t0Squared = (road.widthM / (2 * alpha)) ** 2;
  const term = (heightM: number): number => {
    const l = ((distanceM / alpha) ** 2 + (heightM / gamma) ** 2) / 2;
    return l === 0 ? 1 / (2 * t0Squared) : -Math.expm1(-l / t0Squared) / (2 * l);
  };
  const sum = term(road.receptorHeightM - road.sourceHeightM) + term(road.receptorHeightM + road.sourceHeightM);
  return sum / ((2 * Math.PI) ** 1.5 * alpha * alpha * gamma);
}

/** What one point gives all round, in s/m³: the manual's puff, or what meanders, which has no γ. */
export function roadPuff(distanceM: number, gamma: number, road: RoadSetting): number {
  const value = road.flow ? flowMeander(distanceM, road) : manualPuff(distanceM, gamma, road);
  return road.ageing ? value * no2Share(road.ageing, distanceM) : value;
}
