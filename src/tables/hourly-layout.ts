// Finds the headings of an hourly file. JMA's have several rows: a station, an element, and below it 風向 or a flag.
import { listSome, refuse } from '../faults.js';
import { currentLanguage, t } from '../language.js';
import { Cell } from './cell.js';
import { splitHeading } from './headings.js';
import type { Sheet, SheetRow } from './sheet.js';
import { keyOf, plain } from './text.js';

/** A quantity that hourly files may hold. */
export interface Element {
  names: readonly string[];
  /** The factor from each unit to the one in use. Without this, units are passed over. */
  units?: Readonly<Record<string, number>>;
}

/** An element in a message: its key, or in Japanese the first Japanese heading that it goes by. */
export function elementText(key: string, { names }: Element): string {
  return currentLanguage() === 'ja' ? (names.find((name) => /\p{Script=Han}/u.test(name)) ?? key) : key;
}

export interface ElementColumn<K extends string> {
  element: K;
  index: number;
  heading: Cell;
  /** The station named above the column, or empty. */
  station: string;
  /** Undefined if the heading states no unit. */
  factor?: number;
  /** The column of its quality flags. */
  quality?: number;
}

const TIME_NAMES = {
  stamp: ['年月日時', '日時', '年月日時刻', '測定日時', '観測日時', 'datetime', 'timestamp', 'date/time'],
  date: ['date', '日付', '年月日', '測定日', '観測日', '測定年月日', '月日'],
  year: ['year', '年'],
  month: ['month', '月'],
  day: ['day', '日'],
  hour: ['hour', '時', '時刻', '時間', '時間帯', '時分', '測定時刻', 'time'],
  station: [
    '測定局コード',
    '測定局',
    '測定局名',
    '地点',
    '地点名',
    '調査地点',
    '測定地点',
    '観測地点',
    '測定場所',
    'site',
    '観測所',
    'station',
  ],
};
type TimeKey = keyof typeof TIME_NAMES;

export interface HourlyLayout<K extends string> {
  headingRow: SheetRow;
  time: Partial<Record<TimeKey, number>>;
  columns: ElementColumn<K>[];
  /** JMA and Soramame give the end of each hour, whatever range their hours have. */
  isOfficial: boolean;
  body: SheetRow[];
}

const QUALITY = '品質情報';
const FLAGS = [QUALITY, '均質番号', '現象なし情報'];

/** A unit with its signs left out, so that `MJ/m²`, `MJ/m**2` and `mj_m2` are the same. */
const unitKey = (unit: string): string =>
  keyOf(unit)
    .replace(/[μµ]/g, 'u')
    .replace(/[^\p{L}\d%]/gu, '');

function identify(labels: string[], { names, units = {} }: Element): { unit: string } | undefined {
  // pandas numbers repeated headings: 風速.1
  const parts = labels.map((label) => splitHeading(label.replace(/\.\d$/, '')));
  if (parts.some(({ name }) => /最[大小高低多]|瞬間/.test(name))) return undefined;
  const isUnit = (text: string): boolean => Object.keys(units).some((unit) => unitKey(unit) === unitKey(text));
  const last = parts.findLast(({ name }) => !/^-*$/.test(name) && !isUnit(name) && !/[/%°]|^(deg|度)/.test(name));
  const stated = parts.map(
    ({ name, unit }) => unit || ((name !== last?.name && /\//.test(name)) || isUnit(name) ? name : ''),
  );
  const name =
    last &&
    names
      .map(keyOf)
      .find((each) => last.name === each || (last.name.startsWith(each) && isUnit(last.name.slice(each.length))));
  return name === undefined ? undefined : { unit: last!.name.slice(name.length) || (stated.findLast(Boolean) ?? '') };
}

function factorOf(unit: string, { units }: Element, heading: Cell): number | undefined {
  if (!units || unit === '') return undefined;
  const found = Object.entries(units).find(([name]) => unitKey(name) === unitKey(unit));
  return (
    found?.[1] ??
    heading.refuse(
      t`The column "${heading.written}" is in "${unit}".`,
      t`Give it in ${listSome(Object.keys(units), 4)}.`,
    )
  );
}

function timeColumns(row: SheetRow): HourlyLayout<never>['time'] {
  const names = row.cells.map((cell) => splitHeading(cell).name);
  const found = Object.entries(TIME_NAMES).map(
    ([key, known]) => [key, names.findIndex((name) => known.includes(name))] as const,
  );
  return Object.fromEntries(found.filter(([, index]) => index >= 0));
}

/** Whether a row holds readings, rather than more headings. */
function holdsReadings(row: SheetRow): boolean {
  return row.cells.slice(1).some((cell) => /^[-+]?[\d.:]+[\s)\]]*$/.test(plain(cell)));
}

