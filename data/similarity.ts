/**
 * The road model by similarity theory (Venkatram and others, 2013, the basis of R-LINE). Standing: its form is read, and
 * its constants are the paper's, recalled. The layer's depth and the calm are ours.
 */
export const SIMILARITY = {
  vonKarman: 0.4,
  /** ψ = −factor·(1 − exp(−rate·z/L)) when stable. Otherwise it follows from (1 − unstable·z/L)^¼. */
  psi: { factor: 17, rate: 0.29, unstable: 16 },
  sigmaV: { convective: 0.6, mechanical: 1.9, leastMS: 0.2 },
  /** The depth of the unstable layer, for w*. */
  layerM: 1000,
  vertical: { factor: 0.57, stable: 3, unstable: 1.5 },
  lateral: { factor: 1.6, stable: 2.5 },
  /** Slower wind at the anemometer counts as the first. More of it meanders as it falls to the second, and then all. */
  slowestMS: 0.5,
  calmMS: 0.4,
  /** What meanders is found no nearer than this. */
  nearestM: 1,
} as const;

export const ROUGHNESS_M = { least: 0.001, most: 1 } as const;

/** Above this source height, a stable plume passes over the ground beside its road (ours). */
export const RAISED_M = 5;

/** Golder's curves, 1/L = a + b·log₁₀ z₀ in 1/m, as [a, b]. Standing: recalled. G takes F's (ours). */
export const GOLDER = {
  A: [-0.096, 0.029],
  B: [-0.037, 0.029],
  C: [-0.002, 0.018],
  D: [0, 0],
  E: [0.004, -0.018],
  F: [0.035, -0.036],
  G: [0.035, -0.036],
} as const;
