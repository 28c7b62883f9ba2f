// Each test makes a slip, reads the advice, follows it, and expects what the right input gives.
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { crsOf } from '../../src/geometry/crs.js';
import { baseColours, BLACK, onBase, tiffOf } from '../support/pictures.js';
import { box, feature, inZone, lots } from '../support/shapes.js';
import { contributions, expectNear, lines, messages } from '../support/site.js';
import { allWeather, pointsAt, shaped, source, works } from '../support/works.js';

const [zoneIX, zoneVIII] = [await crsOf(6677), await crsOf(6676)];
const [X, Y] = [-12_000, -35_000];
const swap = ([a, b]) => [b, a];
const yard = box(X, Y, X + 80, Y + 30);
const school = [X + 150, Y - 60];
const at = (sources, changes) => works(sources, { crs: 'EPSG:6677', receptors: pointsAt(school), ...changes });
const withFile = (file) => ({ ...allWeather, 'a.geojson': file });
const values = (content, file) => contributions(content, withFile(file ?? ''));
const advice = async (content, file, kind) => (await messages(content, withFile(file ?? ''), kind)).join('\n');
const [inline, filed] = [at(shaped('area', yard)), at(shaped('area', 'a.geojson'))];
const bare = (ring) => feature('Polygon', [ring]);

test.each([
  ['longitude', (pair) => pair],
  ['latitude', swap],
])('a position in degrees, %s first, is told just what to write', async (_, order) => {
  const said = await advice(at(source({ at: order(zoneIX.toLonLat([X, Y])) })), undefined, 'warnings');
  const written = parse(/Here that is (\{.*?\})/.exec(said)[1]);
  expectNear(await values(at(source({ at: written }))), await values(at(source({ at: [X, Y] }))), 1e-6);
});

test('corners in degrees, latitude first, are led to GeoJSON and then to the right order', async () => {
  const slipped = yard.map(zoneIX.toLonLat).map(swap);
  expect(await advice(at(shaped('area', slipped.slice(0, 4))))).toMatch(/GIS or CAD file\. Metres go east then north/);
  expect(await advice(filed, bare(slipped))).toMatch(/latitude comes before longitude\. Swap them/);
  expectNear(await values(filed, bare(slipped.map(swap))), await values(inline), 1e-6);
});

