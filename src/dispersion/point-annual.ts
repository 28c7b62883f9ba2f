// The NOx manual's long-term formulas (read), at unit emission, in s/m³. R is the horizontal distance.
import { BY_CLASS, CALM_ALPHA_STEP } from '../../data/point.js';
import { SECTOR_RADIANS } from '../weather/directions.js';
import { verticalTerm } from './gaussian.js';
import { no2Share } from './no2.js';
import { type Release, sigmaZOf } from './release.js';

/** A receptor counts as this far from a source at least (ours). */
export const NEAREST_M = 1;

const SECTOR_FACTOR = Math.sqrt(2 * Math.PI) * SECTOR_RADIANS;

/** The puffs' η² = R² + (αh/γ)², in m². */
export function etaSquared(distanceM: number, heightM: number, alpha: number, gamma: number): number {
  return distanceM ** 2 + ((alpha * heightM) / gamma) ** 2;
}

/** In the sector downwind: C/Q = V(σz(R)) / (√(2π)·(π/8)·R·σz·u). */
function sectorPlume(release: Release, distanceM: number, receptorHeightM: number): number {
  const { speedMS, sourceHeightM } = release;
  const sigmaZM = sigmaZOf(release, distanceM);
  return verticalTerm(sigmaZM, { sourceHeightM, receptorHeightM }) / (SECTOR_FACTOR * distanceM * sigmaZM * speedMS);
}

/** In the sector downwind: C/Q = Σ± exp(−u²h²/2γ²η²)/η² / (√(2π)·(π/8)·γ). */
function weakWindPuff(
  { stability, speedMS, sourceHeightM }: Release,
  distanceM: number,
  receptorHeightM: number,
): number {
  const { alpha, gamma } = BY_CLASS[stability];
  const term = (h: number): number => {
    const eta2 = etaSquared(distanceM, h, alpha, gamma);
    return Math.exp(-((speedMS * h) ** 2) / (2 * gamma ** 2 * eta2)) / eta2;
  };
  return (term(receptorHeightM - sourceHeightM) + term(receptorHeightM + sourceHeightM)) / (SECTOR_FACTOR * gamma);
}

/** In every direction: C/Q = Σ± 1/η² / ((2π)^1.5·γ). It is the one-hour formula for calm too. */
export function calmPuff({ stability, sourceHeightM }: Release, distanceM: number, receptorHeightM: number): number {
  const { alpha, gamma } = BY_CLASS[stability];
  const term = (h: number): number => 1 / etaSquared(distanceM, h, alpha + CALM_ALPHA_STEP, gamma);
  return (
    (term(receptorHeightM - sourceHeightM) + term(receptorHeightM + sourceHeightM)) / ((2 * Math.PI) ** 1.5 * gamma)
  );
}

const FORMULAS = { wind: sectorPlume, weak: weakWindPuff, calm: calmPuff };

export function longTermAt(release: Release, exactM: number, receptorHeightM: number): number {
  const distanceM = Math.max(exactM, NEAREST_M);
  const value = FORMULAS[release.regime](release, distanceM, receptorHeightM);
  return release.ageing ? value * no2Share(release.ageing, distanceM) : value;
}

/** An outlet's year: each release, with its share of the working hours for each direction. Calm's is in all 16. */
export type Climate = readonly { release: Release; shares: readonly number[] }[];

/** The mean while working, at unit emission, in the sector downwind of one direction: Σ share × C. */
export function sectorMean(climate: Climate, direction: number, distanceM: number, receptorHeightM: number): number {
  let sum = 0;
  for (const { release, shares } of climate) {
    if (shares[direction]! > 0) sum += shares[direction]! * longTermAt(release, distanceM, receptorHeightM);
  }
  return sum;
}

/** The part of the year in which a source works: (hours a day/24) × (days/365). */
export function workingFraction(hoursPerDay: number, daysPerYear: number): number {
  return (hoursPerDay / 24) * (daysPerYear / 365);
}
