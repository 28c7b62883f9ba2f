import { sum } from 'd3-array';
import { Paragraph, Table as WordTable, TableCell, TableRow, TextRun } from 'docx';
import { type Cell, cellText } from './chapter/blocks.js';
import { columnWidths } from './column-widths.js';
import { legalInXml } from './svg.js';

const TWIPS_PER_POINT = 20;
/** Each size in points has a paragraph style. A table takes the largest that fits. */
export const TABLE_SIZES = [9, 8, 7, 6];
/** A table this short is kept on one page. */
const KEPT_ROWS = 14;

export function wordTable(
  headings: readonly string[],
  rows: readonly Cell[][],
  roomTwips: number,
  hasNotes: boolean,
): WordTable {
  const columns = columnWidths(headings, rows);
  const padding = headings.length > 12 ? 25 : 70;
  const twips = (ems: number, size: number): number => ems * size * TWIPS_PER_POINT + 2 * padding + 20;
  const total = (key: 'least' | 'wanted', size: number): number => sum(columns, (each) => twips(each[key], size));
  const size =
    total('wanted', 9) <= roomTwips
      ? 9
      : (TABLE_SIZES.slice(1).find((each) => total('least', each) <= 0.97 * roomTwips) ?? TABLE_SIZES.at(-1)!);
  const [least, wanted] = [total('least', size), total('wanted', size)];
  const part = wanted > roomTwips ? Math.max((roomTwips - least) / (wanted - least), 0) : 1;
  const natural = columns.map((each) => twips(each.least + part * (each.wanted - each.least), size));
  const stretch = Math.min(roomTwips / sum(natural), 1.5);
  const widths = natural.map((width) => Math.floor(width * stretch));

  const rowOf = (cells: readonly Cell[], index: number): TableRow => {
    const isHeading = index === 0;
    const keepNext = index === rows.length ? hasNotes : index < 3 || rows.length <= KEPT_ROWS;
    const children = cells.map((cell, i) => {
      const alignment = isHeading || cell === undefined ? 'center' : typeof cell === 'string' ? undefined : 'right';
      const content = new Paragraph({
        style: `Cell${size}`,
        alignment,
        keepNext: keepNext || undefined,
        children: [new TextRun(legalInXml(cellText(cell)))],
      });
      return new TableCell({
        children: [content],
        verticalAlign: 'center',
        ...(isHeading && { width: { size: widths[i]!, type: 'dxa' }, shading: { fill: 'EEEEEE' } }),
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
