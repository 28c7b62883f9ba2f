// The one place that decides which hour a row of an hourly file stands for.
import { sum } from 'd3-array';
import { mapAll, type Place, refuse, type Warnings } from '../../faults.js';
import { t } from '../../language.js';
import type { Time } from '../calendar.js';
import { Cell } from '../cell.js';
import { parseClock, parseStamp, type Stamp } from '../dates.js';
import { bareAreStarts, hoursToJapan, parseHour, refuseHour } from '../hours.js';
import { remembered } from '../memo.js';
import { splitHeading } from '../notes.js';
import type { Sheet, SheetRow } from '../rows.js';
import { plain } from '../text.js';
import type { HourlyLayout } from './layout.js';

/** Some rows of an hourly file. */
export interface HourlyRows {
  sheet: Sheet;
  layout: HourlyLayout;
  rows: readonly SheetRow[];
}

const placeOf = ({ sheet, layout }: HourlyRows): Place => ({ ...sheet.place, line: layout.headingRow.line });

function keyCells({ sheet, layout, rows }: HourlyRows, index: number): Cell[] {
  const heading = layout.keyHeading(index);
  return rows.map((row) => new Cell(sheet, row, index, heading));
}

/** The columns that make a date: one, or a year, a month and a day. */
function dateColumns(file: HourlyRows): number[] {
  const { stamp, date, year, fiscalYear, month, day = date, hour } = file.layout.keys;
  const first = (index: number): string => plain(file.rows[0]!.cells[index] ?? '');
  const whole = [stamp, date, hour].find(
    (index) => index !== undefined && /^\D*\d+\D+\d+\D+\d|^\d{5}/.test(first(index)),
  );
  const split = [year ?? fiscalYear, month, day].filter((index) => index !== undefined);
  const isHourAlone = whole === hour && !/^\d{4}\D\d|^\d{5}/.test(first(hour ?? 0));
  if (whole !== undefined && !isHourAlone) return [whole];
  if (split.length === 3) return split;
  return [
    stamp ??
      date ??
      refuse(
        placeOf(file),
        t`The file has no dates, so its hours cannot be placed in a year.`,
        t`Add a column "date" with the date of every row.`,
      ),
  ];
}

/** Each row's date, with its time if the same cell has one. */
export function readDates(file: HourlyRows): { cells: Cell[]; stamps: Stamp[] } {
  const { sheet, layout, rows } = file;
  const columns = dateColumns(file);
  const cells = keyCells(file, columns.at(-1)!);
  const isFiscal = columns.length === 3 && layout.keys.year === undefined;
  const stampOf = remembered((text: string) => parseStamp(text, sheet.epochDays));
  let parts: string[] = [];
  const stamps = mapAll(cells, (cell, i) => {
    // A date may stand on its day's first row alone. A wrong guess would repeat an hour, and be refused for that.
    const mayRepeat = columns.length === 3 || !parts[0]?.includes(':');
    parts = columns.map((index, k) => plain(rows[i]!.cells[index] ?? '') || (mayRepeat ? (parts[k] ?? '') : ''));
    const [year, month, day] = parts.map((part) => part.replace(/(年度?|月|日)$/, ''));
    const text = parts.length === 1 ? parts[0]! : [isFiscal && +month! < 4 ? +year! + 1 : year, month, day].join('/');
    const stamp = stampOf(text);
    if (stamp) return stamp;
    cell.refuseIfBroken();
    return cell.refuse(
      text === '' ? t`The date is missing.` : t`"${text}" is not a date in Japan Standard Time.`,
      t`Write it year first, such as 2025/1/31 or 2025/1/31 13:00, on every row.`,
    );
  });
  return { cells, stamps };
}

