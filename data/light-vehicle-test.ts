// The light vehicles' exhaust test (軽・中量車排出ガスの測定方法). Source: Attachment 42. Standing: read, unless marked.

/**
 * By fuel: the dilution factor's k (recalled); the densities of THC and NMHC in g/L at 293 K and 101.3 kPa; and the
 * slope of NOx's humidity correction.
 */
export const FUELS = {
  petrol: { k: 13.4, THC: 0.577, NMHC: 0.577, humiditySlope: 0.0329 },
  lpg: { k: 13.4, THC: 0.577, NMHC: 0.577, humiditySlope: 0.0329 },
  cng: { k: 9.9, THC: 0.653, NMHC: 0.615, humiditySlope: 0.0329 },
  diesel: { k: 13.3, THC: 0.579, NMHC: 0.579, humiditySlope: 0.0182 },
} as const;
export type Fuel = keyof typeof FUELS;

/** In g/L. NOx counts as NO2. */
export const DENSITIES = { CO: 1.17, NOx: 1.91, CO2: 1.83 } as const;

export const JC08 = { distanceKm: 8.172, seconds: 1204, coldWeight: 0.25, hotWeight: 0.75 } as const;

/** The band around the target, and how long the speed may leave it: at a time, and in all. */
export const TRACE = { speedKmH: 2, timeS: 1, excursionS: 1, totalS: 2 } as const;

export const ROAD_LOAD = {
  speedsKmH: [20, 30, 40, 50, 60, 70, 80, 90],
  mostPrecision: 0.03,
  /** The rotating parts' equivalent mass, as a part of the kerb mass. */
  rotatingPart: 0.035,
  mostWindMS: { along: 5, across: 2 },
  /** The coefficient h from 3 pairs of runs up. It is illegible for 17 to 28, where Student's t gives 2.1. */
  h: [4.3, 3.2, 2.8, 2.6, 2.5, 2.4, 2.3, 2.3, 2.2, 2.2, 2.2, 2.2, 2.2, ...Array<number>(13).fill(2.1), 2],
} as const;
