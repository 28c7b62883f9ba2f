/** The road manual's dispersion coefficients (道路環境影響評価の技術手法). Standing: read. */
export const ROAD = {
  sigmaY: { factor: 0.46, exponent: 0.81 },
  sigmaZ: { factor: 0.31, exponent: 0.83, initialM: 1.5, initialWithBarrierM: 4.0 },
  /** A noise barrier counts in σz₀ from this height. */
  barrierFromM: 3,
  puff: { alpha: 0.3, gammaDay: 0.18, gammaNight: 0.09, firstDayHour: 8, lastDayHour: 19 },
  /** Wind of this speed or less, at source height, is weak. */
  weakWindMS: 1.0,
  section: { nearSpacingM: 2, nearReachM: 20, farSpacingM: 10, farReachM: 200 },
} as const;

/** A road's source lies this far above its surface or top edge. Source: road manual. Standing: recalled. */
export const SOURCE_ABOVE_ROAD_M = 1;

/** Whether an hour from 1 to 24 lies in the road manual's day, 7:00 to 19:00. */
export function isDayHour(hour: number): boolean {
  return hour >= ROAD.puff.firstDayHour && hour <= ROAD.puff.lastDayHour;
}
