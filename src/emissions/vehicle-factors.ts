import { index } from 'd3-array';
import { type Emitted, EMITTED } from '../../data/substances.js';
import { CURVES, FIRST_TABLE, GRADIENT, hasVehicleData, PRINTED_FACTORS } from '../../data/vehicles.js';
import { listSome, mapAllAsync, type Place, refuse } from '../faults.js';
import { later, t, translate } from '../language.js';
import type { Cell } from '../tables/cell.js';
import type { Inputs } from '../tables/files.js';
import type { Columns } from '../tables/headings.js';
import { goesBy } from '../tables/notes.js';
import type { TableRef } from '../tables/sheet.js';
import { readTable } from '../tables/table.js';
import { keyOf } from '../tables/text.js';
import { RECORD_NAME, recordedFactor, type UsedRecord } from './recorded.js';
import type { ByClass } from './road-emission.js';
import { CLASS_NAMES, vehiclesText } from './traffic-columns.js';

/** Which factor is wanted, and where to put the blame if there is none. */
export interface FactorQuery {
  pollutant: Emitted;
  vehicleClass: keyof ByClass<unknown>;
  year: number;
  speedKmH: number;
  place: Place;
  /** Hears of the test record that the factor comes from, if it does. */
  onRecord?: (record: UsedRecord) => void;
}

/** Gives a factor in g/km, or refuses with what it covers. */
export type FactorSource = (query: FactorQuery) => number;

type FactorRow = Pick<FactorQuery, 'vehicleClass' | 'year' | 'speedKmH'> &
  Partial<Record<Emitted, number>> & { records?: Partial<Record<Emitted, UsedRecord>> };

const OTHERWISE = later('Or give the factor outright, or all factors in a `table`.');

/** Looks a factor up in rows. Nothing is interpolated or extrapolated. */
function fromRows(rows: readonly FactorRow[], what: string): FactorSource {
  const byKey = index(rows, (row) => [row.year, row.speedKmH, row.vehicleClass].join());
  return ({ pollutant, vehicleClass, year, speedKmH, place, onRecord }) => {
    const found = byKey.get([year, speedKmH, vehicleClass].join());
    const record = found?.records?.[pollutant];
    if (record) onRecord?.(record);
    if (found?.[pollutant] !== undefined) return found[pollutant];
    const covered = (some: readonly FactorRow[], key: 'year' | 'speedKmH'): string =>
      listSome(
        [...new Set(some.map((row) => row[key]))].sort((a, b) => a - b),
        20,
      );
    const known = rows.filter((row) => row.vehicleClass === vehicleClass && row[pollutant] !== undefined);
    if (known.length === 0)
      refuse(
        place,
        t`${what} have no ${pollutant} for ${vehiclesText(vehicleClass)}.`,
        t`Give the factor outright, or all factors in a \`table\`.`,
      );
    const ofYear = known.filter((row) => row.year === year);
    if (ofYear.length === 0)
      refuse(
        place,
        t`${what} do not cover ${year}.`,
        t`They cover ${covered(known, 'year')}. To use one of those, write it as \`year\` under \`factors\`, and keep the scenario's. ${translate(OTHERWISE)}`,
      );
    return refuse(
      place,
      t`${what} for ${year} do not cover ${speedKmH} km/h.`,
      t`They cover ${covered(ofYear, 'speedKmH')} km/h. ${translate(OTHERWISE)}`,
    );
  };
}

/** A factor in 2030, in g/km (road manual; recalled and checked): A/V + B·V + C·V² + D, for V in km/h. */
function curveGKm([a, b, c, d]: readonly [number, number, number, number], speedKmH: number): number {
  return a / speedKmH + b * speedKmH + c * speedKmH ** 2 + d;
}

/** The built-in table that serves a year: the latest at or before it. Factors fall with the years, so this errs high (ours). */
export function builtInYearFor(year: number): number | undefined {
  return [CURVES.year, FIRST_TABLE.year].find((each) => each <= year);
}

