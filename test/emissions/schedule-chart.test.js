import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readWorkPlan } from '../../src/emissions/schedule-table/read.js';
import { run, schedule } from '../../src/index.js';
import { Inputs } from '../../src/tables/files.js';
import { cp932, folderWith, lines, messages, site } from '../support/site.js';
import { SAVED_WAYS, savedAs, workbook } from '../support/workbooks.js';
import { joint, source, works } from '../support/works.js';

const [HOE, CRANE, DAYS] = ['バックホウ,2,3,,1', 'クレーン,,1,2,2', '稼働日数,20,21,18,22'];
const BODY = [HOE, CRANE, DAYS];
const COUNTS = { バックホウ: [2, 3, 0, 1], クレーン: [0, 1, 2, 2] };
const DATED = ['2027-11', '2027-12', '2028-01', '2028-02'];
const SPRING = ['2028-02', '2028-03', '2028-04', '2028-05'];
const NUMBERED = ['1', '2', '3', '4'];
const [YEARS, MONTHS, NUMBERS] = [',2027年,,2028年,', '機械名,11月,12月,1月,2月', '機械名,1,2,3,4'];
const withColumn = (rows, ...cells) => rows.map((row, i) => `${row},${cells[i] ?? ''}`);
const cellsOf = (rows) => rows.map((row) => row.split(',').map((text) => (/^\d+$/.test(text) ? +text : text || null)));

async function read(content, counts) {
  const name = Array.isArray(content) || content[0] !== 0x50 ? 's.csv' : 's.xlsx';
  const file = join(folderWith({ [name]: Array.isArray(content) ? lines(...content) : content }), name);
  const inputs = new Inputs();
  const { months, work } = await readWorkPlan({ file }, { sources: [...Object.keys(COUNTS), '掘削'], counts }, inputs);
  const each = (key) => Object.fromEntries([...work].map(([source, own]) => [source, own[key]]));
  return { months, counts: each('count'), days: each('days').クレーン, warnings: inputs.warnings.list() };
}
const plan = (months) => ({ months, counts: COUNTS, days: [20, 21, 18, 22], warnings: [] });

