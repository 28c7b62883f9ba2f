/** NO2 = a·R^b·(1 − B/(R+B))^c. Source: the road manual's 2013 and 2000 editions. */
export const NO2_ROAD = {
  'road-2013': { a: 0.0714, b: 0.438, c: 0.801, standing: 'read' },
  // One printed value is reproduced, which does not pin the exponents down.
  'road-2000': { a: 0.0587, b: 0.416, c: 0.63, standing: 'recalled' },
} as const;
