import type { XY } from '../plane.js';

/** The ground, from elevation data, on the scenario's plane. */
export interface Elevation {
  /** Metres above sea level, interpolated between cells. NaN on water, in a gap and beyond the data. */
  at: (point: XY) => number;
  /** What kind of data each is, and the side of its cells, finest first. */
  kinds: { kind: 'gsi-gml' | 'gsi-tiles' | 'geotiff'; cellM: number }[];
  /** The south-west and north-east corners of a box around all of it. */
  bounds: [XY, XY];
}