/** The column of hours beside the dates. JMA's web table, when pasted, leaves it with no heading. */
function hourColumn(file: HourlyRows, stamps: readonly Stamp[]): number {
  const { layout, rows } = file;
  if (layout.keys.hour !== undefined && !dateColumns(file).includes(layout.keys.hour)) return layout.keys.hour;
  if (new Set(stamps.map(({ day }) => day)).size > stamps.length / 2)
    refuse(
      placeOf(file),
      t`These are daily or monthly values, not hourly ones.`,
      t`Download hourly values: on JMA's page, choose 時別値 as the kind of data.`,
    );
  const unheaded = layout.headingRow.cells.findIndex(
    (text, index) =>
      /^(unnamed:.*)?$/.test(splitHeading(text).name) &&
      rows.every(({ cells }) => parseHour(plain(cells[index] ?? ''))) &&
      new Set(rows.map(({ cells }) => cells[index])).size > Math.min(rows.length, 24) / 2,
  );
  return unheaded >= 0
    ? unheaded
    : refuse(placeOf(file), t`The dates repeat, but no column gives the hour.`, t`Head the column of hours "hour".`);
}

const MINUTE_H = 1.01 / 60;

/**
 * Whole hours from times that may have drifted, as those filled down by a formula do. A time counts if it is within a
 * minute of the hour, or if it has moved on from the row above by whole hours and less than a minute.
 */
function onTheHour(times: readonly number[], cells: readonly Cell[], warnings: Warnings): Time[] {
  const offset = (i: number): number => times[i]! - Math.round(times[i]!);
  const follows = (i: number): boolean =>
    i > 0 && Math.abs(times[i]! - times[i - 1]!) > 0.5 && Math.abs(offset(i) - offset(i - 1)) <= MINUTE_H;
  const drifted = [...times.keys()].filter((i) => Math.abs(offset(i)) > MINUTE_H);
  const odd = drifted.find((i) => !follows(i));
  if (odd !== undefined) {
    const isFrequent = [odd - 1, odd + 1].some((i) => Math.abs(times[i]! - times[odd]!) < 0.6);
    cells[odd]!.refuse(
      t`"${cells[odd]!.written}" is not on the hour.`,
      isFrequent
        ? t`Use hourly values (時別値), not ten-minute ones.`
        : t`Give each row the whole hour that it ends at.`,
    );
  }
  if (drifted.length > 0)
    warnings.add(
      cells[drifted[0]!]!.place,
      t`From here the times drift off the hour, and each is taken as the nearest hour.`,
      t`Check that the last row has the right date and hour.`,
    );
  return times.map(Math.round);
}

/**
 * A spreadsheet saves 24:00 as 0:00, and some loggers write 24:00 under the day that begins. Midnight therefore goes to
 * whichever end of its date fits between the rows around it. Where both fit, it follows the file's other midnights.
 * Gives the hours to add to each row.
 */
function midnightShifts(times: readonly Time[], clocks: readonly number[]): number[] {
  const step = (by: number): number => sum(times, (time, i) => Number(time - times[i - 1]! === by));
  const [rising, falling] = [step(1), step(-1)];
  if (Math.max(rising, falling) < (times.length - 1) / 2) return times.map(() => 0);
  const sign = rising >= falling ? 1 : -1;
  const beside = (i: number, by: number): number =>
    [i + by, i + 2 * by].map((k) => (times[k]! % 24 === 0 ? undefined : times[k])).find((time) => time !== undefined) ??
    sign * by * Infinity;
  const midnights = [...times.keys()].filter((i) => times[i]! % 24 === 0);
  const other = (i: number): number => (clocks[i]! < 12 ? 24 : -24);
  // To be in order with a neighbour counts for more than to be the very next hour to both.
  const fits = (i: number, time: Time): number =>
    sum([-1, 1], (by) => {
      const gap = sign * by * (beside(i, by) - time);
      return 3 * Number(gap > 0) + Number(gap === 1);
    });
  const leads = new Map(midnights.map((i) => [i, fits(i, times[i]! + other(i)) - fits(i, times[i]!)]));
  const usual = sum(leads.values(), Math.sign);
  return times.map((_, i) => (leads.has(i) && (leads.get(i) || usual) > 0 ? other(i) : 0));
}

