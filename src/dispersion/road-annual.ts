import { sum } from 'd3-array';
import { isDayHour } from '../../data/road.js';
import type { Rose } from '../weather/rose.js';
import type { WindByHour } from '../weather/wind-by-hour.js';
import type { RoadYear } from './road-climate.js';
import { BASE_LENGTH, baseOf, PUFF_DAY, PUFF_NIGHT, type RoadBase, type RoadSources } from './road-line.js';
import { inAir, type RoadSetting } from './road-point.js';

/**
 * The two terms of the year's mean for one hour of the day at unit emission, in s/m² (road manual; read):
 * Σ directions plume·share/speed, and puff·weak share. The day puff serves hours 8 to 19.
 */
export function hourTerms(
  base: RoadBase,
  { share, speedMS, weakShare }: Rose,
  hour: number,
): [wind: number, weak: number] {
  let wind = 0;
  for (let i = 0; i < share.length; i++) if (share[i]! > 0) wind += (base[i]! * share[i]!) / speedMS[i]!;
  return [wind, base[isDayHour(hour) ? PUFF_DAY : PUFF_NIGHT]! * weakShare];
}

/** The annual mean in ppm or mg/m³ (road manual; read): (1/24)·Σₜ Qₜ·(hour's terms), with Qₜ in ml or mg per m·s. */
export function roadAnnualMean(base: RoadBase, wind: WindByHour, emission: readonly number[]): number {
  return (
    wind.reduce((total, rose, i) => {
      const [plumes, puff] = hourTerms(base, rose, i + 1);
      return total + emission[i]! * (plumes + puff);
    }, 0) / 24
  );
}

/** A road's annual means, as one receptor sees it, for some emissions. Each air's bases are found once. */
export function annualMeans(
  sources: RoadSources,
  { year, ...road }: RoadSetting & { year?: RoadYear },
  terms: readonly { wind: WindByHour; emission: readonly number[] }[],
): number[] {
  if (!year) {
    const base = baseOf(sources, road);
    return terms.map(({ wind, emission }) => roadAnnualMean(base, wind, emission));
  }
  const bases = year.exact.map(({ air, wind }) =>
    baseOf(sources, inAir(road, air), (i) => wind.some(({ share }) => share[i])),
  );
  return terms.map(({ emission }) => sum(year.exact, ({ wind }, a) => roadAnnualMean(bases[a]!, wind, emission)));
}

const UNIT_BASES = Array.from({ length: BASE_LENGTH }, (_, k) =>
  Float64Array.from({ length: BASE_LENGTH }, (_, i) => Number(i === k)),
);

const coefficients = new WeakMap<WindByHour, number[][]>();

/** The annual mean is linear in the base concentrations and in the emission. These are the bases' 18 weights. */
export function foldRoadWeights(wind: WindByHour, emission: readonly number[]): number[] {
  if (!coefficients.has(wind))
    coefficients.set(
      wind,
      UNIT_BASES.map((base) => wind.map((rose, i) => sum(hourTerms(base, rose, i + 1)) / 24)),
    );
  return coefficients.get(wind)!.map((byHour) => byHour.reduce((total, each, i) => total + each * emission[i]!, 0));
}
