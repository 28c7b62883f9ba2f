// A note in a heading's brackets is converted, is harmless, or is refused by name.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readTrafficTable, trafficOf } from '../../src/emissions/traffic-table.js';
import { readWorkPlan } from '../../src/emissions/schedule-table/read.js';
import { loadScenario } from '../../src/scenario/load.js';
import { formatTime } from '../../src/tables/calendar.js';
import { Inputs } from '../../src/tables/files.js';
import { readSeasonalRose } from '../../src/weather/seasonal-rose.js';
import { observe } from '../support/hours.js';
import { expectNear, folderWith, HOURS, lines, messages, POINTS, scenario, site } from '../support/site.js';
import { workbook } from '../support/workbooks.js';
import { joint, works } from '../support/works.js';

const fileWith = (content) => ({ file: join(folderWith({ 't.csv': content }), 't.csv') });

describe('in hourly weather', () => {
  const first = async (headings, row) => {
    const [{ time, direction, speedMS }] = (await observe(lines(headings, row))).hours;
    return [formatTime(time), POINTS[direction], Number(speedMS.toFixed(9))];
  };

  test.each([
    ['日時(JST),風向(16方位),風速(平均)(m/s)', '2023/6/1 5:00,西,5'],
    ['日時（日本時間）,風向（度、真北）,風速（10分平均、m/s）', '2023/6/1 5:00,270,5'],
    ['time (UTC),direction (from),speed (km/h)', '2023/5/31 20:00,W,18'],
    ['time [UTC+08:00],direction (rad),speed (0.1m/s)', '2023/6/1 4:00,4.71,50'],
    ['time (GMT-10),direction (rad) (toward),speed (cm/s)', '2023/5/31 10:00,1.57,500'],
    ['time (start),風向(吹いていく方向),speed (kt)', `2023/6/1 4:00,東,${(5 * 3600) / 1852}`],
    ['date (yyyy/mm/dd),hour (UTC) (end),direction (rad),speed', '2023/5/31,20,-1.57,5'],
    ['time,風向(最多),speed', '2023-05-31T20:00Z,W,5'],
    ['time (UTC),direction,speed', '2023-05-31T21:00+01:00,W,5'],
    ['風速,風向,日時', '5,西,2023/6/1 5:00'],
    ['日時,風向,風速,\n,16方位,最大,平均', '2023/6/1 5:00,西,11,5'],
    ['date,hour (開始),direction,風速(最大),風速(平均)', '2023/6/1,4,W,11,5'],
  ])('%s is understood', async (headings, row) => {
    expect(await first(headings, row)).toEqual(['2023-06-01 05:00', 'W', 5]);
  });

  test.each([
    ['time (PST),direction,speed', 'pst'],
    ['time,direction (磁北),speed', '磁北'],
    ['time,direction,speed (最大)', '最大'],
    ['time,direction,speed (地上50m) (m/s)', '地上50m'],
    ['time,direction,speed (m/s) (km/h)', 'two units'],
  ])('%s is refused', async (headings, note) => {
    await expect(first(headings, '2023/6/1 5:00,W,5')).rejects.toThrow(new RegExp(`cell .1\\).*${note}`));
  });

  test('radians with no note are refused, and read once it is added', async () => {
    const rows = ['2023/6/1 5:00,3.14,5', '2023/6/1 6:00,4.71,5'];
    await expect(first('time,direction,speed', rows)).rejects.toThrow(/radians.*add \(rad\)/);
    expect((await first('time,direction (rad),speed', rows))[1]).toBe('S');
  });
});

