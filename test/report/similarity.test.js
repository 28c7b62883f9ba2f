// What a reviewer needs from the chapter and the workbook to redo the similarity model's values.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean, range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { sectionSources } from '../../src/dispersion/road-line.js';
import { readWord, readWorkbook, runUndrawn, wordText } from '../support/report.js';
import { plainPoint } from '../support/similarity.js';
import { expectNear, lines, POINTS, road, scenario } from '../support/site.js';
import { source } from '../support/works.js';
import { yearCsv } from '../support/year.js';

const SIMILARITY = { method: 'similarity', roughness: 0.1 };
const PATH = [
  [0, -300],
  [0, 300],
];
const SECTIONS = { s: { road: 'main', at: [0, 0], offsets: { east: 9 } } };
const study = (changes) =>
  scenario({
    weather: { hourly: 'hours.csv', anemometer_height: 10, land_use: 'open' },
    sources: { main: road({ path: PATH, width: 7 }) },
    receptors: { sections: SECTIONS },
    cases: { manual: {}, second: { road_model: SIMILARITY } },
    ...changes,
  });

/** Two share an air, one is too slow to, and one is calm. */
const KINDS = [
  ['W', 2, 'B'],
  ['SW', 0.9, 'G'],
  ['calm', 0.2, 'F'],
  ['ENE', 5, 'D'],
  ['WNW', 3.1, 'D'],
];
const FILES = { 'hours.csv': yearCsv('direction,speed,stability', (i) => KINDS[i % 5]) };

async function tablesOf(content, files = FILES) {
  const { out } = await runUndrawn(content, files);
  const sheets = await readWorkbook(out);
  return { out, rowsOf: (pattern) => sheets.find(({ caption }) => pattern.test(caption)).rows };
}

test("the workbook alone is enough to redo a section's annual mean", async () => {
  const { rowsOf } = await tablesOf(study());
  const [hours, airs] = [rowsOf(/hours of the similarity model/), rowsOf(/the plume P by direction/)];
  const dilutionOf = (hour) => {
    const air = airs.find((each) => each['Air no.'] === hour['Air no.']);
    return hour['Multiplier m'] * ((air[hour['Wind direction']] ?? 0) + air.M);
  };
  expect([hours.length, airs.length]).toEqual([8760, 4]);
  const plain = KINDS.map(([direction, speed, stability]) => {
    const [point, angle] = [plainPoint({ speed, stability }), (POINTS.indexOf(direction) * Math.PI) / 8];
    const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
    return sum(
      sectionSources(),
      ({ alongM, lengthM }) => lengthM * point(alongM * cos - 9 * sin, 9 * cos + alongM * sin),
    );
  });
  expectNear(hours.slice(0, 5).map(dilutionOf), plain, 1e-5);

  const byHour = rowsOf(/each hour of the day, from their own road/);
  const redone = range(1, 25).map((hour) => {
    const emission = (523 * ((100 + 10 * hour) * 0.051 + hour * 0.549)) / 3.6e6;
    return emission * mean(hours, (each) => (each.Hour === hour ? dilutionOf(each) : undefined));
  });
  expectNear(
    byHour.map((row) => row.Ct),
    redone,
    1e-9,
  );
  const total = rowsOf(/their own road and the other/).find((row) => row.Case === 'second');
  expectNear([total['Own road: the mean of Ct'], total.Contribution], Array(2).fill(mean(redone)), 1e-9);
  expect(total['Other sources']).toBe(0);
  for (const pattern of [/Rw by direction/, /concentration by hour/])
    expect([...new Set(rowsOf(pattern).map((row) => row.Case))]).toEqual(['manual']);
});

test("with a schedule's own months, the chapter and the workbook have those months' hours", async () => {
  const isFebruary = (hour) => hour >= 31 * 24 && hour < 59 * 24;
  const { rowsOf } = await tablesOf(
    study({
      ...{ cases: undefined, road_model: SIMILARITY },
      sources: { s: source(), main: road({ path: PATH }) },
      schedule: { table: 's.csv', period: 'peak-month', weather: 'own-months' },
    }),
    {
      'hours.csv': yearCsv('direction,speed,stability', (i) => (isFebruary(i) ? 'N,2.5,D' : 'S,1.5,F')),
      's.csv': lines('source,2027-01,2027-02,2027-03', 's,1,3,2', 'days,20,20,20'),
    },
  );
  expect(rowsOf(/hours of the similarity model/)).toHaveLength(28 * 24);
  const shares = rowsOf(/speed and stability for the similarity model/);
  expectNear(shares.find((row) => row['Speed class (m/s)'] === '2.0–2.9').D, 100, 1e-9);
  expect(shares.at(-1).F).toBe(0);
});

test('each case has its own roughness, anemometer and initial spread in the tables', async () => {
  const cases = {
    fields: { road_model: SIMILARITY },
    town: { road_model: { ...SIMILARITY, roughness: 1, initial_spread: 3 }, weather: { anemometer_height: 20 } },
  };
  const { out, rowsOf } = await tablesOf(study({ cases }));
  expect(rowsOf(/roughness length, and/).map(Object.values)).toEqual([
    ['fields', 0.1, 10],
    ['town', 1, 20],
  ]);
  expect(rowsOf(/Road shapes/).map((row) => [row.Case, row['σz₀ (m)']])).toEqual([
    ['fields', 1.5],
    ['town', 3],
  ]);
  expect(rowsOf(/Golder/).map((row) => [row['z₀ (m)'], row.F])).toEqual([
    [0.1, 0.071],
    [1, 0.035],
  ]);
  expect(wordText(out).join()).not.toContain('has not been checked for a source');
});

test("a raised road's caution is in the chapter too", async () => {
  const { out } = await runUndrawn(study({ sources: { main: road({ path: PATH, height: 11 }) } }), FILES);
  expect(wordText(out).join()).toContain('has not been checked for a source over 5 m high');
});

test('maps and plots name the model, and dust, which no road gives, is not put down to it', async () => {
  const dust = { type: 'dust', path: PATH, vehicles_per_day: 100, surface: 'paved', days_per_month: 20 };
  const content = study({
    pollutants: ['NOx', 'dust'],
    sources: { main: road({ path: PATH }), dust },
    receptors: { sections: SECTIONS, grid: { around: [0, 0], radius: 100, spacing: 20 } },
  });
  const { out, files } = await runUndrawn(content, FILES, ['maps', 'report']);
  const naming = files.filter(
    (name) => name.endsWith('.svg') && readFileSync(join(out, name), 'utf8').includes('Roads: similarity model'),
  );
  expect(naming.sort()).toEqual(['maps/second/NOx.svg', 'sections/second/s.svg']);
  const { rows } = readWord(out).find(({ caption }) => /Summary of the results/.test(caption));
  expect(rows.filter((row) => /dust/i.test(row[1])).map((row) => /similarity/.test(row[0]))).toEqual([false]);
});

test('a named condition of roads alone speaks of no stack', async () => {
  const one_hour = { conditions: { night: { speed: 1, stability: 'F', lid: 100 } } };
  const text = wordText((await runUndrawn(study({ one_hour }), FILES)).out).join();
  expect(text).toContain('lid at 100 m');
  expect(text).not.toContain('downwind of the stacks');
});
