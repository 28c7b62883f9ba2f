import type { Standing } from '../../data/standing.js';
import type { Fit } from '../monitoring/fit.js';

export type No2Method = { standing: Standing; fit?: Fit } & (
  | { method: 'road-2013' | 'road-2000'; a: number; b: number; c: number }
  | { method: 'ratio' }
  | { method: 'all' }
  | ({ method: 'exponential'; ozone: { day: number; night: number }; betaByDay: number } & Record<
      'stacks' | 'vehicles',
      { alpha: number; gamma: number }
    >)
  | { method: 'power'; a: number; b: number }
);

/**
 * The NO2 contribution in ppm, from the NOx contribution R and the backgrounds, B being that of NOx.
 * - `road-2013`, `road-2000`: a·R^b·(1 − B/(R+B))^c (road manual)
 * - `ratio`: R × background NO2 / B
 * - `power`: a·(R+B)^b − a·B^b (NOx manual's statistical model; recalled)
 * - `all`: R
 * - `exponential` is applied on the way from each source, by `no2Share`, so R is NO2 already
 */
export function no2Contribution(method: No2Method, noxPpm: number, background: { NOx: number; NO2: number }): number {
  if (noxPpm === 0) return 0;
  const totalPpm = noxPpm + background.NOx;
  switch (method.method) {
    case 'all':
    case 'exponential':
      return noxPpm;
    case 'ratio':
      return (noxPpm * background.NO2) / background.NOx;
    case 'power':
      return method.a * (totalPpm ** method.b - background.NOx ** method.b);
    default:
      // One exponential is quicker over a grid than two powers.
      return method.a * Math.exp(method.b * Math.log(noxPpm) + method.c * Math.log(noxPpm / totalPpm));
  }
}

/** Whether a method needs the backgrounds of NOx and NO2. */
export const needsBackground = ({ method }: Pick<No2Method, 'method'>): boolean =>
  method !== 'all' && method !== 'exponential';

/** The exponential model for one source at one time of day. `perM` is γ·O₃. */
export interface Ageing {
  alpha: number;
  beta: number;
  perM: number;
}

/** With any other method there is none. */
export function ageingOf(
  method: No2Method | undefined,
  kind: 'stacks' | 'vehicles',
  isDay: boolean,
): Ageing | undefined {
  if (method?.method !== 'exponential') return undefined;
  const { alpha, gamma } = method[kind];
  return { alpha, beta: isDay ? method.betaByDay : 0, perM: gamma * method.ozone[isDay ? 'day' : 'night'] };
}

/** NO2/NOx at distance R (指数近似モデルⅠ; recalled): 1 − α/(1+β)·(exp(−γ·O₃·R) + β). The same form serves in calm (ours). */
export function no2Share({ alpha, beta, perM }: Ageing, distanceM: number): number {
  return 1 - (alpha / (1 + beta)) * (Math.exp(-perM * distanceM) + beta);
}
