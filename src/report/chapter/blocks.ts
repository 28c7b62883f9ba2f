// What a chapter is made of. Word, Excel and the page are all written from this.
import type { Standing } from '../../../data/standing.js';
import type { Picture } from '../../figures/picture.js';
import type { Sheet } from '../../geometry/sheet.js';
import { currentLanguage, t } from '../../language.js';
import type { Cell } from './cells.js';

interface Captioned {
  /** Such as "Table 3". Set when the chapter is numbered. */
  label?: string;
  /** A few words of our own for a sheet's tab and for the sentence that leads to it, where the caption is longer. */
  topic?: string;
  caption: string;
  /** Whether it stands in the appendix, and is only named where it belongs. */
  isAppended?: boolean;
}

export interface Table extends Captioned {
  kind: 'table';
  /** What leads the topic on its sheet's tab. */
  tab?: string;
  /** Each with its unit. */
  headings: string[];
  rows: Cell[][];
  notes?: string[];
  /** Word and the page show this many rows. With 0, the table is only in the workbook. */
  mostRows?: number;
}

export interface Figure extends Captioned {
  kind: 'figure';
  picture: Picture;
}

/** Level 1 is a part, 2 one of its fixed items, and 3 a topic. Those of the appendix have no label. */
export interface Heading {
  kind: 'heading';
  label?: string;
  level: 1 | 2 | 3;
  text: string;
  startsPage?: boolean;
}

/** What a sentence can refer to by its label. */
export type Target = Table | Figure | Heading;

export interface Paragraph {
  kind: 'paragraph';
  runs: (string | Target)[];
  /** `blank` is a marked place for the user's own words. */
  role?: 'item' | 'blank';
}

/** In TeX. It never holds a user's text. */
export interface Formula {
  kind: 'formula';
  tex: string;
}

/** In a symbol, what follows `_` is lowered. */
export interface Symbols {
  kind: 'symbols';
  rows: { symbol: string; meaning: string }[];
}

export type Block = Target | Paragraph | Formula | Symbols;

export interface Chapter {
  title: string;
  /** What the numbers of its parts begin with. */
  number?: string;
  blocks: Block[];
}

export const heading = (text: string, level: Heading['level'] = 3): Heading => ({ kind: 'heading', level, text });
export const joined = (...sentences: string[]): string =>
  sentences.filter(Boolean).join(currentLanguage() === 'ja' ? '' : ' ');
export const paragraph = (...sentences: string[]): Paragraph => ({ kind: 'paragraph', runs: [joined(...sentences)] });
export const formula = (parts: TemplateStringsArray, ...values: (string | number)[]): Formula => ({
  kind: 'formula',
  tex: String.raw(parts, ...values),
});
export const figure = (caption: string, picture: Picture, topic?: string): Figure => ({
  kind: 'figure',
  caption,
  picture,
  topic,
});

/** From texts such as `C: the concentration | u: the wind speed`. */
export function symbols(...texts: string[]): Symbols {
  const pairs = texts.filter(Boolean).flatMap((text) => text.split(' | ').map((each) => each.split(/: (.*)/)));
  return { kind: 'symbols', rows: pairs.map(([symbol, meaning]) => ({ symbol: symbol!, meaning: meaning! })) };
}

/** Stands in a text for a label that is not yet known. */
export const LABEL = '\0';

/** A sentence in which each `LABEL` is that of the next target. */
export function citing(text: string, ...targets: Target[]): Paragraph {
  return { kind: 'paragraph', runs: text.split(LABEL).flatMap((piece, i) => [piece, targets[i] ?? []].flat()) };
}

export const isCaptioned = (block: Block): block is Table | Figure => block.kind === 'table' || block.kind === 'figure';

export const appended = (blocks: readonly Block[]): Block[] =>
  blocks.map((block) => (isCaptioned(block) ? { ...block, isAppended: true } : block));

/** Blocks under a heading, if there are any. */
export const under = (text: string, blocks: readonly Block[], level: Heading['level'] = 3): Block[] =>
  blocks.length > 0 ? [heading(text, level), ...blocks] : [];

/** Blocks that apply only sometimes. */
export const when = (applies: unknown, blocks: () => Block[]): Block[] => (applies ? blocks() : []);

/** A table, unless it has no rows. Columns with nothing in them are left out. */
export function table(parts: Omit<Table, 'kind'>): Table[] {
  const isUsed = parts.headings.map((_, i) => parts.rows.some((row) => row[i] !== undefined));
  const used = <T>(row: T[]): T[] => isUsed.flatMap((keeps, i) => (keeps ? [row[i]!] : []));
  return parts.rows.length > 0
    ? [{ kind: 'table', ...parts, headings: used(parts.headings), rows: parts.rows.map(used) }]
    : [];
}

const MOST_ROWS = 120;

/** A table as Word and the page show it: cut to length, with a note if it was. */
export function shownPart({ rows, notes = [], mostRows = MOST_ROWS }: Table): { rows: Cell[][]; notes: string[] } {
  const cut =
    rows.length > mostRows
      ? [t`These are the first ${mostRows} of ${rows.length} rows. tables.xlsx has them all.`]
      : [];
  return { rows: rows.slice(0, mostRows), notes: [...cut, ...notes] };
}

/** A table this short is kept on one page, and a label that its next rows repeat is written once. */
export const KEPT_ROWS = 26;

/** For each cell of a short table, how many rows it covers. One that another covers has 0. */
export function rowSpans(rows: readonly Cell[][]): number[][] {
  const continues = (r: number, column: number): boolean =>
    rows.length <= KEPT_ROWS &&
    column < Math.min(3, rows[0]!.length - 1) &&
    r > 0 &&
    r < rows.length &&
    rows[r]!.slice(0, column + 1).every((cell, i) => typeof cell === 'string' && cell === rows[r - 1]![i]);
  const spanFrom = (r: number, column: number): number => (continues(r + 1, column) ? 1 + spanFrom(r + 1, column) : 1);
  return rows.map((row, r) => row.map((_, column) => (continues(r, column) ? 0 : spanFrom(r, column))));
}

export const isShown = (block: Block): boolean => block.kind !== 'table' || block.mostRows !== 0;

/** What Word and the page show. */
export function shownBlocks(blocks: readonly Block[]): Block[] {
  return blocks.filter((block) => isShown(block));
}

export type Page = Omit<Sheet, 'scale'>;
export const TEXT_PAGE: Page = { paper: 'A4', orientation: 'portrait' };

/** The paper that a block is printed on. A map has its own, and a heading goes with what follows it. */
export function pageOf(blocks: readonly Block[], index: number): Page {
  const block = blocks[index];
  if (block?.kind === 'heading' && block.level > 1) return pageOf(blocks, index + 1);
  return (block?.kind === 'figure' && block.picture.onSheet?.sheet) || TEXT_PAGE;
}

/** A built-in coefficient that a prediction relies on. */
export type Coefficient = [name: string, value: string, standing: Standing];

export const only = (applies: unknown, ...rows: Coefficient[]): Coefficient[] => (applies ? rows : []);
