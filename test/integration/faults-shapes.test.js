import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cross, range } from 'd3-array';
import { encode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { run } from '../../src/index.js';
import { hasCommand, skipWithout } from '../support/needs.js';
import { baseColours, BLACK, CLEAR, coloursIn, onBase, WHITE } from '../support/pictures.js';
import { box, feature, inZone } from '../support/shapes.js';
import { contributions, expectNear, folderWith, lines, messages, ROOT, runSite } from '../support/site.js';
import { allWeather, shaped, works } from '../support/works.js';

const FAULTS = join(ROOT, '../shared/faults');

describe.skipIf(skipWithout(existsSync(FAULTS)))('the faults of shapes', () => {
  const resultOf = async (folder, name) =>
    (await run(join(FAULTS, folder, `${name}.yaml`), { out: join(folderWith(), 'out'), only: ['results'] })).results[0];

  test.each([
    ['boundary-seam', 'two-lots', 'one-lot', '0.0308'],
    ['overlapping-polygons', 'overlap', 'union', '0.0067'],
  ])('%s: %s gives what %s does', async (folder, given, whole, right) => {
    const [got, expected] = [await resultOf(folder, given), await resultOf(folder, whole)];
    expect([got.x, got.y, got.contribution.toFixed(4)]).toEqual([expected.x, expected.y, right]);
    expectNear(got.contribution, expected.contribution, 1e-9);
  });

  test.each(['black1', 'white1', 'g4'])('scanned-maps: %s.tif is a black cross on white', async (name) => {
    const { out } = await runSite(onBase(join(FAULTS, 'scanned-maps', `${name}.tif`)), {}, { only: ['maps'] });
    const at = coloursIn(readFileSync(join(out, 'maps/base/NOx.svg'), 'utf8'));
    expect([-150, 0, 150].flatMap((along) => [at(along, 100), at(0, along)])).toEqual(Array(6).fill(BLACK));
    expect(cross([-150, 150], [-150, 150], at)).toEqual(Array(4).fill(WHITE));
  });
});

describe.skipIf(skipWithout(hasCommand('gdalinfo')))('what GDAL writes', () => {
  const gdal = (folder, line) =>
    execFileSync(line.split(' ')[0], line.split(' ').slice(1), { cwd: folder, stdio: 'pipe' });
  /** Squares of 20 m, black by a rule with no symmetry, over the middle 300 m of the grid. */
  const isInk = (i, j) => (i * i + 3 * j + i * j) % 5 < 2;
  const squares = cross(range(15), range(15));
  const expectSquares = (at) =>
    expect(squares.filter(([i, j]) => at(20 * i - 140, 140 - 20 * j)[0] < 128 !== isInk(i, j))).toEqual([]);

  function scanned(ink, paper) {
    const data = Uint8Array.from(cross(range(300), range(300)), ([j, i]) =>
      isInk(Math.floor(i / 20), Math.floor(j / 20)) ? ink : paper,
    );
    const folder = folderWith({
      'scan.png': encode({ width: 300, height: 300, channels: 1, data }),
      'scan.pgw': lines([1, 0, 0, -1, -149.5, 149.5]),
    });
    gdal(folder, 'gdal_translate -a_srs EPSG:6677 scan.png scan.tif');
    return folder;
  }

  test.each([
    'COMPRESS=CCITTRLE',
    'COMPRESS=CCITTFAX3',
    'COMPRESS=CCITTFAX4',
    'COMPRESS=CCITTFAX4 -co TILED=YES',
    'COMPRESS=CCITTFAX4 -co BIGTIFF=YES -co ENDIANNESS=BIG',
    'COMPRESS=PACKBITS',
    'COMPRESS=ZSTD -co TILED=YES',
  ])('a scan of 1 bit with %s is read', async (options) => {
    const folder = scanned(1, 0);
    gdal(folder, `gdal_translate -co NBITS=1 -co PHOTOMETRIC=MINISWHITE -co ${options} scan.tif a.tif`);
    expectSquares(await baseColours(join(folder, 'a.tif')));
  });

  test.each([
    ['a.tif', '-dstnodata 0', ''],
    ['a.tif', '-dstnodata 0', '-b 1 -b 1 -b 1 -co INTERLEAVE=BAND -co PHOTOMETRIC=RGB'],
    ['a.tif', '-dstalpha', ''],
    [
      'a.tif',
      '-dstalpha',
      '-b 1 -b 1 -b 1 -mask 2 --config GDAL_TIFF_INTERNAL_MASK YES -co COMPRESS=JPEG -co PHOTOMETRIC=YCBCR',
    ],
    ['a.tif', '-dstalpha', '-b 1 -b 1 -b 1 -b 2 -colorinterp red,green,blue,alpha -co COMPRESS=WEBP'],
    ['a.png', '-dstnodata 0', ''],
    ['a.jpg', '-dstnodata 0', '-co WORLDFILE=YES'],
  ])('%s in UTM lies in place, with its collar clear (%s %s)', async (name, collar, options) => {
    const folder = scanned(40, 255);
    gdal(folder, `gdalwarp -t_srs EPSG:6691 -te_srs EPSG:6677 -te -250 -250 250 250 ${collar} scan.tif warped.tif`);
    gdal(folder, `gdal_translate ${options} warped.tif ${name}`.replace('  ', ' '));
    const at = await baseColours(join(folder, name));
    expectSquares(at);
    expect(cross([-185, 185], [-185, 185], at)).toEqual(Array(4).fill(CLEAR));
  });

  test('a compression that is refused is read once exported as advised', async () => {
    const folder = scanned(0, 255);
    gdal(folder, 'gdal_translate -co COMPRESS=LZMA scan.tif a.tif');
    expect(await messages(onBase(join(folder, 'a.tif')))).toEqual([expect.stringMatching(/LZMA.* with LZW/)]);
    gdal(folder, 'gdal_translate -co COMPRESS=LZW a.tif b.tif');
    expectSquares(await baseColours(join(folder, 'b.tif')));
  });

  test.each([6677, 6676, 4326, 6668])('GeoJSON exported in EPSG:%i, as advised, keeps east and north', async (epsg) => {
    const yard = box(200, -30, 320, 10);
    const folder = folderWith();
    writeFileSync(
      join(folder, 'a.geojson'),
      JSON.stringify({ ...inZone([feature('Polygon', [yard])]), crs: undefined }),
    );
    gdal(folder, `ogr2ogr -s_srs EPSG:6677 -t_srs EPSG:${epsg} b.geojson a.geojson`);
    const files = { ...allWeather, 'b.geojson': readFileSync(join(folder, 'b.geojson')) };
    const from = (polygon) => contributions(works(shaped('area', polygon), { crs: 'EPSG:6677' }), files);
    expectNear(await from('b.geojson'), await from(yard), 1e-6);
  });
});
