import { range, sort, sum } from 'd3-array';
import { Paragraph, Table as WordTable, TableBorders, TableCell, TableRow, TextRun } from 'docx';
import { legalInXml } from '../../figures/svg.js';
import { KEPT_ROWS, rowSpans, type Symbols } from '../chapter/blocks.js';
import { type Cell, cellText } from '../chapter/cells.js';
import { columnWidths, headingLines } from '../column-widths.js';
import { symbolRuns } from '../math.js';

const TWIPS_PER_POINT = 20;
/** Each size in points has a paragraph style. A table takes the largest that fits. */
export const TABLE_SIZES = [9, 8, 7, 6];

/** Word opens no table with more. */
const MOST_COLUMNS = 63;
/** Case, receptor and season. */
const MOST_LABELS = 3;

const paddingOf = (columns: number): number => (columns > 12 ? 20 : 60);
const twipsOf = (ems: number, size: number, padding: number): number => ems * size * TWIPS_PER_POINT + 2 * padding + 20;

/**
 * The columns of each part of a table. One that is too wide for Word, or for the page in the smallest type, is cut into
 * parts that each begin with its leading columns of text.
 */
export function columnParts(headings: readonly string[], rows: readonly Cell[][], roomTwips: number): number[][] {
  const widths = columnWidths(headings, rows);
  const fits = (columns: readonly number[], size: number): boolean =>
    columns.length <= MOST_COLUMNS &&
    sum(columns, (i) => twipsOf(widths[i]![0], size, paddingOf(columns.length))) <= roomTwips;
  const all = range(headings.length);
  if (fits(all, TABLE_SIZES.at(-1)!)) return [all];
  const firstAmount = all.findIndex((i) => i === MOST_LABELS || rows.some((row) => typeof row[i] === 'object'));
  const labels = all.slice(0, Math.max(firstAmount, 1));
  const parts: number[][] = [];
  for (const i of all.slice(labels.length)) {
    const last = parts.at(-1);
    if (last && fits([...last, i], TABLE_SIZES[1]!)) last.push(i);
    else parts.push([...labels, i]);
  }
  return parts;
}

type Widths = [narrow: number, wide: number][];

/** Each column the same part of the way to its wider width. */
function between(columns: Widths, roomTwips: number): number[] {
  const [narrow, wide] = [0, 1].map((i) => sum(columns, (each) => each[i])) as [number, number];
  const part = Math.max((roomTwips - narrow) / (wide - narrow || 1), 0);
  return columns.map(([from, to]) => from + part * (to - from));
}

/** A heading gets all the room for one line or none of it, since part would leave one letter on the second. */
function withWholeHeadings(columns: Widths, roomTwips: number): number[] {
  const widths = columns.map(([narrow]) => narrow);
  for (const [i, [narrow, wide]] of sort(columns.entries(), ([, [narrow, wide]]) => wide - narrow))
    if (sum(widths) + wide - narrow <= roomTwips) widths[i] = wide;
  return widths;
}

export function wordTable(
  headings: readonly string[],
  rows: readonly Cell[][],
  roomTwips: number,
  hasNotes: boolean,
): WordTable {
  const columns = columnWidths(headings, rows);
  const padding = paddingOf(headings.length);
  const twips = (ems: number, size: number): number => twipsOf(ems, size, padding);
  const total = (level: number, size: number): number => sum(columns, (each) => twips(each[level]!, size));
  const size =
    sum(columns, ([, cells, all]) => twips((cells + all) / 2, 9)) <= roomTwips
      ? 9
      : (TABLE_SIZES.slice(1).find((each) => total(0, each) <= roomTwips) ?? TABLE_SIZES.at(-1)!);
  const natural =
    total(1, size) <= roomTwips
      ? withWholeHeadings(
          columns.map(([, cells, all]) => [twips(cells, size), twips(all, size)]),
          roomTwips,
        )
      : between(
          columns.map(([least, cells]) => [twips(least, size), twips(cells, size)]),
          roomTwips,
        );
  const widths = natural.map((width) => Math.floor(width * Math.min(roomTwips / sum(natural), 1.3)));

  const spans = rowSpans(rows);
  // A long table breaks after an even row, since wind tables have pairs.
  const rowOf = (cells: readonly Cell[], index: number): TableRow => {
    const isHeading = index === 0;
    const keepNext =
      index === rows.length
        ? hasNotes
        : index < 3 || rows.length <= KEPT_ROWS || (index % 2 === 1 && rows.length % 2 === 0);
    const children = cells.map((cell, i) => {
      const span = spans[index - 1]?.[i] ?? 1;
      const lines = span === 0 ? [] : (isHeading ? headingLines(headings[i]!) : [cellText(cell)]).map(legalInXml);
      const alignment = isHeading || cell === undefined ? 'center' : typeof cell === 'string' ? undefined : 'right';
      const content = new Paragraph({
        style: `Cell${size}`,
        alignment,
        keepNext: keepNext || undefined,
        children: lines.map((text, line) => new TextRun({ text, break: line || undefined })),
      });
      return new TableCell({
        children: [content],
        verticalAlign: 'center',
        verticalMerge: span === 1 ? undefined : span === 0 ? 'continue' : 'restart',
        ...(isHeading && {
          width: { size: widths[i]!, type: 'dxa' },
          shading: { type: 'clear', color: 'auto', fill: 'EEEEEE' },
        }),
      });
    });
    return new TableRow({ children, cantSplit: true, tableHeader: isHeading || undefined });
  };
  return new WordTable({
    rows: [headings, ...rows].map(rowOf),
    columnWidths: widths,
    width: { size: sum(widths), type: 'dxa' },
    layout: 'fixed',
    alignment: 'center',
    margins: { left: padding, right: padding, top: 20, bottom: 20 },
  });
}

/** The symbols of the formulas above it, with no rules. */
export function symbolTable({ rows }: Symbols): WordTable {
  const widths = [1250, 8000];
  const cell = (column: number, children: TextRun[]): TableCell =>
    new TableCell({
      width: { size: widths[column]!, type: 'dxa' },
      children: [new Paragraph({ style: 'Symbol', children })],
    });
  return new WordTable({
    rows: rows.map(({ symbol, meaning }) => {
      const runs = symbolRuns(symbol).map(
        ({ text, isLowered }) => new TextRun({ text, italics: true, subScript: isLowered }),
      );
      return new TableRow({ cantSplit: true, children: [cell(0, runs), cell(1, [new TextRun(legalInXml(meaning))])] });
    }),
    ...{ columnWidths: widths, layout: 'fixed', borders: TableBorders.NONE },
    width: { size: sum(widths), type: 'dxa' },
    indent: { size: 780, type: 'dxa' },
  });
}
