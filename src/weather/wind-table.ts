// Printed wind tables, in the long layout (one direction a row) and in the wide one that reports use.
import { mapAll, type Place, refuse } from '../faults.js';
import { later, t } from '../language.js';
import { Cell } from '../tables/cell.js';
import type { Inputs } from '../tables/files.js';
import { type Column, type Columns, goesBy, splitHeading } from '../tables/headings.js';
import { readSheet, type Sheet, type SheetRow, type TableRef } from '../tables/sheet.js';
import { readTable, refuseLongRows, Table, withoutNotes } from '../tables/table.js';
import { keyOf, parseNumber, plain } from '../tables/text.js';
import { isSummaryLabel, isTotalLabel, verifyTotal } from '../tables/totals.js';
import { DIRECTION_COLUMN, parseDirection, readDirection, refuseDirectionCodes } from './directions.js';
import { FREQUENCY_COLUMN, MEAN_SPEED_COLUMN } from './shares.js';

/** One direction's frequency in a wind table. */
export interface WindRecord<K extends string> {
  /** The cells that say which hour, season or class it belongs to. */
  keys: Record<K, Cell>;
  direction: number | 'calm' | 'weak';
  percent: number;
  /** The cell of its mean speed. */
  speed: Cell;
  place: Place;
  /** Refuses it for repeating an earlier record. */
  refuseRepeat(earlier: WindRecord<K>, what: string): never;
  row: SheetRow;
}

const readPercent = (cell: Cell): number => cell.number(later('frequency'), { min: 0, max: 100 }, '%');
const WHOLE_YEAR = /^(通年|年間|全年|年|year|annual|all)$/;

async function readLong<K extends string>(
  ref: TableRef,
  keys: Columns<K>,
  withSpeed: boolean,
  inputs: Inputs,
): Promise<WindRecord<K>[]> {
  const columns = {
    ...keys,
    direction: DIRECTION_COLUMN,
    frequency: FREQUENCY_COLUMN,
    ...(withSpeed && { meanSpeed: MEAN_SPEED_COLUMN }),
  };
  const table = await readTable<string>(ref, columns, inputs);
  refuseDirectionCodes(
    table.column('direction').map((cell) => cell.text),
    table.place,
  );
  return mapAll(table.rows, (row) => ({
    keys: Object.fromEntries(Object.keys(keys).map((key) => [key, table.cell(row, key)])) as Record<K, Cell>,
    direction: readDirection(table.cell(row, 'direction')),
    percent: readPercent(table.cell(row, 'frequency')),
    speed: table.cell(row, 'meanSpeed'),
    place: { ...table.place, line: row.line },
    refuseRepeat: (earlier, what) => table.refuseRepeat(row, earlier.row, what),
    row,
  }));
}

const directionOf = (text: string): WindRecord<never>['direction'] | undefined =>
  parseDirection(splitHeading(text).name);

/** The row with the directions across, if the table has one. Degrees count only as the 16 steps of 22.5. */
function wideHeadingRow(sheet: Sheet): number {
  const isPoint = (text: string): boolean =>
    typeof directionOf(text) === 'number' && (parseNumber(text) ?? 0) % 22.5 === 0;
  return sheet.rows.slice(0, 50).findIndex((row) => new Set(row.cells.filter(isPoint).map(directionOf)).size >= 12);
}

/** A merged cell leaves its label in the first of its rows. This repeats it, in the columns before `width`. */
function fillDown(rows: readonly SheetRow[], width: number): SheetRow[] {
  let labels: string[] = [];
  return rows.map((row) => {
    const first = row.cells.findIndex((text, i) => text.trim() !== '' || i >= width);
    labels = [
      ...labels.slice(0, first),
      ...Array<string>(Math.max(first - labels.length, 0)).fill(''),
      ...row.cells.slice(first),
    ];
    return { ...row, cells: labels };
  });
}

