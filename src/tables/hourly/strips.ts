// An hourly file as strips of readings, whether its hours run down or across the page.
import { groups } from 'd3-array';
import { refuse, type Warnings } from '../../faults.js';
import { t } from '../../language.js';
import type { Time } from '../calendar.js';
import { Cell } from '../cell.js';
import { hoursToJapan, readHours } from '../hours.js';
import { splitHeading, type Vocabulary } from '../notes.js';
import type { SheetRow } from '../rows.js';
import { keyOf, plain } from '../text.js';
import { elementColumn, type ElementColumn, identify } from './layout.js';
import { NATIONAL_CODES, readingText } from './missing.js';
import { type HourlyRows, readDates, readTimes } from './times.js';

/** One element's cells in the order that they were measured in, with the time of each. */
export interface Strip {
  column: ElementColumn;
  rows: readonly SheetRow[];
  /** Each cell's column, where it is not the element's one. */
  positions?: readonly number[];
  times: readonly Time[];
  /** Numbers that this format sets aside for no value. */
  codes?: RegExp;
}

const ITEM_NAMES = ['item', 'element', 'pollutant', '項目', '測定項目', '測定項目コード', '項目名', '物質', '要素'];
const UNIT_NAMES = ['unit', '単位', '測定単位', '測定単位コード'];

/** Refuses a heading further down that differs from the first, since the rows below it would be misread. */
export function refuseOtherBlock(cell: Cell | undefined): void {
  cell?.refuse(
    t`"${cell.written}" begins another table, under other headings than the first.`,
    t`Give each table a sheet or a file of its own.`,
  );
}

/** The cell above a table that names what all of it measures, such as 測定項目：NO2 (ppm), with that label. */
function titleOf({ sheet, layout }: HourlyRows, elements: Vocabulary[]): { cell: Cell; label: string } {
  const cells = sheet.rows
    .slice(0, sheet.rows.indexOf(layout.headingRow))
    .flatMap((row) => row.cells.map((_, i) => new Cell(sheet, row, i)));
  const labelOf = ({ text }: Cell): string => text.replace(/^(測定)?(項目|物質|要素)名?\s*:/, '');
  const [cell, other] = cells.filter((each) => elements.some((element) => identify([labelOf(each)], element)));
  if (cell && !other) {
    const isTitle = (each: Cell): boolean =>
      each.text !== cell.text &&
      (/\((pp[mb].*|.*\/.*)\)$/.test(each.text) || elements.some((element) => identify([labelOf(each)], element)));
    refuseOtherBlock(layout.body.map((row) => new Cell(sheet, row, row.cells.findIndex(Boolean))).find(isTitle));
    const unit = cells.map(({ text }) => /^\(?単位\s*:\s*([^)]+)/.exec(text)?.[1]).find(Boolean);
    return { cell, label: labelOf(cell) + (unit ? `(${unit})` : '') };
  }
  return refuse(
    { ...sheet.place, line: layout.headingRow.line },
    t`The hours run across the columns, but nothing says what each row measures.`,
    t`Add a column "item" that names it on every row, such as NO2 (ppm) or 風速 (m/s).`,
  );
}

/** A row is a day of one element, which a column names. */
function stripsAcross(file: HourlyRows, across: number[], elements: Record<string, Vocabulary>): Strip[] {
  const { sheet, layout } = file;
  const names = layout.headingRow.cells.map((text) => splitHeading(text).name);
  const [item, unit] = [ITEM_NAMES, UNIT_NAMES].map((known) => names.findIndex((name) => known.includes(name)));
  const title = item! < 0 ? titleOf(file, Object.values(elements)) : undefined;
  const codes = names.includes('測定項目コード') ? NATIONAL_CODES : undefined;
  const hours = readHours(
    across.map((i) => new Cell(sheet, layout.headingRow, i)),
    true,
  );
  // 0:00 at the head of the row ends the day before, and hours that begin in the morning run on into the next day.
  const first = hours[0] === 24 ? 0 : hours[0]!;
  // Every month has 31 rows in the national files, so a row with no readings may have no date either.
  const hasReadings = ({ cells }: SheetRow): boolean =>
    across.some((i) => readingText(cells[i] ?? '') && !codes?.test(plain(cells[i]!)));
  const labelsOf = ({ cells }: SheetRow): string[] => [title?.label ?? cells[item!] ?? '', cells[unit!] ?? ''];
  const dated = file.rows.filter(hasReadings);
  const { cells, stamps } = dated.length > 0 ? readDates({ ...file, rows: dated }) : { cells: [], stamps: [] };
  const firstHourOf = new Map(
    dated.map((row, i) => [row, 24 * stamps[i]!.day + first + hoursToJapan(cells[i]!.heading)]),
  );
  return groups(file.rows, (row) => labelsOf(row).map(keyOf).join()).flatMap(([, all]) => {
    const [label, stated] = labelsOf(all[0]!);
    const heading = title?.cell ?? new Cell(sheet, all[0]!, item!);
    if (label!.trim() === '') heading.refuse(t`This row does not say what it measures.`, t`Fill it in on every row.`);
    return Object.entries(elements).flatMap((element): Strip[] => {
      const notes = identify([label!], element[1]);
      if (!notes) return [];
      const rows = all.filter(hasReadings);
      const column = elementColumn(element, [...notes, ...splitHeading(`(${stated})`).notes], heading, across[0]!);
      return [
        {
          column,
          codes,
          rows: rows.flatMap((row) => across.map(() => row)),
          positions: rows.flatMap(() => across),
          times: rows.flatMap((row) => across.map((_, i) => firstHourOf.get(row)! + i)),
        },
      ];
    });
  });
}

/** The strips of some columns. Where a row is an hour, its time is given too, whether or not it holds any of them. */
export function stripsOf(
  file: HourlyRows,
  columns: readonly ElementColumn[],
  elements: Record<string, Vocabulary>,
  warnings: Warnings,
): { strips: Strip[]; times?: readonly Time[] } {
  if (file.layout.across) return { strips: stripsAcross(file, file.layout.across, elements) };
  const times = readTimes(file, warnings);
  return { strips: columns.map((column) => ({ column, rows: file.rows, times })), times };
}
