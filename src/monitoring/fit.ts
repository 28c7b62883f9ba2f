import { linearRegression, linearRegressionLine, rSquared } from 'simple-statistics';
import type { Pollutant } from '../../data/substances.js';
import { type Place, refuse } from '../faults.js';
import { t } from '../language.js';
import type { StationYear } from './stations.js';

/** A conversion fitted to stations: daily = a·annual + b (`linear`), or NO2 = a·NOx^b (`power`). */
export interface Fit {
  method: 'linear' | 'power';
  /** Absent if a plain table does not say. */
  pollutant?: Pollutant;
  a: number;
  b: number;
  n: number;
  /** For `power`, of the logarithms. */
  r2: number;
  points: [x: number, y: number][];
}

const FEWEST_STATIONS = 3;

function leastSquares(
  points: [number, number][],
  what: string,
  place: Place,
): { slope: number; intercept: number; r2: number } {
  const remedy = t`Check that the files are of this pollutant, or choose more prefectures or years.`;
  if (points.length < FEWEST_STATIONS)
    refuse(place, t`${points.length} stations have ${what}, and a fit needs ${FEWEST_STATIONS}.`, remedy);
  const line = linearRegression(points);
  if (new Set(points.map(([x]) => x)).size === 1 || !(line.m > 1e-9)) {
    refuse(
      place,
      t`The ${points.length} stations' ${what} do not rise together, so no conversion can be fitted.`,
      remedy,
    );
  }
  return { slope: line.m, intercept: line.b, r2: rSquared(points, linearRegressionLine(line)) };
}

/** The daily value against the annual mean, by least squares (checked). */
export function fitDaily(stations: readonly StationYear[], pollutant: Pollutant | undefined, place: Place): Fit {
  const points = stations.flatMap((each): Fit['points'] =>
    each.daily !== undefined && (each.pollutant ?? pollutant) === pollutant ? [[each.annual, each.daily]] : [],
  );
  const { slope, intercept, r2 } = leastSquares(
    points,
    pollutant ? t`annual and daily values of ${pollutant}` : t`annual and daily values`,
    place,
  );
  return { method: 'linear', pollutant, a: slope, b: intercept, n: points.length, r2, points };
}

/** Each station's annual NOx and NO2, where both are above 0. */
export function no2Pairs(stations: readonly StationYear[]): Fit['points'] {
  const nox = new Map(stations.filter((each) => each.pollutant === 'NOx').map((each) => [each.key, each.annual]));
  return stations.flatMap(({ key, pollutant, annual }): Fit['points'] =>
    pollutant === 'NO2' && annual > 0 && nox.get(key) ? [[nox.get(key)!, annual]] : [],
  );
}

/** NO2 = a·NOx^b, by least squares on the logarithms (NOx manual; recalled). */
export function fitNo2(stations: readonly StationYear[], place: Place): Fit {
  const points = no2Pairs(stations);
  const { slope, intercept, r2 } = leastSquares(
    points.map(([x, y]) => [Math.log(x), Math.log(y)]),
    t`annual means of NOx and NO2`,
    place,
  );
  return { method: 'power', pollutant: 'NO2', a: Math.exp(intercept), b: slope, n: points.length, r2, points };
}
