// The tables among the shared inputs that go wrong, each with the result that its README gives.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { readTrafficTable, trafficOf } from '../../src/emissions/traffic-table.js';
import { formatFault } from '../../src/faults.js';
import { check, monitor, run, weather } from '../../src/index.js';
import { loadScenario } from '../../src/scenario/load.js';
import { Inputs } from '../../src/tables/files.js';
import { REAL_FILES, skipWithout } from '../support/needs.js';
import { expectNear, folderWith, readCsv } from '../support/site.js';

const FAULTS = join(REAL_FILES, '../faults');
const at = (...names) => names.map((name) => join(FAULTS, name));
const out = () => join(folderWith(), 'out');

const ran = (name) => run(at(name)[0], { out: out(), only: ['results'] });
const values = async (name) => (await ran(name)).results.map((each) => each.contribution);
const wind = (name, options) => weather(at(name), { out: out(), minimumHours: 24, ...options });
const air = (names, options) => monitor(at(...[names].flat()), { out: out(), ...options });
const pollutants = async (...args) => (await air(...args)).measurements.pollutants;
const said = ({ warnings }) => warnings.map(formatFault).join('\n');
const traffic = async (name, inputs = new Inputs()) =>
  trafficOf(await readTrafficTable({ file: at(name)[0] }, inputs), inputs);

/** The percent of all hours from each direction. */
async function rose(name) {
  const result = await wind(name);
  const rows = readCsv(join(result.out, 'seasonal-rose.csv')).filter((row) => Number(row.frequency_percent) > 0);
  return Object.fromEntries(rows.map((row) => [row.direction, Math.round(row.frequency_percent)]));
}