test('degrees with no crs, or the wrong one, are led to the right one', async () => {
  const file = bare(yard.map(zoneIX.toLonLat));
  expect(await advice({ ...filed, crs: 'EPSG:6669' }, file)).toMatch(/Correct the scenario's crs/);
  const [, crs] = /crs: (EPSG:\d+)/.exec(await advice({ ...filed, crs: undefined }, file));
  expectNear(await values({ ...filed, crs }, file), await values(inline), 1e-6);
});

test.each([
  ['no crs', undefined, box(10, 20, 60, 50)],
  ['a crs', 'EPSG:6677', box(10, 20, 60, 50)],
  ['a north that could be a longitude', 'EPSG:6677', box(10, 138, 60, 141)],
])('small metres with %s are told to name their system', async (_, crs, ring) => {
  const near = (polygon) => at(shaped('area', polygon), { crs, receptors: pointsAt([0, -50]) });
  expect(await advice(near('a.geojson'), bare(ring))).toMatch(
    /If these are metres, export the file .* with its coordinate system/,
  );
  expect(await values(near('a.geojson'), lots(ring))).toEqual(await values(near(ring)));
});

test('files in two zones with no crs are told to add one', async () => {
  const other = inZone([bare(yard.map((point) => zoneVIII.fromLonLat(zoneIX.toLonLat(point))))], 6676);
  const two = (crs) => at({ a: shaped('area', 'a.geojson'), b: shaped('area', 'b.geojson') }, { crs });
  const files = (second) => ({ ...withFile(lots(yard)), 'b.geojson': second });
  expect((await messages(two(), files(other), 'warnings'))[0]).toMatch(/EPSG:6676 .* EPSG:6677.* Add crs/);
  expect(await messages(two(), files(inZone([bare(yard)], 2451)), 'warnings')).toEqual([]);
  expectNear(await contributions(two('EPSG:6677'), files(other)), [2 * (await values(inline))[0]], 1e-6);
});

test('swapped axes are not blamed on one side, since swapping the other mirrors the site', async () => {
  const slipped = shaped('area', yard.map(swap));
  expect(await advice(at(slipped), undefined, 'warnings')).toMatch(/here or in the other positions.*swap only those/);
  const [[mirrored], [right]] = [
    await values(at(slipped, { receptors: pointsAt(swap(school)) })),
    await values(inline),
  ];
  expect(Math.abs(mirrored / right - 1)).toBeGreaterThan(0.1);
});

test('lines that become a source each are told to divide the emission', async () => {
  const file = inZone(
    [0, 30].map((north) =>
      feature('LineString', [
        [X, Y + north],
        [X + 80, Y + north],
      ]),
    ),
  );
  const together = at(shaped('route', 'a.geojson'));
  expect(await advice(together, file, 'warnings')).toMatch(/each line has the whole emission, so divide it/);
  const apart = at(shaped('route', undefined, { from: 'a.geojson', emission: { NOx: '0.5 ml/s' } }));
  expectNear(await values(apart, file), await values(together, file), 1e-9);
});

test('a feature of several points is told to divide its emission', async () => {
  const content = at(source({ at: undefined, emission: undefined, from: 'a.geojson' }));
  const [spot, rate] = [[X, Y], (amount) => ({ 'NOx (ml/s)': amount })];
  expect(await advice(content, inZone([feature('MultiPoint', [spot, spot], rate(1))]))).toMatch(
    /divide that among them/,
  );
  const split = inZone([0.5, 0.5].map((amount) => feature('Point', spot, rate(amount))));
  expectNear(await values(content, split), await values(at(source({ at: spot }))), 1e-9);
});

test('a lot drawn as a line is told to become a polygon, and pieces given as rings to become features', async () => {
  const pieces = [box(X, Y, X + 50, Y + 30), box(X + 50, Y, X + 80, Y + 30)];
  expect(await advice(filed, inZone([bare(pieces[0]), feature('LineString', pieces[1])]))).toMatch(
    /convert it to a Polygon/,
  );
  expect(await advice(at(shaped('area', pieces)))).toMatch(/give separate pieces as polygons in a GIS or CAD file/);
  expectNear(await values(filed, lots(...pieces)), await values(inline), 1e-9);
});

test('a value that `where` offers chooses its features, whatever other sources choose', async () => {
  const elsewhere = box(X - 90, Y, X - 50, Y + 30);
  const file = inZone([
    feature('Polygon', [elsewhere], { phase: 1, lot: 'West' }),
    feature('Polygon', [elsewhere], { phase: 2, lot: 'North' }),
    feature('Polygon', [yard], { phase: '１', lot: 'East' }),
  ]);
  const chosen = (where) => shaped('area', { file: 'a.geojson', where });
  const [, offered] = /Choose from West, (\w+)\.$/.exec(await advice(at(chosen({ phase: 1, lot: 'North' })), file));
  expect(await values(at({ a: chosen({ phase: 1, lot: offered }), b: chosen({ phase: 2 }) }), file)).toEqual(
    await values(at({ a: shaped('area', yard), b: shaped('area', elsewhere) })),
  );
});

test.each([{ scale: 100 }, { scale: 100, orientation: 'landscape', paper: 'A3' }, { scale: '1:900,000' }])(
  'the scale that is offered in place of %j fits',
  async (maps) => {
    const [, scale] = /(1:\d+) fills/.exec((await messages(onBase(undefined, { maps })))[0]);
    expect(await messages(onBase(undefined, { maps: { ...maps, scale } }))).toEqual([]);
  },
);

test.each(['a.tif', 'a.b.TIFF', 'scan'])('the world file that is asked for places %s', async (name) => {
  const files = { [name]: tiffOf(8, 8, 8, () => 0, { 262: [1] }) };
  const [, world] = /world file, "(.*)", beside/.exec((await messages(onBase(name), files))[0]);
  expect((await baseColours(name, { ...files, [world]: lines([10, 0, 0, -10, 0, 0]) }))(35, -35)).toEqual(BLACK);
});
