// Annual values by station: the National Institute for Environmental Studies' files, or a plain table.
import { max } from 'd3-array';
import { VALID_HOURS } from '../../data/measurements.js';
import { type BuiltIn, FITTED, type Pollutant, substanceOf, unitsOf } from '../../data/substances.js';
import { listSome, mapAll, mapAllAsync, type Place, refuse } from '../faults.js';
import { later, t } from '../language.js';
import type { Cell } from '../tables/cell.js';
import type { Inputs } from '../tables/files.js';
import { bestHeadingRow, type Column, type Columns } from '../tables/headings.js';
import type { SheetRow } from '../tables/rows.js';
import { readSheet, type TableRef } from '../tables/sheet.js';
import { readTable, type Table } from '../tables/table.js';
import { codeKey, keyOf, sameLabel } from '../tables/text.js';

interface StationSource {
  files: readonly TableRef[];
  /** By name or code. By default, all. */
  prefectures?: readonly string[];
  /** 1 is general (一般局) and 2 is roadside (自排局). By default, all. */
  stationClass?: string;
  place: Place;
}

/** One station's year. A plain table need not say which pollutant its `annual` and `daily` are. */
export interface StationYear {
  /** The same for a station's NOx and NO2 in one year. */
  key: string;
  pollutant?: Pollutant;
  annual: number;
  daily?: number;
}

const optional = (names: string[], units?: Column['units']): Column => ({
  names,
  units,
  isLabel: !units,
  optional: true,
});
const PPM = unitsOf(substanceOf('NOx'));
const units = Object.assign({}, ...FITTED.map((each) => unitsOf(substanceOf(each)))) as Record<string, number>;
const ANNUAL = optional(['annual', '年平均値', 'annual mean', '年平均'], units);
const NOX = optional(['NOx', '窒素酸化物', 'NOx年平均値'], PPM);
const NATIONAL_ITEM = '項目コード_英数字';
const COLUMNS = {
  annual: ANNUAL,
  daily: optional(
    ['daily', '日平均値の年間98%値', '日平均値の2%除外値', '日平均値の年間2%除外値', '年間98%値', '98%値', '2%除外値'],
    units,
  ),
  NOx: NOX,
  NO2: optional(['NO2', '二酸化窒素', 'NO2年平均値'], PPM),
  pollutant: optional(['pollutant', NATIONAL_ITEM, '項目', '物質']),
  year: optional(['year', '測定年度', '年度']),
  station: optional(['測定局コード', 'station', '測定局', '測定局名']),
  hours: optional(['hours', '測定時間'], ['時間', 'h']),
  stationClass: optional(['station_class', '測定局区分コード', '測定局区分', 'class']),
  prefecture: optional(['prefecture', '都道府県名', '都道府県']),
  prefectureCode: optional(['都道府県コード']),
  prefectureRoman: optional(['都道府県名_ローマ字', '都道府県_ローマ字']),
} satisfies Columns<string>;
type StationTable = Table<keyof typeof COLUMNS>;

/** The column that marks a table of stations, if it has one. An hourly file has NOx too, beside a date. */
async function leadColumn(ref: TableRef, inputs: Inputs): Promise<'annual' | 'NOx' | 'pollutant' | undefined> {
  const sheet = await readSheet(ref, inputs);
  const has = (names: readonly string[]): boolean => bestHeadingRow(sheet, [{ names }]).missing.length === 0;
  if (has(ANNUAL.names)) return 'annual';
  if (has([NATIONAL_ITEM])) return 'pollutant';
  return has(NOX.names) &&
    !has(['date', '日付', '年月日', '日時', '年月日時', 'datetime', 'time', 'timestamp', 'hour', '時', '時刻'])
    ? 'NOx'
    : undefined;
}

export async function isStationTable(ref: TableRef, inputs: Inputs): Promise<boolean> {
  return (await leadColumn(ref, inputs)) !== undefined;
}

const CLASS_NAMES: Record<string, string> = {
  general: '1',
  一般局: '1',
  一般: '1',
  roadside: '2',
  自排局: '2',
  自排: '2',
};
const classKey = (text: string): string => CLASS_NAMES[keyOf(text)] ?? codeKey(text);
/** 東京, 東京都, Tokyo and Tokyo-to are one. 京都 loses its 都 both with and without the 府. */
const prefectureKey = (text: string): string =>
  codeKey(text)
    .replace(/-(ken|fu|to)$|-/g, '')
    .replace(/[府県]$/, '')
    .replace(/都$/, '');

