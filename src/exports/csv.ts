import { stringify } from 'csv-stringify/sync';
import { stored } from '../wording/numbers.js';

export type CsvValue = string | number | undefined;

function cell(value: CsvValue): string {
  if (typeof value !== 'number') return /^[=+\-@＝＋－＠\t\r]/.test(value ?? '') ? `'${value}` : (value ?? '');
  return String(stored(value));
}

/**
 * CSV that Japanese Excel opens correctly: UTF-8 with a mark. Numbers keep 12 significant digits, and text that Excel
 * would run as a formula gets an apostrophe in front.
 */
export function csvText(rows: readonly (readonly CsvValue[])[]): string {
  return stringify(
    rows.map((row) => row.map(cell)),
    { bom: true },
  );
}