/** What a cell of hours states: a band by its end, a time on the clock, or a bare number. */
function readClock(cell: Cell): { clock: number; form: 'band' | 'clock' | 'bare' } {
  const hour = parseHour(cell.text);
  if (hour && 'hour' in hour) return { clock: hour.hour, form: 'band' };
  const clock = hour?.bare ?? parseClock(cell.text.toLowerCase()) ?? refuseHour(cell);
  return { clock, form: hour && !cell.text.includes(':') ? 'bare' : 'clock' };
}

function warnOfDoubts(
  file: HourlyRows,
  first: Cell,
  { runsFromZero, hasZone }: { runsFromZero: boolean; hasZone: boolean },
  warnings: Warnings,
): void {
  const [{ sheet, layout }, { said }] = [file, first.heading];
  if (runsFromZero && !layout.isOfficial && !said.start && !said.end)
    warnings.add(
      first.place,
      t`The times run from 0:00 to 23:00, and each is taken as the end of its hour, so 0:00 belongs to the day before.`,
      t`Add (end) to their heading if that is right, or (start) if 7:00 is 7:00 to 8:00.`,
    );
  const titles = sheet.rows.slice(0, sheet.rows.indexOf(layout.headingRow)).flatMap((row) => row.cells);
  if (!hasZone && /(utc|gmt)(?!\s*\+0?9)|世界時/i.test(plain(titles.join())))
    warnings.add(
      placeOf(file),
      t`The title speaks of UTC, but the times are taken as Japan Standard Time.`,
      t`If they are in UTC, add (UTC) to their heading.`,
    );
}

/** The time at which each row's hour ends, from one column of stamps or from a date and an hour. */
export function readTimes(file: HourlyRows, warnings: Warnings): Time[] {
  const { cells: dates, stamps } = readDates(file);
  const isStamped = stamps.some((stamp) => stamp.clock);
  const cells = isStamped ? dates : keyCells(file, hourColumn(file, stamps));
  const known = new Map<string, ReturnType<typeof readClock>>();
  // Excel writes midnight as the bare date.
  const read = isStamped
    ? stamps.map(({ clock = 0 }) => ({ clock, form: 'clock' }))
    : mapAll(cells, (cell) => known.get(cell.text) ?? known.set(cell.text, readClock(cell)).get(cell.text)!);
  const clocks = read.map(({ clock }) => clock);
  const whole = onTheHour(
    stamps.map(({ day }, i) => 24 * day + clocks[i]!),
    cells,
    warnings,
  );
  const shifts = midnightShifts(whole, clocks);
  const { said } = cells[0]!.heading;
  const firstBare = file.layout.isOfficial ? undefined : cells[read.findIndex(({ form }) => form === 'bare')];
  const bare = new Set(read.flatMap(({ clock, form }, i) => (form === 'bare' ? clock + shifts[i]! : [])));
  const areStarts = firstBare !== undefined && bareAreStarts(bare, firstBare);
  if (areStarts && !said.start)
    warnings.add(
      firstBare.place,
      t`The hours run from 0 to 23, so 7 is taken as 7:00 to 8:00.`,
      t`Add (start) to their heading if that is right, or (end) if 7 is 6:00 to 7:00.`,
    );
  const toJapan = hoursToJapan(cells[0]!.heading) || hoursToJapan(dates[0]!.heading);
  const runsFromZero = read[0]!.form === 'clock' && clocks[0]! + shifts[0]! === 0 && clocks.at(-1) === 23;
  warnOfDoubts(file, cells[0]!, { runsFromZero, hasZone: Boolean(stamps[0]!.toJapan ?? toJapan) }, warnings);
  return read.map(({ form }, i) => {
    const isStart = form !== 'band' && (said.start !== undefined || (form === 'bare' && areStarts));
    return whole[i]! + shifts[i]! + Number(isStart) + (stamps[i]!.toJapan ?? toJapan);
  });
}