function chosenRows(table: StationTable, { prefectures, stationClass, place }: StationSource): SheetRow[] {
  const needs = (has: boolean, name: string): void => {
    if (!has)
      refuse(place, t`"${table.place.file}" has no column "${name}" to choose by.`, t`Add one, or remove the choice.`);
  };
  const namesOf = (row: SheetRow): string[] =>
    (['prefecture', 'prefectureCode', 'prefectureRoman'] as const).map((key) =>
      prefectureKey(table.cell(row, key).text),
    );
  if (stationClass !== undefined) needs(table.has('stationClass'), 'station_class');
  for (const name of prefectures ?? []) {
    needs(table.has('prefecture') || table.has('prefectureCode'), 'prefecture');
    if (table.rows.some((row) => namesOf(row).includes(prefectureKey(name)))) continue;
    const known = listSome([...new Set(table.column('prefecture').map((cell) => cell.text))]);
    refuse(
      place,
      t`"${table.place.file}" has no station in "${name}".`,
      t`Give a prefecture's code or name: ${known}.`,
    );
  }
  return table.rows.filter((row) => {
    const hours = table.cell(row, 'hours');
    return (
      (!prefectures || prefectures.some((name) => namesOf(row).includes(prefectureKey(name)))) &&
      (stationClass === undefined || classKey(table.cell(row, 'stationClass').text) === classKey(stationClass)) &&
      (!table.has('hours') || (!hours.blank && hours.number(later('hours'), { min: 0 }) >= VALID_HOURS.year))
    );
  });
}

const CONCENTRATION_IN: Record<string, string> = {
  ppm: later('concentration in ppm'),
  'mg/m3': later('concentration in mg/m3'),
};

function concentration(cell: Cell, pollutant: BuiltIn | undefined): number | undefined {
  if (cell.blank) return undefined;
  const { unit } = cell.heading;
  if (pollutant && unit && !(unit in unitsOf(substanceOf(pollutant))))
    cell.refuse(
      t`${pollutant} is not measured in ${unit}.`,
      t`Give it in ${substanceOf(pollutant).unit}, in a table of its own.`,
    );
  return cell.number(
    pollutant ? CONCENTRATION_IN[substanceOf(pollutant).unit]! : later('concentration in ppm or mg/m3'),
    {
      min: 0,
      max: 2 * max(pollutant ? [pollutant] : FITTED, (each) => substanceOf(each).mostAnnualMean)!,
    },
  );
}

async function readFile(ref: TableRef, source: StationSource, inputs: Inputs): Promise<StationYear[]> {
  const lead = await leadColumn(ref, inputs);
  if (!lead)
    refuse(
      { file: ref.file },
      t`This is not a table of annual values by station.`,
      t`Head its columns "annual" and "daily", or "NOx" and "NO2".`,
    );
  const table = await readTable(ref, { ...COLUMNS, [lead]: { ...COLUMNS[lead], optional: false } }, inputs);
  const labels = [...new Set(table.column('pollutant').map((cell) => cell.text))];
  if (!labels.some((label) => label === '' || FITTED.some((each) => sameLabel(each, label))))
    refuse(
      table.place,
      t`These are values of ${listSome(labels)}, for which no conversion is fitted.`,
      t`Leave this file out. Conversions are fitted for ${FITTED.join(', ')}.`,
    );
  return mapAll(chosenRows(table, source), (row): StationYear[] => {
    const isNamed = table.has('station') && table.has('year');
    const key = isNamed
      ? (['year', 'station'] as const).map((each) => codeKey(table.cell(row, each).text)).join()
      : `${ref.file} ${row.line}`;
    const label = table.cell(row, 'pollutant').text;
    const pollutant = FITTED.find((each) => sameLabel(each, label));
    const own =
      label === '' || pollutant
        ? [{ pollutant, annual: table.cell(row, 'annual'), daily: table.cell(row, 'daily') }]
        : [];
    const pair = (['NOx', 'NO2'] as const).map((each) => ({
      pollutant: each,
      annual: table.cell(row, each),
      daily: undefined,
    }));
    return [...own, ...pair].flatMap((each) => {
      const annual = concentration(each.annual, each.pollutant);
      return annual === undefined
        ? []
        : [{ key, pollutant: each.pollutant, annual, daily: each.daily && concentration(each.daily, each.pollutant) }];
    });
  }).flat();
}

/** The chosen stations that have 6,000 hours or more. */
export async function readStations(source: StationSource, inputs: Inputs): Promise<StationYear[]> {
  const twice = source.files.find(
    (ref, i) => source.files.findIndex((other) => other.file === ref.file && other.sheet === ref.sheet) < i,
  );
  if (twice)
    refuse(source.place, t`"${twice.file}" is named twice.`, t`Name it once, so that no station counts double.`);
  return (await mapAllAsync(source.files, (ref) => readFile(ref, source, inputs))).flat();
}
