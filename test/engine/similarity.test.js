// The similarity model's tuned paths, against the formulas as written.
import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { seeded } from '../../bench/support.js';
import { planBands } from '../../src/engine/annual/bands/plan.js';
import { planAnnual } from '../../src/engine/annual/plan.js';
import { Audit } from '../../src/engine/audit.js';
import { evaluate } from '../../src/engine/evaluate.js';
import { planHourly } from '../../src/engine/hourly/plan.js';
import { planOneHour } from '../../src/engine/one-hour/plan.js';
import { worstHourAt } from '../../src/engine/one-hour/worst.js';
import { gridPoint } from '../../src/geometry/grid.js';
import { loadScenario } from '../../src/scenario/load.js';
import { expectNear, POINTS, road, scenario, site } from '../support/site.js';
import { changingWeather, yearCsv } from '../support/year.js';

const BENT = [
  [-300, 0],
  [0, 0],
  [140, 120],
];
const SHORT = [
  [3, 2],
  [11, 7],
];
const YEARS = {
  changing: changingWeather([0, 0.5, 0.8, 1.3, 2.5, 5]),
  'stable, from all round': yearCsv('direction,speed,stability', (i) => [POINTS[Math.floor(i / 24) % 16], 2.5, 'F']),
  'stable, from one side': yearCsv('direction,speed,stability', () => 'ENE,2.5,F'),
  'unstable, from one side': yearCsv('direction,speed,stability', () => 'ENE,1.5,A'),
  calm: yearCsv('direction,speed,stability', (i) => `calm,0,${i % 2 ? 'G' : 'B'}`),
  'finely recorded': yearCsv('direction,speed,stability', (i) => [
    POINTS[(7 * i) % 16],
    (0.5 + (i % 101) / 67).toFixed(4),
    'F',
  ]),
};

async function caseOf(year, sources, { roughness = 0.1, ...changes } = {}) {
  const weather = { hourly: 'hours.csv', anemometer_height: 10 };
  const content = scenario({ road_model: { method: 'similarity', roughness }, weather, sources, ...changes });
  return (await loadScenario(site(content, { 'hours.csv': YEARS[year] }))).cases[0];
}

const annual = (owner, backend = 'cpu') => planAnnual([{ owner, pollutant: 'NOx' }], backend);
const gridOf = (count, spacingM) => {
  const westM = (-(count - 1) / 2) * spacingM;
  return { westM, southM: westM, spacingM, columns: count, rows: count, heightM: 1.5 };
};
const listed = (grid, indices) => indices.map((i) => ({ at: gridPoint(grid, i), heightM: grid.heightM }));

/** Every receptor near the middle, and fewer further out. */
const sampleOf = (grid, every) =>
  range(grid.columns * grid.rows).filter((i) => {
    const steps = Math.hypot(...gridPoint(grid, i)) / grid.spacingM;
    return i % (steps < 8 ? 1 : steps < 40 ? every : 8 * every + 1) === 0;
  });

/** Under a viaduct, a value may be too small to mean anything. */
function expectWithinOnePercent(found, exact) {
  const kept = range(exact.length).filter((i) => exact[i] > 1e-15);
  expectNear(
    kept.map((i) => found[i]),
    kept.map((i) => exact[i]),
    0.01,
  );
}

const ROADS = [
  ['changing', BENT, 7, 1, 0.1, 10],
  ['changing', SHORT, 7, 1, 0.001, 10],
  ['changing', SHORT, 1, 0, 1, 1],
  ['changing', BENT, 100, 1, 0.1, 10],
  ['changing', BENT, 13, 8, 0.1, 10],
  ['changing', SHORT, 7, 20, 0.1, 10],
  ['stable, from all round', SHORT, 7, 1, 0.001, 10],
  ['stable, from all round', BENT, 22, 1, 0.1, 5],
  ['unstable, from one side', SHORT, 7, 1, 1, 10],
  ['calm', BENT, 7, 1, 0.1, 10],
  ['finely recorded', BENT, 7, 1, 0.1, 10],
];

