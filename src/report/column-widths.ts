import { max } from 'd3-array';
import { type Cell, cellText } from './chapter/blocks.js';
import { textWidth } from './svg.js';

/** A sample this long settles a column's width. */
const MOST_ROWS = 400;

/** For each column, in ems: the least that keeps its numbers and words whole, and what its longest cell wants. */
export function columnWidths(
  headings: readonly string[],
  rows: readonly Cell[][],
): { least: number; wanted: number }[] {
  const ems = (text: string): number =>
    0.8 * textWidth(text.replace(/[^\0-\u07ff]/gu, '00'), 1) * (/^[^\0-\u07ff]+$/u.test(text) ? 0.82 : 1);
  const longestWord = (text: string): number => max(text.split(/[ /]|[^\0-\u07ff]/u), ems)!;
  return headings.map((heading, i) => {
    const texts = [...new Set(rows.slice(0, MOST_ROWS).map((row) => cellText(row[i])))];
    const least = Math.min(Math.max(max([heading, ...texts], longestWord)!, 2), 14);
    return { least, wanted: Math.max(least, Math.min(max(texts, ems)!, 34), ems(heading) / 2) };
  });
}
