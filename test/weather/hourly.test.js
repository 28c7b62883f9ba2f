import { describe, expect, test } from 'vitest';
import writeExcel from 'write-excel-file/node';
import { formatTime } from '../../src/tables/calendar.js';
import { Inputs } from '../../src/tables/files.js';
import { hoursFrom, JAPANESE, observe, weatherAt, weatherCsv } from '../support/hours.js';
import { cp932, lines, POINTS } from '../support/site.js';

// Across a leap day.
const hours = hoursFrom('2020-02-28', 3);
const rows = (write) =>
  hours.map((each) =>
    write({
      ...each,
      ...weatherAt(each),
      ja: weatherAt(each).speed < 0.3 ? '静穏' : JAPANESE[weatherAt(each).direction],
    }),
  );
const wind = ({ hours }) => hours.map(({ time, direction, speedMS }) => [formatTime(time), direction, speedMS]);
const expected = rows((h) => [
  `${h.date} ${String(h.hour).padStart(2, '0')}:00`,
  h.speed <= 0.4 ? 'calm' : h.direction,
  h.speed,
]);
const clean = weatherCsv(hours);

const download = (station = '架空') => [
  'ダウンロードした時刻：2026/01/01 00:00:00',
  '',
  `,${Array(5).fill(station)}`,
  `年月日時,${Array(5).fill('風速(m/s)')}`,
  ',,,風向,風向,',
  ',,品質情報,,品質情報,均質番号',
];
const twoStations = lines(
  ',甲,甲,乙,乙,乙',
  '年月日時,風速(m/s),風速(m/s),風速(m/s),風速(m/s),日射量(MJ/㎡)',
  ',,風向,,風向,',
  rows((h) => `${h.stamp},${h.speed},${h.ja},9.9,北,${h.insolation || ''}`),
);

test.each([
  ['a plain table', clean],
  [
    'a download in CP932',
    cp932(
      lines(
        download(),
        rows((h) => `${h.stamp},${h.speed},8,${h.ja},8,1`),
      ),
    ),
  ],
  [
    'a download with the date split and no flags',
    lines(
      ',,,,架空,架空',
      '年,月,日,時,風速(m/s),風速(m/s)',
      ',,,,,風向',
      rows((h) => [h.year, h.month, h.day, h.hour, h.speed, h.ja]),
    ),
  ],
  [
    'two downloads pasted together',
    lines(
      download(),
      rows((h) => `${h.stamp},${h.speed},8,${h.ja},8,1`).flatMap((row, i) => (i === 30 ? [...download(), row] : [row])),
    ),
  ],
  [
    'web tables with their headings repeated',
    lines(
      rows((h) => [
        ...(h.hour === 1 ? ['日付,時,風向・風速(m/s),,雲量', ',,風速,風向,'] : []),
        `${h.date},${h.hour},${h.speed} ),${h.ja} ),10-`,
      ]).flat(),
    ),
  ],
  [
    'an AMeDAS web table',
    lines(
      'date,時,風速・風向,風速・風向',
      'date,時,平均風速 (m/s),風向',
      rows((h) => [h.date, h.hour, h.speed, h.ja]),
    ),
  ],
  [
    'Soramame',
    lines(
      '測定局コード,日付,時,NO2(ppm),WD(16Dir),WS(m/s)',
      rows((h) => [
        1,
        h.date.replaceAll('-', '/'),
        String(h.hour).padStart(2, '0'),
        '-',
        h.speed <= 0.4 ? 'CALM' : POINTS[h.direction],
        h.speed,
      ]),
    ),
  ],
  [
    'ISO stamps and degrees',
    lines(
      'time,wind_direction (deg),wind_speed_m_s',
      rows((h) => [`${h.iso}+09:00`, h.direction * 22.5 || 360, h.speed]),
    ),
  ],
  [
    'midnight as a bare date',
    lines(
      '日時,風向,風速',
      rows((h) => [h.stamp.replace(' 0:00:00', ''), h.ja, h.speed]),
    ),
  ],
  [
    'era dates and hour bands',
    lines(
      '題名',
      '年月日,時間帯,風向,風速',
      ',,,m/s',
      rows((h) => [`令和2年${h.month}月${h.day}日`, `${h.hour - 1}～${h.hour}時`, h.ja, h.speed]),
      '平均,,,2.5',
    ),
  ],
  [
    'hours from 0 to 23',
    lines(
      'date,hour,direction,speed',
      rows((h) => [h.date, h.hour - 1, h.ja, h.speed]),
    ),
  ],
  [
    'dates in merged cells, and calm as a speed',
    lines(
      'date,hour,平均風向,speed',
      rows((h) => [h.hour === 1 ? h.date : '', h.hour, h.ja, h.speed === 0 ? 'calm' : h.speed]),
    ),
  ],
  ['rows in reverse', lines('date,hour,direction,speed', rows((h) => [h.date, h.hour, h.ja, h.speed]).reverse())],
])('%s reads the same', async (_, content) => {
  expect(wind(await observe(content))).toEqual(expected);
});

