import { extent } from 'd3-array';
import type { CaseResult } from '../assessment/case-result.js';
import { excludedBy, gridMaximum, type GridResult } from '../assessment/grid.js';
import { contourLevels, contoursOf } from './contours.js';
import { mapPicture } from './map/map.js';
import type { Picture } from './picture.js';
import { hubsOf } from './sector-steps.js';

export type Mapped = { owner: CaseResult; result: GridResult };

/** One scale for several fields. */
export function levelsOver(fields: readonly Float64Array[]): number[] {
  return contourLevels(Float64Array.from(fields.flatMap((values) => extent(values) as number[])));
}

export const shareGrid = (a: Mapped, b: Mapped | undefined): boolean =>
  JSON.stringify(a.result.grid) === JSON.stringify(b?.result.grid);

/** Each case less the reference, with its map on one scale that is centred on zero. */
export function differencesFrom(
  reference: Mapped,
  others: readonly Mapped[],
): (Mapped & { change: Float64Array; draw: (isForChapter?: boolean) => Picture })[] {
  const changes = others.map(({ result }) =>
    result.contribution.map((value, i) => value - reference.result.contribution[i]!),
  );
  const sizes = changes.map((change) => change.map(Math.abs));
  const levels = levelsOver([Float64Array.of(0), ...sizes]).slice(-5);
  return others.map(({ owner, result }, c) => {
    const [{ grid }, change] = [result, changes[c]!];
    const draw = (isForChapter = false): Picture => {
      const hubs = [...hubsOf(owner.scenarioCase, result), ...hubsOf(reference.owner.scenarioCase, result)];
      const falls = contoursOf(
        grid,
        change.map((value) => -value),
        levels,
        hubs,
      ).map((each) => ({ ...each, level: -each.level }));
      const { at, value } = gridMaximum(grid, sizes[c]!, excludedBy(owner.scenarioCase));
      const maximum = { at, value: change.includes(value) ? value : -value };
      const contours = [...falls, ...contoursOf(grid, change, levels, hubs)];
      return mapPicture(owner.scenarioCase, { ...result, maximum }, contours, {
        reference: reference.owner.scenarioCase.name,
        isForChapter,
      });
    };
    return { owner, result, change, draw };
  });
}
