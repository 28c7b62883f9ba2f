import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { comparisonText } from '../../src/cli/text/planning.js';
import { resultText } from '../../src/cli/text/results.js';
import { builtInFactor } from '../../src/emissions/vehicle-factors.js';
import { compare } from '../../src/index.js';
import {
  contributions,
  expectNear,
  lines,
  messages,
  published,
  road,
  runSite,
  scenario,
  site,
} from '../support/site.js';

const inYear = (year, factors = { speed: 50 }, changes) =>
  scenario({ year, sources: { main: road({ factors }) }, ...changes });
const printed = published('vehicle-factors.csv');
const printedAt50 = (year) => ({
  NOx: Object.fromEntries(
    printed.filter((row) => +row.year === year && row.speed === '50').map((row) => [row.class, +row.NOx]),
  ),
});

test.each(printed.filter(({ year }) => year === '2025'))(
  "2025's $class vehicles keep their printed factors at $speed km/h, and the speeds beside it are within 0.6%",
  (row) => {
    for (const pollutant of ['NOx', 'SPM']) {
      const at = (off) => builtInFactor({ pollutant, vehicleClass: row.class, year: 2025, speedKmH: +row.speed + off });
      expect(at(0)).toBe(+row[pollutant]);
      expectNear([at(-1e-6), at(1e-6)], [+row[pollutant], +row[pollutant]], 0.006);
    }
  },
);

test("at every speed, a year has the latest table's factors, and 2025's are above 2030's", () => {
  for (const [vehicleClass, fastest] of Object.entries({ small: 110, large: 90 }))
    for (const pollutant of ['NOx', 'SPM'])
      for (const speedKmH of range(20, fastest + 1)) {
        const of = (year) => builtInFactor({ pollutant, vehicleClass, year, speedKmH });
        expect([2026, 2029, 2031, 2050].map(of)).toEqual([2025, 2025, 2030, 2030].map(of));
        expect(of(2025)).toBeGreaterThan(of(2030));
      }
});

// 2030's factors are curves, which the printed 0.041 holds only to half of its last digit.
test.each([
  [2025, 2025, 1e-9, ''],
  [2028, 2025, 1e-9, ', the latest at or before 2028'],
  [2035, 2030, 0.0005 / 0.041, ', the latest at or before 2035'],
])('%d takes the table of %d, and the terminal and run.json say so', async (year, tableYear, tolerance, reason) => {
  const { results, notes, warnings, out } = await runSite(inYear(year));
  expectNear(results[0].contribution, await contributions(inYear(year, printedAt50(tableYear))), tolerance);
  expect(resultText(results, notes)).toContain(
    `Vehicle factors of main: the built-in table for ${tableYear}${reason}\n`,
  );
  const { lookedUp } = JSON.parse(readFileSync(join(out, 'run.json'))).cases[0].roads[0].factors[0];
  expect([lookedUp, warnings]).toEqual([{ year, tableYear, speedsKmH: [50] }, []]);
});

test('two years of one table compare as equal, and the comparison and its plot say which table', async () => {
  const file = site(inYear(undefined, undefined, { cases: { a: { year: 2026 }, b: { year: 2029 } } }));
  const { results, reference, notes, out } = await compare(file, { out: join(dirname(file), 'out') });
  expect(results[1].difference.contribution).toBe(0);
  expect(comparisonText(results, reference, notes)).toMatch(/^Case a: .*table for 2025.*\nCase b: .*table for 2025/);
  expect(readFileSync(join(out, 'years/NOx.svg'), 'utf8').match(/factors: 2025/g)).toHaveLength(2);
});

test('an earlier year is refused, and each remedy works', async () => {
  expect(await messages(inYear(2024))).toEqual([
    expect.stringMatching(
      /scenario\.yaml:\d+.*begin in 2025, so they do not cover 2024.*outright.*`table`.*year: 2025 under `factors`/s,
    ),
  ]);
  const files = { 'f.csv': lines('year,speed,class,NOx', '2024,50,small,0.042', '2024,50,large,0.361') };
  const outright = await contributions(inYear(2024, printedAt50(2025)));
  for (const factors of [{ table: 'f.csv' }, { year: 2025 }])
    expect(await contributions(inYear(2024, { speed: 50, ...factors }), files)).toEqual(outright);
});

test("a source's own year is warned of only if it takes another table, and the remedy works", async () => {
  expect(await messages(inYear(2028, { year: 2025, speed: 50 }), {}, 'warnings')).toEqual([]);
  expect(await messages(inYear(2035, { year: 2028, speed: 45 }), {}, 'warnings')).toEqual([
    expect.stringMatching(/those of 2025, in a scenario for 2035\. Remove this `year`/),
  ]);
  expect(await messages(inYear(2035, { speed: 45 }), {}, 'warnings')).toEqual([]);
});
