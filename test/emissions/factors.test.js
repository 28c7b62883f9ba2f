import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FLEET, VEHICLE_TYPES } from '../../data/fleet.js';
import { modelYearFactor } from '../../src/emissions/turnover.js';
import { builtInFactor } from '../../src/emissions/vehicle-factors.js';
import {
  contributions,
  expectNear,
  HOURS,
  lines,
  messages,
  published,
  road,
  runSite,
  scenario,
  trafficCsv,
} from '../support/site.js';

test.each(published('vehicle-factors.csv'))(
  'the printed factors of $year for $class vehicles at $speed km/h',
  (row) => {
    for (const pollutant of ['NOx', 'SPM']) {
      const factor = builtInFactor({ pollutant, vehicleClass: row.class, year: +row.year, speedKmH: +row.speed });
      expect(factor.toFixed(row[pollutant].length - 2)).toBe(row[pollutant]);
    }
  },
);

test('turnover gives the printed factors by model year, within their rounding', () => {
  const printed = published('factors-by-model-year.csv').flatMap(({ type, pollutant, speed, ...years }) =>
    Object.entries(years).flatMap(([year, value]) => (value ? [{ type, pollutant, speed, year, value }] : [])),
  );
  expect(printed.length).toBeGreaterThan(800);
  for (const { type, pollutant, speed, year, value } of printed) {
    const { limits, base } = VEHICLE_TYPES[type][pollutant];
    // The base factor is printed rounded too, so the two intervals must meet.
    const at = (off) =>
      modelYearFactor({ limits, base: base.map((each) => each + off) }, FLEET.speedsKmH.indexOf(+speed), +year);
    const label = `${type} ${pollutant} ${speed} ${year}`;
    expect(at(-0.0005), label).toBeLessThanOrEqual(+value + 0.0005);
    expect(at(0.0005), label).toBeGreaterThanOrEqual(value - 0.0005);
  }
});

const withFactors = (factors, changes) => scenario({ sources: { main: road({ factors }) }, ...changes });
async function used(content, files) {
  const { out } = await runSite(content, files);
  return JSON.parse(readFileSync(join(out, 'run.json'))).cases[0].roads.map(({ factors }) => factors[0]);
}

test("a looked-up factor gives what the same factor does outright, by the scenario's year too", async () => {
  const outright = await contributions(withFactors({ NOx: { small: 0.042, large: 0.361 } }));
  expect(await contributions(withFactors({ year: 2025, speed: 50 }, { year: 2030 }))).toEqual(outright);
  expect(await contributions(withFactors({ speed: 50 }, { year: 2025 }))).toEqual(outright);
});

test('a factor given outright wins, class by class', async () => {
  expect(await used(withFactors({ year: 2025, speed: 50, NOx: { large: 1 } }))).toEqual([
    {
      pollutant: 'NOx',
      gKm: { small: 0.042, large: 1 },
      origin: { small: 'built-in', large: 'given' },
      records: [],
      hasGradient: false,
      lookedUp: { year: 2025, tableYear: 2025, speedsKmH: [50] },
    },
  ]);
});

test("each hour's vehicles take that hour's speed", async () => {
  const files = { 'traffic.csv': trafficCsv((hour) => (hour === 8 ? [500, 50] : [0, 0])) };
  const jammed = await contributions(
    withFactors({ year: 2025, speed: HOURS.map((hour) => (hour === 8 ? 30 : 60)) }),
    files,
  );
  expect(jammed).toEqual(await contributions(withFactors({ year: 2025, speed: 30 }), files));
});

test.each([
  [50, 2, [0.042 * 1.8, 0.361 * 2.04]],
  [60, -4, [0.038 * 0.36, 0.335 * 0.2]],
  [50, [3, -3], [0.042 * 1.48, 0.361 * 1.555]],
])('at %d km/h on a gradient of %j', async (speed, gradient, expected) => {
  expectNear(Object.values((await used(withFactors({ year: 2025, speed, gradient })))[0].gKm), expected, 1e-12);
});

const own = { 'f.csv': lines('年次,走行速度(km/h),車種,NOx(g/km)', '2028,40,小型車類,0.05', '2028,40,大型車類,0.4') };

test("the user's table takes the place of the built-in factors", async () => {
  expect((await used(withFactors({ year: 2028, speed: 40, table: 'f.csv' }), own))[0].gKm).toEqual({
    small: 0.05,
    large: 0.4,
  });
});

test('a link has its own speed', async () => {
  const link = (properties) => ({
    type: 'Feature',
    properties,
    geometry: {
      type: 'LineString',
      coordinates: [
        [0, 0],
        [0, 900],
      ],
    },
  });
  const traffic = { existing: { small: 'n', large: 'n' } };
  const town = {
    type: 'network',
    links: 'l.json',
    width: 7,
    height: 1,
    properties: { speed: '速度' },
    factors: { year: 2025, speed: 60 },
    traffic,
  };
  const factors = await used(scenario({ sources: { town } }), {
    'l.json': { type: 'FeatureCollection', features: [link({ n: 0, 速度: 30 }), link({ n: 0 })] },
  });
  expect(factors.map(({ gKm }) => gKm.large)).toEqual([0.552, 0.335]);
});

const fleet = {
  small: { types: { 'petrol-car': 80, 'diesel-light-goods': { percent: 20, tonnes: 1.5 } }, ages: [40, 60] },
  large: { types: { 'diesel-heavy-goods': { percent: 100, tonnes: 10 } }, ages: [25, 25, 0, 50] },
};

test("a calendar year's factor weights model years, types and weights", async () => {
  const small = 0.8 * 0.029 * (0.4 + (0.6 * 0.08) / 0.05) + 0.2 * 1.5 * 0.041 * (0.4 + 0.6 * 2);
  const large = 10 * 0.095 * (0.25 + (0.25 * 3.38) / 2 + (0.5 * 4.5) / 2);
  expectNear(Object.values((await used(withFactors({ year: 2005, speed: 60, fleet })))[0].gKm), [small, large], 1e-12);
  expectNear(
    (await used(withFactors({ year: 2030, speed: 60, fleet: { ...fleet, hold_limits: true } })))[0].gKm.large,
    0.95,
    1e-12,
  );
});

test.each([
  [{ year: 2024, speed: 50 }, /begin in 2025, so they do not cover 2024/],
  [{ year: 2025, speed: 100 }, /large vehicles do not cover 100 km\/h\. They cover 20 to 90/],
  [{ year: 2030, speed: 100 }, /large vehicles do not cover 100 km\/h\. They cover 20 to 90/],
  [{ speed: 40 }, /or `year` to look them up/],
  [{ year: 2030, speed: 40, gradient: 5 }, /5 is out of range/],
  [{ year: 2030, speed: 40, table: 'f.csv' }, /do not cover 2030\. They cover 2028/],
  [{ year: 2030, speed: 60, fleet }, /models of 2030.*1994 to 2018/],
  [{ year: 1995, speed: 60, fleet }, /models of 1992/],
  [{ year: 2010, speed: 50, fleet }, /They cover 40, 60, 80, 100/],
  [
    { year: 2010, speed: 60, fleet: { ...fleet, large: { ...fleet.large, types: { 'diesel-heavy-goods': 100 } } } },
    /per tonne/,
  ],
  [{ year: 2010, speed: 60, fleet: { ...fleet, large: { ...fleet.large, ages: [0.5, 0.5] } } }, /look like fractions/],
])('%j is refused', async (factors, pattern) => {
  expect(await messages(withFactors(factors), own)).toEqual([expect.stringMatching(pattern)]);
});
