// Workbooks made from CSV text, in the ways that people save them.
import { utils, write } from '@e965/xlsx';
import { parse } from 'csv-parse/sync';

/** Rows hold values, or the library's cells. `sheet` adds merges or hidden rows, and `others` more sheets. */
export function workbook(rows, { sheet = {}, others = {}, bookType = 'xlsx', settings } = {}) {
  const book = utils.book_new();
  for (const [name, data] of Object.entries(others)) utils.book_append_sheet(book, utils.aoa_to_sheet(data), name);
  const own = Object.assign(utils.aoa_to_sheet(rows), sheet);
  own['!merges'] = sheet['!merges']?.map((range) => (typeof range === 'string' ? utils.decode_range(range) : range));
  utils.book_append_sheet(book, own, '表');
  if (settings) book.Workbook = settings;
  return write(book, { type: 'buffer', bookType, cellStyles: true });
}

const number = (v, z) => ({ t: 'n', v, z });
const isNumber = (text) => /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text);
const serial = (year, month, day, epoch) => (Date.UTC(year, month - 1, day) - epoch) / 86_400_000;
const [FROM_1900, FROM_1904] = [Date.UTC(1899, 11, 30), Date.UTC(1904, 0, 1)];

/** A cell as Excel takes it when it is typed: `7-8` becomes a date. */
function typed(text, epoch = FROM_1900) {
  const [, year, month, day, hour] = /^(\d{4})[-/](\d+)[-/](\d+)(?: (\d+):00(?::00)?)?$/.exec(text) ?? [];
  if (year) return number(serial(year, month, day, epoch) + (hour ?? 0) / 24, hour ? 'yyyy/m/d h:mm' : 'yyyy/m/d');
  const [, from, to] = /^([1-9]|1[0-2])-(\d\d?)$/.exec(text) ?? [];
  if (from && +to === +from + 1) return number(serial(2025, from, to, epoch), 'm"月"d"日"');
  return isNumber(text) ? Number(text) : text || null;
}

const typedRows = (rows, epoch) => rows.map((row) => row.map((text) => typed(text, epoch)));
const isPercent = (heading = '') => /%|percent|時間係数|出現頻度/.test(heading);
const headingAt = (rows) => rows.findIndex((row) => row.filter(Boolean).length > 1);

/** Merges each run of equal cells in a column, but for the last column that differs from row to row. */
function merged(rows) {
  const [cells, merges, top] = [typedRows(rows), [], headingAt(rows) + 1];
  for (let c = 0; c < rows.at(-1).length; c++) {
    for (let r = top, last; r < rows.length; r = last + 1) {
      for (last = r; rows[r][c] && rows[last + 1]?.[c] === rows[r][c] && rows[last + 1].join() !== rows[last].join();)
        cells[++last][c] = null;
      if (last > r) merges.push({ s: { r, c }, e: { r: last, c } });
    }
  }
  return workbook(cells, { sheet: { '!merges': merges } });
}

const WAYS = {
  typed: (rows) => workbook(typedRows(rows)),
  'as text': (rows) => workbook(rows),
  'as .xls': (rows) => workbook(typedRows(rows), { bookType: 'biff8' }),
  'with 1904 dates': (rows) => workbook(typedRows(rows, FROM_1904), { settings: { WBProps: { date1904: true } } }),
  'with percent and rounding formats': (rows) =>
    workbook(
      typedRows(rows).map((row) =>
        row.map((value, c) => {
          if (typeof value !== 'number') return value;
          return isPercent(rows[headingAt(rows)][c]) ? number(value / 100, '0%') : number(value, '#,##0_ ');
        }),
      ),
    ),
  'with formulas': (rows) =>
    workbook(typedRows(rows).map((row) => row.map((v) => (typeof v === 'number' ? { t: 'n', v, f: `${v}*1` } : v)))),
  'with merged cells': merged,
  'as a form, with a merged title and every row two high': (rows) =>
    workbook([['表-1 調査の結果を示したもの'], ...typedRows(rows).flatMap((row) => [row, []])], {
      sheet: {
        '!merges': [
          'A1:C1',
          ...rows.flatMap((row, i) => row.map((_, c) => ({ s: { r: 2 * i + 1, c }, e: { r: 2 * i + 2, c } }))),
        ],
      },
    }),
  'beside a hidden sheet': (rows) =>
    workbook(typedRows(rows), { others: { 旧: [['x', 1]] }, settings: { Sheets: [{ Hidden: 1 }, { Hidden: 0 }] } }),
};

export const SAVED_WAYS = Object.keys(WAYS);

export function savedAs(way, csv) {
  return WAYS[way](parse(csv, { bom: true, relax_column_count: true, skip_empty_lines: true }));
}
