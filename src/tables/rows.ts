import type { Place } from '../faults.js';

/** What a workbook's cell has beside its text. */
export interface CellMark {
  /** It lies under a merged cell, whose text it repeats. */
  isMerged?: boolean;
  /** It is a formula whose value was not saved. */
  isUncomputed?: boolean;
  /** Its number, where its format adds words. */
  stored?: string;
}

export interface SheetRow {
  /** The row's number as Excel shows it. */
  number: number;
  /** The row's line in a text file, which differs after a cell with a line break. */
  line: number;
  cells: string[];
  /** By column. */
  marks?: Map<number, CellMark>;
}

/** A CSV file or one sheet of a workbook, as text cells. Empty rows are left out. */
export interface Sheet {
  place: Place;
  rows: SheetRow[];
  /** Semicolon-separated files come from locales where `1,234` may be a fraction. */
  commaMayBeDecimal: boolean;
  /** The days to add to a date's serial number, in a workbook that counts from 1904. */
  epochDays?: number;
  /** What is filled in but not shown: rows by number, and columns by position. */
  hidden?: { sheet: boolean; rows: number[]; columns: number[] };
  /** If the sheet has been turned on its side, the rows that are now its columns. */
  turnedFrom?: readonly SheetRow[];
}

export function columnLetters(index: number): string {
  return (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

/** A row's cells, without what merged cells have repeated in it. */
export function ownCells({ cells, marks }: SheetRow): string[] {
  return marks ? cells.map((text, i) => (marks.get(i)?.isMerged ? '' : text)) : cells;
}
