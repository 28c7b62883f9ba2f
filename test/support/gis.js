// Small GIS and CAD files, written from each format's specification.
import { join } from 'node:path';
import initSqlJs from 'sql.js';
import { formatFault } from '../../src/faults.js';
import { crsOf } from '../../src/geometry/crs.js';
import { readFeatures } from '../../src/geometry/features/read.js';
import { Inputs } from '../../src/tables/files.js';
import { folderWith } from './site.js';

export const zoneIX = await crsOf(6677);

/** A file's features in a system, with its warnings as they are printed. */
export async function readFile(file, ref, epsg = 6677) {
  const inputs = new Inputs();
  const features = await readFeatures({ file, ...ref }, await crsOf(epsg), inputs);
  return { features, inputs, warnings: inputs.warnings.list().map(formatFault) };
}

/** Reads the first of some files. */
export const read = (files, ...rest) => readFile(join(folderWith(files), Object.keys(files)[0]), ...rest);

export const lengthOf = (paths) =>
  paths
    .flatMap((path) => path.slice(1).map(([x, y], i) => Math.hypot(x - path[i][0], y - path[i][1])))
    .reduce((a, b) => a + b, 0);

export const areaOf = (ring) =>
  Math.abs(ring.slice(1).reduce((all, [x, y], i) => all + (x - ring[i][0]) * (y + ring[i][1]), 0)) / 2;

export const square = (x, y, side) => [
  [x, y],
  [x, y + side],
  [x + side, y + side],
  [x + side, y],
  [x, y],
];

const packed =
  (method, size) =>
  (...values) =>
    Buffer.concat(
      values.map((value) => {
        const bytes = Buffer.alloc(size);
        bytes[method](value);
        return bytes;
      }),
    );
const [big, little, short, doubles] = [
  ['writeInt32BE', 4],
  ['writeInt32LE', 4],
  ['writeInt16LE', 2],
  ['writeDoubleLE', 8],
].map((each) => packed(...each));
const padded = (bytes, size, fill) => Buffer.concat([bytes, Buffer.alloc(size, fill)], size);

export const prj = ({
  name = 'x',
  datum = 'D_JGD_2011',
  north = 36,
  east = 139.833333333333,
  scale = 0.9999,
  falseEast = 0,
  unit = 1,
} = {}) =>
  `PROJCS["${name}",GEOGCS["GCS",DATUM["${datum}",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",${falseEast}],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",${east}],PARAMETER["Scale_Factor",${scale}],PARAMETER["Latitude_Of_Origin",${north}],UNIT["Meter",${unit}]]`;

/** `type` is 1 for points, 3 for lines and 5 for polygons. Each row is its `shape` and its attributes. */
export function shapefile(type, rows, { stem = 'a', encode = Buffer.from, system = prj(), deleted = [] } = {}) {
  const bodies = rows.map(({ shape }) => {
    if (type === 1) return Buffer.concat([little(1), doubles(...shape)]);
    const starts = shape.map((_, i) => shape.slice(0, i).flat().length);
    return Buffer.concat([
      little(type),
      doubles(0, 0, 0, 0),
      little(shape.length, shape.flat().length, ...starts),
      doubles(...shape.flat(2)),
    ]);
  });
  const withHeader = (parts) => {
    const rest = Buffer.concat(parts);
    return Buffer.concat([big(9994, 0, 0, 0, 0, 0, 50 + rest.length / 2), little(1000, type), Buffer.alloc(64), rest]);
  };
  let offset = 100;
  const names = Object.keys(rows[0]).filter((name) => name !== 'shape');
  const field = (name) =>
    Buffer.concat([
      padded(encode(name), 11, 0),
      padded(Buffer.from(typeof rows[0][name] === 'number' ? 'N' : 'C'), 5, 0),
      padded(Buffer.of(20), 16, 0),
    ]);
  return {
    [`${stem}.shp`]: withHeader(bodies.flatMap((body, i) => [big(i + 1, body.length / 2), body])),
    [`${stem}.shx`]: withHeader(bodies.map(({ length }) => big(((offset += 8 + length) - 8 - length) / 2, length / 2))),
    [`${stem}.dbf`]: Buffer.concat([
      padded(Buffer.concat([little(3, rows.length), short(33 + 32 * names.length, 1 + 20 * names.length)]), 32, 0),
      ...names.map(field),
      Buffer.of(13),
      ...rows.flatMap((row, i) => [
        Buffer.from(deleted.includes(i) ? '*' : ' '),
        ...names.map((name) => padded(encode(String(row[name] ?? '')), 20, 32)),
      ]),
    ]),
    ...(system && { [`${stem}.prj`]: Buffer.from(system) }),
  };
}

