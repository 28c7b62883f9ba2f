// Finds the headings of an hourly file. JMA's have several rows: a station, an element, and below it 風向 or a flag.
import { refuse } from '../../faults.js';
import { currentLanguage, t } from '../../language.js';
import { Cell, type CellHeading } from '../cell.js';
import { hoursAcross, TIME_NOTES } from '../hours.js';
import { findUnit, readNotes, splitHeading, strangeNote, type Vocabulary } from '../notes.js';
import { ownCells, type Sheet, type SheetRow } from '../rows.js';
import { keyOf, plain } from '../text.js';

/** An element in a message: its key, or in Japanese the first Japanese heading that it goes by. */
export function elementText(key: string, { names }: Vocabulary): string {
  return currentLanguage() === 'ja' ? (names.find((name) => /\p{Script=Han}/u.test(name)) ?? key) : key;
}

/** Where an element's readings are, and what their heading says of them. */
export interface ElementColumn extends CellHeading {
  element: string;
  index: number;
  heading: Cell;
  /** The station named above the column, or empty. */
  station: string;
  /** The columns of JMA's quality flags, and of its number that rises when the observing changes. */
  quality?: number;
  homogeneity?: number;
}

const KEY_NAMES = {
  stamp: ['年月日時', '日時', '年月日時刻', '測定日時', '観測日時', 'datetime', 'timestamp', 'date/time'],
  date: ['date', '日付', '年月日', '測定日', '観測日', '測定年月日', '月日'],
  year: ['year', '年', '測定年'],
  fiscalYear: ['fiscalyear', '年度', '測定年度'],
  month: ['month', '月', '測定月'],
  day: ['day', '日'],
  hour: ['hour', '時', '時刻', '時間', '時間帯', '時分', '測定時刻', 'time'],
  station: '測定局コード 測定局 測定局名 地点 地点名 調査地点 測定地点 観測地点 測定場所 site 観測所 station'.split(
    ' ',
  ),
};

/** The positions of the columns that say when and where. */
type KeyColumns = Partial<Record<keyof typeof KEY_NAMES, number>>;

export interface HourlyLayout {
  headingRow: SheetRow;
  /** With the rows under it and the stations' row above it. */
  allHeadingRows: SheetRow[];
  keys: KeyColumns;
  /** A key column's heading, with its notes read. */
  keyHeading: (index: number) => CellHeading;
  columns: ElementColumn[];
  /** The positions of the 24 hours, where a row holds a whole day. */
  across?: number[];
  /** JMA and Soramame give the end of each hour, whatever range their hours have. */
  isOfficial: boolean;
  body: SheetRow[];
}

const [QUALITY, HOMOGENEITY] = ['品質情報', '均質番号'];
const FLAGS = [QUALITY, HOMOGENEITY, '現象なし情報'];
const EXTREME = /最[大小高低多]|瞬間/;

/** The notes of a column's labels, top to bottom, if they name an element. */
export function identify(labels: string[], element: Vocabulary): string[] | undefined {
  // pandas numbers repeated headings: 風速.1
  const parts = labels.map((label) => splitHeading(label.replace(/\.\d$/, '')));
  if (parts.some(({ name }) => EXTREME.test(name))) return undefined;
  const isUnit = (text: string): boolean => findUnit(text, element) !== undefined;
  const isName = (name: string): boolean =>
    element.names.some((each) => keyOf(each) === name) ||
    (!/^-*$/.test(name) && strangeNote([name], element) !== undefined && !/[/%°]|^(deg|度)/.test(name));
  const last = parts.findLastIndex(({ name }) => isName(name));
  const written = parts[last]?.name ?? '';
  const name = element.names
    .map(keyOf)
    .find((each) => written === each || (written.startsWith(each) && isUnit(written.slice(each.length))));
  if (name === undefined) return undefined;
  const below = parts.slice(last + 1).map((part) => part.name.replace(/^-+$/, ''));
  return [...parts.flatMap(({ notes }) => notes), written.slice(name.length), ...below].filter(Boolean);
}

export function elementColumn(
  [element, vocabulary]: [string, Vocabulary],
  notes: string[],
  heading: Cell,
  index: number,
): ElementColumn {
  const reading = readNotes(notes, vocabulary, heading.written, heading.place);
  return { ...reading, vocabulary, element, index, heading, station: '' };
}

function keyColumns(row: SheetRow): KeyColumns {
  const names = row.cells.map((cell) => splitHeading(cell).name);
  const found = Object.entries(KEY_NAMES).map(
    ([key, known]) => [key, names.findIndex((name) => known.includes(name))] as const,
  );
  return Object.fromEntries(found.filter(([, index]) => index >= 0));
}

/** Whether a row holds readings, rather than more headings. A date and a time with every reading missing does too. */
function holdsReadings(row: SheetRow): boolean {
  return (
    row.cells.slice(1).some((cell) => /^[-+]?[\d.:]+[\s)\]]*$/.test(plain(cell))) ||
    row.cells.some((cell) => /^\d{4}\D.*[:時]\d*$/.test(plain(cell)))
  );
}

/** JMA's other downloads would fail later on, for reasons that are beside the point. */
function refuseLongerPeriods(sheet: Sheet, top: SheetRow[]): void {
  const row = top.find((each) => {
    const { stamp, date, year, month, day, hour } = keyColumns(each);
    const isMonthly = year !== undefined && month !== undefined && (stamp ?? date ?? day ?? hour) === undefined;
    return isMonthly || each.cells.some((cell) => /^(年月|集計開始)$/.test(plain(cell)) && (day ?? hour) === undefined);
  });
  if (row)
    refuse(
      { ...sheet.place, line: row.line },
      t`These are monthly or ten-day values, not hourly ones.`,
      t`Download hourly values: on JMA's page, choose 時別値 as the kind of data.`,
    );
}

