// Fumigation, when a stable plume is mixed down to the ground (US EPA's screening model; read). Unit emission.
import { FUMIGATION, SIGMA_Z } from '../../data/point.js';
import { concaweRiseM } from './plume-rise.js';
import { NEAREST_M } from './point-annual.js';
import type { Outlet } from './release.js';
import { firstRoot } from './search.js';
import { type OneHourSetting, sigmaM } from './sigmas.js';

export interface Fumigated {
  effectiveHeightM: number;
  distanceM: number;
  sigmaYM: number;
  sigmaZM: number;
  /** In s/m³. */
  value: number;
}

/** C/Q = 1/(√(2π)·u·(σy + He/8)·(He + 2σz)), in s/m³. */
function mixedDown(speedMS: number, effectiveHeightM: number, sigmaYM: number, sigmaZM: number): number {
  return 1 / (Math.sqrt(2 * Math.PI) * speedMS * (sigmaYM + effectiveHeightM / 8) * (effectiveHeightM + 2 * sigmaZM));
}

/** He in metres is CONCAWE's (ours). */
export const fumigationHeightM = ({ heightM, stack }: Outlet, speedMS: number): number =>
  heightM + concaweRiseM(stack!.heatCalS, speedMS);

/** The depth in metres of the mixed layer at a distance inland: 6·√distance. */
export const coastalLayerM = (inlandM: number): number => FUMIGATION.layer * Math.sqrt(inlandM);

/**
 * As a ground inversion breaks up, x solves x = 0.1511·u·((He + 2σz)² − H²)/2. With `shoreM`, x is where the layer from
 * the shore reaches He + 2σz, and there is none if the plume starts inside that layer.
 */
export function fumigationOf(
  outlet: Outlet,
  speedMS: number,
  setting: OneHourSetting,
  shoreM?: number,
): Fumigated | undefined {
  const [{ heightM }, effectiveHeightM] = [outlet, fumigationHeightM(outlet, speedMS)];
  if (shoreM !== undefined && effectiveHeightM <= coastalLayerM(shoreM)) return undefined;
  const topM = (x: number): number => effectiveHeightM + 2 * sigmaM(SIGMA_Z, FUMIGATION.stability, x);
  const distanceM = firstRoot(
    shoreM === undefined
      ? (x) => x - (FUMIGATION.breakUp * speedMS * (topM(x) ** 2 - heightM ** 2)) / 2
      : (x) => coastalLayerM(x + shoreM) - topM(x),
    NEAREST_M,
  );
  const sigmaYM = setting.sigmaYFactor * sigmaM(setting.sigmaY, FUMIGATION.stability, distanceM);
  const sigmaZM = sigmaM(SIGMA_Z, FUMIGATION.stability, distanceM);
  return {
    effectiveHeightM,
    distanceM,
    sigmaYM,
    sigmaZM,
    value: mixedDown(speedMS, effectiveHeightM, sigmaYM, sigmaZM),
  };
}