test('a workbook with date cells reads the same', async () => {
  const data = rows((h) => [{ value: new Date(`${h.iso}Z`), format: 'yyyy/m/d h:mm' }, h.ja, h.speed]);
  expect(wind(await observe(await writeExcel([['日時', '風向', '風速'], ...data]).toBuffer()))).toEqual(expected);
});

test('files join in time order, and repeats and gaps are counted', async () => {
  const observed = await observe([
    weatherCsv(hours.slice(48)),
    weatherCsv(hours.slice(0, 30)),
    weatherCsv(hours.slice(20, 40)),
  ]);
  expect(wind(observed)).toEqual(expected.filter((_, i) => i < 40 || i >= 48));
  expect(observed.counts).toMatchObject({ inPeriod: 72, valid: 64, absent: 8, unusable: 0, duplicates: 10 });
});

test('flags 8 and 5 are usable, and 4, 2, 1 and 0 are not, on the speed or the direction', async () => {
  const flags = [
    [8, 8],
    [5, 5],
    [4, 8],
    [8, 2],
    [1, 1],
    [0, 0],
  ];
  const { hours: valid, counts } = await observe(
    lines(
      download(),
      flags.map(([a, b], i) => `${hours[i].stamp},3,${a},北,${b},1`),
    ),
  );
  expect(valid.map(({ time }) => formatTime(time).slice(-5))).toEqual(['01:00', '02:00']);
  expect(counts.unusable).toBe(4);
});

test('marks of bad or missing values are unusable, and calm is never north', async () => {
  const cells = ['3 ],北 ]', '×,×', '///,///', '3,', '0.2,静穏', '0.4,北', ',calm', '0,0', '0.5,0'];
  const observed = await observe(
    lines(
      '日時,風速,風向',
      cells.map((pair, i) => `${hours[i].stamp},${pair}`),
    ),
  );
  expect(observed.hours.map(({ direction }) => direction)).toEqual(['calm', 'calm', 'calm', 'calm', 0]);
});

test('a station is chosen, and the sky taken from another', async () => {
  await expect(observe(twoStations)).rejects.toThrow(/several stations: 甲, 乙/);
  await expect(observe(twoStations, { station: '丙' })).rejects.toThrow(/Choose from 甲, 乙/);
  expect((await observe(twoStations, { station: '甲' })).scheme).toBeUndefined();
  const observed = await observe(twoStations, { station: '甲', sky: { station: '乙' } });
  expect(wind(observed)).toEqual(expected);
  expect(observed).toMatchObject({ scheme: 'insolation', skyStation: '乙', counts: { withStability: 72 } });
});

test('a stuck instrument gets a warning', async () => {
  const inputs = new Inputs();
  await observe(
    weatherCsv(hours, (h) => ({ ...weatherAt(h), ...(h.i >= 10 && { speed: 0 }) })),
    {},
    inputs,
  );
  expect(inputs.warnings.list().at(-1).cause).toMatch(/stays at 0 m\/s for over 48 hours from 2020-02-28 1[01]:00/);
});

