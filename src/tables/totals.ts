import { bisector, group, sum } from 'd3-array';
import { mapAll, type Warnings } from '../faults.js';
import { later, t } from '../language.js';
import { Cell } from './cell.js';
import { remembered } from './memo.js';
import { splitHeading } from './notes.js';
import type { Sheet, SheetRow } from './rows.js';
import { codeKey, parseNumber, plain } from './text.js';

const TOTAL = /^((grand|sub|daily)?-?totals?|sum|(24時間|1?日|全日|全車)?(合計|総計|小計|計)|総合計|全日|日交通量):?$/;
const OTHER_SUMMARY =
  /^((昼間?|夜間?)?(12時間)?(合計|小計|計)|(昼間|夜間)12時間|平均値?|最大値?|最小値?|average|mean)$/;

export function isTotalLabel(text: string): boolean {
  return TOTAL.test(splitHeading(text).name);
}

/** A total, or a summary that cannot be verified: a mean, or a daytime subtotal whose hours are not stated. */
export function isSummaryLabel(text: string): boolean {
  if (!/[計日間均最]|total|sum|average|mean/i.test(plain(text))) return false;
  return isTotalLabel(text) || OTHER_SUMMARY.test(splitHeading(text).name);
}

const valueOf = (cell: Cell): number => parseNumber(cell.text.replace(/(?<=\d)\s*[^\d.,]+$/, '')) ?? 0;
const lastDigit = (cell: Cell): number => 10 ** -(/\.(\d+)/.exec(cell.text)?.[1]?.length ?? 0);

const finestDigit = (total: Cell, parts: Cell[]): number =>
  Math.min(lastDigit(total), ...new Set(parts.map(lastDigit)));
const gapOf = (total: Cell, parts: Cell[]): number => Math.abs(sum(parts, valueOf) - valueOf(total));
/** The widest gap that rounding explains. */
const roundingOf = (total: Cell, parts: Cell[]): number =>
  (finestDigit(total, parts) * parts.length + lastDigit(total)) / 2 + 1e-9 * Math.abs(valueOf(total));

/**
 * Refuses a total that is not the sum of its parts, where `readings` lists the sets of cells that it may be the total
 * of. A gap that rounding of whole numbers could explain is a warning.
 */
export function verifyTotal(total: Cell, readings: Cell[][], warnings: Warnings): void {
  // A broken part is refused when it is read, and a total with no value has nothing to verify.
  if (total.blank || total.text.startsWith('=') || readings.some((parts) => parts.some((cell) => cell.isBroken)))
    return;
  if (Number.isNaN(parseFloat(total.text))) total.number(later('total'));
  const parts = readings.reduce((best, each) => (gapOf(total, each) < gapOf(total, best) ? each : best));
  const cause = (): string =>
    t`The total ${valueOf(total)} is not the sum of its parts, ${Number(sum(parts, valueOf).toPrecision(10))}.`;
  if (gapOf(total, parts) > roundingOf(total, parts))
    total.refuse(cause(), t`Look for a mistyped or missing value, or correct the total.`);
  if (finestDigit(total, parts) === 1 && gapOf(total, parts) > 0)
    warnings.add(total.place, cause(), t`The parts are used. Check them.`);
}

/** Verifies totals rows, each against the rows that share its labels or the rows since the last total. */
export function verifyTotalRows(sheet: Sheet, body: SheetRow[], summed: number[], warnings: Warnings): void {
  const isSummary = (row: SheetRow): boolean => row.cells.some(isSummaryLabel);
  const summaries = new Set(body.filter(isSummary));
  const data = body.filter((row) => !summaries.has(row));
  const totals = [...summaries].filter((row) => row.cells.some(isTotalLabel));
  const byNumber = bisector((row: SheetRow) => row.number);
  const keyIn = (row: SheetRow, columns: number[]): string =>
    JSON.stringify(columns.map((column) => codeKey(row.cells[column] ?? '')));
  const indexBy = remembered((columns: string) => group(data, (row) => keyIn(row, JSON.parse(columns) as number[])));
  mapAll(totals, (total, i) => {
    const labelled = [...total.cells.keys()].filter(
      (column) => !summed.includes(column) && plain(total.cells[column]!) !== '' && !isTotalLabel(total.cells[column]!),
    );
    const alike = indexBy(JSON.stringify(labelled)).get(keyIn(total, labelled)) ?? [];
    const block = data.slice(byNumber.right(data, totals[i - 1]?.number ?? 0), byNumber.right(data, total.number));
    mapAll(summed, (column) => {
      const cellsOf = (rows: SheetRow[]): Cell[] => rows.map((row) => new Cell(sheet, row, column));
      const cell = new Cell(sheet, total, column);
      // A table of many subtotals must not be added up whole for each of them.
      const isSum = (rows: SheetRow[]): boolean => gapOf(cell, cellsOf(rows)) <= roundingOf(cell, cellsOf(rows));
      const near = [block, alike].filter((rows) => rows.length > 0);
      const exact = near.find((rows) => gapOf(cell, cellsOf(rows)) === 0);
      verifyTotal(cell, (exact ? [exact] : near.some(isSum) ? near : [...near, data]).map(cellsOf), warnings);
    });
  });
}

/**
 * Summaries under names of the user's own, with those names. 建設機械合計 and 全局平均 are always one. 1工区計 or 全体 is
 * one if it equals the rows since the last, or all the rows above it.
 */
export function namedSummaries(sheet: Sheet, body: readonly SheetRow[], summed: number[]): Map<SheetRow, string> {
  const found = new Map<SheetRow, string>();
  const above: SheetRow[] = [];
  let since = 0;
  for (const row of body) {
    const lead = row.cells.find((text) => text.trim() !== '')!.trim();
    const isSumOf = (rows: SheetRow[]): boolean =>
      rows.length > 1 &&
      summed.length > 0 &&
      summed.every(
        (i) =>
          gapOf(
            new Cell(sheet, row, i),
            rows.map((each) => new Cell(sheet, each, i)),
          ) < 1e-9,
      );
    const isKnown = row.cells.some(isSummaryLabel);
    const isNamed =
      /([合小総]計|平均値?)$/.test(lead) ||
      (/(計|全体|total)$/i.test(lead) && (isSumOf(above.slice(since)) || isSumOf(above)));
    if (isNamed && !isKnown) found.set(row, lead);
    if (isNamed || isKnown) since = above.length;
    else above.push(row);
  }
  return found;
}
