import type { DailyMethod, No2Method } from '../scenario/model.js';

/**
 * The NO2 contribution in ppm, from the NOx contribution R and the backgrounds, B being that of NOx.
 * - `road-2013`, `road-2000`: a·R^b·(1 − B/(R+B))^c (road manual)
 * - `ratio`: R × background NO2 / B
 * - `power`: a·(R+B)^b − a·B^b (NOx manual's statistical model; recalled)
 */
export function no2Contribution(method: No2Method, noxPpm: number, background: { NOx: number; NO2: number }): number {
  if (noxPpm === 0) return 0;
  const totalPpm = noxPpm + background.NOx;
  switch (method.method) {
    case 'ratio':
      return (noxPpm * background.NO2) / background.NOx;
    case 'power':
      return method.a * (totalPpm ** method.b - background.NOx ** method.b);
    default:
      // One exponential is quicker over a grid than two powers.
      return method.a * Math.exp(method.b * Math.log(noxPpm) + method.c * Math.log(noxPpm / totalPpm));
  }
}

/** The line of the daily value. In `road-2013`, a = a₀ + a₁e and b = b₀ + b₁e with e = exp(−R/B) (road manual; checked). */
export function dailyLine(
  method: DailyMethod,
  contribution: number,
  background: number,
): { a: number; b: number; e: number } {
  if (method.method === 'linear') return { a: method.a, b: method.b, e: 1 };
  const e = contribution === 0 ? 1 : Math.exp(-contribution / background);
  return { a: method.a0 + method.a1 * e, b: method.b0 + method.b1 * e, e };
}

/** The 98% value (NO2) or the 2% exclusion value of daily means, from the annual contribution R and background B: a·(R+B) + b. */
export function dailyValue(method: DailyMethod, contribution: number, background: number): number {
  const { a, b } = dailyLine(method, contribution, background);
  return a * (contribution + background) + b;
}
