import type { Recalled } from '../../data/point.js';
import type { BuildingEffect } from '../dispersion/buildings.js';
import type { Footprint } from '../dispersion/footprint.js';
import type { Ageing, No2Method } from '../dispersion/no2.js';
import type { Climate } from '../dispersion/point-annual.js';
import type { Outlet } from '../dispersion/release.js';
import type { RoadYear } from '../dispersion/road-climate.js';
import type { RoadShape } from '../dispersion/road-point.js';
import type { OneHourSetting } from '../dispersion/sigmas.js';
import type { Segment, XY } from '../geometry/plane.js';
import type { Region } from '../geometry/rings.js';
import type { Condition } from '../weather/joint-frequency.js';
import type { Rose } from '../weather/rose.js';
import type { WindByHour } from '../weather/wind-by-hour.js';

export const BACKENDS = ['cpu', 'direct', 'gpu'] as const;
export type Backend = (typeof BACKENDS)[number];

/** A plume that starts thinner than this is too sharp for the tables, at its own height. */
const LEAST_TABLED_SPREAD_M = 0.5;

/** The road kernels know no ageing, so if any road has it, or so thin a plume, they all go by the formulas as written. */
export const backendFor = (roads: readonly { shape: RoadShape }[], wanted: Backend): Backend =>
  roads.some(({ shape }) => shape.ageing ?? shape.initialSpreadM! < LEAST_TABLED_SPREAD_M) ? 'direct' : wanted;

/** A road's geometry, computed once, with each emission that it carries into a layer. */
export interface RoadEmitter {
  segments: readonly Segment[];
  shape: RoadShape;
  /** By the similarity model, this stands for the terms' winds. */
  year?: RoadYear;
  terms: { layer: number; wind: WindByHour; emission: readonly number[] }[];
}

/** The segments that are integrated: by the similarity model, each once in every air. */
export const segmentsIntegrated = (roads: readonly Pick<RoadEmitter, 'segments' | 'year'>[]): number =>
  roads.reduce((all, { segments, year }) => all + segments.length * (year?.tuned.length ?? 1), 0);

/** What a field at unit emission is multiplied by, to be added to a layer. */
export interface Term {
  layer: number;
  weight: number;
}

/** Sources that share an outlet and a joint frequency, and so a set of radial curves. */
export interface PointFamily {
  climate: Climate;
  smoothing: boolean;
  sources: { footprint: Footprint; groundM?: number; terms: Term[] }[];
}

/** Annual means. */
export interface AnnualJob {
  kind: 'annual';
  backend: Backend;
  layerCount: number;
  roads: RoadEmitter[];
  families: PointFamily[];
}

export interface DustJob {
  kind: 'dust';
  backend: Backend;
  layerCount: number;
  sources: { regions: readonly Region[]; rose: Rose; c: number; terms: Term[] }[];
}

/** The worst hour for one pollutant. Its layers are the groups, then the wind's degrees and the weather's index. */
export interface OneHourJob {
  kind: 'one-hour';
  backend: Backend;
  layerCount: number;
  directions?: readonly number[];
  weathers: readonly Omit<Condition, 'direction'>[];
  /** Absent if the speeds hold at each source. */
  anemometerHeightM?: number;
  roadExponent: number;
  /** With this, roads follow the similarity model. */
  roughnessM?: number;
  setting: OneHourSetting;
  /** The lid is at the highest stack's effective height. */
  hasMovingLid: boolean;
  /** Each stack meets its own speed of downwash, and its plume stays at its top. */
  isDownwash: boolean;
  buildingEffect?: BuildingEffect;
  /** Every stack that works, whatever it emits, since each may set the lid. */
  stacks: Outlet[];
  recalled: Recalled;
  /** A road with a `section` is the manual's layout through that point. */
  roads: {
    segments: readonly Segment[];
    shape: RoadShape;
    section?: { centre: XY; direction: XY };
    terms: Term[];
    no2?: No2Method;
  }[];
  /** `ageing` is by night and by day. */
  points: (Term & { name: string; footprint: Footprint; outlet: Outlet; groundM?: number; ageing?: Ageing[] })[];
}

/** Receptors at one height, as plain data. `xy` holds x and y for each. */
export interface Tile {
  xy: Float64Array;
  heightM: number;
  /** With terrain, each one's ground above sea level. */
  groundM?: Float64Array;
}

/** Gives the value of layer l at receptor r at `l × receptors + r`. It never depends on the tile's other receptors. */
export type Evaluator = (tile: Tile) => Float64Array;

/** An evaluator from a function that gives every layer at one receptor. */
export function oneByOne(
  layerCount: number,
  at: (receptor: XY, heightM: number, groundM: number | undefined) => ArrayLike<number>,
): Evaluator {
  return ({ xy, heightM, groundM }) => {
    const count = xy.length / 2;
    const values = new Float64Array(layerCount * count);
    for (let r = 0; r < count; r++) {
      const layers = at([xy[2 * r]!, xy[2 * r + 1]!], heightM, groundM?.[r]);
      for (let layer = 0; layer < layerCount; layer++) values[layer * count + r] = layers[layer]!;
    }
    return values;
  };
}
