// The square tiles of web maps, numbered from the north-west.
import type { LonLat } from './crs.js';
import type { Affine } from './placement.js';
import type { XY } from './plane.js';

export interface TileId {
  z: number;
  x: number;
  y: number;
}

const RADIUS_M = 6_378_137;
const WORLD_M = 2 * Math.PI * RADIUS_M;
const RADIANS = Math.PI / 180;

export const toWebMercator = ([longitude, latitude]: LonLat): XY => [
  RADIUS_M * longitude * RADIANS,
  RADIUS_M * Math.asinh(Math.tan(latitude * RADIANS)),
];

/** From the pixels of a tile with so many a side to Web Mercator. */
export function tileAffine({ z, x, y }: TileId, pixels: number): Affine {
  const sideM = WORLD_M / 2 ** z;
  return [sideM / pixels, 0, 0, -sideM / pixels, x * sideM - WORLD_M / 2, WORLD_M / 2 - y * sideM];
}
