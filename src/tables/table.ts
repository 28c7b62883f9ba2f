import { listSome, mapAll, type Place, refuse, type Warnings } from '../faults.js';
import { t, translate } from '../language.js';
import { Cell, refuseBroken, warnIfMerged } from './cell.js';
import type { Inputs } from './files.js';
import { type Column, type Columns, findHeader, type Header, type Heading } from './headings.js';
import { Labelled } from './labels.js';
import { remembered } from './memo.js';
import { findUnit, splitHeading } from './notes.js';
import { ownCells, type Sheet, type SheetRow } from './rows.js';
import { readSheet, type TableRef } from './sheet.js';
import { keyOf, parseNumber, plain } from './text.js';
import { isSummaryLabel, namedSummaries, verifyTotalRows } from './totals.js';

/** The data rows of a sheet, with its columns known by key. */
export class Table<K extends string> {
  private readonly subsets = new Map<SheetRow[], Table<K>>();

  constructor(
    readonly sheet: Sheet,
    readonly header: Header<K>,
    readonly rows: SheetRow[],
    /** The columns that chose these rows. */
    private readonly chosenBy: number[] = [],
  ) {}

  get place(): Place {
    return this.sheet.place;
  }

  has(key: K): boolean {
    return this.header.index[key] !== undefined;
  }

  /** A row's cell, by key or position. A column that the table lacks reads as blank. */
  cell(row: SheetRow, column: K | number): Cell {
    const index = typeof column === 'number' ? column : this.header.index[column];
    const { headings } = this.header;
    return new Cell(this.sheet, row, index ?? headings.length, headings[index ?? -1]);
  }

  column(key: K): Cell[] {
    return this.rows.map((row) => this.cell(row, key));
  }

  /** The positions of the headed columns that no key and no `where` names. */
  otherColumns(): number[] {
    const known = [...Object.values<number | undefined>(this.header.index), ...this.chosenBy];
    return [...this.header.headings.keys()].filter((i) => !known.includes(i) && this.header.headings[i]!.name !== '');
  }

  /** The position of a column that the user names. */
  positionOf(name: string, namedAt: Place): number {
    const { headings } = this.header;
    const tests = [(h: Heading) => keyOf(h.cell.text) === keyOf(name), (h: Heading) => h.name === keyOf(name)];
    const position = tests.map((test) => headings.findIndex(test)).find((i) => i >= 0);
    if (position !== undefined) return position;
    const names = listSome(headings.map((heading) => heading.cell.written).filter(Boolean), 12);
    return refuse(namedAt, t`"${this.place.file}" has no column "${name}".`, t`Its columns are ${names}.`);
  }

  /** The same table with only some of its rows, chosen by a column. */
  subset(rows: SheetRow[], chosenBy: number): Table<K> {
    return new Table(this.sheet, this.header, rows, [...this.chosenBy, chosenBy]);
  }

  /** The rows by their labels in a column. Each must have one. */
  readonly labelledBy = remembered((position: number): Labelled<SheetRow> => {
    const labelOf = (row: SheetRow): string => (row.cells[position] ?? '').trim();
    const index = new Labelled(this.rows, labelOf, (row) => row.marks?.get(position)?.stored ?? labelOf(row));
    this.refuseBroken([position]);
    for (const row of index.unlabelled)
      this.cell(row, position).refuse(
        t`This row has no "${this.header.headings[position]!.cell.written}", by which rows are chosen.`,
        t`Fill it in on every row.`,
      );
    return index;
  });

  /** The rows that hold each given value in its column. */
  where(conditions: Record<string, string | number>, namedAt: Place, warnings: Warnings): Table<K> {
    return Object.entries(conditions).reduce((table: Table<K>, [name, wanted]) => {
      const position = table.positionOf(name, namedAt);
      const index = table.labelledBy(position);
      const rows = index.find(String(wanted), namedAt, warnings);
      if (rows.length === 0) {
        const remedy = t`Choose from ${listSome(index.labels)}.`;
        refuse(namedAt, t`No row of "${table.place.file}" has ${name} = ${wanted}.`, remedy);
      }
      // A subset is kept with its own indexes, for the next source that chooses by two columns.
      if (!table.subsets.has(rows)) table.subsets.set(rows, table.subset(rows, position));
      return table.subsets.get(rows)!;
    }, this);
  }

  /** The rows that a reference chooses, once their cells are known to be sound. */
  chosen({ where = {}, namedAt = this.place }: TableRef, warnings: Warnings): Table<K> {
    const table = this.where(where, namedAt, warnings);
    table.refuseBroken(Object.values(this.header.index) as number[]);
    return table;
  }

