import { join } from 'node:path';
import { encode } from 'fast-png';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { formatFault } from '../../src/faults.js';
import { crsOf } from '../../src/geometry/crs.js';
import { readElevation } from '../../src/geometry/elevation/read.js';
import { Inputs, sha256 } from '../../src/tables/files.js';
import { geoTiff, gsiGml } from '../support/elevation.js';
import { tiffOf } from '../support/pictures.js';
import { cp932, folderWith } from '../support/site.js';

const zone = await crsOf(6677);
/** A mesh's corner, 20 km from the zone's meridian, so that its cells lie askew on the plane. */
const [WEST, SOUTH, STEP] = [140.05, 36.1, 0.2 / 3600];
const around = ([x, y], m) => [
  [x - m, y - m],
  [x + m, y + m],
];
/** A position in 5 m cells east and north of that corner. */
const cell = (i, j) => zone.fromLonLat([WEST + i * STEP, SOUTH + j * STEP]);
const NEAR = around(cell(0, 0), 2000);
const small = (heightAt, i = 0, j = 0, more) =>
  gsiGml(heightAt, { west: WEST + i * STEP, south: SOUTH + j * STEP, columns: 10, rows: 10, ...more });
/** Rises 2 m a cell to the east and 3 m to the north, so 2 cm of height is under 5 cm of position. */
const slope = ([longitude, latitude]) => 100 + (2 * (longitude - WEST) + 3 * (latitude - SOUTH)) / STEP;

function read(files, { names = Object.keys(files), reach = NEAR, crs = zone, inputs = new Inputs() } = {}) {
  const folder = folderWith(files);
  return readElevation(
    names.map((name) => ({ file: join(folder, name) })),
    reach,
    crs ?? undefined,
    inputs,
  );
}
const refusal = (...args) =>
  read(...args).then(
    () => 'accepted',
    (error) => error.faults.map(formatFault).join('\n'),
  );

