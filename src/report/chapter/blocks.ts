// What a chapter is made of. Word, Excel and the page are all written from this.
import { groups } from 'd3-array';
import type { Standing } from '../../../data/standing.js';
import type { Picture } from '../../figures/picture.js';
import type { Sheet } from '../../geometry/sheet.js';
import { currentLanguage, t } from '../../language.js';
import type { Case } from '../../scenario/model.js';
import type { Cell } from './cells.js';

export interface Table {
  kind: 'table';
  /** Such as "Table 3". Set when the chapter is numbered. */
  label?: string;
  /** A few words of our own for a sheet's tab, where the caption is long or holds a user's text. */
  topic?: string;
  caption: string;
  /** Each with its unit. */
  headings: string[];
  rows: Cell[][];
  notes?: string[];
  /** Word and the page show this many rows. With 0, the table is only in the workbook. */
  mostRows?: number;
}

export interface Figure {
  kind: 'figure';
  label?: string;
  caption: string;
  picture: Picture;
}

export interface Heading {
  kind: 'heading';
  label?: string;
  level: 1 | 2;
  text: string;
}

/** In a formula, `_{…}` is lowered and `^{…}` raised. It never holds a user's text. */
export interface Prose {
  kind: 'paragraph' | 'formula';
  text: string;
}

export type Block = Table | Figure | Heading | Prose;

export interface Chapter {
  title: string;
  blocks: Block[];
}

export const heading = (text: string, level: 1 | 2 = 2): Heading => ({ kind: 'heading', level, text });
export const paragraph = (...sentences: string[]): Prose => ({
  kind: 'paragraph',
  text: sentences.filter(Boolean).join(currentLanguage() === 'ja' ? '' : ' '),
});
export const formula = (text: string): Prose => ({ kind: 'formula', text });
export const figure = (caption: string, picture: Picture): Figure => ({ kind: 'figure', caption, picture });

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

/** A table of every case's inputs. Cases with the same rows share them, and if all do, no case is named. */
export function inputTable(
  cases: readonly Case[],
  parts: Omit<Table, 'kind' | 'rows'>,
  rowsOf: (owner: Case) => Cell[][],
): Table[] {
  const all = cases.flatMap((owner) => rowsOf(owner).map((row) => ({ name: owner.name, row })));
  const alike = groups(all, ({ row }) => JSON.stringify(row)).flatMap(([, same]) => {
    // A case may have the same row twice, and both count.
    const byCase = groups(same, ({ name }) => name);
    const most = Math.max(...byCase.map(([, own]) => own.length));
    return Array.from({ length: most }, (_, i) => ({
      row: same[0]!.row,
      names: byCase.filter(([, own]) => own.length > i).map(([name]) => name),
    }));
  });
  const isShared = alike.every(({ names }) => names.length === cases.length);
  const rows = alike.map(({ row, names }) => [
    isShared ? undefined : names.length === cases.length ? t`All cases` : names.join(', '),
    ...row,
  ]);
  return table({ ...parts, headings: [t`Case`, ...parts.headings], rows });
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

/** A formula's pieces, each level, lowered or raised. */
export function formulaRuns(text: string): { text: string; shift?: 'sub' | 'sup' }[] {
  return text
    .split(/([_^]\{[^}]*\})/)
    .map((piece, i) =>
      i % 2 ? { text: piece.slice(2, -1), shift: piece[0] === '_' ? 'sub' : 'sup' } : { text: piece },
    );
}

/** What Word and the page show. */
export function shownBlocks(blocks: readonly Block[]): Block[] {
  return blocks.filter((block) => block.kind !== 'table' || block.mostRows !== 0);
}

export type Page = Omit<Sheet, 'scale'>;
export const TEXT_PAGE: Page = { paper: 'A4', orientation: 'portrait' };

/** The paper that a block is printed on. A map has its own, and a heading goes with what follows it. */
export function pageOf(blocks: readonly Block[], index: number): Page {
  const block = blocks[index];
  if (block?.kind === 'heading') return pageOf(blocks, index + 1);
  return (block?.kind === 'figure' && block.picture.onSheet?.sheet) || TEXT_PAGE;
}

/** A built-in coefficient that a prediction relies on. */
export type Coefficient = [name: string, value: string, standing: Standing];

export const only = (applies: unknown, ...rows: Coefficient[]): Coefficient[] => (applies ? rows : []);
