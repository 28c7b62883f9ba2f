// Printed wind tables, in the long layout (one direction a row) and in the wide one that reports use.
import { mapAll, type Place, refuse } from '../faults.js';
import { later, t } from '../language.js';
import { Cell, warnIfMerged } from '../tables/cell.js';
import type { Inputs } from '../tables/files.js';
import { type Column, type Columns, type Heading, headingsOf, understand } from '../tables/headings.js';
import { goesBy, readNotes, splitHeading } from '../tables/notes.js';
import type { Sheet, SheetRow } from '../tables/rows.js';
import { readSheet, type TableRef } from '../tables/sheet.js';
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
  const directions = table.column('direction');
  refuseDirectionCodes(
    directions.map((cell) => cell.text),
    directions[0]!.heading,
    table.place,
  );
  const [zero, full] = [0, 360].map((degrees) => directions.find((cell) => parseNumber(cell.text) === degrees));
  if (zero && full)
    zero.refuse(t`North is 360 here, so 0 may stand for calm.`, t`Write "calm" or "weak" for it, or N.`);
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

/** What may follow a direction that heads a column: its unit, the speeds that count as calm, or its name or bearing again. */
const POINT_COLUMN: Column = {
  names: ['direction'],
  notes: {
    unit: /^%$/,
    speeds: /\d.*m\/s|[<≦≤~]\d|以下|未満/,
    again: /^([nsew]{1,3}|[東西南北]{1,3}|calm|静穏|[\d.]+[°度]?)$/,
  },
};

/** The direction of each column. A heading over them all, such as 風向(toward), speaks for them. */
function directionsAcross(
  sheet: Sheet,
  upper: SheetRow | undefined,
  headings: Heading[],
  positions: number[],
): (position: number) => WindRecord<never>['direction'] {
  const over = upper && headingsOf(sheet, upper).find(({ name }) => goesBy(DIRECTION_COLUMN, name));
  const isToward = over && understand(over, { ...DIRECTION_COLUMN, units: ['deg', '度', '°', '%'] }).said.toward;
  mapAll(positions, (i) => understand(headings[i]!, POINT_COLUMN));
  return (position) => {
    const direction = parseDirection(headings[position]!.name)!;
    return isToward && typeof direction === 'number' ? (direction + 8) % 16 : direction;
  };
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
  const headings = headingsOf(sheet, headingRow);
  const directions = [...texts.keys()].filter((i) => directionOf(texts[i]!) !== undefined);
  const unitIndex = headings.findIndex(({ name }) => /^(単位|units?)$/.test(name));
  const totalIndex = texts.findIndex(isTotalLabel);
  const keyIndices = Object.entries<Column>(keys).map(([key, column], n) => {
    const index = headings.findIndex(({ name }) => goesBy(column, name));
    if (index >= 0) understand(headings[index]!, column);
    if (index >= 0 || column.optional) return [key, index >= 0 ? index : texts.length] as const;
    if (n === 0 && directions[0]! > 0 && headings[0]!.name === '') return [key, 0] as const;
    return refuse(
      { ...sheet.place, line: lower.line },
      t`No column is headed "${column.names[0]!}".`,
      t`Add it before the directions.`,
    );
  });

  const directionAt = directionsAcross(sheet, upper, headings, directions);
  const labelled = [...texts.keys()].filter((i) => !directions.includes(i) && i !== totalIndex);
  const labelsOf = (row: SheetRow): string[] => labelled.map((i) => row.cells[i] ?? '');
  const isSpeedRow = (row: SheetRow): boolean =>
    withSpeed && labelsOf(row).some((text) => /風速|speed|m\/[sh]/.test(keyOf(text)));
  const repeatsHeadings = (row: SheetRow): boolean =>
    directions.slice(0, 12).every((i) => row.cells[i] === lower.cells[i]);
  const body = fillDown(withoutNotes(sheet.rows.slice(at + 1)), directions[0]!).filter(
    (row) => !repeatsHeadings(row) && directions.some((i) => /[\d#=]/.test(plain(row.cells[i] ?? ''))),
  );
  refuseLongRows(sheet, body, texts.length);
  const table = new Table(sheet, { headings, index: Object.fromEntries(keyIndices), body }, body).chosen(
    ref,
    inputs.warnings,
  );
  table.refuseBroken(directions);
  const rows = table.rows.filter((row) => !labelsOf(row).some(isSummaryLabel));
  const keyText = (row: SheetRow): string => keyIndices.map(([, i]) => table.cell(row, i).text).join();
  const speedRows = new Map(
    rows
      .filter(isSpeedRow)
      .map((row) => [keyText(row), row] as const)
      .reverse(),
  );
  /** A row's label, such as 平均風速(m/s), is the heading of its cells. */
  const cellsOf = (row: SheetRow, column: Column): ((index: number) => Cell) => {
    const label = labelled.map((i) => table.cell(row, i)).find(({ text }) => goesBy(column, splitHeading(text).name));
    const unit = table.cell(row, unitIndex < 0 ? texts.length : unitIndex);
    const { written, place } = unit.blank ? (label ?? unit) : unit;
    const reading = readNotes(splitHeading(`${label?.text ?? ''}(${unit.text})`).notes, column, written, place);
    return (index) => new Cell(sheet, row, index, { ...reading, vocabulary: column });
  };

  return mapAll(
    rows.filter((row) => !isSpeedRow(row)),
    (row) => {
      const speeds = speedRows.get(keyText(row));
      const [percentAt, speedAt] = [cellsOf(row, FREQUENCY_COLUMN), speeds && cellsOf(speeds, MEAN_SPEED_COLUMN)];
      for (const i of row.marks ? directions : []) warnIfMerged(percentAt(i), inputs.warnings);
      if (withSpeed && speedRows.size === 0)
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
          direction: directionAt(i),
          percent: readPercent(percentAt(i)),
          speed: speedAt?.(i) ?? table.cell(row, texts.length),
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
