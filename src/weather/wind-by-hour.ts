import { sum } from 'd3-array';
import { ROAD } from '../../data/road.js';
import { listSome, mapAll, refuse } from '../faults.js';
import type { Inputs } from '../tables/files.js';
import { HOUR_COLUMN, HOURS, readHours } from '../tables/hours.js';
import type { SheetRow, TableRef } from '../tables/sheet.js';
import { readTable, type Table } from '../tables/table.js';
import { DIRECTION_COLUMN, DIRECTIONS, readDirection, refuseDirectionCodes } from './directions.js';
import { checkPercentTotal, FREQUENCY_COLUMN, MEAN_SPEED_COLUMN } from './shares.js';

/** The wind of one hour of the day over a year, at source height. The 17 shares add up to 1. */
export interface HourWind {
  /** By direction: the share of hours with wind over 1 m/s. */
  share: readonly number[];
  /** By direction: the mean speed of those hours. It means nothing where the share is 0. */
  speedMS: readonly number[];
  weakShare: number;
}

/** Hours 1 to 24, in order. */
export type WindByHour = readonly HourWind[];

const COLUMNS = {
  hour: HOUR_COLUMN,
  direction: DIRECTION_COLUMN,
  frequency: FREQUENCY_COLUMN,
  speed: MEAN_SPEED_COLUMN,
};
type WindTable = Table<keyof typeof COLUMNS>;

interface WindRow {
  row: SheetRow;
  hour: number;
  direction: number | 'weak';
  percent: number;
  speedMS: number;
}

function readRow(table: WindTable, row: SheetRow, hour: number): WindRow {
  const read = readDirection(table.cell(row, 'direction'));
  const direction = read === 'calm' ? 'weak' : read;
  const percent = table.cell(row, 'frequency').number('frequency', { min: 0, max: 100 }, '%');
  if (direction === 'weak' || percent === 0) return { row, hour, direction, percent, speedMS: 0 };
  const cell = table.cell(row, 'speed');
  const speedMS = cell.number('mean speed', { max: 60 }, 'm/s');
  // A mean just over the limit is printed as 1.0, so the limit itself passes.
  if (speedMS < ROAD.weakWindMS) {
    cell.refuse(
      `A mean speed of ${speedMS} m/s is weak wind.`,
      'Count hours of 1.0 m/s or less under "weak", and leave them out of the directions.',
    );
  }
  return { row, hour, direction, percent, speedMS };
}

function hourWind(table: WindTable, rows: WindRow[], hour: number): HourWind {
  const byDirection = new Map<number | 'weak', WindRow>();
  for (const each of rows) {
    const earlier = byDirection.get(each.direction);
    const name = each.direction === 'weak' ? 'weak wind' : DIRECTIONS[each.direction]!;
    if (earlier) table.refuseRepeat(each.row, earlier.row, `Hour ${hour}, ${name},`);
    byDirection.set(each.direction, each);
  }
  const percents = [...DIRECTIONS.keys(), 'weak' as const].map((key) => byDirection.get(key)?.percent ?? 0);
  const total = sum(percents);
  checkPercentTotal(total, `hour ${hour}`, { ...table.place, line: rows[0]!.row.line });
  return {
    share: percents.slice(0, 16).map((percent) => percent / total),
    speedMS: DIRECTIONS.map((_, i) => byDirection.get(i)?.speedMS ?? 0),
    weakShare: percents[16]! / total,
  };
}

/** Reads a table of `hour,direction,frequency_percent,mean_speed`. A direction that an hour leaves out has no wind. */
export async function readWindByHour(ref: TableRef, inputs: Inputs): Promise<WindByHour> {
  const table = await readTable(ref, COLUMNS, inputs);
  refuseDirectionCodes(table.column('direction'));
  const hours = readHours(table.column('hour'), 'stamps');
  const rows = mapAll(table.rows, (row, i) => readRow(table, row, hours[i]!));
  const missing = HOURS.filter((hour) => !hours.includes(hour));
  if (missing.length > 0) refuse(table.place, `There is no wind for hour ${listSome(missing)}.`, 'Give all 24 hours.');
  return mapAll(HOURS, (hour) =>
    hourWind(
      table,
      rows.filter((row) => row.hour === hour),
      hour,
    ),
  );
}
