// The tiles of a web map under a grid, and their warping onto its plane.
import type { Crs } from './crs.js';
import { type Grid, gridPosition } from './grid.js';
import { boxOf, type XY } from './plane.js';
import type { Raster } from './raster.js';
import { interpolated, outlineOf } from './warp.js';
import { type TileId, tilePosition, zoomOf } from './web-tiles.js';

/** A block of tiles, from its north-west one. */
export interface TileBlock extends TileId {
  columns: number;
  rows: number;
}

const SIDE = 256;
/** A web map's lettering is sized for a screen's pixels. */
const PIXEL_ON_PAPER_MM = 0.25;
/** Sampling more finely than the tiles keeps their thin lines even. */
const FINER = 1.5;
const MOST_SIDE = 3200;
const MOST_TILE_SIDE = 1024;

const cornersOf = (grid: Grid): [XY, XY] => [
  gridPosition(grid, 0, 0),
  gridPosition(grid, grid.columns - 1, grid.rows - 1),
];

/** The zoom that reads best when the grid is printed at 1 to `scale`. */
export function zoomFor(grid: Grid, scale: number, crs: Crs): number {
  const [, latitude] = crs.toLonLat(gridPosition(grid, (grid.columns - 1) / 2, (grid.rows - 1) / 2));
  return Math.max(Math.round(zoomOf((SIDE * PIXEL_ON_PAPER_MM * scale) / 1000, latitude)), 0);
}

export function blockUnder(grid: Grid, z: number, crs: Crs): TileBlock {
  const [low, high] = boxOf(outlineOf(cornersOf(grid), 8).map((at) => tilePosition(crs.toLonLat(at), z)));
  const [x, y] = [Math.floor(low[0]), Math.floor(low[1])];
  return { z, x, y, columns: Math.floor(high[0]) - x + 1, rows: Math.floor(high[1]) - y + 1 };
}

/** Row by row from the north-west. */
export const tilesOf = ({ z, x, y, columns, rows }: TileBlock): TileId[] =>
  Array.from({ length: columns * rows }, (_, i) => ({ z, x: x + (i % columns), y: y + Math.floor(i / columns) }));

export interface DecodedTile {
  rgba: Uint8Array;
  ending: 'png' | 'jpg' | 'webp';
}

/** Undefined unless the bytes are a whole, square picture. The decoder is given no other format, such as SVG. */
export async function decodeTile(bytes: Uint8Array): Promise<DecodedTile | undefined> {
  const head = Buffer.from(bytes.subarray(0, 12)).toString('latin1');
  const ending = head.startsWith('\x89PNG')
    ? 'png'
    : head.startsWith('\xff\xd8')
      ? 'jpg'
      : head.endsWith('WEBP') && 'webp';
  if (!ending) return undefined;
  const { default: sharp } = await import('sharp');
  try {
    const picture = sharp(bytes, { ignoreIcc: true, limitInputPixels: MOST_TILE_SIDE ** 2 });
    const { width, height } = await picture.metadata();
    if (width !== height) return undefined;
    return { ending, rgba: await picture.resize(SIDE, SIDE).toColourspace('srgb').ensureAlpha().raw().toBuffer() };
  } catch {
    return undefined;
  }
}

/** The block as one picture, with a clear border of a pixel so that sampling needs no test of its edges. */
function joined({ columns, rows }: TileBlock, tiles: readonly (Uint8Array | undefined)[]): Uint8Array {
  const width = columns * SIDE + 2;
  const whole = new Uint8Array(4 * width * (rows * SIDE + 2));
  tiles.forEach((rgba, i) => {
    const [left, top] = [1 + SIDE * (i % columns), 1 + SIDE * Math.floor(i / columns)];
    for (let j = 0; rgba && j < SIDE; j++)
      whole.set(rgba.subarray(4 * SIDE * j, 4 * SIDE * (j + 1)), 4 * ((top + j) * width + left));
  });
  return whole;
}

/** Bilinear, weighted by opacity, so that a blank neighbour leaves no dark fringe. */
function sample(from: Uint8Array, width: number, x: number, y: number, to: Uint8ClampedArray, at: number): void {
  const u = x - Math.floor(x);
  const v = y - Math.floor(y);
  const a = 4 * (Math.floor(y) * width + Math.floor(x));
  const c = a + 4 * width;
  const wa = (1 - u) * (1 - v) * from[a + 3]!;
  const wb = u * (1 - v) * from[a + 7]!;
  const wc = (1 - u) * v * from[c + 3]!;
  const wd = u * v * from[c + 7]!;
  const opacity = wa + wb + wc + wd;
  for (let k = 0; k < 3 && opacity > 0; k++)
    to[at + k] = (wa * from[a + k]! + wb * from[a + 4 + k]! + wc * from[c + k]! + wd * from[c + 4 + k]!) / opacity;
  to[at + 3] = opacity;
}

/** A picture of exactly the grid's extent. `tiles` follow `tilesOf`, and one that is undefined is left clear. */
export async function warpTiles(
  block: TileBlock,
  tiles: readonly (Uint8Array | undefined)[],
  grid: Grid,
  crs: Crs,
): Promise<Raster> {
  const pixelOf = interpolated((at) => {
    const [x, y] = tilePosition(crs.toLonLat(at), block.z);
    // The border adds a pixel, and a pixel's centre is half of one from its corner.
    return [(x - block.x) * SIDE + 0.5, (y - block.y) * SIDE + 0.5];
  });
  const [[west, south], [east, north]] = cornersOf(grid);
  const [first, last] = [pixelOf([west, north]), pixelOf([east, north])];
  const tilePixelsPerM = Math.hypot(last[0] - first[0], last[1] - first[1]) / (east - west);
  const perM = Math.min(FINER * tilePixelsPerM, MOST_SIDE / Math.max(east - west, north - south));
  const [width, height] = [Math.ceil((east - west) * perM), Math.ceil((north - south) * perM)];
  const [acrossM, downM] = [(east - west) / width, (north - south) / height];
  const [whole, rgba] = [joined(block, tiles), new Uint8ClampedArray(4 * width * height)];
  for (let j = 0; j < height; j++)
    for (let i = 0; i < width; i++) {
      const at = pixelOf([west + (i + 0.5) * acrossM, north - (j + 0.5) * downM]);
      sample(whole, block.columns * SIDE + 2, at[0], at[1], rgba, 4 * (j * width + i));
    }
  const { default: sharp } = await import('sharp');
  const bytes = await sharp(rgba, { raw: { width, height, channels: 4 } })
    .png()
    .toBuffer();
  return { width, height, toPlane: [acrossM, 0, 0, -downM, west, north], type: 'png', bytes, isCutToGrid: true };
}
