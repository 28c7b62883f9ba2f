// Heights in a GeoTIFF.
import type { GeoTIFF, GeoTIFFImage } from 'geotiff';
import { InputError, type Place, refuse } from '../../faults.js';
import { t } from '../../language.js';
import { checkCompression, maskOf, type Window } from '../pixels.js';
import { placementOf } from '../placement.js';
import type { Patches } from './patch.js';

/** Programs write these for no data, often without saying so. */
const USUAL_NO_DATA = [-9999, -32767, -32768];
const METRE = 9001;
/** Decoding a strip at a time keeps only the result in memory. */
const CELLS_AT_ONCE = 4_000_000;

export const isTiff = (bytes: Uint8Array): boolean =>
  /^(II[*+]\0|MM\0[*+])/.test(String.fromCharCode(...bytes.subarray(0, 4)));

/** From stored values to metres. */
async function scaleOf(image: GeoTIFFImage, place: Place): Promise<{ scale: number; offsetM: number }> {
  const band = ((await image.getGDALMetadata(0)) ?? {}) as Partial<Record<string, string>>;
  const code = (image.getGeoKeys() as Partial<Record<string, number>> | null)?.VerticalUnitsGeoKey ?? METRE;
  const unit = band.UNITTYPE ?? (code === METRE ? 'm' : `EPSG:${code}`);
  if (!/^(m|met(er|re)s?|メートル|)$/i.test(unit.trim()))
    refuse(place, t`Its heights are in "${unit}".`, t`Convert them to metres in GIS.`);
  const [scale, offsetM] = [Number(band.SCALE ?? 1), Number(band.OFFSET ?? 0)];
  if (!Number.isFinite(scale + offsetM)) throw new RangeError();
  return { scale, offsetM };
}

function checkBands(image: GeoTIFFImage, place: Place): void {
  const hasAlpha = Boolean(image.fileDirectory.getValue('ExtraSamples')?.[0]);
  const bits = image.fileDirectory.hasTag('BitsPerSample') ? image.getBitsPerSample() : 1;
  if (bits <= 8 || image.getSamplesPerPixel() > (hasAlpha ? 2 : 1))
    refuse(
      place,
      t`This is a picture or has several bands, so it is not elevation data.`,
      t`Export the heights themselves from GIS, as one band of 16 bits or more: in QGIS, as raw data and not as a rendered image.`,
    );
}

async function read(tiff: GeoTIFF, file: string, namedAt: Place, patches: Patches): Promise<void> {
  const [image, place] = [await tiff.getImage(), { file }];
  checkBands(image, place);
  checkCompression(image, place, true);
  const placement = await placementOf(file, image, namedAt, patches.inputs);
  const cut = await patches.cut(placement, [image.getWidth(), image.getHeight()], place);
  if (!cut) return;
  const { scale, offsetM } = await scaleOf(image, place);
  const noData = Math.fround(placement.noData ?? NaN);
  const heightsM = patches.allot(cut, place);
  const [left, top, right, bottom] = cut.window;
  const rowsAtOnce = Math.max(Math.ceil(CELLS_AT_ONCE / (right - left)), image.getTileHeight());
  for (let row = top; row < bottom; row += rowsAtOnce) {
    const window: Window = [left, row, right, Math.min(row + rowsAtOnce, bottom)];
    const [values, alpha] = (await image.readRasters({ window })) as unknown as [Float64Array, Float64Array?];
    const mask = alpha ?? (await maskOf(tiff, window));
    for (let i = 0, at = (row - top) * (right - left); i < values.length; i++, at++) {
      const value = values[i]!;
      if (mask?.[i] === 0 || Math.fround(value) === noData || value < -1e30) continue;
      if (value < 0 && USUAL_NO_DATA.includes(value)) continue;
      heightsM[at] = value * scale + offsetM;
      if (patches.isImpossible(heightsM[at]!))
        refuse(
          place,
          t`${Number(heightsM[at]!.toPrecision(6))} m cannot be the height of the ground.`,
          t`Check that the file holds heights in metres. If this value stands for no data, set it as the no-data value in GIS.`,
        );
    }
  }
  patches.add(cut, placement.own, { kind: 'geotiff', heightsM });
}

export async function readGeoTiff(bytes: Uint8Array, file: string, namedAt: Place, patches: Patches): Promise<void> {
  const { fromArrayBuffer } = await import('geotiff');
  const whole = bytes.byteLength === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
  try {
    await read(await fromArrayBuffer(whole.buffer as ArrayBuffer), file, namedAt, patches);
  } catch (error) {
    if (error instanceof InputError) throw error;
    refuse({ file }, t`This GeoTIFF is damaged or cut short.`, t`Download or export the file again.`);
  }
}
