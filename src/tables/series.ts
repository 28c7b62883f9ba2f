import { extent } from 'd3-array';
import { listSome, mapAll, mapAllAsync, type Place, refuse } from '../faults.js';
import { periodText, t } from '../language.js';
import { formatPeriod, formatTime, type Period, type Time, yearPeriod } from './calendar.js';
import { Cell } from './cell.js';
import type { Inputs } from './files.js';
import { type Element, type ElementColumn, elementText, findHourlyLayout, type HourlyLayout } from './hourly-layout.js';
import { readTimes } from './hourly-times.js';
import { readSheet, type Sheet, type SheetRow, type TableRef } from './sheet.js';
import { refuseLongRows, Table, withoutNotes } from './table.js';
import { plain, sameLabel } from './text.js';
import { Timeline } from './timeline.js';
import { isSummaryLabel } from './totals.js';

/** Which hourly files to read, and which of their stations and hours. */
export interface HourlySource {
  files: readonly TableRef[];
  station?: string;
  year?: number;
  /** The year from April on. */
  fiscalYear?: number;
  /** Where these choices were written. */
  place: Place;
}

export interface ElementReader<V> extends Element {
  /** What an empty cell or a dash stands for, if it is not flagged as bad. By default it is missing. */
  blank?: V;
  /** Reads a usable cell. `text` is without its quality mark. */
  read(text: string, cell: Cell, column: ElementColumn<string>): V;
}

type Readers = Record<string, ElementReader<unknown>>;

/** The readings of some files, joined. An hour that is missing or unusable has no entry. */
export interface Series<R extends Readers> {
  station: string;
  values: { [K in keyof R]: Timeline<ReturnType<R[K]['read']>> };
  /** The headings that were found. */
  columns: ElementColumn<string>[];
  /** How many rows each hour has. */
  rows: Timeline<number>;
}

