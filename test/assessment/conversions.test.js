import { describe, expect, test } from 'vitest';
import { NO2_ROAD } from '../../data/conversions.js';
import { substanceOf } from '../../data/substances.js';
import { dailyValue } from '../../src/assessment/conversions.js';
import { judge } from '../../src/assessment/verdicts.js';
import { no2Contribution } from '../../src/dispersion/no2.js';
import { expectNear, published, road, runSite, scenario } from '../support/site.js';

const lastDigit = (printed) => 10 ** -printed.split('.')[1].length;

test('all 114 published daily values, within 1.1 units of their last digit', () => {
  const rows = published('daily-conversion.csv');
  expect(rows).toHaveLength(114);
  for (const { pollutant, method, slope, intercept, background, annual, daily } of rows) {
    const coefficients = method === 'linear' ? { a: +slope, b: +intercept } : substanceOf(pollutant).daily.road2013;
    const value = dailyValue({ method, ...coefficients }, annual - background, +background);
    expect(Math.abs(value - daily), `${pollutant} ${annual}`).toBeLessThanOrEqual(1.1 * lastDigit(daily));
  }
});

test.each(published('no2-conversion.csv'))('the published NO2 by $method from $NOx ppm', (row) => {
  const background = { NOx: +row.background_NOx, NO2: +row.background_NO2 };
  const convert = (nox) => no2Contribution({ method: row.method, ...NO2_ROAD[row.method] }, nox, background);
  // Both numbers are printed rounded, so their intervals must meet.
  const half = lastDigit(row.NO2) / 2;
  expect(convert(row.NOx - half)).toBeLessThanOrEqual(+row.NO2 + half);
  expect(convert(+row.NOx + half)).toBeGreaterThanOrEqual(row.NO2 - half);
});

describe('in a run', () => {
  const background = { NOx: 0.02, NO2: 0.012, SPM: 0.015 };
  const sources = { main: road({ traffic: { trucks: 'traffic.csv', existing: 'traffic.csv' } }) };
  const both = async (changes) => {
    const { results, warnings } = await runSite(scenario({ pollutants: ['NO2'], background, sources, ...changes }));
    return { nox: results[0], no2: results[1], warnings };
  };

  test.each([
    [undefined, (r) => 0.0714 * r ** 0.438 * (1 - 0.02 / (r + 0.02)) ** 0.801],
    ['road-2000', (r) => 0.0587 * r ** 0.416 * (1 - 0.02 / (r + 0.02)) ** 0.63],
    [{ method: 'road-2000', c: 0.7 }, (r) => 0.0587 * r ** 0.416 * (1 - 0.02 / (r + 0.02)) ** 0.7],
    ['ratio', (r) => r * 0.6],
    [{ method: 'power', a: 0.25, b: 0.7 }, (r) => 0.25 * (r + 0.02) ** 0.7 - 0.25 * 0.02 ** 0.7],
  ])('%j converts the sum of NOx, with existing first', async (method, formula) => {
    const { nox, no2 } = await both({ conversion: { no2: method } });
    const [whole, half] = [formula(nox.contribution), formula(nox.contribution / 2)];
    expect(no2.groups.map(({ group }) => group)).toEqual(['existing', 'trucks']);
    expectNear(
      no2.groups.map(({ value }) => value),
      [half, whole - half],
      1e-9,
    );
    expectNear([no2.total, no2.projectPercent], [whole + 0.012, (100 * (whole - half)) / (whole + 0.012)], 1e-9);
  });

  test('a linear daily value is judged against the standard and the local targets', async () => {
    const conversion = { daily: { NO2: { method: 'linear', a: 2, b: 0.02 } } };
    const { no2 } = await both({ conversion, targets: { NO2: { daily: 0.04, annual: 0.02 } } });
    expectNear(no2.daily, 2 * no2.total + 0.02, 1e-12);
    expect(no2.verdicts).toMatchObject([
      { against: 'standard', limit: 0.06, met: true, zone: 'within' },
      { against: 'target', statistic: 'daily', met: false },
      { against: 'target', statistic: 'total', met: true },
    ]);
  });

  test('more NO2 than NOx is kept, with a warning', async () => {
    const { nox, no2, warnings } = await both({ background: { NOx: 0.0005, NO2: 0.0005 } });
    expect(no2.contribution).toBeGreaterThan(nox.contribution);
    expect(warnings[0].cause).toMatch(/more NO2 than NOx at school/);
  });

  test('the gases differ by their millilitres a gram, which a scenario can override', async () => {
    const factor = { small: 1, large: 1 };
    const factors = { NOx: factor, SPM: factor, SO2: factor, CO: factor };
    const all = scenario({ pollutants: Object.keys(factors), sources: { main: road({ factors }) } });
    const perGram = async (changes) => {
      const { results } = await runSite({ ...all, ...changes });
      return results.map((each) => (1000 * each.contribution) / results[1].contribution);
    };
    expectNear(await perGram(), [523, 1000, 376, 859], 1e-6);
    expectNear(await perGram({ coefficients: { ml_per_gram: { CO: 800 } } }), [523, 1000, 376, 800], 1e-6);
  });
});

test('no contribution and no background give no NaN', () => {
  expect(no2Contribution({ method: 'road-2013', ...NO2_ROAD['road-2013'] }, 0, { NOx: 0, NO2: 0 })).toBe(0);
  expectNear(dailyValue({ method: 'road-2013', ...substanceOf('NO2').daily.road2013 }, 0, 0), 0.0082, 1e-12);
});

test.each([
  ['NO2', 0.0399, true, 'below'],
  ['NO2', 0.06, true, 'within'],
  ['NO2', 0.060001, false, 'above'],
  ['SPM', 0.1, true, undefined],
  ['SPM', 0.1001, false, undefined],
  ['SO2', 0.0401, false, undefined],
  ['CO', 10, true, undefined],
])('%s at a daily value of %d', (pollutant, daily, met, zone) => {
  const [verdict] = judge({ pollutant, period: 'year' }, { daily }, {});
  expect([verdict.met, verdict.zone]).toEqual([met, zone]);
});
