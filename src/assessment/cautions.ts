// Warnings that only the results can show.
import { max } from 'd3-array';
import type { Pollutant } from '../../data/substances.js';
import { FURTHEST_M } from '../engine/one-hour/axis.js';
import { listSome, type Warnings } from '../faults.js';
import { covers } from '../geometry/grid.js';
import { offsetPoint } from '../geometry/plane.js';
import { t } from '../language.js';
import { liesInCavity, warnOfCavity } from '../scenario/buildings.js';
import {
  type Case,
  conditionOf,
  GRID_MAXIMUM,
  HOURLY,
  isOnGrid,
  MAXIMA,
  PROJECT_MAXIMUM,
  roadUnder,
} from '../scenario/model.js';
import { allSources } from '../scenario/sources/kinds.js';
import { DOWNWIND } from '../weather/directions.js';
import type { AssessOptions, CaseResult } from './case-result.js';
import { givenLevels, type GridResult, mapsOf, withProjects } from './grid.js';
import type { Result } from './receptor.js';
import { judge } from './verdicts.js';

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
    t`Its answer is kept. Check the NOx background, or use conversion: { no2: ratio }.`,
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
  const cut = withProjects(grids).filter((each) => peaksBeyondGrid(scenarioCase, each));
  if (cut.length > 0)
    warnings.add(
      scenarioCase.place,
      t`The maximum of ${names(cut)} is on the grid's edge, so a higher value may lie outside.`,
      t`Make the grid larger.`,
    );
  const blank = withProjects(grids).filter(
    (each) => (givenLevels(scenarioCase, each)?.[0] ?? 0) > max(each.contribution)!,
  );
  if (blank.length > 0)
    warnings.add(
      scenarioCase.place,
      t`Every level for ${names(blank)} is above the contribution, so its map is blank.`,
      t`Give levels of the contribution alone, without the background.`,
    );
}

/** Hour by hour, the highest daily value need not be where the highest mean is. */
function warnOfRankedDays({ scenarioCase, results, grids }: CaseResult, warnings: Warnings): void {
  const backgrounds = new Map(scenarioCase.receptors.map(({ name, background }) => [name, background]));
  const constant = results
    .filter(
      ({ hourly, daily, receptor, pollutant }) =>
        hourly &&
        daily !== undefined &&
        !(backgrounds.get(receptor) ?? scenarioCase.background)[HOURLY]?.[pollutant as Pollutant],
    )
    .map(({ pollutant, receptor }) => ({ pollutant, receptor }));
  if (constant.length > 0)
    warnings.add(
      scenarioCase.place,
      t`Hour by hour, the ${listSome([...new Set(constant.map(({ pollutant }) => pollutant))])} background is constant at ${listSome([...new Set(constant.map(({ receptor }) => receptor))])}, so the ranked daily value lacks its bad days and is too low.`,
      t`Judge by the regression's value, or give measured hours.`,
    );
  for (const each of grids
    .flatMap((grid) => mapsOf(scenarioCase, grid))
    .filter(({ statistic, period }) => statistic === 'daily' && period === 'hour-by-hour')) {
    const { at, value } = each.maximum;
    const isSaid = results.some(
      (result) =>
        result.receptor === GRID_MAXIMUM &&
        result.hourly &&
        result.pollutant === each.pollutant &&
        result.verdicts.some(({ met, statistic }) => !met && statistic === 'daily'),
    );
    if (!isSaid && judge(each, { daily: value }, scenarioCase.targets).some(({ met }) => !met))
      warnings.add(
        scenarioCase.place,
        t`At (${at.join(', ')}), the ranked daily value of ${each.pollutant} passes its limit.`,
        t`Add a receptor there, at the grid's height.`,
      );
  }
}

/** The search along an axis steps by 3% of the distance. */
function isAtEdgeOfElevation({ terrain }: Case, { x, y, distance, ground }: Result): boolean {
  const around = DOWNWIND.map((way) => offsetPoint([x, y], way, 0.03 * distance!, 0));
  return ground !== undefined && around.some((at) => Number.isNaN(terrain!.at(at)));
}

