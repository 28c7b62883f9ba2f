import { DUST } from '../../data/dust.js';
import type { XY } from '../geometry/plane.js';
import type { Region } from '../geometry/rings.js';
import type { Rose } from '../weather/rose.js';
import { areaIntegral } from './sectors.js';

/** How the fall thins with distance: x^−c, and nothing within 1 m. */
export function thinning(distanceM: number, c: number): number {
  return distanceM < DUST.nearestM ? 0 : (distanceM / DUST.nearestM) ** -c;
}

/** For each direction, share · max(u, 1)^−b. */
export function windWeights({ share, speedMS }: Rose): number[] {
  return share.map((part, i) => part * Math.max(speedMS[i]!, DUST.leastSpeedMS) ** -DUST.windExponent);
}

/** ∫ x^−c · x dx from 1 m out to a distance. With c = 2 it is a logarithm. */
function radialIntegral(distanceM: number, c: number): number {
  const log = Math.log(Math.max(distanceM / DUST.nearestM, 1));
  return c === 2 ? log : Math.expm1((2 - c) * log) / (2 - c);
}

/**
 * A month's dust fall in t/km², for a strength of 1 per m² (road manual; read):
 * Σ directions share · max(u, 1)^−b · ∬ x^−c · x dx dθ, over the part of the region in the sector upwind.
 * The strength is units × days a month × a / area, or a haul road's vehicles a day × days × a.
 */
export function dustFall(region: Region, receptor: XY, rose: Rose, c: number): number {
  const weights = windWeights(rose);
  const cumulative = (direction: number, distanceM: number): number =>
    weights[direction]! * radialIntegral(distanceM, c);
  return areaIntegral(cumulative, region, receptor, { smoothing: false, relativeError: 1e-6 });
}
