import type { Pollutant } from '../../data/substances.js';

/** The factor from each unit that a pollutant is measured in, to ppm or mg/m³. */
export function concentrationUnits(pollutant: Pollutant): Record<string, number> {
  return pollutant === 'SPM' ? { 'mg/m3': 1, 'ug/m3': 0.001 } : { ppm: 1, ppb: 0.001, '0.1ppm': 0.1 };
}

/** No ambient annual mean comes near these, in ppm or mg/m³. Larger numbers are in ppb or µg/m³. */
export function mostAnnualMean(pollutant: Pollutant): number {
  return pollutant === 'CO' ? 20 : 0.5;
}