describe('annual means', () => {
  test.each([...ROADS, ['stable, from one side', BENT, 7, 8, 0.001, 10]])(
    'at each receptor: %s, %j, %s m wide, %s m high, over %s m',
    async (year, path, width, height, roughness) => {
      const owner = await caseOf(year, { main: road({ path, width, height }) }, { roughness });
      const random = seeded(3);
      const around = range(40).map((i) =>
        [Math.cos(7 * random()), Math.sin(7 * random())].map((each) => each * 0.1 * 1.36 ** i),
      );
      const receptors = [...around, path[0], [-50, 0], [7, 4.5]].map((at) => ({ at, heightM: 1.5 }));
      const [[found], [exact]] = await Promise.all(
        ['cpu', 'direct'].map((backend) => evaluate(annual(owner, backend), receptors)),
      );
      expectWithinOnePercent(found, exact);
    },
  );

  test.each(ROADS)(
    'in bands: %s, %j, %s m wide, %s m high, over %s m',
    async (year, path, width, height, roughness, spacing) => {
      const [job, grid] = [
        annual(await caseOf(year, { main: road({ path, width, height }) }, { roughness })),
        gridOf(301, spacing),
      ];
      expect(planBands(job.roads, 1, grid).others).toEqual([]);
      // A job of few pairs would not go through the bands, so the road is there many times.
      const copies = Math.ceil(25 / job.roads[0].year.tuned.length);
      job.roads = Array(copies).fill(job.roads[0]);
      const [[values], some] = [await evaluate(job, grid), sampleOf(grid, 5)];
      expect(values.at(-1)).not.toBe((await evaluate(job, listed(grid, [values.length - 1])))[0][0]);
      expectWithinOnePercent(
        some.map((i) => values[i]),
        (await evaluate(job, listed(grid, some)))[0],
      );
    },
  );

  test('fine speeds share a ladder of airs, and stable wind from one side is left out of the bands', async () => {
    const { year } = (await caseOf('finely recorded', { main: road() })).roads[0];
    expect([year.exact.length, year.tuned.length]).toEqual([101, 32]);
    expect(
      planBands(annual(await caseOf('stable, from one side', { main: road() })).roads, 1, gridOf(101, 10)).others,
    ).toHaveLength(1);
  });

  test('a coarse grid over many widths holds, passes its self-check, and has the same bytes on two workers', async () => {
    const random = seeded(5);
    const place = () => [1500 * random() - 750, 1500 * random() - 750];
    const links = range(40).map((i) => [`r${i}`, road({ path: [place(), place()], width: 6 + i / 8 })]);
    const [job, grid, audit] = [
      annual(await caseOf('changing', Object.fromEntries(links))),
      gridOf(61, 35),
      new Audit(),
    ];
    const [[values], some] = [await evaluate(job, grid, { workers: 1, audit }), sampleOf(grid, 11)];
    const [each] = await evaluate(job, listed(grid, some));
    expect(values[some[0]]).not.toBe(each[0]);
    expectWithinOnePercent(
      some.map((i) => values[i]),
      each,
    );
    expect(audit.selfCheck.worstErrorPercent).toBeLessThan(1);
    expect((await evaluate(job, grid, { workers: 2 }))[0]).toEqual(values);

    const spoilt = new Audit();
    spoilt.check(job, grid, [values.map((value) => 1.05 * value)], 0);
    expect(spoilt.selfCheck.worstErrorPercent).toBeGreaterThan(4);
  });
});

test.each(['changing', 'stable, from one side', 'unstable, from one side'])(
  'many widths share a ladder, in the year and in every hour: %s',
  async (year) => {
    const moved = ([x, y], i) => [x + 3000 * i, y];
    const links = range(41).map((i) => {
      const path = (i % 2 ? BENT : SHORT).map((at) => moved(at, i));
      return [`r${i}`, road({ path, width: 3.9 * 1.05 ** i, height: i % 3 ? 1 : 8 })];
    });
    const owner = await caseOf(year, Object.fromEntries(links), { hour_by_hour: true });
    const random = seeded(7);
    const receptors = range(year === 'changing' ? 20 : 246).map((i) => ({
      at: moved([60 * random() - 30, 60 * random() - 30], i % 41),
      heightM: 1.5,
    }));
    const { others } = planBands(annual(owner).roads, 1, gridOf(61, 10));
    expect(others.length > 0).toBe(year === 'stable, from one side');
    for (const { shape } of others) expect(owner.roads.map((each) => each.shape)).toContainEqual(shape);
    expect(planHourly(owner, 'cpu').roads).toHaveLength(2 * planHourly(owner, 'direct').roads.length);
    for (const plan of [annual, planHourly]) {
      const [found, exact] = await Promise.all(['cpu', 'direct'].map((each) => evaluate(plan(owner, each), receptors)));
      exact.forEach((layer, l) => layer.some(Boolean) && expectWithinOnePercent(found[l], layer));
    }
  },
);

test.each([
  ['changing', BENT, 1, 10],
  ['changing', BENT, 8, 40],
  ['stable, from all round', BENT, 1, 20],
  ['unstable, from one side', BENT, 1, 10],
  ['finely recorded', SHORT, 1, 10],
])('every hour, through the boxes: %s, %j, %s m high', async (year, path, height, spacing) => {
  const sources = {
    a: road({ path, height }),
    b: road({ path: range(9).map((i) => [200 + 9 * i, -300 + i * i]), width: 13 }),
  };
  const owner = await caseOf(year, sources, {
    hour_by_hour: true,
    pollutants: ['NO2'],
    background: { NOx: 0.016, NO2: 0.012 },
  });
  const grid = gridOf(year === 'changing' || year === 'finely recorded' ? 65 : 161, spacing);
  const some = range(0, grid.columns ** 2, Math.ceil(grid.columns ** 2 / 29));
  const found = await evaluate(planHourly(owner, 'cpu'), grid);
  const exact = await evaluate(planHourly(owner, 'direct'), listed(grid, some));
  exact.forEach(
    (layer, l) =>
      layer.some(Boolean) &&
      expectWithinOnePercent(
        some.map((i) => found[l][i]),
        layer,
      ),
  );
});

test.each([
  ['at grade', 1, {}],
  ['a viaduct', 12, {}],
  ['under a lid', 1, { lid: 30 }],
  ['in a stated class', 1, { stability: 'B', speed: [1, 3] }],
])('the search finds the worst hour of an exhaustive one: %s', async (_, height, one_hour) => {
  const sources = {
    a: road({ path: BENT, height }),
    b: road({
      path: [
        [200, -300],
        [230, -200],
      ],
      width: 13,
    }),
  };
  const owner = await caseOf('calm', sources, { annual: false, one_hour });
  const job = planOneHour(owner, owner.oneHours[0], 'NOx');
  for (const at of [
    [-40, 0],
    [30, -15],
    [-100, 150],
    [900, -700],
  ]) {
    const [found, degrees] = worstHourAt(job, at, 1.5);
    const directions = [...range(0, 360, 6), ...range(-3, 3.1, 0.5).map((turn) => degrees + turn)];
    expect(found / worstHourAt({ ...job, backend: 'direct', directions }, at, 1.5)[0]).toBeGreaterThan(0.99);
  }
});
