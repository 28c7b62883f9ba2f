// The digital elevation models of GSI's Fundamental Geospatial Data (基盤地図情報 数値標高モデル).
import { type Place, refuse } from '../../faults.js';
import { t } from '../../language.js';
import { decodeText } from '../../tables/text.js';
import { readXml } from '../../tables/xml.js';
import type { Affine } from '../placement.js';
import type { XY } from '../plane.js';
import type { Cut, Patches } from './patch.js';

const NO_DATA = -9999;
/** GSI calls cells of 0.2″ its 5 m mesh. */
const NOMINAL_M_PER_DEGREE = 25 * 3600;
const ELEMENTS = ['lowerCorner', 'upperCorner', 'low', 'high', 'tupleList', 'startPoint', 'timePosition'];

type Found = Partial<Record<string, { text: string; line: number }>>;

const headOf = (bytes: Uint8Array): string => Buffer.from(bytes.subarray(0, 8192)).toString('latin1');

/** Downloads also hold metadata and other themes. A damaged model is known by its name, so that it is not passed over. */
export const isGsiGml = (bytes: Uint8Array, name: string): boolean =>
  /<(\w+:)?DEM[\s>]/.test(headOf(bytes)) || /FG-GML-[\d-]+-DEM\d+[A-C][^/\\]*$/i.test(name);

const damaged = (place: Place, cause: string): never =>
  refuse(place, cause, t`Download it again from GSI's 基盤地図情報ダウンロードサービス.`);

function elementsOf(source: string, file: string): Found {
  const found: Found = {};
  let opened = 0;
  readXml(source, file, {
    open: (path, { srsName, order }, line) => {
      opened = line;
      const other =
        (path.at(-1) === 'Envelope' && !/jgd20\d\d\.bl$/i.test(srsName ?? '') && `srsName="${srsName ?? ''}"`) ||
        (path.at(-1) === 'sequenceRule' && order !== '+x-y' && `order="${order ?? ''}"`) ||
        (path.at(-1) === 'tupleList' && found.tupleList && 'tupleList');
      if (other) damaged({ file, line }, t`${other} is not as in GSI's elevation files.`);
    },
    close: (path, text) => {
      if (ELEMENTS.includes(path.at(-1)!)) found[path.at(-1)!] = { text, line: opened };
    },
  });
  return found;
}

function pairOf(found: Found, name: string, file: string, isValid: (value: number, axis: number) => boolean): XY {
  const { text, line } = found[name] ?? damaged({ file }, t`This elevation file has no ${name}.`);
  const pair = text.trim().split(/\s+/).map(Number);
  if (pair.length !== 2 || !pair.every(isValid))
    damaged({ file, line }, t`${name} is not as in GSI's elevation files.`);
  return pair as unknown as XY;
}

/** Meshes end on whole seconds, which the files round. Neighbours must meet exactly. */
function snapped(degrees: number): number {
  const whole = Math.round(degrees * 3600) / 3600;
  return Math.abs(whole - degrees) < 1e-6 ? whole : degrees;
}

function latticeOf(found: Found, file: string): { own: Affine; size: XY } {
  const lower = pairOf(found, 'lowerCorner', file, (value, axis) => Math.abs(value) <= (axis ? 180 : 90));
  const upper = pairOf(found, 'upperCorner', file, (value, axis) => value > lower[axis]! && value < lower[axis]! + 2);
  pairOf(found, 'low', file, (value) => value === 0);
  const high = pairOf(found, 'high', file, (value) => Number.isInteger(value) && value >= 0 && value < 10_000);
  const [south, west, north, east] = [...lower, ...upper].map(snapped) as [number, number, number, number];
  const size: XY = [high[0] + 1, high[1] + 1];
  return { own: [(east - west) / size[0], 0, 0, (south - north) / size[1], west, north], size };
}

/** The list leaves out the empty cells before `startPoint` and after its last value. */
function heightsOf(found: Found, [columns, rows]: XY, cut: Cut, file: string, patches: Patches): Float32Array {
  const start = pairOf(
    found,
    'startPoint',
    file,
    (at, axis) => Number.isInteger(at) && at >= 0 && at < (axis ? rows : columns),
  );
  const { text, line } = found.tupleList ?? damaged({ file }, t`This elevation file has no ${'tupleList'}.`);
  const [left, top, right, bottom] = cut.window;
  const heightsM = patches.allot(cut, { file });
  const tuple = /\s*(?:([^\s,]+),(-?\d+\.?\d*)(?!\S)|(\S+))/y;
  const fail = (cause: string): never =>
    damaged({ file, line: line + text.slice(0, tuple.lastIndex).split('\n').length - 1 }, cause);
  for (let cell = start[1] * columns + start[0], match; (match = tuple.exec(text)); cell++) {
    if (match[3]) fail(t`"${match[3].slice(0, 40)}" is not a kind of cell and a height.`);
    if (cell >= columns * rows) fail(t`There are more heights than the ${columns} × ${rows} cells.`);
    const [i, j] = [cell % columns, Math.floor(cell / columns)];
    if (i < left || i >= right || j < top || j >= bottom) continue;
    const heightM = Number(match[2]);
    // The surface of the sea or a lake, or its bed.
    if (heightM === NO_DATA || match[1]!.includes('水') || match[1] === 'データなし') continue;
    if (patches.isImpossible(heightM)) fail(t`${heightM} m cannot be the height of the ground.`);
    heightsM[(j - top) * (right - left) + i - left] = heightM;
  }
  return heightsM;
}

/** A is surveyed better than B, and B than C. Within a grade the newer wins. */
function rankOf(file: string, found: Found): number {
  const grade = /DEM\d+([A-C])[^/\\]*$/i.exec(file)?.[1]!.toUpperCase() ?? 'D';
  return 1e8 * grade.charCodeAt(0) - Number(found.timePosition?.text.replace(/\D/g, '').slice(0, 8) ?? 0);
}

/** The elements before the list, so that a file which lies elsewhere need not be decoded. */
function headElements(bytes: Uint8Array): Found | undefined {
  const head = headOf(bytes);
  const texts = ELEMENTS.slice(0, 4).map((name) => new RegExp(`<gml:${name}>[^<]*`).exec(head));
  if (texts.includes(null)) return undefined;
  return Object.fromEntries(
    texts.map((match, i) => [
      ELEMENTS[i]!,
      { text: match![0].split('>')[1]!, line: head.slice(0, match!.index).split('\n').length },
    ]),
  );
}

export async function readGsiGml(bytes: Uint8Array, file: string, patches: Patches): Promise<void> {
  const cutOf = ({ own, size }: { own: Affine; size: XY }): Promise<Cut | undefined> =>
    patches.cut({ own, epsg: 4326 }, size, { file });
  const head = headElements(bytes);
  if (head && !(await cutOf(latticeOf(head, file)))) return;
  const found = elementsOf(decodeText(bytes, file), file);
  const { own, size } = latticeOf(found, file);
  const cut = await cutOf({ own, size });
  if (!cut) return;
  patches.add(cut, own, {
    kind: 'gsi-gml',
    cellM: -own[3] * NOMINAL_M_PER_DEGREE,
    rank: rankOf(file, found),
    heightsM: heightsOf(found, size, cut, file, patches),
  });
}
