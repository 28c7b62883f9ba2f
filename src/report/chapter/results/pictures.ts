// A part's maps and curves. Each distinct field is drawn once.
import { greatest, groups } from 'd3-array';
import { isFall, isPrecursor } from '../../../../data/substances.js';
import { axesFor, axisResults } from '../../../assessment/axis.js';
import type { CaseResult } from '../../../assessment/case-result.js';
import { type GridResult, mapsOf } from '../../../assessment/grid.js';
import type { Result } from '../../../assessment/receptor.js';
import { Figures } from '../../../figures/cache.js';
import { Picture } from '../../../figures/picture.js';
import { t } from '../../../language.js';
import { AXIS_MAXIMUM, type Case, conditionOf, isOneHour, oneHourOf } from '../../../scenario/model.js';
import { periodName, quantityTitle, stemOf } from '../../../wording/terms.js';
import { appended, type Block, type Figure, figure, paragraph, when } from '../blocks.js';
import type { Part, View } from '../study.js';
import { inCases } from '../uses.js';

/** NOx is only a step on the way to NO2, so the chapter then leaves its maps out. */
export function chapterGrids({ scenarioCase, grids }: CaseResult): GridResult[] {
  return grids.filter(({ pollutant }) => !isPrecursor(pollutant, scenarioCase.pollutants));
}

/** Around stacks and other points, the worst hour of every wind is a bull's-eye. Its curve downwind says more. */
const hasCurve = ({ roads, points }: Case): boolean =>
  roads.length === 0 && points.length > 0 && points.every(({ footprint }) => footprint.kind === 'point');

const isSameField = (a: GridResult, b: GridResult): boolean =>
  stemOf(a) === stemOf(b) &&
  JSON.stringify(a.grid) === JSON.stringify(b.grid) &&
  a.contribution.every((value, i) => value === b.contribution[i]);

/** The text has the project's own maps, and dust's worst season. The others are in the appendix. */
export function mapBlocks(views: readonly View[], figures: Figures): Block[] {
  const whole = views.filter(({ isWhole }) => isWhole);
  const fields: { result: GridResult; names: string[]; isAppended: boolean }[] = [];
  for (const { all, owner } of whole) {
    const grids = chapterGrids(all).filter(
      ({ period, maximum }) =>
        maximum.value > 0 &&
        !(isOneHour(period) && hasCurve(owner) && !owner.terrain && !oneHourOf(owner, period)!.directions),
    );
    const worstFall = greatest(
      grids.filter(({ pollutant }) => isFall(pollutant)),
      ({ maximum }) => maximum.value,
    );
    for (const grid of grids) {
      for (const result of mapsOf(owner, grid)) {
        if (result !== grid.project && result.contribution === grid.project?.contribution) continue;
        const isAppended = (isFall(grid.pollutant) && grid !== worstFall) || result !== (grid.project ?? grid);
        const same = fields.find((each) => isSameField(each.result, result));
        if (same) same.names.push(owner.name);
        else fields.push({ result, names: [owner.name], isAppended });
      }
    }
  }
  const levelsDiffer = groups(fields, ({ result }) => stemOf(result)).some(
    ([, alike]) =>
      new Set(
        alike.map(({ result }) =>
          figures
            .contours(result)
            .map(({ level }) => level)
            .join(),
        ),
      ).size > 1,
  );
  return [
    ...fields.map(({ result, names, isAppended }) => ({
      ...figure(inCases(quantityTitle(result), names, views), figures.forChapter(result), t`Distribution`),
      isAppended,
    })),
    ...when(levelsDiffer, () => [
      paragraph(t`The contour levels differ between cases, so compare the maps by their legends.`),
    ]),
  ];
}

/** A case's maxima on the axis, under names that tell them from other cases'. A condition with no name takes the case's. */
function maximaOf({ owner, all }: View, hasCases: boolean): { owner: Case; maximum: Result }[] {
  const nameOf = (name: string | undefined): string =>
    name === undefined
      ? owner.name === 'base'
        ? periodName('one-hour')
        : owner.name
      : hasCases
        ? `${owner.name} ${name}`
        : name;
  const oneHours = owner.oneHours
    .filter(({ name, onGrid }) => name !== undefined || (onGrid && hasCurve(owner)))
    .map((each) => ({
      ...each,
      name: nameOf(each.name),
      period: `one-hour/${nameOf(each.name)}` as const,
      was: each.period,
    }));
  const named = { ...owner, oneHours };
  const known = all.results.flatMap((each) =>
    each.receptor === AXIS_MAXIMUM ? { ...each, period: oneHours.find(({ was }) => was === each.period)!.period } : [],
  );
  const found = axisResults({ ...owner, oneHours: oneHours.filter(({ was }) => was === 'one-hour') });
  return [...known, ...found]
    .filter(({ pollutant }) => !isPrecursor(pollutant, owner.pollutants))
    .map((maximum) => ({ owner: named, maximum }));
}

async function axisFigures(views: readonly View[]): Promise<Figure[]> {
  const hasCases = views.filter(({ owner }) => owner.oneHours.length > 0).length > 1;
  const maxima = views.flatMap((view) => maximaOf(view, hasCases));
  if (maxima.length === 0) return [];
  const { curvesSvg } = await import('../../../figures/plots/axis.js');
  const names = [...new Set(maxima.map(({ maximum }) => conditionOf(maximum.period)!))];
  return axesFor(maxima).map((axis) =>
    figure(
      t`${quantityTitle(axis.quantity)}, downwind on the axis`,
      new Picture(curvesSvg(axis, names, '')),
      t`Concentration downwind`,
    ),
  );
}

/** The conditions' curves along the axis, and for the appendix the sections' profiles. */
export async function curveBlocks({ views }: Part, figures: Figures): Promise<Block[]> {
  const whole = views.filter(({ isWhole }) => isWhole);
  const profiles: Figure[] = [];
  const seen = new Set<string>();
  for (const { owner } of whole) {
    for (const { profile, picture } of await figures.profiles(owner)) {
      const key = JSON.stringify([profile.name, profile.results.flat().map((each) => each.groups)]);
      const caption = inCases(t`Concentration against distance, ${profile.name}`, [owner.name], views);
      if (!seen.has(key)) profiles.push(figure(caption, picture, t`Concentration across the roads`));
      seen.add(key);
    }
  }
  return [...(await axisFigures(whole)), ...appended(profiles)];
}
