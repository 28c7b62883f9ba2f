import { listSome, mapAll, refuse, type Warnings } from '../faults.js';
import { currentLanguage, t } from '../language.js';
import { Cell, type CellHeading } from './cell.js';
import { findUnit, goesBy, NO_NOTES, readNotes, splitHeading, strangeNote, type Vocabulary } from './notes.js';
import { ownCells, type Sheet, type SheetRow } from './rows.js';
import { keyOf, parseNumber, plain } from './text.js';

export interface Column extends Vocabulary {
  optional?: boolean;
  /** A totals row holds this column's sum. */
  summed?: boolean;
}

export type Columns<K extends string> = Record<K, Column>;

/** A heading's notes are understood only once a column has been found by it. */
export interface Heading extends CellHeading {
  /** The heading without its brackets, as a `keyOf`. */
  name: string;
  /** What stood in its brackets, or in a row of units below it. */
  notes: string[];
  /** The name of a heading that spans it and its neighbours. */
  over?: string;
  cell: Cell;
}

export interface Header<K extends string> {
  headings: Heading[];
  /** The position of each column that was found. */
  index: Partial<Record<K, number>>;
  /** The rows below the headings. */
  body: SheetRow[];
}

export function headingsOf(sheet: Sheet, row: SheetRow): Heading[] {
  return row.cells.map((text, i) => ({ ...NO_NOTES, ...splitHeading(text), cell: new Cell(sheet, row, i) }));
}

/** Reads a heading's notes as those of a column. */
export function understand(heading: Heading, vocabulary: Vocabulary): Heading {
  const { notes, cell } = heading;
  return Object.assign(heading, { vocabulary }, readNotes(notes, vocabulary, cell.written, cell.place));
}

function isUnitRow(texts: string[], columns: Column[]): boolean {
  const filled = texts.map(plain).filter(Boolean);
  if (filled.length === 0 || filled.some((text) => parseNumber(text) !== undefined)) return false;
  return (
    filled[0] === '単位' ||
    filled.every((text) => /^(-*|%|kw|ps|[^\d]+\/.+)$/.test(splitHeading(text).name)) ||
    filled.some((text) => columns.some((column) => findUnit(text, column)))
  );
}

/** Takes a second row into the headings, if it holds units, or the headings that those above it group. */
function withSecondRow(sheet: Sheet, upper: Heading[], row: SheetRow, columns: Column[]): Heading[] | undefined {
  const own = ownCells(row);
  const isContinued = upper.some(({ name }, i) => name !== '' && row.marks?.get(i)?.isMerged);
  if (isContinued ? own.some((text) => parseNumber(text) !== undefined) : !isUnitRow(own, columns)) return undefined;
  const isUnderGroup = (i: number): boolean => upper[i]?.cell.text === '' && Boolean(own[i]);
  const lower = headingsOf(sheet, { ...row, cells: own });
  return upper.map((heading, i) => {
    const { name = '', notes = [] } = lower[i] ?? {};
    if (isContinued && name !== '' && (isUnderGroup(i) || isUnderGroup(i + 1))) {
      const group = upper.slice(0, i + 1).findLast(({ cell }) => cell.text !== '');
      return { ...lower[i]!, over: group?.name, notes: [...(group?.notes ?? []), ...notes] };
    }
    // The row's first cell may only say what the row is.
    return { ...heading, notes: [...heading.notes, ...(/^(-*|単位|units?)$/.test(name) ? [] : [name]), ...notes] };
  });
}

function locate(headings: Heading[], column: Column): number | undefined {
  // A column's earlier names win, so `speed` is found beside a looser synonym.
  const name = column.names.map(keyOf).find((each) => headings.some((heading) => heading.name === each));
  const named = headings.filter((heading) => heading.name === name);
  // Of `年平均値(ppm)` and `年平均値(NO2/NO+NO2)(%)`, only the first can be meant.
  const fitting = named.filter(({ notes }) => strangeNote(notes, column) === undefined);
  const [found, twin] = fitting.length === 1 && fitting[0]!.notes.length > 0 ? fitting : named;
  if (!found) return undefined;
  twin?.cell.refuse(t`Two columns are headed "${twin.cell.written}".`, t`Keep one, or rename the other.`);
  return headings.indexOf(understand(found, column));
}

/** A line such as 単位：百台 above the table speaks for every column that states no unit. */
function checkTitleUnits(sheet: Sheet, at: number, found: Heading[], warnings: Warnings): void {
  const unstated = found.filter(({ vocabulary, unit }) => vocabulary!.units && unit === '');
  for (const row of unstated.length > 0 ? sheet.rows.slice(0, at) : []) {
    row.cells.forEach((text, i) => {
      const units =
        /(?:単位|\bunits?)\s*:\s*([^)\]】〕]+)/i.exec(plain(text))?.[1] ??
        splitHeading(text).notes.find((note) => /^\D+\/(h|s|km|day|時間?|日|秒|年)$/.test(note));
      const isInUse = (unit: string): boolean => unstated.some((each) => findUnit(unit, each.vocabulary!)?.[1] === 1);
      if (units === undefined || units.split(/[,、;:\s]+/).some(isInUse)) return;
      warnings.add(
        new Cell(sheet, row, i).place,
        t`The unit "${units}" above the table is not applied.`,
        t`Put it in brackets in the heading of each column that it holds for.`,
      );
    });
  }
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
export function findHeader<K extends string>(sheet: Sheet, columns: Columns<K>, warnings: Warnings): Header<K> {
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
  const [upper, next] = [headingsOf(sheet, row), sheet.rows[at + 1]];
  const both = next && withSecondRow(sheet, upper, next, all);
  const headings = both ?? upper;
  const positions = mapAll(Object.entries<Column>(columns), ([key, column]) => [key, locate(headings, column)]);
  const index = Object.fromEntries(positions.filter(([, position]) => position !== undefined)) as Header<K>['index'];
  checkTitleUnits(
    sheet,
    at,
    headings.filter((each) => each.vocabulary),
    warnings,
  );
  return { headings, index, body: sheet.rows.slice(at + (both ? 2 : 1)) };
}
