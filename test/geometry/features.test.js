import { basename } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { crsOf } from '../../src/geometry/crs.js';
import { epsgOfWkt } from '../../src/geometry/wkt.js';
import {
  areaOf,
  coordinates,
  geopackage,
  kml,
  kmlLine,
  prj,
  read,
  shapefile,
  square,
  wkbLine,
  zoneIX,
} from '../support/gis.js';
import { cp932, expectNear } from '../support/site.js';

const path = [
  [1000, 2000],
  [1300, 2400],
];
const roads = (options, shape = path) => shapefile(3, [{ shape: [shape], 路線名: '県道①号', width: 6.8 }], options);
const firstLine = async (...args) => (await read(...args)).features[0].lines()[0].flat();

describe('a Shapefile', () => {
  test.each([
    ['CP932 with no .cpg', cp932, {}],
    ['UTF-8 with no .cpg', Buffer.from, {}],
    ['CP932 that claims UTF-8', cp932, { 'a.cpg': 'UTF-8' }],
    ['UTF-8 that claims CP932', Buffer.from, { 'a.cpg': '932' }],
  ])('in %s keeps its text', async (_, encode, more) => {
    const { features } = await read({ ...roads({ encode }), ...more });
    expect(features[0].properties).toEqual({ 路線名: '県道①号', width: 6.8 });
  });

  test('with endings in capitals is read whole, and each part has its hash', async () => {
    const files = Object.fromEntries(Object.entries(roads()).map(([name, bytes]) => [name.toUpperCase(), bytes]));
    const { features, inputs, warnings } = await read(files);
    expect([features[0].lines(), warnings]).toEqual([[path], []]);
    expect([...inputs.hashes.keys()].map((file) => basename(file))).toEqual(['A.SHP', 'A.SHX', 'A.DBF', 'A.PRJ']);
  });

  test.each(['shx', 'dbf'])('with no .%s is refused, loose or zipped', async (ending) => {
    const rest = Object.fromEntries(Object.entries(roads()).filter(([name]) => !name.endsWith(ending)));
    await expect(read(rest)).rejects.toThrow(`lacks "a.${ending}"`);
    await expect(read({ 'z.zip': zipSync(rest) })).rejects.toThrow(`lacks "a.${ending}"`);
  });

  test.each(['a.shp', 'a.shx', 'a.dbf'])('is refused wherever %s is cut short', async (name) => {
    const files = roads();
    for (let length = 0; length < files[name].length; length += 7)
      await expect(read({ ...files, [name]: files[name].subarray(0, length) })).rejects.toMatchObject({
        name: 'InputError',
      });
  });

  test('leaves out a deleted row, and takes an empty number as none', async () => {
    const rows = [1, 2, undefined].map((n, i) => ({ shape: [i, 0], n }));
    const { features } = await read(shapefile(1, rows, { deleted: [1] }));
    expect(features.map((each) => [each.position()[0], each.property('n')])).toEqual([
      [0, 1],
      [2, null],
    ]);
  });

  test('keeps every ring, whichever way it runs', async () => {
    const shape = [square(0, 0, 100), square(10, 10, 50), square(200, 0, 10).toReversed(), square(20, 20, 5)];
    const { features } = await read(shapefile(5, [{ shape }]));
    expect(features[0].polygons().map((polygon) => polygon.map(areaOf))).toEqual([[10_000, 2500], [100], [25]]);
  });

  test('is a layer of a zip file', async () => {
    const files = {
      'z.ZIP': zipSync({ ...roads({ stem: 'gis/道路' }), ...roads({ stem: 'gis/river' }, square(0, 0, 1)) }),
    };
    await expect(read(files)).rejects.toThrow(/2 layers, and none is chosen. Set `layer` to one of 道路, river/);
    await expect(read(files, { layers: ['rail'] })).rejects.toThrow(/no layer "rail".*道路, river/);
    expect(await firstLine(files, { layers: ['道路'] })).toEqual(path.flat());
  });
});

