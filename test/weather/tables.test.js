import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { weather } from '../../src/index.js';
import { Inputs } from '../../src/tables/files.js';
import { HOURS, hoursInSpans } from '../../src/tables/hours.js';
import { jointFrequencyOf, readJointFrequency } from '../../src/weather/joint-frequency.js';
import { readSeasonalRose, seasonalRoseOf } from '../../src/weather/seasonal-rose.js';
import { readWindByHour, windByHourOf } from '../../src/weather/wind-by-hour.js';
import { hoursFrom, JAPANESE, observe, weatherCsv } from '../support/hours.js';
import {
  contributions,
  expectNear,
  folderWith,
  ISLAND,
  lines,
  messages,
  POINTS,
  readCsv,
  road,
  runSite,
  scenario,
} from '../support/site.js';

const year = weatherCsv(hoursFrom('2021-01-01', 365));
const reading = (reader) => (content) =>
  reader({ file: join(folderWith({ 't.csv': content }), 't.csv') }, new Inputs());
const numbers = (roses) => [...roses].flatMap(({ share, speedMS, weakShare }) => [...share, ...speedMS, weakShare]);

// Four days: calm, 1.2 and 4 m/s from the north, and 3 m/s from the east.
const fourDays = weatherCsv(hoursFrom('2021-02-27', 4), ({ i }) => ({
  ...[
    { direction: 0, speed: 0.3 },
    { direction: 0, speed: 1.2 },
    { direction: 0, speed: 4 },
    { direction: 4, speed: 3 },
  ][Math.floor(i / 24)],
  insolation: 0,
  cloud: 0,
}));

test.each([
  ['urban', 1, 0.5, [0.25, 2, 0.25, 1.5, 0.5]],
  ['urban', 8, 1, [0.5, 2.6, 0.25, 3, 0.25]],
  ['suburban', 0.25, 0.5, [0.25, 2, 0.25, 1.5, 0.5]],
  ['open', 8 / 128, 0.5, [0.25, 2, 0.25, 1.5, 0.5]],
])(
  'in %s land, wind at %d m is %d of that at 8 m, and is weak by its speed there',
  async (landUse, heightM, _, expected) => {
    const { share, speedMS, weakShare } = windByHourOf(
      await observe(fourDays),
      { anemometerHeightM: 8, landUse },
      heightM,
    )[5];
    expectNear([share[0], speedMS[0], share[4], speedMS[4], weakShare], expected, 1e-12);
  },
);

test('the joint frequency and the seasonal rose of those days', async () => {
  const observed = await observe(fourDays);
  expect(
    jointFrequencyOf(observed, [1, 2]).map(({ direction, speedMS, stability, share }) => [
      direction,
      speedMS,
      stability,
      share,
    ]),
  ).toEqual([
    [0, 1.5, 'G', 0.25],
    [0, 5, 'D', 0.25],
    [4, 3.5, 'E', 0.25],
    ['calm', 0, 'G', 0.25],
  ]);
  const rose = seasonalRoseOf(observed, HOURS);
  expect([...rose.keys()]).toEqual(['spring', 'winter']);
  expect([rose.get('winter').weakShare, rose.get('winter').share[0], rose.get('spring').speedMS[4]]).toEqual([
    0.5, 0.5, 3,
  ]);
});

test('working hours are those that end inside the spans', () => {
  expect(hoursInSpans(['8-12', '１３～１５時'], {})).toEqual([9, 10, 11, 12, 14, 15]);
  expect(hoursInSpans(['22:00-2:00'], {})).toEqual([1, 2, 23, 24]);
  expect(hoursInSpans(['0-24'], {})).toEqual(HOURS);
  expect(() => hoursInSpans(['8:30-12'], { file: 'x' })).toThrow(/whole hours/);
});

