// A schedule as a list of `source,month,count,days`.
import { extent, range } from 'd3-array';
import { mapAll, refuse } from '../../faults.js';
import { later, t } from '../../language.js';
import type { Cell } from '../../tables/cell.js';
import { Inputs } from '../../tables/files.js';
import type { TableRef } from '../../tables/sheet.js';
import { readTable } from '../../tables/table.js';
import type { WorkPlan } from '../schedule.js';
import { calendarMonth, monthName, MOST_MONTHS, parseMonth, parseYear, refuseMonth } from './months.js';
import { atOnce, type Counts, monthlyRows, refuseMonthlyTotals, refuseOtherUnits } from './units.js';

export const COLUMNS = {
  source: { names: ['source', '発生源', '工種'], isLabel: true },
  month: {
    names: ['month', '月', '年月', '工事月', 'か月目'],
    notes: { form: /^([かヶケカ]?月目?|年月|西暦|y+[-/]m+|着工(後|から)|通算|延べ?)$/ },
  },
  year: { names: ['year', '年', '年度', '年次', '年目'], isLabel: true, optional: true },
  count: { names: ['count', '台数', 'ユニット数', '隻数', '数量'], units: ['台', '隻', 'ユニット', '台/日'] },
  unit: { names: ['unit', '単位'], isLabel: true, optional: true },
  days: { names: ['days', '稼働日数', '日数'], units: ['days', '日', '日/月', 'days/month'] },
};

export const countIn = (cell: Cell): number => cell.number(later('count'), { min: 0, max: 100_000 });
export const daysIn = (cell: Cell): number =>
  cell.number(later('number of days'), { min: 0, max: 31, remedy: t`Give the working days of one month.` }, '日');

/** Months from 1 to 12 beside a column of several years belong to those years. */
function withYears(months: number[], years: Cell[], isFiscal: boolean): number[] {
  if (new Set(years.map(({ text }) => text)).size === 1 || months.some((month) => month > 12)) return months;
  return mapAll(years, (cell, i) => {
    const found = parseYear(cell.text);
    if (!found || 'ordinal' in found)
      return cell.refuse(
        t`The months run over several years, and "${cell.written}" is not a calendar year.`,
        t`Count months from the start of the works, as 14; or write 2027-04.`,
      );
    return calendarMonth(found.year, months[i]!, isFiscal || found.isFiscal);
  });
}

export async function readList(ref: TableRef, stated: Counts | undefined, inputs: Inputs): Promise<WorkPlan> {
  const table = await readTable(ref, COLUMNS, inputs);
  const units = table.column('unit');
  refuseOtherUnits(units);
  refuseMonthlyTotals(stated, units);
  const isMonthly = monthlyRows(
    stated,
    units.map((cell) => [cell]),
  );
  const numbers = withYears(
    mapAll(table.column('month'), (cell) => parseMonth(cell.text) ?? refuseMonth(cell)),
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
    const [count, days] = [countIn(table.cell(row, 'count')), daysIn(table.cell(row, 'days'))];
    work.get(source)!.count[numbers[i]! - first] = atOnce(count, days, isMonthly[i]!);
    work.get(source)!.days[numbers[i]! - first] = days;
  });
  return { months, work };
}
