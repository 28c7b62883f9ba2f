import { sum } from 'd3-array';
import { linearRegression, linearRegressionLine, rSquared } from 'simple-statistics';

export interface Line {
  slope: number;
  intercept: number;
  /** The standard error of the estimate. */
  error: number;
  determination: number;
  at: (x: number) => number;
}

/** Least squares of y on x (Attachment 43; read): SEE = √(Σ(y − a0 − a1·x)²/(N − 2)), r² = 1 − Σ(y − a0 − a1·x)²/Σ(y − ȳ)². */
export function fitLine(x: readonly number[], y: readonly number[]): Line {
  const points = x.map((value, i): [number, number] => [value, y[i]!]);
  const { m, b } = linearRegression(points);
  const at = linearRegressionLine({ m, b });
  const error = Math.sqrt(sum(points, ([px, py]) => (py - at(px)) ** 2) / (points.length - 2));
  return { slope: m, intercept: b, error, determination: rSquared(points, at), at };
}
