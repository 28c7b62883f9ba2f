import { cross, max, sum } from 'd3-array';
import { substanceOf } from '../../data/substances.js';
import { receptorTasks, runTasks } from '../engine/fields.js';
import { listSome, type Warnings } from '../faults.js';
import { covers } from '../geometry/grid.js';
import type { XY } from '../geometry/plane.js';
import { insideTest } from '../geometry/polygon.js';
import { t } from '../language.js';
import { isChosen, PROJECT, type Receptor } from '../scenario/model.js';
import type { AssessOptions, CaseResult } from './case-result.js';
import { excludedBy, withProjects } from './grid.js';
import { assessReceptor } from './receptor.js';

/** Around a maximum, in grid steps. */
const BETWEEN = [-2 / 3, -1 / 3, 0, 1 / 3, 2 / 3];
/** A value between the receptors must be this many times the maximum to be worth a warning. */
const NOTABLE = 1.25;

/** A named receptor above the grid's maximum shows that the grid has missed the peak. Says whether it warned. */
function warnOfMissedPeak({ scenarioCase, results, grids }: CaseResult, warnings: Warnings): boolean {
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
  if (higher.length === 0) return false;
  const names = listSome([...new Set(higher.map((each) => each.receptor))]);
  warnings.add(
    scenarioCase.place,
    t`The grid's maximum is below the value at ${names}, so the grid misses the peak.`,
    t`Make its \`spacing\` finer.`,
  );
  return true;
}

/** Looks between the receptors around each annual maximum, and warns if the grid has missed a much higher value. */
export async function warnOfCoarseGrid(
  result: CaseResult,
  { backend, signal }: AssessOptions,
  warnings: Warnings,
): Promise<void> {
  if (warnOfMissedPeak(result, warnings)) return;
  const { scenarioCase: owner, grids } = result;
  const missed: { pollutant: string; ratio: number }[] = [];
  for (const { grid, maximum, pollutant, period, unit, statistic } of withProjects(grids).filter(
    (each) => each.period === 'year' && !substanceOf(each.pollutant).from,
  )) {
    const isExcluded = excludedBy(owner, statistic);
    const probes = cross(BETWEEN, BETWEEN, (i, j): XY => [
      maximum.at[0] + i * grid.spacingM,
      maximum.at[1] + j * grid.spacingM,
    ])
      .filter((at) => covers(grid, at) && !isExcluded(at))
      .map((at) => ({ name: '', at, heightM: grid.heightM, background: owner.background }));
    if (probes.length === 0) continue;
    const fields = await runTasks(receptorTasks(owner, probes, backend === 'gpu' ? 'cpu' : backend, period), {
      signal,
      workers: 1,
    });
    const valueAt = (probe: Receptor, i: number): number =>
      sum(assessReceptor(owner, probe, { pollutant, period, unit }, fields, i).groups, ({ group, value }) =>
        isChosen(group, statistic && PROJECT) ? value : 0,
      );
    const ratio = max(probes, valueAt)! / maximum.value;
    if (ratio > NOTABLE && maximum.value > 0) missed.push({ pollutant, ratio });
  }
  if (missed.length > 0) {
    const ratio = max(missed, (each) => each.ratio)!.toFixed(1);
    warnings.add(
      owner.place,
      t`The grid is too coarse to find the maximum of ${listSome([...new Set(missed.map(({ pollutant }) => pollutant))])}: between its receptors there is ${ratio} times as much.`,
      t`Make its \`spacing\` finer, or keep the sources out with \`site_boundary\`.`,
    );
  }
}
