// Real elevation files, against their known counts and means and against GDAL.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { crsOf } from '../../src/geometry/crs.js';
import { readElevation } from '../../src/geometry/elevation/read.js';
import { Inputs } from '../../src/tables/files.js';
import { hasCommand, REAL_FILES, skipWithout } from '../support/needs.js';
import { baseColours, tiffOf } from '../support/pictures.js';
import { folderWith } from '../support/site.js';

const real = (name) => join(REAL_FILES, 'elevation', name);
const FUJI = real('fuji-srtm-jgd2011.tif');
const gdal = (command, args, input) => execFileSync(command, args, { input, encoding: 'utf8', stdio: 'pipe' });

/** Heights by longitude and latitude. */
async function ground(file, epsg, centre, reachM) {
  const crs = await crsOf(epsg);
  const reach = [-reachM, reachM].map((m) => crs.fromLonLat(centre).map((each) => each + m));
  const { at } = await readElevation([{ file }], reach, crs, new Inputs());
  return (point) => at(crs.fromLonLat(point));
}

function summary(heightsM) {
  const valid = heightsM.filter((each) => !Number.isNaN(each)).sort((a, b) => a - b);
  return { count: valid.length, low: valid[0], high: valid.at(-1), mean: valid.reduce((a, b) => a + b) / valid.length };
}

/** The height at each cell's centre in a standard mesh (JIS X 0410), whose code gives its corner. */
async function meshOf(name, code, epsg) {
  const [p, u, q, v, r, w] = /(\d\d)(\d\d)-(\d)(\d)-(\d)(\d)/.exec(code).slice(1).map(Number);
  const [west, south] = [100 + u + v / 8 + w / 80, p / 1.5 + q / 12 + r / 120];
  const at = await ground(real(name), epsg, [west, south], 2000);
  return summary(
    Array.from({ length: 225 * 150 }, (_, i) =>
      at([west + ((i % 225) + 0.5) / 18_000, south + (Math.floor(i / 225) + 0.5) / 18_000]),
    ),
  );
}

describe.skipIf(skipWithout(existsSync(FUJI)))('real elevation files', () => {
  it.each([
    ['FG-GML-5238-74-00-DEM5A-20161001.xml', '5238-74-00', 6676, 33_448, { mean: 280.335, low: 120, high: 608.39 }],
    ['FG-GML-6443-20-08-DEM5A-20161001.xml', '6443-20-08', 6681, 1652, { mean: 110.976 }],
    ['FG-GML-3624-30-DEM5B.zip', '3624-30-87', 6684, 31_961, { mean: 10.566 }],
  ])('%s, mesh %s', async (name, code, epsg, count, { mean, ...ends }) => {
    const found = await meshOf(name, code, epsg);
    expect(found.count).toBe(count);
    expect(found.mean).toBeCloseTo(mean, 3);
    for (const [key, value] of Object.entries(ends)) expect(found[key]).toBeCloseTo(value, 2);
  });

  it('places the one cell after a startPoint of 1 94', async () => {
    const name = 'FG-GML-3624-30-DEM5B.zip';
    expect((await meshOf(name, '3624-30-98', 6684)).count).toBe(1);
    const alone = Object.entries(unzipSync(readFileSync(real(name)))).find(([each]) => each.includes('-98-'))[1];
    const point = [124.1 + 1.5 / 18_000, 24 + 1 / 3 - 94.5 / 18_000];
    expect((await ground(join(folderWith({ 'a.xml': alone }), 'a.xml'), 6684, point, 100))(point)).toBe(0);
  });

  // By GDAL, 5,513 of the PNG's heights are a centimetre below the text's.
  it.each([
    ['txt', 388.994],
    ['png', 388.9925],
  ])('a tile as %s', async (ending, meanM) => {
    const centre = (i, j) => [
      ((229 + (i + 0.5) / 256) / 256) * 360 - 180,
      (Math.atan(Math.sinh(Math.PI * (1 - (94 + (j + 0.5) / 256) / 128))) * 180) / Math.PI,
    ];
    const at = await ground(real(`gsi-dem-z8-x229-y94.${ending}`), 6680, centre(128, 128), 70_000);
    const { count, mean } = summary(Array.from({ length: 256 ** 2 }, (_, i) => at(centre(i % 256, i >> 8))));
    expect(count).toBe(53_009);
    expect(mean).toBeCloseTo(meanM, 3);
    expect(at(centre(128, 128))).toBeCloseTo(501.67, 2);
  });

  it('refuses a GeoTIFF whose download stopped half way', async () => {
    const file = join(folderWith({ 'half.tif': readFileSync(FUJI).subarray(0, 300_000) }), 'half.tif');
    await expect(ground(file, 6676, [138.7, 35.3], 100)).rejects.toThrow(/cut short/);
  });

  it("has Fuji's height in the cell that holds its summit", async () => {
    // This file's cells end on whole seconds.
    const point = [138.7274, 35.3606].map((degrees) => (Math.floor(degrees * 3600) + 0.5) / 3600);
    expect((await ground(FUJI, 6676, point, 100))(point)).toBeCloseTo(3751, 2);
  });
});

