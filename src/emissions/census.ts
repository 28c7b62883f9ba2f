// The hourly traffic file of the national road census (全国道路・街路交通情勢調査 時間帯別交通量表).
import { range, sum } from 'd3-array';
import { listSome, mapAll, type Place, refuse } from '../faults.js';
import { later, t } from '../language.js';
import type { Cell } from '../tables/cell.js';
import type { Inputs } from '../tables/files.js';
import { HOURS } from '../tables/hours.js';
import type { Sheet, SheetRow } from '../tables/rows.js';
import { readSheet, type TableRef } from '../tables/sheet.js';
import { readTable, type Table } from '../tables/table.js';
import { codeKey, plain } from '../tables/text.js';
import { verifyTotal } from '../tables/totals.js';
import type { Profile } from './profile.js';
import type { ByClass, Traffic } from './road-emission.js';
import { vehiclesText } from './traffic-columns.js';

const SECTION = '交通量調査単位区間番号';
const COLUMNS = {
  city: { names: ['都道府県指定市コード'] },
  section: { names: [SECTION] },
  way: { names: ['上り・下りの別'] },
  vehicleClass: { names: ['車種区分'] },
  dayTotal: { names: ['昼間12時間自動車類交通量'], units: ['台', '台/12時間', '台/12h'], optional: true },
  total: { names: ['24時間自動車類交通量'], units: ['台', '台/日', '台/24時間', '台/24h'], optional: true },
};
type CensusTable = Table<keyof typeof COLUMNS>;

/** A 12-hour count runs from 7:00 to 19:00. */
const DAY = range(7, 19);
const CLASS_CODES = { small: '1', large: '2' };

export function isCensusFile(sheet: Sheet): boolean {
  return sheet.rows.slice(0, 10).some((row) => row.cells.some((cell) => plain(cell) === SECTION));
}

export interface CensusSection {
  /** 都道府県指定市コード. It is needed where the section's number occurs under several. */
  city?: string;
  section: string;
  place: Place;
}

function sectionRows(table: CensusTable, { city, section, place }: CensusSection, inputs: Inputs): SheetRow[] {
  const found = table.where(
    { [SECTION]: section, ...(city && { [COLUMNS.city.names[0]!]: city }) },
    place,
    inputs.warnings,
  );
  const cities = [...new Set(found.column('city').map((cell) => cell.text))];
  if (cities.length > 1)
    refuse(
      place,
      t`Section ${section} occurs under the codes ${listSome(cities)}.`,
      t`Choose one with \`city\` (都道府県指定市コード).`,
    );
  return found.rows;
}

/** A row's cells for hours 1 to 24. */
function hourCells(table: CensusTable, row: SheetRow): Cell[] {
  const starts = table.header.headings.map(({ name }) => Number(/(\d+)時台$/.exec(name)?.[1]));
  return HOURS.map((hour) => {
    const position = starts.indexOf(hour - 1);
    return position >= 0
      ? table.cell(row, position)
      : refuse(table.place, t`There is no column for ${hour - 1}時台.`, t`Use the file as it was downloaded.`);
  });
}

/** A row's counts for hours 1 to 24, with the night undefined if it was not counted. */
function countsOf(table: CensusTable, row: SheetRow, inputs: Inputs): (number | undefined)[] {
  const cells = hourCells(table, row);
  // A night of zeros on a road with traffic by day is blanks that a spreadsheet filled in.
  const night = cells.filter((_, i) => !DAY.includes(i));
  const hasNight =
    night.some((cell) => !cell.blank) && !(table.cell(row, 'total').blank && night.every((cell) => cell.text === '0'));
  const counts = mapAll(cells, (cell, i) =>
    hasNight || DAY.includes(i) ? cell.number(later('vehicle count'), { min: 0 }) : undefined,
  );
  verifyTotal(table.cell(row, 'dayTotal'), [DAY.map((i) => cells[i]!)], inputs.warnings);
  if (hasNight) verifyTotal(table.cell(row, 'total'), [cells], inputs.warnings);
  return counts;
}

