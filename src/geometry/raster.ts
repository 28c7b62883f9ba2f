// Pictures that know where they lie, placed on the scenario's plane.
import type { GeoTIFF } from 'geotiff';
import { type Place, refuse } from '../faults.js';
import { t } from '../language.js';
import type { Inputs } from '../tables/files.js';
import { type Crs } from './crs.js';
import { type Grid, gridPosition } from './grid.js';
import { checkCompression, cutToPng, type Window } from './pixels.js';
import { type Affine, apply, pixelAt, placementOf } from './placement.js';
import type { XY } from './plane.js';
import { systemOf } from './raster-system.js';

export interface Raster {
  width: number;
  height: number;
  toPlane: Affine;
  type: 'png' | 'jpeg';
  bytes: Uint8Array;
}

const MOST_PIXELS = 120_000_000;
/** A picture that has to be decoded is cut to the grid, and thinned to this many pixels a side. */
const MOST_SIDE = 4000;

/** The affine map that touches a curved one at a pixel. */
function tangentAt(toPlane: (pixel: XY) => XY, [i, j]: XY): Affine {
  const [[x, y], right, below] = [toPlane([i, j]), toPlane([i + 1, j]), toPlane([i, j + 1])];
  const [a, b, c, d] = [right[0] - x, right[1] - y, below[0] - x, below[1] - y];
  return [a, b, c, d, x - a * i - c * j, y - b * i - d * j];
}

/** The pixels that a grid covers. */
function windowOf(toPlane: Affine, grid: Grid, size: XY): Window {
  const corners = [0, grid.columns - 1].flatMap((i) =>
    [0, grid.rows - 1].map((j) => pixelAt(toPlane, gridPosition(grid, i, j))),
  );
  const from = (axis: 0 | 1): number => Math.max(Math.floor(Math.min(...corners.map((each) => each[axis]))), 0);
  const to = (axis: 0 | 1): number => Math.min(Math.ceil(Math.max(...corners.map((each) => each[axis]))), size[axis]);
  return [from(0), from(1), to(0), to(1)];
}

async function cut(picture: Parameters<typeof cutToPng>[0], toPlane: Affine, window: Window): Promise<Raster> {
  const [left, top, right, bottom] = window;
  const [width, height] = [Math.min(right - left, MOST_SIDE), Math.min(bottom - top, MOST_SIDE)];
  const [across, down] = [(right - left) / width, (bottom - top) / height];
  const [a, b, c, d] = toPlane;
  return {
    ...{ width, height, type: 'png' },
    toPlane: [a * across, b * across, c * down, d * down, ...apply(toPlane, [left, top])],
    bytes: await cutToPng(picture, window, [width, height]),
  };
}

async function open(bytes: Uint8Array): Promise<{ tiff?: GeoTIFF; size: XY; type: Raster['type'] }> {
  if (/^(II|MM)/.test(String.fromCharCode(...bytes.subarray(0, 2)))) {
    const tiff = await (await import('geotiff')).fromArrayBuffer(new Uint8Array(bytes).buffer);
    const image = await tiff.getImage();
    if (image.fileDirectory.hasTag('BitsPerSample') && image.getBitsPerSample() > 8) throw new RangeError();
    return { tiff, size: [image.getWidth(), image.getHeight()], type: 'png' };
  }
  const meta = (await import('image-meta')).imageMeta(bytes);
  // A file that was cut short would be drawn blank, with no error.
  const end = { png: 'IEND', jpg: '\xff\xd9' }[meta.type ?? ''];
  if (!end || !Buffer.from(bytes.subarray(-65_536)).includes(end, 0, 'latin1')) throw new TypeError();
  return { size: [meta.width, meta.height] as XY, type: meta.type === 'png' ? 'png' : 'jpeg' };
}

/** Reads a picture and places it. One in another system is fitted at the grid's centre. */
export async function readRaster(
  file: string,
  namedAt: Place,
  grid: Grid,
  crs: Crs | undefined,
  inputs: Inputs,
): Promise<Raster> {
  const place = { file };
  const bytes = await inputs.bytes(file, namedAt);
  const decoding = async <T>(decode: () => T | Promise<T>): Promise<T> => {
    try {
      return await decode();
    } catch {
      return refuse(
        place,
        t`This is not a picture that can be read.`,
        t`Export it from GIS as a GeoTIFF in 8-bit colour, or as PNG or JPEG.`,
      );
    }
  };
  const { tiff, size, type } = await decoding(() => open(bytes));
  if (size[0] * size[1] > MOST_PIXELS)
    refuse(place, t`${size[0]} × ${size[1]} pixels is over the limit of ${MOST_PIXELS}.`, t`Cut it to the site.`);
  const image = await tiff?.getImage();
  if (image) checkCompression(image, place);
  const placement = await placementOf(file, image, namedAt, inputs);
  const { own, noData } = placement;
  const { toPlane: project } = await systemOf(placement, crs, place, inputs);
  const curved = (pixel: XY): XY => project(apply(own, pixel));
  const rough = tangentAt(curved, [size[0] / 2, size[1] / 2]);
  const [left, top, right, bottom] = windowOf(rough, grid, size);
  if (!(left < right && top < bottom)) refuseOffGrid(place);
  const toPlane = tangentAt(curved, [(left + right) / 2, (top + bottom) / 2]);
  if (tiff || noData !== undefined)
    return decoding(() => cut({ bytes, tiff, noData }, toPlane, windowOf(toPlane, grid, size)));
  return { width: size[0], height: size[1], toPlane, type, bytes };
}

export function refuseOffGrid(place: Place): never {
  return refuse(
    place,
    t`This base map does not reach the grid.`,
    t`Check its coordinate system and the scenario's \`crs\`. Here x is east and y is north.`,
  );
}
