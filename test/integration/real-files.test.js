// Data by the Japan Meteorological Agency, the Ministry of the Environment, the National Institute for Environmental
// Studies, and the Ministry of Land, Infrastructure, Transport and Tourism.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readCensus } from '../../src/emissions/census.js';
import { monitor, weather } from '../../src/index.js';
import { Inputs } from '../../src/tables/files.js';
import { REAL_FILES, skipWithout } from '../support/needs.js';
import { cli, contributions, expectNear, folderWith, runSite, scenario } from '../support/site.js';

const real = (name) => join(REAL_FILES, name);
const osaka = () => readdirSync(real('soramame/osaka')).map((name) => real(`soramame/osaka/${name}`));
const summarise = (names, options) =>
  weather(
    names.map((name) => real(`jma/${name}.csv`)),
    { out: folderWith(), ...options },
  );

describe.skipIf(skipWithout(existsSync(REAL_FILES)))('real files', () => {
  test("Tsujido's download", async () => {
    const { hours, meanSpeed, directions, station } = (await summarise(['tsujido-hourly'], { year: 2025 }))
      .observations;
    expect([station, hours.valid, meanSpeed.toFixed(4), hours.calm, directions[1].hours]).toEqual([
      '辻堂',
      8760,
      '3.1535',
      128,
      1650,
    ]);
  });

  test.each([
    ['hakuba-resaved-by-excel', /only 10 valid hours/],
    ['tokyo-daily-not-hourly', /daily or monthly values, not hourly/],
    ['onahama-one-day-undated', /has no dates/],
  ])('%s is refused', (name, pattern) => {
    expect(cli(['weather', real(`jma/${name}.csv`)], { cwd: folderWith() })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(pattern),
    });
  });

  test("Tokyo's web tables, in any order", async () => {
    const years = [2023, 2016, 2020, 2017, 2018, 2022, 2019, 2021].map((year) => `tokyo-${year}`);
    const { observations, abnormalYear } = await summarise(years, { year: 2020, abnormal: true });
    expect(observations).toMatchObject({
      stability: 'cloud',
      hours: { inPeriod: 8784, valid: 8783, unusable: 1, absent: 0, duplicates: 0 },
    });
    expect(abnormalYear.referenceYears).toEqual([2016, 2017, 2018, 2019]);
  });

  test('a road run on Tokyo 2020 equals one on the table that `weather` writes', async () => {
    const hourly = { hourly: real('jma/tokyo-2020.csv'), anemometer_height: 35, land_use: 'urban' };
    const { results } = await runSite(scenario({ weather: hourly }));
    const { out } = await summarise(['tokyo-2020'], { anemometerHeight: 35, landUse: 'urban' });
    expect(results[0].contribution).toBeGreaterThan(0);
    expectNear(
      await contributions(scenario(), { 'wind.csv': readFileSync(join(out, 'wind-by-hour.csv')) }),
      [results[0].contribution],
      1e-6,
    );
  });

  test("Osaka's twelve months from Soramame", async () => {
    const { pollutants } = (await monitor(osaka(), { out: folderWith() })).measurements;
    const figures = (name, statistic) => {
      const { summaries, ...ranked } = pollutants.find(({ pollutant }) => pollutant === name);
      return [summaries[0].hours, summaries[0].validDays, summaries[0].mean.toFixed(5), ranked[statistic].toFixed(4)];
    };
    expect(figures('NO2', 'percentile98')).toEqual([8465, 355, '0.01364', '0.0326']);
    expect(figures('SPM', 'exclusion2')).toEqual([8497, 354, '0.01540', '0.0415']);
  });

  test('a run takes its wind and background from Soramame, and its daily values from the annual files', async () => {
    const fit = (name) => ({ method: 'linear', fit: { stations: real(`nies/${name}.txt`), station_class: 2 } });
    const { results, out } = await runSite(
      scenario({
        pollutants: ['NO2', 'SPM'],
        weather: { hourly: osaka(), anemometer_height: 10, land_use: 'urban' },
        background: { hourly: osaka() },
        conversion: { daily: { NO2: fit('TD20220300'), SPM: fit('TD20221000') } },
      }),
    );
    expect(results.slice(1).map(({ background }) => background.toFixed(5))).toEqual(['0.01364', '0.01540']);
    const { daily } = JSON.parse(readFileSync(join(out, 'run.json'))).cases[0].conversion;
    expect(Object.values(daily).map(({ a, b, n }) => [a.toFixed(4), b.toFixed(5), n])).toEqual([
      ['1.6772', '0.00502', 361],
      ['1.5889', '0.00811', 351],
    ]);
  });

  test("one pollutant's annual file is refused for another", async () => {
    const conversion = { daily: { SPM: { method: 'linear', fit: { stations: real('nies/TD20220100.txt') } } } };
    await expect(runSite(scenario({ pollutants: ['SPM'], conversion }))).rejects.toThrow(
      /0 stations have annual and daily values of SPM/,
    );
  });

  test("the census's sections", async () => {
    const inputs = new Inputs();
    const section = (city, number) =>
      readCensus(
        { file: real('census/zkntrf13.csv') },
        [{ city, section: number, place: { file: 'test' } }],
        { place: { file: 'test' } },
        inputs,
      ).then(([traffic]) => traffic);
    const { small, large } = await section('13000', '10');
    // The file's cells for 7時台 and 0時台, and its 24-hour totals.
    expect([small[7], large[7], small[0]]).toEqual([2772 + 3802, 1259 + 933, 236 + 263]);
    expect(small.reduce((a, b) => a + b)).toBe(45970 + 42802);
    await expect(section('13000', '15040')).rejects.toThrow(/no night counts/);
    await expect(section(undefined, '17010')).rejects.toThrow(/Choose one with `city`/);
  });
});
