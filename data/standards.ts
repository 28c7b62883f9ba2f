import type { Pollutant } from './substances.js';

interface Standard {
  /** The limit on the 98% value (NO2) or the 2% exclusion value (the others) of daily means. */
  daily: number;
  /** NO2's standard is a zone: this is its lower end. */
  zoneFrom?: number;
  /** The limit on any one hour. For NO2 it is the upper end of a guide (短期暴露指針値), not a standard. */
  hourly?: number;
  /** The lower end of NO2's guide. */
  hourlyZoneFrom?: number;
  /** The limit on the mean of eight hours. */
  eightHours?: number;
}

/** Japan's environmental quality standards (環境基準), in ppm or mg/m³. Standing: read. */
export const STANDARDS: Partial<Record<Pollutant, Standard>> = {
  NO2: { daily: 0.06, zoneFrom: 0.04, hourly: 0.2, hourlyZoneFrom: 0.1 },
  SPM: { daily: 0.1, hourly: 0.2 },
  SO2: { daily: 0.04, hourly: 0.1 },
  CO: { daily: 10, eightHours: 20 },
};

/** Measurements count for a day, or a year, from this many valid hours. Standing: read. */
export const VALID_HOURS = { day: 20, year: 6000 } as const;
