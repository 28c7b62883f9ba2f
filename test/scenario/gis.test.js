import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { contourDxf } from '../../src/exports/dxf.js';
import { contourKml } from '../../src/exports/kml.js';
import { run } from '../../src/index.js';
import {
  cityGml,
  dxf,
  geopackage,
  kml,
  kmlLine,
  polyline,
  read,
  shapefile,
  square,
  wkbLine,
  zoneIX,
} from '../support/gis.js';
import { plant, stack, UNSTABLE } from '../support/plant.js';
import { contributions, expectNear, messages, road, runSite, scenario, site } from '../support/site.js';

const bent = [
  [0, -500],
  [0, 0],
  [300, 400],
];
const projected = (changes) => scenario({ crs: 'EPSG:6677', ...changes });
const along = (path, changes) => projected({ sources: { main: road({ path }) }, ...changes });
const grid = { x: [-100, 100], y: [-100, 100], spacing: 20 };
const recordOf = ({ out }) => JSON.parse(readFileSync(join(out, 'run.json'), 'utf8'));

test('a road gives the same concentration from every format', async () => {
  const loose = shapefile(3, [{ shape: [bent] }]);
  const files = {
    ...loose,
    'a.zip': zipSync(loose),
    'a.gpkg': await geopackage({ road: wkbLine(bent) }),
    'a.kml': kml(kmlLine(bent)),
    'a.dxf': dxf([
      polyline(
        bent.map(([x, y]) => [1000 * x, 1000 * y]),
        8,
        12,
      ),
      polyline(square(0, 0, 9)),
    ]),
  };
  const place = [
    { drawing: [0, 0], at: [0, 0] },
    { drawing: [0, 1e5], at: [0, 100] },
  ];
  const inline = await contributions(along(bent));
  for (const path of [
    'a.shp',
    'a.zip',
    'a.gpkg',
    'a.kml',
    { file: 'a.dxf', layer: 12, units: 'mm' },
    { file: 'a.dxf', layer: [12], place },
  ])
    expectNear(await contributions(along(path), files), inline, 1e-6);
});

test('sources come one from each feature, and a base map from every layer', async () => {
  const work = (changes) => plant({ c: UNSTABLE }, { crs: 6677, sources: { s: stack(changes) } });
  const files = shapefile(1, [{ shape: [10, 20], 名称: 'a', height: 30 }]);
  expectNear(
    await contributions(work({ at: undefined, from: 'a.shp' }), files),
    await contributions(work({ at: [10, 20], height: 30 })),
    1e-12,
  );
  const plan = { 'a.dxf': dxf([polyline(bent, 8, 'a'), polyline(square(0, 0, 9), 8, 'b')]) };
  const receptors = { grid: { ...grid, site_boundary: { file: 'a.dxf', layer: 'b' } } };
  expect(await messages(projected({ receptors, maps: { base: 'a.dxf' } }), plan)).toEqual([]);
});

describe('receptors', () => {
  const from = (points) => projected({ receptors: { points } });

  test('take their names and heights from properties, and are numbered where names repeat', async () => {
    const rows = ['学校', '店', '店'].map((名称, i) => ({ shape: [30 + i, 10], 名称, 高さ: 4 + i }));
    const { results } = await runSite(from('a.shp'), shapefile(1, rows));
    expect([...new Set(results.map(({ receptor }) => receptor))]).toEqual(['学校', '店-2', '店-3']);
    const inline = Object.fromEntries(rows.map(({ shape, 高さ }, i) => [`p${i}`, { at: shape, height: 高さ }]));
    expect(results.map((each) => each.contribution)).toEqual(await contributions(from(inline)));
  });

  test('tell of a height that is not read, and refuse one that cannot be', async () => {
    const one = (more) => shapefile(1, [{ shape: [30, 10], name: 'a', ...more }]);
    expect(await messages(from('a.shp'), one({ 標高: 120 }), 'warnings')).toContainEqual(
      expect.stringContaining('標高 is not used'),
    );
    expect(await messages(from('a.shp'), one({ height: '2F' }))).toEqual([
      expect.stringMatching(/feature 1.*cannot be 2F/),
    ]);
  });

  test("from a table do not take a GIS file's keys, which would have no effect", async () => {
    expect(await messages(from({ file: 'a.csv', crs: 30169 }), { 'a.csv': 'name,x,y\na,30,10' })).toEqual([
      expect.stringContaining('`crs` is for a GIS or CAD file'),
    ]);
  });
});

