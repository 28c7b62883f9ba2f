import { LIMITS } from '../../data/limits.js';
import { gather, mapAll, mapAllAsync, type Place, refuse } from '../faults.js';
import { type Grid, gridPoint } from '../geometry/grid.js';
import { insideTest } from '../geometry/polygon.js';
import { later, t } from '../language.js';
import type { Entry } from '../tables/yaml/entry.js';
import { loadBackground } from './background.js';
import type { Context } from './context.js';
import { namesFeatures } from './features.js';
import { grownBackground } from './growth.js';
import { checkCount } from './limits.js';
import { type Background, type Case, MAXIMA, type Receptor, type Road } from './model.js';
import { readPointFeatures } from './point-features.js';
import { type PointRow, readPointTable } from './point-table.js';
import type { GridSpec, PointSpec, SectionSpec } from './schema/case.js';
import { sectionSides } from './sections.js';
import { loadBoundary, loadPosition } from './shapes.js';

const DEFAULT_HEIGHT_M = 1.5;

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
  return { name, place: entry.place, at, heightM: entry.at('height').value, background };
}

function loadPoints(context: Context): Promise<PointRow[]> {
  const entry = context.root.at('receptors').at('points');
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

function gridOf(entry: Entry<GridSpec>, { inputs }: Context): Grid {
  const spacingM = entry.at('spacing').value;
  const [columns, rows] = mapAll([entry.at('x'), entry.at('y')], (span) => {
    const [from, to] = span.value;
    const steps = Math.floor((to - from) / spacingM + 1e-6);
    if (steps < 1)
      span.refuse(
        t`From ${from} to ${to} is not one step of ${spacingM} m.`,
        t`Put the smaller number first, and check \`spacing\`.`,
      );
    if ((to - from) / spacingM - steps > 1e-6) {
      const cause = t`The grid stops at ${Number((from + steps * spacingM).toFixed(6))}, the last whole step before ${to}.`;
      inputs.warnings.add(span.place, cause, t`Make the span a multiple of \`spacing\`.`);
    }
    return steps + 1;
  }) as [number, number];
  if (columns * rows > LIMITS.gridReceptors) {
    entry.refuse(
      t`${columns} × ${rows} receptors is over the limit of ${LIMITS.gridReceptors}.`,
      t`Widen \`spacing\`.`,
    );
  }
  const [westM, southM] = [entry.at('x').value[0], entry.at('y').value[0]];
  return { westM, southM, spacingM, columns, rows, heightM: entry.at('height').value ?? DEFAULT_HEIGHT_M };
}

async function loadGrid(context: Context): Promise<Pick<Case, 'grid' | 'siteBoundary'>> {
  const entry = context.root.at('receptors').at('grid').as<GridSpec>();
  if (!entry.given) return {};
  const boundary = entry.at('site_boundary');
  const { grid, siteBoundary } = await gather({
    grid: () => gridOf(entry, context),
    siteBoundary: () => (boundary.given ? loadBoundary(boundary.as(), context) : undefined),
  });
  if (!siteBoundary) return { grid };
  const isInside = insideTest(siteBoundary);
  for (let i = 0; i < grid.columns * grid.rows; i++) if (!isInside(gridPoint(grid, i))) return { grid, siteBoundary };
  return boundary.refuse(
    t`The whole grid lies inside the site, so it has no maximum outside.`,
    t`Make the grid larger.`,
  );
}

export async function loadReceptors(
  roads: () => Promise<Road[]>,
  context: Context,
): Promise<Pick<Case, 'receptors' | 'grid' | 'siteBoundary'>> {
  const entry = context.root.at('receptors');
  const { points, sections, grid } = await gather({
    points: () => loadPoints(context),
    sections: () =>
      mapAllAsync(entry.at('sections').entries(), ([name, each]) => loadSection(name, each, roads, context)),
    grid: () => loadGrid(context),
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