describe('in a table of receptors', () => {
  const content = scenario({
    pollutants: ['NO2'],
    background: { NOx: 0.02, NO2: 0.01 },
    receptors: { points: 'r.csv' },
  });
  const read = async (table) => (await loadScenario(site(content, { 'r.csv': table }))).cases[0].receptors[0];

  test.each([
    ['name,x,y', '30,70'],
    ['name,X (北),Y (東)', '70,30'],
    ['name,X(N),Y', '70,30'],
    ['name,Y座標（東西）(m),X座標（南北）(m)', '30,70'],
    ['name,X座標(東),Y座標(北)', '30,70'],
    ['name (仮称),x (north) (km),y (east) (mm)', '0.07,30000'],
  ])('%s gives east, then north', async (headings, cells) => {
    expectNear((await read(lines(headings, `a,${cells}`))).at, [30, 70], 1e-12);
  });

  test.each([
    ['name,X(北),Y(北)', /do not make one east and one north/],
    ['name,X座標,Y座標', /X座標 is north/],
    ['name,x (南),y', /"南"/],
    ['name,経度(日本測地系),緯度', /日本測地系/],
  ])('%s is refused', async (headings, pattern) => {
    await expect(read(lines(headings, 'a,139,35'))).rejects.toThrow(pattern);
  });

  test('a background in ppb is converted, and a height above the sea is refused', async () => {
    expectNear((await read('name,x,y,BG_NO2 (ppb)\na,30,70,14\n')).background.NO2, 0.014, 1e-12);
    await expect(read('name,x,y,高さ(標高)(m)\na,30,70,14\n')).rejects.toThrow(/note "標高"/);
  });
});

describe('in a table of sources', () => {
  const files = (headings, cells) => ({
    ...joint('N,2.5,D,100'),
    't.csv': lines(`name,x,y,${headings}`, `a,0,0,${cells}`),
  });
  const content = works({ s: { type: 'point', from: 't.csv' } });

  test.each([
    ['高さ(地上)(cm),NOx(平均)(Nm3/h)', '450,3.6'],
    ['height,NOx (m3(N)/h) (1台あたり)', '4.5,3.6'],
  ])('%s is understood', async (...table) => {
    const [{ outlet, items }] = (await loadScenario(site(content, files(...table)))).cases[0].points;
    expect([outlet.heightM, items[0].rates.NOx]).toEqual([4.5, 1000]);
  });

  test.each([
    ['height,NOx(×10^-3)(Nm3/h)', '4.5,3.6', '×10'],
    ['height,NOx(Nm3/h)(全台の合計)', '4.5,3.6', '全台の合計'],
    ['height,NOx(千),hours', '4.5,3.6 Nm3/h,8-17', '千'],
    ['height,NOx(Nm3/h),hours(UTC)', '4.5,3.6,8-17', 'utc'],
  ])('%s is refused', async (headings, cells, note) => {
    expect(await messages(content, files(headings, cells))).toEqual([expect.stringContaining(`The note "${note}`)]);
  });
});

describe('in traffic', () => {
  const rows = HOURS.map((hour) => `${hour},${hour},0`);
  const read = async (content, inputs = new Inputs()) =>
    trafficOf(await readTrafficTable(fileWith(content), inputs), inputs).small;

  test('hours are moved to Japan, and to their ends', async () => {
    expect(await read(lines('hour (UTC),small (平日) (台/時),large', rows))).toEqual([
      ...HOURS.slice(15),
      ...HOURS.slice(0, 15),
    ]);
    expect(await read(lines('hour (start),small,large', rows))).toEqual([24, ...HOURS.slice(0, 23)]);
  });

  test('a note before the unit, or over the classes, is read too', async () => {
    await expect(read(lines('hour,small (×100) (台/時),large', rows))).rejects.toThrow(/note "×100"/);
    await expect(read(lines(',交通量(台/日),', 'hour,small,large', rows))).rejects.toThrow(/"台\/日"/);
  });

  test('a unit above the table that is not the one in use gets a warning', async () => {
    for (const [unit, count] of [
      ['百台', 1],
      ['台/時', 0],
    ]) {
      const inputs = new Inputs();
      await read(lines(`（単位：${unit}）`, 'hour,small,large', rows), inputs);
      expect(inputs.warnings.list()).toHaveLength(count);
    }
  });
});

test("in a wide wind table, the rows' labels and the heading over the directions are read", async () => {
  const table = (over, unit) =>
    lines(
      `,,${over}`,
      `季節,項目,${POINTS},静穏(0.4m/s以下)`,
      `春,出現頻度(%),90,${Array(15).fill(0)},10`,
      `,平均風速(${unit}),36,${Array(15).fill('-')},-`,
    );
  const spring = async (...args) => (await readSeasonalRose(fileWith(table(...args)), new Inputs())).get('spring');
  const [plain, turned] = [await spring('風向', 'm/s'), await spring('風向(toward)', 'km/h')];
  expectNear([plain.share[0], plain.speedMS[0], turned.share[8], turned.speedMS[8]], [0.9, 36, 0.9, 10], 1e-12);
  await expect(spring('風向', 'mph')).rejects.toThrow(/"mph"/);
});

