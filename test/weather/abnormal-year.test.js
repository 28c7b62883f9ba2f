import { join } from 'node:path';
import { expect, test } from 'vitest';
import { weather } from '../../src/index.js';
import { testClass } from '../../src/weather/abnormal-year.js';
import { hoursFrom, weatherCsv } from '../support/hours.js';
import { expectNear, folderWith, published, ROOT } from '../support/site.js';

const table = join(ROOT, 'test/published/abnormal-year.csv');

test('all 63 published rows: F₀ within 0.006 and the limits within 1', async () => {
  const { abnormalYear } = await weather([table], { out: folderWith() });
  const rows = published('abnormal-year.csv');
  expect(abnormalYear.classes).toHaveLength(63);
  rows.forEach((row, i) => {
    const { name, f0, upper, lower } = abnormalYear.classes[i];
    expect(name).toBe(`${row.station} ${row.class}`);
    expect(Math.abs(f0 - row.F0), name).toBeLessThanOrEqual(0.006);
    if (row.upper_1pct) expect(Math.abs(upper - row.upper_1pct), name).toBeLessThanOrEqual(1);
    if (row.lower_1pct) expect(Math.abs(lower - row.lower_1pct), name).toBeLessThanOrEqual(1);
  });
});

test("a table's station and year can be chosen", async () => {
  const { abnormalYear, warnings } = await weather([table], { out: folderWith(), station: 'A', year: 2019 });
  expect(abnormalYear.classes[0]).toMatchObject({ name: 'S', count: 272, reference: { length: 9 } });
  expect(warnings).toMatchObject([{ cause: expect.stringContaining('9 reference years') }]);
});

// F(1, 9) is the square of Student's t with 9 degrees: 3.250, 2.685 and 2.262.
test.each([
  [1, 3.25],
  [2.5, 2.685],
  [5, 2.262],
])('the limits at %d%', (alpha, t) => {
  const reference = [90, 110, 90, 110, 90, 110, 90, 110, 90, 110];
  const reach = 10 * t * Math.sqrt(11 / 9);
  const at = (count) => testClass({ name: 'N', reference, count }, alpha);
  expectNear(at(100).upper - 100, reach, 2e-4);
  expect([at(99.9 + reach).rejected, at(100.1 + reach).rejected, at(99.9 - reach).rejected]).toEqual([
    false,
    true,
    true,
  ]);
});

test('reference years that are all alike give no NaN', () => {
  expect(testClass({ reference: [0, 0, 0], count: 0 }, 1)).toMatchObject({ f0: 0, rejected: false });
  expect(testClass({ reference: [0, 0, 0], count: 2 }, 1)).toMatchObject({ f0: undefined, rejected: true });
});

test('hourly years are counted by direction and speed class', async () => {
  // The wind is from the east on the first days of each year, and otherwise from the north.
  const eastDays = { 2017: 10, 2018: 12, 2019: 11, 2020: 30 };
  const content = weatherCsv(hoursFrom('2017-01-01', 1461), ({ year, month, day }) => ({
    direction: month === 1 && day <= eastDays[year] ? 4 : 0,
    speed: 2,
  }));
  const folder = folderWith({ 'years.csv': content });
  const options = { out: join(folder, 'out'), abnormal: true, year: 2020 };
  const { classes, referenceYears } = (await weather([join(folder, 'years.csv')], options)).abnormalYear;
  expect(referenceYears).toEqual([2017, 2018, 2019]);
  expect(classes.find(({ name }) => name === 'E')).toMatchObject({
    reference: [240, 288, 264],
    count: 720,
    rejected: true,
  });
  expect(classes.find(({ name }) => name === '2.0~2.9')).toMatchObject({ reference: [8760, 8760, 8760], count: 8784 });
  await expect(weather([join(folder, 'years.csv')], { ...options, year: 2018 })).rejects.toThrow(/1 reference years/);
});
