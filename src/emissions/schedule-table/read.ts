import { refuse } from '../../faults.js';
import { t } from '../../language.js';
import { Inputs } from '../../tables/files.js';
import { bestHeadingRow } from '../../tables/headings.js';
import type { Sheet, SheetRow } from '../../tables/rows.js';
import { readSheet, type TableRef } from '../../tables/sheet.js';
import type { WorkPlan } from '../schedule.js';
import { readChart } from './chart.js';
import { monthHeading, monthRowOf } from './heading.js';
import { COLUMNS, readList } from './list.js';
import type { Counts } from './units.js';

/** The row of months, if they run across. A list that lacks a heading is still taken as one, so that it is told so. */
function monthsAcross(sheet: Sheet): SheetRow | undefined {
  const [{ missing, at }, row] = [bestHeadingRow(sheet, Object.values(COLUMNS)), monthRowOf(sheet)];
  const isList = missing.length === 0 || (missing.length === 1 && sheet.rows[at] !== row);
  return isList ? undefined : row;
}

/** Reads a schedule in either layout. With `counts: monthly`, its numbers are each month's count × days. */
export async function readWorkPlan(
  ref: TableRef,
  { sources, counts }: { sources: readonly string[]; counts?: Counts },
  inputs: Inputs,
): Promise<WorkPlan> {
  const sheet = await readSheet(ref, inputs);
  const [top, names] = [monthsAcross(sheet), new Set(sources)];
  if (top && ref.where) refuse(ref.namedAt!, t`A schedule with its months across is read whole.`, t`Remove \`where\`.`);
  return top
    ? readChart(sheet, monthHeading(sheet, top, names), { sources: names, stated: counts }, inputs)
    : readList(ref, counts, inputs);
}
