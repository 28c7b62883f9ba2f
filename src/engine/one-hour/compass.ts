// One weather at one receptor: its value in any wind, and a ceiling on that all round the compass.
import { downwindOf } from '../../weather/directions.js';
import type { Fan, Ray } from './fans.js';
import type { Spread } from './spreads.js';

const RADIANS = Math.PI / 180;
/** The compass is tried in the largest of these steps, in degrees, that is within half the narrowest plume's width. */
const STEPS = [10, 6, 4, 3, 2, 1.5, 1, 0.6, 0.4, 0.2];
const ABRUPT_STEP = 1.5;
/** A ray is left out of a wind that is this many of its widths away. */
const REACH = 5;
/** A plume that is narrower than this, in radians, lies under a Gaussian curve of the wind's direction. */
const NARROW = 0.3;
/** On its axis a plume falls off no faster than the distance to this power. */
const STEEPEST = 3;

/** A wide plume can be higher off its axis, where the receptor is less far downwind: (1 + t)^1.5·exp(−t/2σ²) at most. */
function offAxisGain(width: number): number {
  const turning = STEEPEST * width * width;
  return turning > 1 ? turning ** (STEEPEST / 2) * Math.exp((1 - turning) / (2 * width * width)) : 1;
}
/** A road's widths stop shrinking at its edge. */
const ROAD_GAIN = 3;

/** A weather's rays in their own winds, summed, and what no one wind can pass. */
export function ceilingIn(
  weather: number,
  fans: readonly Fan[],
): { weather: number; aligned: number; ceiling: number } {
  let [aligned, ceiling] = [0, 0];
  for (const { rays, nearestM, isRoad, spreadIn } of fans) {
    const { form, isAbrupt, peakAt, sigmaAt } = spreadIn(weather);
    let total = 0;
    for (const ray of rays) total += ray.weight * peakAt(ray.distanceM);
    const atM = Math.max(nearestM, 1);
    aligned += total;
    ceiling += isAbrupt
      ? Infinity
      : total * (form !== 'plume' ? 1 : isRoad ? ROAD_GAIN : offAxisGain(sigmaAt(atM) / atM));
  }
  return { weather, aligned, ceiling };
}

/** What a scan keeps of a ray that counts: dx, dy, its weight, and the least distance downwind at which it counts. */
const RAY_NUMBERS = 4;

export class Compass {
  readonly isAbrupt: boolean;
  readonly isRound: boolean;
  private readonly spreads: Spread[];
  /** Each ray's value in its own wind. */
  private readonly peaks: number[] = [];
  /** Each fan's rays, packed, since every wind that is tried goes through them all. */
  private readonly packed: number[][] = [];
  private round = 0;
  private aligned = 0;

  constructor(
    readonly weather: number,
    private readonly fans: readonly Fan[],
  ) {
    this.spreads = fans.map(({ spreadIn }) => spreadIn(weather));
    this.isAbrupt = this.spreads.some(({ isAbrupt }) => isAbrupt);
    this.isRound = this.spreads.every(({ form }) => form === 'round');
    for (let f = 0; f < fans.length; f++) {
      const { form, peakAt } = this.spreads[f]!;
      const packed: number[] = [];
      for (const { dx, dy, distanceM, weight } of fans[f]!.rays) {
        const peak = weight * peakAt(distanceM);
        this.peaks.push(peak);
        this.aligned += peak;
        if (form === 'round') this.round += peak;
        else packed.push(dx, dy, weight, -Infinity);
      }
      this.packed.push(packed);
    }
  }

  valueAt(degrees: number): number {
    const wind = downwindOf(degrees);
    const ex = wind[0];
    const ey = wind[1];
    let total = this.round;
    for (let f = 0; f < this.packed.length; f++) {
      const { at } = this.spreads[f]!;
      const rays = this.packed[f]!;
      for (let i = 0; i < rays.length; i += RAY_NUMBERS) {
        const x = rays[i]! * ex + rays[i + 1]! * ey;
        if (x >= rays[i + 3]!) total += rays[i + 2]! * at(x, rays[i]! * ey - rays[i + 1]! * ex, degrees);
      }
    }
    return total;
  }

