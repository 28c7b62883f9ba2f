// Which hour a row stands for, and whether it holds a reading.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readProfile } from '../../src/emissions/profile.js';
import { readTrafficTable, trafficOf } from '../../src/emissions/traffic-table.js';
import { monitor } from '../../src/index.js';
import { readMeasurements } from '../../src/monitoring/measurements.js';
import { formatTime } from '../../src/tables/calendar.js';
import { Inputs } from '../../src/tables/files.js';
import { hoursFrom, observe } from '../support/hours.js';
import { expectNear, folderWith, HOURS, lines } from '../support/site.js';
import { workbook } from '../support/workbooks.js';

const fileWith = (content) => join(folderWith({ 't.csv': content }), 't.csv');
const causes = (inputs) => inputs.warnings.list().map(({ cause }) => cause);

async function no2(content, choices, inputs = new Inputs()) {
  const source = { files: [{ file: fileWith(content) }], place: { file: 'test' }, ...choices };
  const { byPollutant } = await readMeasurements(source, inputs);
  return byPollutant.get('NO2').map(([time, value]) => `${formatTime(time)} ${Math.round(1000 * value)}`);
}

const hours = hoursFrom('2024-02-27', 4);
const two = (n) => String(n).padStart(2, '0');
const truth = (some = hours) => some.map(({ date, hour, i }) => `${date} ${two(hour)}:00 ${i}`);
const down = (headings, timeOf, some = hours) =>
  lines(
    `${headings},NO2 (ppb)`,
    some.map((each) => `${timeOf(each)},${each.i}`),
  );
const days = [0, 1, 2, 3].map((day) => hours.slice(24 * day, 24 * day + 24));
const across = (headings, keysOf, labels = HOURS) =>
  lines(
    `${headings},${labels}`,
    days.map((day) => `${keysOf(day[0])},${day.map(({ i }) => i)}`),
  );
const sameDate = ({ date, hour }) => `${date} ${hour % 24}:00`;
const drifted = (secondsAnHour) => (each) =>
  new Date(Date.parse(`${each.iso}Z`) + 1000 * secondsAnHour * each.i).toISOString().slice(0, 19);

test.each([
  ['midnight as 0:00 under the date that it ends', down('time', sameDate)],
  ['the same, newest first', down('time', sameDate, hours.toReversed())],
  ['the same, in two columns', down('date,time', ({ date, hour }) => `${date},${hour % 24}:00`)],
  ['the same, as a bare 0', down('date,hour', ({ date, hour }) => `${date},${hour % 24}`)],
  ['both kinds of midnight', down('time', (each) => (each.i < 48 ? sameDate(each) : each.stamp))],
  ['midnight as 24:00 under the date that it begins', down('time', ({ stamp }) => stamp.replace(' 0:', ' 24:'))],
  [
    'stamps in no order',
    down(
      'time',
      ({ stamp }) => stamp,
      hours.map((_, i) => hours[(i * 37) % 96]),
    ),
  ],
  ['stamps that fall behind', down('time', drifted(-0.6))],
  ['stamps that run ahead by minutes', down('time', drifted(3))],
  ['hours with no heading', down('date,', ({ date, hour }) => `${date},${hour}`)],
  ['a fiscal year', down('年度,月,日,時', ({ month, day, hour }) => `2023,${month},${day},${hour}`)],
  ['hours across, named by a title', `測定項目：NO2,(単位：ppb)\n${across('日付', ({ date }) => date)}`],
  [
    'hours across, as bands',
    across(
      'date,item',
      ({ date }) => `${date},NO2 (ppb)`,
      HOURS.map((h) => `${h - 1}時台`),
    ),
  ],
  [
    'hours across in the national layout, with its padding',
    across(
      '測定年度,測定項目コード,測定単位コード,測定月,測定日',
      ({ month, day }) => `2023,NO2 ,PPB ,${month},${day}`,
      HOURS.map((hour) => `${two(hour)}h`),
    ) + lines(`2023,NO2 ,PPB ,2,30,${Array(24).fill(9997)}`, `2023,OX  ,PPB ,2,27,${HOURS}`),
  ],
])('%s', async (_, content) => {
  expect(await no2(content)).toEqual(truth());
});

test('midnight is placed rightly beside gaps', async () => {
  const some = hours.filter(({ i }) => (i >= 23 && i < 30) || (i > 40 && i < 48) || (i > 60 && i !== 70));
  for (const timeOf of [sameDate, ({ stamp }) => stamp])
    expect(await no2(down('time', timeOf, some))).toEqual(truth(some));
});

