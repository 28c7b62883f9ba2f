// How a road's plume spreads in one air (Venkatram and others, 2013; the form is read, and the constants recalled).
import jStat from 'jstat';
import { SIMILARITY } from '../../data/similarity.js';
import { remembered } from '../tables/memo.js';
import { type Air, windOverFriction } from './surface-layer.js';

/** An air, with the source's height H and initial spread σz₀. It is all that the vertical spread depends on. */
export interface Flow extends Air {
  sourceHeightM: number;
  initialSpreadM: number;
}

export interface FlowSpread {
  /** The plume's speed U. */
  speedMS: number;
  /** The spread s that the air alone gives. */
  ownM: number;
  sigmaYM: number;
  sigmaZM: number;
  /** The share f that meanders. */
  meander: number;
}

/** With r = u* / U: s = 0.57·r·x/(1 + 3r·(x/L)^⅔) when stable, and otherwise 0.57·r·x·(1 + 1.5r·x/|L|), in metres. */
function ownSpreadM(distanceM: number, speedMS: number, { frictionMS, perObukhovM }: Air): number {
  const { factor, stable, unstable } = SIMILARITY.vertical;
  const r = frictionMS / speedMS;
  const zeta = distanceM * perObukhovM;
  return factor * r * distanceM * (zeta > 0 ? 1 / (1 + stable * r * Math.cbrt(zeta * zeta)) : 1 - unstable * r * zeta);
}

/** With no initial spread, a plume at its very source would have no depth. It has this much (ours). */
const LEAST_SIGMA_Z_M = 0.001;

/** σz = √(s² + σz₀²). */
const sigmaZOf = (ownM: number, { initialSpreadM }: Flow): number =>
  Math.max(Math.sqrt(ownM * ownM + initialSpreadM * initialSpreadM), LEAST_SIGMA_Z_M);

/** The plume's mean height in metres: z̄ = σz·√(2/π)·exp(−H²/2σz²) + H·erf(H/√2σz). */
export function meanHeightM(sigmaZM: number, sourceHeightM: number): number {
  const ratio = sourceHeightM / (Math.SQRT2 * sigmaZM);
  return sigmaZM * Math.sqrt(2 / Math.PI) * Math.exp(-ratio * ratio) + sourceHeightM * (1 - jStat.erfc(ratio));
}

/** U = √(2σv² + u(z̄)²) in m/s. z̄ depends on U, and falls as it rises, so the one answer lies between any guess and its result. */
export function solvedSpeedMS(distanceM: number, flow: Flow): number {
  const excess = (speedMS: number): number => {
    const heightM = meanHeightM(sigmaZOf(ownSpreadM(distanceM, speedMS, flow), flow), flow.sourceHeightM);
    return Math.sqrt(2 * flow.sigmaVMS ** 2 + (flow.frictionMS * windOverFriction(heightM, flow)) ** 2) - speedMS;
  };
  // False position, by the Illinois rule.
  let a = Math.SQRT2 * flow.sigmaVMS;
  let atA = excess(a);
  let b = a + atA;
  let atB = excess(b);
  while (Math.abs(atB) > 1e-11 * b) {
    const next = b - (atB * (b - a)) / (atB - atA);
    const atNext = excess(next);
    if (atNext * atB < 0) [a, atA] = [b, atB];
    else atA /= 2;
    [b, atB] = [next, atNext];
  }
  return b;
}

/** U is solved at knots of distance, so many to each factor of e, from a distance at which it has not yet changed. */
const [KNOTS_PER_E, FIRST_LOG, KNOT_COUNT] = [24, -9, 720];
const knots = new WeakMap<Flow, Float64Array>();

/** The same by a cubic through four knots. A road's integral asks for it at thousands of distances. */
function speedAtMS(distanceM: number, flow: Flow): number {
  const known = knots.get(flow) ?? knots.set(flow, new Float64Array(KNOT_COUNT)).get(flow)!;
  const place = Math.min(Math.max((Math.log(distanceM) - FIRST_LOG) * KNOTS_PER_E, 1), KNOT_COUNT - 3);
  const i = Math.floor(place);
  const t = place - i;
  for (let k = i - 1; k <= i + 2; k++) known[k] ||= solvedSpeedMS(Math.exp(FIRST_LOG + k / KNOTS_PER_E), flow);
  return (
    ((t - 1) * (t - 2) * (3 * (t + 1) * known[i]! - t * known[i - 1]!) +
      t * (t + 1) * ((t - 1) * known[i + 2]! - 3 * (t - 2) * known[i + 1]!)) /
    6
  );
}

/**
 * A plume that has gone x metres from a road W wide. σy² = (W/2)² + (1.6·(σv/u*)·s·k)², with k = 1 + 2.5s/L when stable
 * and otherwise (1 + s/|L|)^−½. A share f = 2σv²/U² meanders, and in calm all of it.
 */
export function flowSpread(distanceM: number, widthM: number, flow: Flow): FlowSpread {
  const { factor, stable } = SIMILARITY.lateral;
  const speedMS = speedAtMS(distanceM, flow);
  const ownM = ownSpreadM(distanceM, speedMS, flow);
  const zeta = ownM * flow.perObukhovM;
  const lateralM =
    factor * (flow.sigmaVMS / flow.frictionMS) * ownM * (zeta > 0 ? 1 + stable * zeta : 1 / Math.sqrt(1 - zeta));
  return {
    speedMS,
    ownM,
    sigmaYM: Math.sqrt((widthM * widthM) / 4 + lateralM * lateralM),
    sigmaZM: sigmaZOf(ownM, flow),
    meander: 1 - flow.steadiness * (1 - (2 * flow.sigmaVMS * flow.sigmaVMS) / (speedMS * speedMS)),
  };
}

const flows = new WeakMap<Air, (key: string) => Flow>();

/** One object for each air and source, so that roads share what is solved for it. */
export function flowOf(air: Air, sourceHeightM: number, initialSpreadM: number): Flow {
  if (!flows.has(air))
    flows.set(
      air,
      remembered((key) => {
        const [height, spread] = key.split(' ').map(Number) as [number, number];
        return { ...air, sourceHeightM: height, initialSpreadM: spread };
      }),
    );
  return flows.get(air)!(`${sourceHeightM} ${initialSpreadM}`);
}