  /** Ceilings at even steps from north. */
  scan(): number[] {
    const widths: number[] = [];
    let narrowest = this.isAbrupt ? 2 * ABRUPT_STEP * RADIANS : Infinity;
    for (let f = 0; f < this.fans.length; f++) {
      const { form, isAbrupt, sigmaAt } = this.spreads[f]!;
      for (const { distanceM } of this.fans[f]!.rays) {
        const counts = form !== 'round' && (isAbrupt || this.peaks[widths.length]! > 1e-9 * this.aligned);
        const width = counts ? sigmaAt(distanceM || 1e-9) / (distanceM || 1e-9) : 0;
        widths.push(width);
        if (counts && width < narrowest) narrowest = width;
      }
    }
    const count = Math.round(360 / (STEPS.find((each) => 2 * each * RADIANS <= narrowest) ?? STEPS.at(-1)!));
    const turns = TURNS.fill(0, 0, 3 * count);
    for (let f = 0, r = 0; f < this.fans.length; f++) {
      const { rays } = this.fans[f]!;
      const spread = this.spreads[f]!;
      for (let i = 0; i < rays.length; i++, r++) {
        if (spread.form === 'round') continue;
        const reach = widths[r]! > 0 ? addCeilings(count, rays[i]!, spread, this.peaks[r]!, widths[r]!) : 0;
        if (reach < Math.PI)
          this.packed[f]![RAY_NUMBERS * i + 3] = reach === 0 ? Infinity : (Math.cos(reach) - 1e-6) * rays[i]!.distanceM;
      }
    }
    const ceilings: number[] = [];
    for (let k = 0; k < count; k++) ceilings.push(this.round + turns[k]! + turns[k + count]! + turns[k + 2 * count]!);
    return ceilings;
  }
}

/** Ceilings over three turns of the compass, so that a ray in the middle one need not wrap round. */
const TURNS = new Float64Array(3 * Math.round(360 / STEPS.at(-1)!));

/** Adds a ceiling on one ray's value to each of `count` steps that it reaches, and gives that reach in radians. */
function addCeilings(count: number, ray: Ray, spread: Spread, peak: number, width: number): number {
  const { distanceM, weight, bearing } = ray;
  const { form, isAbrupt, at, wideningM } = spread;
  const isNarrow = form === 'plume' && !isAbrupt && width < NARROW;
  const sigma = isNarrow
    ? width / Math.sqrt(1 - STEEPEST * width * width)
    : width + (wideningM && wideningM / distanceM);
  const reach = form === 'plume' && distanceM > 0 ? Math.min(REACH * sigma, Math.PI / 2) : Math.PI;
  const step = (2 * Math.PI) / count;
  const first = Math.ceil((bearing - reach) / step) | 0;
  const last = Math.min(Math.floor((bearing + reach) / step), first + count - 1) | 0;
  if (isNarrow) {
    // A Gaussian on even steps needs only products: each value's ratio to the last changes by one factor.
    const start = first * step - bearing;
    const scale = -0.5 / (sigma * sigma);
    let value = peak * Math.exp(scale * start * start);
    let ratio = Math.exp(scale * step * (2 * start + step));
    const change = Math.exp(2 * scale * step * step);
    for (let k = first + count; k <= last + count; k++, value *= ratio, ratio *= change) TURNS[k]! += value;
  } else if (form === 'drifting' && !isAbrupt) {
    // At one distance, a drifting puff's logarithm is convex in x, so it lies under the chord from abreast to downwind.
    const abreast = Math.max(weight * at(0, distanceM, 0), 1e-300);
    const slope = Math.log(peak / abreast);
    for (let k = first; k <= last; k++) {
      const cosine = Math.cos(k * step - bearing);
      TURNS[k + count]! += cosine > 0 ? abreast * Math.exp(slope * cosine) : abreast;
    }
  } else {
    for (let k = first; k <= last; k++) {
      const turn = k * step - bearing;
      const degrees = (360 * ((k + count) % count)) / count;
      TURNS[k + count]! += weight * at(distanceM * Math.cos(turn), distanceM * Math.sin(turn), degrees);
    }
  }
  return reach;
}
