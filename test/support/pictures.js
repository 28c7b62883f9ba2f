// Base maps: writing small TIFFs, and reading back what lies under a map.
import { resolve } from 'node:path';
import { decode } from 'fast-png';
import { crsOf } from '../../src/geometry/crs.js';
import { readRaster } from '../../src/geometry/raster.js';
import { flatten } from '../../src/figures/map/base.js';
import { Inputs } from '../../src/tables/files.js';
import { folderWith, scenario } from './site.js';

/** An uncompressed TIFF of one strip. Tags are lists of 16-bit numbers, or text, by their codes. */
export function tiffOf(width, height, bits, samplesAt, tags) {
  const rows = Array.from({ length: height }, (_, j) => {
    const values = Array.from({ length: width }, (_, i) => samplesAt(i, j)).flat();
    const row = values.map((value) => value.toString(2).padStart(bits, '0')).join('');
    return row.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, '0'), 2));
  });
  const strip = Buffer.from(rows.flat());
  const count = [samplesAt(0, 0)].flat().length;
  const sizes = { 256: [width], 257: [height], 258: Array(count).fill(bits), 277: [count], 278: [height] };
  const entries = Object.entries({ ...sizes, 259: [1], 273: [8], 279: [strip.length], ...tags }).filter(([, v]) => v);
  const [head, directory, blobs] = [Buffer.from('II*\0    '), Buffer.alloc(6 + 12 * entries.length), []];
  head.writeUInt32LE(8 + strip.length, 4);
  directory.writeUInt16LE(entries.length);
  entries.forEach(([code, value], i) => {
    const isText = typeof value === 'string';
    const bytes = isText ? Buffer.from(`${value}\0`) : Buffer.from(Uint16Array.from(value).buffer);
    directory.writeUInt16LE(Number(code), 2 + 12 * i);
    directory.writeUInt16LE(isText ? 2 : 3, 4 + 12 * i);
    directory.writeUInt32LE(bytes.length / (isText ? 1 : 2), 6 + 12 * i);
    if (bytes.length <= 4) return void bytes.copy(directory, 10 + 12 * i);
    directory.writeUInt32LE(Buffer.concat([head, strip, directory, ...blobs]).length, 10 + 12 * i);
    blobs.push(bytes);
  });
  return Buffer.concat([head, strip, directory, ...blobs]);
}

/** A scenario whose grid reaches 200 m each way from the origin of zone IX. */
export const onBase = (base, changes) =>
  scenario({
    crs: 'EPSG:6677',
    receptors: { grid: { x: [-200, 200], y: [-200, 200], spacing: 50 } },
    maps: { base },
    ...changes,
  });

/** The first picture embedded in some markup, which covers that grid, as red, green, blue and opacity by position. */
export function coloursIn(markup) {
  const [, encoded] = /base64,([^"]*)/.exec(markup);
  const { width, height, data } = decode(Buffer.from(encoded, 'base64'));
  return (x, y) => {
    const at = 4 * (Math.floor(((200 - y) / 400) * height) * width + Math.floor(((x + 200) / 400) * width));
    return [...data.subarray(at, at + 4)];
  };
}

/** What lies under that scenario's maps, without the time that drawing one takes. */
export async function baseColours(name, files) {
  const file = resolve(folderWith(files), name);
  const grid = { westM: -200, southM: -200, spacingM: 50, columns: 9, rows: 9 };
  return coloursIn(flatten(await readRaster(file, { file }, grid, await crsOf(6677), new Inputs()), grid).href);
}

export const [BLACK, WHITE, CLEAR] = [
  [0, 0, 0, 255],
  [255, 255, 255, 255],
  [0, 0, 0, 0],
];
