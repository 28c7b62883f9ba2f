import { refuse } from '../../faults.js';
import { t } from '../../language.js';
import { Inputs } from '../../tables/files.js';
import { bestHeadingRow } from '../../tables/headings.js';
import type { Sheet } from '../../tables/rows.js';
import { readSheet, type TableRef } from '../../tables/sheet.js';
import type { WorkPlan } from '../schedule.js';
import { readChart } from './chart.js';
import { monthHeading, monthRowOf } from './heading.js';
import { COLUMNS, readList } from './list.js';

/** The row of months, if they run across. A list that lacks a heading is still taken as one, so that it is told so. */
function monthsAcross(sheet: Sheet): number | undefined {
  const [list, at] = [bestHeadingRow(sheet, Object.values(COLUMNS)), monthRowOf(sheet)];
  const isList = list.missing.length === 0 || (list.missing.length === 1 && list.at !== at);
  return isList || at < 0 ? undefined : at;
}

/** Reads a schedule in either layout. With `counts: monthly`, its numbers are each month's count × days. */
export async function readWorkPlan(
  ref: TableRef,
  { sources, counts }: { sources: readonly string[]; counts?: 'daily' | 'monthly' },
  inputs: Inputs,
): Promise<WorkPlan> {
  const sheet = await readSheet(ref, inputs);
  const at = monthsAcross(sheet);
  if (at !== undefined && ref.where)
    refuse(ref.namedAt!, t`A schedule with its months across is read whole.`, t`Remove \`where\`.`);
  const plan =
    at === undefined
      ? await readList(ref, inputs)
      : readChart(sheet, monthHeading(sheet, at), { sources: new Set(sources), isStated: Boolean(counts) }, inputs);
  for (const work of counts === 'monthly' ? plan.work.values() : [])
    work.count = work.count.map((total, i) => work.days[i]! && total / work.days[i]);
  return plan;
}