test('each table, fed back in, gives what the hours gave', async () => {
  const file = join(folderWith({ 'year.csv': year }), 'year.csv');
  const out = join(dirname(file), 'out');
  const options = { out, anemometerHeight: 10, landUse: 'suburban', sourceHeight: 4, hours: ['8-12', '13-17'] };
  const { files, warnings } = await weather([file], options);
  expect(warnings).toEqual([]);
  expect(files.filter((name) => name.endsWith('.png'))).toEqual([
    'rose-day-night.png',
    'rose-seasons.png',
    'rose-year.png',
  ]);

  const sources = { main: road({ height: 4 }) };
  const hourly = { hourly: 'year.csv', anemometer_height: 10, land_use: 'suburban' };
  const fromHours = await runSite(scenario({ sources, weather: hourly }), { 'year.csv': year });
  const fromTable = await contributions(scenario({ sources }), {
    'wind.csv': readFileSync(join(out, 'wind-by-hour.csv')),
  });
  expectNear(fromTable, [fromHours.results[0].contribution], 1e-6);
  expect(fromHours.notes.at(-1).text).toBe('Stability from insolation and cloud, for 8760 hours');

  const [observed, working] = [await observe(year), [9, 10, 11, 12, 14, 15, 16, 17]];
  const joint = await readJointFrequency({ file: join(out, 'joint-frequency.csv') }, new Inputs());
  expect(joint).toEqual(
    jointFrequencyOf(observed, working).map((entry) => ({ ...entry, share: expect.closeTo(entry.share, 12) })),
  );
  const seasonal = await readSeasonalRose({ file: join(out, 'seasonal-rose.csv') }, new Inputs());
  expectNear(numbers(seasonal.values()), numbers(seasonalRoseOf(observed, working).values()), 1e-10);
});

test.each([
  [{ land_use: 'open' }, /anemometer's height/],
  [{ anemometer_height: 10 }, /land use/],
])('hourly weather with only %j is refused', async (keys, pattern) => {
  expect(await messages(scenario({ weather: { hourly: 'year.csv', ...keys } }), { 'year.csv': year })).toEqual([
    expect.stringMatching(pattern),
  ]);
});

describe('the wide layout', () => {
  test("of the island's wind, with merged cells, reads as the long one", async () => {
    const long = readCsv(join(ISLAND, 'wind-by-hour.csv'));
    const across = (hour, column) => long.filter((row) => +row.hour === hour).map((row) => row[column] || '－');
    const wide = lines(
      '表 時刻別風向別出現頻度',
      `時刻,項目,有風時の出現状況${','.repeat(16)}弱風時出現頻度(%),昼夜の別`,
      `,,${POINTS},,`,
      HOURS.flatMap((hour) => [
        `${hour},出現頻度(%),${across(hour, 'frequency_percent')},夜`,
        `,平均風速(m/s),${across(hour, 'mean_speed')},`,
      ]),
      `全日,出現頻度(%),${across(1, 'frequency_percent')},`,
      `,平均風速(m/s),${across(1, 'mean_speed')},`,
    );
    expect(await reading(readWindByHour)(wide)).toEqual(
      await readWindByHour({ file: join(ISLAND, 'wind-by-hour.csv') }, new Inputs()),
    );
  });

  const dashes = (count) => Array(count).fill('-');
  test('of a seasonal rose has its totals verified, and its whole year left out', async () => {
    const season = (name, total) => [
      `${name},頻度,60,${dashes(14)},30,10,${total}`,
      `${name},風速,2.5,${dashes(14)},4,-,3`,
    ];
    const table = (total) => lines(`季節,項目,${JAPANESE},静穏,合計`, season('冬季', total), season('通年', 100));
    const rose = await reading(readSeasonalRose)(table(100));
    expect([...rose]).toEqual([
      ['winter', { share: [0.6, ...Array(14).fill(0), 0.3], speedMS: [2.5, ...Array(14).fill(0), 4], weakShare: 0.1 }],
    ]);
    await expect(reading(readSeasonalRose)(table(90))).rejects.toThrow(/total 90 is not the sum/);
  });

  test('of a joint frequency takes classes of speed', async () => {
    const table = lines(
      `風速階級(m/s),大気安定度,${POINTS},CALM`,
      `0.4以下,G,${dashes(16)},10`,
      `0.5～0.9,A-B,20,${dashes(16)}`,
      `,D(昼),30,${dashes(16)}`,
      `8.0以上,D,-,40,${dashes(15)}`,
    );
    expect(await reading(readJointFrequency)(table)).toEqual([
      { direction: 0, speedMS: 0.7, stability: 'A-B', isDay: true, share: 0.2 },
      { direction: 0, speedMS: 0.7, stability: 'D', isDay: true, share: 0.3 },
      { direction: 1, speedMS: 10, stability: 'D', isDay: false, share: 0.4 },
      { direction: 'calm', speedMS: 0, stability: 'G', isDay: false, share: 0.1 },
    ]);
    await expect(reading(readJointFrequency)(table.replace('8.0以上', '5.0以上'))).rejects.toThrow(
      /not one of the classes/,
    );
  });
});
