// Pictures that know where they lie: GeoTIFF, and PNG, JPEG or TIFF with a world file.
import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import type { GeoTIFFImage } from 'geotiff';
import { type Place, refuse } from '../faults.js';
import { t, translate } from '../language.js';
import type { Inputs } from '../tables/files.js';
import { decodeText, parseNumber } from '../tables/text.js';
import { type Crs, crsOf, fromWebMercator, GEOGRAPHIC_EPSG, KNOWN_CRS, WEB_MERCATOR_EPSG } from './crs.js';
import { type Grid, gridPosition } from './grid.js';
import { projectChecked } from './lon-lat.js';
import type { XY } from './plane.js';

/** x = a·column + c·row + e and y = b·column + d·row + f, from the picture's top left corner. */
export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export interface Raster {
  width: number;
  height: number;
  toPlane: Affine;
  type: 'png' | 'jpeg';
  bytes: Uint8Array;
}

const MOST_PIXELS = 120_000_000;
/** A TIFF is cut to the grid, and thinned to this many pixels a side. */
const MOST_TIFF_SIDE = 4000;

const apply = ([a, b, c, d, e, f]: Affine, [i, j]: XY): XY => [a * i + c * j + e, b * i + d * j + f];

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

async function worldFile(place: Place, namedAt: Place, inputs: Inputs): Promise<Affine> {
  const ending = extname(place.file);
  const stem = place.file.slice(0, -ending.length);
  const endings = [`.${ending[1]}${ending.at(-1)}w`, `${ending}w`, '.wld'].map((each) => each.toLowerCase());
  const file = endings.flatMap((each) => [stem + each, stem + each.toUpperCase()]).find(existsSync);
  if (!file)
    refuse(
      namedAt,
      t`"${place.file}" does not say where it lies.`,
      t`Put its world file, "${stem + endings[0]}", beside it.`,
    );
  const numbers = decodeText(await inputs.bytes(file), file)
    .trim()
    .split(/\s+/)
    .map(parseNumber);
  const [a, b, c, d, x, y] = numbers as unknown as Affine;
  if (numbers.length !== 6 || !numbers.every(Number.isFinite) || a * d === b * c)
    refuse({ file }, t`A world file holds six numbers, one a line.`, t`Export the picture from GIS again.`);
  // A world file places the first pixel's centre.
  return [a, b, c, d, x - (a + c) / 2, y - (b + d) / 2];
}

function tiffPlacement(image: GeoTIFFImage): { own?: Affine; epsg?: number } {
  const keys = (image.getGeoKeys() ?? {}) as Partial<Record<string, number>>;
  const [matrix, tie, size] = (['ModelTransformation', 'ModelTiepoint', 'ModelPixelScale'] as const).map(
    (tag): number[] | undefined => image.fileDirectory.getValue(tag),
  );
  const own: Affine | undefined = matrix
    ? [matrix[0]!, matrix[4]!, matrix[1]!, matrix[5]!, matrix[3]!, matrix[7]!]
    : tie && size && [size[0]!, 0, 0, -size[1]!, tie[3]! - tie[0]! * size[0]!, tie[4]! + tie[1]! * size[1]!];
  const isPixelPoint = keys.GTRasterTypeGeoKey === 2;
  return {
    own: own && isPixelPoint ? [own[0], own[1], own[2], own[3], ...apply(own, [-0.5, -0.5])] : own,
    epsg: keys.ProjectedCSTypeGeoKey ?? keys.GeographicTypeGeoKey,
  };
}

/** From a picture's own coordinates to the scenario's. A world file names no system, so its numbers must tell. */
async function projection(
  own: Affine,
  stated: number | undefined,
  crs: Crs | undefined,
  place: Place,
): Promise<(point: XY) => XY> {
  const isDegrees = Math.hypot(own[0], own[1]) < 0.005 && Math.abs(own[4]) <= 180 && Math.abs(own[5]) <= 90;
  const epsg = stated ?? (isDegrees ? GEOGRAPHIC_EPSG[0] : own[4] > 1.3e7 ? WEB_MERCATOR_EPSG : undefined);
  if (epsg === undefined || epsg === crs?.epsg) return (point) => point;
  if (GEOGRAPHIC_EPSG.includes(epsg)) return (point) => projectChecked(point, crs, place);
  const toLonLat = epsg === WEB_MERCATOR_EPSG ? await fromWebMercator() : (await crsOf(epsg))?.toLonLat;
  if (!toLonLat)
    refuse(
      place,
      t`Its coordinate system, EPSG:${epsg}, is not known.`,
      t`Export it in EPSG:4326, or in ${translate(KNOWN_CRS)}.`,
    );
  return crs || epsg === WEB_MERCATOR_EPSG ? (point) => projectChecked(toLonLat(point), crs, place) : (point) => point;
}