describe.skipIf(skipWithout(existsSync(FUJI) && hasCommand('gdalinfo')))('elevation against GDAL', () => {
  const ZONE = '+proj=tmerc +lat_0=36 +lon_0=138.5 +k=0.9999';
  const made = (command, options) => {
    const file = join(folderWith(), 'dem.tif');
    gdal(command, [...options, FUJI, file]);
    return file;
  };

  it.each([
    ['as it is', 'gdal_translate', []],
    [
      'in EPSG:6697, tiled and deflated',
      'gdal_translate',
      ['-a_srs', 'EPSG:6697', '-of', 'COG', '-co', 'COMPRESS=DEFLATE', '-co', 'PREDICTOR=YES'],
    ],
    [
      'with a scale and an offset, big-endian',
      'gdal_translate',
      ['-a_scale', '0.5', '-a_offset', '10', '-co', 'ENDIANNESS=BIG'],
    ],
    [
      'in a zone that is spelt out',
      'gdalwarp',
      ['-t_srs', `${ZONE} +ellps=GRS80`, '-ot', 'Float32', '-co', 'COMPRESS=LZW', '-co', 'PREDICTOR=3'],
    ],
    ["with ArcGIS's keys", 'gdalwarp', ['-t_srs', 'EPSG:6676', '-co', 'GEOTIFF_KEYS_FLAVOR=ESRI_PE']],
    ['in the next zone, as BigTIFF', 'gdalwarp', ['-t_srs', 'EPSG:6677+6695', '-co', 'BIGTIFF=YES', '-ot', 'Float64']],
    ['in UTM, with an alpha band', 'gdalwarp', ['-t_srs', 'EPSG:32654', '-dstalpha']],
    ['in Web Mercator', 'gdalwarp', ['-t_srs', 'EPSG:3857', '-co', 'COMPRESS=ZSTD']],
  ])('agrees at the centres of cells %s', async (_, command, options) => {
    const file = made(command, options);
    const cells = Array.from({ length: 30 }, (_, i) => `${100.5 + 11 * i} ${400.5 - 9 * i}`).join('\n');
    const degrees = gdal('gdaltransform', ['-t_srs', 'EPSG:4326', '-output_xy', file], cells);
    const points = degrees
      .trim()
      .split('\n')
      .map((line) => line.split(' ').map(Number));
    const stored = gdal('gdallocationinfo', ['-valonly', '-b', '1', '-wgs84', file], degrees)
      .trim()
      .split('\n')
      .map(Number);
    const at = await ground(file, 6676, points[15], 10_000);
    expect(stored).toHaveLength(30);
    points.forEach((point, i) =>
      expect(at(point)).toBeCloseTo(options.includes('-a_scale') ? stored[i] / 2 + 10 : stored[i], 2),
    );
  });

  it("interpolates as GDAL's bilinear warp does", async () => {
    const file = made(
      'gdalwarp',
      '-t_srs EPSG:6676 -te 17000 -72000 17010 -71990 -tr 1 1 -r bilinear -et 0 -ot Float64'.split(' '),
    );
    const wanted = Number(gdal('gdallocationinfo', ['-valonly', '-geoloc', file, '17003.5', '-71996.5']));
    const point = (await crsOf(6676)).toLonLat([17_003.5, -71_996.5]);
    expect((await ground(FUJI, 6676, point, 0))(point)).toBeCloseTo(wanted, 2);
  });

  it('refuses the same zone on the old ellipsoid', async () => {
    const file = made('gdalwarp', ['-t_srs', `${ZONE} +ellps=bessel`]);
    await expect(ground(file, 6676, [138.7, 35.36], 100)).rejects.toThrow(/user-defined, and is not a plane zone/);
  });

  it.each([
    ['+proj=tmerc +lat_0=36 +lon_0=139.8333333333333 +k=0.9999 +ellps=GRS80', '-200 200 200 -200'],
    ['EPSG:6697', '139.8313333 36.002 139.8353333 35.998'],
    [
      'GEOGCS["JGD2024",DATUM["Japanese_Geodetic_Datum_2024",SPHEROID["GRS 1980",6378137,298.257222101]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]',
      '139.8313333 36.002 139.8353333 35.998',
    ],
  ])('places a base map in %s', async (system, corners) => {
    const folder = folderWith({
      'plain.tif': tiffOf(200, 200, 8, (i, j) => (i < 100 && j < 100 ? 0 : 255), { 262: [1] }),
    });
    gdal('gdal_translate', [
      '-a_srs',
      system,
      '-a_ullr',
      ...corners.split(' '),
      join(folder, 'plain.tif'),
      join(folder, 'map.tif'),
    ]);
    const colourAt = await baseColours(join(folder, 'map.tif'));
    expect([colourAt(-10, 10)[0], colourAt(10, 10)[0], colourAt(-10, -10)[0]]).toEqual([0, 255, 255]);
  });
});
