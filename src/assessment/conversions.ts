import type { DailyMethod } from '../scenario/model.js';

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
