import { describe, expect, test } from 'vitest';
import { crsOf } from '../../src/geometry/crs.js';
import {
  contributions,
  expectNear,
  HOURS,
  lines,
  messages,
  road,
  runSite,
  scenario,
  trafficCsv,
} from '../support/site.js';

const zoneIX = await crsOf(6677);
const line = (path, properties = {}, convert = zoneIX.toLonLat) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'LineString', coordinates: path.map(convert) },
});
const collection = (features, more) => ({ type: 'FeatureCollection', features, ...more });
const bent = [
  [0, -500],
  [0, 0],
  [300, 400],
];
const across = [
  [-400, 100],
  [400, 150],
];
const projected = (sources, more) => scenario({ crs: 'EPSG:6677', sources, ...more });
const fromFile = (more) => projected({ main: road({ path: 'road.geojson' }) }, more);

test("zone IX's origin is 36° N, 139° 50′ E, and its scale there is 0.9999", () => {
  expect(zoneIX.fromLonLat([139 + 5 / 6, 36]).map((metres) => Math.abs(metres) < 1e-6)).toEqual([true, true]);
  // The meridian's radius of curvature on GRS 80 at 36.005°, times 0.01°.
  const radius = (6378137 * (1 - 0.00669438)) / (1 - 0.00669438 * Math.sin((36.005 * Math.PI) / 180) ** 2) ** 1.5;
  expectNear(zoneIX.fromLonLat([139 + 5 / 6, 36.01])[1], (0.9999 * radius * 0.01 * Math.PI) / 180, 1e-7);
});

describe('a path from GeoJSON', () => {
  const named = (name) => ({ crs: { type: 'name', properties: { name } } });
  test('equals the inline one, in degrees or in a named system', async () => {
    const utm = await crsOf(32654);
    const inline = await contributions(projected({ main: road({ path: bent }) }));
    for (const file of [
      collection([line(bent)]),
      line(bent).geometry,
      collection([line(bent, {}, (xy) => xy)], named('urn:ogc:def:crs:EPSG::6677')),
      collection([line(bent, {}, (xy) => utm.fromLonLat(zoneIX.toLonLat(xy)))], named('EPSG:32654')),
    ]) {
      expectNear(await contributions(fromFile(), { 'road.geojson': file }), inline, 1e-5);
    }
  });

  test.each([
    ['no crs', line(bent), { crs: undefined }, /has no crs/],
    ['the wrong zone', line(bent), { crs: 'EPSG:6669' }, /far outside EPSG:6669/],
    ['latitude first', line(bent, {}, (xy) => zoneIX.toLonLat(xy).reverse()), {}, /latitude comes before/],
    ['a point', { type: 'Point', coordinates: [139, 36] }, {}, /A LineString is needed/],
    ['broken JSON', '{\n"type": "Feature",,', {}, /road.geojson:2: This is not valid GeoJSON/],
  ])('with %s is refused', async (_, file, more, pattern) => {
    expect(await messages(fromFile(more), { 'road.geojson': file })).toEqual([expect.stringMatching(pattern)]);
  });
});

