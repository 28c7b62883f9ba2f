import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { monitor } from '../../src/index.js';
import { exclusion2, percentile98 } from '../../src/monitoring/statistics.js';
import { hoursFrom } from '../support/hours.js';
import { cli, expectNear, folderWith, lines, messages, runSite, scenario } from '../support/site.js';

const survey = (headings, cells, days = 365) =>
  lines(
    `date,hour,${headings}`,
    hoursFrom('2021-01-01', days).map((h) => `${h.date},${h.hour},${cells(h, Math.floor(h.i / 24) + 1)}`),
  );
function summarise(content, options) {
  const folder = folderWith({ 'in.csv': content });
  return monitor([join(folder, 'in.csv')], { out: join(folder, 'out'), ...options });
}
const first = async (...args) => (await summarise(...args)).measurements.pollutants[0];

test.each([
  [365, 358, 358],
  [325, 319, 318],
  [250, 245, 245],
])('of %d days, the 98%% value is number %d and the 2%% exclusion value %d', (days, p98, x2) => {
  const means = Array.from({ length: days }, (_, i) => days - i);
  expect([percentile98(means), exclusion2(means)]).toEqual([p98, x2]);
});

test('a year in which day n has n/10 ppb', async () => {
  const { summaries, percentile98, verdicts } = await first(survey('NO2 (ppb)', (_, day) => day / 10));
  expectNear([summaries[0].mean, percentile98], [0.0183, 0.0358], 1e-12);
  // Spring is days 60 to 151.
  expect(summaries[1]).toMatchObject({
    period: 'spring',
    validDays: 92,
    mean: 0.01055,
    highestDay: { value: 0.0151, date: '2021-05-31' },
  });
  expect(verdicts).toEqual([{ statistic: 'daily', value: 0.0358, limit: 0.06, met: true }]);
});

test('a day needs 20 hours, and a year 6,000', async () => {
  const { measurements, warnings } = await summarise(
    survey('SO2(ppm)', ({ hour }, day) => (hour > 18 + day ? '-' : day / 100), 2),
  );
  expect(measurements.pollutants[0].summaries[0]).toMatchObject({
    hours: 39,
    validDays: 1,
    highestDay: { value: 0.02 },
  });
  expect(measurements.pollutants[0].exclusion2).toBeUndefined();
  expect(warnings[0].cause).toMatch(/39 valid hours/);
});

test('two days running over the limit fail SPM, though its 2% exclusion value passes', async () => {
  const { verdicts } = await first(survey('SPM(μg/m3)', (_, day) => (day === 40 || day === 41 ? 101 : 100)));
  expect(Object.fromEntries(verdicts.map(({ statistic, met }) => [statistic, met]))).toEqual({
    daily: true,
    'consecutive-days': false,
    'highest-day': false,
    'highest-hour': true,
  });
});

test("CO is judged on the day's three blocks of eight hours", async () => {
  const { verdicts } = await first(survey('CO(ppm)', ({ hour }) => (hour > 4 && hour <= 12 ? 30 : 2), 1));
  expect(verdicts.at(-1)).toEqual({ statistic: 'highest-eight-hours', value: 16, limit: 20, met: true });
});

test('a column with no unit is refused if it cannot be ppm', async () => {
  await expect(summarise(survey('NO2', () => 14, 2))).rejects.toThrow(/too high to be in ppm/);
});

test('999 for a missing value is refused, and sites are not pooled', async () => {
  await expect(summarise(survey('NO2(ppb)', ({ hour }) => (hour === 3 ? 999 : 14), 2))).rejects.toThrow(
    /999 looks like a mark/,
  );
  await expect(summarise(survey('調査地点,NO2(ppb)', (_, day) => `${'AB'[day - 1]},14`, 2))).rejects.toThrow(
    /several stations: A, B/,
  );
});