describe("a chart's heading", () => {
  test.each([
    [[YEARS, MONTHS], DATED],
    [['年,2027,2027,2028,2028', '月,11,12,1,2'], DATED],
    [[',令和９年,,令和１０年,', '機械名,１１月,１２月,１月,２月'], DATED],
    [[',令和9年度（2027）,,,', MONTHS], DATED],
    [[',2027年度,,2028年度,', '機械名,2月,3月,4月,5月'], SPRING],
    [[',2027,,2028,', '機械名,2月,3月,4月,5月'], SPRING],
    [['工事工程表', '（単位：台/日）', YEARS, MONTHS], DATED],
    [['機械名,2027/11/1,2027/12/1,2028/1/1,2028/2/1'], DATED],
    [['機械名,R9.11,R9.12,R10.1,R10.2'], DATED],
    [['機械名,Nov-27,Dec-27,Jan-28,Feb-28'], DATED],
    [['延べ月,1,2,3,4', YEARS, MONTHS], DATED],
    [[YEARS, '延べ月,1,2,3,4', MONTHS], DATED],
    [[YEARS, '月,11,12,1,2', '通算月,1,2,3,4'], DATED],
    [[',2028年,,,', '月,2,3,4,5', '延べ月数,1,2,3,4'], SPRING],
    [[NUMBERS], NUMBERED],
    [['機械名,1か月目,2か月目,3か月目,4か月目'], NUMBERED],
    [[',1年目,,2年目,', MONTHS], NUMBERED],
    [
      [',1年目,,2年目,', '月,11,12,1,2'],
      ['11', '12', '13', '14'],
    ],
    [[',2027年度,,,', NUMBERS], NUMBERED],
    [[',2027年,,,', NUMBERS], NUMBERED],
    [[YEARS, '工事月,1,2,3,4'], NUMBERED],
  ])('%j gives its months', async (heading, months) => {
    expect(await read([...heading, ...BODY])).toEqual(plan(months));
  });

  test.each([
    [['機械名,1,2,2,3'], /"2" is repeated/],
    [['機械名,1,2,4,5'], /"4" does not follow "2"/],
    [[MONTHS], /no row of years/],
    [[',2027年,,2029年,', MONTHS], /"2029年" over the month "1月" does not follow/],
    [[',1年目,,3年目,', MONTHS], /"3年目" over the month "1月" does not follow/],
    [[',2027年度,,,', '機械名,2月,3月,4月,5月'], /"4月" cannot lie in "2027年度"/],
    [[',2027年,,来年,', MONTHS], /"来年" is not a year/],
    [['機械名,l,2,3,4'], /"l" is not a month/],
    [['機械名,1,2,3,4目'], /"4目" is not a month/],
    [['機械名,1,2,,4'], /"" is not a month/],
    [['機械名,Aug-27,Sep-27,Oct-27,Nov27'], /"Nov27" is not a month/],
    [['機械名,Apr,May,Jun,Jul', 'バックホウ,1,2,3,4'], /No row of months/],
  ])('%j is refused', async (heading, pattern) => {
    await expect(read([...heading, ...BODY])).rejects.toThrow(pattern);
  });

  test('with 1 to 12 under each fiscal year is not taken to begin in January', async () => {
    const row = (name, of) => [name, ...Array.from({ length: 14 }, (_, i) => of(i))].join();
    const years = row('', (i) => ({ 0: '2027年度', 12: '2028年度' })[i]);
    const body = [row('クレーン', () => 1), row('days', () => 20)];
    await expect(read([years, row('', (i) => (i % 12) + 1), ...body])).rejects.toThrow(/cannot lie in "2027年度"/);
    expect((await read([years, row('', (i) => i + 1), ...body])).months.at(-1)).toBe('14');
  });
});

