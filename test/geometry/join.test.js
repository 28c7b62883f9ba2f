import { cross, range, sum } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nearTest } from '../../src/geometry/box-index.js';
import { crsOf } from '../../src/geometry/crs.js';
import { joinPolygons } from '../../src/geometry/join.js';
import { nearestOn, segmentsOf } from '../../src/geometry/plane.js';
import { insideTest } from '../../src/geometry/polygon.js';
import { isSimple, regionOf } from '../../src/geometry/rings.js';
import { box, feature, inZone, lots } from '../support/shapes.js';
import { contributions, expectNear, messages, runSite } from '../support/site.js';
import { allWeather, example, pointsAt, shaped, source, works } from '../support/works.js';

const zoneIX = await crsOf(6677);
const areaOf = (polygons) => sum(polygons, (polygon) => regionOf(polygon).areaM2);
const ringCounts = (polygons) => polygons.map((polygon) => polygon.length);
const joinRings = (...rings) => joinPolygons(rings.map((ring) => [ring]));
const corners = (polygons) => [...new Set(polygons.flat(2).map(String))].sort();
const turned = (ring, radians = 0.4) =>
  ring.map(([x, y]) => [
    -12_000.123 + x * Math.cos(radians) - y * Math.sin(radians),
    35_000.456 + x * Math.sin(radians) + y * Math.cos(radians),
  ]);
const inDegrees = (ring, decimals) =>
  ring.map((point) => zoneIX.toLonLat(point).map((each) => Number(each.toFixed(decimals))));

describe('joining', () => {
  test.each([
    ['side by side', [box(0, 0, 40, 60), box(40, 0, 100, 60)]],
    ['drawn in opposite senses', [box(0, 0, 70, 60), box(40, 0, 100, 60).reverse()]],
    ['at a T', [box(0, 0, 40, 60), box(40, 0, 100, 25), box(40, 25, 100, 60)]],
    ['a few centimetres apart', [box(0, 0, 39.97, 60), box(40.04, 0, 100, 60)]],
    ['one inside the other', [box(10, 10, 20, 20), box(0, 0, 100, 60)]],
    ['drawn twice', [box(0, 0, 100, 60), box(0, 0, 100, 60)]],
  ])('makes one rectangle of lots %s, with the corners as given', (_, rings) => {
    expect(corners(joinRings(...rings))).toEqual(corners([[box(0, 0, 100, 60)]]));
    const slanted = joinRings(...rings.map((ring) => turned(ring)));
    expect(ringCounts(slanted)).toEqual([1]);
    expectNear(areaOf(slanted), 6000, 1e-4);
    expect(corners(slanted)).toEqual(expect.arrayContaining(corners([[turned(box(0, 0, 100, 60))]])));
  });

  test('finds two bars that cross with no corner in each other', () => {
    expect(areaOf(joinRings(box(-50, -5, 50, 5), box(-5, -50, 5, 50)))).toBe(1900);
  });

  test('keeps a hole, fills one, and makes one of a ring of lots', () => {
    const holed = [box(0, 0, 90, 90), box(30, 30, 60, 60)];
    const frame = [box(0, 0, 90, 30), box(0, 60, 90, 90), box(0, 30, 30, 60), box(60, 30, 90, 60)];
    const results = [
      joinPolygons([holed, [box(90, 0, 100, 90)]]),
      joinPolygons([holed, [holed[1]]]),
      joinRings(...frame),
    ];
    expect(results.map(ringCounts)).toEqual([[2], [1], [2]]);
    expect(results.map(areaOf)).toEqual([8100, 8100, 7200]);
  });

  test('leaves alone what touches nothing: across a ditch, or in a hole', () => {
    const apart = [[box(0, 0, 90, 90), box(30, 30, 60, 60)], [box(40, 40, 50, 50)], [box(90.5, 0, 99, 90)]].map(
      (polygon) => polygon.map((ring) => turned(ring)),
    );
    const result = joinPolygons([apart[0], [box(0, 0, 5, 5)], apart[1], [box(5, 0, 9, 5)], apart[2]]);
    expect(result).toHaveLength(4);
    [0, 2, 3].forEach((at, i) => expect(result[at]).toBe(apart[i]));
  });

  test('keeps a point on a slanting outer edge outside, and one on the seam inside', () => {
    // prettier-ignore
    const isInside = insideTest(joinRings([[0, 0], [30, 0], [30, 70], [0, 0]], [[30, 0], [120, 0], [30, 70], [30, 0]]));
    expect(range(1, 10).flatMap((i) => [isInside([3 * i, 7 * i]), isInside([120 - 9 * i, 7 * i])])).not.toContain(true);
    expect(range(1, 10).map((i) => isInside([30, 7 * i]))).not.toContain(false);
  });

  test('closes every seam among bricks whose degrees were rounded to six decimals', () => {
    const bricks = cross(range(6), range(6), (i, j) => {
      const edge = (k) => (k % 6 === 0 ? 20 * k : 20 * k + 7 * (j % 2));
      return inDegrees(turned(box(edge(i), 15 * j, edge(i + 1), 15 * j + 15)), 6).map(zoneIX.fromLonLat);
    });
    const result = joinRings(...bricks);
    expect(ringCounts(result)).toEqual([1]);
    // No corner moves by over 0.08 m, along an outline of 420 m.
    expect(Math.abs(areaOf(result) - 120 * 90)).toBeLessThan(0.08 * 420);
  });

  test('covers just the cells that any rectangles on a lattice cover', async () => {
    const [from, side] = [fc.integer({ min: 0, max: 9 }), fc.integer({ min: 1, max: 4 })];
    const rectangles = fc.array(fc.tuple(from, from, side, side), { minLength: 2, maxLength: 14 });
    const check = async (some, radians) => {
      const result = joinRings(
        ...some.map(([i, j, w, h]) => turned(box(10 * i, 10 * j, 10 * (i + w), 10 * (j + h)), radians)),
      );
      const isCovered = (x, y) => some.some(([i, j, w, h]) => x >= i && x < i + w && y >= j && y < j + h);
      const cells = cross(range(13), range(13));
      expectNear(areaOf(result), 100 * cells.filter((cell) => isCovered(...cell)).length, 1e-3);
      expect(await Promise.all(result.map(isSimple))).not.toContain(false);
      const isInside = insideTest(result);
      const holds = (x, y) => isInside(turned([[x, y]], radians)[0]);
      expect(cells.filter(([x, y]) => holds(10 * x + 5, 10 * y + 5) !== isCovered(x, y))).toEqual([]);
      expect(cells.filter(([x, y]) => isCovered(x - 1, y) && isCovered(x, y) && !holds(10 * x, 10 * y + 5))).toEqual(
        [],
      );
    };
    await fc.assert(fc.asyncProperty(rectangles, fc.constantFrom(0, 0.001, 0.4, 2), check), { seed: 1, numRuns: 200 });
  });
});

