import type { RoadShape } from '../dispersion/road-point.js';
import type { Segment } from '../geometry/plane.js';
import type { WindByHour } from '../weather/wind-by-hour.js';

export const BACKENDS = ['cpu', 'direct'] as const;
export type Backend = (typeof BACKENDS)[number];

/** A road's geometry, computed once, with each emission that it carries into a layer. */
export interface RoadEmitter {
  segments: readonly Segment[];
  shape: RoadShape;
  terms: { layer: number; wind: WindByHour; emission: readonly number[] }[];
}

/** What to compute, as plain data that a worker can take. A layer is one field, such as a case's NOx. */
export interface Job {
  backend: Backend;
  layerCount: number;
  roads: RoadEmitter[];
}

/** Receptors at one height, as plain data. `xy` holds x and y for each. */
export interface Tile {
  xy: Float64Array;
  heightM: number;
}

/** Gives the value of layer l at receptor r at `l × receptors + r`. It never depends on the tile's other receptors. */
export type Evaluator = (tile: Tile) => Float64Array;