describe('what stands beside the headings', () => {
  const traffic = async (content, inputs = new Inputs()) => ({
    ...trafficOf(await readTrafficTable(fileWith(content), inputs), inputs),
    warnings: inputs.warnings.list().map(({ cause }) => cause),
  });
  const rows = HOURS.map((hour) => `${hour},90,10,10`);

  test.each([
    [['hour,小型車(台),大型車(台),大型車(%)']],
    [['調査結果', 'hour,小型車(台/時),大型車(台/時),大型車(km/h)']],
    [['hour,小型車(台/時・両方向),大型車(台/時・両方向),備考']],
    [['hour,小型車,大型車,大型車', ',台,台,%']],
  ])('a class is counted once under %j', async (headings) => {
    const counts = { small: HOURS.map(() => 90), large: HOURS.map(() => 10), warnings: [] };
    expect(await traffic(lines(headings, rows))).toEqual(counts);
  });

  test("a unit in a title's brackets gets a warning, and one in a column is refused", async () => {
    expect((await traffic(lines('交通量(百台/時)', 'hour,small,large,x', rows))).warnings).toEqual([
      expect.stringContaining('百台/時'),
    ]);
    const withUnit = (unit) =>
      lines(
        'hour,small,large,単位',
        HOURS.map((hour) => `${hour},9,1,${unit}`),
      );
    await expect(traffic(withUnit('百台'))).rejects.toThrow(/cell D2.*"百台" stands in a column/);
    expect((await traffic(withUnit('台/時'))).small[0]).toBe(9);
  });

  test('in a wide wind table, a column of units is applied', async () => {
    const table = lines(
      `季節,項目,単位,${POINTS}`,
      `春,出現頻度,%,100,${Array(15).fill(0)}`,
      `,平均風速,km/h,18,${Array(15).fill('-')}`,
    );
    expectNear((await readSeasonalRose(fileWith(table), new Inputs())).get('spring').speedMS[0], 5, 1e-12);
  });

  test.each([
    ['name,X (IX系),Y (IX系)\na,70,30\n'],
    [
      workbook(
        [
          ['name', '平面直角座標'],
          [null, 'X', 'Y'],
          ['a', 70, 30],
        ],
        { sheet: { '!merges': ['A1:A2', 'B1:C1'] } },
      ),
    ],
  ])("a survey's X and Y are asked about, wherever the heading says so (%#)", async (table) => {
    expect(await messages(scenario({ receptors: { points: 'r.csv' } }), { 'r.csv': table })).toEqual([
      expect.stringContaining('X座標 is north'),
    ]);
  });

  test.each([
    ['建設機械合計,5,9', 2],
    ['1工区計,5,9', 2],
    ['全体,5,9', 2],
    ['流量計,4,9', 3],
  ])('after two units, the row %s leaves %i', async (last, count) => {
    const content = works({ s: { type: 'point', at: [0, 0], height: 3, units: 'u.csv' } });
    const files = {
      ...joint('N,2.5,D,100'),
      'u.csv': lines('名称,稼働台数,NOx(g/ユニット/日)', 'a,2,4', 'b,3,5', last),
    };
    expect((await loadScenario(site(content, files))).cases[0].points[0].items).toHaveLength(count);
    expect(await messages(content, files, 'warnings')).toHaveLength(3 - count);
  });

  test("a schedule's column of years dates its months", async () => {
    const months = async (heading, ...years) =>
      (
        await readWorkPlan(
          fileWith(lines(`${heading},工種,月,台数,日数`, `${years[0]},a,12,1,20`, `${years[1]},a,1,1,20`)),
          { sources: [] },
          new Inputs(),
        )
      ).months;
    expect(await months('年', 2027, '2028年')).toEqual(['2027-12', '2028-01']);
    expect((await months('年度', 2027, 2028)).at(-1)).toBe('2029-01');
    await expect(months('年次', '1年目', '2年目')).rejects.toThrow(/"1年目" is not a calendar year/);
  });
});
