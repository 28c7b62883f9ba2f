import type { Field } from '../engine/fields.js';
import { type Grid, gridPoint } from '../geometry/grid.js';
import type { Polygon, XY } from '../geometry/plane.js';
import { insideTest } from '../geometry/polygon.js';
import { type Case, isOneHour } from '../scenario/model.js';
import { dailyValue } from './conversions.js';
import { backgroundFor, fieldsFor, type Quantity, totalOf } from './quantities.js';
import { dailyMethodFor } from './receptor.js';

/** One quantity over a case's grid. */
export interface GridResult extends Quantity {
  grid: Grid;
  contribution: Float64Array;
  background?: number;
  /** Hour by hour, the highest hour's contribution. */
  highestHour?: Float64Array;
  /** Set where the result stands for the map of another statistic, whose values are then in `contribution`. */
  statistic?: 'daily' | 'maximum';
  /** Computes the daily values, which only some outputs need. */
  daily?: () => Float64Array;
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

export function assessGrid(scenarioCase: Case, grid: Grid, quantity: Quantity, all: readonly Field[]): GridResult {
  const contribution = totalOf(quantity, scenarioCase, fieldsFor(quantity, all));
  const background = backgroundFor(quantity, scenarioCase, scenarioCase.background);
  const method = dailyMethodFor(quantity, scenarioCase);
  const daily =
    method && background !== undefined
      ? () => contribution.map((value) => dailyValue(method, value, background))
      : undefined;
  return {
    ...quantity,
    grid,
    contribution,
    background,
    daily,
    maximum: gridMaximum(grid, contribution, scenarioCase.siteBoundary),
  };
}

/** The scenario's own levels for a map, if it gives any. */
export function givenLevels({ maps }: Case, { pollutant, period, statistic }: GridResult): number[] | undefined {
  return statistic ? undefined : maps?.levels[isOneHour(period) ? `${pollutant}-one-hour` : pollutant];
}

const mapped = new WeakMap<GridResult, GridResult[]>();

/** What is mapped of a result: its contribution, and with hour by hour its daily values and highest hours. */
export function mapsOf(owner: Case, result: GridResult): GridResult[] {
  const other = (statistic: GridResult['statistic'], values?: Float64Array): GridResult[] =>
    values
      ? [{ ...result, statistic, contribution: values, maximum: gridMaximum(result.grid, values, owner.siteBoundary) }]
      : [];
  if (!owner.hourly) return [result];
  if (!mapped.has(result))
    mapped.set(result, [result, ...other('daily', result.daily?.()), ...other('maximum', result.highestHour)]);
  return mapped.get(result)!;
}
