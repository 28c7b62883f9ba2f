import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { max, mean, range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { evaluate } from '../../../src/engine/evaluate.js';
import { planHourly } from '../../../src/engine/hourly/plan.js';
import { explain } from '../../../src/index.js';
import { loadScenario } from '../../../src/scenario/load.js';
import { wordText } from '../../support/report.js';
import { expectNear, messages, readCsv, road, runSite, site } from '../../support/site.js';
import { changingWeather, hourByHour, yearCsv } from '../../support/year.js';

const WEATHER = { 'hours.csv': changingWeather() };
const point = (changes) => ({ type: 'point', at: [0, 200], height: 5, emission: { NOx: '1 ml/s' }, ...changes });
const atOrigin = { points: { school: { at: [0, 0] } } };
const of = (results, pollutant, period = 'hour-by-hour') =>
  results.find((each) => each.pollutant === pollutant && each.period === period);

const emission = { NOx: '30 ml/s', SPM: '3 mg/s' };
const SOURCES = {
  main: road(),
  viaduct: road({
    path: [
      [-300, 80],
      [300, 140],
    ],
    height: 9,
    width: 14,
    traffic: { project: 'traffic.csv' },
  }),
  machine: point({ at: [90, -60], emission, hours: ['8-17'], days_per_year: 240 }),
  stack: point({
    at: [-200, -150],
    height: 25,
    emission,
    stack: { wet_gas: '9000 Nm3/h', temperature: 150, diameter: 0.8 },
  }),
  yard: {
    type: 'area',
    polygon: [
      [40, 20],
      [160, 30],
      [120, 110],
    ],
    height: 3,
    emission,
    hours: ['8-17'],
  },
  barge: {
    type: 'route',
    group: 'ships',
    path: [
      [-250, -40],
      [-60, 60],
      [0, 300],
    ],
    height: 5,
    emission,
  },
};

test.each(Object.keys(SOURCES))('for %s, the mean of the hours is the annual mean from their tables', async (name) => {
  const { results } = await runSite(hourByHour({ sources: { [name]: SOURCES[name] } }), WEATHER, { backend: 'direct' });
  const [hourly, annual] = [of(results, 'NOx'), of(results, 'NOx', 'year')];
  if (!SOURCES[name].traffic) return expectNear(hourly.contribution, annual.contribution, 3e-4);
  // A road's table has the mean speed where the hours have the mean of 1/u, which is larger. One speed makes them equal.
  expect(hourly.contribution).toBeGreaterThan(annual.contribution);
  const even = await runSite(
    hourByHour({ sources: { [name]: SOURCES[name] } }),
    { 'hours.csv': changingWeather([0, 3]) },
    { backend: 'direct' },
  );
  expectNear(of(even.results, 'NOx').contribution, of(even.results, 'NOx', 'year').contribution, 1e-7);
});

// The method's worked values at 200 m, in class D.
const [WIND, WEAK, CALM] = [4.7981e-4, 4.4368e-4, 2.7768e-5];

test('each hour has its own weather and emission', async () => {
  const weathers = ['N,2.5,D', 'N,0.7,D', 'calm,0,D', 'S,2.5,D', 'N,5,D'];
  const files = { 'hours.csv': yearCsv('direction,speed,stability', (i) => weathers[i % 5]) };
  const { out, results } = await runSite(
    hourByHour({ sources: { a: point({ hours: ['0-6'], days_per_year: 73 }) }, receptors: atOrigin }),
    files,
  );
  const rows = readCsv(join(out, 'hourly/base/school.csv'));
  expectNear(
    rows.slice(0, 8).map((row) => Number(row.NOx_contribution)),
    [WIND, WEAK, CALM, 0, WIND / 2, WIND, 0, 0],
    2e-4,
  );
  expect([rows.length, rows[23].date, rows[23].hour]).toEqual([8760, '2023-01-01', '24']);
  // Any day may be a working day, while the mean counts one in five.
  expectNear(of(results, 'NOx').maximum, WIND, 2e-4);
  expectNear(of(results, 'NOx').contribution, (1.5 * WIND + WEAK + CALM) / 5 / 4 / 5, 2e-4);
  expectNear(
    mean(rows, (row) => row.NOx_averaged),
    of(results, 'NOx').contribution,
    1e-9,
  );
});

test("days are ranked with their measured background, and NO2 takes each hour's ratio", async () => {
  // The background rises day by day, and on the last day NO2 is all of NOx.
  const level = (i) => (1 + Math.floor(i / 24)) / 10_000;
  const files = {
    'hours.csv': yearCsv('direction,speed,stability', () => 'N,2.5,D'),
    'air.csv': yearCsv('NOx (ppm),NO2 (ppm),SPM (mg/m3)', (i) => [(i < 8736 ? 4 : 1) * level(i), level(i), level(i)]),
  };
  const content = hourByHour({
    pollutants: ['NO2', 'SPM'],
    background: { hourly: 'air.csv' },
    sources: { a: point({ emission: { NOx: '10 ml/s', SPM: '1 mg/s' } }) },
    receptors: { ...atOrigin, grid: { x: [-10, 0], y: [-10, 0], spacing: 10 } },
    hour_by_hour: { thresholds: { SPM: [0.036] } },
    targets: { SPM: { one_hour: 0.036 } },
  });
  const { results, out } = await runSite(content, files);
  // Of 365 days, the 98% value is number 358, and so is the highest after dropping 7.
  expectNear([of(results, 'NO2').daily, of(results, 'SPM').daily], [0.0358 + 2.5 * WIND, 0.0358 + WIND], 1e-5);
  expectNear(of(results, 'NO2').maximum, 10 * WIND, 2e-4);
  expect(of(results, 'NO2').hourly).toMatchObject({
    days: 365,
    maximumAt: expect.stringContaining('2023-12-31'),
    estimate: of(results, 'NO2', 'year').daily,
  });
  expect(of(results, 'SPM').verdicts.map(({ statistic, met }) => `${statistic} ${met}`)).toEqual([
    'daily true',
    'highest-hour true',
    'highest-hour false',
  ]);
  // From day 356, the background and 0.00048 pass 0.036.
  expect(readCsv(join(out, 'hours-over.csv')).find((row) => row.pollutant === 'SPM')).toMatchObject({
    hours: '240',
    of_hours: '8760',
  });
  const rows = readCsv(join(out, 'results.csv')).filter(
    (row) => row.period === 'hour-by-hour' && row.receptor === 'school' && row.pollutant === 'NO2',
  );
  expect(rows.map((row) => row.statistic)).toEqual([
    'contribution',
    'contribution',
    'background',
    'total',
    'daily',
    'maximum',
  ]);
});

const mixed = (changes) =>
  hourByHour({
    pollutants: ['NO2', 'SPM'],
    background: { NOx: 0.016, NO2: 0.012, SPM: 0.015 },
    conversion: { groups: { ships: { no2: 'ratio' } } },
    sources: SOURCES,
    ...changes,
  });
const AIR = yearCsv('NOx (ppm),NO2 (ppm),SPM (mg/m3)', (i) =>
  i % 37 ? [0.02 + (i % 13) / 500, 0.005 + (i % 7) / 500, (i % 101) / 2000] : ',,',
);

test.each([
  ['a constant background', {}],
  ['measured hours, smoothed', { background: { hourly: 'air.csv' }, sector_smoothing: true }],
])('with %s, cpu is within 1%% of direct, and the grid agrees with a named receptor', async (_, changes) => {
  const files = { 'hours.csv': changingWeather([0.2, 0.6, 0.9, 1.1, 1.8, 2.9, 6.3]), 'air.csv': AIR };
  const content = mixed({
    ...changes,
    receptors: { points: { school: { at: [90, 40] } }, grid: { x: [-210, 90], y: [-60, 140], spacing: 100 } },
  });
  const [owner] = (await loadScenario(site(content, files))).cases;
  const [cpu, direct] = await Promise.all(
    ['cpu', 'direct'].map((backend) => evaluate(planHourly(owner, backend), owner.grid, { workers: 1 })),
  );
  cpu.forEach((layer, l) => expectNear(layer, direct[l], 0.01));
  expect(await evaluate(planHourly(owner, 'cpu'), owner.grid, { workers: 2 })).toEqual(cpu);
  const { results } = await runSite({ ...content, receptors: { points: content.receptors.points } }, files, {
    backend: 'direct',
  });
  const named = ['NOx', 'NO2', 'SPM']
    .map((name) => of(results, name))
    .flatMap(({ contribution, maximum, daily = 0 }) => [contribution, maximum, daily]);
  expectNear(
    named,
    direct.map((layer) => layer[7]),
    1e-9,
  );
});

test('every statistic is mapped and reported, and explained', async () => {
  const content = mixed({
    pollutants: ['NO2'],
    sources: { main: SOURCES.main, machine: SOURCES.machine },
    receptors: { ...atOrigin, grid: { x: [-100, 200], y: [-200, 200], spacing: 20 } },
  });
  const { files, out, results, warnings } = await runSite(content, WEATHER, { only: undefined });
  for (const stem of ['NO2-daily', ...['', '-daily', '-maximum'].map((suffix) => `NO2-hour-by-hour${suffix}`)])
    expect(files).toEqual(expect.arrayContaining([`grids/base/${stem}.tif`, `maps/base/${stem}.png`]));
  expect(wordText(out)).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^The same by regression ?\(ppm\)$/),
      of(results, 'NO2').hourly.maximumAt,
    ]),
  );
  expect(warnings.map(({ cause }) => cause).join()).toMatch(/NO2 background is constant/);
  expect(of(results, 'NO2').verdicts).toEqual([]);
  expect(JSON.parse(readFileSync(join(out, 'run.json'))).selfCheck.worstErrorPercent).toBeLessThan(1);
  const { shares } = of((await explain(site(content, WEATHER), 'school')).results, 'NO2');
  for (const each of Object.values(shares))
    expectNear(
      sum(each, ({ value }) => value),
      of(results, 'NO2').contribution,
      1e-9,
    );
});

