/** NO2 = a·R^b·(1 − B/(R+B))^c. Source: the road manual's 2013 and 2000 editions. */
export const NO2_ROAD = {
  'road-2013': { a: 0.0714, b: 0.438, c: 0.801, standing: 'read' },
  // One printed value is reproduced, which does not pin the exponents down.
  'road-2000': { a: 0.0587, b: 0.416, c: 0.63, standing: 'recalled' },
} as const;

/** The exponential model (指数近似モデルⅠ; recalled). γ is per ppm of ozone and metre. */
export const NO2_EXPONENTIAL = {
  stacks: { alpha: 0.83, gamma: 0.0062 },
  vehicles: { alpha: 0.8, gamma: 0.208 },
  betaByDay: 0.3,
};
