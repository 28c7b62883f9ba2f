import { listSome, refuse } from '../faults.js';
import { t } from '../language.js';
import { hourBand, HOURS, hoursAcross, readHours } from './hours.js';
import type { Sheet, SheetRow } from './rows.js';
import { type Table, withoutNotes } from './table.js';
import { plain } from './text.js';

/** A sheet whose hours run across, turned so that they run down. Any other is left as it is. */
export function withHoursDown(sheet: Sheet): Sheet {
  const at = sheet.rows.slice(0, 50).findIndex(hoursAcross);
  if (at < 0) return sheet;
  const rows = [sheet.rows[at]!, ...withoutNotes(sheet.rows.slice(at + 1))];
  const firstHour = hoursAcross(rows[0]!)![0]!;
  const turned = rows[0]!.cells.map((_, column): SheetRow => ({
    number: column + 1,
    line: rows[0]!.line,
    cells: rows.map(({ cells }) => cells[column] ?? ''),
    marks: new Map(rows.flatMap(({ marks }, i) => (marks?.has(column) ? [[i, marks.get(column)!]] : []))),
  }));
  // The corner says what the rows were, such as 車種. Only its notes can be about the hours.
  for (const row of turned.slice(0, firstHour))
    if (plain(row.cells[0]!) !== '単位') row.cells[0] = row.cells[0]!.replace(/^[^(（]*/, 'hour');
  return { ...sheet, rows: turned.filter(({ cells }) => cells.some(Boolean)), turnedFrom: rows };
}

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
