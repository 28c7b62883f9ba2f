import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cross, greatest, min, range, sum } from 'd3-array';
import { fromArrayBuffer } from 'geotiff';
import { describe, expect, test } from 'vitest';
import {
  atPoints,
  box,
  concawe,
  HOUR_FACTOR,
  plant,
  plume,
  sectorPlume,
  SIGMA_Y,
  SIGMA_Z,
  stack,
} from '../support/plant.js';
import { expectNear, messages, POINTS, runSite } from '../support/site.js';
import { allWeather, joint, pointsAt, polar, works } from '../support/works.js';
import { changingWeather, hourByHour } from '../support/year.js';

/** The building that counts for a stack at the origin. Each is a box along the axes. */
function counted(buildings, degrees) {
  const [sine, cosine] = polar(1, degrees).map(Math.abs);
  const all = Object.values(buildings).map(({ polygon: [[west, south], , [east, north]], height: hb }) => {
    const w = (east - west) * cosine + (north - south) * sine;
    return { hb, w, l: Math.min(hb, w), gap: Math.hypot(Math.max(west, -east, 0), Math.max(south, -north, 0)) };
  });
  return greatest(
    all.filter(({ gap, l }) => gap <= 5 * l),
    ({ hb, l }) => hb + 1.5 * l,
  );
}

function widened(sigma, start, l, x) {
  const near = Math.max(x, 3 * l);
  if (x <= 10 * l) return Math.max(start + 0.067 * (near - 3 * l), sigma(near));
  let [low, high] = [10 * l, 1e6];
  while (high - low > 1e-8) {
    const middle = (low + high) / 2;
    if (sigma(middle) < start + 0.469 * l) low = middle;
    else high = middle;
  }
  return sigma(x + low - 10 * l);
}

function byHand({ height, buildings, effect }, degrees, stability, u, x) {
  const [sy, sz] = [(r) => HOUR_FACTOR * SIGMA_Y[stability](r), SIGMA_Z[stability]];
  const { hb, w, l } = counted(buildings, degrees) ?? { hb: 0, l: 0 };
  const r = height / hb;
  const loss = r <= 1.2 ? 0.333 : r <= 2.5 ? 0.333 - 0.2563 * (r - 1.2) : 0;
  const isWake = effect === 'wake';
  // The cavity takes both of 3L's widths.
  const held = isWake && height <= hb + 1.5 * l ? Math.max(x, 3 * l) : x;
  return {
    ...{ u, he: height + (1 - loss) * concawe(u) },
    sy: isWake && r <= 1.2 ? widened(sy, 0.35 * (w > 5 * hb ? l : w), l, x) : sy(held),
    sz: isWake && height <= hb + 1.5 * l ? widened(sz, 0.7 * l, l, x) : sz(x),
  };
}

const SITES = {
  'a stack well above the roof': [59, { hall: box(60, 40, 35) }],
  'a stack just above the roof': [40, { hall: box(60, 40, 35) }],
  'a building over 5 heights wide': [22, { shed: box(160, 30, 20) }],
  'a slim tower, whose wake is under the stack': [59, { tower: box(10, 10, 40) }],
  'an oblong within 5L in some winds only': [36, { slab: box(80, 12, 35, [0, 106]) }],
  'several buildings': [
    40,
    {
      tower: box(8, 8, 50, [20, 0]),
      slab: box(70, 10, 34, [0, 40]),
      hall: box(50, 50, 26, [-60, 0]),
      far: box(90, 90, 60, [400, 0]),
    },
  ],
};
const CASES = cross(Object.keys(SITES), ['downdraft', 'wake']);
const siteOf = (name, effect) => ({ height: SITES[name][0], buildings: SITES[name][1], effect });
const keysOf = ({ height, buildings, effect }) => ({
  sources: { s: stack({ height }) },
  buildings,
  building_effect: effect,
});
const DISTANCES = [90, 110, 190, 340, 360, 800, 2500];

describe('against the formulas by hand', () => {
  test.each(CASES)('one hour with %s: %s', async (name, effect) => {
    const site = siteOf(name, effect);
    const winds = [
      [0, 'D', 5],
      [40, 'C', 3],
      [90, 'D', 8],
      [260, 'A', 2],
    ];
    const places = cross(DISTANCES, [0, 25]);
    const positions = winds.flatMap(([from]) =>
      places.map(([x, y]) => polar(x, from + 180).map((each, i) => each + polar(y, from + 90)[i])),
    );
    const conditions = Object.fromEntries(
      winds.map(([direction, stability, speed]) => [`c${direction}`, { direction, stability, speed }]),
    );
    const { results } = await runSite(plant(conditions, { ...keysOf(site), receptors: pointsAt(...positions) }));
    winds.forEach((wind, i) =>
      expectNear(
        atPoints(results, { period: `one-hour/c${wind[0]}` }).slice(i * places.length, (i + 1) * places.length),
        places.map(([x, y]) => plume(byHand(site, ...wind, x), y)),
        1e-4,
      ),
    );
  });

  test.each(CASES)('the annual mean with %s: %s', async (name, effect) => {
    const [site, sectors] = [siteOf(name, effect), [0, 2, 3, 4, 11]];
    const classes = [
      ['D', 5, 0.25, 12],
      ['C', 2.5, 0.2, 8],
    ];
    const places = cross(sectors, DISTANCES);
    const { results } = await runSite(
      works({}, { ...keysOf(site), receptors: pointsAt(...places.map(([i, x]) => polar(x, 22.5 * i + 185))) }),
      joint(
        ...cross(sectors, classes, (i, [stability, speed, , percent]) => [POINTS[i], speed, stability, percent].join()),
      ),
      { backend: 'direct' },
    );
    const mean = ([i, x]) =>
      sum(
        classes,
        ([stability, speed, p, percent]) =>
          (percent / 100) * sectorPlume(byHand(site, 22.5 * i, stability, speed * (site.height / 10) ** p, x), x),
      );
    expectNear(atPoints(results), places.map(mean), 1e-4);
  });

  test('the sites above do change their building with the wind', () => {
    const heights = (name) => [0, 90].map((degrees) => counted(SITES[name][1], degrees)?.hb);
    expect(heights('an oblong within 5L in some winds only')).toEqual([35, undefined]);
    expect(heights('several buildings')).toEqual([34, 26]);
  });

  test.each([
    [174.9, 0.667],
    [175.1, 1],
  ])('%d m from the wall, the rise keeps %d of itself', async (gap, kept) => {
    const keys = keysOf({ height: 40, buildings: { hall: box(60, 40, 35, [0, gap + 20]) }, effect: 'downdraft' });
    const { results } = await runSite(plant({ d: { speed: 5, stability: 'D', direction: 'N' } }, keys));
    expectNear(results[0].effectiveHeight, 40 + kept * concawe(5), 1e-9);
  });
});