function warnOfMaxima({ scenarioCase: owner, results }: CaseResult, warnings: Warnings): void {
  if (results.some(({ receptor, x, y }) => receptor === PROJECT_MAXIMUM && roadUnder(owner.roads, [x, y])))
    warnings.add(
      owner.place,
      t`Outside the site, the whole grid lies on carriageways, and so does the project's maximum.`,
      t`Make the grid larger.`,
    );
  const maxima = results.filter(({ receptor }) => MAXIMA.includes(receptor));
  const nameOf = ({ receptor, period }: Result): string =>
    (isOnGrid(receptor) ? t`the grid's maximum` : t`the maximum on the axis`) +
    (conditionOf(period) ? ` (${conditionOf(period)})` : '');
  const inCavity = maxima.filter((each) => liesInCavity(owner, each));
  warnOfCavity(inCavity.map(nameOf), owner.place, warnings);
  const offData = maxima.filter(
    (each) => owner.terrain && each.distance !== undefined && 'ground' in each && each.ground === undefined,
  );
  if (offData.length > 0)
    warnings.add(
      owner.place,
      t`${listSome([...new Set(offData.map(nameOf))])} lies where there is no elevation, so the ground there is taken as level with the source.`,
      t`Add the data to \`elevation\`. If it is the sea, add gaps: 0 to \`terrain\`.`,
    );
  const atEdge = maxima.filter((each) => each.distance !== undefined && isAtEdgeOfElevation(owner, each));
  if (atEdge.length > 0)
    warnings.add(
      owner.place,
      t`${listSome([...new Set(atEdge.map(nameOf))])} lies at the edge of the elevation data, so a higher value may lie beyond.`,
      t`Add the data to \`elevation\`. If it is the sea, add gaps: 0 to \`terrain\`.`,
    );
  const far = maxima.filter(({ distance = 0 }) => distance > FURTHEST_M / 2);
  if (far.length > 0)
    warnings.add(
      owner.place,
      t`${listSome([...new Set(far.map(nameOf))])} lies over ${FURTHEST_M / 2000} km away, where the formulas do not hold.`,
      t`Report that the plume does not reach the ground nearby.`,
    );
}

export function warnOfResults(result: CaseResult, warnings: Warnings): void {
  warnOfMaxima(result, warnings);
  warnOfNo2AboveNox(result, warnings);
  warnOfMaps(result, warnings);
  warnOfRankedDays(result, warnings);
}

const MOST_ERROR_PERCENT = 1;

export function warnOfEngine(cases: readonly Case[], { backend, audit }: AssessOptions, warnings: Warnings): void {
  const place = { file: cases[0]!.place.file };
  const { worstErrorPercent = 0, at } = audit?.selfCheck ?? {};
  if (worstErrorPercent > MOST_ERROR_PERCENT)
    warnings.add(
      place,
      t`At (${at!.join(', ')}) the back end "${backend}" is ${worstErrorPercent.toPrecision(2)}% from the formulas as written.`,
      t`Use --backend direct for the values that matter, and report this.`,
    );
  const hasOthers = cases.some(
    (owner) =>
      owner.oneHours.length > 0 ||
      (owner.hourly ??
        allSources(owner).some(({ kind, source }) => /area|route|car-park/.test(kind.outline(source).shape))),
  );
  if (backend === 'gpu' && cases.some(({ roads }) => roads.some(({ year }) => year)))
    warnings.add(
      place,
      t`The GPU does not have the similarity model, so the CPU was used where roads follow it.`,
      t`Nothing need be done.`,
    );
  if (backend === 'gpu' && hasOthers)
    warnings.add(
      place,
      t`The GPU computes the annual means of roads and points. Routes, areas, dust and hourly values were computed by the CPU.`,
      t`Nothing need be done.`,
    );
}