describe("GSI's GML", () => {
  const four = Object.fromEntries(
    [
      [0, 0],
      [10, 0],
      [0, 10],
      [10, 10],
    ].map(([i, j]) => [`dem/${i}-${j}.xml`, small(slope, i, j)]),
  );
  const zipped = zipSync({ ...four, 'fmdid.xml': Buffer.from('<metadata/>') });

  it.each([
    ['files', four, undefined],
    ['a folder', four, ['dem']],
    ['a zip', { 'dem.zip': zipped }, undefined],
    ['a zip in a zip in a folder', { 'dem/PackDLMap.zip': zipSync({ 'inner.zip': zipped }) }, ['dem']],
  ])('gives a plane back across the seams of %s', async (_, files, names) => {
    const { at, kinds } = await read(files, { names });
    expect(kinds).toEqual([{ kind: 'gsi-gml', cellM: 5 }]);
    for (let i = 0.5; i < 19.5; i += 0.25)
      for (const j of [0.6, 9.7, 10, 10.2, 19.4]) expect(at(cell(i, j))).toBeCloseTo(100 + 2 * i + 3 * j, 2);
  });

  it('is bilinear, reaches the edge of its cells, and stops there', async () => {
    const { at, bounds } = await read({ 'a.xml': small((_, i, j) => (i === 4 && j === 5 ? 16 : 0)) });
    expect(at(cell(4.75, 4))).toBeCloseTo(16 * 0.75 * 0.5, 2);
    expect([at(cell(0.01, 9.99)), at(cell(-0.01, 5)), at(cell(5, 10.01)), at([NaN, 0]), at([1e9, 0])]).toEqual([
      0,
      NaN,
      NaN,
      NaN,
      NaN,
    ]);
    expect(bounds[0][1]).toBeCloseTo(cell(0, 0)[1], 3);
    expect(bounds[1][1]).toBeCloseTo(cell(10, 10)[1], 3);
  });

  it.each([
    ['UTF-8', (bytes) => bytes],
    ['CP932', (bytes) => cp932(String(bytes).replace('UTF-8', 'Shift_JIS'))],
  ])('leaves out water and both ends of a short list, in %s', async (_, saved) => {
    const heightAt = (_, i, j) => (10 * j + i < 23 || 10 * j + i > 76 ? undefined : i === 5 ? NaN : 50);
    const text = String(small(heightAt)).replace('内水面,-9999.', '海水面,0.00');
    const { at } = await read({ 'a.xml': saved(Buffer.from(text)) });
    expect([cell(2.5, 7.5), cell(5.5, 7.5), cell(5.1, 5), cell(7.5, 2.5)].map(at)).toEqual([NaN, NaN, NaN, NaN]);
    expect([cell(3.1, 7.9), cell(4.9, 5), cell(6.9, 2.1)].map(at)).toEqual([50, 50, 50]);
  });

  it('prefers the finer, then the better survey, then the newer, and fills gaps from the next', async () => {
    const upTo = (columns, heightM) => (_, i) => (i < columns ? heightM : undefined);
    const { at, kinds } = await read({
      'FG-GML-5440-10-DEM10B.xml': small(() => 5, 0, 0, { meshM: 10 }),
      'FG-GML-5440-10-24-DEM5B.xml': small(upTo(8, 4), 0, 0, { date: '2025-01-01' }),
      'FG-GML-5440-10-24-DEM5A-old.xml': small(upTo(6, 3)),
      'FG-GML-5440-10-24-DEM5A-new.xml': small(upTo(4, 2), 0, 0, { date: '2024-01-01' }),
      'FG-GML-5440-10-24-DEM1A.xml': small(() => 1, 0, 0, { meshM: 1 }),
    });
    expect([1, 3, 5, 7, 9, 15].map((i) => Math.round(at(cell(i, 1))))).toEqual([1, 2, 3, 4, 5, 5]);
    expect(kinds.map(({ cellM }) => cellM)).toEqual([1, 5, 10]);
  });

  it('interpolates at the edge of the reach from the file beyond it, and records every hash', async () => {
    const inputs = new Inputs();
    const files = { ...four, 'far.xml': small(slope, 5000, 0) };
    const { at } = await read(files, { reach: around(cell(9.8, 9.8), 0), inputs });
    expect(at(cell(9.8, 9.8))).toBeCloseTo(149, 2);
    expect([...inputs.hashes.values()]).toEqual(Object.values(files).map(sha256));
  });

  const level = String(small(() => 7));
  it.each([
    [level.slice(0, -300), /a\.xml:\d+: This is not valid XML/],
    [level.replace('7.00', '7,00'), /a\.xml:19: "地表面,7,00" is not a kind of cell and a height/],
    [level.replace('7.00\n地表面,7.00', '7.00\n地表面,70000'), /a\.xml:20: 70000 m cannot be/],
    [level.replace('Point>0 0', 'Point>1 0'), /a\.xml:118: There are more heights than the 10 × 10 cells/],
    [level.replace('Point>0 0', 'Point>0 10'), /startPoint is not as/],
    [level.replace('+x-y', '+y+x'), /order="\+y\+x" is not as/],
    [level.replace('jgd2011', 'tokyo'), /srsName="fguuid:tokyo.bl" is not as/],
    [level.replace('>9 9<', '>9 x<'), /a\.xml:13: high is not as/],
    [level.replace('<Dataset', '<!DOCTYPE a [<!ENTITY b "c">]><Dataset'), /declares entities/],
    ['<Dataset><BldA/></Dataset>', /No elevation data was found/],
    [small(() => 7, 5000, 0), /No elevation data reaches the study.* lies around \[44\d\d\d, 11\d\d\d\]/],
  ])('refuses a faulty file (%#)', async (content, message) => {
    expect(await refusal({ 'a.xml': content })).toMatch(message);
  });

  it('takes JGD2024, and needs a crs that is near', async () => {
    expect((await read({ 'a.xml': level.replace('jgd2011', 'jgd2024') })).at(cell(5, 5))).toBe(7);
    expect(await refusal({ 'a.xml': level }, { crs: null })).toMatch(/the scenario has no crs/);
    expect(await refusal({ 'a.xml': level }, { crs: await crsOf(6669) })).toMatch(/far outside EPSG:6669/);
  });

  it('does not pass over a damaged member of a zip, or a name that is not there', async () => {
    const files = {
      'a.zip': zipSync({ 'a.xml': Buffer.from(level), 'FG-GML-5440-10-24-DEM5A-20161001.xml': new Uint8Array(0) }),
    };
    expect(await refusal(files)).toMatch(/a\.zip\/FG-GML.*not valid XML/);
    expect(await refusal({}, { names: ['15/1/1.txt'] })).toMatch(/does not exist/);
  });
});

