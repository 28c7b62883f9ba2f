import { sum } from 'd3-array';
import { mapAll, refuse } from '../faults.js';
import { later, t } from '../language.js';
import type { Inputs } from '../tables/files.js';
import { rowsByHour, withHoursDown } from '../tables/hour-rows.js';
import { HOUR_COLUMN } from '../tables/hours.js';
import { readSheet, type TableRef } from '../tables/sheet.js';
import { findTable } from '../tables/table.js';
import { checkPercentTotal } from '../weather/shares.js';
import type { ByClass } from './road-emission.js';
import { CLASS_NAMES } from './traffic-columns.js';

const PERCENT = { units: ['%', 'percent'], summed: true, optional: true };
const COLUMNS = {
  hour: HOUR_COLUMN,
  both: { names: ['percent', '時間係数', '時間変動係数', '割合', '構成比', 'share'], ...PERCENT },
  small: { names: CLASS_NAMES.small, ...PERCENT },
  large: { names: CLASS_NAMES.large, ...PERCENT },
};

/** For each class, the share of the day's vehicles in hours 1 to 24. The shares add up to 1. */
export type Profile = ByClass<readonly number[]>;

/** Reads a table of `hour,percent`, or of `hour,small,large` in percent. */
export async function readProfile(ref: TableRef, inputs: Inputs): Promise<Profile> {
  const sheet = await readSheet(ref, inputs);
  const whole = inputs.once(`profile ${JSON.stringify(sheet.place)}`, () =>
    findTable(withHoursDown(sheet), COLUMNS, inputs),
  );
  const table = whole.chosen(ref, inputs.warnings);
  const byClass = table.has('small') && table.has('large');
  if (!byClass && !table.has('both')) {
    refuse(
      table.place,
      t`The profile has no column of percentages.`,
      t`Head one "percent", or two "small" and "large".`,
    );
  }
  const rows = rowsByHour(table);
  const shares = (column: 'both' | 'small' | 'large'): number[] => {
    const percents = mapAll(rows, (row) =>
      table.cell(row, column).number(later('percentage'), { min: 0, max: 100 }, '%'),
    );
    const total = sum(percents);
    checkPercentTotal(total, t`the 24 hours`, table.cell(rows[0]!, column).place);
    return percents.map((percent) => percent / total);
  };
  return { small: shares(byClass ? 'small' : 'both'), large: shares(byClass ? 'large' : 'both') };
}
