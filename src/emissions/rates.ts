import type { BySubstance, Emitted, SubstanceRow } from '../../data/substances.js';
import { type Place, refuse } from '../faults.js';
import { t } from '../language.js';
import { readQuantity, splitQuantity } from '../tables/quantity.js';

/** Emission while working, in each substance's `amountOf` a second: ml/s of a gas, mg/s of SPM, and so on. */
export type Rates = BySubstance<number, Emitted>;

/** In percent of the dry gas. */
export interface Oxygen {
  actual: number;
  reference: number;
}

/** What is needed to turn an amount a day or a year, or a concentration in flue gas, into a rate while working. */
export interface RateBasis {
  hoursPerDay: number;
  daysPerYear: number;
  /** Each substance that may be emitted, with the scenario's own `perGram`. */
  rows: ReadonlyMap<Emitted, SubstanceRow>;
  dryGasNm3S?: number;
  oxygen?: Oxygen;
}

/** A volume that the user gives is taken as it is (ours). */
export const ML_PER_NM3 = 1e6;

/** From a concentration at the reference oxygen On to that at the actual Os (read): (21 − Os)/(21 − On), with Os ≤ 20. */
function oxygenFactor({ actual, reference }: Oxygen): number {
  return (21 - Math.min(actual, 20)) / (21 - reference);
}

const GRAMS = { g: 1, kg: 1e3, mg: 1e-3, t: 1e6, µg: 1e-6, ng: 1e-9, pg: 1e-12 };

/** Each unit of amount that suits a substance, in its `amountOf`. Dioxins are weighed by toxicity, and must say so. */
function amountsOf({ form, unit, perGram }: SubstanceRow): Record<string, number> {
  const suffix = unit.includes('-TEQ') ? '-TEQ' : '';
  const masses = Object.entries(GRAMS).flatMap(([name, grams]): [string, number][] =>
    perGram ? [[name + suffix, grams < 1 ? perGram.value / Math.round(1 / grams) : perGram.value * grams]] : [],
  );
  return {
    ...Object.fromEntries(masses),
    ...(form === 'gas' && { Nm3: ML_PER_NM3, m3: ML_PER_NM3, L: 1e3, ml: 1 }),
    ...(form === 'odour' && { OU: 1 }),
  };
}

/** The units that a message offers first. */
const USUAL = [
  'g/s',
  'g/h',
  'g/day',
  'kg/day',
  'Nm3/h',
  'Nm3/day',
  'ml/s',
  'ppm',
  'mg/s',
  'g/Nm3',
  'mg/Nm3',
  'µg/Nm3',
  'ng-TEQ/Nm3',
  'µg-TEQ/h',
  'OU/Nm3',
  'index',
  'OU/s',
];
const AS_INDEX = /^(index|臭気指数)$/i;

function rateUnits(
  row: SubstanceRow,
  { hoursPerDay, daysPerYear, dryGasNm3S = NaN, oxygen }: RateBasis,
): Record<string, number> {
  const amounts = Object.entries(amountsOf(row));
  const dayS = 3600 * hoursPerDay;
  const seconds = { s: 1, h: 3600, day: dayS, min: 60, month: (dayS * daysPerYear) / 12, year: dayS * daysPerYear };
  const rates = Object.entries(seconds).flatMap(([time, s]) =>
    amounts.map(([amount, size]) => [`${amount}/${time}`, size / s] as const),
  );
  // Odour is sampled as it leaves, at no reference oxygen.
  const flow = dryGasNm3S * (oxygen && row.form !== 'odour' ? oxygenFactor(oxygen) : 1);
  const units: Record<string, number> = {
    ...Object.fromEntries(rates),
    ...Object.fromEntries(
      amounts.flatMap(([amount, size]) => (/g|OU/.test(amount) ? [[`${amount}/Nm3`, size * flow]] : [])),
    ),
    ...(row.form === 'gas' && { ppm: flow }),
    ...(row.form === 'odour' && { 'OU/m3': flow, 倍: flow, index: flow, 臭気指数: flow }),
  };
  return { ...Object.fromEntries(USUAL.filter((unit) => unit in units).map((unit) => [unit, 0])), ...units };
}

/** An odour's index from its dilution ratio (read): 10·log₁₀. */
export const odourIndex = (dilution: number): number => 10 * Math.log10(dilution);

/** No flue gas has an odour index near this. */
const MOST_INDEX = 100;

/** Reads a rate such as `12 Nm3/day`, in which a day is a working day, or a concentration in a stack's dry gas. */
export function readRate(written: string | number, pollutant: Emitted, basis: RateBasis, place: Place): number {
  const row = basis.rows.get(pollutant)!;
  const { unit } = splitQuantity(written);
  if (row.form === 'gas' && !row.perGram && /^.?g\//i.test(unit))
    refuse(
      place,
      t`${written} is a mass, and ${pollutant} is counted by volume.`,
      t`Under \`substances\`, give its \`molar_mass\`.`,
    );
  const [value, factor] = readQuantity(written, rateUnits(row, basis), t`an emission of ${pollutant}`, place);
  if (Number.isNaN(factor))
    refuse(place, t`${written} is a concentration, so it needs the flow of gas.`, t`Add \`dry_gas\` to the \`stack\`.`);
  if (!AS_INDEX.test(unit)) return value * factor;
  if (value > MOST_INDEX)
    refuse(place, t`No odour has an index of ${value}.`, t`If it is a dilution ratio, write ${value} OU/Nm3.`);
  return 10 ** (value / 10) * factor;
}