test("a section's hours are those of the manual's layout", async () => {
  const sections = { km3: { road: 'main', at: [0, 0], offsets: { east: 100 } } };
  const { results, out } = await runSite(hourByHour({ receptors: { sections } }), {
    'hours.csv': changingWeather([0, 3]),
  });
  expectNear(of(results, 'NOx').contribution, of(results, 'NOx', 'year').contribution, 1e-9);
  expectNear(
    max(readCsv(join(out, 'hourly/base/1-km3_east.csv')), (row) => Number(row.NOx_contribution)),
    of(results, 'NOx').maximum,
    1e-9,
  );
});

test.each([
  [{ weather: { wind_by_hour: 'wind.csv' } }, {}, /needs hourly weather/],
  [{ hour_by_hour: { series: ['schol'] } }, {}, /Did you mean "school"/],
  [{ hour_by_hour: { thresholds: { NO2: [60] } } }, {}, /divide it by 1000/],
  [
    { background: { hourly: 'air.csv' } },
    { 'air.csv': AIR.replaceAll('2023-', '2022-') },
    /only 0 of the weather's 8760 hours/,
  ],
  [
    {},
    {
      'hours.csv':
        WEATHER['hours.csv'] +
        range(1, 25)
          .map((hour) => `2024-06-01,${hour},N,2,D\n`)
          .join(''),
    },
    /over a year/,
  ],
])('%j is refused', async (changes, files, pattern) => {
  expect((await messages(hourByHour(changes), { ...WEATHER, ...files })).join('\n')).toMatch(pattern);
});

