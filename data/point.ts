// The NOx manual's coefficients (窒素酸化物総量規制マニュアル 新版). Standing: read, unless marked.
import type { Stability } from './weather.js';

/** σ = g·xᵃ up to a distance, as a, g and that distance in metres. The last piece has no end. */
export type SigmaPieces = readonly (readonly [a: number, g: number, upToM?: number | undefined])[];

export const WHOLE_CLASSES = ['A', 'B', 'C', 'D', 'E', 'F', 'G'] as const;
export type WholeClass = (typeof WHOLE_CLASSES)[number];

/** Class A is recalled. */
// prettier-ignore
export const SIGMA_Y: Record<WholeClass, SigmaPieces> = {
  A: [[0.901, 0.426, 1000], [0.851, 0.602]],
  B: [[0.914, 0.282, 1000], [0.865, 0.396]],
  C: [[0.924, 0.1772, 1000], [0.885, 0.232]],
  D: [[0.929, 0.1107, 1000], [0.889, 0.1467]],
  E: [[0.921, 0.0864, 1000], [0.897, 0.1019]],
  F: [[0.929, 0.0554, 1000], [0.889, 0.0733]],
  G: [[0.921, 0.038, 1000], [0.896, 0.0452]],
};

// prettier-ignore
export const SIGMA_Z: Record<WholeClass, SigmaPieces> = {
  A: [[1.122, 0.08, 300], [1.514, 0.00855, 500], [2.109, 0.000212]],
  B: [[0.964, 0.1272, 500], [1.094, 0.057]],
  C: [[0.918, 0.1068]],
  D: [[0.826, 0.1046, 1000], [0.632, 0.4, 10_000], [0.555, 0.811]],
  E: [[0.788, 0.0928, 1000], [0.565, 0.433, 10_000], [0.415, 1.732]],
  F: [[0.784, 0.0621, 1000], [0.526, 0.37, 10_000], [0.323, 2.41]],
  G: [[0.794, 0.0373, 1000], [0.637, 0.1105, 2000], [0.431, 0.529, 10_000], [0.222, 3.62]],
};

/** The weak-wind puff's α and γ, and the wind profile's exponent p. A class between two has their mean p (ours). */
export const BY_CLASS: Record<Stability, { alpha: number; gamma: number; p: number }> = {
  A: { alpha: 0.748, gamma: 1.569, p: 0.1 },
  'A-B': { alpha: 0.659, gamma: 0.862, p: 0.125 },
  B: { alpha: 0.581, gamma: 0.474, p: 0.15 },
  'B-C': { alpha: 0.502, gamma: 0.314, p: 0.175 },
  C: { alpha: 0.435, gamma: 0.208, p: 0.2 },
  'C-D': { alpha: 0.342, gamma: 0.153, p: 0.225 },
  D: { alpha: 0.27, gamma: 0.113, p: 0.25 },
  E: { alpha: 0.239, gamma: 0.067, p: 0.25 },
  F: { alpha: 0.239, gamma: 0.048, p: 0.3 },
  G: { alpha: 0.239, gamma: 0.029, p: 0.3 },
};

/** Calm's α is the weak wind's plus this. */
export const CALM_ALPHA_STEP = 0.2;

/** ΔH = factor·QH^0.5·u^−0.75. */
export const CONCAWE_FACTOR = 0.175;

/** Single numbers that are recalled, by the names under which a scenario overrides them. */
export const RECALLED = {
  /** g/Nm³ and cal/g·K of flue gas, and the air's °C. */
  gas_density: 1293,
  gas_specific_heat: 0.24,
  air_temperature: 15,
  /** Briggs's rise in calm, with the gradients of potential temperature in K/m. */
  briggs_factor: 1.4,
  gradient_day: 0.003,
  gradient_night: 0.01,
  /** Weak wind's rise lies on the line from Briggs's at 0 to CONCAWE's at this speed in m/s. */
  weak_rise_speed: 2,
  /** In wind under this speed in m/s at the top, the rise keeps to that line. It is 1 or 2. */
  concawe_from: 1,
  /** Huber's downdraft: the part of the rise that is lost, and how that falls with H/Hb. */
  downdraft_loss: 0.333,
  downdraft_slope: 0.2563,
  /** A wake widens σy up to this H/Hb. */
  wake_sigma_y_ratio: 1.2,
  /** The exponential NO2 model (指数近似モデルⅠ). γ is per ppm of ozone and metre, and β is by day. */
  no2_alpha_stacks: 0.83,
  no2_gamma_stacks: 0.0062,
  no2_alpha_vehicles: 0.8,
  no2_gamma_vehicles: 0.208,
  no2_beta: 0.3,
  /** σy grows as (minutes/3) to this power. */
  averaging_exponent: 0.2,
  /** A ship's NOx in Nm³/h is this factor × (PS × load) to this power. */
  ship_nox_factor: 1.49e-3,
  ship_nox_exponent: 1.14,
};
export type Recalled = typeof RECALLED;

/** Fumigation (US EPA's screening model; read): its class, its speed in m/s, and the factors of its two distances. */
export const FUMIGATION = { stability: 'F', speedMS: 2.5, breakUp: 0.1511, layer: 6 } as const;

/** Huber's downdraft (recalled), and Huber and Snyder's wake (read). Lengths are in L, and heights in Hb. */
export const BUILDING = {
  reach: 5,
  downdraft: { from: 1.2, to: 2.5 },
  wake: { top: 1.5, cavity: 3, end: 10, growth: 0.067, startZ: 0.7, startY: 0.35, wide: 5 },
};

/**
 * The plume path coefficient T: the part of a rise in the ground by which a plume is lifted. A half is Japanese practice
 * (ERT's PSDM; recalled). A scenario may give its own for the stable classes, as CALPUFF takes 0.35 there (read).
 */
export const PLUME_PATH = { usual: 0.5, stableClasses: ['E', 'F', 'G'] } as const;
