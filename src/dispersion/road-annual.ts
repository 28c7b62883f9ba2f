import { isDayHour } from '../../data/road.js';
import type { Rose } from '../weather/rose.js';
import type { WindByHour } from '../weather/wind-by-hour.js';
import { BASE_LENGTH, PUFF_DAY, PUFF_NIGHT, type RoadBase } from './road-line.js';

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
    wind.reduce((sum, rose, i) => {
      const [plumes, puff] = hourTerms(base, rose, i + 1);
      return sum + emission[i]! * (plumes + puff);
    }, 0) / 24
  );
}

const UNIT_BASES = Array.from({ length: BASE_LENGTH }, (_, k) =>
  Float64Array.from({ length: BASE_LENGTH }, (_, i) => Number(i === k)),
);

/** The annual mean is linear in the base concentrations. These are its 18 weights. */
export function foldRoadWeights(wind: WindByHour, emission: readonly number[]): number[] {
  return UNIT_BASES.map((base) => roadAnnualMean(base, wind, emission));
}
