import { BUILDING, BY_CLASS, PLUME_PATH, type Recalled, SIGMA_Z } from '../../data/point.js';
import type { Stability } from '../../data/weather.js';
import { type Condition, speedClassOf } from '../weather/joint-frequency.js';
import { windAtHeightMS } from '../weather/profile.js';
import {
  type BuildingEffect,
  downdraftLoss,
  inWakeM,
  type Neighbour,
  type Obstacle,
  obstacleFor,
  type Spread,
  wakeOf,
} from './buildings.js';
import type { Ageing } from './no2.js';
import { briggsRiseM, concaweRiseM, downwashM, type Stack, weakWindRiseM } from './plume-rise.js';
import { type OneHourSetting, sigmaM } from './sigmas.js';

/** Where a machine, ship or stack lets out its exhaust. */
export interface Outlet {
  heightM: number;
  stack?: Stack;
  /** The buildings that may be within reach. */
  neighbours?: readonly Neighbour[];
  /** Over terrain, T in the stable classes. */
  stablePath?: number;
}

/** An outlet under one kind of weather: which formula holds, the wind that it meets, and its effective height. */
export interface Release {
  regime: 'calm' | 'weak' | 'wind';
  stability: Stability;
  speedMS: number;
  sourceHeightM: number;
  /** The σ that a building widens. */
  wake?: { y?: Spread; z?: Spread };
  /** With this, only the part of the NOx that has become NO2 counts. */
  ageing?: Ageing;
  /** Over terrain, T. */
  pathCoefficient?: number;
}

/** What buildings do in one wind. σy is needed only for one hour. */
export interface Surroundings {
  effect?: BuildingEffect;
  degrees: number;
  setting?: OneHourSetting;
}

export const regimeOf = (speedMS: number): Release['regime'] =>
  (['calm', 'weak'] as const)[speedClassOf(speedMS)] ?? 'wind';

/** Which formula gives a stack's rise. In wind, a plume that is washed down does not also rise (ours). */
export function riseFormula(
  stack: Stack,
  regime: Release['regime'],
  speedMS: number,
  recalled: Recalled,
): 'briggs' | 'line' | 'downwash' | 'concawe' {
  if (regime !== 'wind') return regime === 'calm' ? 'briggs' : 'line';
  if (downwashM(stack, speedMS) !== undefined) return 'downwash';
  return recalled.concawe_from > 1 && speedMS < recalled.concawe_from ? 'line' : 'concawe';
}

/** The rise in open ground, in metres. */
export function riseM(
  stack: Stack,
  { regime, speedMS }: Pick<Release, 'regime' | 'speedMS'>,
  isDay: boolean,
  recalled: Recalled,
): number {
  switch (riseFormula(stack, regime, speedMS, recalled)) {
    case 'briggs':
      return briggsRiseM(stack.heatCalS, isDay, recalled);
    case 'line':
      return weakWindRiseM(stack.heatCalS, speedMS, isDay, recalled);
    case 'downwash':
      return downwashM(stack, speedMS)!;
    case 'concawe':
      return concaweRiseM(stack.heatCalS, speedMS);
  }
}

/** The building that acts on an outlet. In calm none does (ours). */
export function obstacleOf(
  { neighbours }: Outlet,
  regime: Release['regime'],
  around?: Surroundings,
): Obstacle | undefined {
  return neighbours && around?.effect && regime !== 'calm' ? obstacleFor(neighbours, around.degrees) : undefined;
}

/**
 * The speed at the anemometer sets the formula, and is then brought to the outlet's height (ours). A building takes
 * from a rise, and leaves a sinking alone. Its wake widens the plume, and not the puff of weak wind (ours).
 */
export function releaseOf(
  outlet: Outlet,
  weather: Omit<Condition, 'direction'>,
  anemometerHeightM: number,
  recalled: Recalled,
  around?: Surroundings,
): Release {
  const [{ heightM, stack }, { stability, isDay }] = [outlet, weather];
  const regime = regimeOf(weather.speedMS);
  const speedMS =
    regime === 'calm' ? 0 : windAtHeightMS(weather.speedMS, anemometerHeightM, heightM, BY_CLASS[stability].p);
  const openM = stack ? riseM(stack, { regime, speedMS }, isDay, recalled) : 0;
  const obstacle = obstacleOf(outlet, regime, around);
  const lostM = obstacle ? downdraftLoss(heightM, obstacle, recalled) * Math.max(openM, 0) : 0;
  const release: Release = { regime, stability, speedMS, sourceHeightM: Math.max(heightM + openM - lostM, 0) };
  if (outlet.stablePath !== undefined)
    release.pathCoefficient = PLUME_PATH.stableClasses.some((each) => each === stability)
      ? outlet.stablePath
      : PLUME_PATH.usual;
  if (!obstacle || around!.effect !== 'wake' || regime !== 'wind') return release;
  const { setting } = around!;
  const openY = setting && ((x: number): number => setting.sigmaYFactor * sigmaM(setting.sigmaY, stability, x));
  return { ...release, wake: wakeOf(heightM, obstacle, recalled, (x) => sigmaM(SIGMA_Z, stability, x), openY) };
}

/** How far a release's cavity reaches: 3L, or 0 outside a wake. Inside it, both widths are those of its end. */
export const cavityM = ({ wake }: Pick<Release, 'wake'>): number => BUILDING.wake.cavity * (wake?.z?.lengthM ?? 0);

/** A release's σz in metres. */
export function sigmaZOf({ stability, wake }: Release, distanceM: number): number {
  if (!wake?.z) return sigmaM(SIGMA_Z, stability, distanceM);
  return inWakeM(wake.z, (x) => sigmaM(SIGMA_Z, stability, x), distanceM);
}

/** A release's σy in metres. Open ground's is widened for the averaging time, and a wake's is not. */
export function sigmaYOf(
  { stability, wake }: Release,
  distanceM: number,
  { sigmaY, sigmaYFactor }: OneHourSetting,
): number {
  if (!wake?.y) return sigmaYFactor * sigmaM(sigmaY, stability, Math.max(distanceM, cavityM({ wake })));
  return inWakeM(wake.y, (x) => sigmaYFactor * sigmaM(sigmaY, stability, x), distanceM);
}

/** The wind in m/s at which a stack's tip begins to pull its plume down: v/1.5. */
export const downwashSpeedMS = ({ tip }: Stack): number => tip!.exitSpeedMS / 1.5;
