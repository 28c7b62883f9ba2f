import { listSome, refuse } from '../faults.js';
import { t } from '../language.js';
import { hourBand, HOURS, readHours } from './hours.js';
import type { SheetRow } from './sheet.js';
import type { Table } from './table.js';

/** A table's one row for each of hours 1 to 24. A missing hour is never taken as zero. */
export function rowsByHour<K extends string>(table: Table<K | 'hour'>): SheetRow[] {
  const byHour = new Map<number, SheetRow>();
  readHours(table.column('hour')).forEach((hour, i) => {
    const earlier = byHour.get(hour);
    if (earlier) table.refuseRepeat(table.rows[i]!, earlier, t`The hour ${hourBand(hour)}`);
    byHour.set(hour, table.rows[i]!);
  });
  const missing = HOURS.filter((hour) => !byHour.has(hour)).map(hourBand);
  if (missing.length > 0) {
    refuse(
      { ...table.place, line: table.rows[0]!.line },
      t`There is no row for the hours ${listSome(missing)}.`,
      t`Give all 24 hours, with 0 where no vehicle runs.`,
    );
  }
  return HOURS.map((hour) => byHour.get(hour)!);
}