describe("a chart's body", () => {
  const table = [NUMBERS, ...BODY];
  test.each(
    Object.entries({
      'days above the months': [DAYS, NUMBERS, HOE, CRANE],
      'days under the months': [NUMBERS, DAYS, HOE, CRANE],
      'dashes, units and full-width digits': [
        NUMBERS,
        'バックホウ,２,３,－,１',
        'クレーン,―,1,2,2',
        'days,20日,21日,18日,22日',
      ],
      'subtotals and parts': [
        NUMBERS,
        '土工事',
        HOE,
        '小計,2,3,0,1',
        '躯体工事',
        CRANE,
        '小計,,1,2,2',
        '合計,2,4,2,3',
        DAYS,
      ],
      'a row of count × days': [...table, '延べ台数,40,84,36,66'],
      'a column of sums': withColumn(table, '合計', 6, 5, 81),
      'a column of count × days': withColumn(table, '延べ台数', 125, 101, 81),
      'subtotal columns': [
        ',1,2,計,3,4,計,合計',
        'バックホウ,2,3,5,,1,1,6',
        'クレーン,,1,1,2,2,4,5',
        '日数,20,21,41,18,22,40,81',
      ],
      'remarks that sound like totals': withColumn(table, '備考', '最大', '計'),
      'notes below': [...table, '', '注）台数は1日あたり。', '出典：施工計画'],
    }),
  )('reads with %s', async (_, rows) => expect(await read(rows)).toEqual(plan(NUMBERED)));

  test.each([
    [[NUMBERS, HOE, CRANE], /no row of working days/],
    [[NUMBERS, HOE, CRANE, '稼働日数,20,32,18,22'], /32 is above 31/],
    [[NUMBERS, HOE, CRANE, '稼働日数,20,,18,22'], /days is missing/],
    [[...table, DAYS], /days were already given on line 4/],
    [[...table, HOE], /already given on line 2/],
    [[...table, ',1,1,1,1'], /no name/],
    [[...table, '合計,2,9,2,3'], /total 9 is not the sum/],
    [withColumn(table, '合計', 60, 5), /total 60 is not the sum/],
    [[NUMBERS, 'バックホウ,●,●,,', DAYS], /"●" is not a number/],
    [['機械名,l,2,3,4', HOE, 'days,20日,21日,18日,22日'], /"l" is not a month/],
    [['工種,機械名,1,2', '掘削,バックホウ,1,2', ',日数,20,20'], /two sources, "掘削" and "バックホウ"/],
    [[',,1,2', 'クレーン,台数,1,2', 'クレーン,延べ台数,20,40', '日数,,20,20'], /already given on line 2/, 'daily'],
  ])('%j is refused', async (rows, pattern, counts) => {
    await expect(read(rows, counts)).rejects.toThrow(pattern);
  });

  const monthly = [NUMBERS, 'バックホウ,40,63,,22', 'クレーン,,21,36,44', DAYS];
  test.each([
    [['単位：台/月', ...monthly]],
    [[...monthly, '注）数値は月間の延べ台数を示す。']],
    [withColumn(monthly, '延べ台数', 125, 101)],
  ])("%j may be each month's totals, so the scenario must say", async (rows) => {
    await expect(read(rows)).rejects.toThrow(/counts: monthly/);
    expect(await read(rows, 'monthly')).toEqual(plan(NUMBERED));
    expect((await read(rows, 'daily')).counts.クレーン).toEqual([0, 21, 36, 44]);
  });

  const list = (hoe, crane) => ['工種,月,台数,単位,稼働日数', `バックホウ,1,2,${hoe},20`, `クレーン,1,60,${crane},20`];
  const chart = (hoe, crane) => ['機械名,単位,1,2', `バックホウ,${hoe},2,`, `クレーン,${crane},60,`, '日数,,20,20'];
  describe.each([[list], [chart]])('with a unit on each row %#', (table) => {
    test('only the rows that do not say 台/日 are monthly totals', async () => {
      await expect(read(table('台/日', '台/月'))).rejects.toThrow(/counts: monthly/);
      expect((await read(table('台／日', '台/月'), 'monthly')).counts).toEqual({ バックホウ: [2], クレーン: [3] });
      await expect(read(table('台/日', '台/日'), 'monthly')).rejects.toThrow(/Write counts: daily/);
    });

    test.each(['時間/日', 'h', '台／週', '台/時', '（台・時間）'])('%s is refused', async (unit) => {
      await expect(read(table('台/日', unit), 'daily')).rejects.toThrow(/is another unit/);
    });
  });

  test('a title in hours is refused, and a label that states working hours is not', async () => {
    await expect(read(['（単位：時間/月）', NUMBERS, ...BODY])).rejects.toThrow(/is another unit/);
    expect((await read(chart('8時間/日', '25t'))).counts).toEqual({ バックホウ: [2], クレーン: [60] });
  });

  test("adds a machine's rows under several kinds of work, and says so", async () => {
    const { counts, warnings } = await read(['工種,機械名,1,2', '杭,クレーン,1,2', '躯体,クレーン,,3', '日数,,20,20']);
    expect([counts, warnings.length]).toEqual([{ クレーン: [1, 5] }, 1]);
  });
});