test('the command prints the statistics and verdicts', () => {
  const cwd = folderWith({ 'in.csv': survey('NO2(ppm)', () => 0.07) });
  expect(cli(['monitor', 'i*.csv'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/98% value +0.07 +0.06 +EXCEEDS/),
  });
});

describe('a background', () => {
  const files = {
    'a.csv': survey('NO(ppm),NO2(ppm),SPM(mg/m3)', ({ hour }) => `0.004,${hour % 2 ? 0.01 : 0.02},0.02`),
  };
  const backgrounds = async (background) =>
    (await runSite(scenario({ pollutants: ['NO2', 'SPM'], background }), files)).results.map((each) => each.background);

  test('is the mean of measured hours, unless a pollutant has its own', async () => {
    expect(await backgrounds({ hourly: 'a.csv' })).toEqual([0.019, 0.015, 0.02]);
    expect(await backgrounds({ hourly: ['a*.csv'], year: 2021, SPM: 0.03 })).toEqual([0.019, 0.015, 0.03]);
    expect(await backgrounds({ NOx: 0.05, NO2: { hourly: 'a.csv' }, SPM: 0.03 })).toEqual([0.05, 0.015, 0.03]);
  });

  test('from a short survey gets a warning', async () => {
    const short = { 'a.csv': survey('NOx(ppm)', () => 0.01, 7) };
    expect(await messages(scenario({ background: { hourly: 'a.csv' } }), short, 'warnings')).toEqual([
      expect.stringMatching(/only 168 hours, with none in spring/),
    ]);
  });
});

describe('a fit', () => {
  // Worked separately, for the first three: slope 2, intercept 0.006, and R² = 1 − 6/806.
  const stations = lines(
    'prefecture,station_class,hours,annual,daily',
    ['京都府,1,8000,0.01,0.025', '京都府,1,6000,0.02,0.048', '京都府,1,8000,0.03,0.065'],
    ['京都府,1,5999,0.01,0.09', '京都府,2,8000,0.01,0.09', '東京都,1,8000,0.01,0.09'],
  );

  test('takes the chosen stations with 6,000 hours', async () => {
    const [{ a, b, n, r2 }] = (await summarise(stations, { prefecture: ['京都'], stationClass: 'general' })).fits;
    expectNear([a, b, n, r2], [2, 0.006, 3, 1 - 6 / 806], 1e-9);
    await expect(summarise(stations, { prefecture: ['大阪'] })).rejects.toThrow(/no station in "大阪"/);
  });

  test('serves a run, which records it and plots it', async () => {
    const pairs = lines(
      'NOx,NO2',
      [0.01, 0.02, 0.05].map((nox) => `${nox},${0.3 * nox ** 0.8}`),
    );
    const conversion = {
      no2: { method: 'power', fit: { stations: 'pairs.csv' } },
      daily: { NO2: { method: 'linear', fit: { stations: 's.csv', prefecture: '京都府', station_class: 1 } } },
    };
    const content = scenario({ pollutants: ['NO2'], background: { NOx: 0.02, NO2: 0.013 }, conversion });
    const { results, out } = await runSite(content, { 's.csv': stations, 'pairs.csv': pairs });
    const [nox, no2] = results;
    expectNear([no2.contribution, no2.daily], [0.3 * (nox.total ** 0.8 - 0.02 ** 0.8), 2 * no2.total + 0.006], 1e-8);
    expect(JSON.parse(readFileSync(join(out, 'run.json'))).cases[0].conversion.daily.NO2).toMatchObject({
      standing: 'fitted',
      n: 3,
    });
    const svg = readFileSync(join(out, 'fits/base/NO2-daily.svg'), 'utf8');
    expect(svg).toContain('n = 3,  R² = 0.993');
    expect(svg.match(/<circle/g)).toHaveLength(3);
  });

  test('to stations that are all alike is refused', async () => {
    await expect(summarise(lines('annual,daily', '0.001,0.002', '0.001,0.003', '0.001,0.004'))).rejects.toThrow(
      /no conversion can be fitted/,
    );
  });
});