describe('a system', () => {
  test.each([
    ['JGD2024 in ESRI’s words', prj({ name: 'JGD_2024_Japan_Zone_9', datum: 'D_JGD_2024' }), 6677],
    ['parameters alone', prj({ datum: 'unknown', north: 33, east: 131 }), 6670],
    ['JGD2000', prj({ datum: 'D_JGD_2000', east: 138.5 }), 2450],
    ['Tokyo Datum', prj({ datum: 'D_Tokyo' }), 30169],
    ['UTM', prj({ north: 0, east: 141, scale: 0.9996, falseEast: 500000 }), 6691],
    [
      'a zone with heights',
      `COMPD_CS["both",${prj()},VERT_CS["h",AUTHORITY["EPSG","6695"]],AUTHORITY["EPSG","1"]]`,
      6677,
    ],
    ['the same from ArcGIS', `${prj()},VERTCS["JGD2024_height",UNIT["Meter",1.0]]`, 6677],
    ['degrees', 'GEOGCS["GCS_JGD_2024",DATUM["D_JGD_2024",SPHEROID["GRS_1980",6378137,298.257222101]]]', 6668],
    ['a zone’s name on other parameters', prj({ name: 'JGD_2011_Japan_Zone_9', falseEast: 1000 }), undefined],
    ['millimetres', prj({ unit: 0.001 }), undefined],
    ['a foreign datum', prj({ datum: 'D_Korean_1985' }), undefined],
  ])('given as %s has its code', (_, wkt, epsg) => expect(epsgOfWkt(wkt)).toBe(epsg));

  test('with heights is its horizontal part', async () => {
    expect((await crsOf(10170)).definition).toBe(zoneIX.definition);
    expectNear(await firstLine(roads({ system: '' }, path.map(zoneIX.toLonLat)), { epsg: 6697 }), path.flat(), 1e-8);
  });

  test("on Tokyo Datum is shifted as GDAL shifts it, with or without the scenario's crs", async () => {
    for (const epsg of [6677, 0]) {
      const files = shapefile(1, [{ shape: [-7690.024, -41904.814] }], { system: prj({ datum: 'D_Tokyo' }) });
      const { features, warnings } = await read(files, {}, epsg);
      // From gdaltransform, EPSG:30169 to EPSG:6677.
      expectNear(features[0].position(), [-7983.2033, -41549.0009], 1e-7);
      expect(warnings).toEqual([expect.stringMatching(/Tokyo Datum.*about 9 m/)]);
    }
  });

  test('that is not named is told, unless `crs` gives it', async () => {
    const files = roads({ system: '' });
    expect((await read(files)).warnings).toEqual([expect.stringMatching(/names no coordinate system/)]);
    expect((await read(files, { epsg: 6677 })).warnings).toEqual([]);
  });

  test('that contradicts the file is refused, but not one that is the same zone', async () => {
    await expect(read(roads(), { epsg: 6676 })).rejects.toThrow(/is in EPSG:6677, not EPSG:6676/);
    expectNear(await firstLine(roads(), { epsg: 2451 }), path.flat(), 1e-8);
  });

  test('that the numbers cannot be in is refused once', async () => {
    await expect(read(roads({}, path.map(zoneIX.toLonLat)))).rejects.toThrow(/look like longitude and latitude/);
    await expect(read(roads(), {}, 6669)).rejects.toThrow(/far outside EPSG:6669/);
    const swapped = shapefile(1, [{ shape: [3_950_000, 390_000] }, { shape: [3_950_100, 390_000] }], { system: '' });
    await expect(read(swapped, {}, 6691)).rejects.toThrow(/^[^\n]*may be swapped[^\n]*$/);
  });
});

describe('a GeoPackage', () => {
  test('gives the chosen layer, whatever its name, without its heights or its key', async () => {
    const files = {
      'a.gpkg': await geopackage({ 'a"; b': wkbLine(path.map((at) => [...at, 9])), b: wkbLine(path, 8) }),
    };
    await expect(read(files)).rejects.toThrow('one of a"; b, b');
    const [feature] = (await read(files, { layers: ['a"; b'] })).features;
    expect([feature.lines(), feature.properties]).toEqual([[path], { width: 6.8 }]);
    await expect(firstLine(files, { layers: ['b'] })).rejects.toThrow(/is "CircularString"/);
  });

  test('that is damaged, or has unsaved changes, is refused', async () => {
    await expect(read({ 'a.gpkg': 'text' })).rejects.toThrow(/not a GeoPackage/);
    await expect(read({ 'a.gpkg': await geopackage({ a: wkbLine(path).subarray(0, 20) }) })).rejects.toThrow(/damaged/);
    await expect(read({ 'a.gpkg': await geopackage({ a: wkbLine(path) }), 'a.gpkg-wal': 'x' })).rejects.toThrow(
      /Close it in GIS/,
    );
  });
});

describe('KML', () => {
  test('has a layer for each folder, and its data as properties', async () => {
    const data =
      '<name>A &amp; B</name><ExtendedData><Data name="width"><value>7</value></Data><SchemaData><SimpleData name="幅">8</SimpleData></SchemaData></ExtendedData>';
    const text = kml(
      `<Folder><name>道路</name>${kmlLine(path, data)}</Folder>`,
      `<Folder><name>b</name>${kmlLine(path)}</Folder>`,
    );
    await expect(read({ 'a.kml': text })).rejects.toThrow('one of 道路, b');
    const { features } = await read({ 'a.kmz': zipSync({ 'doc.kml': Buffer.from(text) }) }, { layers: ['道路'] });
    expect(features.map((each) => each.properties)).toEqual([{ name: 'A & B', width: '7', 幅: '8' }]);
  });

  test('keeps holes, and takes a closed line as a polygon', async () => {
    const ring = (side, at) => `<${side}BoundaryIs><LinearRing>${coordinates(at)}</LinearRing></${side}BoundaryIs>`;
    const lot = `<Placemark><Polygon>${ring('inner', square(5, 5, 10))}${ring('outer', square(0, 0, 100))}</Polygon></Placemark>`;
    const { features } = await read({ 'a.kml': kml(lot, kmlLine(square(0, 0, 20))) });
    expectNear(
      features.flatMap((each) => each.polygons()[0].map(areaOf)),
      [10_000, 100, 400],
      1e-6,
    );
  });

  test('takes spaces after commas, refuses a damaged position by its line, and tells what it passes over', async () => {
    const text = kml(kmlLine(path), '<NetworkLink/>');
    expectNear(await firstLine({ 'a.kml': text.replaceAll(',', ', ') }), path.flat(), 1e-8);
    await expect(read({ 'a.kml': text.replace(',36.', ',3b.') })).rejects.toThrow(/a.kml:\d.*not a pair of numbers/);
    expect((await read({ 'a.kml': text })).warnings).toEqual([expect.stringContaining('NetworkLink × 1')]);
  });
});
