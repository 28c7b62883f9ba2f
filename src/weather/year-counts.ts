// The counts that the abnormal-year test compares: from hourly years, or from a table.
import { range } from 'd3-array';
import { VALID_HOURS } from '../../data/measurements.js';
import { SPEED_CLASSES } from '../../data/weather.js';
import { listSome, mapAll, type Place, refuse } from '../faults.js';
import { later, t } from '../language.js';
import { hoursIn, yearPeriod } from '../tables/calendar.js';
import type { Inputs } from '../tables/files.js';
import type { Columns } from '../tables/headings.js';
import { splitHeading } from '../tables/notes.js';
import type { Sheet } from '../tables/rows.js';
import { readSheet, type TableRef } from '../tables/sheet.js';
import { readTable } from '../tables/table.js';
import type { YearCounts } from './abnormal-year.js';
import { DIRECTIONS } from './directions.js';
import { speedClassOf } from './joint-frequency.js';
import { type Observation, validWind, type WeatherFiles, type WeatherSource } from './observations.js';

export const USUAL_YEARS = 10;
const FEWEST_YEARS = 3;

function checkReference(years: number[], year: number, place: Place, inputs: Inputs): void {
  const listed = years.length > 0 ? ` (${listSome(years, 10)})` : '';
  const remedy = t`Give the ${USUAL_YEARS} whole years before it.`;
  if (years.length < FEWEST_YEARS)
    refuse(
      place,
      t`The test of ${year} has ${years.length} reference years${listed}, and needs ${FEWEST_YEARS}.`,
      remedy,
    );
  if (years.length < USUAL_YEARS)
    inputs.warnings.add(
      place,
      t`The test of ${year} has ${years.length} reference years${listed}, where ${USUAL_YEARS} are usual.`,
      remedy,
    );
}

/** Counts are compared as they are, so a year with more gaps than this would pass for one with less wind. */
const LEAST_COVERAGE = 0.9;

/** The chosen year against the whole years among the ten before it. */
export function countsFromHours(record: WeatherFiles, source: WeatherSource, inputs: Inputs): YearCounts {
  const { place } = source;
  const year =
    source.year ??
    source.fiscalYear ??
    refuse(place, t`The test needs the year to be tested.`, t`Choose a calendar or fiscal year.`);
  const hoursOf = (each: number): Observation[] => {
    const period = yearPeriod(each, source.fiscalYear !== undefined);
    const hours = validWind(record, period);
    if (hours.length > 0 && hours.length < LEAST_COVERAGE * hoursIn(period)) {
      const cause =
        each !== year && hours.length < VALID_HOURS.year
          ? t`${each} has only ${hours.length} valid hours, so it is left out of the test.`
          : t`${each} has only ${hours.length} valid hours, so it has low counts in the test.`;
      inputs.warnings.add(place, cause, t`Add its missing files.`);
    }
    return hours;
  };
  const earlier = range(year - USUAL_YEARS, year)
    .map((each) => ({ year: each, hours: hoursOf(each) }))
    .filter(({ hours }) => hours.length >= VALID_HOURS.year);
  const referenceYears = earlier.map((each) => each.year);
  checkReference(referenceYears, year, place, inputs);
  const tested = hoursOf(year);
  const classOf = (name: string, holds: (hour: Observation) => boolean): YearCounts['classes'][number] => ({
    name,
    reference: earlier.map(({ hours }) => hours.filter(holds).length),
    count: tested.filter(holds).length,
  });
  const classes = [
    ...[...DIRECTIONS.keys(), 'calm'].map((key) =>
      classOf(DIRECTIONS[key as number] ?? 'calm', ({ direction }) => direction === key),
    ),
    ...SPEED_CLASSES.map(({ label }, i) => classOf(label, ({ speedMS }) => speedClassOf(speedMS) === i)),
  ];
  return { year, referenceYears, classes };
}

const YEAR_NOTES = {
  era: /^([hrs]|平成|令和|昭和)(\d+|元)(年度?)?$/,
  role: /^(検定年|基準年|比較年|統計年|年度|回|時間|hours|counts?)$/,
};

const yearIn = (text: string): number | undefined =>
  Number(/^((?:19|20)\d\d)(?:年度?)?$/.exec(splitHeading(text).name)?.[1]) || undefined;

/** The headings of a table of counts, which has a run of years across. */
function yearHeadings(sheet: Sheet): string[] | undefined {
  const isRun = (years: number[]): boolean =>
    years.length > FEWEST_YEARS && new Set(years).size === years.length && Math.max(...years) - Math.min(...years) < 40;
  const row = sheet.rows.slice(0, 8).find(({ cells }) => isRun(cells.flatMap((text) => yearIn(text) ?? [])));
  return row?.cells.filter(yearIn);
}

export async function isCountsTable(ref: TableRef, inputs: Inputs): Promise<boolean> {
  return yearHeadings(await readSheet(ref, inputs)) !== undefined;
}

/** Reads a table with classes down and years across. By default its last year is tested. */
export async function readYearCounts(source: WeatherSource, inputs: Inputs): Promise<YearCounts> {
  const ref = source.files[0]!;
  const headings = yearHeadings(await readSheet(ref, inputs))!;
  const columns: Columns<string> = Object.fromEntries(
    headings.map((text) => [yearIn(text)!, { names: [splitHeading(text).name], notes: YEAR_NOTES, summed: true }]),
  );
  const whole = await readTable<string>(
    ref,
    { ...columns, station: { names: ['station', '地点', '観測所', '測定局'], isLabel: true, optional: true } },
    inputs,
  );
  const stationHeading = whole.header.headings[whole.header.index.station ?? -1]?.cell.text ?? 'station';
  const table = whole.where(
    source.station === undefined ? {} : { [stationHeading]: source.station },
    source.place,
    inputs.warnings,
  );
  const years = Object.keys(columns).map(Number);
  const year = source.year ?? source.fiscalYear ?? Math.max(...years);
  if (!years.includes(year))
    refuse(table.place, t`There is no column for ${year}.`, t`Choose from ${listSome(years, 12)}.`);
  const referenceYears = years.filter((each) => each < year).slice(-USUAL_YEARS);
  checkReference(referenceYears, year, table.place, inputs);
  const firstYear = Math.min(...years.map((each) => table.header.index[each]!));
  const labelled = (firstYear > 0 ? range(firstYear) : table.otherColumns().slice(0, 1)).filter(
    (i) => source.station === undefined || i !== table.header.index.station,
  );
  const classes = mapAll(table.rows, (row) => {
    const [count, ...reference] = mapAll([year, ...referenceYears], (each) =>
      table.cell(row, String(each)).number(later('count'), { min: 0 }),
    );
    const name = labelled
      .map((i) => table.cell(row, i).written)
      .filter(Boolean)
      .join(' ');
    if (name === '') table.cell(row, 0).refuse(t`The class has no name.`, t`Name it in a column before the years.`);
    return { name, reference, count: count! };
  });
  return { year, referenceYears, classes };
}
