import { parse } from 'csv-parse/sync';
import { LIMITS } from '../../data/limits.js';
import { listSome, type Place, refuse } from '../faults.js';
import { t } from '../language.js';
import type { Inputs } from './files.js';
import { decodeText, sameLabel } from './text.js';

export interface SheetRow {
  /** The row's number as Excel shows it. */
  number: number;
  /** The row's line in a text file, which differs after a cell with a line break. */
  line: number;
  cells: string[];
}

/** A CSV file or one sheet of a workbook, as text cells. Empty rows are left out. */
export interface Sheet {
  place: Place;
  rows: SheetRow[];
  /** Semicolon-separated files come from locales where `1,234` may be a fraction. */
  commaMayBeDecimal: boolean;
}

/** Which table to read, and which of its rows. */
export interface TableRef {
  file: string;
  sheet?: string;
  where?: Record<string, string | number>;
  /** Where the table was named, to be blamed for a wrong file, sheet or `where`. */
  namedAt?: Place;
}

const hasText = (row: SheetRow): boolean => row.cells.some((cell) => cell.trim() !== '');

/** The separator that the most lines hold. Tabs and semicolons win a tie, since commas also occur in numbers. */
function detectDelimiter(text: string): string {
  const lines = text
    .slice(0, 65536)
    .replace(/"[^"]*"/g, '')
    .split('\n');
  const count = (delimiter: string): number => lines.filter((line) => line.includes(delimiter)).length;
  const best = ['\t', ';', ','].reduce((a, b) => (count(b) > count(a) ? b : a));
  return count(best) > 0 ? best : ',';
}

function checkTextSize(text: string, delimiter: string, file: string): void {
  const isOver = (mark: string, limit: number): boolean => {
    let [at, count] = [0, 0];
    while (text.length > limit && count <= limit && (at = text.indexOf(mark, at) + 1) > 0) count++;
    return count > limit;
  };
  if (isOver('\n', LIMITS.tableRows) || isOver(delimiter, LIMITS.sheetCells))
    refuse(
      { file },
      t`The table is over the limit of ${LIMITS.tableRows} rows or ${LIMITS.sheetCells} cells.`,
      t`Keep only the rows and columns that are needed.`,
    );
}

function parseCsv(bytes: Uint8Array, file: string): Sheet {
  let text = decodeText(bytes, file).replace(/\cZ\s*$/, '');
  const declared = /^"?sep=(.)"?\n/i.exec(text);
  if (declared) text = text.slice(declared[0].length - 1);
  const delimiter = declared?.[1] ?? detectDelimiter(text);
  checkTextSize(text, delimiter, file);
  let records: string[][];
  try {
    records = parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: text.includes(`${delimiter} "`),
    });
  } catch (error) {
    const line = (error as { lines?: number }).lines;
    return refuse({ file, line }, t`A quotation mark (") is not closed.`, t`Close or remove it, here or further up.`);
  }
  const mayBreakLines = text.includes('"');
  let line = 1;
  const rows = records.map((cells, index) => {
    const row = { number: index + 1, line, cells };
    line += mayBreakLines ? cells.join('').split('\n').length : 1;
    return row;
  });
  return { place: { file }, rows: rows.filter(hasText), commaMayBeDecimal: delimiter === ';' };
}

const EXCEL_EPOCH_MS = Date.UTC(1899, 11, 30);

/** A workbook's cell as a CSV file would hold it. */
function cellText(value: unknown): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(15)));
  if (typeof value === 'string' || typeof value === 'boolean') return String(value);
  if (!(value instanceof Date) || Number.isNaN(value.getTime())) return '';
  // Excel's 02:00 comes back as 01:59:59.999.
  const minutes = Math.round((value.getTime() - EXCEL_EPOCH_MS) / 60_000);
  if (minutes <= 24 * 60) return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}`;
  const stamp = new Date(EXCEL_EPOCH_MS + minutes * 60_000).toISOString();
  return stamp.slice(0, 16).replace('T00:00', '').replace('T', ' ');
}

async function parseWorkbook(bytes: Uint8Array, file: string): Promise<Sheet[]> {
  const { default: readWorkbook } = await import('read-excel-file/node');
  const { checkWorkbookSize, refuseWorkbook } = await import('./workbook-size.js');
  checkWorkbookSize(bytes, file);
  const sheets = await readWorkbook(Buffer.from(bytes)).catch(() => refuseWorkbook(file));
  return sheets.map(({ sheet, data }) => ({
    place: { file, sheet },
    rows: data.map((row, i) => ({ number: i + 1, line: i + 1, cells: row.map(cellText) })).filter(hasText),
    commaMayBeDecimal: false,
  }));
}

function pickSheet(sheets: Sheet[], { file, sheet, namedAt = { file } }: TableRef): Sheet {
  const names = listSome(sheets.map((each) => t`"${each.place.sheet!}"`));
  if (sheet !== undefined) {
    const found = sheets.find((each) => sameLabel(each.place.sheet ?? '', sheet));
    return found ?? refuse(namedAt, t`"${file}" has no sheet "${sheet}".`, t`Name one of ${names}.`);
  }
  const filled = sheets.filter((each) => each.rows.length > 0);
  if (filled.length > 1) refuse(namedAt, t`"${file}" has several sheets: ${names}.`, t`Choose one with \`sheet\`.`);
  return filled[0] ?? refuse({ file }, t`The workbook is empty.`, t`Save it again with its table.`);
}

/** Reads a CSV, TSV or .xlsx file. Its content decides which it is, not its name. */
export async function readSheet(ref: TableRef, inputs: Inputs): Promise<Sheet> {
  const { file, namedAt = { file } } = ref;
  const bytes = await inputs.bytes(file, namedAt);
  const signature = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (signature === '504b0304') {
    return pickSheet(await inputs.once(`workbook ${file}`, () => parseWorkbook(bytes, file)), ref);
  }
  if (signature === 'd0cf11e0') {
    refuse({ file }, t`This is an old .xls workbook, or one with a password.`, t`Save it as a plain .xlsx or as CSV.`);
  }
  if (ref.sheet !== undefined)
    refuse(namedAt, t`"${file}" is not a workbook, so it has no sheets.`, t`Remove \`sheet\`.`);
  const sheet = inputs.once(`csv ${file}`, () => parseCsv(bytes, file));
  return sheet.rows.length > 0 ? sheet : refuse({ file }, t`The file is empty.`, t`Save it again with its table.`);
}
