import { groups } from 'd3-array';
import { isFall } from '../../data/substances.js';
import type { Field } from '../engine/fields.js';
import { nearTest } from '../geometry/box-index.js';
import { type Grid, gridPoint } from '../geometry/grid.js';
import type { XY } from '../geometry/plane.js';
import { insideTest } from '../geometry/polygon.js';
import { type Case, EXISTING, GRID_MAXIMUM, isOneHour, PROJECT_MAXIMUM, type Receptor } from '../scenario/model.js';
import { groupsGiving, hasOwnShare } from '../scenario/sources/kinds.js';
import { dailyValue } from './conversions.js';
import { backgroundFor, fieldsFor, projectOf, type Quantity, totalOf } from './quantities.js';
import { dailyMethodFor } from './receptor.js';

export type Statistic = 'daily' | 'maximum' | 'project';

/** One quantity over a case's grid. */
export interface GridResult extends Quantity {
  grid: Grid;
  contribution: Float64Array;
  background?: number;
  /** Hour by hour, the highest hour's contribution. */
  highestHour?: Float64Array;
  /** Set where the result stands for the map of another statistic, whose values are then in `contribution`. */
  statistic?: Statistic;
  /** The project's part, where something exists without it. Its maximum is also off every carriageway. */
  project?: GridResult;
  /** Computes the daily values, which only some outputs need. */
  daily?: () => Float64Array;
  /** The highest contribution, outside the site boundary if there is one. */
  maximum: { at: XY; value: number };
}

/** A test for the points that a maximum is not sought at: inside the site, and for the project's, on a carriageway. */
export function excludedBy({ siteBoundary, roads }: Case, statistic?: Statistic): (at: XY) => boolean {
  const isInside = siteBoundary && insideTest(siteBoundary);
  const byWidth = groups(statistic === 'project' ? roads : [], ({ shape }) => shape.widthM).map(([widthM, alike]) => ({
    widthM,
    isNear: nearTest(alike.flatMap(({ segments }) => segments)),
  }));
  return (at) => Boolean(isInside?.(at)) || byWidth.some(({ widthM, isNear }) => isNear(at, widthM / 2));
}

/** The highest receptor that is not excluded. Of equals, the first from the south-west. */
export function gridMaximum(grid: Grid, values: Float64Array, isExcluded: (at: XY) => boolean): GridResult['maximum'] {
  let [best, value] = [0, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i]! > value && !isExcluded(gridPoint(grid, i))) [best, value] = [i, values[i]!];
  }
  return { at: gridPoint(grid, best), value };
}

/**
 * Whether a quantity has a grid of the project's own. A worst hour is that of all the sources together, so it has none.
 * Dust that is all the project's has one where the annual means do, for the sake of a maximum off the carriageways.
 */
export function hasProjectGrid(owner: Case, { pollutant, period }: Quantity): boolean {
  const hasAnnualShare = owner.hasAnnual && hasOwnShare(owner, false);
  if (!isFall(pollutant)) return !isOneHour(period) && hasAnnualShare;
  return groupsGiving(owner, true).has(EXISTING) ? hasOwnShare(owner, true) : hasAnnualShare;
}

function projectGrid(
  owner: Case,
  grid: Grid,
  quantity: Quantity,
  valuesOf: () => Float64Array,
): GridResult | undefined {
  if (!hasProjectGrid(owner, quantity)) return undefined;
  const contribution = valuesOf();
  const maximum = gridMaximum(grid, contribution, excludedBy(owner, 'project'));
  // A grid that lies wholly on carriageways still has its map.
  const anywhere = maximum.value < 0 ? gridMaximum(grid, contribution, excludedBy(owner)) : maximum;
  return { ...quantity, grid, contribution, statistic: 'project', maximum: anywhere };
}

/** The receptor that stands at a result's maximum. */
export const maximumReceptor = ({ background }: Case, { maximum, grid, statistic }: GridResult): Receptor => ({
  name: statistic === 'project' ? PROJECT_MAXIMUM : GRID_MAXIMUM,
  at: maximum.at,
  heightM: grid.heightM,
  background,
});

/** Some grids, and after them the project's parts. */
export const withProjects = (grids: readonly GridResult[]): GridResult[] => [
  ...grids,
  ...grids.flatMap(({ project }) => project ?? []),
];

export function assessGrid(scenarioCase: Case, grid: Grid, quantity: Quantity, all: readonly Field[]): GridResult {
  const contribution = totalOf(quantity, scenarioCase, fieldsFor(quantity, all));
  const background = backgroundFor(quantity, scenarioCase, scenarioCase.background);
  const method = dailyMethodFor(quantity, scenarioCase);
  const daily =
    method && background !== undefined
      ? () => contribution.map((value) => dailyValue(method, value, background))
      : undefined;
  const project = projectGrid(scenarioCase, grid, quantity, () =>
    hasOwnShare(scenarioCase, isFall(quantity.pollutant))
      ? projectOf(quantity, scenarioCase, all, contribution)
      : contribution,
  );
  return {
    ...{ ...quantity, grid, contribution, background, daily, project },
    maximum: gridMaximum(grid, contribution, excludedBy(scenarioCase)),
  };
}

/** The scenario's own levels for a map, if it gives any. */
export function givenLevels({ maps }: Case, { pollutant, period, statistic }: GridResult): number[] | undefined {
  if (statistic === 'project') return maps?.levels[`${pollutant}-project`];
  return statistic ? undefined : maps?.levels[isOneHour(period) ? `${pollutant}-one-hour` : pollutant];
}

const mapped = new WeakMap<GridResult, GridResult[]>();

/** What is mapped of a result: its contribution, the project's part, and with hour by hour its daily values and highest hours. */
export function mapsOf(owner: Case, result: GridResult): GridResult[] {
  const other = (statistic: GridResult['statistic'], values?: Float64Array): GridResult[] =>
    values
      ? [{ ...result, statistic, contribution: values, maximum: gridMaximum(result.grid, values, excludedBy(owner)) }]
      : [];
  if (!owner.hourly) return withProjects([result]);
  if (!mapped.has(result))
    mapped.set(result, [
      ...withProjects([result]),
      ...other('daily', result.daily?.()),
      ...other('maximum', result.highestHour),
    ]);
  return mapped.get(result)!;
}
