// tables.xlsx: every table of the chapter on a sheet of its own.
import { sort } from 'd3-array';
import writeExcelFile, { type Cell as ExcelCell, type Row } from 'write-excel-file/node';
import { legalInXml } from '../figures/svg.js';
import { currentLanguage, t } from '../language.js';
import { stored } from '../wording/numbers.js';
import type { Chapter, Table } from './chapter/blocks.js';
import type { Cell } from './chapter/cells.js';
import { columnWidths } from './column-widths.js';
import { undated } from './office-zip.js';

/** Excel's limits on a cell's text and a tab's name. Its limit on rows is ten times this one. */
const [MOST_TEXT, MOST_NAME, MOST_ROWS] = [32_767, 31, 100_000];
const RULED = { borderStyle: 'thin', borderColor: '#999999' } as const;

/** The type is stated, so that "=1+1" stays text. Excel reads `_x0041_` as "A" unless it is escaped. */
const words = (text: string): { type: StringConstructor; value: string } => ({
  type: String,
  value: legalInXml(text)
    .replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_')
    .slice(0, MOST_TEXT),
});

function excelCell(cell: Cell): ExcelCell {
  if (typeof cell !== 'object') return cell === undefined ? RULED : { ...words(cell), ...RULED };
  const { value, decimals, hasExponent, isResult } = cell;
  const isLost = isResult && value !== 0 && Math.abs(value) < 10 ** -decimals / 2;
  const format = isLost ? '0.0E+00' : `0${decimals > 0 ? '.' : ''}${'0'.repeat(decimals)}${hasExponent ? 'E+00' : ''}`;
  return { type: Number, value: stored(value), format, ...RULED };
}

const headingRow = (headings: readonly string[]): Row =>
  headings.map((text) => ({
    ...words(text),
    ...RULED,
    fontWeight: 'bold',
    backgroundColor: '#EEEEEE',
    wrap: true,
    align: 'center',
    alignVertical: 'center',
  }));

const tabOf = ({ label, caption, topic = caption, tab }: Table): string =>
  [...legalInXml([label, tab ?? [], topic].flat().join(' ')).replace(/[\\/?*[\]:']/g, ' ')]
    .reduce((name, each) => (name.length + each.length > MOST_NAME ? name : name + each), '')
    .trim();

function sheetRows({ label, caption, headings, rows, notes = [] }: Table): Row[] {
  const cut = rows.length > MOST_ROWS ? t` (the first ${MOST_ROWS} of ${rows.length} rows)` : '';
  return [
    [{ ...words(`${label} ${caption}${cut}`), fontWeight: 'bold' }],
    headingRow(headings),
    ...rows.slice(0, MOST_ROWS).map((row) => row.map(excelCell)),
    ...(notes.length > 0 ? [[], ...notes.map((note) => [words(note)])] : []),
  ];
}

/** The library writes a font's properties in an order that Microsoft's schema does not allow. */
function withFontsInOrder(name: string, part: Buffer): Buffer {
  if (name !== 'xl/styles.xml') return part;
  const rank = (element: string): number => ['b', 'sz', 'color', 'name', 'family'].indexOf(/\w+/.exec(element)![0]);
  return Buffer.from(
    part.toString().replace(/(?<=<font>).+?(?=<\/font>)/g, (font) => sort(font.split(/(?=<)/), rank).join('')),
  );
}

export async function workbookBytes({ title, blocks }: Chapter): Promise<Uint8Array> {
  const tables = blocks.filter((block) => block.kind === 'table');
  const contents = {
    sheet: t`Contents`,
    columns: [{ width: 36 }, { width: 90 }],
    data: [
      [{ ...words(title), fontWeight: 'bold' as const }],
      headingRow([t`Sheet`, t`Caption`]),
      ...tables.map((each) => [tabOf(each), each.caption].map(excelCell)),
      [],
      [words(t`Cells hold 12 significant digits, whatever their format shows.`)],
    ],
  };
  const sheets = tables.map((each) => ({
    sheet: tabOf(each),
    data: sheetRows(each),
    columns: columnWidths(each.headings, each.rows).map(([, cells, all]) => ({ width: Math.ceil(cells + all) + 3 })),
    stickyRowsCount: 2,
    orientation: 'landscape' as const,
  }));
  const font = { fontFamily: currentLanguage() === 'ja' ? 'Yu Gothic' : 'Calibri', fontSize: 10 };
  return undated(await writeExcelFile([contents, ...sheets], font).toBuffer(), withFontsInOrder);
}
