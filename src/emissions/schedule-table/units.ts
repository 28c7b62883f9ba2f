// What a schedule's labels say that its numbers are.
import { t } from '../../language.js';
import type { Cell } from '../../tables/cell.js';

/** How many work at once, or a month's total of count × days. */
export type Counts = 'daily' | 'monthly';

export const MONTHLY_TOTALS =
  /(台|隻|ユニット)\s*[/・]\s*月|台\s*・?\s*日(?!数)|(延べ?|月間)(稼働)?[台隻]数|月[当あ]たりの?(稼働)?台数/;
const DAILY = /(台|隻|ユニット)\s*\/\s*日/;
const NEITHER = '(時間|h|hrs?|hours?)(/.+?)?|(台|隻|ユニット)/(週|年|時間?|h)|台・?時間?';
const AS_LABEL = new RegExp(`(^|[(\\[])(${NEITHER})($|[)\\]])`, 'i');
const AS_CAPTION = new RegExp(`単位:?(${NEITHER})($|[)\\]])`, 'i');

/** A month's total of count × days would be multiplied by its days again. */
export function refuseMonthlyTotals(stated: Counts | undefined, cells: readonly Cell[]): void {
  const sign = cells.find(({ text }) => !stated && MONTHLY_TOTALS.test(text));
  sign?.refuse(
    t`"${sign.written}" suggests that the numbers are each month's total of count × days, and not how many work at once.`,
    t`Under \`schedule\`, state counts: monthly if they are, or counts: daily if they are not.`,
  );
}

/** `labels` are the rows' own, and `captions` speak of the whole table. */
export function refuseOtherUnits(labels: readonly Cell[], captions: readonly Cell[] = []): void {
  const saying = (cells: readonly Cell[], pattern: RegExp): Cell | undefined =>
    cells.find(({ text }) => pattern.test(text.replace(/\s/g, '')));
  const sign = saying(labels, AS_LABEL) ?? saying(captions, AS_CAPTION);
  sign?.refuse(
    t`A schedule counts how many work on a day, and "${sign.written}" is another unit.`,
    t`Write the numbers and their unit as 台/日. A day's hours belong in the source's \`hours\`.`,
  );
}

/** Which rows hold monthly totals. A row whose own label says 台/日 never does. */
export function monthlyRows(stated: Counts | undefined, labelsByRow: readonly Cell[][]): boolean[] {
  const daily = labelsByRow.map((labels) => labels.find(({ text }) => DAILY.test(text)));
  if (stated === 'monthly' && daily.every(Boolean))
    daily[0]?.refuse(t`Every row counts by the day, but \`counts\` is monthly.`, t`Write counts: daily.`);
  return daily.map((sign) => stated === 'monthly' && !sign);
}

export const atOnce = (count: number, days: number, isMonthly: boolean): number =>
  isMonthly ? days && count / days : count;