export const builtInFactor: FactorSource = ({ pollutant, vehicleClass, year, speedKmH, place }) => {
  if (!hasVehicleData(pollutant))
    refuse(
      place,
      t`${t`The built-in factors`} have no ${pollutant} for ${vehiclesText(vehicleClass)}.`,
      t`Give the factor outright, or all factors in a \`table\`.`,
    );
  const tableYear =
    builtInYearFor(year) ??
    refuse(
      place,
      t`The built-in factors begin in ${FIRST_TABLE.year}, so they do not cover ${year}.`,
      t`Give that year's factors outright, or in a \`table\`. Or write year: ${FIRST_TABLE.year} under \`factors\`, which errs low, since older fleets emit more.`,
    );
  const [slowest, fastest] = CURVES.speedsKmH[vehicleClass];
  if (speedKmH < slowest || speedKmH > fastest) {
    refuse(
      place,
      t`The curves for ${vehiclesText(vehicleClass)} do not cover ${speedKmH} km/h.`,
      t`They cover ${slowest} to ${fastest} km/h. ${translate(OTHERWISE)}`,
    );
  }
  const onCurve = curveGKm(CURVES[pollutant][vehicleClass], speedKmH);
  if (tableYear === CURVES.year) return onCurve;
  const printed = PRINTED_FACTORS.find((each) => each.speedKmH === speedKmH && each.vehicleClass === vehicleClass);
  return printed?.[pollutant] ?? FIRST_TABLE[pollutant][vehicleClass] * onCurve;
};

const COLUMNS = {
  year: { names: ['year', '年次', '年', '年度'], notes: { form: /^西暦$/ } },
  speed: { names: ['speed', '走行速度', '速度', '平均走行速度'], units: ['km/h'] },
  vehicleClass: { names: ['class', '車種', '車種区分'], isLabel: true },
  ...(Object.fromEntries(
    EMITTED.map((each) => [
      each,
      { names: [each], units: ['g/km', 'g/km・台', 'g/台・km', 'g/km/台'], optional: true },
    ]),
  ) as unknown as Columns<Emitted>),
};

/** Reads the user's table of `year,speed,class` and a column of g/km for each pollutant. */
export async function readFactorTable(ref: TableRef, inputs: Inputs): Promise<FactorSource> {
  const table = await readTable(ref, COLUMNS, inputs);
  const checkUnique = table.uniqueRows(later('This year, speed and class'));
  const factorIn = async (cell: Cell, pollutant: Emitted): Promise<{ factor: number; record?: UsedRecord }> =>
    RECORD_NAME.test(cell.text)
      ? recordedFactor(cell.written, cell.place, 'light-vehicle', pollutant, inputs)
      : { factor: cell.number(later('factor'), { min: 0, max: 1000 }) };
  const rows = await mapAllAsync(table.rows, async (row): Promise<FactorRow> => {
    const named = table.cell(row, 'vehicleClass');
    const vehicleClass =
      (['small', 'large'] as const).find((each) => goesBy({ names: CLASS_NAMES[each] }, keyOf(named.text))) ??
      named.refuse(
        t`"${named.written}" is not a class of vehicles.`,
        t`Write small or large, or 小型車類 or 大型車類.`,
      );
    const [year, speedKmH] = [
      table.cell(row, 'year').number(later('year'), { min: 1900 }, '年'),
      table.cell(row, 'speed').number(later('speed'), { min: 1 }, 'km/h'),
    ];
    checkUnique(row, [year, speedKmH, vehicleClass].join());
    const given = EMITTED.filter((each) => !table.cell(row, each).blank);
    const read = await mapAllAsync(given, async (each) => [each, await factorIn(table.cell(row, each), each)] as const);
    return {
      year,
      speedKmH,
      vehicleClass,
      ...Object.fromEntries(read.map(([each, { factor }]) => [each, factor])),
      records: Object.fromEntries(read.map(([each, { record }]) => [each, record])),
    };
  });
  return fromRows(rows, t`The factors in "${ref.file}"`);
}

/** What a gradient of i percent multiplies a factor by (road manual; recalled): 1 + k·i, with k for uphill or downhill. */
export function gradientMultiplier({ pollutant, vehicleClass, speedKmH, place }: FactorQuery, percent: number): number {
  if (percent === 0) return 1;
  if (!hasVehicleData(pollutant))
    refuse(place, t`There is no gradient correction for ${pollutant}.`, t`Give its factors outright.`);
  const [uphill, downhill] = GRADIENT[pollutant][vehicleClass][speedKmH < GRADIENT.fastFromKmH ? 'slow' : 'fast'];
  return 1 + (percent > 0 ? uphill : downhill) * percent;
}
