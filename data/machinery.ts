export const TIERS = [2, 1, 'none'] as const;
export type Tier = (typeof TIERS)[number];

/**
 * Construction engines by rated power: NOx and PM in g/kWh, and the ISO-C1 cycle's mean fuel rate in g/kWh, each for
 * exhaust tier 2, tier 1 and none. Source: road manual. Standing: recalled.
 */
export const ENGINES = [
  { fromKW: 0, NOx: [5.3, 5.3, 6.7], SPM: [0.36, 0.53, 0.53], cycleFuel: [285, 296, 296] },
  { fromKW: 15, NOx: [5.8, 6.1, 9.0], SPM: [0.42, 0.54, 0.59], cycleFuel: [265, 279, 279] },
  { fromKW: 30, NOx: [6.1, 7.8, 13.5], SPM: [0.27, 0.5, 0.63], cycleFuel: [238, 244, 244] },
  { fromKW: 60, NOx: [5.4, 8.0, 13.9], SPM: [0.22, 0.34, 0.45], cycleFuel: [234, 239, 239] },
  { fromKW: 120, NOx: [5.3, 7.8, 14.0], SPM: [0.15, 0.31, 0.41], cycleFuel: [229, 237, 237] },
] as const;

/** The estimating tables' fuel rate is divided by this. Standing: read. */
export const FUEL_DIVISOR = 1.2;

/** The metric horsepower. */
export const KW_PER_PS = 0.73549875;

/** The substances that the table has factors for, and the one that a ship's formula gives from its power. */
export const ENGINE_SUBSTANCES = ['NOx', 'SPM'] as const;
export type EngineSubstance = (typeof ENGINE_SUBSTANCES)[number];
export const SHIP_SUBSTANCE = 'NOx';
