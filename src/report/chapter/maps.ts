import type { CaseResult } from '../../assessment/assess.js';
import { type GridResult, mapsOf } from '../../assessment/grid.js';
import { t } from '../../language.js';
import type { Figures } from '../figures.js';
import { quantityTitle } from '../terms.js';
import { type Block, figure } from './blocks.js';
import { inCases } from './uses.js';

/** NOx is only a step on the way to NO2, so the chapter then leaves its maps out. */
export function chapterGrids({ scenarioCase, grids }: CaseResult): GridResult[] {
  return grids.filter(({ pollutant }) => pollutant !== 'NOx' || !scenarioCase.pollutants.includes('NO2'));
}

/** The sections' profiles, then the maps. */
export async function mapBlocks(cases: readonly CaseResult[], figures: Figures): Promise<Block[]> {
  const blocks: Block[] = [];
  for (const { scenarioCase: owner } of cases) {
    for (const { profile, picture } of await figures.profiles(owner))
      blocks.push(figure(inCases(t`Concentration against distance, ${profile.name}`, [owner.name], cases), picture));
  }
  for (const each of cases) {
    const owner = each.scenarioCase;
    for (const grid of chapterGrids(each).flatMap((result) => mapsOf(owner, result)))
      blocks.push(figure(inCases(quantityTitle(grid), [owner.name], cases), figures.map(owner, grid).picture));
  }
  return blocks;
}
