import { extent } from 'd3-array';
import { listSome, mapAll, mapAllAsync, type Place, refuse, type Warnings } from '../faults.js';
import { periodText, t } from '../language.js';
import { formatPeriod, type Period, type Time, yearPeriod } from './calendar.js';
import { Cell } from './cell.js';
import type { Inputs } from './files.js';
import { headingsOf } from './headings.js';
import { type ElementColumn, findHourlyLayout } from './hourly/layout.js';
import { readingText } from './hourly/missing.js';
import { addReadings, type ElementReader } from './hourly/readings.js';
import { refuseOtherBlock, stripsOf } from './hourly/strips.js';
import { Timeline } from './hourly/timeline.js';
import type { HourlyRows } from './hourly/times.js';
import { Labelled } from './labels.js';
import type { SheetRow } from './rows.js';
import { readSheet, type TableRef } from './sheet.js';
import { refuseLongRows, Table, withoutNotes } from './table.js';
import { plain } from './text.js';
import { isSummaryLabel } from './totals.js';

/** Which hourly files to read, and which of their stations and hours. */
export interface HourlySource {
  files: readonly TableRef[];
  station?: string;
  year?: number;
  /** The year from April on. */
  fiscalYear?: number;
  /** How many years before the chosen one are used too. */
  yearsBefore?: number;
  /** Where these choices were written. */
  place: Place;
}

type Readers = Record<string, ElementReader<unknown>>;

/** The readings of some files, joined. An hour that is missing or unusable has no entry. */
export interface Series<R extends Readers> {
  station: string;
  values: { [K in keyof R]: Timeline<ReturnType<R[K]['read']>> };
  /** The headings that were found. */
  columns: ElementColumn[];
  /** How many rows each hour has. */
  rows: Timeline<number>;
}

async function openFile(ref: TableRef, readers: Readers, inputs: Inputs): Promise<HourlyRows> {
  const sheet = await readSheet(ref, inputs);
  const layout = findHourlyLayout(sheet, readers);
  const { headingRow, keys } = layout;
  const timeIndices = Object.values(keys);
  const repeatsHeadings = (row: SheetRow): boolean =>
    timeIndices.some((i) => row.cells[i] === headingRow.cells[i]) ||
    (timeIndices.length > 0 &&
      timeIndices.every((i) => !row.cells[i]) &&
      !row.cells.some((cell) => /^\s*[\d.]+\s*$/.test(cell))) ||
    row.cells[0]!.startsWith('ダウンロード');
  const isSummary = (row: SheetRow): boolean => [0, ...timeIndices].some((i) => isSummaryLabel(row.cells[i] ?? ''));
  const body = withoutNotes(layout.body).filter((row) => {
    if (!repeatsHeadings(row)) return !isSummary(row);
    const cells = layout.columns.map(({ index }) => ({ index, cell: new Cell(sheet, row, index) }));
    const isNew = ({ index, cell }: (typeof cells)[number]): boolean =>
      Boolean(readingText(cell.text)) &&
      !layout.allHeadingRows.some((each) => plain(each.cells[index] ?? '') === cell.text);
    if (row.cells.filter(Boolean).length > 1) refuseOtherBlock(cells.find(isNew)?.cell);
    return false;
  });
  if (body.length === 0) refuse(sheet.place, t`The table has headings but no rows.`, t`Add its rows.`);
  refuseLongRows(sheet, body, Math.max(headingRow.cells.length, ...layout.columns.map(({ index }) => index + 1)));
  const table = new Table(sheet, { headings: headingsOf(sheet, headingRow), index: {}, body }, body);
  return { sheet, layout, rows: table.chosen(ref, inputs.warnings).rows };
}

function stationOfRow({ layout: { keys } }: HourlyRows, row: SheetRow): string {
  return keys.station === undefined ? '' : plain(row.cells[keys.station] ?? '');
}

