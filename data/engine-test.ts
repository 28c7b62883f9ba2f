// Off-road engines' exhaust test. "Attachment 43" is a scan of parts of Japan's type-approval procedure.

/** g/mol. THC and NMHC are CH1.85, and NOx counts as NO2. Source: Attachment 43, annex 7, 1.1. Standing: read. */
export const MOLAR_MASS = {
  air: 28.96559,
  water: 18.01528,
  C: 12.0107,
  H: 1.00794,
  O: 15.9994,
  CO: 28.0101,
  THC: 13.875389,
  NMHC: 13.875389,
  NOx: 46.0055,
  CO2: 44.0095,
} as const;

/** J/(mol·K). Source: Attachment 43, annex 7, 1.1. Standing: read. */
export const GAS_CONSTANT = 8.314472;

/** Dry air's CO2, its O2 and CO2 together in mol/mol, and cp/cv. Source: Attachment 43, annex 7. Standing: read. */
export const AIR = { co2Ppm: 375, oxygenAndCo2: 0.20982, heatRatio: 1.399 } as const;

/** The mass method's standard air. Source: Attachment 43, annex 8, 3.4. Standing: read. */
export const STANDARD_AIR = { kelvin: 273.15, kPa: 101.325, densityKgM3: 1.293 } as const;

/** Sutherland's model of air's viscosity. Source: Attachment 43, annex 7's appendix, table 4. Standing: read. */
export const SUTHERLAND = { viscosityPaS: 1.716e-5, kelvin: 273, constantK: 111 } as const;

/** Atoms of H and O to one of C in No. 2 diesel. Source: Attachment 43, annex 7, table 1. Standing: checked (0.869 carbon). */
export const DIESEL = { hydrogen: 1.8, oxygen: 0 } as const;

/** u, in g of gas per ppm and kg of a diesel's exhaust. Source: Attachment 43, annex 8, tables 1 and 2. Standing: read. */
export const DENSITY_RATIOS = {
  raw: { CO: 0.000966, THC: 0.000479, NMHC: 0.000479, NOx: 0.001587, CO2: 0.001518 },
  dilute: { CO: 0.000967, THC: 0.00048, NMHC: 0.00048, NOx: 0.001588, CO2: 0.001519 },
} as const;

/** What may stand for 1/(1 − pr/pb), the water that a chiller leaves. Source: Attachment 43, annex 8, 2.2. Standing: read. */
export const CHILLER_FACTOR = 1.008;

/** The share of NOx that the chemical balance takes as NO. Source: Attachment 43, annex 7, 2.3. Standing: read. */
export const NO_SHARE = 0.75;

/** Source: Attachment 43, annex 1, 1. Standing: read. */
export const EIGHT_MODES = [
  { speed: 'rated', torquePercent: 100, weight: 0.15 },
  { speed: 'rated', torquePercent: 75, weight: 0.15 },
  { speed: 'rated', torquePercent: 50, weight: 0.15 },
  { speed: 'rated', torquePercent: 10, weight: 0.1 },
  { speed: 'intermediate', torquePercent: 100, weight: 0.1 },
  { speed: 'intermediate', torquePercent: 75, weight: 0.1 },
  { speed: 'intermediate', torquePercent: 50, weight: 0.1 },
  { speed: 'idle', torquePercent: 0, weight: 0.15 },
] as const;

/** Steady modes, with a straight ramp between each two. Source: Attachment 43, annex 1, 2. Standing: read. */
export const RAMPED_MODAL = {
  rampS: 20,
  modes: [
    { speed: 'idle', torquePercent: 0, seconds: 126 },
    { speed: 'intermediate', torquePercent: 100, seconds: 159 },
    { speed: 'intermediate', torquePercent: 50, seconds: 160 },
    { speed: 'intermediate', torquePercent: 75, seconds: 162 },
    { speed: 'rated', torquePercent: 100, seconds: 246 },
    { speed: 'rated', torquePercent: 10, seconds: 164 },
    { speed: 'rated', torquePercent: 75, seconds: 248 },
    { speed: 'rated', torquePercent: 50, seconds: 247 },
    { speed: 'idle', torquePercent: 0, seconds: 128 },
  ],
} as const;

/** The NRTC's two runs. Source: Attachment 43, annex 8, 4.1.1. Standing: read. */
export const RUN_WEIGHTS = { cold: 0.1, hot: 0.9, test: 1 } as const;

/** Source: Attachment 43, 8.1.8.7, 8.1.11.1, annexes 7 and 8 and their appendices. Standing: read. */
export const LIMITS = {
  leakPercent: 0.5,
  quenchPercent: 2,
  humidityGKg: 25,
  effectiveWeight: 0.005,
  calibration: {
    points: { mass: { PDP: 6, CFV: 8, SSV: 16 }, molar: { PDP: 6, CFV: 7, SSV: 7 } },
    fitPercent: 0.5,
    scatterPercent: 0.3,
    determination: 0.995,
  },
} as const;

/** Cut from the scan. Source: UN GTR 11, and ISO 8178 for carbon. Standing: recalled. */
export const RECALLED_LIMITS = {
  driftPercent: 4,
  carbonPercent: 6,
  workPercent: { min: 85, max: 105 },
  mode: { speedShare: 0.01, leastRpm: 3, torqueShare: 0.02 },
} as const;

/**
 * The regression of actual on target. `error` is a share of the 100% speed, or of the map's greatest torque or power.
 * So is `intercept`, but for the NRTC's speed, where it is a share of idle; `floor` is its least value in N·m or kW.
 * Cut from the scan. Source: UN GTR 11. Standing: recalled.
 */
export const REGRESSION_LIMITS = {
  NRTC: {
    speed: { error: 0.05, slope: { min: 0.95, max: 1.03 }, determination: 0.97, intercept: 0.1, floor: 0 },
    torque: { error: 0.1, slope: { min: 0.83, max: 1.03 }, determination: 0.85, intercept: 0.02, floor: 20 },
    power: { error: 0.1, slope: { min: 0.89, max: 1.03 }, determination: 0.91, intercept: 0.02, floor: 4 },
  },
  'ramped-modal': {
    speed: { error: 0.01, slope: { min: 0.99, max: 1.01 }, determination: 0.99, intercept: 0.01, floor: 0 },
    torque: { error: 0.02, slope: { min: 0.98, max: 1.02 }, determination: 0.95, intercept: 0.02, floor: 20 },
    power: { error: 0.02, slope: { min: 0.98, max: 1.02 }, determination: 0.95, intercept: 0.02, floor: 4 },
  },
} as const;

/** A pump's line holds for one speed setting: how far from it counts as the same. Standing: ours. */
export const PUMP_SPEED_PERCENT = 5;