export function findHourlyLayout<K extends string>(sheet: Sheet, elements: Record<K, Element>): HourlyLayout<K> {
  const all = Object.entries(elements) as [K, Element][];
  const score = (row: SheetRow): number =>
    Object.keys(timeColumns(row)).length +
    all.filter(([, element]) => row.cells.some((cell) => identify([cell], element))).length / 8;
  // Of a two-row heading the upper may hold the date and the lower the elements, so the first that has a time wins.
  const top = sheet.rows.slice(0, 50).filter((row) => !holdsReadings(row));
  const headingRow =
    top.find((row) => score(row) >= 1 && row.cells.filter((cell) => cell.trim() !== '').length > 2) ??
    top.reduce((best, row) => (score(row) > score(best) ? row : best), sheet.rows[0]!);
  const at = sheet.rows.indexOf(headingRow);
  let end = at + 1;
  while (
    end < Math.min(at + 4, sheet.rows.length) &&
    !holdsReadings(sheet.rows[end]!) &&
    !isBlankHour(sheet.rows[end]!)
  )
    end++;
  const below = sheet.rows.slice(at + 1, end);
  const above = sheet.rows[at - 1];
  const time = timeColumns(headingRow);
  const stations =
    above?.cells[0]?.trim() === '' && above.cells.filter(Boolean).length > 1 ? above.cells.map(plain) : [];

  const labelsOf = (index: number): string[] =>
    [headingRow, ...below].map((row) => plain(row.cells[index] ?? '')).filter(Boolean);
  const width = Math.max(...[headingRow, ...below].map((row) => row.cells.length));
  const indices = [...Array(width).keys()];
  const columns = indices.flatMap((index) => {
    const labels = labelsOf(index);
    if (labels.some((label) => FLAGS.includes(label))) return [];
    const heading = new Cell(sheet, headingRow, index);
    // A merged cell leaves the station's name over its first column only.
    const station = stations.slice(0, index + 1).findLast(Boolean) ?? '';
    return all.flatMap(([element, definition]): ElementColumn<K>[] => {
      const found = identify(labels, definition);
      if (!found) return [];
      const quality = indices.find(
        (i) => i > index && i <= index + 2 && labelsOf(i).join() === [...labels, QUALITY].join(),
      );
      return [{ element, index, heading, station, factor: factorOf(found.unit, definition, heading), quality }];
    });
  });
  const twin = columns.find((a, i) =>
    columns.slice(0, i).some((b) => a.element === b.element && a.station === b.station),
  );
  twin?.heading.refuse(
    t`Two columns hold the ${elementText(twin.element, elements[twin.element])}.`,
    t`Keep one, or rename the other.`,
  );
  if (score(headingRow) === 0) {
    refuse(
      { ...sheet.place, line: headingRow.line },
      t`No headings of an hourly table are found.`,
      t`Head the columns "date", "hour" and what was measured.`,
    );
  }
  const isOfficial =
    headingRow.cells.some((cell) => /測定局コード|風向・風速|風速・風向/.test(cell)) || stations.length > 0;
  return { headingRow, time, columns, isOfficial, body: sheet.rows.slice(end) };
}

/** A row that is a date and a time, with every reading missing. */
function isBlankHour(row: SheetRow): boolean {
  return /^\d{4}\D.*[:時]\d*$/.test(plain(row.cells[0] ?? ''));
}
