// A cell is more than its stored value, and a label stays text.
import { renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { explain } from '../../src/index.js';
import { loadScenario } from '../../src/scenario/load.js';
import { Inputs } from '../../src/tables/files.js';
import { readSheet } from '../../src/tables/sheet.js';
import { cp932, folderWith, HOURS, lines, messages, road, scenario, site } from '../support/site.js';
import { workbook } from '../support/workbooks.js';
import { joint, works } from '../support/works.js';

const number = (v, z) => ({ t: 'n', v, z });
const WIND = joint('N,2.5,D,100');
const sheetOf = (bytes) => readSheet({ file: join(folderWith({ 't.xlsx': bytes }), 't.xlsx') }, new Inputs());
const edited = (bytes, part, from, to) => {
  const parts = unzipSync(bytes);
  expect(strFromU8(parts[part])).toMatch(from);
  return zipSync({ ...parts, [part]: strToU8(strFromU8(parts[part]).replace(from, to)) });
};
const from = (spec = 't.xlsx') => works({ s: { type: 'point', from: spec } });
const pointsOf = async (content, table) =>
  (await loadScenario(site(content, { ...WIND, 't.xlsx': table }))).cases[0].points;
const said = (content, table, kind) => messages(content, { ...WIND, 't.xlsx': table }, kind);
const HEADINGS = ['name', 'x', 'y', 'height', 'NOx (Nm3/h)'];

test.each([
  [number(0.0123, '0.0%'), '1.23%'],
  [number(0.5, '0.00"%"'), '0.50%'],
  [number(1234.5678, '#,##0'), '1234.5678'],
  [number(1.1, '0.00'), '1.10'],
  [number(7, '000'), '007'],
  [number(-5, '0;"△"0'), '-5'],
  [number(1200, '0.0E+00'), '1200'],
  [number(40, '0" km/h"'), '40km/h'],
  [number(45_383.5, '[$-411]ggge"年"m"月"d"日"'), '2024-04-01 12:00'],
  [number(1, '[h]:mm'), '24:00'],
  [number(3.25, 'h:mm'), '6:00'],
  [{ t: 'e', v: 7 }, '#DIV/0!'],
])('the cell %j reads as %s', async (cell, text) => {
  expect((await sheetOf(workbook([[cell]]))).rows[0].cells).toEqual([text]);
});

test("Japanese Excel's own date format, which a file names only by number, is a date from its first cell on", async () => {
  const bytes = workbook([[number(45_481, 'm/d/yy'), number(45_482, 'm/d/yy')]]);
  const { rows } = await sheetOf(edited(bytes, 'xl/styles.xml', /numFmtId="14"/, 'numFmtId="56"'));
  expect(rows[0].cells).toEqual(['2024-07-08', '2024-07-09']);
});

describe('errors', () => {
  const error = { t: 'e', v: 23, f: 'Z9' };

  test('are refused by cell wherever a value, a name or a choice is read, and nowhere else', async () => {
    const rows = [
      [...HEADINGS, 'days_per_year', '備考'],
      ['a', 0, 0, 3, 1, error, error],
      ['b', 0, 0, error, error, 200],
    ];
    const cells = async (...args) => (await said(...args)).map((text) => /cell (\w+)\).*#REF!/.exec(text)[1]);
    expect(await cells(from(), workbook(rows))).toEqual(['F2', 'D3', 'E3']);
    expect(await cells(from(), workbook([HEADINGS, [error, 0, 0, 3, 1]]))).toEqual(['A2']);
    expect(await cells(from({ file: 't.xlsx', where: { 備考: 'x' } }), workbook(rows))).toEqual(['G2']);
    expect(await cells(from(), lines(HEADINGS.join(), '#REF!,0,0,3,1'))).toEqual(['A2']);
  });

  test('in rows that are not chosen do no harm', async () => {
    const table = workbook([HEADINGS, ['a', 0, 0, 3, 1], ['b', error, 0, 3, 1]]);
    expect(await pointsOf(from({ file: 't.xlsx', where: { name: 'a' } }), table)).toHaveLength(1);
  });

  test('include a formula with no value, or with the 0 that stands in until Excel computes it', async () => {
    const bytes = workbook([HEADINGS, ['a', 0, 0, 3, { t: 'n', v: 0, f: 'D2/3' }]]);
    const empty = edited(bytes, 'xl/worksheets/sheet1.xml', /<\/f><v>0<\/v>/, '</f>');
    const waiting = edited(bytes, 'xl/workbook.xml', /<\/workbook>/, '<calcPr fullCalcOnLoad="1"/></workbook>');
    for (const table of [empty, waiting])
      expect(await said(from(), table)).toEqual([expect.stringMatching(/cell E2.*=D2\/3 was saved with no value/)]);
    expect(await said(from(), bytes)).toEqual([]);
  });
});

test('a merged cell holds for all its rows, with a warning where it may be their total', async () => {
  const table = workbook([HEADINGS, ['a', 0, 0, 7, 3.6], ['b', 9, 0]], { sheet: { '!merges': ['D2:D3', 'E2:E3'] } });
  const points = await pointsOf(from(), table);
  expect(points.map(({ outlet, items }) => [outlet.heightM, items[0].rates.NOx])).toEqual(Array(2).fill([7, 1000]));
  expect(await said(from(), table, 'warnings')).toEqual([expect.stringMatching(/cell E3.*3.6 is taken for each/)]);
});

test('a heading over two rows gives its unit to the headings below it', async () => {
  const table = workbook(
    [
      ['name', 'x', 'y', 'height', '排出量(Nm3/h)'],
      [null, null, null, '(m)', 'NOx', 'SO2'],
      ['a', 0, 0, 7, 3.6, 7.2],
    ],
    { sheet: { '!merges': ['A1:A2', 'B1:B2', 'C1:C2', 'E1:F1'] } },
  );
  expect((await pointsOf(from(), table))[0].items[0].rates).toEqual({ NOx: 1000, SO2: 2000 });
});

test.each(['xlsx', 'biff8'])('hidden rows and columns of %s are read, and named', async (bookType) => {
  const sheet = { '!rows': [{}, {}, { hidden: true }], '!cols': [{}, {}, {}, { hidden: true, wch: 9 }] };
  let table = workbook([HEADINGS, ['a', 0, 0, 3, 1], ['b', 0, 0, 3, 1]], { sheet, bookType });
  expect(await pointsOf(from(), table)).toHaveLength(2);
  // The library writes no hidden rows to .xls.
  expect((await said(from(), table, 'warnings')).join()).toMatch(
    bookType === 'xlsx' ? /rows 3 .*columns D/ : /columns D/,
  );
});

test("a unit in a cell's format must be its column's", async () => {
  const table = (format) =>
    workbook([['hour', 'small', 'large'], ...HOURS.map((hour) => [hour, number(240, format), 0])]);
  const site = scenario({ sources: { main: road({ traffic: { existing: 't.xlsx' } }) } });
  expect(await said(site, table('0"台/時"'))).toEqual([]);
  expect((await said(site, table('0"台/日"')))[0]).toMatch(/"240台\/日" is not a number. Set the cell's format/);
});

describe('a label', () => {
  const table = (...labels) =>
    lines(
      `${HEADINGS},lot`,
      labels.map((lot, i) => `p${i},0,0,3,1,${lot}`),
    );
  const choosing = (label) => stringify(from({ file: 't.xlsx', where: { lot: 'LABEL' } })).replace('LABEL', label);
  const chosen = async (label, content) => (await pointsOf(choosing(label), content)).map(({ name }) => name).join();

  test.each([
    ['2.20', ['2.2', '2.20'], 's/p1', 0],
    ['2.2', ['2.2', '2.20'], 's/p0', 0],
    ['"2.20"', ['2.2', '２．２０'], 's/p1', 0],
    ['010', ['10', '010', '8'], 's/p1', 1],
    ['010', ['8', '10'], 's/p1', 0],
    ['3', ['3.0', '4.0'], 's/p0', 0],
    ['2.5', ['2.50', '3.00'], 's/p0', 1],
    ['1E3', ['1000', '1E3'], 's/p1', 1],
  ])('%s among %j chooses %s, with %i warnings', async (label, labels, names, warnings) => {
    expect(await chosen(label, table(...labels))).toBe(names);
    expect(await said(choosing(label), table(...labels), 'warnings')).toHaveLength(warnings);
  });

  test('with a last zero never finds one without', async () => {
    expect(await said(choosing('2.20'), table('2.1', '2.2'))).toEqual([expect.stringMatching(/lot = 2.20.*2.1, 2.2/)]);
  });

  test('is what a workbook shows', async () => {
    const rows = [2.2, number(2.2, '0.00'), number(4, '"No."0')].map((lot, i) => [`p${i}`, 0, 0, 3, 1, lot]);
    const book = workbook([[...HEADINGS, 'lot'], ...rows]);
    expect(await Promise.all(['2.20', 'No.4', '4'].map((label) => chosen(label, book)))).toEqual([
      's/p1',
      's/p2',
      's/p2',
    ]);
  });

  test('stays text in a chapter, a title, a group and a name, while a number stays a number', async () => {
    const text = `${stringify(works({}, { sources: undefined }))}
title: 007
report: { chapter: 4.20 }
sources: { s: { type: point, at: [0, 0], height: 3.50, group: 1.10, units: [{ name: 0.80, count: 1.0, emission: { NOx: 1 g/s } }] } }`;
    const [loaded] = (await loadScenario(site(text, WIND))).cases;
    const [{ group, outlet, items }] = loaded.points;
    expect([loaded.title, loaded.report.chapter, group, items[0].name]).toEqual(['007', '4.20', '1.10', '0.80']);
    expect([outlet.heightM, items[0].count]).toEqual([3.5, 1]);
  });

  test('and a file are found in either Unicode form, and rare kanji are kept', async () => {
    const [joined, apart] = ['NFC', 'NFD'].map((form) => 'ゴミ'.normalize(form));
    const content = {
      ...from({ file: `${joined}.csv`, where: { lot: joined } }),
      receptors: { points: { [`${apart}\uFA19`]: { at: [0, -90] } } },
    };
    const file = site(content, { ...WIND, 't.csv': table('x', apart) });
    renameSync(join(dirname(file), 't.csv'), join(dirname(file), `${apart}.csv`));
    for (const name of [joined, apart])
      expect((await explain(file, `${name}\uFA19`)).results[0].receptor).toBe(`${joined}\uFA19`);
  });
});

test('a file that ends in Ctrl-Z reads the same in CP932', async () => {
  const { rows } = await sheetOf(cp932('名称,値\r\n甲,12\x1a'));
  expect(rows.map(({ cells }) => cells)).toEqual([
    ['名称', '値'],
    ['甲', '12'],
  ]);
});
