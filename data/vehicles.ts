// Vehicles' emission factors in g/km, by class.

/**
 * The curves for 2030: A/V + B·V + C·V² + D, for V in km/h. Source: road manual, 2013. Standing: recalled, and checked
 * against 12 printed values. The ranges of speed are recalled.
 */
export const CURVES = {
  year: 2030,
  speedsKmH: { small: [20, 110], large: [20, 90] },
  NOx: {
    small: [-0.19696891, -0.00266758, 0.00002001, 0.12803385],
    large: [1.51907564, -0.02047372, 0.0001719, 0.85845306],
  },
  SPM: {
    small: [0.0066267499, -0.0000858465, 0.000000801, 0.0025264717],
    large: [0.0733023707, -0.0002637561, 0.0000021092, 0.0120059692],
  },
} as const;

/** The first table's printed factors, model-transcribed from a published assessment. Standing: read. */
export const PRINTED_FACTORS = [
  { year: 2025, speedKmH: 30, vehicleClass: 'small', NOx: 0.061, SPM: 0.000903 },
  { year: 2025, speedKmH: 30, vehicleClass: 'large', NOx: 0.552, SPM: 0.008819 },
  { year: 2025, speedKmH: 50, vehicleClass: 'small', NOx: 0.042, SPM: 0.000377 },
  { year: 2025, speedKmH: 50, vehicleClass: 'large', NOx: 0.361, SPM: 0.005798 },
  { year: 2025, speedKmH: 60, vehicleClass: 'small', NOx: 0.038, SPM: 0.000377 },
  { year: 2025, speedKmH: 60, vehicleClass: 'large', NOx: 0.335, SPM: 0.005213 },
] as const;

/**
 * The first year with a table. At the three printed speeds its factors are these multiples of the curves within 0.6%,
 * and the multiples give its other speeds. Standing: ours.
 */
export const FIRST_TABLE = {
  year: 2025,
  NOx: { small: 1.031, large: 1.225 },
  SPM: { small: 1.017, large: 1.044 },
} as const;

/** The gradient correction's k, uphill then downhill, below 60 km/h and from it. Source: road manual. Standing: recalled. */
export const GRADIENT = {
  mostPercent: 4,
  fastFromKmH: 60,
  NOx: { small: { slow: [0.4, 0.08], fast: [0.31, 0.16] }, large: { slow: [0.52, 0.15], fast: [0.49, 0.2] } },
  SPM: { small: { slow: [0.5, 0.08], fast: [0.76, 0.13] }, large: { slow: [0.25, 0.11], fast: [0.39, 0.12] } },
} as const;

/** Whether the curves, the gradient correction and the fleet's tables cover a substance. */
export const hasVehicleData = (name: string): name is 'NOx' | 'SPM' => Object.hasOwn(CURVES, name);