/** The chosen station, or the only one. Files that name none are taken to be that station's. */
function pickStation(files: readonly HourlyRows[], { station, place }: HourlySource, warnings: Warnings): string {
  const named = files.flatMap((file) => [
    ...file.layout.columns.map((column) => column.station),
    ...new Set(file.rows.map((row) => stationOfRow(file, row))),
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
  const [found] = new Labelled(names, (name) => name).find(station, place, warnings);
  return found ?? refuse(place, t`The files have no station "${station}".`, remedy);
}

/** The hours whose readings are used. A fault in any other is no reason to stop. */
function usedPeriod({ year, fiscalYear, yearsBefore = 0 }: HourlySource): Period {
  const chosen = year ?? fiscalYear;
  if (chosen === undefined) return { first: -Infinity, last: Infinity };
  const [first, last] = [chosen - yearsBefore, chosen].map((each) => yearPeriod(each, year === undefined));
  return { first: first!.first, last: last!.last };
}

/** Reads hourly files and joins them by time. */
export async function readSeries<R extends Readers>(
  source: HourlySource,
  readers: R,
  inputs: Inputs,
): Promise<Series<R>> {
  const files = await mapAllAsync(source.files, (ref) => openFile(ref, readers, inputs));
  const station = pickStation(files, source, inputs.warnings);
  const unnamed = files.find(
    ({ layout }) => layout.keys.station === undefined && layout.columns.every((column) => column.station === ''),
  );
  if (station !== '' && unnamed)
    inputs.warnings.add(
      unnamed.sheet.place,
      t`It names no station, and is taken to be ${station}'s.`,
      t`If it is another's, leave it out or give it as the sky.`,
    );
  const isChosen = (name: string): boolean => name === '' || name === station;
  const values = Object.fromEntries(Object.keys(readers).map((key) => [key, new Timeline<unknown>()]));
  const found: ElementColumn[] = [];
  // Files of different elements may share hours without repeating anything, so rows are counted by their first element.
  const rowsByKind = new Map<string, Timeline<number>>();
  const count = (kind: string, times: readonly Time[]): void => {
    const counts = rowsByKind.get(kind) ?? new Timeline<number>();
    rowsByKind.set(kind, counts);
    for (const time of times) counts.set(time, (counts.get(time) ?? 0) + 1);
  };

  mapAll(files, (file) => {
    const columns = file.layout.columns.filter((each) => isChosen(each.station));
    const rows = file.rows.filter((row) => isChosen(stationOfRow(file, row)));
    if (rows.length === 0 || (columns.length === 0 && file.layout.columns.length > 0)) return;
    const { strips, times } = stripsOf({ ...file, rows }, columns, readers, inputs.warnings);
    if (times) count(columns[0]?.element ?? '', times);
    mapAll(strips, (strip) => {
      const { element } = strip.column;
      found.push(strip.column);
      if (!times) count(element, strip.times);
      addReadings(values[element]!, file.sheet, strip, readers[element]!, usedPeriod(source), inputs.warnings);
    });
  });
  const [rows = new Timeline<number>(), ...others] = rowsByKind.values();
  for (const other of others)
    for (const time of other.times()) rows.set(time, Math.max(other.get(time)!, rows.get(time) ?? 0));
  return { station, values, columns: found, rows } as Series<R>;
}

/** The chosen year, or else all the hours from the first to the last. */
export function periodOf({ rows }: { rows: Timeline<number> }, { year, fiscalYear, place }: HourlySource): Period {
  // Files with no hours of what is read are refused by the caller, who knows what that is.
  const [first = 1, last = 0] = extent(rows.times());
  if (year !== undefined && fiscalYear !== undefined)
    refuse(place, t`Both a calendar and a fiscal year are chosen.`, t`Keep one.`);
  const chosen = year ?? fiscalYear;
  if (chosen === undefined || last < first) return { first, last };
  const period = yearPeriod(chosen, fiscalYear !== undefined);
  if (period.last >= first && period.first <= last) return period;
  return refuse(
    place,
    t`There are 0 hours of ${chosen}: the files run from ${periodText(formatPeriod({ first, last }))}.`,
    t`Choose a year in them.`,
  );
}
