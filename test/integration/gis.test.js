// Data by MLIT, Project PLATEAU, GIS Open Educational Resources and OpenStreetMap's contributors.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { extent, max } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { crsOf } from '../../src/geometry/crs.js';
import { epsgOfWkt } from '../../src/geometry/wkt.js';
import { areaOf, lengthOf, readFile, square, zoneIX } from '../support/gis.js';
import { hasCommand, REAL_FILES, skipWithout } from '../support/needs.js';
import { contributions, expectNear, folderWith, road, runSite, scenario } from '../support/site.js';

const real = (name, ...rest) => readFile(join(REAL_FILES, 'gis', name), ...rest);
const totalOf = ({ features }) => [features.length, lengthOf(features.flatMap((each) => each.lines())).toFixed(1)];
const startOf = async ({ features }, epsg) =>
  (await crsOf(epsg)).toLonLat(features[0].lines()[0][0]).map((degrees) => degrees.toFixed(8));

describe.skipIf(skipWithout(existsSync(REAL_FILES)))('real GIS files', () => {
  test("MLIT's roads, zipped in CP932 with no .prj", async () => {
    const roads = await real('N01-07L-13-01.0a_GML.zip');
    expect(roads.features).toHaveLength(5293);
    expect(Object.values(roads.features[0].properties)).toContain('東京所沢線');
    expect(await startOf(roads, 6677)).toEqual(['139.49677778', '35.79930556']);
  });

  test("PLATEAU's centre lines, under ESRI's names", async () => {
    const roads = await real('f_road_center_line.shp', {}, 6676);
    expect([totalOf(roads), await startOf(roads, 6676)]).toEqual([
      [980, '129797.6'],
      ['138.14756372', '36.00105498'],
    ]);
  });

  test('shops on Tokyo Datum', async () => {
    const [old, now] = [await real('cvs_tokyo_9kei.shp'), await real('cvs_jgd2000_9kei.shp')];
    const firstOf = ({ features }) => features[0].position().map((metres) => metres.toFixed(3));
    expect(firstOf(now)).toEqual(['-7983.205', '-41548.999']);
    // What gdaltransform gives, which is 3 mm from the other file's point.
    expect(firstOf(old)).toEqual(['-7983.203', '-41549.001']);
    const gapsM = old.features.map((each, i) => lengthOf([[each.position(), now.features[i].position()]]));
    expect(gapsM).toHaveLength(100);
    expect(max(gapsM)).toBeLessThan(0.005);
    const receptors = { points: join(REAL_FILES, 'gis/cvs_tokyo_9kei.shp') };
    expect(await contributions(scenario({ crs: 6677, receptors }))).toHaveLength(100);
  });

  test("Sabae's roads in three formats", async () => {
    const drawing = 'sabae-roads-zone6-made-by-gdal.dxf';
    expect(totalOf(await real('sabae_way.zip', {}, 6674))).toEqual([2034, '223789.7']);
    expect(totalOf(await real('sabae-made-by-gdal.gpkg', { layers: ['道路'] }, 6674))).toEqual([2034, '223789.7']);
    expect(totalOf(await real(drawing, { isEveryLayer: true }, 6674))).toEqual([2034, '223789.7']);
    expect(totalOf(await real(drawing, { layers: ['幹線道路'] }, 6674))).toEqual([260, '47644.2']);
    await expect(real('sabae-made-by-gdal.gpkg')).rejects.toThrow(/道路, AED/);
  });

  test('closed polylines in space, and a study area', async () => {
    const areas = (await real('measure.dxf')).features.map((each) => areaOf(each.polygons()[0][0]).toFixed(2));
    expect(areas).toEqual(['96.03', '57.38', '118.25']);
    const rings = (await real('StudyAreaInShibuya_PlanA.kml')).features.flatMap((each) => each.polygons().flat());
    expect(extent(rings.flat(), (at) => zoneIX.toLonLat(at)[0]).map((east) => east.toFixed(6))).toEqual([
      '139.674003',
      '139.726129',
    ]);
  });

  test("PLATEAU's buildings", async () => {
    const { features } = await real('../buildings/64413325_bldg_6697_op.gml', {}, 6680);
    const heights = features.map((each) => each.property('measuredHeight'));
    expect([heights.length, max(heights), heights.filter((each) => each === null).length]).toEqual([25, 21.8, 3]);
    expectNear(
      (await crsOf(6680)).toLonLat(features[0].polygons()[0][0][0]),
      [141.44132418475294, 42.94147409013628],
      1e-10,
    );
  });
});