function findHeadingRow(sheet: Sheet, elements: Vocabulary[]): SheetRow {
  const score = (row: SheetRow): number =>
    Object.keys(keyColumns({ ...row, cells: ownCells(row) })).length +
    elements.filter((element) => row.cells.some((cell) => identify([cell], element))).length / 8;
  const first = sheet.rows.slice(0, 50);
  const across = first.find(hoursAcross);
  if (across) return across;
  // Of a two-row heading the upper may hold the date and the lower the elements, so the first that has a time wins.
  const top = first.filter((row) => !holdsReadings(row));
  refuseLongerPeriods(sheet, top);
  const row =
    top.find((each) => score(each) >= 1 && each.cells.filter((cell) => cell.trim() !== '').length > 2) ??
    top.reduce((best, each) => (score(each) > score(best) ? each : best), sheet.rows[0]!);
  return score(row) > 0
    ? row
    : refuse(
        { ...sheet.place, line: row.line },
        t`No headings of an hourly table are found.`,
        t`Head the columns "date", "hour" and what was measured.`,
      );
}

export function findHourlyLayout(sheet: Sheet, elements: Record<string, Vocabulary>): HourlyLayout {
  const headingRow = findHeadingRow(sheet, Object.values(elements));
  const [at, keys, across] = [sheet.rows.indexOf(headingRow), keyColumns(headingRow), hoursAcross(headingRow)];
  let end = at + 1;
  while (!across && end < Math.min(at + 4, sheet.rows.length) && !holdsReadings(sheet.rows[end]!)) end++;
  const headingRows = sheet.rows.slice(at, end);
  const above = sheet.rows[at - 1];
  const stations =
    above?.cells[0]?.trim() === '' && above.cells.filter(Boolean).length > 1 ? above.cells.map(plain) : [];
  // A merged cell leaves a station's name, or an element's, over its first column only.
  const stationOf = (index: number): string => stations.slice(0, index + 1).findLast(Boolean) ?? '';
  const ownLabels = (index: number): string[] =>
    [...new Set(headingRows.map((row) => plain(row.cells[index] ?? '')))].filter(Boolean);
  const topOf = (index: number): string => plain(headingRow.cells.slice(0, index + 1).findLast(Boolean) ?? '');
  const labelsOf = (index: number): string[] =>
    ownLabels(index).length > 0 ? [...new Set([topOf(index), ...ownLabels(index)])].filter(Boolean) : [];
  const indices = [...Array(Math.max(...headingRows.map((row) => row.cells.length))).keys()];

  const found = (across ? [] : indices).flatMap((index) =>
    Object.entries(elements).flatMap((element) => {
      const labels = labelsOf(index);
      const notes = labels.some((label) => FLAGS.includes(label)) ? undefined : identify(labels, element[1]);
      return notes ? [{ element, index, notes, station: stationOf(index) }] : [];
    }),
  );
  type Found = (typeof found)[number];
  const areTwins = (a: Found, b: Found): boolean => a !== b && a.element[0] === b.element[0] && a.station === b.station;
  // Beside 風速(平均), 風速(最大) is another quantity.
  const isOther = (each: Found): boolean =>
    EXTREME.test(strangeNote(each.notes, each.element[1]) ?? '') &&
    found.some((other) => areTwins(each, other) && strangeNote(other.notes, other.element[1]) === undefined);
  const meant = found.filter((each) => !isOther(each));
  const columns = meant.map((each, i): ElementColumn => {
    const { element, index, notes, station } = each;
    const heading = new Cell(
      sheet,
      headingRows.find((row) => row.cells[index]?.trim())!,
      index,
    );
    if (meant.slice(0, i).some((other) => areTwins(each, other)))
      heading.refuse(t`Two columns hold the ${elementText(...element)}.`, t`Keep one, or rename the other.`);
    const after = indices.filter((k) => k > index && stationOf(k) === station && topOf(k) === topOf(index));
    return {
      ...elementColumn(element, notes, heading, index),
      station,
      quality: after.find((k) => k <= index + 2 && labelsOf(k).at(-1) === QUALITY),
      homogeneity: after.find((k) => labelsOf(k).includes(HOMOGENEITY)),
    };
  });
  const keyHeading = (index: number): CellHeading => {
    const { written, place } = new Cell(sheet, headingRow, index);
    const labels = ownLabels(index).map(splitHeading);
    // A second row may give the zone with no brackets.
    const zones = labels.slice(1).flatMap(({ name }) => (TIME_NOTES.zone.test(name) ? name : []));
    const vocabulary = { names: Object.values(KEY_NAMES).flat(), notes: TIME_NOTES };
    return readNotes([...labels.flatMap(({ notes }) => notes), ...zones], vocabulary, written, place);
  };
  const isOfficial =
    headingRow.cells.some((cell) => /測定局コード|風向・風速|風速・風向/.test(cell)) || stations.length > 0;
  const allHeadingRows = sheet.rows.slice(stations.length > 0 ? at - 1 : at, end);
  return { headingRow, allHeadingRows, keys, keyHeading, columns, across, isOfficial, body: sheet.rows.slice(end) };
}
