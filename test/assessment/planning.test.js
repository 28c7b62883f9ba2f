import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fromFile } from 'geotiff';
import { describe, expect, test } from 'vitest';
import { areaOverM2 } from '../../src/assessment/comparison.js';
import { comparisonText } from '../../src/cli/text/planning.js';
import { compare, headroom, schedule } from '../../src/index.js';
import {
  cli,
  contributions,
  expectNear,
  lines,
  messages,
  readCsv,
  road,
  runSite,
  scenario,
  site,
  trafficCsv,
} from '../support/site.js';
import { joint, pointsAt, source, square, works } from '../support/works.js';

const background = { NOx: 0.02, NO2: 0.012, SPM: 0.015 };
const grid = { x: [10, 90], y: [-40, 40], spacing: 10 };
const inFolder = (command, content, files, options) => {
  const file = site(content, files);
  return command(file, { out: join(dirname(file), 'out'), ...options });
};

describe('cases by year', () => {
  test('traffic and backgrounds grow by so much a year', async () => {
    const [before] = (await runSite(scenario({ background }))).results;
    const growth = { from: 2028, traffic: { existing: 10 }, background: { NOx: -50 } };
    const [after] = (await runSite(scenario({ background, growth, year: 2030 }))).results;
    expectNear([after.contribution, after.background], [1.21 * before.contribution, 0.005], 1e-6);
    expect(await messages(scenario({ growth }))).toEqual([expect.stringMatching(/needs the year/)]);
  });

  test('weekday and holiday traffic are weighted by their days', async () => {
    const existing = { weekday: 'traffic.csv', holiday: 'h.csv', holidays_per_year: 73 };
    const files = { 'traffic.csv': trafficCsv(() => [100, 20]), 'h.csv': trafficCsv(() => [200, 0]) };
    const mixed = await contributions(scenario({ sources: { main: road({ traffic: { existing } }) } }), files);
    expectNear(mixed, await contributions(scenario(), { 'traffic.csv': trafficCsv(() => [120, 16]) }), 1e-6);
  });

  test('a patch that changes nothing gets a warning, and {} does not', async () => {
    const content = scenario({ cases: { a: {}, b: { sources: { main: { width: 6.8 } } } } });
    expect(await messages(content, {}, 'warnings')).toEqual([
      expect.stringMatching(/cases\.b\): This case changes nothing/),
    ]);
  });

  const growing = (rates) => ({
    year: 2030,
    pollutants: ['NO2'],
    background,
    growth: { from: 2025, background: rates },
  });
  test.each([
    [
      { ...growing({ NOx: -2, NO2: -2 }), cases: { a: { background: { NO2: 0.01 } } } },
      /own NO2 background is changed again/,
    ],
    [growing({ NO2: -2 }), /Only one of the NOx and NO2/],
    [growing({ NOx: 0.98, NO2: -2 }), /taken as a rise of 0.98%/],
    [
      { year: 2030, sources: { main: road({ factors: { year: 2025, speed: 50 } }) } },
      /those of 2025, in a scenario for 2030/,
    ],
  ])('a likely slip %# gets a warning', async (changes, pattern) => {
    expect(await messages(scenario(changes), {}, 'warnings')).toEqual([expect.stringMatching(pattern)]);
  });

  test('cases that share their dust and roads each equal their own run', async () => {
    const sources = {
      main: road(),
      dust: { type: 'dust', polygon: square(0, 0, 30), units: 1, days_per_month: 20, a: 100, c: 2 },
    };
    const cases = { a: {}, b: { scale: { project: 3, existing: 2 } }, c: { background: { NOx: 0.05 } } };
    const content = scenario({ pollutants: ['NO2', 'dust'], background, sources, receptors: { grid }, cases });
    content.weather.seasonal_rose = 'r.csv';
    const files = { 'r.csv': 'season,direction,frequency_percent,mean_speed\nwinter,N,100,2\n' };
    const grids = async (name, options) => {
      const { out } = await runSite(content, files, { only: ['grids'], ...options });
      return ['NO2', 'dust-winter'].map((stem) => readFileSync(join(out, `grids/${name}/${stem}.tif`), 'base64'));
    };
    for (const name of Object.keys(cases)) expect(await grids(name)).toEqual(await grids(name, { case: name }));
  });
});

