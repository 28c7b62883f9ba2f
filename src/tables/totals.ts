import { sum } from 'd3-array';
import { mapAll, type Warnings } from '../faults.js';
import { later, t } from '../language.js';
import { Cell } from './cell.js';
import { splitHeading } from './headings.js';
import type { Sheet, SheetRow } from './sheet.js';
import { parseNumber, plain, sameLabel } from './text.js';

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

const valueOf = (cell: Cell): number => parseNumber(cell.text.replace(/[%台]$/, '')) ?? 0;
const lastDigit = (cell: Cell): number => 10 ** -(/\.(\d+)/.exec(cell.text)?.[1]?.length ?? 0);

/**
 * Refuses a total that is not the sum of its parts, where `readings` lists the sets of cells that it may be the total
 * of. A gap that rounding of whole numbers could explain is a warning.
 */
export function verifyTotal(total: Cell, readings: Cell[][], warnings: Warnings): void {
  if (total.blank || total.text.startsWith('=')) return;
  const stated = total.number(later('total'), {}, total.text.endsWith('%') ? '%' : '台');
  const gap = (parts: Cell[]): number => Math.abs(sum(parts, valueOf) - stated);
  const parts = readings.reduce((best, each) => (gap(each) < gap(best) ? each : best));
  const digit = Math.min(lastDigit(total), ...new Set(parts.map(lastDigit)));
  const cause = (): string =>
    t`The total ${stated} is not the sum of its parts, ${Number(sum(parts, valueOf).toPrecision(10))}.`;
  if (gap(parts) > (digit * parts.length + lastDigit(total)) / 2 + 1e-9 * Math.abs(stated)) {
    total.refuse(cause(), t`Look for a mistyped or missing value, or correct the total.`);
  }
  if (digit === 1 && gap(parts) > 0) warnings.add(total.place, cause(), t`The parts are used. Check them.`);
}

/** Verifies totals rows, each against the rows that share its labels or the rows since the last total. */
export function verifyTotalRows(sheet: Sheet, body: SheetRow[], summed: number[], warnings: Warnings): void {
  const isSummary = (row: SheetRow): boolean => row.cells.some(isSummaryLabel);
  const summaries = new Set(body.filter(isSummary));
  const data = body.filter((row) => !summaries.has(row));
  const totals = [...summaries].filter((row) => row.cells.some(isTotalLabel));
  mapAll(totals, (total, i) => {
    const labels = [...total.cells.entries()].filter(
      ([column, text]) => !summed.includes(column) && plain(text) !== '' && !isTotalLabel(text),
    );
    const alike = data.filter((row) => labels.every(([column, text]) => sameLabel(row.cells[column] ?? '', text)));
    const block = data.filter((row) => row.number < total.number && row.number > (totals[i - 1]?.number ?? 0));
    const readings = [alike, block, data].filter((rows, k) => rows.length > 0 || k === 2);
    mapAll(summed, (column) => {
      const cells = readings.map((rows) => rows.map((row) => new Cell(sheet, row, column)));
      verifyTotal(new Cell(sheet, total, column), cells, warnings);
    });
  });
}
