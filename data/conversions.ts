/** NO2 = a·R^b·(1 − B/(R+B))^c. Source: the road manual's 2013 and 2000 editions. */
export const NO2_ROAD = {
  'road-2013': { a: 0.0714, b: 0.438, c: 0.801, standing: 'read' },
  // One printed value is reproduced, which does not pin the exponents down.
  'road-2000': { a: 0.0587, b: 0.416, c: 0.63, standing: 'recalled' },
} as const;

/** Slope a₀ + a₁e and intercept b₀ + b₁e of the daily value. Source: road manual, 2013. Standing: checked. */
export const DAILY_ROAD_2013 = {
  NO2: { a0: 1.34, a1: 0.11, b0: 0.007, b1: 0.0012 },
  SPM: { a0: 1.71, a1: 0.37, b0: 0.0063, b1: 0.0014 },
  SO2: { a0: 1.9133, a1: -0.0066, b0: 0.00022, b1: 0.00104 },
} as const;