describe.skipIf(skipWithout(existsSync(FAULTS)))('shared faults', () => {
  test.each([
    ['excel-percent/xlsx.yaml', 'excel-percent/csv.yaml', 0.00232],
    ['excel-merges/days-xlsx.yaml', 'excel-merges/days-csv.yaml'],
    ['labels/where.yaml', 'labels/only-b.yaml'],
    ['axis-remedy/points.yaml', 'axis-remedy/clean.yaml', 0.0168],
  ])('%s equals %s', async (name, twin, stated) => {
    const got = await values(name);
    expectNear(got, await values(twin), 1e-12);
    if (stated) expect(Number(got[0].toPrecision(3))).toBe(stated);
  });

  test('labels: a chapter stays 6.10', async () => {
    const text = readFileSync(at('labels/only-b.yaml')[0], 'utf8').replace(/\.\.\/joint|src\.csv/g, (name) =>
      join(FAULTS, 'labels', name),
    );
    const folder = folderWith({ 's.yaml': `${text}report: { chapter: 6.10 }\n` });
    expect((await loadScenario(join(folder, 's.yaml'))).cases[0].report.chapter).toBe('6.10');
  });

  test('excel-errors', async () => {
    const cells = async (name) => (await check(at(name)[0])).faults.map(({ cell }) => cell).sort();
    expect(await cells('excel-errors/xlsx.yaml')).toEqual(['D3', 'D4', 'E3', 'E4', 'F3', 'F4']);
    expect(await cells('excel-errors/csv.yaml')).toEqual(['D3', 'E3', 'F3']);
  });

  test('excel-1904', async () => {
    expect((await wind('excel-1904/saved-by-libreoffice.xlsx')).observations.period).toBe('2024-01-01 to 2024-12-31');
    expect(await traffic('excel-1904/traffic.xlsx')).toEqual(await traffic('excel-1904/traffic-1900.xlsx'));
  });

  test('missing-code: 9998 is refused as 9999 is, and blanking it gives the true mean', async () => {
    await expect(air('missing-code/co-ppb.csv')).rejects.toThrow(/9998 looks like a mark.*Leave such cells blank/);
    const file = join(folderWith(), 'co.csv');
    writeFileSync(file, readFileSync(at('missing-code/co-ppb.csv')[0], 'utf8').replaceAll(',9998', ','));
    expect((await monitor([file], { out: out() })).measurements.pollutants[0].summaries[0].mean).toBe(0.3);
  });

  test('daily-rounding', async () => {
    const daily = (await pollutants('daily-rounding/hours.csv')).map(({ verdicts }) => verdicts);
    expect(daily.flat().filter(({ met }) => !met)).toEqual([]);
    expect(daily.flat().filter(({ judgedAs }) => judgedAs)).toMatchObject([
      { statistic: 'daily', value: 0.06025, judgedAs: 0.06 },
      { statistic: 'highest-day', value: 0.10025, judgedAs: 0.1 },
    ]);
  });

  test('homogeneity', async () => {
    expect(said(await wind('homogeneity/jma.csv'))).toMatch(/2014-07-01.*anemometer may have moved/);
  });

  test('midnight-same-date', async () => {
    const got = await pollutants('midnight-same-date/spm.csv');
    expect(got).toEqual(await pollutants('midnight-same-date/clean.csv'));
    const day = got[0].verdicts.find(({ statistic }) => statistic === 'highest-day');
    expect([day.value.toFixed(4), day.met]).toEqual(['0.1028', false]);
  });

  test('heading-notes', async () => {
    expect(await rose('heading-notes/radians.csv')).toEqual({ E: 33, S: 33, W: 33 });
    expect(await rose('heading-notes/toward.csv')).toEqual({ W: 100 });
    // The 48 hours end at midnight, which is 9:00 in Japan.
    expect((await wind('heading-notes/utc.csv')).observations.period).toBe('2024-04-01 to 2024-04-03');
  });

  test('calm-zero', async () => {
    expect(await rose('calm-zero/wind.csv')).toEqual({ N: 25, E: 25, S: 25, calm: 25 });
  });

  test('hidden-rows', async () => {
    const result = await ran('hidden-rows/scenario.yaml');
    expect(said(result)).toMatch(/hidden rows 3 /);
    expect(readCsv(join(result.out, 'emissions.csv'))).toHaveLength(2);
  });

  test('nies-nox', async () => {
    const { fits } = await air(['nies-nox/TD20210300.txt', 'nies-nox/TD20210400.txt']);
    const { a, b, n } = fits.find(({ method }) => method === 'power');
    expect([a.toFixed(5), b.toFixed(5), n]).toEqual(['0.16169', '0.59828', 8]);
  });

  test('nies-hourly', async () => {
    const [{ pollutant, summaries }] = await pollutants('nies-hourly/hours-across.txt');
    expect([pollutant, summaries[0].hours, summaries[0].mean.toFixed(7)]).toEqual(['NO2', 47, '0.0133404']);
  });

  test('spike', async () => {
    const files = ['spike/202503.csv', 'spike/202509.csv'];
    const no2 = (await pollutants(files, { fiscalYear: 2024 })).find(({ pollutant }) => pollutant === 'NO2');
    expect(no2.summaries[0].mean).toBe(0.019125);
    await expect(air(files, { fiscalYear: 2025 })).rejects.toThrow(/cell G3.*blank the cell/);
  });

  test.each([
    ['nies-other/TD20210600.txt', air, /OX, for which no conversion is fitted/],
    ['nies-other/TD20211200.txt', air, /PM25, for which no conversion is fitted/],
    ['not-measured/soramame-pm25-only.csv', wind, /this station does not measure it/],
    ['not-measured/taira-dated.csv', wind, /this station does not measure it/],
    ...['monthly-one-column', 'monthly-split', 'ten-day-three-stations'].flatMap((name) =>
      [wind, air].map((read) => [`not-hourly/${name}.csv`, read, /^.*monthly or ten-day values.*$/]),
    ),
  ])('%s is refused for its real cause', async (name, read, pattern) => {
    await expect(read(name)).rejects.toThrow(pattern);
  });

  test('a station of PM2.5 alone gives that, and says that it measures nothing else', async () => {
    const result = await air('not-measured/soramame-pm25-only.csv');
    expect(said(result)).toMatch(/NO2.*this station does not measure them/);
    expect(result.measurements.pollutants.map(({ pollutant }) => pollutant)).toEqual(['PM2.5']);
    expectNear(result.measurements.pollutants[0].summaries[0].mean, 309 / 29, 1e-9);
  });

  test('hour-unheaded', async () => {
    const { observations } = await wind('hour-unheaded/onahama-dated.csv');
    const mean = sum(observations.directions, ({ hours, meanSpeed }) => hours * meanSpeed) / 24;
    expect([observations.hours.valid, mean.toFixed(4)]).toEqual([24, '4.3958']);
  });

  test('ctrl-z', async () => {
    expect(await traffic('ctrl-z/sjis.csv')).toEqual(await traffic('ctrl-z/utf8.csv'));
  });

  test('time-drift', async () => {
    const { observations } = await wind('time-drift/wind.xlsx');
    expect([observations.hours.valid, observations.period]).toEqual([48, '2024-04-01 to 2024-04-02']);
  });
});
