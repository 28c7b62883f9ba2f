import { groups } from 'd3-array';
import type { CaseResult } from '../assessment/case-result.js';
import { type AreaOver, areasOver, type Compared } from '../assessment/comparison.js';
import { givenLevels, withProjects } from '../assessment/grid.js';
import type { PoolOptions } from '../engine/pool.js';
import { areasCsv, comparisonCsv } from '../exports/comparison.js';
import { geotiffBytes } from '../exports/geotiff.js';
import type { Warnings } from '../faults.js';
import { contoursOf } from '../figures/contours.js';
import { differencesFrom, levelsOver, type Mapped, shareGrid } from '../figures/differences.js';
import { withDrawing } from '../figures/drawing.js';
import { mapPicture } from '../figures/map/map.js';
import type { Picture } from '../figures/picture.js';
import { yearPlots } from '../figures/plots/years.js';
import { hubsOf } from '../figures/sector-steps.js';
import type { OutputFolder } from '../folder/output.js';
import { t } from '../language.js';
import { stemOf } from '../wording/terms.js';
import { inLanes } from './lanes.js';
import { addPicture } from './pictures.js';

/** Adds the table, the cases' maps on one scale, their differences from the first, and plots by year. Gives the areas over each threshold. */
export async function addComparison(
  folder: OutputFolder,
  cases: readonly CaseResult[],
  rows: readonly Compared[],
  warnings: Warnings,
  options: { thresholds?: readonly number[] } & PoolOptions,
): Promise<AreaOver[]> {
  await folder.add('comparison.csv', comparisonCsv(rows));
  const areas: AreaOver[] = [];
  const pictures: [stem: string, picture: () => Picture | string][] = [];
  const all = cases.flatMap((owner) => withProjects(owner.grids).map((result): Mapped => ({ owner, result })));
  for (const [stem, alike] of groups(all, ({ result }) => stemOf(result))) {
    const levels =
      givenLevels(alike[0]!.owner.scenarioCase, alike[0]!.result) ??
      levelsOver(alike.map(({ result }) => result.contribution));
    for (const { owner, result } of alike) {
      pictures.push([
        `maps/${owner.scenarioCase.name}/${stem}`,
        () =>
          mapPicture(
            owner.scenarioCase,
            result,
            contoursOf(result.grid, result.contribution, levels, hubsOf(owner.scenarioCase, result)),
          ),
      ]);
      if (!result.statistic) areas.push(...areasOver(owner, result, options.thresholds ?? levels));
    }
    if (alike[0]!.result.statistic) continue;
    const reference = alike.find(({ owner }) => owner === cases[0]);
    const others = alike.filter((each) => {
      const isAlike = shareGrid(each, reference);
      if (!isAlike)
        warnings.add(
          each.owner.scenarioCase.place,
          t`It has no difference map, since the first case lacks its grid or its pollutant.`,
          t`Give both the same.`,
        );
      return isAlike && each !== reference;
    });
    for (const { owner, result, change, draw } of reference ? differencesFrom(reference, others) : []) {
      options.signal?.throwIfAborted();
      const path = `differences/${owner.scenarioCase.name}/${stem}`;
      pictures.push([path, draw]);
      await folder.add(`${path}.tif`, geotiffBytes(result.grid, change, owner.scenarioCase.crs));
    }
  }
  if (areas.length > 0) await folder.add('areas.csv', areasCsv(areas));
  const owners = cases.map(({ scenarioCase }) => scenarioCase);
  for (const { quantity, svg } of yearPlots(rows, owners)) pictures.push([`years/${stemOf(quantity)}`, () => svg]);
  await withDrawing(options, (draw) =>
    inLanes(
      pictures.map(
        ([stem, picture]) =>
          () =>
            addPicture(folder, stem, picture(), draw),
      ),
      options.signal,
    ),
  );
  return areas;
}
