import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { compare, explain, headroom, schedule } from '../../src/index.js';
import { find, onAxis, open, plant, plume, SIGMA_Y, stack, UNSTABLE } from '../support/plant.js';
import { wordText } from '../support/report.js';
import { expectNear, folderWith, lines, messages, readCsv, road, runSite, scenario, site } from '../support/site.js';
import { joint, pointsAt, source, works } from '../support/works.js';
import { hourByHour, yearCsv } from '../support/year.js';

const substances = {
  arsenic: { unit: 'µg/m3', label: 'ヒ素' },
  ammonia: { unit: 'ppm', molar_mass: 17 },
  toluene: { unit: 'ppm' },
  cadmium: { unit: 'ng/m3' },
};
const DRY = 40000 / 3600;
/** The dry gas at the reference oxygen. */
const FLOW = (DRY * (21 - 8)) / (21 - 12);
const GAS = { dry_gas: '40000 Nm3/h', oxygen: { actual: 8, reference: 12 } };
/** The worked value in s/m³: 5 m high, 200 m downwind, 2.5 m/s, class D. */
const YEAR = 4.7981e-4;
const NORTH = joint('N,2.5,D,100');

const furnace = (pollutant, emission, gas = GAS, changes = {}) =>
  plant(
    { a: { ...UNSTABLE, direction: 'N' } },
    {
      substances,
      pollutants: [pollutant],
      sources: { s: stack({ emission: { [pollutant]: emission } }, gas) },
      ...changes,
    },
  );
const vent = (pollutant, emission, changes) =>
  works(source({ emission: { [pollutant]: emission } }), { substances, pollutants: [pollutant], ...changes });

describe('emission', () => {
  test.each([
    ['HCl', '50 ppm', 50 * FLOW, 'ppm'],
    ['HCl', '80 mg/Nm3', (0.08 / 36.46) * 24055 * FLOW, 'ppm', 5e-4],
    ['HCl', '3.6 Nm3/h', 1000, 'ppm'],
    ['dioxins', '0.1 ng-TEQ/Nm3', 100 * FLOW, 'pg-TEQ/m3'],
    ['dioxins', '3.6 µg-TEQ/h', 1000, 'pg-TEQ/m3'],
    ['mercury', '30 \u00b5g/Nm3', 30 * FLOW, 'µg/m3'],
    ['mercury', '30 \u03bcg/Nm3', 30 * FLOW, 'µg/m3'],
    ['mercury', '30 ug/Nm3', 30 * FLOW, 'µg/m3'],
    ['mercury', '0.03 mg/Nm3', 30 * FLOW, 'µg/m3'],
    ['benzene', '50 mg/Nm3', 50 * FLOW, 'mg/m3'],
    ['PM2.5', '0.01 g/Nm3', 1e4 * FLOW, 'µg/m3'],
    ['arsenic', '2 g/h', 2e6 / 3600, 'µg/m3'],
    ['cadmium', '5 µg/Nm3', 5000 * FLOW, 'ng/m3'],
    ['toluene', '10 ppm', 10 * FLOW, 'ppm'],
    ['ammonia', '17 g/s', 24055, 'ppm'],
  ])('%s at %s', async (pollutant, emission, rate, unit, tolerance = 1e-4) => {
    const found = onAxis((await runSite(furnace(pollutant, emission))).results, 'a', pollutant);
    expect(found.unit).toBe(unit);
    expectNear(found.contribution, rate * 3.6535e-6, tolerance);
  });

  test.each([
    [undefined, 1],
    [{ actual: 15, reference: 12 }, 6 / 9],
    [{ actual: 20, reference: 12 }, 1 / 9],
    [{ actual: 20.9, reference: 12 }, 1 / 9],
    [{ actual: 6, reference: 0 }, 15 / 21],
  ])('with the oxygen %j, a concentration counts %d times', async (oxygen, factor) => {
    const { results } = await runSite(furnace('HCl', '50 ppm', { ...GAS, oxygen }));
    expectNear(results[0].contribution, 50 * DRY * factor * 3.6535e-6, 1e-4);
  });

  test.each(['1000 OU/Nm3', '30 index'])(
    'odour at %s takes 0.285 of the three-minute σy, and no oxygen',
    async (emission) => {
      const { results, out } = await runSite(furnace('odour', emission, GAS, { receptors: pointsAt([20, -600]) }));
      const dilution = 1000 * DRY * plume({ ...open('A', 1, 600), sy: 0.285 * SIGMA_Y.A(600) }, 20);
      const { contribution, index } = find(results, { receptor: 'p0' });
      const row = find(readCsv(join(out, 'results.csv')), { receptor: 'p0', statistic: 'index' });
      expectNear(
        [contribution, index, Number(row.value)],
        [dilution, 10 * Math.log10(dilution), 10 * Math.log10(dilution)],
        1e-6,
      );
    },
  );

  test("a table's columns give emissions, and a receptor's its background", async () => {
    const files = {
      ...NORTH,
      'p.csv': lines('name,x,y,arsenic,dioxins,PM2.5', 'a,0,0,1 mg/s,2 ng-TEQ/s,3 mg/s'),
      'r.csv': lines('name,x,y,background_arsenic,background_dioxins,background_PM2.5', 'p0,0,-200,0.001,0.02,9'),
    };
    const keys = { substances, pollutants: ['arsenic', 'dioxins', 'PM2.5'], receptors: { points: 'r.csv' } };
    const { results } = await runSite(
      works(source({ at: undefined, emission: undefined, from: 'p.csv' }), keys),
      files,
    );
    expectNear(
      results.map((each) => each.contribution),
      [1000 * YEAR, 2000 * YEAR, 3000 * YEAR],
      1e-4,
    );
    expect(results.map((each) => each.background)).toEqual([0.001, 0.02, 9]);
  });

  test('on a road, equal grams give concentrations in the ratio of their units', async () => {
    const pollutants = ['SPM', 'arsenic', 'benzene', 'PM2.5', 'ammonia'];
    const factors = Object.fromEntries(pollutants.map((each) => [each, { small: 0.001, large: 0.01 }]));
    const { results } = await runSite(scenario({ substances, pollutants, sources: { main: road({ factors }) } }));
    expectNear(
      results.map((each) => each.contribution / results[0].contribution),
      [1, 1000, 1, 1000, 24.055 / 17],
      1e-6,
    );
  });
});

