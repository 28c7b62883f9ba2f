import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean, range } from 'd3-array';
import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { crsOf } from '../../src/geometry/crs.js';
import { hasCommand, skipWithout } from '../support/needs.js';
import { expectNear, folderWith, road, runSite, scenario } from '../support/site.js';

const tool = (name, args, input) => execFileSync(name, args.map(String), { encoding: 'utf8', input });
const transform = (from, to, point) =>
  tool('gdaltransform', ['-s_srs', `EPSG:${from}`, '-t_srs', `EPSG:${to}`, '-output_xy'], point.join(' '))
    .trim()
    .split(' ')
    .map(Number);
const query = (file, sql) =>
  JSON.parse(tool('ogr2ogr', ['-f', 'GeoJSON', '/vsistdout/', file, '-dialect', 'SQLite', '-sql', sql])).features.map(
    (feature) => feature.properties,
  );

const [X, Y] = [-12_000, -35_000];
const shift = ([x, y]) => [X + x, Y + y];
const ring = [
  [-150, -100],
  [150, -100],
  [150, 120],
  [-150, 120],
  [-150, -100],
].map(shift);
const points = { near: { at: shift([160, 30]) }, corner: { at: shift([-300, 250]) }, centre: { at: shift([0, 10]) } };
const grid = { x: [X - 300, X + 400], y: [Y - 200, Y + 250], spacing: 10 };
const runRing = (changes) =>
  runSite(
    scenario({ crs: 'EPSG:6677', sources: { ring: road({ path: ring }) }, receptors: { points, grid }, ...changes }),
    {},
    { only: ['grids', 'maps'] },
  );

