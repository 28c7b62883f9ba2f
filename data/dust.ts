/** Dust fall (降下ばいじん). Source: road manual and land-development manual. Standing: read. */
export const DUST = {
  unit: 't/km2/month',
  /** The reference value for the works' own fall. */
  reference: 10,
  /** The exponent b of the wind speed, which counts as this many m/s at least. */
  windExponent: 1,
  leastSpeedMS: 1,
  /** The integral starts this far from the receptor. */
  nearestM: 1,
  haulRoad: { widthM: 3.5, c: 2 },
} as const;

/** A haul road's a, by its surface. */
export const HAUL_SURFACES = {
  unpaved: 0.23,
  'steel-plates': 0.03,
  watered: 0.012,
  paved: 0.014,
  'tyre-wash': 0.0007,
} as const;