describe('verdicts', () => {
  test.each([
    ['dioxins', '1 ng-TEQ/s', 1000, 0.6],
    ['mercury', '50 µg/s', 50, 0.04],
    ['benzene', '4 mg/s', 4, 0.003],
    ['PM2.5', '10 mg/s', 1e4, 15],
  ])('the annual mean of %s is judged with its background', async (pollutant, emission, rate, limit) => {
    for (const [part, met] of [
      [0.99, true],
      [1.01, false],
    ]) {
      const background = { [pollutant]: part * limit - rate * YEAR };
      const [{ verdicts }] = (await runSite(vent(pollutant, emission, { background }), NORTH)).results;
      expect(verdicts).toMatchObject([{ against: 'standard', statistic: 'total', limit, met }]);
      expectNear(verdicts[0].value, part * limit, 1e-4);
    }
  });

  test("PM2.5's daily value is judged against 35", async () => {
    const keys = { background: { 'PM2.5': 10 }, conversion: { daily: { 'PM2.5': { method: 'linear', a: 2, b: 6 } } } };
    const [{ verdicts }] = (await runSite(vent('PM2.5', '10 mg/s', keys), NORTH)).results;
    expect(verdicts).toMatchObject([
      { limit: 15, met: true },
      { statistic: 'daily', limit: 35, met: false },
    ]);
    expectNear(verdicts[1].value, 2 * (10 + 1e4 * YEAR) + 6, 1e-4);
  });

  test.each([
    ['HCl', 0.016, undefined, 'standard', 0.02, true],
    ['HCl', 0.017, undefined, 'standard', 0.02, false],
    ['toluene', 0.001, { toluene: { one_hour: 0.004 } }, 'target', 0.004, false],
  ])('one hour of %s over a background of %d', async (pollutant, background, targets, against, limit, met) => {
    const content = furnace(pollutant, '1000 ml/s', GAS, { targets });
    content.one_hour.background = { [pollutant]: background };
    const [{ verdicts }] = (await runSite(content)).results;
    expect(verdicts).toMatchObject([{ against, limit, met }]);
    expectNear(verdicts[0].value, background + 3.6535e-3, 1e-4);
  });
});

