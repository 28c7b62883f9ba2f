import { mapAll, type Place, refuse, type Warnings } from '../faults.js';
import { t } from '../language.js';
import type { Time } from './calendar.js';
import { Cell } from './cell.js';
import { parseStamp, type Stamp } from './dates.js';
import type { HourlyLayout } from './hourly-layout.js';
import { readHourEnds } from './hours.js';
import { plain } from './text.js';
import type { Sheet, SheetRow } from './sheet.js';

function refuseDaily(place: Place): never {
  return refuse(
    place,
    t`These are daily or monthly values, not hourly ones.`,
    t`Download hourly values: on JMA's page, choose 時別値 as the kind of data.`,
  );
}

function refuseSubHourly(cell: Cell): never {
  return cell.refuse(t`"${cell.written}" is not on the hour.`, t`Use hourly values (時別値), not ten-minute ones.`);
}

/** The time of each row, from one column of stamps or from a date and an hour. */
export function readTimes(
  sheet: Sheet,
  layout: HourlyLayout<string>,
  rows: readonly SheetRow[],
  warnings: Warnings,
): Time[] {
  const { time, headingRow } = layout;
  const place = { ...sheet.place, line: headingRow.line };
  const column = (index: number): Cell[] => rows.map((row) => new Cell(sheet, row, index));
  const known = new Map<string, Stamp | undefined>();
  const stampOf = (cell: Cell, text = cell.text): Stamp => {
    if (!known.has(text)) known.set(text, parseStamp(text));
    return (
      known.get(text) ??
      cell.refuse(
        text === '' ? t`The date is missing.` : t`"${text}" is not a date in Japan Standard Time.`,
        t`Write it year first, such as 2025/1/31 or 2025/1/31 13:00, on every row.`,
      )
    );
  };

  if (headingRow.cells.filter((cell) => /^\d{1,2}(時|:00)?$/.test(plain(cell))).length >= 24) {
    refuse(
      place,
      t`The hours run across the columns.`,
      t`Give one hour a row, with columns "date", "hour" and what was measured.`,
    );
  }
  const isSplit = time.year !== undefined && time.month !== undefined && time.day !== undefined;
  const startsWithStamp = time.hour !== undefined && /^\d{4}\D\d/.test(new Cell(sheet, rows[0]!, time.hour).text);
  const dateIndex = time.stamp ?? time.date ?? (isSplit ? time.day : startsWithStamp ? time.hour : undefined);
  if (dateIndex === undefined) {
    if (headingRow.cells.some((cell) => /^年月$|集計開始/.test(cell))) refuseDaily(place);
    refuse(
      place,
      t`The file has no dates, so its hours cannot be placed in a year.`,
      t`Add a column "date" with the date of every row.`,
    );
  }
  const dates = column(dateIndex);
  const dateColumns = isSplit && dateIndex === time.day ? [time.year!, time.month!, dateIndex] : [dateIndex];
  // Beside a column of hours, a merged cell leaves the date on the day's first row. A wrong guess would repeat an hour.
  const mayBeMerged = time.hour !== undefined && time.hour !== dateIndex;
  let parts: string[] = [];
  const stamps = mapAll(dates, (cell, i) => {
    parts = dateColumns.map(
      (index, k) =>
        (index === dateIndex ? cell : new Cell(sheet, rows[i]!, index)).text || (mayBeMerged ? (parts[k] ?? '') : ''),
    );
    return stampOf(cell, parts.length === 1 ? parts[0] : parts.map((part) => part.replace(/[年月日]$/, '')).join('/'));
  });

  if (time.hour === undefined || time.hour === dateIndex || stamps.some((stamp) => stamp.clock)) {
    // Excel writes midnight as the bare date.
    if (stamps.every((stamp) => !stamp.clock)) refuseDaily(place);
    const odd = stamps.findIndex(({ clock = 0 }) => !Number.isInteger(clock));
    if (odd >= 0) refuseSubHourly(dates[odd]!);
    return stamps.map(({ day, clock = 0 }) => 24 * day + clock);
  }
  const hours = column(time.hour);
  const odd = hours.find((cell) => /^\d+:(?!00)\d\d$/.test(cell.text));
  if (odd) refuseSubHourly(odd);
  const { ends, bareAreStarts } = readHourEnds(hours, layout.isOfficial ? 'stamps' : 'clock-stamps');
  if (bareAreStarts) {
    const remedy = t`If they are time stamps at the end of each hour, write them as 00:00 to 23:00.`;
    warnings.add(hours[0]!.place, t`The hours run from 0 to 23, so 7 is taken as 7:00 to 8:00.`, remedy);
  }
  return stamps.map(({ day }, i) => 24 * day + ends[i]!);
}
