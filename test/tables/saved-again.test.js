// Each kind of table gives what its CSV gives, however it was saved as a workbook.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exhaustTest, monitor, run, weather } from '../../src/index.js';
import { EXAMPLES, HOURLY, OPTIONAL, RECORDS } from '../support/originals.js';
import { folderWith, lines } from '../support/site.js';
import { SAVED_WAYS, savedAs } from '../support/workbooks.js';

const out = (folder) => ({ out: join(folder, 'out') });
const results = async (folder) => (await run(join(folder, 'main.yaml'), { ...out(folder), only: ['results'] })).results;
const tested = async (folder) => ({ ...(await exhaustTest(join(folder, 'main.yaml'))), warnings: [], file: '' });
const withoutGrid = ({ 'main.yaml': main, ...files }) => ({
  ...files,
  'main.yaml': { ...main, receptors: { ...main.receptors, grid: undefined } },
});

const YEARS = [2016, 2017, 2018, 2019, 2020];
const KINDS = [
  ...['road', 'town', 'landfill', 'harbour', 'engine-test'].map((name) => [name, withoutGrid(EXAMPLES[name]), results]),
  ['hourly weather and air', withoutGrid(HOURLY), results],
  ['a profile', OPTIONAL.viaduct, results],
  [
    'a schedule, sources, ships and factors',
    {
      ...OPTIONAL.viaduct,
      'main.yaml': {
        ...OPTIONAL.viaduct['main.yaml'],
        pollutants: ['NO2', 'SO2'],
        schedule: { table: 'plan.csv' },
        sources: {
          main: { ...OPTIONAL.viaduct['main.yaml'].sources.main, factors: { speed: 50, table: 'factors.csv' } },
          yard: { type: 'point', from: 'sources.csv' },
          tugs: { type: 'point', at: [0, 90], height: 9, ships: 'ships.csv' },
        },
      },
      'plan.csv': lines('source,month,count,days', 'yard,1,2,20', 'yard,2,2,22', 'tugs,2,1,22'),
      'sources.csv': lines('名称,東,北,高さ,NOx(kg/日),SO2(g/h)', 'A,5,5,3,2,1.5', 'B,9,5,3,2,0.5'),
      'ships.csv': lines('船種,隻数,定格出力(PS),負荷率(%),燃料消費量(kg/h),硫黄分(%)', '曳船,2,900,61,80,0.5'),
      'factors.csv': lines('year,speed,class,NOx,SO2', '2030,50,small,0.04,0.004', '2030,50,large,0.3,0.006'),
    },
    results,
  ],
  ...['hybrid', 'coast-down', 'torque'].map((name) => [`a ${name} record`, RECORDS[name], tested]),
  [
    'stations',
    { 't.csv': lines('pollutant,annual,daily', 'NO2,0.01,0.025', 'NO2,0.02,0.04', 'NO2,0.024,0.047') },
    async (folder) => (await monitor([join(folder, 't.csv')], out(folder))).fits,
  ],
  [
    'counts by year',
    { 't.csv': lines(`class,${YEARS}`, 'N,610,640,590,620,700', 'S,410,410,430,380,400') },
    async (folder) => (await weather([join(folder, 't.csv')], out(folder))).abnormalYear,
  ],
];

/** To 10 digits, since 12.3% is stored as 0.123. */
const rounded = (value, folder) =>
  JSON.stringify(value, (_, each) => (typeof each === 'number' ? each.toPrecision(10) : each)).replaceAll(
    JSON.stringify(folder).slice(1, -1),
    '',
  );

describe.each(KINDS)('%s', (_, files, read) => {
  const outcome = async (contents) => {
    const folder = folderWith(contents);
    return rounded(await read(folder), folder);
  };
  const tables = Object.entries(files).filter(([name]) => name.endsWith('.csv'));
  let expected;

  test.each(SAVED_WAYS)('%s', async (way) => {
    expected ??= await outcome(files);
    expect(tables.length).toBeGreaterThan(0);
    expect(expected).toMatch(/\d\.\d{8}/);
    const saved = Object.fromEntries(tables.map(([name, csv]) => [name, savedAs(way, csv)]));
    expect(await outcome({ ...files, ...saved })).toBe(expected);
  });
});