describe.skipIf(skipWithout(hasCommand('gdalinfo')))('GDAL', () => {
  const zones = (first, count) => Array.from({ length: count }, (_, i) => first + i);
  test.each([...zones(6669, 19), 2443, 2461, 6688, 6692, 3097, 3101, 32601, 32654, 32754])(
    'projects EPSG:%d as we do',
    async (epsg) => {
      const crs = await crsOf(epsg);
      const point = [crs.centralLongitude + 0.7, epsg > 32700 ? -30 : 35];
      const theirs = transform(4326, epsg, point);
      expect(Math.hypot(...crs.fromLonLat(point).map((metres, i) => metres - theirs[i]))).toBeLessThan(0.001);
    },
  );

  test("reads the GeoTIFF's system, and each pixel is centred on its receptor", async () => {
    const { out, results } = await runRing();
    const tif = join(out, 'grids/base/NOx.tif');
    expect(tool('gdalsrsinfo', ['-o', 'epsg', tif]).trim()).toBe('EPSG:6677');
    const info = JSON.parse(tool('gdalinfo', ['-json', tif]));
    expect(info).toMatchObject({
      size: [71, 46],
      geoTransform: [X - 305, 10, 0, Y + 255, 0, -10],
      bands: [{ type: 'Float32' }],
    });
    for (const { x, y, contribution } of results) {
      for (const off of [-4.9, 4.9])
        expectNear(+tool('gdallocationinfo', ['-valonly', '-geoloc', tif, x + off, y + off]), contribution, 1e-6);
    }
  });

  test('finds no system on Earth in the GeoTIFF of a scenario with no crs', async () => {
    const { out } = await runRing({ crs: undefined });
    const info = JSON.parse(tool('gdalinfo', ['-json', join(out, 'grids/base/NOx.tif')]));
    expect(info.coordinateSystem?.wkt ?? '').not.toMatch(/GEOGCRS|PROJCRS/);
    expect(info.geoTransform[0]).toBe(X - 305);
  });

  test('finds each receptor in the band of its value, and the bands valid, with their holes', async () => {
    const { out, results } = await runRing();
    const file = join(out, 'maps/base/NOx.geojson');
    const holding = (x, y) =>
      query(
        file,
        `SELECT lower, upper FROM NOx WHERE ST_Intersects(geometry, MakePoint(${transform(6677, 4326, [x, y])}))`,
      );
    for (const { x, y, contribution } of results.filter((each) => each.receptor !== 'corner')) {
      const [band, ...others] = holding(x, y);
      expect(others).toEqual([]);
      expect(contribution).toBeGreaterThanOrEqual(band.lower);
      expect(contribution).toBeLessThan(band.upper ?? Infinity);
    }
    const bands = query(
      file,
      'SELECT lower, ST_IsValid(geometry) AS valid, ST_NRings(geometry) - ST_NumGeometries(geometry) AS holes FROM NOx',
    );
    expect(bands.every(({ valid }) => valid === 1)).toBe(true);
    const centre = results.find((each) => each.receptor === 'centre').contribution;
    expect(bands.find(({ lower }) => lower > centre).holes).toBeGreaterThan(0);
  });

  test('draws the same contour from the GeoTIFF, within a twentieth of a cell', async () => {
    const { out } = await runRing();
    const [ours, theirs, inMetres] = ['maps/base/NOx.geojson', 'theirs.geojson', 'ours.geojson'].map((name) =>
      join(out, name),
    );
    tool('ogr2ogr', ['-t_srs', 'EPSG:6677', inMetres, ours]);
    const box = 'MbrMinX(geometry) AS w, MbrMaxX(geometry) AS e, MbrMinY(geometry) AS s, MbrMaxY(geometry) AS n';
    const { lower, ...band } = query(inMetres, `SELECT lower, ${box} FROM NOx`).find(
      ({ w, s }) => w > X - 250 && s > Y - 190,
    );
    // gdal_contour nudges values within 10⁻⁶ of a level, which is not small in ppm, so it gets them scaled up.
    tool('gdal_translate', ['-scale', 0, 1, 0, 1e9, join(out, 'grids/base/NOx.tif'), join(out, 'scaled.tif')]);
    tool('gdal_contour', ['-fl', lower * 1e9, join(out, 'scaled.tif'), theirs]);
    const [line] = query(theirs, `SELECT ${box} FROM contour ORDER BY w`);
    for (const side of ['w', 'e', 's', 'n']) expect(Math.abs(band[side] - line[side])).toBeLessThan(0.5);
  });

  test.each([6677, 4326, 3857, 6691])(
    'a GeoTIFF that GDAL wrote in EPSG:%i lands under the map where it belongs',
    async (epsg) => {
      // Black, with one white square of 40 m whose centre is the receptor.
      const folder = folderWith();
      const [x, y] = points.near.at;
      const [square, base] = ['square.tif', 'base.tif'].map((name) => join(folder, name));
      tool('gdal_create', [
        '-outsize',
        40,
        40,
        '-bands',
        3,
        '-burn',
        255,
        '-a_srs',
        'EPSG:6677',
        '-a_ullr',
        x - 20,
        y + 20,
        x + 20,
        y - 20,
        square,
      ]);
      tool('gdalwarp', [
        '-t_srs',
        `EPSG:${epsg}`,
        '-te_srs',
        'EPSG:6677',
        '-te',
        X - 900,
        Y - 700,
        X + 600,
        Y + 500,
        '-ts',
        1500,
        1200,
        '-co',
        'COMPRESS=LZW',
        square,
        base,
      ]);
      const content = scenario({
        crs: 'EPSG:6677',
        sources: { main: road({ path: ring }) },
        receptors: { grid },
        maps: { base },
      });
      const { out } = await runSite(content, {}, { only: ['maps'] });
      const [, encoded] = /base64,([^"]*)/.exec(readFileSync(join(out, 'maps/base/NOx.svg'), 'utf8'));
      const { width, height, data } = decode(Buffer.from(encoded, 'base64'));
      const white = range(width * height).filter((i) => data[4 * i] > 127);
      const centre = [
        X - 300 + (700 * (mean(white, (i) => i % width) + 0.5)) / width,
        Y + 250 - (450 * (mean(white, (i) => Math.floor(i / width)) + 0.5)) / height,
      ];
      expect(Math.hypot(centre[0] - x, centre[1] - y)).toBeLessThan(1);
    },
  );
});