describe('buildings', () => {
  const among = (buildings) =>
    plant({ c: { speed: 5, stability: 'D' } }, { crs: 6677, buildings, building_effect: 'wake' });
  const [hall, shed] = [square(10, -20, 40), square(-30, 0, 10)];
  const inline = (...list) =>
    among(Object.fromEntries(list.map(([polygon, height], i) => [`b${i}`, { polygon, height }])));

  test.each(['lod0RoofEdge', 'lod1Solid'])('from the %s of CityGML equal those written out', async (element) => {
    const files = {
      'a.gml': cityGml([
        [hall, 35, element],
        [shed, 8],
      ]),
    };
    expectNear(
      await contributions(among({ town: { from: 'a.gml' } }), files),
      await contributions(inline([hall, 35], [shed, 8])),
      1e-6,
    );
  });

  test('with no height are left out or given one, with one warning', async () => {
    const files = { 'a.gml': cityGml([[hall], [shed, 8], [square(900, 0, 5), -9999]]) };
    expect(await messages(among({ town: { from: 'a.gml' } }), files, 'warnings')).toContainEqual(
      expect.stringContaining('2 of the 3 buildings, which are left out: town/b1, town/b3'),
    );
    expectNear(
      await contributions(among({ town: { from: 'a.gml', height: 35 } }), files),
      await contributions(inline([hall, 35], [shed, 8])),
      1e-6,
    );
  });

  test('may have their height in any property, which the refusal lists', async () => {
    const files = shapefile(5, [{ shape: [hall], H_MAX: '35m' }]);
    expect(await messages(among({ town: { from: 'a.shp' } }), files)).toEqual([
      expect.stringContaining('The first has H_MAX'),
    ]);
    expect(await contributions(among({ town: { from: 'a.shp', height: 'H_MAX' } }), files)).toEqual(
      await contributions(inline([hall, 35])),
    );
  });

  test('of a town give the values of all written out, though few are recorded', async () => {
    const town = Array.from({ length: 100 }, (_, i) => [
      square(-120 + 25 * (i % 10), -120 + 25 * Math.floor(i / 10), 8 + (i % 13)),
      10 + ((i * 7) % 31),
    ]);
    const result = await runSite(
      among({ town: { from: 'a.shp' } }),
      shapefile(
        5,
        town.map(([ring, height]) => ({ shape: [ring], height })),
      ),
    );
    expect(result.results.map((each) => each.contribution)).toEqual(await contributions(inline(...town)));
    expect(recordOf(result).cases[0].buildings.length).toBeLessThan(20);
  });

  test('far from every stack get a warning, and one with no shape or height is refused', async () => {
    const files = { 'a.gml': cityGml([[square(9000, 0, 10), 20]]) };
    expect(await messages(among({ town: { from: 'a.gml' } }), files, 'warnings')).toContainEqual(
      expect.stringContaining('9.0 km'),
    );
    expect(await messages(among({ a: { polygon: hall }, b: { height: 3 } }))).toEqual([
      expect.stringContaining('needs its `height`'),
      expect.stringContaining('either `polygon` or `from`'),
    ]);
  });
});

describe('contours as KML and DXF', () => {
  test('are written, named in the index, and cleared away when no longer asked for', async () => {
    const file = site(projected({ receptors: { grid }, maps: { formats: ['kml', 'dxf'] } }));
    const out = join(dirname(file), 'out');
    const { files } = await run(file, { out });
    const written = files.filter((name) => /\.(kml|dxf)$/.test(name));
    expect(written).toHaveLength(2);
    expect(written.every((name) => existsSync(join(out, name)))).toBe(true);
    expect(readFileSync(join(out, 'index.html'), 'utf8')).toContain('GeoJSON, KML, DXF');
    await run(site(projected({ receptors: { grid } })), { out });
    expect(written.some((name) => existsSync(join(out, name)))).toBe(false);
  });

  test('need a crs for KML', async () => {
    expect(await messages(scenario({ receptors: { grid }, maps: { formats: ['kml'] } }))).toEqual([
      expect.stringMatching(/maps.formats.*no crs/),
    ]);
  });

  test("keep a user's text as text", async () => {
    const [contours, name] = [[{ level: 0.5, rings: [square(0, 0, 10)] }], 'ヒ素</name>&"\n0'];
    const { features } = await read({ 'a.kml': contourKml(contours, name, { case: name, unit: 'ppm' }, zoneIX) });
    expect(features[0].properties).toMatchObject({ case: name.replace('\n', ' '), lower: '0.5' });
    const drawing = await read({ 'a.dxf': contourDxf(contours, name, 'µg/m3') });
    expect(drawing.features.map((each) => each.choice('layer'))).toEqual(['ヒ素__name_&__0_0.5_µg_m3']);
  });
});