describe('a GeoTIFF', () => {
  const ramp = ([x, y]) => 500 + x / 5 + (2 * y) / 5;
  const tiff = (more, heightAt = ramp) =>
    geoTiff(heightAt, { west: -100, north: 100, cell: 10, columns: 20, rows: 20, ...more });
  const reach = around([0, 0], 50);
  /** Zone IX, spelt out on GRS 80. */
  const SPELT = {
    1024: 1,
    2048: 32767,
    2056: 7019,
    3072: 32767,
    3075: 1,
    3076: 9001,
    3080: [139.8333333],
    3081: [36],
    3092: [0.9999],
  };

  it.each([
    ['floats', { epsg: 6677 }, zone],
    ['integers at points', { epsg: 2451, Type: Int16Array, isPoint: true }, zone],
    ['a zone with heights', { epsg: 10170 }, zone],
    ['a zone that is spelt out', { keys: SPELT }, zone],
    ["a zone's projection by its code", { keys: { 1024: 1, 2048: 6668, 3072: 32767, 3074: 17809 } }, zone],
    ['no system', {}, zone],
    ['no system, in a scenario with none', { Type: Float64Array }, null],
  ])('gives a plane back from %s', async (_, more, crs) => {
    const { at, kinds } = await read({ 'a.tif': tiff(more) }, { reach, crs });
    expect(at([12, -33])).toBeCloseTo(489.2, 6);
    expect(kinds).toEqual([{ kind: 'geotiff', cellM: 10 }]);
  });

  it.each([{ epsg: 6668 }, { epsg: 6697 }, { keys: { 1024: 2, 2048: 32767, 2057: [6378137] } }, {}])(
    'takes degrees as %j',
    async (system) => {
      const bytes = tiff({ west: WEST, north: SOUTH + 20 * STEP, cell: STEP, ...system }, slope);
      expect((await read({ 'a.tif': bytes })).at(cell(3.3, 12.1))).toBeCloseTo(142.9, 2);
    },
  );

  it('converts another zone, also one that is spelt out', async () => {
    const eighth = await crsOf(6676);
    const [origin, point] = [
      [0, 0],
      [12, -33],
    ].map((at) => eighth.fromLonLat(zone.toLonLat(at)));
    const { at } = await read({ 'a.tif': tiff({ keys: SPELT }) }, { reach: around(origin, 50), crs: eighth });
    expect(at(point)).toBeCloseTo(489.2, 2);
  });

  it.each([
    [400, 1],
    [3, 0],
  ])('at %d m, has %d warnings of zeros beside it', async (heightM, count) => {
    const inputs = new Inputs();
    await read({ 'a.tif': tiff({}, ([x]) => (x < 0 ? 0 : heightM)) }, { reach, inputs });
    expect(inputs.warnings.list()).toHaveLength(count);
  });

  it('joins neighbours', async () => {
    const { at } = await read({ 'a.tif': tiff({ columns: 10 }), 'b.tif': tiff({ west: 0 }) }, { reach });
    expect([-4, 0, 4].map((x) => at([x, 0]))).toEqual([499.2, 500, 500.8]);
  });

  it.each([
    [{ noData: 0 }, 0],
    [{ noData: -99.9 }, -99.9],
    [{}, NaN],
    [{}, -9999],
    [{}, -3.4e38],
    [{ Type: Int16Array }, -32768],
  ])('has no height where %j stores %d', async (more, stored) => {
    const { at } = await read({ 'a.tif': tiff(more, ([x]) => (x < 0 ? stored : -2)) }, { reach });
    expect([at([-1, 0]), at([1, 0])]).toEqual([NaN, -2]);
  });

  it.each([
    ['colour', tiffOf(2, 2, 8, () => [1, 2, 3], { 262: [2] }), /is a picture/],
    ['shaded relief', tiff({ Type: Uint8Array }), /is a picture/],
    ['centimetres', tiff({}, () => 12_000), /12000 m cannot be the height/],
    ['feet', tiff({ keys: { 4099: 9002 } }), /heights are in "EPSG:9002"/],
    ['a file cut short', tiff({}).subarray(0, 900), /damaged or cut short/],
    ['Tokyo Datum', tiff({ keys: { ...SPELT, 2056: 7004 } }), /user-defined, and is not a plane zone/],
    ['a false easting', tiff({ keys: { ...SPELT, 3082: [1000] } }), /user-defined/],
    ['another scale', tiff({ keys: { ...SPELT, 3092: [1] } }), /user-defined/],
    ['another place', tiff({ west: 5000 }), /No elevation data reaches the study, from \[-50, -50\] to \[50, 50\]/],
  ])('refuses %s', async (_, bytes, message) => {
    expect(await refusal({ 'a.tif': bytes }, { reach })).toMatch(message);
  });
});