describe('compare', () => {
  const cases = { 2025: { year: 2025 }, 2030: { year: 2030, scale: { existing: 0.25 } } };
  const content = scenario({
    background,
    targets: { NOx: { annual: 0.02003 } },
    receptors: { ...pointsAt([30, 10]), grid },
    cases,
  });

  test('gives differences, percentages, verdicts, one scale, a difference grid and a plot', async () => {
    const { results, out, files, areas } = await inFolder(compare, content);
    const [first, second] = results;
    expectNear(
      [second.difference.total, second.percent],
      [-0.75 * first.contribution, (-75 * first.contribution) / first.total],
      1e-6,
    );
    expect(
      readCsv(join(out, 'comparison.csv'))
        .slice(0, 2)
        .map((row) => row.verdict),
    ).toEqual(['exceeded', 'met']);
    expect(files).toEqual(expect.arrayContaining(['differences/2030/NOx.png', 'years/NOx.png', 'areas.csv']));
    const legend = (name) =>
      readFileSync(join(out, `maps/${name}/NOx.svg`), 'utf8')
        .match(/>[\d.]+ – [\d.]+</g)
        .join();
    expect(legend('2030')).toBe(legend('2025'));
    const tiff = await fromFile(join(out, 'differences/2030/NOx.tif'));
    expectNear((await tiff.readRasters())[0][3 * 9 + 2], second.difference.contribution, 1e-6);
    await tiff.close();
    expect(areas.filter(({ statistic }) => statistic === 'total').map(({ threshold }) => threshold)).toEqual([
      0.02003, 0.02003,
    ]);
  });

  test('takes the first case named as the reference, and needs two', () => {
    const file = site({ ...content, receptors: pointsAt([30, 10]) });
    expect(cli(['compare', file, '2030', '2025'], { cwd: dirname(file) }).stdout).toMatch(
      /change from 2030\n.*2030 +daily +verdict +2025 +daily +verdict\n.*\n.* meets +[\d.]+ \+[\d.]+ \(\+[\d.]+%\) +- +EXCEEDS/,
    );
    expect(cli(['compare', file, '2030'], { cwd: dirname(file) })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('two cases'),
    });
  });

  test('prints the daily value and its verdict beside each mean, and no sign on a change that rounds to 0', async () => {
    const cases = { a: {}, b: { scale: { existing: 0.999 } }, c: { background: { SPM: 0.05 } } };
    const { results, reference } = await inFolder(compare, scenario({ pollutants: ['SPM'], background, cases }));
    const cells = comparisonText(results, reference, []).trimEnd().split('\n').at(-1).split(/ {2,}/).slice(2);
    // With next to no contribution, the road manual's daily value is (1.71 + 0.37) × mean + 0.0063 + 0.0014.
    expectNear(
      [1, 4, 7].map((i) => Number(cells[i])),
      [0.0389, 0.0389, 0.1117],
      0.001,
    );
    expect([2, 5, 8].map((i) => cells[i])).toEqual(['meets', 'meets', 'EXCEEDS']);
    expect(cells[3]).toMatch(/^[\d.]+ -[\d.]+ \(0\.00%\)$/);
  });

  test("an area counts the grid's border by half", () => {
    const small = { columns: 3, rows: 3, spacingM: 10 };
    const values = Float64Array.of(1, 1, 1, 1, 5, 3, 1, 1, 3);
    expect([0, 1, 3, 5].map((threshold) => areaOverM2(small, values, threshold))).toEqual([400, 175, 100, 0]);
  });
});