function readWide<K extends string>(
  sheet: Sheet,
  at: number,
  ref: TableRef,
  keys: Columns<K>,
  withSpeed: boolean,
  inputs: Inputs,
): WindRecord<K>[] {
  // Headings that span two rows stand in the upper one.
  const [upper, lower] = [sheet.rows[at - 1], sheet.rows[at]!];
  const texts = Array.from(
    { length: Math.max(lower.cells.length, upper?.cells.length ?? 0) },
    (_, i) => lower.cells[i]?.trim() || (upper?.cells[i] ?? ''),
  );
  const headingRow = { ...lower, cells: texts };
  const headings = texts.map((text, i) => ({ ...splitHeading(text), cell: new Cell(sheet, headingRow, i) }));
  const directions = [...texts.keys()].filter((i) => directionOf(texts[i]!) !== undefined);
  const totalIndex = texts.findIndex(isTotalLabel);
  const keyIndices = Object.entries<Column>(keys).map(([key, column], n) => {
    const index = headings.findIndex(({ name }) => goesBy(column, name));
    if (index >= 0 || column.optional) return [key, index >= 0 ? index : texts.length] as const;
    if (n === 0 && directions[0]! > 0 && headings[0]!.name === '') return [key, 0] as const;
    return refuse(
      { ...sheet.place, line: lower.line },
      t`No column is headed "${column.names[0]!}".`,
      t`Add it before the directions.`,
    );
  });

  const labelled = [...texts.keys()].filter((i) => !directions.includes(i) && i !== totalIndex);
  const labelsOf = (row: SheetRow): string[] => labelled.map((i) => row.cells[i] ?? '');
  const isSpeedRow = (row: SheetRow): boolean =>
    withSpeed && labelsOf(row).some((text) => /風速|speed|m\/s/.test(keyOf(text)));
  const repeatsHeadings = (row: SheetRow): boolean =>
    directions.slice(0, 12).every((i) => row.cells[i] === lower.cells[i]);
  const body = fillDown(withoutNotes(sheet.rows.slice(at + 1)), directions[0]!).filter(
    (row) => !repeatsHeadings(row) && directions.some((i) => /\d/.test(plain(row.cells[i] ?? ''))),
  );
  refuseLongRows(sheet, body, texts.length);
  const table = new Table(sheet, { headings, index: Object.fromEntries(keyIndices), body }, body).where(
    ref.where ?? {},
    ref.namedAt ?? sheet.place,
  );
  const rows = table.rows.filter((row) => !labelsOf(row).some(isSummaryLabel));
  const keyText = (row: SheetRow): string => keyIndices.map(([, i]) => table.cell(row, i).text).join();

  return mapAll(
    rows.filter((row) => !isSpeedRow(row)),
    (row) => {
      const speeds = rows.find((other) => isSpeedRow(other) && keyText(other) === keyText(row));
      if (withSpeed && !rows.some(isSpeedRow))
        table
          .cell(row, 0)
          .refuse(t`These frequencies have no row of mean speeds.`, t`Add one, labelled "mean_speed" or 平均風速.`);
      if (totalIndex >= 0) {
        const before = directions.filter((i) => i < totalIndex);
        verifyTotal(
          table.cell(row, totalIndex),
          [directions, before].map((some) => some.map((i) => table.cell(row, i))),
          inputs.warnings,
        );
      }
      // Reports print a dash for no wind, and a lost value would show in the sum.
      return mapAll(
        directions.filter((i) => !table.cell(row, i).blank),
        (i): WindRecord<K> => ({
          keys: Object.fromEntries(keyIndices.map(([key, index]) => [key, table.cell(row, index)])) as Record<K, Cell>,
          direction: directionOf(texts[i]!)!,
          percent: readPercent(table.cell(row, i)),
          speed: table.cell(speeds ?? row, speeds ? i : texts.length),
          place: table.cell(row, i).place,
          refuseRepeat: (earlier, what) => table.refuseRepeat(row, earlier.row, what),
          row,
        }),
      );
    },
  ).flat();
}

/** Reads a wind table in either layout. `keys` are the columns beside direction, frequency and mean speed. */
export async function readWindRecords<K extends string>(
  ref: TableRef,
  keys: Columns<K>,
  withSpeed: boolean,
  inputs: Inputs,
): Promise<WindRecord<K>[]> {
  const sheet = await readSheet(ref, inputs);
  const at = wideHeadingRow(sheet);
  const records =
    at < 0 ? await readLong(ref, keys, withSpeed, inputs) : readWide(sheet, at, ref, keys, withSpeed, inputs);
  const parts = records.filter(
    (record) => !Object.values<Cell>(record.keys).some((cell) => WHOLE_YEAR.test(keyOf(cell.text))),
  );
  return parts.length > 0
    ? parts
    : refuse(sheet.place, t`The table has no frequencies to use.`, t`Add its rows: a whole year's are left out.`);
}
