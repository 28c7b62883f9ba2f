import { least } from 'd3-array';
import { ROAD } from '../../data/road.js';
import { gather, mapAll, mapAllAsync, type Place, refuse } from '../faults.js';
import { type Grid, gridPoint } from '../geometry/grid.js';
import { alongAndRight, type Foot, nearestOn, offsetPoint } from '../geometry/plane.js';
import { insideTest } from '../geometry/polygon.js';
import { type Context, loadPolygons, loadPosition } from './context.js';
import type { Entry } from './entry.js';
import { type Case, GRID_MAXIMUM, type Receptor, type Road } from './model.js';
import { nearest } from './nearest.js';
import { type PointRow, readPointTable } from './point-table.js';
import type { GridSpec, PointSpec, SectionSpec } from './schema.js';

const DEFAULT_HEIGHT_M = 1.5;
const MOST_GRID_RECEPTORS = 25_000_000;

type Placed = Receptor & { place: Place };

function receptorOf({ heightM = DEFAULT_HEIGHT_M, background, ...rest }: PointRow, { root }: Context): Placed {
  return { ...rest, heightM, background: { ...root.at('background').value, ...background } };
}

async function loadPoint(name: string, entry: Entry<PointSpec>, context: Context): Promise<PointRow> {
  const at = await loadPosition(entry.at('at'), context);
  return {
    name,
    place: entry.place,
    at,
    heightM: entry.at('height').value,
    background: entry.at('background').value ?? {},
  };
}

async function loadPoints(context: Context): Promise<Placed[]> {
  const entry = context.root.at('receptors').at('points');
  const points = entry.namesFile
    ? await readPointTable(entry.tableRef(), context)
    : await mapAllAsync(entry.as<Record<string, PointSpec>>().entries(), ([name, each]) =>
        loadPoint(name, each, context),
      );
  return points.map((point) => receptorOf(point, context));
}

/** The manual's layout runs straight on for 200 m, so a road that continues the section's own is counted twice. */
function warnOfOverlap(place: Place, own: Road, foot: Foot, roads: readonly Road[], { inputs }: Context): void {
  const liesOnLayout = (road: Road): boolean =>
    road.segments.some(({ start, direction, lengthM }) => {
      const [along, right] = alongAndRight(start, foot.point, foot.direction);
      const [cos] = alongAndRight(direction, [0, 0], foot.direction);
      const isNear = Math.min(Math.abs(along), Math.abs(along + cos * lengthM)) < ROAD.section.farReachM;
      const middle = offsetPoint(start, direction, lengthM / 2, 0);
      const leavesOwn = nearestOn(own.segments, middle).distanceM > own.shape.widthM;
      return isNear && Math.abs(cos) > 0.95 && Math.abs(right) < own.shape.widthM && leavesOwn;
    });
  const twice = roads.find((road) => road !== own && liesOnLayout(road));
  if (!twice) return;
  inputs.warnings.add(
    place,
    `The section's 400 m of "${own.name}" runs on over "${twice.name}", so that stretch is counted twice.`,
    'Join the two into one road, or use points in place of a section.',
  );
}

async function loadSection(
  name: string,
  entry: Entry<SectionSpec>,
  roads: () => Promise<Road[]>,
  context: Context,
): Promise<Placed[]> {
  const source = String(entry.at('road').value);
  const names = context.root
    .at('sources')
    .entries()
    .map(([each]) => each);
  if (!names.includes(source) && names.length > 0) {
    entry.at('road').refuse(`There is no source "${source}".`, `Did you mean "${nearest(source, names)}"?`);
  }
  const centre = await loadPoint(name, entry.as(), context);
  const all = await roads();
  const feet = all
    .filter((road) => road.source === source)
    .map((road) => ({ road, foot: nearestOn(road.segments, centre.at) }));
  const { road, foot } = least(feet, (each) => each.foot.distanceM)!;
  if (foot.distanceM > road.shape.widthM / 2) {
    entry
      .at('at')
      .refuse(
        `The section lies ${foot.distanceM.toFixed(1)} m from the centre line of "${road.name}".`,
        `Put it on the road: the nearest point is [${foot.point.map((value) => value.toFixed(1)).join(', ')}].`,
      );
  }
  warnOfOverlap(entry.place, road, foot, all, context);
  const offsets = entry.at('offsets').entries();
  if (offsets.length === 0)
    entry.at('offsets').refuse('The section has no receptors.', 'Add offsets, such as { east: 5.8 }.');
  return offsets.map(([side, { value: rightM }]) => ({
    ...receptorOf(
      { ...centre, name: `${name}/${side}`, at: offsetPoint(foot.point, foot.direction, 0, rightM) },
      context,
    ),
    section: { road, direction: foot.direction, rightM },
  }));
}

function gridOf(entry: Entry<GridSpec>, { inputs }: Context): Grid {
  const spacingM = entry.at('spacing').value;
  const [columns, rows] = mapAll([entry.at('x'), entry.at('y')], (span) => {
    const [from, to] = span.value;
    const steps = Math.floor((to - from) / spacingM + 1e-6);
    if (steps < 1)
      span.refuse(
        `From ${from} to ${to} is not one step of ${spacingM} m.`,
        'Put the smaller number first, and check `spacing`.',
      );
    if ((to - from) / spacingM - steps > 1e-6) {
      const cause = `The grid stops at ${Number((from + steps * spacingM).toFixed(6))}, the last whole step before ${to}.`;
      inputs.warnings.add(span.place, cause, 'Make the span a multiple of `spacing`.');
    }
    return steps + 1;
  }) as [number, number];
  if (columns * rows > MOST_GRID_RECEPTORS) {
    entry.refuse(`${columns} × ${rows} receptors is over the limit of ${MOST_GRID_RECEPTORS}.`, 'Widen `spacing`.');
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
    siteBoundary: () => (boundary.given ? loadPolygons(boundary.as(), context) : undefined),
  });
  if (!siteBoundary) return { grid };
  const isInside = insideTest(siteBoundary);
  for (let i = 0; i < grid.columns * grid.rows; i++) if (!isInside(gridPoint(grid, i))) return { grid, siteBoundary };
  return boundary.refuse('The whole grid lies inside the site, so it has no maximum outside.', 'Make the grid larger.');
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
  const receptors = [...points, ...sections.flat()];
  if (receptors.length === 0 && !grid.grid) entry.refuse('There are no receptors.', 'Add points, sections or a grid.');
  const taken = new Set([GRID_MAXIMUM]);
  mapAll(receptors, ({ name, place }) => {
    if (taken.has(name)) refuse(place, `The receptor name "${name}" is already taken.`, 'Give each its own name.');
    taken.add(name);
  });
  return { receptors, ...grid };
}
