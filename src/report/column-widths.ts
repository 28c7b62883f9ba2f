import { max } from 'd3-array';
import { type Cell, cellText } from './chapter/cells.js';

/** A sample this long settles a column's width. */
const MOST_ROWS = 400;

/** About how wide a serif font sets a text, in ems. */
function ems(text: string): number {
  // Word sets a quarter of an em between Japanese and Latin.
  let width = 0.25 * (text.match(/(?=\w[\u3041-\u9fff]|[\u3041-\u9fff]\w)/g)?.length ?? 0);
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

/** A heading's unit goes on a line of its own. */
export const headingLines = (heading: string): string[] => heading.split(/(?<=\S) ?(?=[(（][^()（）]*[)）]$)/);

/** For each column, three widths in ems: one that keeps its words whole, one for its cells, and one for its heading too. */
export function columnWidths(
  headings: readonly string[],
  rows: readonly Cell[][],
): [least: number, cells: number, all: number][] {
  return headings.map((heading, i) => {
    const texts = [...new Set(rows.slice(0, MOST_ROWS).map((row) => cellText(row[i])))];
    const longest = Math.min(max(texts, ems)!, 34);
    const least = Math.min(Math.max(max([heading, ...texts], longestWord)!, Math.min(longest, 4.1), 2), 14);
    const named = max(headingLines(heading), ems)!;
    const cells = Math.max(least, longest, named / 2 + 0.5);
    return [least, cells, Math.max(cells, named + 0.3)];
  });
}
