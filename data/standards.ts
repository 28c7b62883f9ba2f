import type { Pollutant } from './pollutants.js';

export interface Standard {
  /** The limit on the 98% value (NO2) or the 2% exclusion value (the others) of daily means. */
  daily: number;
  /** NO2's standard is a zone: this is its lower end. */
  zoneFrom?: number;
}

/** Japan's environmental quality standards (環境基準), in ppm or mg/m³. Standing: read. */
export const STANDARDS: Partial<Record<Pollutant, Standard>> = {
  NO2: { daily: 0.06, zoneFrom: 0.04 },
  SPM: { daily: 0.1 },
  SO2: { daily: 0.04 },
  CO: { daily: 10 },
};