  /** Refuses every error and every formula with no value in some columns. */
  refuseBroken(positions: readonly number[]): void {
    const suspects = this.rows.filter(({ cells }) => positions.some((i) => /^\s*[#=E]/.test(cells[i] ?? '')));
    refuseBroken(suspects.flatMap((row) => positions.map((i) => this.cell(row, i))));
  }

  /** A check to call on each row, with the key that no other row may share. */
  uniqueRows(what: string): (row: SheetRow, key: string) => void {
    const seen = new Map<string, SheetRow>();
    return (row, key) => {
      if (seen.has(key)) this.refuseRepeat(row, seen.get(key)!, what);
      seen.set(key, row);
    };
  }

  /** Refuses a row with no name in a column, since it may be a total. */
  checkNamed(row: SheetRow, column: K): void {
    const cell = this.cell(row, column);
    if (cell.text === '') cell.refuse(t`This row has no name.`, t`Name it, or if it is a total, write 合計.`);
  }

  /** A column that chooses rows is filled in, and has few values. A total or a remark would choose the wrong ones. */
  private readonly canChooseBy = remembered((position: number): boolean => {
    const labels = new Set(this.rows.map((row) => this.cell(row, position).text));
    return !labels.has('') && labels.size <= Math.max(2, this.rows.length / 2);
  });

  /** Refuses a row that repeats an earlier one, naming a column that would tell them apart. */
  refuseRepeat(row: SheetRow, earlier: SheetRow, what: string): never {
    const differs = this.otherColumns().find(
      (i) => this.cell(row, i).text !== this.cell(earlier, i).text && this.canChooseBy(i),
    );
    const inYaml = ({ written }: Cell): string =>
      /[,:#[\]{}\n]|^[-*&!%@'"]/.test(written) ? JSON.stringify(written) : written;
    const remedy =
      differs === undefined
        ? t`Remove one of the two rows.`
        : t`Choose the rows with where: { ${inYaml(this.header.headings[differs]!.cell)}: ${inYaml(this.cell(earlier, differs))} }, or remove one of the two.`;
    return refuse(
      { ...this.place, line: row.line },
      t`${translate(what)} was already given on line ${earlier.line}.`,
      remedy,
    );
  }
}

const NOTE = /^(#(?!N\/A|[A-Z/0]+[!?])|※|\*|\(?注|備考|出典|資料|単位|(notes?|sources?)\b)/i;

/** Rows without the remarks above, between and below them. A lone short label is a row whose values are missing. */
export function withoutNotes(rows: readonly SheetRow[]): SheetRow[] {
  const filled = (row: SheetRow): string[] => ownCells(row).filter((cell) => cell.trim() !== '');
  const isFull = (row: SheetRow): boolean => filled(row).length > 1;
  const [first, last] = [rows.findIndex(isFull), rows.findLastIndex(isFull)];
  return rows.filter((row, i) => {
    const lead = plain(row.cells.find((cell) => cell.trim() !== '') ?? '');
    if (NOTE.test(lead)) return filled(row).some((text) => parseNumber(text) !== undefined);
    return (i >= first && i <= last) || lead.length < 16 || /^[\d\s:/.-]+$/.test(lead);
  });
}

/** A row with more cells than headings has been split at a comma that belongs to a value. */
export function refuseLongRows(sheet: Sheet, rows: readonly SheetRow[], width: number): void {
  mapAll(rows, (row) => {
    if (row.cells.slice(width).every((cell) => cell.trim() === '')) return;
    new Cell(sheet, row, width).refuse(
      t`This row has ${row.cells.length} cells under ${width} headings.`,
      t`If a comma belongs to a number or a name, remove it or put the cell in quotation marks.`,
    );
  });
}

function repeatsHeadings(row: SheetRow, header: Header<string>): boolean {
  const known = Object.values(header.index) as number[];
  return (
    known.every((i) => parseNumber(row.cells[i] ?? '') === undefined) &&
    known.every((i) => splitHeading(row.cells[i] ?? '').name === header.headings[i]!.name)
  );
}

/** A column of units must agree with the headings, since it is they that are read. */
function checkUnitColumn(sheet: Sheet, { headings }: Header<string>, rows: readonly SheetRow[]): void {
  const position = headings.findIndex(({ name, vocabulary }) => /^(単位|units?)$/.test(name) && !vocabulary);
  const agrees = remembered((text: string) =>
    headings.some(
      ({ notes, vocabulary, factor }) =>
        notes.includes(keyOf(text)) || (vocabulary && findUnit(text, vocabulary)?.[1] === factor),
    ),
  );
  const cells = position < 0 ? [] : rows.map((row) => new Cell(sheet, row, position));
  const odd = cells.find((cell) => !cell.blank && !agrees(cell.text));
  odd?.refuse(
    t`The unit "${odd.written}" stands in a column of its own, where it is not applied.`,
    t`Put each unit in brackets in the heading that it belongs to, and remove this column.`,
  );
}

/** Finds a table in a sheet. Titles, notes and repeated headings are left out, and so are totals, once verified. */
export function findTable<K extends string>(sheet: Sheet, columns: Columns<K>, inputs: Inputs): Table<K> {
  const header = findHeader(sheet, columns, inputs.warnings);
  const body = withoutNotes(header.body).filter((row) => !repeatsHeadings(row, header));
  refuseLongRows(sheet, body, header.headings.length);
  const summed = Object.entries<Column>(columns).flatMap(([key, column]) =>
    column.summed ? (header.index[key as K] ?? []) : [],
  );
  const named = namedSummaries(sheet, body, summed);
  verifyTotalRows(
    sheet,
    body.filter((row) => !named.has(row)),
    summed,
    inputs.warnings,
  );
  const rows = body.filter((row) => {
    const label = named.get(row) ?? row.cells.find(isSummaryLabel);
    if (label === undefined && row.marks)
      for (const column of summed) warnIfMerged(new Cell(sheet, row, column), inputs.warnings);
    if (label !== undefined && (summed.length === 0 || named.has(row))) {
      const place = { ...sheet.place, line: row.line };
      inputs.warnings.add(place, t`The row "${label}" is left out as a summary.`, t`If it is not one, rename it.`);
    }
    return label === undefined;
  });
  checkUnitColumn(sheet, header, rows);
  if (rows.length === 0) refuse(sheet.place, t`The table has headings but no rows.`, t`Add its rows.`);
  return new Table(sheet, header, rows);
}

/** Reads a table, and keeps the rows that its `where` chooses. */
export async function readTable<K extends string>(
  ref: TableRef,
  columns: Columns<K>,
  inputs: Inputs,
): Promise<Table<K>> {
  const sheet = await readSheet(ref, inputs);
  const key = `table ${JSON.stringify([sheet.place, columns])}`;
  const table = inputs.once(key, () => findTable(sheet, columns, inputs));
  return table.chosen(ref, inputs.warnings);
}
