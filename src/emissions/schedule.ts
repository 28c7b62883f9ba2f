import { extent, range, sum } from 'd3-array';
import { mapAll, type Place, refuse } from '../faults.js';
import { later, t } from '../language.js';
import type { Cell } from '../tables/cell.js';
import type { Inputs } from '../tables/files.js';
import type { TableRef } from '../tables/sheet.js';
import { readTable } from '../tables/table.js';
import { parseNumber } from '../tables/text.js';

/** Which sources work in which months. A month with no row for a source is one in which it rests. */
export interface WorkPlan {
  /** Every month from the first to the last, by name: `14` or `2027-04`. */
  months: string[];
  /** By source, for each month: how many of it work, and on how many days. */
  work: Map<string, { place: Place; count: number[]; days: number[] }>;
}

/** A run of months, as the index of its first and its length. */
export interface Span {
  first: number;
  length: number;
}

const COLUMNS = {
  source: { names: ['source', '発生源', '工種'], isLabel: true },
  month: {
    names: ['month', '月', '年月', '工事月', 'か月目'],
    notes: { form: /^([かヶケカ]?月目?|年月|西暦|y+[-/]m+|着工(後|から)|通算|延べ?)$/ },
  },
  year: { names: ['year', '年', '年度', '年次', '年目'], isLabel: true, optional: true },
  count: { names: ['count', '台数', 'ユニット数', '隻数', '数量'], units: ['台', '隻', 'ユニット', '台/日'] },
  days: { names: ['days', '稼働日数', '日数'], units: ['days', '日', '日/月', 'days/month'] },
};

/** Numbered months stay below this, and calendar months are counted from the year 0. */
const MOST_MONTHS = 1200;

function monthNumber(cell: Cell): number {
  const [, year, month] = /^(\d{4})[-/年](\d{1,2})(?:月|[-/]0?1)?$/.exec(cell.text) ?? [];
  if (Number(year) >= 1900 && Number(month) >= 1 && Number(month) <= 12) return 12 * Number(year) + Number(month) - 1;
  const number = parseNumber(cell.text.replace(/[かヶケカ]月目?$/, ''));
  if (number !== undefined && Number.isInteger(number) && number >= 1 && number < MOST_MONTHS) return number;
  return cell.refuse(
    t`"${cell.written}" is not a month.`,
    t`Count months from the start of the works, as 14; or write 2027-04.`,
  );
}

/** Months from 1 to 12 beside a column of several years belong to those years. */
function withYears(months: number[], years: Cell[], isFiscal: boolean): number[] {
  if (new Set(years.map(({ text }) => text)).size === 1 || months.some((month) => month > 12)) return months;
  return mapAll(years, (cell, i) => {
    const year = Number(/^((?:19|20)\d\d)(年度?)?$/.exec(cell.text)?.[1]);
    if (!year)
      cell.refuse(
        t`The months run over several years, and "${cell.written}" is not a calendar year.`,
        t`Count months from the start of the works, as 14; or write 2027-04.`,
      );
    return 12 * (year + Number(isFiscal && months[i]! < 4)) + months[i]! - 1;
  });
}

const monthName = (n: number): string =>
  n < MOST_MONTHS ? String(n) : `${Math.floor(n / 12)}-${String((n % 12) + 1).padStart(2, '0')}`;

/** Reads a table of `source,month,count,days`. */
export async function readWorkPlan(ref: TableRef, inputs: Inputs): Promise<WorkPlan> {
  const table = await readTable(ref, COLUMNS, inputs);
  const numbers = withYears(
    mapAll(table.column('month'), monthNumber),
    table.column('year'),
    table.header.headings[table.header.index.year ?? -1]?.name === '年度',
  );
  const [first, last] = extent(numbers) as [number, number];
  if (last - first >= MOST_MONTHS)
    refuse(table.place, t`The months span over 100 years.`, t`Number them all, or date them all.`);
  const months = range(first, last + 1).map(monthName);
  const work: WorkPlan['work'] = new Map();
  const checkUnique = table.uniqueRows(later('This source and month'));
  mapAll(table.rows, (row, i) => {
    const { written: source, place } = table.cell(row, 'source');
    checkUnique(row, `${numbers[i]} ${source}`);
    if (!work.has(source)) work.set(source, { place, count: months.map(() => 0), days: months.map(() => 0) });
    work.get(source)!.count[numbers[i]! - first] = table
      .cell(row, 'count')
      .number(later('count'), { min: 0, max: 100_000 });
    work.get(source)!.days[numbers[i]! - first] = table
      .cell(row, 'days')
      .number(later('number of days'), { min: 0, max: 31 });
  });
  return { months, work };
}

/** The `length` months in a row with the greatest sum, and of equals the first. It may run past the last month. */
export function peakSpan(monthly: readonly number[], length: number): Span {
  const sums = range(Math.max(monthly.length - length, 0) + 1).map((first) =>
    sum(monthly.slice(first, first + length)),
  );
  const most = Math.max(...sums);
  return { first: sums.findIndex((each) => each >= most * (1 - 1e-12)), length };
}

export function spanName({ months }: WorkPlan, { first, length }: Span): string {
  return length === 1 ? months[first]! : `${months[first]} to ${months[Math.min(first + length, months.length) - 1]}`;
}

/** A source's count × days in each month. */
export function unitDays({ work }: WorkPlan, source: string): number[] {
  const { count, days } = work.get(source)!;
  return count.map((each, i) => each * days[i]!);
}

/** What a span's count × days come to over a year at the same pace. Twelve months past the works' end hold no work. */
export function unitDaysAYear(plan: WorkPlan, source: string, { first, length }: Span): number {
  return (sum(unitDays(plan, source).slice(first, first + length)) * 12) / length;
}
