// Pictures that know where they lie, placed on the scenario's plane.
import type { GeoTIFF } from 'geotiff';
import { type Place, refuse } from '../faults.js';
import { t, translate } from '../language.js';
import type { Inputs } from '../tables/files.js';
import { type Crs, crsOf, fromWebMercator, GEOGRAPHIC_EPSG, KNOWN_CRS, WEB_MERCATOR_EPSG } from './crs.js';
import { type Grid, gridPosition } from './grid.js';
import { projectChecked, toScenarioPlane } from './lon-lat.js';
import { checkCompression, cutToPng, type Window } from './pixels.js';
import { type Affine, apply, type Placement, placementOf } from './placement.js';
import type { XY } from './plane.js';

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

function pixelAt([a, b, c, d, e, f]: Affine, [x, y]: XY): XY {
  const determinant = a * d - b * c;
  return [(d * (x - e) - c * (y - f)) / determinant, (a * (y - f) - b * (x - e)) / determinant];
}

/** The affine map that touches a curved one at a pixel. */
function tangentAt(toPlane: (pixel: XY) => XY, [i, j]: XY): Affine {
  const [[x, y], right, below] = [toPlane([i, j]), toPlane([i + 1, j]), toPlane([i, j + 1])];
  const [a, b, c, d] = [right[0] - x, right[1] - y, below[0] - x, below[1] - y];
  return [a, b, c, d, x - a * i - c * j, y - b * i - d * j];
}

/** From a picture's own coordinates to the scenario's. A world file names no system, so its numbers must tell. */
async function projection(
  { own, epsg: stated }: Placement,
  crs: Crs | undefined,
  place: Place,
  inputs: Inputs,
): Promise<(point: XY) => XY> {
  const isDegrees = Math.hypot(own[0], own[1]) < 0.005 && Math.abs(own[4]) <= 180 && Math.abs(own[5]) <= 90;
  const epsg = stated ?? (isDegrees ? GEOGRAPHIC_EPSG[0] : own[4] > 1.3e7 ? WEB_MERCATOR_EPSG : undefined);
  if (epsg === undefined || epsg === crs?.epsg) return (point) => point;
  if (GEOGRAPHIC_EPSG.includes(epsg)) return (point) => projectChecked(point, crs, place);
  if (epsg === WEB_MERCATOR_EPSG) {
    const toLonLat = await fromWebMercator();
    return (point) => projectChecked(toLonLat(point), crs, place);
  }
  const system =
    (await crsOf(epsg)) ??
    refuse(
      place,
      t`Its coordinate system, EPSG:${epsg}, is not known.`,
      t`Export it in EPSG:4326, or in ${translate(KNOWN_CRS)}.`,
    );
  const toPlane = toScenarioPlane(system, crs, place.file, inputs);
  return (point) => toPlane(point, place);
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
  const project = await projection(placement, crs, place, inputs);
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