/** The pixels that a grid covers, as left, top, right and bottom. */
function windowOf(toPlane: Affine, grid: Grid, size: XY): [number, number, number, number] {
  const corners = [0, grid.columns - 1].flatMap((i) =>
    [0, grid.rows - 1].map((j) => pixelAt(toPlane, gridPosition(grid, i, j))),
  );
  const from = (axis: 0 | 1): number => Math.max(Math.floor(Math.min(...corners.map((each) => each[axis]))), 0);
  const to = (axis: 0 | 1): number => Math.min(Math.ceil(Math.max(...corners.map((each) => each[axis]))), size[axis]);
  return [from(0), from(1), to(0), to(1)];
}

async function cutTiff(image: GeoTIFFImage, toPlane: Affine, window: ReturnType<typeof windowOf>): Promise<Raster> {
  const [left, top, right, bottom] = window;
  const [width, height] = [right - left, bottom - top].map((side) => Math.min(side, MOST_TIFF_SIDE)) as [
    number,
    number,
  ];
  const data = (await image.readRGB({ window, width, height, interleave: true, enableAlpha: true })) as Uint8Array;
  const { encode } = await import('fast-png');
  const [across, down] = [(right - left) / width, (bottom - top) / height];
  const [a, b, c, d] = toPlane;
  return {
    ...{ width, height, type: 'png' },
    toPlane: [a * across, b * across, c * down, d * down, ...apply(toPlane, [left, top])],
    bytes: encode({ width, height, data, channels: data.length / (width * height) }, { zlib: { level: 1 } }),
  };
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
  const { tiff, size, type } = await decoding(async () => {
    if (/^(II|MM)/.test(String.fromCharCode(...bytes.subarray(0, 2)))) {
      const image = await (await (await import('geotiff')).fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage();
      if (image.getBitsPerSample() > 8) throw new RangeError();
      return { tiff: image, size: [image.getWidth(), image.getHeight()] as XY, type: 'png' as const };
    }
    const meta = (await import('image-meta')).imageMeta(bytes);
    // A file that was cut short would be drawn blank, with no error.
    const end = { png: 'IEND', jpg: '\xff\xd9' }[meta.type ?? ''];
    if (!end || !Buffer.from(bytes.subarray(-65_536)).includes(end, 0, 'latin1')) throw new TypeError();
    return {
      size: [meta.width, meta.height] as XY,
      type: meta.type === 'png' ? ('png' as const) : ('jpeg' as const),
    };
  });
  if (size[0] * size[1] > MOST_PIXELS)
    refuse(place, t`${size[0]} × ${size[1]} pixels is over the limit of ${MOST_PIXELS}.`, t`Cut it to the site.`);
  const stated = tiff && tiffPlacement(tiff);
  const own = stated?.own ?? (await worldFile(place, namedAt, inputs));
  const project = await projection(own, stated?.epsg, crs, place);
  const curved = (pixel: XY): XY => project(apply(own, pixel));
  const rough = tangentAt(curved, [size[0] / 2, size[1] / 2]);
  const [left, top, right, bottom] = windowOf(rough, grid, size);
  if (!(left < right && top < bottom)) refuseOffGrid(place);
  const toPlane = tangentAt(curved, [(left + right) / 2, (top + bottom) / 2]);
  if (tiff) return decoding(() => cutTiff(tiff, toPlane, windowOf(toPlane, grid, size)));
  return { width: size[0], height: size[1], toPlane, type, bytes };
}

export function refuseOffGrid(place: Place): never {
  return refuse(
    place,
    t`This base map does not reach the grid.`,
    t`Check its coordinate system and the scenario's \`crs\`. Here x is east and y is north.`,
  );
}
