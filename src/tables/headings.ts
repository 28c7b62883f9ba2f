import { listSome, mapAll, refuse } from '../faults.js';
import { currentLanguage, t } from '../language.js';
import { Cell } from './cell.js';
import type { Sheet, SheetRow } from './sheet.js';
import { keyOf, parseNumber, plain } from './text.js';

export interface Column {
  /** The headings that it goes by. Messages give the first. */
  names: readonly string[];
  /** The units that its heading may state. With no list, text in brackets is passed over. */
  units?: readonly string[];
  optional?: boolean;
  /** A totals row holds this column's sum. */
  summed?: boolean;
}

export type Columns<K extends string> = Record<K, Column>;

export interface Heading {
  /** The heading without its brackets, as a `keyOf`. */
  name: string;
  /** What stood in brackets, as a `keyOf`. */
  unit: string;
  cell: Cell;
}

export interface Header<K extends string> {
  headings: Heading[];
  /** The position of each column that was found. */
  index: Partial<Record<K, number>>;
  /** The rows below the headings. */
  body: SheetRow[];
}

const BRACKETS = /[([【〔]([^)\]】〕]*)[)\]】〕]/g;

/** Splits `風速 (m/s)` into its name and its unit. */
export function splitHeading(text: string): { name: string; unit: string } {
  const heading = plain(text).replace(/^#/, '');
  const unit = [...heading.matchAll(BRACKETS)].at(-1)?.[1] ?? '';
  return { name: keyOf(heading.replace(BRACKETS, '')), unit: keyOf(unit) };
}

export function goesBy(column: Column, name: string): boolean {
  return column.names.some((each) => keyOf(each) === name);
}

function isUnitRow(row: SheetRow | undefined, columns: Column[]): row is SheetRow {
  const units = new Set(columns.flatMap((column) => column.units ?? []).map(keyOf));
  const texts = row?.cells.map(plain).filter(Boolean) ?? [];
  if (texts.length === 0 || texts.some((text) => parseNumber(text) !== undefined)) return false;
  return texts.every((text) => /^-*$/.test(splitHeading(text).name)) || texts.some((text) => units.has(keyOf(text)));
}

function locate(headings: Heading[], column: Column): number | undefined {
  // A column's earlier names win, so `speed` is found beside a looser synonym.
  const name = column.names.map(keyOf).find((each) => headings.some((heading) => heading.name === each));
  const [found, twin] = headings.filter((heading) => heading.name === name);
  if (!found) return undefined;
  twin?.cell.refuse(t`Two columns are headed "${twin.cell.written}".`, t`Keep one, or rename the other.`);
  if (found.unit && column.units && !column.units.map(keyOf).includes(found.unit)) {
    found.cell.refuse(
      t`The column "${found.cell.written}" is in "${found.unit}".`,
      t`Give it in ${column.units[0]!}, and head it so.`,
    );
  }
  return headings.indexOf(found);
}

const MOST_TITLE_ROWS = 50;

/** The first row that holds the most of the required headings, and the required columns that it lacks. */
export function bestHeadingRow(sheet: Sheet, columns: Column[]): { at: number; missing: Column[] } {
  const required = columns.filter((column) => !column.optional);
  return sheet.rows
    .slice(0, MOST_TITLE_ROWS)
    .map((row, at) => {
      const names = row.cells.map((cell) => splitHeading(cell).name);
      return { at, missing: required.filter((column) => !names.some((name) => goesBy(column, name))) };
    })
    .reduce((best, row) => (row.missing.length < best.missing.length ? row : best));
}

/** Finds the heading row below any titles, with a row of units under it if there is one. */
export function findHeader<K extends string>(sheet: Sheet, columns: Columns<K>): Header<K> {
  const all = Object.values<Column>(columns);
  const { at, missing } = bestHeadingRow(sheet, all);
  const row = sheet.rows[at]!;
  if (missing.length > 0) {
    const wanted = missing.map((column) => t`"${column.names[0]!}"`).join(currentLanguage() === 'ja' ? '' : ' or ');
    const written = listSome(row.cells.filter(Boolean).map((cell) => t`"${cell.slice(0, 40)}"`));
    refuse(
      { ...sheet.place, line: row.line },
      t`No column is headed ${wanted}: the headings are ${written}.`,
      t`Use these headings: ${missing.map((column) => column.names.slice(0, 4).join(' / ')).join('; ')}.`,
    );
  }
  const next = sheet.rows[at + 1];
  const units = isUnitRow(next, all) ? next.cells : undefined;
  const headings = row.cells.map((text, i): Heading => {
    const { name, unit } = splitHeading(text);
    const below = splitHeading(units?.[i] ?? '');
    return { name, unit: (unit || below.unit || below.name).replace(/^-+$/, ''), cell: new Cell(sheet, row, i) };
  });
  const found = mapAll(Object.entries<Column>(columns), ([key, column]) => [key, locate(headings, column)]);
  const index = Object.fromEntries(found.filter(([, position]) => position !== undefined)) as Header<K>['index'];
  return { headings, index, body: sheet.rows.slice(at + (units ? 2 : 1)) };
}