describe('a network', () => {
  const network = (changes) =>
    projected({ town: { type: 'network', links: 'links.geojson', height: 1, factors: road().factors, ...changes } });
  const apart = () =>
    contributions(
      projected({
        a: road({ path: bent, width: 7 }),
        b: road({
          path: across,
          width: 12,
          height: 9,
          factors: { NOx: { small: 0.1, large: 0.549 } },
          traffic: { existing: 'b.csv' },
        }),
      }),
      { 'traffic.csv': trafficCsv(() => [100, 10]), 'b.csv': trafficCsv(() => [500, 0]) },
    );
  const links = (a, b) => ({
    'links.geojson': collection([
      line(bent, { id: 1, width: 7, ...a }),
      line(across, { id: 2, width: '１２', structure: 'viaduct', structure_height: 8, NOx_small: 0.1, ...b }),
    ]),
  });
  const flat = (count) => Array(24).fill(count);

  test('with hourly counts in its properties equals its roads one by one', async () => {
    const files = links({ s: flat(100), l: flat(10).join(',') }, { s: flat(500), l: 0 });
    expectNear(
      await contributions(network({ traffic: { existing: { small: 's', large: 'l' } } }), files),
      await apart(),
      1e-5,
    );
  });

  test('with daily totals and a profile does too', async () => {
    const profile = lines(
      'hour,percent',
      HOURS.map((hour) => `${hour},4.17`),
    );
    const files = { ...links({ s: '2,400', l: 240 }, { s: 12000, l: 0 }), 'profile.csv': profile };
    const content = network({ traffic: { existing: { small: 's', large: 'l', profile: 'profile.csv' } } });
    expectNear(await contributions(content, files), await apart(), 1e-5);
  });

  test('with one table joined by a key does too', async () => {
    const table = lines(
      'id,hour,small,large',
      HOURS.flatMap((hour) => [`02,${hour},500,0`, `1,${hour},100,10`]),
    );
    const content = network({ traffic: { existing: { file: 'all.csv', key: 'id' } } });
    expectNear(await contributions(content, { ...links(), 'all.csv': table }), await apart(), 1e-5);
  });

  test('has a section that does not count the next link of its street twice', async () => {
    const receptors = { sections: { s: { road: 'town', at: [0, 10], offsets: { east: 8 } } } };
    const section = async (...paths) => {
      const content = { ...network({ width: 7, traffic: { existing: { small: 's', large: 's' } } }), receptors };
      const { results, warnings } = await runSite(content, {
        'links.geojson': collection(paths.map((path) => line(path, { s: flat(50) }))),
      });
      expect(warnings).toEqual([]);
      return results[0].contribution;
    };
    const side = [
      [0, 0],
      [300, 0],
    ];
    const cut = await section(
      [
        [0, 0],
        [0, -400],
      ],
      [
        [0, 0],
        [0, 90],
      ],
      side,
      [
        [0, 400],
        [0, 90],
      ],
    );
    expectNear(
      cut,
      await section(
        [
          [0, -400],
          [0, 400],
        ],
        side,
      ),
      1e-6,
    );
  });

  test('names each faulty link', async () => {
    const files = links({ s: flat(1), l: 0, width: null }, { s: [1, 2], l: 0 });
    expect(await messages(network({ traffic: { existing: { small: 's', large: 'l' } } }), files)).toEqual([
      expect.stringMatching(/feature 1\): The link has no "width"/),
      expect.stringMatching(/feature 2\): The property "s" cannot be \[1,2\]/),
    ]);
  });
});

describe('a table of receptors', () => {
  const read = (table) => [
    scenario({ crs: 6677, background: { NOx: 0.01 }, receptors: { points: 'p.csv' } }),
    { 'p.csv': table },
  ];

  test('gives positions, heights and backgrounds', async () => {
    const { results } = await runSite(
      ...read('名称,東(m),北(m),高さ(m),background_NOx\n学校,１２０,−４０,,\n病院,"1,200",5,4.5,0.02\n'),
    );
    expect(results).toMatchObject([
      { receptor: '学校', x: 120, y: -40, z: 1.5, background: 0.01 },
      { receptor: '病院', x: 1200, y: 5, z: 4.5, background: 0.02 },
    ]);
  });

  test('in degrees is projected', async () => {
    const [{ x, y }] = (await runSite(...read(`name,lon,lat\na,${zoneIX.toLonLat([120, 40])}\n`))).results;
    expectNear([x, y], [120, 40], 1e-7);
  });

  test.each([
    ['name,X座標,Y座標\na,1,2\n', /north in a Japanese survey/],
    ['name,x,y\na,1,2\na,3,4\n', /p.csv:3 .*already taken/],
    ['name,x,y\na,1,2\nb\n', /p.csv:3 .*x is missing/],
    ['name,x (ft),y (ft)\na,1,2\n', /is in "ft"/],
  ])('%j is refused', async (table, pattern) => {
    expect((await messages(...read(table)))[0]).toMatch(pattern);
  });
});
