// Where a picture says that it lies: in its own tags, in a world file, or in the .aux.xml that GIS writes beside it.
import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import type { GeoTIFFImage } from 'geotiff';
import { type Place, refuse } from '../faults.js';
import { t, translate } from '../language.js';
import type { Inputs } from '../tables/files.js';
import { decodeText, parseNumber } from '../tables/text.js';
import { horizontalEpsg, KNOWN_CRS } from './crs.js';
import { epsgOfKeys, type GeoKeys } from './geo-keys.js';
import type { XY } from './plane.js';
import { epsgOfWkt } from './wkt.js';

/** x = a·column + c·row + e and y = b·column + d·row + f, from the picture's top left corner. */
export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export interface Placement {
  own: Affine;
  epsg?: number;
  /** The stored value that stands for no picture. */
  noData?: number;
}

export const apply = ([a, b, c, d, e, f]: Affine, [i, j]: XY): XY => [a * i + c * j + e, b * i + d * j + f];

/** The inverse of `apply`. */
export function pixelAt([a, b, c, d, e, f]: Affine, [x, y]: XY): XY {
  const determinant = a * d - b * c;
  return [(d * (x - e) - c * (y - f)) / determinant, (a * (y - f) - b * (x - e)) / determinant];
}

function affineOf(numbers: readonly (number | undefined)[]): Affine | undefined {
  const [a, b, c, d] = numbers as Affine;
  return numbers.length === 6 && numbers.every(Number.isFinite) && a * d !== b * c ? (numbers as Affine) : undefined;
}

/** The names that a picture's world file may have, the usual one first. */
function worldFileNames(file: string): string[] {
  const ending = extname(file);
  const endings = ending ? [`.${ending[1]}${ending.at(-1)}w`, `${ending}w`, '.wld'] : ['.wld'];
  const stem = file.slice(0, file.length - ending.length);
  return endings.flatMap((each) => [stem + each.toLowerCase(), stem + each.toUpperCase()]);
}

async function worldFile(picture: string, inputs: Inputs): Promise<Affine | undefined> {
  const file = worldFileNames(picture).find(existsSync);
  if (!file) return undefined;
  const words = decodeText(await inputs.bytes(file), file)
    .trim()
    .split(/\s+/);
  const [a, b, c, d, x, y] =
    affineOf(words.map(parseNumber)) ??
    refuse({ file }, t`A world file holds six numbers, one a line.`, t`Export the picture from GIS again.`);
  // A world file places the first pixel's centre.
  return [a, b, c, d, x - (a + c) / 2, y - (b + d) / 2];
}

const keysOf = (image: GeoTIFFImage): GeoKeys => image.getGeoKeys() ?? {};

function tiffTags(image: GeoTIFFImage): Partial<Placement> {
  const keys = keysOf(image);
  const [matrix, tie, size] = (['ModelTransformation', 'ModelTiepoint', 'ModelPixelScale'] as const).map(
    (tag): number[] | undefined => image.fileDirectory.getValue(tag),
  );
  const own: Affine | undefined = matrix
    ? [matrix[0]!, matrix[4]!, matrix[1]!, matrix[5]!, matrix[3]!, matrix[7]!]
    : tie && size && [size[0]!, 0, 0, -size[1]!, tie[3]! - tie[0]! * size[0]!, tie[4]! + tie[1]! * size[1]!];
  const isPixelPoint = keys.GTRasterTypeGeoKey === 2;
  return {
    own: own && isPixelPoint ? [own[0], own[1], own[2], own[3], ...apply(own, [-0.5, -0.5])] : own,
    noData: image.getGDALNoData() ?? undefined,
  };
}

async function auxFile(picture: string, inputs: Inputs): Promise<Partial<Placement>> {
  const file = [`${picture}.aux.xml`, `${picture}.AUX.XML`].find(existsSync);
  if (!file) return {};
  const { DOMParser } = await import('linkedom');
  const root = new DOMParser().parseFromString(decodeText(await inputs.bytes(file), file), 'text/xml');
  const textOf = (name: string): string =>
    (root.querySelector(name) as { textContent: string } | null)?.textContent.trim() ?? '';
  // ArcGIS may give the system only in an element of its own.
  const wkt = textOf('SRS') || textOf('WKT');
  const epsg = epsgOfWkt(wkt);
  if (epsg === undefined && wkt && !/^(LOCAL_CS|ENGCRS)/.test(wkt))
    refuse(
      { file },
      t`Its crs ${/"[^"]*"/.exec(wkt)?.[0] ?? wkt} is not known.`,
      t`Export it in EPSG:4326, or in ${translate(KNOWN_CRS)}.`,
    );
  const [e, a, c, f, b, d] = textOf('GeoTransform').split(',').map(parseNumber);
  return { own: affineOf([a, b, c, d, e, f]), epsg, noData: parseNumber(textOf('NoDataValue')) };
}

/** What the .aux.xml says overrides a TIFF's tags, as it does in GIS. */
export async function placementOf(
  file: string,
  tiff: GeoTIFFImage | undefined,
  namedAt: Place,
  inputs: Inputs,
): Promise<Placement> {
  const [aux, tags] = [await auxFile(file, inputs), tiff ? tiffTags(tiff) : {}];
  const own =
    (tiff && (aux.own ?? tags.own)) ??
    (await worldFile(file, inputs)) ??
    aux.own ??
    refuse(
      namedAt,
      t`"${file}" does not say where it lies.`,
      t`Put its world file, "${worldFileNames(file)[0]!}", beside it.`,
    );
  const epsg = aux.epsg ?? (tiff && epsgOfKeys(keysOf(tiff), { file }));
  return { own, epsg: epsg && horizontalEpsg(epsg), noData: aux.noData ?? tags.noData };
}
