import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import writeExcel from 'write-excel-file/node';
import { readTrafficTable, trafficOf } from '../../src/emissions/traffic-table.js';
import { Inputs } from '../../src/tables/files.js';
import { cp932, folderWith, HOURS, lines } from '../support/site.js';

const small = HOURS.map((hour) => 900 + 10 * hour);
const large = HOURS.map((hour) => hour % 7);
const [SMALL_SUM, LARGE_SUM] = [24 * 900 + 3000, 69];
const rows = (hourText = (h) => `${h - 1}-${h}`, more = () => '') =>
  HOURS.map((h) => `${hourText(h)},${small[h - 1]},${large[h - 1]}${more(h)}`);
const clean = lines('hour,small,large', rows());
const japanese = lines(
  '時間帯,小型車類（台／時）,大型車類（台／時）',
  rows((h) => `${h - 1}～${h}時`),
);

async function read(content, ref = {}, inputs = new Inputs()) {
  const file = join(folderWith({ 't.csv': content }), 't.csv');
  return trafficOf(await readTrafficTable({ file, ...ref }, inputs), inputs);
}

test.each([
  ['clean', clean],
  ['with a mark and CRLF', `\uFEFF${clean.replaceAll('\n', '\r\n')}`],
  ['in CP932', cp932(japanese)],
  ['as Unicode text from Excel', Buffer.from(`\uFEFF${japanese.replaceAll(',', '\t')}`, 'utf16le')],
  ['in UTF-16 with no mark', Buffer.from(clean, 'utf16le').swap16()],
  ['with semicolons', `sep=;\n${clean.replaceAll(',', ';')}`],
  [
    'with titles, empty rows and notes',
    `表-1 交通量,,\n\n${clean.replace('\n5-6', '\n,,\n5-6')}\n注）両方向の合計,,\n出典：現地調査\n`,
  ],
  ['with a row of units', clean.replace('\n', '\n,(台/時),(台/時)\n')],
  ['with dashes for units', clean.replace('\n', '\n,-,-\n')],
  ['with repeated headings', clean.replace('\n12-13', '\nhour,small,large\n12-13')],
  ['with full-width digits', clean.replace(/\d/g, (digit) => '０１２３４５６７８９'[digit])],
  ['with thousands separators', clean.replace(/,1(\d{3})/g, ',"1,$1"')],
  ['with a totals row', `${clean}合計,"24,600",${LARGE_SUM}\n`],
  [
    'with a totals column',
    lines(
      'hour,small,large,計',
      rows(undefined, (h) => `,${small[h - 1] + large[h - 1]}`),
    ),
  ],
  [
    'with hours as 7時台',
    lines(
      'hour,small,large',
      rows((h) => `${h - 1}時台`),
    ),
  ],
  [
    'with hours as 07:00',
    lines(
      'hour,small,large',
      rows((h) => `${String(h - 1).padStart(2, '0')}:00`),
    ),
  ],
  [
    'with hours as 7:00～8:00',
    lines(
      'hour,small,large',
      rows((h) => `${h - 1}:00～${h % 24}:00`),
    ),
  ],
  [
    'with hours 0 to 23',
    lines(
      'hour,small,large',
      rows((h) => h - 1),
    ),
  ],
  [
    'with hours 1 to 24',
    lines(
      'hour,small,large',
      rows((h) => h),
    ),
  ],
  [
    'with hours that Excel made dates',
    lines(
      'hour,small,large',
      rows((h) => (h > 1 && h < 14 ? `${h - 1}月${h}日` : `${h - 1}-${h}`)),
    ),
  ],
  ['starting at 7', lines('hour,small,large', rows().slice(7), rows().slice(0, 7))],
])('a table %s reads the same', async (_, content) => {
  expect(await read(content)).toEqual({ small, large });
});

test('`where` chooses rows, and subtotals are verified for each', async () => {
  const block = (name) => [...rows((h) => `${name},${h}`), `${name},計,${SMALL_SUM},${LARGE_SUM}`];
  const table = lines(
    'road,hour,small,large',
    HOURS.map((h) => `1,${h},0,0`),
    block('０２'),
  );
  expect(await read(table, { where: { road: 2 } })).toEqual({ small, large });
  await expect(read(table)).rejects.toThrow(/already given on line 2\. Choose the rows with where: \{ road: 1 \}/);
  await expect(read(table, { where: { road: 3 } })).rejects.toThrow(/has road = 3\. Choose from 1, ０２/);
  await expect(read(table, { where: { rd: 3 } })).rejects.toThrow(/no column "rd"/);
});

test.each([
  ['a missing hour', clean.replace(/\n3-4.*/, ''), /no row for the hours 3-4/],
  ['an empty cell', clean.replace('3-4,940', '3-4,'), /:5 \(cell B5\): The vehicle count is missing/],
  ['a wrong total', `${clean}合計,25600,${LARGE_SUM}\n`, /total 25600 is not the sum of its parts, 24600/],
  ['bare hours of unknown meaning', lines('hour,small,large', rows((h) => h).slice(0, 23)), /7 may mean 6-7 or 7-8/],
  ['an unquoted thousands separator', clean.replace('1000', '1,000'), /4 cells under 3 headings/],
  ['a decimal comma', clean.replaceAll(',', ';').replace('910', '1,910'), /decimals or thousands/],
  ['a thousands point', clean.replaceAll(',', ';').replace('1000', '1.000'), /decimals or thousands/],
  ['daily units', clean.replace('small', 'small (台/日)'), /is in "台\/日"/],
  ['other headings', clean.replace('large', 'trucks'), /No column is headed "large"/],
  ['an open quotation mark', clean.replace('3-4', '"3-4'), /quotation mark/],
  ['no text', Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0xff, 0xff, 0x80), /not text/],
  ['nothing', '\n', /empty/],
])('a table with %s is refused', async (_, content, pattern) => {
  await expect(read(content)).rejects.toThrow(pattern);
});

test('a column of other vehicles gets a warning', async () => {
  const inputs = new Inputs();
  await read(
    lines(
      'hour,small,large,tractors',
      rows(undefined, (h) => `,${h}`),
    ),
    {},
    inputs,
  );
  expect(inputs.warnings.list()).toMatchObject([{ cause: 'The column "tractors" is not counted.' }]);
});

describe('a workbook', () => {
  const time = (hour) => ({ value: (hour - 1) / 24, format: 'h:mm' });
  const data = [
    ['交通量'],
    [],
    ['時刻', '小型車', '大型車'],
    ...HOURS.map((h) => [time(h), small[h - 1], large[h - 1]]),
  ];
  const workbook = (sheets) => writeExcel(sheets).toBuffer();

  test('reads with times as hours', async () => {
    expect(await read(await workbook([{ data, sheet: '平日' }]))).toEqual({ small, large });
  });

  test('with several sheets needs one named, and faults name the cell', async () => {
    const bytes = await workbook([
      { data: data.with(4, [time(2), 'x', 1]), sheet: '休日' },
      { data, sheet: '平日' },
    ]);
    expect(await read(bytes, { sheet: '平日' })).toEqual({ small, large });
    await expect(read(bytes)).rejects.toThrow(/several sheets/);
    await expect(read(bytes, { sheet: '休日' })).rejects.toThrow(/sheet 休日, cell B5/);
  });
});
