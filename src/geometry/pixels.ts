// A window of a picture as a PNG, with what holds no data left clear.
import type { GeoTIFF, GeoTIFFImage } from 'geotiff';
import type { Sharp } from 'sharp';
import { type Place, refuse } from '../faults.js';
import { t } from '../language.js';

/** Pixels, as left, top, right and bottom. */
export type Window = [number, number, number, number];

/** TIFF's compressions by code. geotiff reads the first list, and gives stored values. libtiff, in sharp, reads the second. */
const BY_GEOTIFF = [1, 5, 7, 8, 32773, 32946, 34887, 50000];
const BY_LIBTIFF = [2, 3, 4, 50001];
const UNREAD: Record<number, string> = {
  6: 'old-style JPEG',
  34661: 'JBIG',
  34712: 'JPEG 2000',
  34925: 'LZMA',
  50002: 'JPEG XL',
  52546: 'JPEG XL',
};
const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, PALETTE] = [0, 1, 2, 3];
/** The NewSubfileType of a full-size transparency mask. */
const MASK = 4;

const compressionOf = (image: GeoTIFFImage): number => image.fileDirectory.getValue('Compression') ?? 1;

/** Only geotiff gives the stored values, which heights need. */
export function checkCompression(image: GeoTIFFImage, place: Place, needsValues = false): void {
  const code = compressionOf(image);
  if (![...BY_GEOTIFF, ...(needsValues ? [] : BY_LIBTIFF)].includes(code))
    refuse(
      place,
      t`This TIFF's compression, ${UNREAD[code] ?? code}, cannot be read.`,
      t`Export it from GIS as a GeoTIFF with LZW or no compression.`,
    );
}

/** Clears each pixel whose first samples, up to three, all hold the value. */
function clearWhere(rgba: Uint8Array, samples: Uint8Array, value: number | undefined): void {
  const step = (4 * samples.length) / rgba.length;
  const [second, third] = step < 3 ? [0, 0] : [1, 2];
  for (let i = 0, at = 3; value !== undefined && i < samples.length; i += step, at += 4)
    if (samples[i] === value && samples[i + second] === value && samples[i + third] === value) rgba[at] = 0;
}

/** The red, green and blue that each stored value stands for. */
async function coloursOf(image: GeoTIFFImage, kind: number): Promise<number[][]> {
  const count = 2 ** image.getBitsPerSample();
  const palette = kind === PALETTE ? await image.fileDirectory.loadValue('ColorMap') : undefined;
  return [0, 1, 2].map((band) =>
    Array.from({ length: count }, (_, value) =>
      palette
        ? palette[band * count + value]! >> 8
        : Math.round((255 * (kind === WHITE_IS_ZERO ? count - 1 - value : value)) / (count - 1)),
    ),
  );
}

async function tiffRgba(image: GeoTIFFImage, window: Window, noData: number | undefined): Promise<Uint8Array> {
  const kind = image.fileDirectory.getValue('PhotometricInterpretation') ?? BLACK_IS_ZERO;
  const isAsStored = kind <= PALETTE;
  const options = { window, interleave: true } as const;
  const samples = (await (isAsStored ? image.readRasters(options) : image.readRGB(options))) as Uint8Array;
  const rgba = new Uint8Array(4 * (window[2] - window[0]) * (window[3] - window[1]));
  const step = (4 * samples.length) / rgba.length;
  const [red, green, blue] = (await coloursOf(image, kind)) as [number[], number[], number[]];
  const [second, third] = kind === RGB || !isAsStored ? [1, 2] : [0, 0];
  const hasAlpha = step > third + 1 && Boolean(image.fileDirectory.getValue('ExtraSamples')?.[0]);
  for (let i = 0, at = 0; i < samples.length; i += step, at += 4) {
    rgba[at] = red[samples[i]!]!;
    rgba[at + 1] = green[samples[i + second]!]!;
    rgba[at + 2] = blue[samples[i + third]!]!;
    rgba[at + 3] = hasAlpha ? (255 * samples[i + third + 1]!) / (red.length - 1) : 255;
  }
  clearWhere(rgba, samples, noData);
  return rgba;
}

export async function maskOf(tiff: GeoTIFF, window: Window): Promise<Uint8Array | undefined> {
  for (let i = 1; i < (await tiff.getImageCount()); i++) {
    const image = await tiff.getImage(i);
    if (image.fileDirectory.getValue('NewSubfileType') === MASK)
      return (await image.readRasters({ window, interleave: true })) as Uint8Array;
  }
  return undefined;
}

/** geotiff also takes no notice of bits in reverse order, and needs their number stated. Fax scanners write both ways. */
async function suitsGeotiff(image: GeoTIFFImage): Promise<boolean> {
  const tags = image.fileDirectory;
  const isReversed = Number(await tags.loadValue('FillOrder')) === 2;
  return BY_GEOTIFF.includes(compressionOf(image)) && !isReversed && tags.hasTag('BitsPerSample');
}

async function sharpRgba(picture: Sharp, window: Window, noData: number | undefined): Promise<Uint8Array> {
  const [left, top, right, bottom] = window;
  const { isPalette, bitsPerSample = 8 } = await picture.metadata();
  const cut = picture.extract({ left, top, width: right - left, height: bottom - top });
  const rgba = await cut.toColourspace('srgb').ensureAlpha().raw().toBuffer();
  // Only here are the colours the stored values.
  if (!isPalette && bitsPerSample === 8) clearWhere(rgba, rgba, noData);
  return rgba;
}

/** Thinning averages the pixels, since picking some would lose a scan's fine lines. */
export async function cutToPng(
  { bytes, tiff, noData }: { bytes: Uint8Array; tiff?: GeoTIFF; noData?: number },
  window: Window,
  [width, height]: readonly [number, number],
): Promise<Uint8Array> {
  const { default: sharp } = await import('sharp');
  const image = await tiff?.getImage();
  const rgba =
    image && (await suitsGeotiff(image))
      ? await tiffRgba(image, window, noData)
      : await sharpRgba(sharp(bytes, { failOn: 'error', ignoreIcc: true }), window, noData);
  const mask = tiff && (await maskOf(tiff, window));
  if (mask) clearWhere(rgba, mask, 0);
  const raw = { width: window[2] - window[0], height: window[3] - window[1], channels: 4 } as const;
  return sharp(rgba, { raw }).resize(width, height, { fit: 'fill' }).png({ compressionLevel: 1 }).toBuffer();
}
