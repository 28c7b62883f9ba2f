// Buildings, and which outlets they can reach.
import { range } from 'd3-array';
import { BUILDING } from '../../data/point.js';
import { type BuildingEffect, type Obstacle, obstacleFor, wakeTopM } from '../dispersion/buildings.js';
import { listSome, mapAllAsync, type Place, type Warnings } from '../faults.js';
import { type XY } from '../geometry/plane.js';
import { t } from '../language.js';
import type { Entry } from '../tables/yaml/entry.js';
import type { Context } from './context.js';
import { type Building, type Case, oneHourOf, type Period, type PointSource, type Sources } from './model.js';
import type { ConditionSpec } from './schema/case.js';
import { groundOf, loadPolygons } from './shapes.js';
import { buildingsFrom } from './building-files.js';
import { warnOfFarBuildings } from './neighbours.js';

export async function loadBuildings(context: Context): Promise<Building[]> {
  const lists = await mapAllAsync(
    context.root.at('buildings').entries(),
    async ([name, entry]): Promise<Building[]> => {
      if (entry.at('polygon').given === entry.at('from').given)
        entry.refuse(t`It needs either \`${'polygon'}\` or \`from\`.`, t`Give one of the two.`);
      if (entry.at('from').given) return buildingsFrom(name, entry.at('from'), entry.at('height'), context);
      const heightM = entry.at('height').value;
      if (typeof heightM !== 'number')
        return entry
          .at('height')
          .refuse(t`The building needs its \`height\` as a number.`, t`Give it in metres, such as height: 35.`);
      const polygons = await loadPolygons(entry.at('polygon').as(), context);
      await groundOf(polygons, entry.at('polygon').place);
      if (polygons.length > 1)
        context.inputs.warnings.add(
          entry.place,
          t`All ${polygons.length} polygons are taken as one building, as wide as they are together.`,
          t`If they are several, list each with its own \`where\`.`,
        );
      return [{ name, heightM, polygons }];
    },
  );
  return lists.flat();
}

/** The effect that a key chooses. It needs a building to have it. */
export function effectOf(
  entry: Entry<BuildingEffect | 'none' | undefined>,
  { root }: Context,
): BuildingEffect | undefined {
  if (entry.value === undefined || entry.value === 'none') return undefined;
  if (root.at('buildings').entries().length === 0)
    entry.refuse(
      t`A ${entry.value} needs a building, and none is listed.`,
      t`Add buildings: { plant: { polygon: …, height: … } }.`,
    );
  return entry.value;
}

/** A building that would change an outlet's plume, in one of some winds or in any. */
export function affecting(
  { outlet }: PointSource,
  effect: BuildingEffect,
  directions: readonly number[] = range(360),
): Obstacle | undefined {
  const { neighbours, heightM, stack } = outlet;
  for (const degrees of neighbours ? directions : []) {
    const obstacle = obstacleFor(neighbours!, degrees);
    if (
      obstacle &&
      ((stack && heightM < BUILDING.downdraft.to * obstacle.heightM) ||
        (effect === 'wake' && heightM <= wakeTopM(obstacle)))
    )
      return obstacle;
  }
  return undefined;
}

/** Whether a place lies nearer than 3L to an outlet that is in a building's wake when the wind blows towards it. */
function isInCavity({ points }: Sources, [x, y]: XY): boolean {
  return points.some(({ footprint, outlet: { neighbours, heightM } }) => {
    if (footprint.kind !== 'point' || !neighbours) return false;
    const [dx, dy] = [x - footprint.at[0], y - footprint.at[1]];
    const obstacle = obstacleFor(neighbours, (Math.atan2(-dx, -dy) * 180) / Math.PI);
    return obstacle && heightM <= wakeTopM(obstacle) && Math.hypot(dx, dy) < BUILDING.wake.cavity * obstacle.lengthM;
  });
}

export const hasBuildingEffect = (owner: Case): boolean =>
  [owner, ...owner.oneHours].some(({ buildingEffect }) => buildingEffect);

/** Whether a result lies in a cavity, over a period in which buildings have an effect. */
export function liesInCavity(owner: Case, { period, x, y }: { period: Period; x: number; y: number }): boolean {
  return (oneHourOf(owner, period) ?? owner).buildingEffect !== undefined && isInCavity(owner, [x, y]);
}

export function warnOfCavity(names: readonly string[], place: Place, warnings: Warnings): void {
  if (names.length > 0)
    warnings.add(
      place,
      t`${listSome([...new Set(names)])} lies in a building's cavity, nearer than 3L to the stack. The cavity is not modelled.`,
      t`Take its value as rough: it may be far too high or too low.`,
    );
}

export function warnOfBuildings(owner: Case, { root, inputs }: Context): void {
  const [{ place }, oneHour] = [root.at('buildings'), root.at('one_hour')];
  if (hasBuildingEffect(owner))
    warnOfCavity(
      owner.receptors.filter(({ at }) => isInCavity(owner, at)).map(({ name }) => name),
      place,
      inputs.warnings,
    );
  warnOfFarBuildings(owner, place, inputs.warnings);
  const choosers = [
    root,
    oneHour,
    ...oneHour
      .at('conditions')
      .entries()
      .map(([, each]) => each),
  ];
  if (choosers.some((each) => each.as<ConditionSpec>().at('building_effect').given)) return;
  const pairs = owner.points.flatMap((source) => {
    const obstacle = affecting(source, 'wake');
    return obstacle ? [[source.name, obstacle.name] as const] : [];
  });
  if (pairs.length > 0)
    inputs.warnings.add(
      place,
      t`${listSome([...new Set(pairs.map(([, name]) => name))])} would affect ${listSome(pairs.map(([name]) => name))}, but no effect is chosen, so the ground is taken as open.`,
      t`Add building_effect: wake, downdraft or none.`,
    );
}
