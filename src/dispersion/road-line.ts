import { ROAD } from '../../data/road.js';
import { SIMILARITY } from '../../data/similarity.js';
import { alongAndRight, offsetPoint, type Segment, type XY } from '../geometry/plane.js';
import { DOWNWIND } from '../weather/directions.js';
import { breaksAround, integrate, USUAL_ERROR } from './quadrature.js';
import { ABREAST_M, roadPlume, roadPuff, type RoadSetting, roadSigmas } from './road-point.js';
import { isCalm } from './surface-layer.js';

/**
 * A road's base concentrations (基準濃度) at a receptor, for unit emission per metre: the plumes of the 16 directions at
 * unit speed, in 1/m, then the day and night puffs, in s/m².
 */
export type RoadBase = ArrayLike<number>;
export const PUFF_DAY = 16;
export const PUFF_NIGHT = 17;
export const BASE_LENGTH = 18;

const GAMMAS = [ROAD.puff.gammaDay, ROAD.puff.gammaNight];

function plumeIntegral(
  { start, direction, lengthM }: Segment,
  receptor: XY,
  wind: XY,
  road: RoadSetting,
  negligible: number,
): number {
  // From the source s metres along, the receptor is x0 − s·dx downwind and y0 − s·dy across.
  const [x0, y0] = alongAndRight(receptor, start, wind);
  const [dx, dy] = alongAndRight(direction, [0, 0], wind);
  if (Math.max(x0, x0 - lengthM * dx) <= -ABREAST_M) return 0;
  const edgeM = road.widthM / 2;
  if (negligible > 0 && y0 * (y0 - lengthM * dy) > 0) {
    // No source's plume is wider than the furthest's, and none is higher on its axis than the nearest's at the ground.
    const furthest = roadSigmas(Math.max(x0, x0 - lengthM * dx), road);
    const nearest = roadSigmas(Math.min(x0, x0 - lengthM * dx), road);
    const asideSigmas = Math.min(Math.abs(y0), Math.abs(y0 - lengthM * dy)) / furthest.sigmaYM;
    const dilution = Math.PI * nearest.sigmaYM * nearest.sigmaZM * (nearest.speedMS ?? 1);
    if (lengthM * Math.exp(-(asideSigmas ** 2) / 2) < negligible * dilution) return 0;
  }
  const steps = [-ABREAST_M, ABREAST_M, edgeM].map((x) => (x0 - x) / dx);
  const [from, to] = [dx < 0 ? Math.max(steps[0]!, 0) : 0, dx > 0 ? Math.min(steps[0]!, lengthM) : lengthM];
  // The plume's axis crosses the road at y = 0, and the plume is at least W/2 wide and a twentieth of its length.
  const axis = Math.min(Math.max(dy === 0 ? x0 / dx : y0 / dy, from), to);
  const peak = breaksAround(axis, Math.max(edgeM, (x0 - axis * dx) / 20) * 2, lengthM);
  const [nearest, awayM] = alongAndRight(receptor, start, direction);
  const near = breaksAround(nearest, Math.max(edgeM, Math.abs(awayM)) * 4, lengthM);
  const breaks = [...steps, ...peak, ...near];
  return integrate((s) => roadPlume(x0 - s * dx, y0 - s * dy, road), from, to, breaks, USUAL_ERROR, negligible);
}

function puffIntegral({ start, direction, lengthM }: Segment, receptor: XY, gamma: number, road: RoadSetting): number {
  const [nearest, awayM] = alongAndRight(receptor, start, direction);
  // What meanders is level within a metre, and falls from there.
  const levelM = road.flow && Math.sqrt(Math.max(SIMILARITY.nearestM ** 2 - awayM ** 2, 0));
  const breaks = breaksAround(nearest, levelM || Math.max(road.widthM, Math.abs(awayM)), lengthM);
  return integrate((s) => roadPuff(Math.hypot(s - nearest, awayM), gamma, road), 0, lengthM, breaks);
}

/** A road's sources as one receptor sees them: their plume for a wind at unit speed, and their puff for a γ. */
export interface RoadSources {
  plume(wind: XY, road: RoadSetting): number;
  puff(gamma: number, road: RoadSetting): number;
}

/** A whole path: the point formulas integrated along it, to convergence. A segment's plume may be off by `negligible`. */
export function alongPath(segments: readonly Segment[], receptor: XY, negligible = 0): RoadSources {
  return {
    plume: (wind, road) =>
      segments.reduce((sum, segment) => sum + plumeIntegral(segment, receptor, wind, road, negligible), 0),
    puff: (gamma, road) => segments.reduce((sum, segment) => sum + puffIntegral(segment, receptor, gamma, road), 0),
  };
}

/** In an air, both puffs are what meanders. A direction that `blows` rules out is left at 0. */
export function baseOf(sources: RoadSources, road: RoadSetting, blows?: (direction: number) => boolean): RoadBase {
  const plumes = DOWNWIND.map((wind, i) => (isCalm(road.flow) || blows?.(i) === false ? 0 : sources.plume(wind, road)));
  const day = sources.puff(GAMMAS[0]!, road);
  return [...plumes, day, road.flow ? day : sources.puff(GAMMAS[1]!, road)];
}

/**
 * The sources of the manual's section: every 2 m to ±20 m, then every 10 m to ±200 m (road manual; read). There are
 * 57 with one at 0, each standing for half the gap to its neighbours (ours).
 */
export function sectionSources(): { alongM: number; lengthM: number }[] {
  const { nearSpacingM, nearReachM, farSpacingM, farReachM } = ROAD.section;
  const side: number[] = [];
  for (let s = nearSpacingM; s <= farReachM; s += s < nearReachM ? nearSpacingM : farSpacingM) side.push(s);
  const positions = [...side.map((s) => -s).reverse(), 0, ...side];
  return positions.map((alongM, i) => ({
    alongM,
    lengthM: ((positions[i + 1] ?? alongM) - (positions[i - 1] ?? alongM)) / 2,
  }));
}

/** The manual's section, for a receptor `rightM` to the right of a straight road that runs in `direction`. */
export function inSection(direction: XY, rightM: number): RoadSources {
  const receptor = offsetPoint([0, 0], direction, 0, rightM);
  const sources = sectionSources().map((each) => ({ ...each, at: offsetPoint([0, 0], direction, each.alongM, 0) }));
  return {
    plume: (wind, road) =>
      sources.reduce(
        (sum, { at, lengthM }) => sum + lengthM * roadPlume(...alongAndRight(receptor, at, wind), road),
        0,
      ),
    puff: (gamma, road) =>
      sources.reduce(
        (sum, { alongM, lengthM }) => sum + lengthM * roadPuff(Math.hypot(alongM, rightM), gamma, road),
        0,
      ),
  };
}
