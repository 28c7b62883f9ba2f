// A part's results, sorted for its tables.

import { groups, sum } from 'd3-array';
import { isFall, isPrecursor } from '../../../../data/substances.js';
import type { Result } from '../../../assessment/receptor.js';
import {
  type Case,
  conditionOf,
  GRID_MAXIMUM,
  isOneHour,
  isOnGrid,
  type Period,
  PROJECT_MAXIMUM,
  roadUnder,
} from '../../../scenario/model.js';
import { periodName, quantityName, receptorName, stemOf, substanceName, unitText } from '../../../wording/terms.js';
import type { SharedRow } from '../by-case.js';
import type { Cell } from '../cells.js';
import type { View } from '../study.js';
import { t } from '../../../language.js';

export const MOST_RESULT_ROWS = 400;

export interface Row {
  view: View;
  owner: Case;
  result: Result;
}

/** Dust's seasons share a table, and so do the named conditions. */
export const tableKey = ({ pollutant, period }: Result): string =>
  isFall(pollutant) ? pollutant : `${pollutant} ${conditionOf(period) ? 'conditions' : period}`;
export const plainPeriod = ({ period }: Result): Period => (isOneHour(period) ? 'one-hour' : period);
export const subjectOf = (result: Result): string =>
  isFall(result.pollutant) ? substanceName(result) : quantityName({ ...result, period: plainPeriod(result) });
export const withUnit = (name: string, { unit }: Pick<Result, 'unit'>): string => `${name} (${unitText(unit)})`;

/** A factor that shares its case with others has the project's maximum, and leaves the grid's to the combined effect. */
export function rowsOf(views: readonly View[]): Row[] {
  return views.flatMap((view) => {
    const own = new Set(view.results.filter(({ receptor }) => receptor === PROJECT_MAXIMUM).map(stemOf));
    return view.results
      .filter((result) => view.isWhole || result.receptor !== GRID_MAXIMUM || !own.has(stemOf(result)))
      .map((result) => ({ view, owner: view.owner, result }));
  });
}

/** NOx is only a step on the way to NO2. */
export const isStep = ({ owner, result }: Row): boolean => isPrecursor(result.pollutant, owner.pollutants);

/** What the part's own groups give. */
export const ownShare = ({ view, result }: Row): number =>
  sum(result.groups, ({ group, value }) => (view.groups.includes(group) ? value : 0));

export const isOnCarriageway = ({ owner, result }: Row): boolean =>
  isOnGrid(result.receptor) && roadUnder(owner.roads, [result.x, result.y]) !== undefined;

/** A row's case, condition, season and receptor, for a sentence. */
export function whereText({ result }: Row, hasCases: boolean): string {
  const season = isFall(result.pollutant) ? periodName(result.period) : undefined;
  const place =
    [conditionOf(result.period), receptorName(result)].filter(Boolean).join(' ') + (season ? t` (${season})` : '');
  return hasCases ? t`${place} in the case ${result.case}` : place;
}

/** Rows by case, with what several cases share once. */
export function sharedBy(rows: readonly Row[], cellsOf: (own: Row[]) => Cell[][]): SharedRow[] {
  const byCase = groups(rows, ({ owner }) => owner.name).map(([name, own]) => ({ name, cells: cellsOf(own) }));
  return groups(byCase, ({ cells }) => JSON.stringify(cells)).flatMap(([, alike]) =>
    alike[0]!.cells.map((cells) => ({ names: alike.map(({ name }) => name), cells })),
  );
}