describe('in a scenario', () => {
  const whole = box(-60, -40, 60, 40);
  const halves = [box(-60, -40, 20, 40), box(-30, -40, 60, 40)];
  const placed = (sources, changes) =>
    works(sources, { crs: 'EPSG:6677', receptors: pointsAt([90, 10], [0, -70]), ...changes });
  const multi = inZone([
    feature(
      'MultiPolygon',
      halves.map((ring) => [ring]),
    ),
  ]);
  const degrees = {
    type: 'FeatureCollection',
    features: halves.map((ring) => feature('Polygon', [inDegrees(ring, 9)])),
  };

  test.each([
    ['features', shaped('area', 'a.geojson'), lots(...halves)],
    ['features in degrees', shaped('area', 'a.geojson'), degrees],
    ['parts of a feature', shaped('area', 'a.geojson'), multi],
    ['parts of a feature, with `from`', shaped('area', undefined, { from: 'a.geojson' }), multi],
  ])('an area of overlapping %s emits evenly', async (_, area, file) => {
    const expected = await contributions(placed(shaped('area', whole)), allWeather);
    expectNear(await contributions(placed(area), { ...allWeather, 'a.geojson': file }), expected, 1e-4);
  });

  test('features that are each a source still add up where they overlap', async () => {
    const one = await contributions(placed(shaped('area', whole)), allWeather);
    const files = { ...allWeather, 'a.geojson': lots(whole, whole) };
    const two = await contributions(placed(shaped('area', undefined, { from: 'a.geojson' })), files);
    expectNear(
      two,
      one.map((value) => 2 * value),
      1e-9,
    );
  });

  test('dust is raised evenly', async () => {
    const fall = (polygon) =>
      contributions(
        placed(
          { type: 'dust', polygon, units: 2, a: 17_000, c: 2, days_per_month: 20, seasonal_rose: 'rose.csv' },
          { pollutants: ['dust'] },
        ),
        { ...allWeather, 'rose.csv': example('landfill/seasonal-rose.csv'), 'a.geojson': lots(...halves) },
      );
    expectNear(await fall('a.geojson'), await fall(whole), 1e-9);
  });

  const bounded = (boundary) =>
    placed(source({ height: 2, at: [5, 0] }), {
      receptors: { grid: { x: [-100, 100], y: [-100, 100], spacing: 20, site_boundary: boundary } },
    });
  const sides = [box(-60, -40, 0, 40), box(0, -40, 60, 40)];

  test.each([
    ['features', 'a.geojson'],
    ['a list of rings', sides],
  ])('the seam of a site given as %s is no boundary', async (_, boundary) => {
    const maximum = async (each) => {
      const { results, warnings } = await runSite(bounded(each), { ...allWeather, 'a.geojson': lots(...sides) });
      return { results, warnings: warnings.map(({ cause }) => cause) };
    };
    expect(await maximum(boundary)).toEqual(await maximum(whole));
  });

  test('corners out of order are not hidden by joining', async () => {
    const files = {
      ...allWeather,
      'a.geojson': lots(
        whole,
        [0, 2, 1, 3, 0].map((i) => whole[i]),
      ),
    };
    const told = [expect.stringMatching(/crosses itself/)];
    expect(await messages(placed(shaped('area', 'a.geojson')), files)).toEqual(told);
    expect(await messages(bounded('a.geojson'), files, 'warnings')).toEqual(told);
  });
});

test('the index of segments finds what a search of them all does', () => {
  const point = fc.tuple(fc.integer({ min: -500, max: 500 }), fc.integer({ min: -500, max: 500 }));
  const path = fc.uniqueArray(point, { minLength: 20, maxLength: 60, selector: String });
  const check = (points, at) => {
    const segments = segmentsOf([points]);
    const [isNear, { distanceM }] = [nearTest(segments), nearestOn(segments, at)];
    expect([isNear(at, distanceM + 0.01), isNear(at, distanceM - 0.01)]).toEqual([true, false]);
  };
  fc.assert(fc.property(path, point, check), { seed: 1 });
});