const USABLE_FLAGS = ['8', '5'];
const MISSING = /^([-ー×x*/#]+|欠測|欠|調整中|na|n\/a|#n\/a|nan|null)$|[\]#]$/i;

interface HourlyFile {
  sheet: Sheet;
  layout: HourlyLayout<string>;
  rows: SheetRow[];
}

async function openFile(ref: TableRef, readers: Readers, inputs: Inputs): Promise<HourlyFile> {
  const sheet = await readSheet(ref, inputs);
  const layout = findHourlyLayout(sheet, readers);
  const { headingRow, time } = layout;
  const timeIndices = Object.values(time);
  const repeatsHeadings = (row: SheetRow): boolean =>
    timeIndices.some((i) => row.cells[i] === headingRow.cells[i]) ||
    (timeIndices.length > 0 &&
      timeIndices.every((i) => !row.cells[i]) &&
      !row.cells.some((cell) => /^\s*[\d.]+\s*$/.test(cell))) ||
    row.cells[0]!.startsWith('ダウンロード');
  const isSummary = (row: SheetRow): boolean => [0, ...timeIndices].some((i) => isSummaryLabel(row.cells[i] ?? ''));
  const body = withoutNotes(layout.body).filter((row) => !repeatsHeadings(row) && !isSummary(row));
  if (body.length === 0) refuse(sheet.place, t`The table has headings but no rows.`, t`Add its rows.`);
  refuseLongRows(sheet, body, Math.max(headingRow.cells.length, ...layout.columns.map(({ index }) => index + 1)));
  const headings = headingRow.cells.map((text, i) => ({
    name: plain(text),
    unit: '',
    cell: new Cell(sheet, headingRow, i),
  }));
  const { rows } = new Table(sheet, { headings, index: {}, body }, body).where(
    ref.where ?? {},
    ref.namedAt ?? sheet.place,
  );
  return { sheet, layout, rows };
}

function stationOfRow({ sheet, layout }: HourlyFile, row: SheetRow): string {
  return layout.time.station === undefined ? '' : new Cell(sheet, row, layout.time.station).text;
}

/** The chosen station, or the only one. Files that name none are taken to be that station's. */
function pickStation(files: readonly HourlyFile[], { station, place }: HourlySource): string {
  const named = files.flatMap((file) => [
    ...file.layout.columns.map((column) => column.station),
    ...(file.layout.time.station === undefined ? [] : new Set(file.rows.map((row) => stationOfRow(file, row)))),
  ]);
  const names = [...new Set(named)].filter(Boolean);
  if (station === undefined) {
    if (names.length > 1)
      refuse(
        place,
        t`The files hold several stations: ${listSome(names)}.`,
        t`Choose one with \`station\` (--station).`,
      );
    return names[0] ?? '';
  }
  const remedy =
    names.length > 0 ? t`Choose from ${listSome(names)}.` : t`They name no station, so leave \`station\` out.`;
  return (
    names.find((name) => sameLabel(name, station)) ?? refuse(place, t`The files have no station "${station}".`, remedy)
  );
}

/** Reads a column's cells, each distinct text once. An unusable cell is undefined. */
function cellReader(
  sheet: Sheet,
  column: ElementColumn<string>,
  reader: ElementReader<unknown>,
): (row: SheetRow) => unknown {
  const known = new Map<string, unknown>([['', reader.blank]]);
  return (row) => {
    if (column.quality !== undefined && !USABLE_FLAGS.includes(plain(row.cells[column.quality] ?? '')))
      return undefined;
    const written = row.cells[column.index] ?? '';
    if (!known.has(written)) {
      const cell = new Cell(sheet, row, column.index);
      const text = cell.text.replace(/\s*\)$/, '');
      known.set(
        written,
        /^[-ー]?$/.test(text) ? reader.blank : MISSING.test(text) ? undefined : reader.read(text, cell, column),
      );
    }
    return known.get(written);
  };
}

/** Adds a column's readings. An hour given twice must agree with itself. */
function addColumn(
  into: Timeline<unknown>,
  { sheet, rows }: HourlyFile,
  times: Time[],
  column: ElementColumn<string>,
  reader: ElementReader<unknown>,
): void {
  const read = cellReader(sheet, column, reader);
  mapAll(rows, (row, i) => {
    const value = read(row);
    if (value === undefined) return;
    const before = into.get(times[i]!);
    if (before === undefined || before === reader.blank) into.set(times[i]!, value);
    else if (value !== before && value !== reader.blank) {
      new Cell(sheet, row, column.index).refuse(
        t`The ${elementText(column.element, reader)} of ${formatTime(times[i]!)} was already given, with another value.`,
        t`Remove one of the two. If they are from two stations, give the files of only one.`,
      );
    }
  });
}

/** Reads hourly files and joins them by time. */
export async function readSeries<R extends Readers>(
  source: HourlySource,
  readers: R,
  inputs: Inputs,
): Promise<Series<R>> {
  const files = await mapAllAsync(source.files, (ref) => openFile(ref, readers, inputs));
  const station = pickStation(files, source);
  const unnamed = files.find(
    ({ layout }) => layout.time.station === undefined && layout.columns.every((column) => column.station === ''),
  );
  if (station !== '' && unnamed)
    inputs.warnings.add(
      unnamed.sheet.place,
      t`It names no station, and is taken to be ${station}'s.`,
      t`If it is another's, leave it out or give it as the sky.`,
    );
  const isChosen = (name: string): boolean => name === '' || name === station;
  const values = Object.fromEntries(Object.keys(readers).map((key) => [key, new Timeline<unknown>()]));
  const columnsOf = (file: HourlyFile): ElementColumn<string>[] =>
    file.layout.columns.filter((each) => isChosen(each.station));
  // Files of different elements may share hours without repeating anything, so rows are counted by their first element.
  const rowsByKind = new Map<string, Timeline<number>>();

  mapAll(files, (file) => {
    const columns = columnsOf(file);
    const rows = file.rows.filter((row) => isChosen(stationOfRow(file, row)));
    if (rows.length === 0 || (columns.length === 0 && file.layout.columns.length > 0)) return;
    const times = readTimes(file.sheet, file.layout, rows, inputs.warnings);
    const kind = columns[0]?.element ?? '';
    const counts = rowsByKind.get(kind) ?? new Timeline<number>();
    rowsByKind.set(kind, counts);
    for (const time of times) counts.set(time, (counts.get(time) ?? 0) + 1);
    mapAll(columns, (column) =>
      addColumn(values[column.element]!, { ...file, rows }, times, column, readers[column.element]!),
    );
  });
  const [rows = new Timeline<number>(), ...others] = rowsByKind.values();
  for (const other of others)
    for (const time of other.times()) rows.set(time, Math.max(other.get(time)!, rows.get(time) ?? 0));
  return { station, values, columns: files.flatMap(columnsOf), rows } as Series<R>;
}

/** The chosen year, or else all the hours from the first to the last. */
export function periodOf({ rows }: { rows: Timeline<number> }, { year, fiscalYear, place }: HourlySource): Period {
  const [first, last] = extent(rows.times()) as [Time, Time];
  if (year !== undefined && fiscalYear !== undefined)
    refuse(place, t`Both a calendar and a fiscal year are chosen.`, t`Keep one.`);
  const chosen = year ?? fiscalYear;
  if (chosen === undefined) return { first, last };
  const period = yearPeriod(chosen, fiscalYear !== undefined);
  if (period.last >= first && period.first <= last) return period;
  return refuse(
    place,
    t`There are 0 hours of ${chosen}: the files run from ${periodText(formatPeriod({ first, last }))}.`,
    t`Choose a year in them.`,
  );
}
