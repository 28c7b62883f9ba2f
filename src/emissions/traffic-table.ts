import { sum } from 'd3-array';
import { listSome, mapAll, refuse } from '../faults.js';
import type { Inputs } from '../tables/files.js';
import { HOUR_COLUMN, hourBand, HOURS, readHours } from '../tables/hours.js';
import type { SheetRow, TableRef } from '../tables/sheet.js';
import { readTable, type Table } from '../tables/table.js';
import { parseNumber } from '../tables/text.js';
import { verifyTotal } from '../tables/totals.js';
import { checkPercentTotal } from '../weather/shares.js';
import type { ByClass, Traffic } from './road-emission.js';

const SMALL = ['small', '小型車', '小型車類', '小型', 'small vehicles'];
const LARGE = ['large', '大型車', '大型車類', '大型', 'large vehicles'];
const units = ['vehicles/h', 'veh/h', 'vehicles/hour', 'vehicles', 'veh', '台/時', '台/時間', '台/h', '台'];

const COLUMNS = {
  hour: HOUR_COLUMN,
  small: { names: SMALL, units, summed: true },
  large: { names: LARGE, units, summed: true },
  total: { names: ['total', '合計', '計', '全車', '自動車類計', '全車種', 'sum'], summed: true, optional: true },
};
export type TrafficTable = Table<keyof typeof COLUMNS>;

/** No road carries this many in an hour: the figure is a daily one. */
export const MOST_VEHICLES_AN_HOUR = 30_000;

/** The table's one row for each of the 24 hours. A missing hour is never taken as zero. */
function rowsByHour<K extends string>(table: Table<K | 'hour'>): SheetRow[] {
  const byHour = new Map<number, SheetRow>();
  readHours(table.column('hour')).forEach((hour, i) => {
    const earlier = byHour.get(hour);
    if (earlier) table.refuseRepeat(table.rows[i]!, earlier, `The hour ${hourBand(hour)}`);
    byHour.set(hour, table.rows[i]!);
  });
  const missing = HOURS.filter((hour) => !byHour.has(hour)).map(hourBand);
  if (missing.length > 0) {
    refuse(
      { ...table.place, line: table.rows[0]!.line },
      `There is no row for the hours ${listSome(missing)}.`,
      'Give all 24 hours, with 0 where no vehicle runs.',
    );
  }
  return HOURS.map((hour) => byHour.get(hour)!);
}

function warnOfUncountedColumns(table: TrafficTable, inputs: Inputs): void {
  for (const position of table.otherColumns()) {
    const values = table.rows.map((row) => parseNumber(table.cell(row, position).text));
    const { cell, unit } = table.header.headings[position]!;
    if (unit === '%' || values.includes(undefined) || new Set(values).size === 1) continue;
    inputs.warnings.add(
      cell.place,
      `The column "${cell.written}" is not counted.`,
      'If it holds vehicles, add them to the small or the large class.',
    );
  }
}

/** The traffic in a table of one road's 24 hours. */
export function trafficOf(table: TrafficTable, inputs: Inputs): Traffic {
  const counts = mapAll(table.rows, (row) => {
    const cells = [table.cell(row, 'small'), table.cell(row, 'large')];
    const values = mapAll(cells, (cell) => cell.number('vehicle count', { min: 0, max: MOST_VEHICLES_AN_HOUR }, '台'));
    verifyTotal(table.cell(row, 'total'), [cells], inputs.warnings);
    return [row, values] as const;
  });
  const byRow = new Map(counts);
  const hourly = rowsByHour(table).map((row) => byRow.get(row)!);
  warnOfUncountedColumns(table, inputs);
  return { small: hourly.map((values) => values[0]!), large: hourly.map((values) => values[1]!) };
}

/** Reads a table of `hour,small,large`. */
export function readTrafficTable(ref: TableRef, inputs: Inputs): Promise<TrafficTable> {
  return readTable(ref, COLUMNS, inputs);
}

const PERCENT = { units: ['%', 'percent'], summed: true, optional: true };
const PROFILE_COLUMNS = {
  hour: HOUR_COLUMN,
  both: { names: ['percent', '時間係数', '時間変動係数', '割合', '構成比', 'share'], ...PERCENT },
  small: { names: SMALL, ...PERCENT },
  large: { names: LARGE, ...PERCENT },
};

/** For each class, the share of the day's vehicles in hours 1 to 24. The shares add up to 1. */
export type Profile = ByClass<readonly number[]>;

/** Reads a table of `hour,percent`, or of `hour,small,large` in percent. */
export async function readProfile(ref: TableRef, inputs: Inputs): Promise<Profile> {
  const table = await readTable(ref, PROFILE_COLUMNS, inputs);
  const byClass = table.has('small') && table.has('large');
  if (!byClass && !table.has('both')) {
    refuse(table.place, 'The profile has no column of percentages.', 'Head one "percent", or two "small" and "large".');
  }
  const rows = rowsByHour(table);
  const shares = (column: 'both' | 'small' | 'large'): number[] => {
    const percents = mapAll(rows, (row) => table.cell(row, column).number('percentage', { min: 0, max: 100 }, '%'));
    const total = sum(percents);
    checkPercentTotal(total, 'the 24 hours', table.cell(rows[0]!, column).place);
    return percents.map((percent) => percent / total);
  };
  return { small: shares(byClass ? 'small' : 'both'), large: shares(byClass ? 'large' : 'both') };
}