test('only a drift of over a minute gets a warning, and ten-minute values are still refused', async () => {
  const [slight, large] = [new Inputs(), new Inputs()];
  await no2(down('time', drifted(-0.6)), {}, slight);
  await no2(down('time', drifted(3)), {}, large);
  expect([causes(slight), causes(large)]).toEqual([[], [expect.stringContaining('drift')]]);
  await expect(no2(down('time', drifted(-3000)))).rejects.toThrow(/not ten-minute ones/);
  await expect(no2(down('time', drifted(-3540)))).rejects.toThrow(/not on the hour/);
});

test('serial numbers in a 1904 workbook count from 1904', async () => {
  const day = (Date.UTC(2024, 1, 27) - Date.UTC(1904, 0, 1)) / 86_400_000;
  const rows = [['time', 'NO2 (ppb)'], ...hours.map(({ i }) => [day + (i + 1) / 24, i])];
  expect(await no2(workbook(rows, { settings: { WBProps: { date1904: true } } }))).toEqual(truth());
});

test.each([
  ['年月,NO2(ppm)\n2024/1,0.01\n', /monthly or ten-day/],
  ['年,月,NO2(ppm)\n2024,1,0.01\n', /monthly or ten-day/],
  ['date,NO2(ppm)\n2024/1/1,0.01\n2024/1/2,0.01\n', /daily or monthly/],
  [down('date,No.', ({ date, hour }) => `${date},${hour}`), /no column gives the hour/],
  [across('date', ({ date }) => date), /nothing says what each row measures/],
  ['time,NO2(ppm),SO2(ppm),Ox(ppm)\n2024/1/1 1:00,,-,0.03\n', /this station does not measure them/],
])('%j is refused for its real cause', async (content, pattern) => {
  await expect(no2(content)).rejects.toThrow(pattern);
});

test('traffic and profiles read with their hours across, and a fault names its own cell', async () => {
  const row = (label, count) => `${label},${HOURS.map(count)}`;
  const table = lines(
    `方向,車種,${HOURS.map((h) => `${h - 1}～${h}時`)},合計`,
    `${row('上り,小型車', (h) => h)},300`,
    `${row(',大型車', () => 1)},24`,
    `${row('下り,小型車', (h) => 2 * h)},600`,
    `${row(',大型車', () => 4)},96`,
  );
  const read = async (content, inputs = new Inputs()) =>
    trafficOf(await readTrafficTable({ file: fileWith(content) }, inputs), inputs);
  expect(await read(table)).toEqual({ small: HOURS.map((h) => 3 * h), large: HOURS.map(() => 5) });
  await expect(read(table.replace(',600', ',660'))).rejects.toThrow(/:4 \(cell AA4\): The total 660/);
  const profile = lines(
    `時刻,${HOURS}`,
    row('時間係数(%)', (h) => h / 3),
  );
  expectNear(
    (await readProfile({ file: fileWith(profile) }, new Inputs())).large,
    HOURS.map((h) => h / 300),
    1e-12,
  );
});

describe('a number that may be a code for no value', () => {
  const co = (values) =>
    readMeasurements(
      {
        files: [
          {
            file: fileWith(
              lines(
                'time,CO (ppb)',
                values.map((value, i) => `${hours[i].stamp},${value}`),
              ),
            ),
          },
        ],
      },
      new Inputs(),
    );

  test.each([9999, 9998, 9997, 999, 998, 8888, -9999, '999.9', '9998.0'])(
    '%s among lower ones is refused',
    async (code) => {
      await expect(co([400, code, code, 350])).rejects.toThrow(/cell B3.*mark for a missing value.*\n.*cell B4/);
    },
  );

  test('is a reading beside others like it', async () => {
    expect((await co([400, 940, 999, 700])).byPollutant.get('CO')).toHaveLength(4);
  });
});