/** The night that a profile implies: each night hour's share, times the day's count over the day's share. */
function withNight(counts: (number | undefined)[], shares: readonly number[], place: Place): number[] {
  const dayShare = sum(DAY, (i) => shares[i]);
  if (dayShare === 0 || dayShare > 1 - 1e-9)
    refuse(place, t`The profile has no traffic by day, or none by night.`, t`Give it all 24 hours.`);
  const wholeDay = sum(DAY, (i) => counts[i]) / dayShare;
  return counts.map((count, i) => count ?? wholeDay * shares[i]!);
}

const waysOf = (table: CensusTable, rows: readonly SheetRow[]): string[] => [
  ...new Set(rows.map((row) => table.cell(row, 'way').text)),
];

/** A section's traffic with both directions added up. A section counted only by day needs a profile for its night. */
function sectionTraffic(
  table: CensusTable,
  rows: readonly SheetRow[],
  { section, place }: CensusSection,
  profile: Profile | undefined,
  inputs: Inputs,
): Traffic {
  const of = (vehicleClass: keyof ByClass<unknown>): number[] => {
    const both = mapAll(waysOf(table, rows), (way) => {
      const [row, twin] = rows.filter(
        (each) =>
          table.cell(each, 'way').text === way &&
          codeKey(table.cell(each, 'vehicleClass').text) === CLASS_CODES[vehicleClass],
      );
      if (!row)
        refuse(
          { ...table.place, line: rows[0]!.line },
          t`Section ${section} lacks its ${vehiclesText(vehicleClass)} in direction ${way}.`,
          t`Use the file as it was downloaded.`,
        );
      if (twin) table.refuseRepeat(twin, row, later('This direction and class'));
      const counts = countsOf(table, row, inputs);
      if (!counts.includes(undefined)) return counts as number[];
      if (!profile)
        refuse(
          place,
          t`Section ${section} has no night counts: it was counted from 7:00 to 19:00.`,
          t`Give a \`profile\` for its night: a table, or a census section counted for 24 hours.`,
        );
      return withNight(counts, profile[vehicleClass], place);
    });
    return HOURS.map((_, i) => sum(both, (counts) => counts[i]));
  };
  return { small: of('small'), large: of('large') };
}

/** The traffic of each of some sections. Warnings about them are put together, at `place`. */
export async function readCensus(
  file: TableRef,
  sections: readonly CensusSection[],
  { profile, place }: { profile?: Profile; place: Place },
  inputs: Inputs,
): Promise<Traffic[]> {
  if (!isCensusFile(await readSheet(file, inputs)))
    refuse(place, t`"${file.file}" is not the census's hourly file.`, t`Use 時間帯別交通量表 (zkntrf….csv).`);
  const table = await readTable(file, COLUMNS, inputs);
  const observed = table.header.headings.findIndex(({ name }) => name.endsWith('観測・非観測の別'));
  const [known, oneWay, estimated] = [new Map<SheetRow[], Traffic>(), new Set<string>(), new Set<string>()];
  const traffic = mapAll(sections, (each) => {
    const rows = sectionRows(table, each, inputs);
    if (waysOf(table, rows).length === 1) oneWay.add(each.section);
    if (observed >= 0 && table.cell(rows[0]!, observed).text === '2') estimated.add(each.section);
    if (!known.has(rows)) known.set(rows, sectionTraffic(table, rows, each, profile, inputs));
    return known.get(rows)!;
  });
  if (oneWay.size > 0)
    inputs.warnings.add(
      place,
      t`Section ${listSome([...oneWay])} has counts for one direction only.`,
      t`Check that it is a one-way road.`,
    );
  if (estimated.size > 0)
    inputs.warnings.add(
      place,
      t`Section ${listSome([...estimated])} was not observed in this census (非観測), so its figures are estimates.`,
      t`Say so in the report.`,
    );
  return traffic;
}

/** The shape of a 24-hour count. */
export function profileOf(traffic: Traffic, place: Place): Profile {
  const shares = (counts: readonly number[]): number[] => {
    const total = sum(counts);
    return total > 0
      ? counts.map((count) => count / total)
      : refuse(place, t`A class has no vehicles to give a profile.`, t`Choose another section.`);
  };
  return { small: shares(traffic.small), large: shares(traffic.large) };
}