describe('cpu is within 1% of direct in a wake', () => {
  const NAMES = ['a stack just above the roof', 'an oblong within 5L in some winds only', 'several buildings'];
  /** Either side of 3L and 10L in each wind, and of the sectors' edges. */
  const edgesOf = ({ buildings }, sectors) =>
    sectors.flatMap((i) => {
      const { l } = counted(buildings, 22.5 * i) ?? { l: 20 };
      const distances = [l, 2.99 * l, 3.01 * l, 6 * l, 9.99 * l, 10.01 * l, 11 * l, 999, 1001];
      return cross(distances, [-11.2, 0, 11.2], (x, turn) => polar(x, 22.5 * i + 180 + turn));
    });

  async function expectAlike(content, files, read, options) {
    const direct = await read(await runSite(content, files, { backend: 'direct', ...options }));
    const cpu = await read(await runSite(content, files, { backend: 'cpu', ...options }));
    expect(min(direct)).toBeGreaterThan(0);
    expectNear(cpu, direct, 0.01);
  }

  test.each(cross(NAMES, [false, true]))('annual means with %s, smoothed: %s', async (name, smoothed) => {
    const site = siteOf(name, 'wake');
    const receptors = pointsAt(...edgesOf(site, range(2, 7)));
    await expectAlike(
      works({}, { ...keysOf(site), receptors, sector_smoothing: smoothed }),
      allWeather,
      ({ results }) => atPoints(results),
    );
  });

  async function gridsOf({ out, files }) {
    const values = [];
    for (const name of files.filter((each) => each.endsWith('.tif'))) {
      const { buffer } = Uint8Array.from(readFileSync(join(out, name)));
      values.push(...(await (await fromArrayBuffer(buffer)).readRasters())[0]);
    }
    return values;
  }
  const ON_GRID = { only: ['results', 'grids'], workers: 1 };

  test.each(NAMES)('annual means on a grid with %s', async (name) => {
    const receptors = { grid: { x: [-403, 397], y: [-395, 405], spacing: 16 } };
    await expectAlike(works({}, { ...keysOf(siteOf(name, 'wake')), receptors }), allWeather, gridsOf, ON_GRID);
  });

  test.each([NAMES[1]])('hour by hour with %s', async (name) => {
    const site = siteOf(name, 'wake');
    const receptors = { ...pointsAt(...edgesOf(site, [3, 4])), grid: { x: [-403, 397], y: [-395, 405], spacing: 200 } };
    const read = async (run) => [
      ...run.results.filter(({ hourly }) => hourly).flatMap(({ contribution, maximum }) => [contribution, maximum]),
      ...(await gridsOf(run)),
    ];
    await expectAlike(
      hourByHour({ ...keysOf(site), receptors, hour_by_hour: { series: ['p0'] } }),
      { 'hours.csv': changingWeather([0.7, 5]) },
      read,
      ON_GRID,
    );
  });
});

describe('warnings', () => {
  const warnings = (effect, height, ...places) =>
    messages(
      works(
        {},
        { ...keysOf({ height, buildings: { hall: box(60, 40, 35) }, effect }), receptors: pointsAt(...places) },
      ),
      allWeather,
      'warnings',
    );

  test('a receptor nearer than 3L is in the cavity', async () => {
    const said = await warnings('wake', 40, [0, -104], [0, -106]);
    expect(said).toEqual([expect.stringMatching(/p0 lies in a building's cavity/)]);
    expect(said[0]).not.toContain('p1');
  });

  test('a building that would matter, with no effect chosen', async () => {
    expect(await warnings(undefined, 59, [0, -500])).toEqual([
      expect.stringMatching(/hall would affect s, but no effect/),
    ]);
  });

  test.each([
    ['none', 59, 50],
    ['wake', 59, 500],
    ['downdraft', 59, 500],
    [undefined, 88, 500],
    ['wake', 88, 50],
  ])('there is none with the effect %s, a stack of %d m and a receptor at %d m', async (effect, height, x) =>
    expect(await warnings(effect, height, [0, -x])).toEqual([]),
  );

  test('with no effect chosen, the ground is open', async () => {
    const value = async (buildings) => atPoints((await runSite(works(stack(), { buildings }), allWeather)).results);
    expect(await value({ hall: box(60, 40, 35) })).toEqual(await value(undefined));
  });
});