test('a glitch stops only the year that it lies in', async () => {
  const table = lines('time,NO2 (ppm)', '2023/3/31 24:00,80', '2023/4/1 1:00,0.012');
  expect(await no2(table, { fiscalYear: 2023 })).toEqual(['2023-04-01 01:00 12']);
  await expect(no2(table, { fiscalYear: 2022 })).rejects.toThrow(/cell B2.*blank the cell/);
  await expect(no2(table.replace('0.012', '#REF!'), { fiscalYear: 2023 })).rejects.toThrow(/cell B3.*#REF!/);
});

test.each([
  [0.3, 'calm', /taken as calm, in 24 hours/],
  [4, 0, /both are taken as north/],
])('beside 360, a direction of 0 at %s m/s is %s', async (speed, direction, warning) => {
  const inputs = new Inputs();
  const rows = hours.map(({ stamp, i }) => `${stamp},${i % 4 ? `${(i % 4) * 120},3` : `0,${speed + 0.5}`}`);
  const observed = await observe(lines('time,direction,speed', rows), {}, inputs);
  expect(observed.hours.slice(0, 4).map((each) => each.direction)).toEqual([direction, 5, 11, 0]);
  expect(causes(inputs)).toContainEqual(expect.stringMatching(warning));
});

test("a change of JMA's 均質番号 gets a warning, if it lies in the period", async () => {
  const table = lines(
    ',甲,甲,甲,甲,甲',
    `年月日時,${Array(5).fill('風速(m/s)')}`,
    ',,,風向,風向,',
    ',,品質情報,,品質情報,均質番号',
    hoursFrom('2021-12-30', 4).map(({ stamp, i }) => `${stamp},${1 + (i % 3)},8,北,8,${i < 24 ? 1 : 2}`),
  );
  const moved = async (year, inputs = new Inputs()) => {
    await observe(table, { year }, inputs);
    return causes(inputs).filter((cause) => cause.includes('anemometer'));
  };
  expect(await moved(2021)).toEqual([expect.stringContaining('on 2021-12-31,')]);
  expect(await moved(2022)).toEqual([]);
});

test.each([
  [0.0404, true],
  [0.0405, false],
])('a daily mean of %s ppm of SO2 is judged as it is reported', async (value, met) => {
  const rows = hoursFrom('2023-04-01', 365).map(({ stamp }) => `${stamp},${value}`);
  const file = fileWith(lines('time,SO2 (ppm)', rows));
  const [{ verdicts }] = (await monitor([file], { out: `${file}-out` })).measurements.pollutants;
  expect(verdicts.slice(0, 3).map((each) => [each.statistic, each.met, each.judgedAs])).toEqual([
    ['daily', met, met ? 0.04 : undefined],
    ['consecutive-days', met, undefined],
    ['highest-day', met, met ? 0.04 : undefined],
  ]);
});

test('stations: a column with the same name and other notes is passed over, and another pollutant is named', async () => {
  const fit = (table) => {
    const file = fileWith(table);
    return monitor([file], { out: `${file}-out` });
  };
  const rows = ['NO2,10,25,70', 'NO2,20,45,60', 'NO2,30,65,50'];
  const [{ a, b }] = (await fit(lines('項目,年平均値(ppb),98%値(ppb),年平均値(比)(%)', rows))).fits;
  expectNear([a, b], [2, 0.005], 1e-9);
  await expect(fit('項目コード_英数字,6~9時の年平均値(ppmC)\nNMHC,0.1\n')).rejects.toThrow(
    /NMHC, for which no conversion/,
  );
});

test.each([
  [`NO2 (ppb)\n${across('date', ({ date }) => date)}\nOx (ppb)\ndate,${HOURS}\n2024-03-09,${HOURS}\n`, 'Ox'],
  [lines('time,NO2 (ppb),SO2 (ppb)', '2024/1/1 1:00,9,1', 'time,SO2 (ppb),NO2 (ppb)', '2024/1/1 2:00,1,9'), 'SO2'],
])('a second table under other headings is refused (%#)', async (content, name) => {
  await expect(no2(content)).rejects.toThrow(`"${name} (ppb)" begins another table`);
});

test.each([
  ['時刻はUTC\ntime,NO2 (ppb)\n2024/1/1 1:00,9\n', /speaks of UTC/],
  [
    lines(
      'time,NO2 (ppb)',
      HOURS.map((hour) => `2024/1/1 ${hour - 1}:00,9`),
    ),
    /run from 0:00 to 23:00/,
  ],
])('times that may mean other hours get a warning (%#)', async (content, pattern) => {
  const inputs = new Inputs();
  await no2(content, {}, inputs);
  expect(causes(inputs)).toEqual([expect.stringMatching(pattern)]);
});

test("a zone in a cell's format counts, and so does a unit over a merged date", async () => {
  const stamp = { t: 'n', v: 45_383.625, z: 'yyyy/m/d h:mm" UTC"' };
  const book = workbook(
    [
      ['日時', '濃度(ppb)'],
      [null, 'NO2'],
      [stamp, 12],
    ],
    { sheet: { '!merges': ['A1:A2'] } },
  );
  expect(await no2(book)).toEqual(['2024-04-01 24:00 12']);
});
