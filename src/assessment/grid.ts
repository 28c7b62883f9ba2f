import { type Pollutant, UNIT } from '../../data/pollutants.js';
import type { GridFields } from '../engine/contributions.js';
import { type Grid, gridPoint } from '../geometry/grid.js';
import type { Polygon, XY } from '../geometry/plane.js';
import { insideTest } from '../geometry/polygon.js';
import type { Case } from '../scenario/model.js';
import { dailyValue } from './conversions.js';
import { no2Converter } from './receptor.js';

/** One pollutant over a case's grid. */
export interface GridResult {
  pollutant: Pollutant;
  unit: string;
  grid: Grid;
  contribution: Float64Array;
  daily?: Float64Array;
  /** The highest contribution, outside the site boundary if there is one. */
  maximum: { at: XY; value: number };
}

/** The highest receptor that is not inside the site. Of equals, the first from the south-west. */
export function gridMaximum(grid: Grid, values: Float64Array, site?: readonly Polygon[]): GridResult['maximum'] {
  const isInside = site && insideTest(site);
  let [best, value] = [0, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i]! > value && !isInside?.(gridPoint(grid, i))) [best, value] = [i, values[i]!];
  }
  return { at: gridPoint(grid, best), value };
}

export function assessGrid(scenarioCase: Case, grid: Grid, pollutant: Pollutant, fields: GridFields): GridResult {
  const contribution =
    pollutant === 'NO2'
      ? fields.get('NOx')!.map(no2Converter(scenarioCase, scenarioCase.background))
      : fields.get(pollutant)!;
  const background = scenarioCase.background[pollutant];
  const method = scenarioCase.conversion.daily[pollutant];
  const daily =
    method && background !== undefined ? contribution.map((value) => dailyValue(method, value, background)) : undefined;
  const maximum = gridMaximum(grid, contribution, scenarioCase.siteBoundary);
  return { pollutant, unit: UNIT[pollutant], grid, contribution, daily, maximum };
}
