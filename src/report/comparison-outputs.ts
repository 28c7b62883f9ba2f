import { extent, groups } from 'd3-array';
import type { CaseResult } from '../assessment/assess.js';
import { type AreaOver, areasOver, type Compared } from '../assessment/comparison.js';
import { gridMaximum, type GridResult } from '../assessment/grid.js';
import type { Warnings } from '../faults.js';
import type { Case } from '../scenario/model.js';
import { contourLevels, contoursOf } from './contours.js';
import { csvText } from './csv.js';
import { geotiffBytes } from './geotiff.js';
import { mapSvg } from './map/map.js';
import type { OutputFolder } from './output-folder.js';
import { stemOf } from './outputs.js';
import { addPicture } from './picture.js';
import { yearPlotSvg } from './year-plot.js';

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

const levelsOver = (fields: readonly Float64Array[]): number[] =>
  contourLevels(Float64Array.from(fields.flatMap((values) => extent(values) as number[])));

type Mapped = { owner: CaseResult; result: GridResult };

/** Each case less the reference, on one scale that is centred on zero. */
async function addDifferences(
  folder: OutputFolder,
  reference: Mapped,
  others: readonly Mapped[],
  signal?: AbortSignal,
): Promise<void> {
  const changes = others.map(({ result }) =>
    result.contribution.map((value, i) => value - reference.result.contribution[i]!),
  );
  const sizes = changes.map((change) => change.map(Math.abs));
  const levels = levelsOver([Float64Array.of(0), ...sizes]).slice(-5);
  for (const [
    c,
    {
      owner: { scenarioCase },
      result,
    },
  ] of others.entries()) {
    signal?.throwIfAborted();
    const [{ grid }, change] = [result, changes[c]!];
    const falls = contoursOf(
      grid,
      change.map((value) => -value),
      levels,
    ).map((each) => ({ ...each, level: -each.level }));
    const { at, value } = gridMaximum(grid, sizes[c]!, scenarioCase.siteBoundary);
    const maximum = { at, value: change.includes(value) ? value : -value };
    const stem = `differences/${scenarioCase.name}/${stemOf(result)}`;
    await addPicture(
      folder,
      stem,
      mapSvg(
        scenarioCase,
        { ...result, maximum },
        [...falls, ...contoursOf(grid, change, levels)],
        reference.owner.scenarioCase.name,
      ),
    );
    await folder.add(`${stem}.tif`, geotiffBytes(grid, change, scenarioCase.crs));
  }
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
    const levels = levelsOver(alike.map(({ result }) => result.contribution));
    for (const { owner, result } of alike) {
      options.signal?.throwIfAborted();
      await addPicture(
        folder,
        `maps/${owner.scenarioCase.name}/${stem}`,
        mapSvg(owner.scenarioCase, result, contoursOf(result.grid, result.contribution, levels)),
      );
      areas.push(...areasOver(owner, result, options.thresholds ?? levels));
    }
    const reference = alike.find(({ owner }) => owner === cases[0]);
    const others = alike.filter((each) => {
      const isAlike = JSON.stringify(each.result.grid) === JSON.stringify(reference?.result.grid);
      if (!isAlike)
        warnings.add(
          each.owner.scenarioCase.place,
          'It has no difference map, since the first case lacks its grid or its pollutant.',
          'Give both the same.',
        );
      return isAlike && each !== reference;
    });
    if (reference) await addDifferences(folder, reference, others, options.signal);
  }
  return areas;
}

/** Adds a plot for each quantity, if the cases are of two years or more. */
export async function addYearPlots(
  folder: OutputFolder,
  rows: readonly Compared[],
  cases: readonly Case[],
): Promise<void> {
  const dated = cases.filter(({ year }) => year !== undefined);
  if (new Set(dated.map(({ year }) => year)).size < 2) return;
  const plotted = rows.filter((row) => dated.some(({ name }) => name === row.case));
  for (const [stem, alike] of groups(plotted, stemOf))
    await addPicture(folder, `years/${stem}`, yearPlotSvg(alike, dated));
}
