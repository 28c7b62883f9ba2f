import { parse } from 'csv-parse/sync';
import { LIMITS } from '../../data/limits.js';
import { listSome, type Place, refuse, type Warnings } from '../faults.js';
import { t } from '../language.js';
import type { Inputs } from './files.js';
import { Labelled } from './labels.js';
import { columnLetters, type Sheet, type SheetRow } from './rows.js';
import { decodeText } from './text.js';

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
    // Without quotation marks there is nothing to parse, and splitting is several times quicker.
    records = !text.includes('"')
      ? text.split('\n').map((line) => line.split(delimiter))
      : parse(text, {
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

function pickSheet(sheets: Sheet[], { file, sheet, namedAt = { file } }: TableRef, warnings: Warnings): Sheet {
  const names = (some: Sheet[]): string => listSome(some.map((each) => t`"${each.place.sheet!}"`));
  const filled = sheets.filter((each) => each.rows.length > 0);
  if (filled.length === 0) refuse({ file }, t`The workbook is empty.`, t`Save it again with its table.`);
  if (sheet !== undefined) {
    const [found] = new Labelled(sheets, (each) => each.place.sheet!).find(sheet, namedAt, warnings);
    if (!found) refuse(namedAt, t`"${file}" has no sheet "${sheet}".`, t`Name one of ${names(filled)}.`);
    return found.rows.length > 0
      ? found
      : refuse(found.place, t`The sheet is empty.`, t`Name one of ${names(filled)}.`);
  }
  const shown = filled.filter((each) => !each.hidden?.sheet);
  if (shown.length !== 1 && filled.length > 1)
    refuse(namedAt, t`"${file}" has several sheets: ${names(filled)}.`, t`Choose one with \`sheet\` (--sheet).`);
  return shown[0] ?? filled[0]!;
}

function warnOfHidden({ place, hidden }: Sheet, warnings: Warnings): void {
  const { rows = [], columns = [] } = hidden ?? {};
  const remedy = t`Unhide them or clear the filter, and delete what should not count.`;
  if (rows.length > 0) warnings.add(place, t`The hidden rows ${listSome(rows)} are read like the others.`, remedy);
  if (columns.length > 0)
    warnings.add(
      place,
      t`The hidden columns ${listSome(columns.map(columnLetters))} are read like the others.`,
      remedy,
    );
}

const [ZIP, COMPOUND_FILE] = ['504b0304', 'd0cf11e0'];

/** Reads a CSV, TSV, .xlsx or .xls file. Its content decides which it is, not its name. */
export async function readSheet(ref: TableRef, inputs: Inputs): Promise<Sheet> {
  const { file, namedAt = { file } } = ref;
  const bytes = await inputs.bytes(file, namedAt);
  const signature = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (signature === ZIP || signature === COMPOUND_FILE) {
    const sheets = await inputs.once(`workbook ${file}`, async () =>
      (await import('./workbook.js')).parseWorkbook(bytes, file, signature === ZIP),
    );
    return inputs.once(`sheet ${JSON.stringify([file, ref.sheet])}`, () => {
      const sheet = pickSheet(sheets, ref, inputs.warnings);
      warnOfHidden(sheet, inputs.warnings);
      return sheet;
    });
  }
  if (ref.sheet !== undefined)
    refuse(namedAt, t`"${file}" is not a workbook, so it has no sheets.`, t`Remove \`sheet\`.`);
  const sheet = inputs.once(`csv ${file}`, () => parseCsv(bytes, file));
  return sheet.rows.length > 0 ? sheet : refuse({ file }, t`The file is empty.`, t`Save it again with its table.`);
}
