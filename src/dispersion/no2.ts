import type { Standing } from '../../data/standing.js';
import type { Fit } from '../monitoring/fit.js';

export type No2Method = { standing: Standing; fit?: Fit } & (
  | { method: 'road-2013' | 'road-2000'; a: number; b: number; c: number }
  | { method: 'ratio' }
  | { method: 'power'; a: number; b: number }
);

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
