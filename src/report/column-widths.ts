import { max } from 'd3-array';
import { type Cell, cellText } from './chapter/cells.js';

/** A sample this long settles a column's width. */
const MOST_ROWS = 400;

/** About how wide a serif font sets a text, in ems. */
function ems(text: string): number {
  let width = 0;
  for (const each of text)
    width +=
      each > '\u07ff' || 'MW%'.includes(each)
        ? 1
        : each >= 'A' && each <= 'Z'
          ? 0.74
          : ' .,()/'.includes(each)
            ? 0.34
            : 0.55;
  return width;
}

const longestWord = (text: string): number => max(text.split(/ |[^\0-\u07ff]/u), ems)!;

/** For each column, three widths in ems: one that keeps its words whole, one for its cells, and one for its heading too. */
export function columnWidths(
  headings: readonly string[],
  rows: readonly Cell[][],
): [least: number, cells: number, all: number][] {
  return headings.map((heading, i) => {
    const texts = [...new Set(rows.slice(0, MOST_ROWS).map((row) => cellText(row[i])))];
    const longest = Math.min(max(texts, ems)!, 34);
    const least = Math.min(Math.max(max([heading, ...texts], longestWord)!, Math.min(longest, 4.1), 2), 14);
    const cells = Math.max(least, longest, ems(heading) / 3);
    return [least, cells, Math.max(cells, ems(heading) + 0.3)];
  });
}