describe('a whole chart', () => {
  const drawn = [
    '建設機械の稼働計画',
    'No.,工種,機械名,規格,単位,令和9年,,令和10年,,合計,備考',
    ',,,,,11月,12月,1月,2月,,',
    '1,土工事,バックホウ,0.8,台/日,2,3,-,1,6,',
    '2,,クレーン,25,台/日,,1,2,2,5,夜間なし',
    '合計,,,,,2,4,2,3,11,',
    '稼働日数,,,,日,20,21,18,22,81,',
    '注）日曜は休工とする。',
  ];
  const merges = 'A1:K1 A2:A3 B2:B3 C2:C3 D2:D3 E2:E3 F2:G2 H2:I2 J2:J3 K2:K3 B4:B5 A6:E6 A7:D7 A8:K8'.split(' ');
  const merged = workbook(cellsOf(drawn), { sheet: { '!merges': merges } });

  test('reads from CP932, and from a workbook with merged cells', async () => {
    for (const content of [cp932(lines(drawn)), merged]) expect(await read(content)).toEqual(plan(DATED));
  });

  test("reads a workbook's dates that are shown as months", async () => {
    const dates = [46692, 46722, 46753, 46784].map((v) => ({ t: 'n', v, z: 'm"月"' }));
    expect(await read(workbook([['機械名', ...dates], ...cellsOf(BODY)]))).toEqual(plan(DATED));
  });

  test.each(SAVED_WAYS)('reads from a workbook, %s', async (way) => {
    const content = savedAs(way, lines(YEARS, MONTHS, BODY));
    expect(await read(content)).toMatchObject({ months: DATED, counts: COUNTS });
  });

  const sources = { バックホウ: source(), クレーン: source({ at: [0, 50], emission: { NOx: '3 ml/s' } }) };
  const content = (table) => works(sources, { schedule: { table } });
  const weather = joint('N,2.5,D,100');

  test('gives the same bytes as the list, from CSV and from a workbook', async () => {
    const list = lines(
      'source,month,count,days',
      Object.entries(COUNTS).flatMap(([name, counts]) =>
        counts.flatMap((count, i) => (count ? `${name},${DATED[i]},${count},${[20, 21, 18, 22][i]}` : [])),
      ),
    );
    const bytes = async ([name, table]) => {
      const file = site(content(name), { ...weather, [name]: table });
      const found = [];
      for (const [command, options] of [[run, { only: ['results'] }], [schedule]]) {
        const { out, files } = await command(file, { out: join(dirname(file), command.name), ...options });
        found.push(
          ...files.filter((each) => each.endsWith('.csv')).map((each) => readFileSync(join(out, each), 'utf8')),
        );
      }
      return found;
    };
    const expected = await bytes(['s.csv', list]);
    expect(expected.length).toBeGreaterThan(2);
    for (const each of [
      ['s.xlsx', savedAs('typed', list)],
      ['s.csv', lines(drawn)],
      ['s.xlsx', merged],
    ])
      expect(await bytes(each)).toEqual(expected);
  });

  test.each([
    ['バックホウ', 'バックホー', /s\.csv:4 \(cell C4\): There is no source "バックホー"\. Did you mean "バックホウ"/],
    ['12月,1月', '11月,1月', /s\.csv:3 \(cell G3\): The month "11月" is repeated\. Give every month one column/],
    [
      '1月,2月,,',
      '1月,3月,,',
      /s\.csv:3 \(cell I3\): The month "3月" does not follow "1月"\. Give every month one column/,
    ],
    ['20,21,18,22,81', '20,32,18,22,92', /s\.csv:7 \(cell G7\): .*32 is above 31\. Give the working days of one month/],
  ])('with %s written as %s is refused at that cell', async (right, wrong, pattern) => {
    const files = { ...weather, 's.csv': lines(drawn).replace(right, wrong) };
    expect((await messages(content('s.csv'), files))[0]).toMatch(pattern);
  });

  test('that skips a month is told to leave its cells blank, and then rests in it', async () => {
    await expect(read([',1,3', 'クレーン,1,2', 'days,20,21'])).rejects.toThrow(/month of rest blank/);
    expect(await read([',1,2,3', 'クレーン,1,,2', 'days,20,,21'])).toEqual({
      months: ['1', '2', '3'],
      counts: { クレーン: [1, 0, 2] },
      days: [20, 0, 21],
      warnings: [],
    });
  });
});
