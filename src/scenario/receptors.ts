import { LIMITS } from '../../data/limits.js';
import { gather, mapAll, mapAllAsync, type Place, refuse } from '../faults.js';
import { later, t } from '../language.js';
import type { Entry } from '../tables/yaml/entry.js';
import { loadBackground } from './background.js';
import type { Context } from './context.js';
import { namesFeatures } from './features.js';
import { DEFAULT_HEIGHT_M, loadGrid } from './grid.js';
import { grownBackground } from './growth.js';
import { checkCount } from './limits.js';
import { type Background, type Case, MAXIMA, type Receptor, type Road, type Sources } from './model.js';
import { readPointFeatures } from './point-features.js';
import { type PointRow, readPointTable } from './point-table.js';
import type { PointSpec, SectionSpec } from './schema/case.js';
import { sectionSides } from './sections.js';
import { loadPosition } from './shapes.js';

type Placed = Receptor & { place: Place };

function receptorOf(
  { heightM = DEFAULT_HEIGHT_M, background, ...rest }: PointRow,
  general: Background,
  context: Context,
): Placed {
  return { ...rest, heightM, background: grownBackground({ ...general, ...background }, context) };
}

async function loadPoint(name: string, entry: Entry<PointSpec>, context: Context): Promise<PointRow> {
  const at = await loadPosition(entry.at('at'), context);
  const background = entry.at('background').given ? await loadBackground(entry.at('background'), context) : {};
  return {
    name,
    place: entry.place,
    at,
    heightM: entry.at('height').value,
    groundM: entry.at('ground').value,
    background,
  };
}

export function loadPoints(key: 'points' | 'more_points', context: Context): Promise<PointRow[]> {
  const entry = context.root.at('receptors').at(key);
  if (entry.namesFile)
    return namesFeatures(entry) ? readPointFeatures(entry, context) : readPointTable(entry.tableRef(), context);
  return mapAllAsync(entry.as<Record<string, PointSpec>>().entries(), ([name, each]) => loadPoint(name, each, context));
}

async function loadSection(
  name: string,
  entry: Entry<SectionSpec>,
  roads: () => Promise<Road[]>,
  context: Context,
): Promise<PointRow[]> {
  const centre = await loadPoint(name, entry.as(), context);
  const sides = await sectionSides(name, entry, centre.at, roads, context);
  return sides.map(({ side, ...rest }) => ({ ...centre, ...rest, name: `${name}/${side}` }));
}

export async function loadReceptors(
  sources: () => Promise<Sources>,
  context: Context,
): Promise<Pick<Case, 'receptors' | 'grid' | 'siteBoundary'>> {
  const entry = context.root.at('receptors');
  const roads = async (): Promise<Road[]> => (await sources()).roads;
  const { points, sections, grid } = await gather({
    points: async () =>
      (await mapAllAsync(['points', 'more_points'] as const, (key) => loadPoints(key, context))).flat(),
    sections: () =>
      mapAllAsync(entry.at('sections').entries(), ([name, each]) => loadSection(name, each, roads, context)),
    grid: () => loadGrid(sources, context),
  });
  checkCount(points.length + sections.flat().length, LIMITS.namedReceptors, later('named receptors'), entry.place);
  const general = await context.background();
  const receptors = [...points, ...sections.flat()].map((each) => receptorOf(each, general, context));
  if (receptors.length === 0 && !grid.grid && !context.root.at('one_hour').at('conditions').given)
    entry.refuse(t`There are no receptors.`, t`Add points, sections or a grid.`);
  const taken = new Set(MAXIMA);
  mapAll(receptors, ({ name, place }) => {
    if (taken.has(name)) refuse(place, t`The receptor name "${name}" is already taken.`, t`Give each its own name.`);
    taken.add(name);
  });
  return { receptors, ...grid };
}
