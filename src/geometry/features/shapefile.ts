import { basename, dirname, join } from 'node:path';
import { range } from 'd3-array';
import { parseShp } from 'shpjs';
import { refuse } from '../../faults.js';
import { t } from '../../language.js';
import type { Archived } from '../../tables/archive.js';
import { type Inputs, namesIn, onDisk } from '../../tables/files.js';
import { composed, decodeText } from '../../tables/text.js';
import type { Path } from '../plane.js';
import { epsgOfWkt } from '../wkt.js';
import { readDbase } from './dbase.js';
import { type Contents, type Json, type Layer, stemOf, type System } from './layer.js';
import { nested } from './nesting.js';

const ENDINGS = ['shp', 'shx', 'dbf', 'prj', 'cpg'] as const;
type Parts = Partial<Record<(typeof ENDINGS)[number], Uint8Array>>;

const HEADER_BYTES = 100;
const FILE_CODE = 9994;
const [POLYLINE, POLYGON, MULTIPATCH] = [3, 5, 31];

const withoutEnding = (path: string): string => path.replace(/\.[^.]*$/, '');
const folded = (name: string): string => composed(name).toLowerCase();

/** The records that the index lists, since editing in place leaves dead ones between them. */
function geometriesOf(shp: Buffer, shx: Buffer): Json[] {
  const type = shp.readInt32LE(32);
  if (shp.readInt32BE(0) !== FILE_CODE || type === MULTIPATCH || shx.length % 8 !== HEADER_BYTES % 8)
    throw new RangeError();
  const records = range(HEADER_BYTES, shx.length, 8).map((at) => {
    const from = 2 * shx.readUInt32BE(at);
    return { from, to: from + 8 + 2 * shp.readUInt32BE(from + 4) };
  });
  if (records.reduce((all, { from, to }) => all + to - from, 0) > shp.length) throw new RangeError();
  const packed = Buffer.concat([
    shp.subarray(0, HEADER_BYTES),
    ...records.map(({ from, to }) => shp.subarray(from, to)),
  ]);
  // Heights are not needed. Polygons are read as lines, since the library drops a ring that runs the wrong way.
  const isPolygon = type % 10 === POLYGON;
  packed.writeInt32LE(isPolygon ? POLYLINE : type % 10, 32);
  const geometries = records.length > 0 ? parseShp(packed) : [];
  if (geometries.length !== records.length) throw new RangeError();
  return geometries.map((geometry) => {
    if (!geometry || !isPolygon) return geometry ?? {};
    const rings = (geometry.type === 'LineString' ? [geometry.coordinates] : geometry.coordinates) as Path[];
    return { type: 'MultiPolygon', coordinates: nested(rings) };
  });
}

function systemOf(prj: Uint8Array | undefined, file: string): System | undefined {
  const wkt = prj && decodeText(prj, file).trim();
  if (!wkt || /^(LOCAL_CS|ENGCRS)/.test(wkt)) return undefined;
  return { name: /"[^"]*"/.exec(wkt)?.[0] ?? wkt.slice(0, 40), epsg: epsgOfWkt(wkt) };
}

function contentsOf(parts: Parts, file: string): Contents {
  const { shp, shx, dbf, prj, cpg = [] } = parts;
  const stem = withoutEnding(file);
  const missing = ENDINGS.slice(0, 3).filter((ending) => !parts[ending]);
  if (!shp || !shx || !dbf)
    return refuse(
      { file },
      t`The Shapefile lacks ${missing.map((ending) => `"${stemOf(file)}.${ending}"`).join(', ')}.`,
      t`Keep its .shp, .shx, .dbf and .prj together under one name, or ask for the missing part.`,
    );
  let geometries: Json[];
  try {
    geometries = geometriesOf(Buffer.from(shp), Buffer.from(shx));
  } catch {
    return refuse(
      { file },
      t`This Shapefile is damaged, cut short, or of solids (multipatch).`,
      t`Export it from GIS again, as points, lines or polygons.`,
    );
  }
  const rows = readDbase(dbf, Buffer.from(cpg).toString('latin1'), `${stem}.dbf`);
  if (rows.length !== geometries.length)
    refuse(
      { file },
      t`The Shapefile has ${geometries.length} shapes, but its .dbf has ${rows.length} rows.`,
      t`Its parts are not of one set. Export it from GIS again.`,
    );
  const features = rows.flatMap((properties, i) =>
    properties ? { place: { file, key: `feature ${i + 1}` }, properties, geometry: geometries[i]! } : [],
  );
  return { format: 'gis', features, system: systemOf(prj, `${stem}.prj`) };
}

export async function looseLayers(file: string, inputs: Inputs): Promise<Layer[]> {
  const names = namesIn(onDisk(dirname(file)));
  const parts: Parts = { shp: await inputs.bytes(file) };
  for (const ending of ENDINGS.slice(1)) {
    const wanted = `${withoutEnding(basename(file))}.${ending}`;
    const name = names.includes(wanted) ? wanted : names.find((each) => folded(each) === folded(wanted));
    if (name !== undefined) parts[ending] = await inputs.bytes(join(dirname(file), name));
  }
  return [{ name: stemOf(file), read: () => contentsOf(parts, file) }];
}

/** Each Shapefile is a layer. It goes by its folder too where two share a name, as downloads in two encodings do. */
export function zippedLayers(entries: readonly Archived[], file: string): Layer[] {
  const byName = new Map(entries.map((entry) => [folded(entry.name), entry]));
  const withEnding = (ending: RegExp): string[] => entries.map(({ name }) => name).filter((name) => ending.test(name));
  const shapes = withEnding(/\.shp$/i);
  const names = shapes.length > 0 ? shapes : withEnding(/\.(shx|dbf)$/i).slice(0, 1);
  const areDistinct = new Set(names.map((name) => folded(stemOf(name)))).size === names.length;
  return names.map((name) => {
    const stem = withoutEnding(name);
    const parts = (): Parts =>
      Object.fromEntries(ENDINGS.map((ending) => [ending, byName.get(folded(`${stem}.${ending}`))?.bytes()]));
    return { name: areDistinct ? stemOf(name) : stem, read: () => contentsOf(parts(), `${file}/${name}`) };
  });
}
