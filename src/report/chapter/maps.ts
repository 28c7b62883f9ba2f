import { groups } from 'd3-array';
import { isPrecursor } from '../../../data/substances.js';
import type { CaseResult } from '../../assessment/case-result.js';
import { type GridResult, mapsOf } from '../../assessment/grid.js';
import type { Figures } from '../../figures/cache.js';
import { t } from '../../language.js';
import { quantityName, quantityTitle } from '../../wording/terms.js';
import { type Block, figure, paragraph, when } from './blocks.js';
import { inCases } from './uses.js';

/** NOx is only a step on the way to NO2, so the chapter then leaves its maps out. */
export function chapterGrids({ scenarioCase, grids }: CaseResult): GridResult[] {
  return grids.filter(({ pollutant }) => !isPrecursor(pollutant, scenarioCase.pollutants));
}

/** The sections' profiles and the conditions' axes, then the maps. */
export async function mapBlocks(cases: readonly CaseResult[], figures: Figures): Promise<Block[]> {
  const blocks: Block[] = [];
  for (const { scenarioCase: owner } of cases) {
    for (const { profile, picture } of await figures.profiles(owner))
      blocks.push(figure(inCases(t`Concentration against distance, ${profile.name}`, [owner.name], cases), picture));
  }
  for (const result of cases) {
    const { name, pollutants } = result.scenarioCase;
    for (const { axis, picture } of await figures.axes(result)) {
      if (!isPrecursor(axis.quantity.pollutant, pollutants))
        blocks.push(
          figure(inCases(t`Concentration against distance, ${quantityName(axis.quantity)}`, [name], cases), picture),
        );
    }
  }
  const maps = cases.flatMap((each) => {
    const owner = each.scenarioCase;
    return chapterGrids(each)
      .flatMap((result) => mapsOf(owner, result))
      .map((grid) => ({ title: quantityTitle(grid), name: owner.name, ...figures.map(owner, grid) }));
  });
  const levelsDiffer = groups(maps, ({ title }) => title).some(
    ([, alike]) => new Set(alike.map(({ contours }) => contours.map(({ level }) => level).join())).size > 1,
  );
  return [
    ...blocks,
    ...when(levelsDiffer, () => [
      paragraph(t`The contour levels differ between cases, so compare the maps by their legends.`),
    ]),
    ...maps.map(({ title, name, picture }) => figure(inCases(title, [name], cases), picture)),
  ];
}
