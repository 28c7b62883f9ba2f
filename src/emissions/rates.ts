import { type Emitted, substanceOf } from '../../data/substances.js';
import { type Place, refuse } from '../faults.js';
import { t } from '../language.js';
import { readQuantity } from '../tables/quantity.js';

/** Emission while working, in ml/s of gas or mg/s of particles. */
export type Rates = Partial<Record<Emitted, number>>;

/** What is needed to turn an amount a day or a year, or a concentration in flue gas, into a rate while working. */
export interface RateBasis {
  hoursPerDay: number;
  daysPerYear: number;
  /** Millilitres of gas, or milligrams of particles, in one gram. */
  perGram: Record<Emitted, number>;
  dryGasNm3S?: number;
}

/** A volume that the user gives is taken as it is (ours). */
export const ML_PER_NM3 = 1e6;

function rateUnits(
  pollutant: Emitted,
  { hoursPerDay, daysPerYear, perGram, dryGasNm3S = NaN }: RateBasis,
): Record<string, number> {
  const gram = perGram[pollutant];
  const isGas = substanceOf(pollutant).form === 'gas';
  const amounts = {
    g: gram,
    kg: 1e3 * gram,
    mg: gram / 1e3,
    t: 1e6 * gram,
    ...(isGas && { Nm3: ML_PER_NM3, m3: ML_PER_NM3, L: 1e3, ml: 1 }),
  };
  const dayS = 3600 * hoursPerDay;
  const seconds = { s: 1, h: 3600, day: dayS, min: 60, month: (dayS * daysPerYear) / 12, year: dayS * daysPerYear };
  const rates = Object.entries(seconds).flatMap(([time, s]) =>
    Object.entries(amounts).map(([amount, size]) => [`${amount}/${time}`, size / s] as const),
  );
  const usual = ['g/s', 'g/h', 'g/day', 'kg/day', ...(isGas ? ['Nm3/h', 'Nm3/day', 'ml/s'] : ['mg/s'])];
  return {
    ...Object.fromEntries(usual.map((unit) => [unit, 0])),
    ...Object.fromEntries(rates),
    'g/Nm3': gram * dryGasNm3S,
    'mg/Nm3': (gram / 1e3) * dryGasNm3S,
    ...(isGas && { ppm: dryGasNm3S }),
  };
}

/** Reads a rate such as `12 Nm3/day`, in which a day is a working day, or a concentration in a stack's dry gas. */
export function readRate(written: string | number, pollutant: Emitted, basis: RateBasis, place: Place): number {
  const [value, factor] = readQuantity(written, rateUnits(pollutant, basis), t`an emission of ${pollutant}`, place);
  if (Number.isNaN(factor))
    refuse(place, t`${written} is a concentration, so it needs the flow of gas.`, t`Add \`dry_gas\` to the \`stack\`.`);
  return value * factor;
}