describe('a period', () => {
  const twoYears = weatherCsv(hoursFrom('2019-01-01', 731));
  test.each([
    [{ year: 2019 }, 8760, '2019-01-01 01:00', '2019-12-31 24:00'],
    [{ year: 2020 }, 8784, '2020-01-01 01:00', '2020-12-31 24:00'],
    [{ fiscalYear: 2019 }, 8784, '2019-04-01 01:00', '2020-03-31 24:00'],
  ])('of %j', async (choice, count, first, last) => {
    const { hours } = await observe(twoYears, choice);
    expect([hours.length, formatTime(hours[0].time), formatTime(hours.at(-1).time)]).toEqual([count, first, last]);
  });
});

test.each([
  ['too few hours', clean, { minimumHours: undefined }, /only 72 valid hours/],
  ['another year', clean, { year: 2010 }, /0 hours of 2010/],
  [
    'an hour that contradicts itself',
    [clean, clean.replace(/(2020-02-28,3,\w+),[\d.]+/, '$1,9.5')],
    {},
    /speed of 2020-02-28 03:00 was already given/,
  ],
  ['a date that does not exist', clean.replaceAll('2020-02-29', '2021-02-29'), {}, /"2021-02-29" is not a date/],
  ['a date with its year last', clean.replaceAll('2020-03-01', '3/1/2020'), {}, /year first/],
  [
    'stamps in an unknown zone',
    lines(
      'time,direction,speed',
      rows((h) => [`${h.iso} EST`, h.ja, h.speed]),
    ),
    {},
    /Japan Standard Time/,
  ],
  ['ten-minute values', lines('日時,風向,風速', '2020/1/1 0:10,北,2', '2020/1/1 0:20,北,2'), {}, /not on the hour/],
  ['a sentinel', clean.replace(/(2020-02-28,3,\w+),[\d.]+/, '$1,99.9'), {}, /cell D4.*99.9 looks like a mark/],
  [
    'direction codes',
    lines(
      '日時,風向,風速',
      rows((h) => [h.stamp, h.direction + 1, h.speed]),
    ),
    {},
    /codes 1 to 16/,
  ],
  [
    'codes with 99 for calm',
    lines(
      '日時,風向,風速',
      rows((h) => [h.stamp, h.speed < 0.5 ? 99 : h.direction + 1, h.speed]),
    ),
    {},
    /codes 1 to 16/,
  ],
  ['sun at midnight', weatherCsv(hours, (h) => ({ ...weatherAt(h), insolation: 0.01 })), {}, /around midnight/],
  [
    'kW under MJ',
    weatherCsv(hoursFrom('2020-05-01', 31), (h) => ({ ...weatherAt(h), insolation: weatherAt(h).insolation / 3.6 })),
    {},
    /brightest hour has only 0.8/,
  ],
  [
    'tenths under %',
    weatherCsv(hoursFrom('2020-05-01', 31)).replace('cloud', 'cloud (%)'),
    {},
    /never more than a tenth/,
  ],
  [
    'hours across',
    lines(`日付,${hours.slice(0, 24).map((h) => `${h.hour}時`)}`, `2020/1/1,${Array(24).fill(1)}`),
    {},
    /hours run across/,
  ],
  ['insolation with no unit', clean.replace(' (MJ/m2)', ''), {}, /insolation has no unit/],
  ['a speed in mph', clean.replace('speed', 'speed (mph)'), {}, /is in "mph"/],
  ['no direction', clean.replace('direction', 'other'), {}, /no column of wind direction/],
  ['a scheme that lacks its data', clean, { scheme: 'net-radiation' }, /Only 36 of 72 hours/],
])('%s is refused', async (_, content, choices, pattern) => {
  await expect(observe(content, choices)).rejects.toThrow(pattern);
});