describe("GSI's tiles", () => {
  const [X, Y] = [29_131, 12_857];
  /** A position in pixels from that tile's corner at zoom 15, by the usual formula of web maps. */
  const pixel = (i, j) =>
    zone.fromLonLat([
      ((X + i / 256) / 2 ** 15) * 360 - 180,
      (Math.atan(Math.sinh(Math.PI * (1 - (Y + j / 256) / 2 ** 14))) * 180) / Math.PI,
    ]);
  const reach = around(pixel(256, 128), 1500);
  const rowsOf = (left) =>
    Array.from({ length: 256 }, (_, j) =>
      Array.from({ length: 256 }, (_, i) => (j === 9 ? NaN : left + i + 0.5 - (j + 0.5))),
    );
  const text = (left) =>
    `${rowsOf(left)
      .map((row) => row.join().replaceAll('NaN', 'e'))
      .join('\n')}\n`;
  const picture = (colours) => encode({ width: 256, height: 256, channels: 3, data: Uint8Array.from(colours) });
  const png = (left) =>
    picture(
      rowsOf(left)
        .flat()
        .flatMap((m) => (Number.isNaN(m) ? [128, 0, 0] : [(100 * m) >> 16, (100 * m) >> 8, 100 * m])),
    );

  it.each([
    [
      'a folder',
      { [`dem/15/${X}/${Y}.txt`]: text(0), [`dem/15/${X + 1}/${Y}.png`]: png(256), 'dem/15/1/1.png': 'far' },
      ['dem'],
    ],
    ['single files', { [`dem-z15-x${X}-y${Y}.png`]: png(0), [`dem-z15-x${X + 1}-y${Y}.txt`]: text(256) }, undefined],
  ])('are read from %s', async (_, files, names) => {
    const { at, kinds } = await read(files, { names, reach });
    for (const [i, j] of [
      [10.3, 200],
      [255.9, 50],
      [256.2, 50],
      [400, 100],
    ])
      expect(at(pixel(i, j))).toBeCloseTo(i - j, 2);
    expect(at(pixel(100, 9.5))).toBeNaN();
    expect(kinds).toEqual([{ kind: 'gsi-tiles', cellM: 3.9 }]);
  });

  it.each([
    [
      'png',
      picture(
        Array(3 * 256 ** 2)
          .fill(255)
          .fill(230, 0, 3),
      ),
    ],
    ['png', png(0).subarray(0, 300)],
    ['txt', '<html>Not found</html>'],
    ['txt', text(0).replace('0,1,', '0,,')],
  ])("refuses a map's tile or a damaged one (%#)", async (ending, content) => {
    expect(await refusal({ [`15/${X}/${Y}.${ending}`]: content }, { reach })).toMatch(
      /not one of GSI's elevation tiles/,
    );
  });
});