/** A line in well-known binary. With three numbers a point, it has heights. */
export const wkbLine = (path, type = 2) =>
  Buffer.concat([Buffer.of(1), little(type + (path[0].length === 3 ? 1000 : 0), path.length), doubles(...path.flat())]);

/** One feature in each layer. */
export async function geopackage(layers, epsg = 6677) {
  const database = new (await initSqlJs()).Database();
  database.run(`CREATE TABLE gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id, definition);
    INSERT INTO gpkg_spatial_ref_sys VALUES ('own', 7, 'EPSG', ${epsg}, 'undefined');
    CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id)`);
  for (const [name, wkb] of Object.entries(layers)) {
    const table = `"${name.replaceAll('"', '""')}"`;
    database.run('INSERT INTO gpkg_geometry_columns VALUES (?, ?, 7)', [name, 'geom']);
    database.run(`CREATE TABLE ${table} (fid INTEGER PRIMARY KEY, geom, width)`);
    database.run(`INSERT INTO ${table} VALUES (1, ?, 6.8)`, [
      Buffer.concat([Buffer.from('GP\0\x03'), little(7), doubles(0, 0, 0, 0), wkb]),
    ]);
  }
  return database.export();
}

export const coordinates = (path) =>
  `<coordinates>${path.map((at) => `${zoneIX.toLonLat(at)},0`).join('\n')}</coordinates>`;
export const kml = (...parts) =>
  `<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n${parts.join('\n')}\n</Document></kml>`;
export const kmlLine = (path, more = '') =>
  `<Placemark>${more}<LineString>${coordinates(path)}</LineString></Placemark>`;

/** Entities are lists of codes and values. */
export function dxf(entities, { blocks = {}, units } = {}) {
  const section = (name, ...rest) => [0, 'SECTION', 2, name, rest, 0, 'ENDSEC'];
  const defined = Object.entries(blocks).map(([name, { base: [x, y] = [0, 0], holds }]) => [
    0,
    'BLOCK',
    2,
    name,
    10,
    x,
    20,
    y,
    holds,
    0,
    'ENDBLK',
  ]);
  const header = section(
    'HEADER',
    9,
    '$DWGCODEPAGE',
    3,
    'ANSI_932',
    units === undefined ? [] : [9, '$INSUNITS', 70, units],
  );
  return `${[header, section('BLOCKS', defined), section('ENTITIES', entities), 0, 'EOF'].flat(Infinity).join('\r\n')}\r\n`;
}

/** A vertex's third number is its bulge. */
export const polyline = (path, ...more) => [
  0,
  'LWPOLYLINE',
  more,
  90,
  path.length,
  path.map(([x, y, bulge], i) => [10, x, 20, y, 91, i, bulge ? [42, bulge] : []]),
];
export const insert = (name, [x, y], ...more) => [0, 'INSERT', 2, name, 10, x, 20, y, more];

/** Each building is its footprint's ring, its height if it has one, and the element that holds the ring. */
export function cityGml(buildings) {
  const face = (ring, up) =>
    `<gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>${ring.flatMap((at) => [...zoneIX.toLonLat(at).toReversed(), up]).join(' ')}</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon>`;
  const members = buildings.map(([ring, height, element = 'lod0RoofEdge'], i) => {
    const faces = element === 'lod1Solid' ? face(square(...ring[0], 1), 60) + face(ring, 50) : face(ring, 50);
    const measured = height === undefined ? '' : `<bldg:measuredHeight uom="m">${height}</bldg:measuredHeight>`;
    return `<bldg:Building gml:id="b${i + 1}">${measured}<bldg:${element}>${faces}</bldg:${element}></bldg:Building>`;
  });
  return `<core:CityModel><gml:Envelope srsName="http://www.opengis.net/def/crs/EPSG/0/6697"/>\n${members.join('\n')}</core:CityModel>`;
}
