import { InputError, listSome, mapAll, type Warnings } from '../../faults.js';
import { t } from '../../language.js';
import { formatDay, formatTime, type Period } from '../calendar.js';
import { Cell } from '../cell.js';
import type { Vocabulary } from '../notes.js';
import type { Sheet } from '../rows.js';
import { plain } from '../text.js';
import { type ElementColumn, elementText } from './layout.js';
import { codeTest, mayBeCode, readingText, USABLE_FLAGS } from './missing.js';
import type { Strip } from './strips.js';
import type { Timeline } from './timeline.js';

/** A quantity that hourly files may hold. */
export interface ElementReader<V> extends Vocabulary {
  /** What an empty cell or a dash stands for, if it is not flagged as bad. By default it is missing. */
  blank?: V;
  /** Reads a usable cell. `text` is without its quality mark. */
  read(text: string, cell: Cell, column: ElementColumn): V;
}

/** A measured number, within what the instrument can have read. */
export function measured(text: string, cell: Cell, what: string, min: number, max: number): number {
  const remedy = t`If the instrument was at fault, blank the cell. If the column is in another unit, put that in its heading.`;
  return cell.numberIn(text, what, { min, max, remedy });
}

/** JMA raises 均質番号 when an instrument is moved or its surroundings change. It counts afresh in each download. */
function warnOfChanges(sheet: Sheet, strip: Strip, reader: Vocabulary, used: number[], warnings: Warnings): void {
  const { homogeneity = 0, element } = strip.column;
  const numberAt = (i: number): string => strip.rows[i]!.cells[homogeneity] ?? '';
  const numbered = used.filter((i) => numberAt(i).trim() !== '');
  const changes = numbered.filter((i, k) => k > 0 && numberAt(i) !== numberAt(numbered[k - 1]!));
  if (changes.length === 0) return;
  const when = listSome(changes.map((i) => formatDay(Math.floor(strip.times[i]! / 24))));
  warnings.add(
    new Cell(sheet, strip.rows[changes[0]!]!, homogeneity).place,
    element === 'speed' || element === 'direction'
      ? t`The wind's 均質番号 changes on ${when}, so the anemometer may have moved or changed height.`
      : t`The 均質番号 of the ${elementText(element, reader)} changes on ${when}, so the instrument may have moved.`,
    t`Check the station's history, and if it matters, use a period on one side of the change.`,
  );
}

/** Adds a strip's readings. An hour given twice must agree with itself. Only faults within `period` are thrown. */
export function addReadings(
  into: Timeline<unknown>,
  sheet: Sheet,
  strip: Strip,
  reader: ElementReader<unknown>,
  period: Period,
  warnings: Warnings,
): void {
  const { column, rows, positions, times, codes } = strip;
  const writtenAt = (i: number): string => rows[i]!.cells[positions?.[i] ?? column.index] ?? '';
  const cellAt = (i: number): Cell => new Cell(sheet, rows[i]!, positions?.[i] ?? column.index, column);
  const isUsed = (i: number): boolean => times[i]! >= period.first && times[i]! <= period.last;
  // Each distinct text is read once, but for a number whose neighbours decide what it is.
  const known = new Map<string, unknown>();
  let isCode: ((position: number) => boolean) | undefined;
  const read = (i: number): unknown => {
    const written = writtenAt(i);
    if (known.has(written)) return known.get(written);
    const [text, cell] = [readingText(written), cellAt(i)];
    if (text === undefined || codes?.test(text)) return void known.set(written, undefined);
    cell.refuseIfBroken();
    if (mayBeCode(text) && (isCode ??= codeTest(rows.map((_, k) => writtenAt(k))))(i))
      cell.refuse(t`${text} looks like a mark for a missing value.`, t`Leave such cells blank.`);
    const value = text === '' ? reader.blank : reader.read(text, cell, column);
    if (!mayBeCode(text)) known.set(written, value);
    return value;
  };
  const add = (i: number): void => {
    if (column.quality !== undefined && !USABLE_FLAGS.includes(plain(rows[i]!.cells[column.quality] ?? ''))) return;
    const value = read(i);
    if (value === undefined) return;
    const before = into.get(times[i]!);
    if (before === undefined || before === reader.blank) into.set(times[i]!, value);
    else if (value !== before && value !== reader.blank) {
      cellAt(i).refuse(
        t`The ${elementText(column.element, reader)} of ${formatTime(times[i]!)} was already given, with another value.`,
        t`Remove one of the two. If they are from two stations, give the files of only one.`,
      );
    }
  };
  mapAll(rows, (_, i) => {
    try {
      add(i);
    } catch (error) {
      if (isUsed(i) || !(error instanceof InputError)) throw error;
    }
  });
  if (column.homogeneity !== undefined) warnOfChanges(sheet, strip, reader, [...rows.keys()].filter(isUsed), warnings);
}
