// One-hour formulas for a point (NOx manual; recalled), at unit emission, in s/m³. x is downwind and y across.
import jStat from 'jstat';
import { BY_CLASS, type Recalled } from '../../data/point.js';
import { gaussianPlume } from './gaussian.js';
import { MIXED_LIDS, underLid } from './lid.js';
import { no2Share } from './no2.js';
import { calmPuff, etaSquared, NEAREST_M } from './point-annual.js';
import { type Release, sigmaYOf, sigmaZOf } from './release.js';
import { ABREAST_M } from './road-point.js';
import type { OneHourSetting } from './sigmas.js';
import { heightOverGroundM } from './terrain.js';

/** σy for an averaging time is the table's × (minutes/3)^0.2. */
export function averagingFactor(minutes: number, recalled: Recalled): number {
  return (minutes / 3) ** recalled.averaging_exponent;
}

/**
 * C/Q = exp(−u²/2α²)/((2π)^1.5·γ) · Σ± [1 + √(π/2)·k·exp(k²/2)·erfc(−k/√2)]/η², with k = u·x/(α·η) and
 * η² = x² + y² + (αh/γ)². It is the time integral of a puff with σx = σy = αt and σz = γt.
 */
function driftingPuff(
  { stability, speedMS, sourceHeightM }: Release,
  x: number,
  distanceM: number,
  receptorHeightM: number,
): number {
  const { alpha, gamma } = BY_CLASS[stability];
  const term = (h: number): number => {
    const eta2 = etaSquared(distanceM, h, alpha, gamma);
    const k = (speedMS * x) / (alpha * Math.sqrt(eta2));
    // The first factor goes inside, where it keeps exp(k²/2) from overflowing.
    const ratio2 = (speedMS / alpha) ** 2;
    const drift = Math.sqrt(Math.PI / 2) * k * Math.exp((k * k - ratio2) / 2) * jStat.erfc(-k / Math.SQRT2);
    return Math.max(Math.exp(-ratio2 / 2) + drift, 0) / eta2;
  };
  const sum = term(receptorHeightM - sourceHeightM) + term(receptorHeightM + sourceHeightM);
  return sum / ((2 * Math.PI) ** 1.5 * gamma);
}

/** The one-hour concentration, on ground that is `riseM` above the source's. */
export function oneHourAt(
  release: Release,
  x: number,
  y: number,
  receptorHeightM: number,
  setting: OneHourSetting,
  riseM = 0,
): number {
  const value = dilutionAt(release, x, y, receptorHeightM, setting, riseM);
  return release.ageing ? value * no2Share(release.ageing, Math.hypot(x, y)) : value;
}

/** A plume that would rise through the lid is held at it, before the ground rises under both. The lid keeps its height (ours). */
export function plumeHeightM(release: Release, lidM: number | undefined, riseM: number): number {
  return heightOverGroundM(Math.min(release.sourceHeightM, lidM ?? Infinity), riseM, release.pathCoefficient);
}

function dilutionAt(
  release: Release,
  x: number,
  y: number,
  receptorHeightM: number,
  setting: OneHourSetting,
  riseM: number,
): number {
  const { lidM } = setting;
  const heightM = plumeHeightM(release, lidM, riseM);
  if (release.regime === 'wind') {
    // A wake is wide from its start, so rounding must not decide whether a receptor abreast is in it.
    if (x <= (release.wake ? ABREAST_M : 0)) return 0;
    const downwindM = Math.max(x, NEAREST_M);
    const sigmaYM = sigmaYOf(release, downwindM, setting);
    const sigmaZM = Math.min(sigmaZOf(release, downwindM), MIXED_LIDS * (lidM ?? Infinity));
    return (
      underLid(
        (sourceHeightM) => gaussianPlume(y, sigmaYM, sigmaZM, { sourceHeightM, receptorHeightM }),
        heightM,
        lidM,
        false,
      ) / release.speedMS
    );
  }
  const distanceM = Math.max(Math.sqrt(x * x + y * y), NEAREST_M);
  const puff = (sourceHeightM: number): number => {
    const moved = sourceHeightM === release.sourceHeightM ? release : { ...release, sourceHeightM };
    return release.regime === 'calm'
      ? calmPuff(moved, distanceM, receptorHeightM)
      : driftingPuff(moved, x, distanceM, receptorHeightM);
  };
  return underLid(puff, heightM, lidM, true);
}