describe.skipIf(skipWithout(hasCommand('gdalinfo')))('with GDAL', () => {
  const tool = (name, ...args) => execFileSync(name, args, { encoding: 'utf8', stdio: 'pipe' });
  const shift = ([x, y]) => [x - 12_000, y - 35_000];
  const path = [
    [0, -500],
    [0, 0],
    [300, 400],
  ].map(shift);
  const along = (line, changes) =>
    scenario({
      crs: 6677,
      sources: { main: road({ path: line }) },
      receptors: { points: { a: { at: shift([30, 10]) } } },
      ...changes,
    });
  const converted = (geometry, name, ...options) => {
    const folder = folderWith({ 'in.json': { type: 'Feature', properties: {}, geometry } });
    tool('ogr2ogr', '-s_srs', 'EPSG:6677', '-t_srs', ...options, join(folder, name), join(folder, 'in.json'));
    return join(folder, name);
  };
  const FORMATS = [
    ['a.shp', 'EPSG:6677'],
    ['a.shp', 'EPSG:2450', '-dim', 'XYZM'],
    ['a.shp', 'EPSG:6697'],
    ['a.shp', 'EPSG:3857'],
    ['a.shp', 'EPSG:32654'],
    ['a.shp.zip', 'EPSG:4612'],
    ['a.gpkg', 'EPSG:6677+6695', '-dim', 'XYZ', '-nlt', 'PROMOTE_TO_MULTI'],
    ['a.gpkg', 'EPSG:6697'],
    ['a.geojson', 'EPSG:6697'],
    ['a.kml', 'EPSG:4326', '-f', 'KML'],
    ['a.kmz', 'EPSG:4326', '-f', 'LIBKML'],
    ['a.dxf', 'EPSG:6677'],
  ].map((each) => [each.join(' '), each]);

  test.each(FORMATS)('a road written as %s gives the concentration of the one written out', async (_, format) => {
    const file = converted({ type: 'LineString', coordinates: path }, ...format);
    expectNear(await contributions(along(file)), await contributions(along(path)), 1e-6);
  });

  test.each(FORMATS)('a lot written as %s keeps its hole', async (_, format) => {
    const coordinates = [square(0, 0, 100), square(10, 10, 30)].map((ring) => ring.map(shift));
    const { features } = await readFile(converted({ type: 'Polygon', coordinates }, ...format));
    expectNear(
      features
        .flatMap((each) => each.polygons())
        .flat()
        .map(areaOf),
      [10_000, 900],
      1e-6,
    );
  });

  test.each([6669, 6687, 2451, 6691, 3099, 32654, 30161, 30179, 3095, 4301, 4612, 6668])(
    'EPSG:%d is known by its parameters in each dialect',
    (epsg) => {
      for (const dialect of ['wkt_esri', 'wkt1', 'wkt2']) {
        const wkt = tool('gdalsrsinfo', '--single-line', '-o', dialect, `EPSG:${epsg}`).replace(
          /,(AUTHORITY|ID)\[[^\]]*\]/g,
          '',
        );
        expect(epsgOfWkt(wkt.replace(/"[^"]*"/, '"x"')), dialect).toBe(epsg);
      }
    },
  );

  test('our KML and DXF lie where the GeoJSON does, around the road', async () => {
    const [[west, south], [east, north]] = [shift([-200, -100]), shift([300, 150])];
    const changes = {
      receptors: { grid: { x: [west, east], y: [south, north], spacing: 10 } },
      maps: { formats: ['kml', 'dxf'] },
    };
    const { out: folder } = await runSite(along([shift([0, -50]), shift([100, 50])], changes), {}, { only: ['maps'] });
    const stem = join(folder, 'maps', readdirSync(join(folder, 'maps'))[0], 'NOx');
    const seen = (ending, ...options) =>
      JSON.parse(tool('ogr2ogr', '-f', 'GeoJSON', ...options, '/vsistdout/', stem + ending)).features;
    const boxOf = (features) => {
      const numbers = features.flatMap(({ geometry }) => geometry.coordinates.flat(Infinity));
      return [0, 1].flatMap((axis) => extent(numbers.filter((_, i) => i % 2 === axis)));
    };
    const [bands, placemarks] = ['.geojson', '.kml'].map((ending) => seen(ending, '-t_srs', 'EPSG:6677', '-dim', 'XY'));
    const lines = seen('.dxf', '-dim', 'XY');
    expect(placemarks.map(({ properties }) => Number(properties.lower))).toEqual(
      bands.map(({ properties }) => properties.lower),
    );
    bands.forEach((band, i) => {
      const own = lines.filter(({ properties }) => properties.Layer === `NOx_${band.properties.lower}_ppm`);
      for (const other of [[placemarks[i]], own]) expectNear(boxOf(other), boxOf([band]), 2e-7);
    });
    const [left, right, bottom, top] = boxOf(lines);
    const [x, y] = shift([50, 0]);
    expect([
      west <= left,
      left < x,
      x < right,
      right <= east,
      south <= bottom,
      bottom < y,
      y < top,
      top <= north,
    ]).not.toContain(false);
  });
});
