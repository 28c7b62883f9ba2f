// What a building does to a plume. Hb is its height, W its width across the wind, and L the lesser.
import { extent, greatest } from 'd3-array';
import { BUILDING, type Recalled } from '../../data/point.js';
import { alongAndRight, type Path, type XY } from '../geometry/plane.js';
import { downwindOf } from '../weather/directions.js';
import { firstRoot } from './search.js';

export type BuildingEffect = 'downdraft' | 'wake';

/** A building as one outlet sees it. */
export interface Neighbour {
  name: string;
  heightM: number;
  /** From the outlet to the footprint, or 0 on the roof. */
  distanceM: number;
  corners: Path;
}

/** A building in one wind. */
export interface Obstacle {
  name: string;
  heightM: number;
  widthM: number;
  lengthM: number;
}

/** W in metres. It is rounded to the micrometre, so that like winds give the same. */
export function widthAcrossM(corners: Path, degrees: number): number {
  const wind = downwindOf(degrees);
  const [left, right] = extent(corners, (corner) => alongAndRight(corner, corners[0]!, wind)[1]) as XY;
  return Math.round(1e6 * (right - left)) / 1e6;
}

/** The building that counts in a wind: of those within 5L (read), the one with the greatest Hb + 1.5L (ours). */
export function obstacleFor(neighbours: readonly Neighbour[], degrees: number): Obstacle | undefined {
  const near = neighbours.flatMap(({ name, heightM, distanceM, corners }) => {
    const widthM = widthAcrossM(corners, degrees);
    const lengthM = Math.min(heightM, widthM);
    return distanceM <= BUILDING.reach * lengthM + 1e-6 ? [{ name, heightM, widthM, lengthM }] : [];
  });
  return greatest(near, wakeTopM);
}

export const wakeTopM = ({ heightM, lengthM }: Obstacle): number => heightM + BUILDING.wake.top * lengthM;

/** The part of the rise that is lost (Huber; recalled): 0.333 up to r = H/Hb = 1.2, then 0.333 − 0.2563·(r − 1.2) up to 2.5. */
export function downdraftLoss(stackHeightM: number, { heightM }: Obstacle, recalled: Recalled): number {
  const [{ from, to }, { downdraft_loss: loss, downdraft_slope: slope }] = [BUILDING.downdraft, recalled];
  const ratio = stackHeightM / heightM;
  return ratio > to ? 0 : Math.max(loss - slope * Math.max(ratio - from, 0), 0);
}

/** One σ in a wake: the s that it starts from, L, and the distance xᵥ at which open ground gives its value at 10L. */
export interface Spread {
  startM: number;
  lengthM: number;
  virtualM: number;
}

type Sigma = (distanceM: number) => number;

/** σ in the near wake, in metres (Huber and Snyder; read): s + 0.067·(x − 3L). The cavity takes 3L's (ours). */
function nearWakeM(startM: number, lengthM: number, distanceM: number): number {
  return startM + BUILDING.wake.growth * Math.max(distanceM - BUILDING.wake.cavity * lengthM, 0);
}

function spreadOf(startM: number, lengthM: number, open: Sigma): Spread {
  const endM = BUILDING.wake.end * lengthM;
  const wantedM = nearWakeM(startM, lengthM, endM);
  return { startM, lengthM, virtualM: firstRoot((x) => open(x) - wantedM, endM) };
}

/**
 * The σ that a wake widens (Huber and Snyder; read). Where H ≤ Hb + 1.5L, σz starts from 0.7L. Where H ≤ 1.2Hb (recalled),
 * σy starts from 0.35W, or 0.35L if W > 5Hb.
 */
export function wakeOf(
  stackHeightM: number,
  obstacle: Obstacle,
  recalled: Recalled,
  openZ: Sigma,
  openY?: Sigma,
): { y?: Spread; z?: Spread } {
  const [{ heightM, widthM, lengthM }, { startY, startZ, wide }] = [obstacle, BUILDING.wake];
  const isLow = stackHeightM <= recalled.wake_sigma_y_ratio * heightM;
  return {
    ...(stackHeightM <= wakeTopM(obstacle) && { z: spreadOf(startZ * lengthM, lengthM, openZ) }),
    ...(isLow && openY && { y: spreadOf(startY * (widthM > wide * heightM ? lengthM : widthM), lengthM, openY) }),
  };
}

/** σ in metres: up to 10L the near wake's, or open ground's if that is greater; beyond, open ground's at x + xᵥ − 10L. */
export function inWakeM({ startM, lengthM, virtualM }: Spread, open: Sigma, distanceM: number): number {
  const { cavity, end } = BUILDING.wake;
  if (distanceM > end * lengthM) return open(distanceM + virtualM - end * lengthM);
  return Math.max(nearWakeM(startM, lengthM, distanceM), open(Math.max(distanceM, cavity * lengthM)));
}
