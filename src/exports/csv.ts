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

type Split<Text> = Text extends `${infer First},${infer Rest}` ? First | Split<Rest> : Text;

/** CSV whose headings, with commas between, name the properties that fill its columns. */
export function csvOf<H extends string>(headings: H, rows: readonly { [K in Split<H> & string]?: CsvValue }[]): string {
  const keys = headings.split(',') as (Split<H> & string)[];
  return csvText([keys, ...rows.map((row) => keys.map((key) => row[key]))]);
}
