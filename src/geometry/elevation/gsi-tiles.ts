// GSI's elevation tiles (標高タイル), as text or PNG.
import { resolve } from 'node:path';
import { type Place, refuse } from '../../faults.js';
import { t } from '../../language.js';
import { decodeText, parseNumber } from '../../tables/text.js';
import { WEB_MERCATOR_EPSG } from '../crs.js';
import { tileAffine, type TileId } from '../web-tiles.js';
import type { Patches } from './patch.js';

const SIDE = 256;
/** A PNG's colour is a signed 24-bit count of centimetres, and the lowest stands for none. */
const NO_DATA = 2 ** 23;

/** Only its name says where a tile lies. */
export function tileIdOf(file: string): TileId | undefined {
  const match =
    /z(\d+)[-_]x(\d+)[-_]y(\d+)\.(?:txt|png)$/i.exec(file) ??
    /[/\\](\d+)[/\\](\d+)[/\\](\d+)\.(?:txt|png)$/i.exec(resolve(file));
  const [z, x, y] = (match?.slice(1).map(Number) ?? []) as [number, number, number];
  return z <= 24 && x < 2 ** z && y < 2 ** z ? { z, x, y } : undefined;
}

const notATile = (place: Place): never =>
  refuse(
    place,
    t`This is not one of GSI's elevation tiles, which hold 256 × 256 heights.`,
    t`Download it again from GSI's 標高タイル. A map's tiles belong in maps.base.`,
  );

function textHeightsM(bytes: Uint8Array, file: string): number[] {
  const lines = decodeText(bytes, file).trimEnd().split('\n');
  if (lines.length !== SIDE) notATile({ file });
  return lines.flatMap((text, i) => {
    const words = text.split(',');
    if (words.length !== SIDE) notATile({ file, line: i + 1 });
    return words.map((word) => (word === 'e' ? NaN : (parseNumber(word) ?? notATile({ file, line: i + 1 }))));
  });
}

async function pngHeightsM(bytes: Uint8Array, file: string): Promise<number[]> {
  const [{ imageMeta }, { convertIndexedToRgb, decode }] = await Promise.all([
    import('image-meta'),
    import('fast-png'),
  ]);
  try {
    const { width, height } = imageMeta(bytes);
    if (width !== SIDE || height !== SIDE) throw new RangeError();
    const png = decode(bytes, { checkCrc: true });
    const data = png.palette && png.channels === 1 ? convertIndexedToRgb(png) : png.data;
    const step = data.length / SIDE ** 2;
    if (step < 3 || png.depth > 8) throw new RangeError();
    return Array.from({ length: SIDE ** 2 }, (_, i) => {
      const count = (data[step * i]! << 16) | (data[step * i + 1]! << 8) | data[step * i + 2]!;
      if (count === NO_DATA || (step === 4 && data[4 * i + 3] === 0)) return NaN;
      return (count < NO_DATA ? count : count - 2 * NO_DATA) / 100;
    });
  } catch {
    return notATile({ file });
  }
}

export async function readGsiTile(
  file: string,
  id: TileId,
  namedAt: Place | undefined,
  patches: Patches,
): Promise<void> {
  const own = tileAffine(id, SIDE);
  const cut = await patches.cut({ own, epsg: WEB_MERCATOR_EPSG }, [SIDE, SIDE], { file });
  if (!cut) return;
  const bytes = await patches.inputs.passingBytes(file, namedAt);
  const allM = /png$/i.test(file) ? await pngHeightsM(bytes, file) : textHeightsM(bytes, file);
  // The whole tile is judged, since a map's white reads as −0.01 m.
  if (allM.some((heightM) => patches.isImpossible(heightM))) notATile({ file });
  const [left, top, right, bottom] = cut.window;
  const heightsM = patches.allot(cut, { file });
  for (let j = top; j < bottom; j++)
    heightsM.set(allM.slice(j * SIDE + left, j * SIDE + right), (j - top) * (right - left));
  patches.add(cut, own, { kind: 'gsi-tiles', heightsM });
}
