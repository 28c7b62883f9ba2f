import { groups } from 'd3-array';
import type { CaseResult } from '../assessment/assess.js';
import { type AreaOver, areasOver, type Compared } from '../assessment/comparison.js';
import { givenLevels } from '../assessment/grid.js';
import type { Warnings } from '../faults.js';
import { t } from '../language.js';
import type { Case } from '../scenario/model.js';
import { contoursOf } from '../figures/contours.js';
import { csvText } from './csv.js';
import { differencesFrom, levelsOver, type Mapped, shareGrid } from '../figures/differences.js';
import { stemOf } from '../commands/file-names.js';
import { geotiffBytes } from './geotiff.js';
import { mapPicture } from '../figures/map/map.js';
import type { OutputFolder } from '../folder/output.js';
import { addPicture } from '../figures/picture.js';
import { yearPlots } from '../figures/plots/years.js';

export function comparisonCsv(rows: readonly Compared[]): string {
  const headings =
    'pollutant,period,receptor,case,unit,contribution,total,daily,contribution_difference,total_difference,daily_difference,percent,verdict';
  const verdict = ({ verdicts }: Compared): string =>
    verdicts.length === 0 ? '' : verdicts.every(({ met }) => met) ? 'met' : 'exceeded';
  const cells = rows.map((row) => [
    ...[row.pollutant, row.period, row.receptor, row.case, row.unit, row.contribution, row.total, row.daily],
    ...[row.difference?.contribution, row.difference?.total, row.difference?.daily, row.percent, verdict(row)],
  ]);
  return csvText([headings.split(','), ...cells]);
}

export function areasCsv(areas: readonly AreaOver[]): string {
  const cells = areas.map((each) => [
    each.pollutant,
    each.period,
    each.case,
    each.statistic,
    each.threshold,
    each.unit,
    each.area,
  ]);
  return csvText(['pollutant,period,case,statistic,threshold,unit,area_m2'.split(','), ...cells]);
}

/** Adds the cases' maps on one scale, and their differences from the first. Gives the areas over each threshold. */
export async function addComparisonMaps(
  folder: OutputFolder,
  cases: readonly CaseResult[],
  warnings: Warnings,
  options: { thresholds?: readonly number[]; signal?: AbortSignal },
): Promise<AreaOver[]> {
  const areas: AreaOver[] = [];
  const all = cases.flatMap((owner) => owner.grids.map((result): Mapped => ({ owner, result })));
  for (const [stem, alike] of groups(all, ({ result }) => stemOf(result))) {
    const levels =
      givenLevels(alike[0]!.owner.scenarioCase, alike[0]!.result) ??
      levelsOver(alike.map(({ result }) => result.contribution));
    for (const { owner, result } of alike) {
      options.signal?.throwIfAborted();
      await addPicture(
        folder,
        `maps/${owner.scenarioCase.name}/${stem}`,
        mapPicture(owner.scenarioCase, result, contoursOf(result.grid, result.contribution, levels)),
      );
      areas.push(...areasOver(owner, result, options.thresholds ?? levels));
    }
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
      await addPicture(folder, path, draw());
      await folder.add(`${path}.tif`, geotiffBytes(result.grid, change, owner.scenarioCase.crs));
    }
  }
  return areas;
}

/** Adds a plot for each quantity, if the cases are of two years or more. */
export async function addYearPlots(
  folder: OutputFolder,
  rows: readonly Compared[],
  cases: readonly Case[],
): Promise<void> {
  for (const { quantity, svg } of yearPlots(rows, cases)) await addPicture(folder, `years/${stemOf(quantity)}`, svg);
}