describe('headroom', () => {
  const sources = { main: road({ traffic: { existing: 'traffic.csv', project: 'traffic.csv' } }) };
  const content = (changes) =>
    scenario({ pollutants: ['NO2', 'SPM'], background, sources, receptors: pointsAt([90, 0], [12, 0]), ...changes });
  const limits = async (changes) => (await headroom(site(content(changes)), 'project')).limits;

  test.each([
    ['the standard', {}, 0.06, 'p1'],
    ['a target on the grid', { targets: { NO2: { daily: 0.03 } }, receptors: { grid } }, 0.03, 'grid'],
  ])('a run at the factor lands on %s within 0.1%%', async (_, changes, limit, receptor) => {
    const [{ factor, at }] = await limits(changes);
    expect(at).toMatchObject({ limit, receptor });
    const { results } = await runSite(content({ ...changes, scale: { project: factor } }));
    expectNear(
      Math.max(...results.filter(({ pollutant }) => pollutant === 'NO2').map(({ daily }) => daily)),
      limit,
      0.001,
    );
  });

  test.each([
    [0.011, 'background'],
    [0.012001, 'other-sources'],
  ])('with a target of %d there is none, because of the %s', async (annual, status) => {
    expect((await limits({ targets: { NO2: { annual } } }))[0]).toMatchObject({ status, factor: undefined });
  });

  test('the command gives vehicles a day, and refuses an unknown group', () => {
    const file = site(content());
    expect(cli(['headroom', file, 'project']).stdout).toMatch(
      /× [\d.]+ +p1[^]*main has \d+ small and \d+ large vehicles a day/,
    );
    expect(cli(['headroom', file, 'trucks'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Choose from existing, project'),
    });
  });
});

describe('a schedule', () => {
  // The far source emits ten times as much, in months 1 to 12. The near one works in months 13 to 24.
  const table = lines(
    'source,month,count,days',
    Array.from({ length: 24 }, (_, i) => `${i < 12 ? 'far' : 'near'},${i + 1},${i === 4 ? 3 : 2},20`),
  );
  const files = { ...joint('N,2.5,D,100'), 's.csv': table };
  const [far, near] = [
    source({ at: [0, 3000], emission: { NOx: '10 kg/day' }, hours: '8-16' }),
    source({ emission: { NOx: '1 kg/day' }, hours: '8-16' }),
  ];
  const planned = (period) => works({ far, near }, { schedule: { table: 's.csv', period } });

  test("has its peaks of emission, and a receptor's worst period elsewhere", async () => {
    const { peaks, worst, out } = await inFolder(schedule, planned(), files);
    expect(peaks).toEqual([
      { pollutant: 'NOx', months: 12, period: '1 to 12', kg: expect.closeTo(5000, 6) },
      { pollutant: 'NOx', months: 1, period: '5', kg: expect.closeTo(600, 6) },
    ]);
    expect(readCsv(join(out, 'monthly-NOx.csv'))[12]).toEqual({
      month: '13',
      'far (kg)': '0',
      'near (kg)': '40',
      'all scheduled (kg)': '40',
    });
    expect(worst[0].period).toBe('13 to 24');
    expectNear(await contributions(planned([13, 24]), files), [worst[0].contribution], 1e-9);
  });

  test.each([
    [undefined, { count: 2.5, days_per_year: 200 }],
    ['peak-month', { count: 3, days_per_year: 240 }],
  ])('a run of the period %s equals the same work written out', async (period, work) => {
    expectNear(
      await contributions(planned(period), files),
      await contributions(works({ ...far, ...work }), files),
      1e-9,
    );
  });

  test('warns when its counts multiply those of the source', async () => {
    const content = works({ far: { ...far, count: 2 }, near }, { schedule: { table: 's.csv' } });
    expect(await messages(content, files, 'warnings')).toEqual([
      expect.stringMatching(/multiply those that "far" already has/),
    ]);
  });

  const roadWorks = (changes) =>
    scenario({
      sources: { main: road({ traffic: { project: 'traffic.csv' } }) },
      schedule: { table: 's.csv' },
      ...changes,
    });
  const dated = (count) => ({ 's.csv': `工種,年月,台数,稼働日数\nmain,2027-02,${count},20\nmain,2027-05,1,20\n` });

  test("warns when its counts multiply a road's vehicles, and 1 mends that", async () => {
    expect(await messages(roadWorks(), dated(200), 'warnings')).toEqual([
      expect.stringMatching(/multiply those that "main"/),
    ]);
    expect(await messages(roadWorks(), dated(1), 'warnings')).toEqual([]);
  });

  test.each([
    [2025, 1],
    [2026, 0],
    [2027, 0],
    [2031, 1],
  ])('from February 2027, year: %i gives %i warnings', async (year, count) => {
    const warning = expect.stringMatching(/period is 2027-02 to 2027-05\. Write year: 2027/);
    expect(await messages(roadWorks({ year }), dated(1), 'warnings')).toEqual(Array(count).fill(warning));
  });

  test("scales a road's project traffic, in a section too, and leaves its existing traffic", async () => {
    const sources = { main: road({ traffic: { existing: 'traffic.csv', project: 'traffic.csv' } }) };
    const receptors = { sections: { s: { road: 'main', at: [0, 0], offsets: { a: 9 } } } };
    const [content, plan] = [
      scenario({ sources, receptors, schedule: { table: 's.csv' } }),
      { 's.csv': '工種,年月,台数,稼働日数\nmain,2027-12,2,20\nmain,2028/2,3,11\n' },
    ];
    const [{ groups, contribution }] = (await runSite(content, plan)).results;
    expectNear(groups[1].value, groups[0].value / 5, 1e-9);
    const { worst, months } = await inFolder(schedule, content, plan);
    expect(months).toEqual(['2027-12', '2028-01', '2028-02']);
    expectNear(worst[0].contribution, contribution, 1e-9);
  });

  test.each([
    [table.replace('near,13', 'nera,13'), undefined, /no source "nera"\. Did you mean "near"/],
    [table.replace('near,13', 'near,14'), undefined, /already given/],
    [table, [20, 30], /no month 30\. It runs from 1 to 24/],
  ])('with a fault %# is refused', async (csv, period, pattern) => {
    expect(await messages(planned(period), { ...files, 's.csv': csv })).toEqual([expect.stringMatching(pattern)]);
  });
});

test("a scale that all cases share may name one case's group, but a case's own may not", async () => {
  const later = { sources: { b: source({ group: 'later' }) } };
  const warnings = (scale, now) =>
    messages(works({ a: source() }, { scale, cases: { now, later } }), joint('N,2.5,D,100'), 'warnings');
  expect(await warnings({ later: 2 }, {})).toEqual([]);
  expect((await warnings({ latter: 2 }, {})).join()).toContain('No source is in the group "latter"');
  expect(await warnings(undefined, { scale: { later: 2 } })).toEqual([expect.stringContaining('group "later"')]);
});
