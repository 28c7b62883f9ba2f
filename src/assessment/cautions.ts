// Warnings that only the results can show.
import { max } from 'd3-array';
import { listSome, type Warnings } from '../faults.js';
import { covers } from '../geometry/grid.js';
import { insideTest } from '../geometry/polygon.js';
import { t } from '../language.js';
import { type Case, roadUnder } from '../scenario/model.js';
import type { CaseResult } from './assess.js';
import { givenLevels, type GridResult } from './grid.js';

function warnOfNo2AboveNox({ scenarioCase, results, grids }: CaseResult, warnings: Warnings): void {
  const nox = new Map(
    results
      .filter((each) => each.pollutant === 'NOx' && each.period === 'year')
      .map((each) => [each.receptor, each.contribution]),
  );
  const places = results
    .filter((each) => each.pollutant === 'NO2' && each.period === 'year' && each.contribution > nox.get(each.receptor)!)
    .map((each) => each.receptor);
  const [gridNo2, gridNox] = ['NO2', 'NOx'].map((name) => grids.find((each) => each.pollutant === name)?.contribution);
  if (gridNo2?.some((value, i) => value > gridNox![i]!)) places.push(t`part of the grid`);
  if (places.length === 0) return;
  warnings.add(
    scenarioCase.place,
    t`The conversion gives more NO2 than NOx at ${listSome(places)}, as the road formulas do in clean air.`,
    t`Its answer is kept. Check the NOx background, or use no2: ratio.`,
  );
}

/** A named receptor above the grid's maximum shows that the grid has missed the peak. */
function warnOfMissedPeak({ scenarioCase, results, grids }: CaseResult, warnings: Warnings): void {
  const isInside = scenarioCase.siteBoundary && insideTest(scenarioCase.siteBoundary);
  const higher = grids.flatMap(({ pollutant, period, grid, maximum }) =>
    results.filter(
      ({ x, y, z, ...each }) =>
        each.pollutant === pollutant &&
        each.period === period &&
        z === grid.heightM &&
        covers(grid, [x, y]) &&
        !isInside?.([x, y]) &&
        each.contribution > 1.1 * maximum.value,
    ),
  );
  if (higher.length === 0) return;
  const names = listSome([...new Set(higher.map((each) => each.receptor))]);
  warnings.add(
    scenarioCase.place,
    t`The grid's maximum is below the value at ${names}, so the grid misses the peak.`,
    t`Make its \`spacing\` finer.`,
  );
}

/** A maximum on the grid's border may be higher beyond it. A road that leaves the grid is no such sign. */
export function peaksBeyondGrid(owner: Case, { grid, maximum: { at, value } }: GridResult): boolean {
  const inner = {
    ...grid,
    westM: grid.westM + grid.spacingM / 2,
    southM: grid.southM + grid.spacingM / 2,
    columns: grid.columns - 1,
    rows: grid.rows - 1,
  };
  return value > 0 && !covers(inner, at) && !roadUnder(owner.roads, at, grid.spacingM);
}

function warnOfMaps({ scenarioCase, grids }: CaseResult, warnings: Warnings): void {
  const names = (some: GridResult[]): string => listSome([...new Set(some.map(({ pollutant }) => pollutant))]);
  const cut = grids.filter((each) => peaksBeyondGrid(scenarioCase, each));
  if (cut.length > 0)
    warnings.add(
      scenarioCase.place,
      t`The maximum of ${names(cut)} is on the grid's edge, so a higher value may lie outside.`,
      t`Make the grid larger.`,
    );
  const blank = grids.filter((each) => (givenLevels(scenarioCase, each)?.[0] ?? 0) > max(each.contribution)!);
  if (blank.length > 0)
    warnings.add(
      scenarioCase.place,
      t`Every level for ${names(blank)} is above the contribution, so its map is blank.`,
      t`Give levels of the contribution alone, without the background.`,
    );
}

export function warnOfResults(result: CaseResult, warnings: Warnings): void {
  warnOfNo2AboveNox(result, warnings);
  warnOfMissedPeak(result, warnings);
  warnOfMaps(result, warnings);
}