test('the exponential model gives the same mean from the hours as from the tables, at points and on the grid', async () => {
  const content = hourByHour({
    pollutants: ['NO2'],
    background: { NOx: 0.02, NO2: 0.012 },
    conversion: {
      no2: { method: 'exponential', ozone: { day: 0.028, night: 0.013 } },
      groups: { ships: { no2: 'ratio' } },
    },
    sources: SOURCES,
    receptors: { ...atOrigin, grid: { x: [20, 80], y: [-30, 0], spacing: 30 } },
  });
  // 3.5 m/s is the speed that its class stands for.
  const weather = { 'hours.csv': changingWeather([0, 3.5]) };
  const { results } = await runSite(content, weather);
  const [hourly, annual] = [of(results, 'NO2'), of(results, 'NO2', 'year')];
  expectNear(...[hourly, annual].map(({ groups }) => groups.map(({ value }) => value)), 0.005);
  expect(hourly.contribution).toBeLessThan(0.7 * of(results, 'NOx').contribution);
  for (const sources of [SOURCES, { stack: SOURCES.stack, yard: SOURCES.yard }]) {
    const { cases } = await loadScenario(
      site({ ...content, sources, conversion: { no2: content.conversion.no2 } }, weather),
    );
    const [, , , mean] = await evaluate(planHourly(cases[0], 'cpu'), cases[0].receptors);
    const again = await runSite({ ...content, sources, conversion: { no2: content.conversion.no2 } }, weather);
    expectNear(mean, of(again.results, 'NO2', 'year').contribution, 0.005);
  }
});