describe.each([
  ['arsenic', '10 µg/s', 10, 0.001, 0.006, 'ヒ素', 'ヒ素'],
  ['dioxins', '1 ng-TEQ/s', 1000, 0.02, 0.55, 'ioxins', 'ダイオキシン類'],
])('%s through every command', (pollutant, emission, rate, background, limit, english, japanese) => {
  const value = rate * YEAR;
  const content = (changes) =>
    vent(pollutant, emission, {
      background: { [pollutant]: background },
      targets: { [pollutant]: { annual: limit } },
      ...changes,
    });

  test('its background grows, and passes the target', async () => {
    const growth = { from: 2020, background: { [pollutant]: 20 } };
    const [{ total, verdicts }] = (await runSite(content({ year: 2030, growth }), NORTH)).results;
    expectNear(total, value + background * 1.2 ** 10, 1e-4);
    expect(find(verdicts, { against: 'target' })).toMatchObject({ limit, met: false });
  });

  test('compare', async () => {
    const file = site(content({ cases: { one: {}, three: { scale: { project: 3 } } } }), NORTH);
    const { results } = await compare(file, { out: folderWith() });
    expectNear(results[1].difference.contribution, 2 * value, 1e-4);
  });

  test('headroom', async () => {
    const { limits } = await headroom(site(content(), NORTH), 'project');
    expect(limits).toMatchObject([{ pollutant, status: 'limited', at: { limit } }]);
    expectNear(limits[0].factor, (limit - background) / value, 1e-4);
  });

  test('schedule', async () => {
    const table = lines(
      'source,month,count,days',
      range(1, 14).map((month) => `s,${month},${month === 5 ? 3 : 1},20`),
    );
    const file = site(content({ schedule: { table: 's.csv', by: pollutant } }), { ...NORTH, 's.csv': table });
    const { peaks } = await schedule(file, { out: folderWith() });
    const kgS = { arsenic: 1e-8, dioxins: 1e-12 }[pollutant];
    expectNear(
      [1, 12].map((months) => find(peaks, { pollutant, months }).kg),
      [3, 14].map((units) => units * 20 * 86400 * kgS),
      1e-9,
    );
  });

  test('hour by hour', async () => {
    const { weather } = hourByHour();
    const thresholds = { [pollutant]: [background + value / 2] };
    const files = { 'hours.csv': yearCsv('direction,speed,stability', (i) => `${i % 4 ? 'S' : 'N'},2.5,D`) };
    const { results } = await runSite(content({ weather, hour_by_hour: { thresholds } }), files);
    const { contribution, maximum, hourly } = find(results, { period: 'hour-by-hour' });
    expectNear([contribution, maximum, hourly.over[0].hours], [value / 4, value, 2190], 5e-4);
  });

  test('explain', async () => {
    const [{ shares, steps }] = (await explain(site(content(), NORTH), 'p0', { pollutant })).results;
    expectNear([shares.source[0].value, steps.at(-1).value], [value, value + background], 1e-4);
  });

  const language = pollutant === 'arsenic' ? 'en' : 'ja';
  test('a map at its own levels', async () => {
    const levels = [value / 2, value];
    const receptors = { grid: { x: [-100, 100], y: [-400, 0], spacing: 50 } };
    const { out, files } = await runSite(
      content({ language, receptors, maps: { levels: { [pollutant]: levels } } }),
      NORTH,
      { only: ['maps'] },
    );
    const text = (ending) =>
      readFileSync(
        join(
          out,
          files.find((name) => name.endsWith(`/${pollutant}.${ending}`)),
        ),
        'utf8',
      );
    expect(JSON.parse(text('geojson')).features.map(({ properties }) => properties.lower)).toEqual(levels);
    expect(text('svg')).toContain(japanese);
  });

  test.each([
    ['en', english],
    ['ja', japanese],
  ])('the report in %s', async (its, name) => {
    const { out } = await runSite(content({ language: its }), NORTH, { only: ['report'] });
    const text = wordText(out).join('\n');
    expect(text).toContain(name);
    expect(text).toContain(pollutant === 'arsenic' ? '0.004798' : '0.4798');
    expect(text).not.toMatch(/undefined|NaN/);
  });
});

describe('refusals', () => {
  const named = (name) => furnace('HCl', '1 ml/s', GAS, { substances: { [name]: { unit: 'µg/m3' } } });

  test.each([
    [
      'an actual oxygen of 21',
      furnace('HCl', '50 ppm', { ...GAS, oxygen: { actual: 21, reference: 12 } }),
      /oxygen\.actual.*21/s,
    ],
    [
      'a reference oxygen of 25',
      furnace('HCl', '50 ppm', { ...GAS, oxygen: { actual: 8, reference: 25 } }),
      /oxygen\.reference.*21/s,
    ],
    ['ppm with no dry gas', furnace('HCl', '50 ppm', {}), /dry_gas/],
    ['ng-TEQ/Nm3 with no dry gas', furnace('dioxins', '0.1 ng-TEQ/Nm3', {}), /dry_gas/],
    ['an index with no dry gas', furnace('odour', '30 index', {}), /dry_gas/],
    ['dioxins in ppm', furnace('dioxins', '1 ppm'), /ng-TEQ\/Nm3/],
    ['dioxins not weighed by toxicity', furnace('dioxins', '0.1 ng/Nm3'), /ng-TEQ\/Nm3/],
    ['mercury weighed by toxicity', furnace('mercury', '1 ng-TEQ/Nm3'), /emission\.mercury/],
    ['PM2.5 by volume', furnace('PM2.5', '1 ml/s'), /PM2\.5/],
    ['odour by mass', furnace('odour', '1 g/s'), /OU\/Nm3/],
    ['HCl as an index', furnace('HCl', '30 index'), /emission\.HCl/],
    ['a dilution written as an index', furnace('odour', '1000 index'), /1000 OU\/Nm3/],
    ['a gas by mass with no molar mass', furnace('toluene', '1 g/s'), /molar_mass/],
    ...['NOx', 'hcl', 'dust', 'height', 'constructor', 'CON'].map((name) => [
      `the name ${name}`,
      named(name),
      /already taken/,
    ]),
    ['a name that is a path', named('a/b'), /cannot be a substance's name/],
  ])('%s', async (_, content, pattern) => {
    expect(await messages(content)).toEqual([expect.stringMatching(pattern)]);
  });
});
