// An .xlsx or .xls workbook, read as its user sees it.
import { type CellObject, read, set_cptable, SSF, type WorkBook, type WorkSheet } from '@e965/xlsx';
import { refuse } from '../faults.js';
import { t } from '../language.js';
import type { CellMark, Sheet, SheetRow } from './rows.js';
import { composed } from './text.js';
import { checkWorkbookSize, refuseWorkbook } from './workbook-size.js';

const isDateFormat = (SSF as { is_date: (format: string) => boolean }).is_date;

const DAY_S = 86_400;
const EXCEL_EPOCH_MS = Date.UTC(1899, 11, 30);
/** A workbook from an old Mac counts days from 1904. */
const DAYS_TO_1904 = 1462;
/** A time that was filled down for years stays below this, and the dates of any study lie above it. */
const FIRST_DATE = 10_000;

/** `2025-01-31 13:00`, or only the date or the time where there is no more. */
function dateText(days: number, format: string, epochDays: number): string {
  const seconds = Math.round(days * DAY_S);
  const showsDate = /[yd]/i.test(format.replace(/"[^"]*"|\[[^\]]*\]/g, ''));
  const stamp = new Date(EXCEL_EPOCH_MS + 1000 * (seconds + epochDays * DAY_S)).toISOString();
  const clock = stamp.slice(11, 19).replace(/:00$/, '');
  if (seconds <= DAY_S || (days < FIRST_DATE && !showsDate))
    return clock === '00:00' && seconds > 0 ? '24:00' : clock.replace(/^0/, '');
  if (/"[^"]*(utc|gmt)/i.test(format)) return `${stamp.slice(0, 10)} ${clock} UTC`;
  return clock === '00:00' ? stamp.slice(0, 10) : `${stamp.slice(0, 10)} ${clock}`;
}

/** Every digit that is stored, with the zeros, the percent sign and the words that the format adds. */
function numberText(value: number, format: string, shown: string): { text: string; mark?: CellMark } {
  const isPercent = format.replace(/"[^"]*"|[\\_]./g, '').includes('%');
  const stored = String(Number((isPercent ? 100 * value : value).toPrecision(15)));
  const [, before = '', digits = '', after = ''] = /^([^\d]*?)(-?\d[\d,]*(?:\.\d+)?)(\D.*)?$/.exec(shown) ?? [];
  const number = digits !== '' && Number(digits) === Number(stored) ? digits : stored;
  if (isPercent) return { text: `${number}%` };
  const [lead, tail] = [before, after].map((words) => (/[\p{L}%℃°]/u.test(words) ? words.trim() : ''));
  const isExponent = /^E[-+]/i.test(tail!);
  return (lead || tail) && !isExponent ? { text: lead + number + tail, mark: { stored } } : { text: number };
}

function cellOf(cell: CellObject, epochDays: number, isUncomputed: boolean): { text: string; mark?: CellMark } {
  if (cell.f !== undefined && (cell.t === 'z' || isUncomputed))
    return { text: `=${cell.f}`, mark: { isUncomputed: true } };
  if (cell.t === 'e') return { text: cell.w ?? '#VALUE!' };
  if (cell.t === 'z') return { text: '' };
  if (typeof cell.v !== 'number') return { text: composed(String(cell.v ?? '')) };
  if (!Number.isFinite(cell.v)) return { text: '#NUM!' };
  const shown = cell.w ?? '';
  // The first cell with one of Japanese Excel's own date formats comes without it.
  const format = String(cell.z ?? (/\d\/\d/.test(shown) ? 'yyyy/m/d' : /\d:\d/.test(shown) ? 'h:mm' : ''));
  return isDateFormat(format) && cell.v >= 0 && cell.v < 1e6
    ? { text: dateText(cell.v, format, epochDays) }
    : numberText(cell.v, format, shown);
}

/**
 * A merged cell holds for every row that it covers, and a number for every column too. Text that runs across is a
 * title or a heading, and stays in its first column. A row that has nothing of its own stays empty.
 */
function fillMerges(rows: (SheetRow | undefined)[], { '!merges': merges = [] }: WorkSheet): void {
  for (const { s: first, e: last } of merges) {
    const source = rows[first.r];
    const text = source?.cells[first.c] ?? '';
    if (text === '') continue;
    const lastColumn = /^[-\d.]+%?$/.test(text) ? Math.min(last.c, source!.cells.length - 1) : first.c;
    for (const row of rows.slice(first.r, last.r + 1)) {
      for (let column = first.c; row && column <= lastColumn; column++) {
        if (row === source && column === first.c) continue;
        row.cells[column] = text;
        (row.marks ??= new Map()).set(column, { ...source!.marks?.get(first.c), isMerged: true });
      }
    }
  }
}

function sheetOf(book: WorkBook, index: number, file: string): Sheet {
  const name = book.SheetNames[index]!;
  const sheet = book.Sheets[name] ?? {};
  const data = (sheet['!data'] ?? []) as (CellObject | undefined)[][];
  const epochDays = book.Workbook?.WBProps?.date1904 ? DAYS_TO_1904 : 0;
  // Some programs store 0 for every formula, and ask Excel to compute them when it opens the file.
  const { CalcPr: calculation } = (book.Workbook ?? {}) as { CalcPr?: { fullCalcOnLoad?: unknown } };
  const isUncomputed =
    /^(1|true)$/.test(String(calculation?.fullCalcOnLoad)) &&
    data.every((cells) => cells.every((cell) => !cell?.f || !cell.v));
  let width = 0;
  const rows = data.map((cells, r): SheetRow | undefined => {
    const row: SheetRow = { number: r + 1, line: r + 1, cells: [] };
    cells.forEach((cell, column) => {
      const { text, mark } = cellOf(cell ?? { t: 'z' }, epochDays, isUncomputed);
      if (text.trim() !== '') row.cells[column] = text;
      if (mark) (row.marks ??= new Map()).set(column, mark);
    });
    width = Math.max(width, row.cells.length);
    return row.cells.length > 0 ? row : undefined;
  });
  const filled = rows.filter((row) => row !== undefined);
  for (const row of filled) row.cells = Array.from({ length: width }, (_, column) => row.cells[column] ?? '');
  const hidden = {
    sheet: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
    rows: filled.map(({ number }) => number).filter((number) => sheet['!rows']?.[number - 1]?.hidden),
    columns: [...Array(width).keys()].filter(
      (i) => sheet['!cols']?.[i]?.hidden && filled.some(({ cells }) => cells[i]),
    ),
  };
  fillMerges(rows, sheet);
  return { place: { file, sheet: composed(name) }, rows: filled, commaMayBeDecimal: false, epochDays, hidden };
}

export async function parseWorkbook(bytes: Uint8Array, file: string, isZip: boolean): Promise<Sheet[]> {
  if (isZip) checkWorkbookSize(bytes, file);
  // Excel 95's text is in a code page.
  else set_cptable(await import('@e965/xlsx/dist/cpexcel.full.mjs'));
  let book: WorkBook;
  try {
    const options = { dense: true, cellNF: true, sheetStubs: true, cellStyles: true, cellHTML: false };
    book = read(Buffer.from(bytes), options);
  } catch (error) {
    if (/password|encrypt/i.test(String(error)))
      refuse({ file }, t`This workbook has a password.`, t`Save a copy without one.`);
    return refuseWorkbook(file);
  }
  // The library passes over a sheet that it cannot parse.
  if (book.SheetNames.some((name) => !book.Sheets[name])) refuseWorkbook(file);
  return book.SheetNames.map((_, index) => sheetOf(book, index, file));
}
