import { groups } from 'd3-array';
import type { Grid } from '../geometry/grid.js';
import type { CaseResult } from './case-result.js';
import type { GridResult } from './grid.js';
import type { Result } from './receptor.js';
import { judge } from './verdicts.js';

/** A result beside the reference case's, where that has the same receptor. */
export interface Compared extends Result {
  /** This case less the reference. */
  difference?: { contribution: number; total?: number; daily?: number };
  /** The difference in percent of the reference: of the totals, or with no background, of the contributions. */
  percent?: number;
}

const less = (a: number | undefined, b: number | undefined): number | undefined =>
  a === undefined || b === undefined ? undefined : a - b;

/** Every result, receptor by receptor. The first case is the reference. */
export function compareResults(cases: readonly CaseResult[]): Compared[] {
  const all = cases.flatMap(({ results }) => results);
  return groups(
    all,
    ({ pollutant, period }) => `${pollutant} ${period}`,
    ({ receptor }) => receptor,
  ).flatMap(([, byReceptor]) =>
    byReceptor.flatMap(([, alike]) => {
      const reference = alike.find((each) => each.case === cases[0]!.scenarioCase.name);
      return alike.map((each): Compared => {
        if (!reference || each === reference) return each;
        const difference = {
          contribution: each.contribution - reference.contribution,
          total: less(each.total, reference.total),
          daily: less(each.daily, reference.daily),
        };
        const [change, base] =
          difference.total === undefined
            ? [difference.contribution, reference.contribution]
            : [difference.total, reference.total!];
        return { ...each, difference, percent: base > 0 ? (100 * change) / base : undefined };
      });
    }),
  );
}

export interface AreaOver extends Pick<Result, 'case' | 'pollutant' | 'period' | 'unit'> {
  statistic: 'contribution' | 'total' | 'daily';
  threshold: number;
  /** In m², over the whole grid. */
  area: number;
}

/** Each receptor stands for its cell, which the grid's border cuts in half. */
export function areaOverM2({ columns, rows, spacingM }: Grid, values: Float64Array, threshold: number): number {
  const part = (i: number, count: number): number => (i === 0 || i === count - 1 ? 0.5 : 1);
  return (
    values.reduce(
      (cells, value, i) =>
        value > threshold ? cells + part(i % columns, columns) * part(Math.floor(i / columns), rows) : cells,
      0,
    ) *
    spacingM ** 2
  );
}

/** The area over each level of the contribution, and over each standard and target. */
export function areasOver({ scenarioCase }: CaseResult, result: GridResult, levels: readonly number[]): AreaOver[] {
  const { pollutant, period, unit, grid, contribution, background, daily } = result;
  const fields = {
    contribution,
    daily: daily?.(),
    total: background === undefined ? undefined : contribution.map((value) => value + background),
  };
  const limits = judge(result, { contribution: 0, total: fields.total && 0, daily: daily && 0 }, scenarioCase.targets);
  return [
    ...levels.map((limit) => ({ statistic: 'contribution' as const, limit })),
    ...(limits as { statistic: AreaOver['statistic']; limit: number }[]),
  ].map(({ statistic, limit }) => ({
    ...{ case: scenarioCase.name, pollutant, period, unit, statistic, threshold: limit },
    area: areaOverM2(grid, fields[statistic]!, limit),
  }));
}
