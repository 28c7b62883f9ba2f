import type { Context } from './context.js';
import { LIMITS } from '../../data/limits.js';
import { mapAll, gather, listSome } from '../faults.js';
import { type Grid, gridPoint } from '../geometry/grid.js';
import { boxOf, type Path, type XY } from '../geometry/plane.js';
import { insideTest } from '../geometry/polygon.js';
import { t } from '../language.js';
import type { Entry } from '../tables/yaml/entry.js';
import type { Sources, Case } from './model.js';
import type { GridSpec } from './schema/case.js';
import { loadPosition, loadBoundary } from './shapes.js';
import { allSources } from './sources/kinds.js';

/** A receptor's height above the ground, unless it is given. */
export const DEFAULT_HEIGHT_M = 1.5;

/** A source's lines or corners. */
export interface Outline {
  source: string;
  name: string;
  paths: readonly Path[];
}

async function middleOf(
  around: Entry<GridSpec['around']>,
  outlines: () => Promise<Outline[]>,
  context: Context,
): Promise<XY> {
  if (typeof around.value === 'object') return loadPosition(around.as(), context);
  const [name, all] = [String(around.value), await outlines()];
  const own = all.filter((each) => each.source === name || each.name === name);
  if (own.length === 0)
    around.refuse(
      t`There is no source "${name}".`,
      t`Choose from ${listSome([...new Set(all.map(({ source }) => source))], 20)}.`,
    );
  const [[west, south], [east, north]] = boxOf(own.flatMap(({ paths }) => paths.flat()));
  return [(west + east) / 2, (south + north) / 2];
}

/** The first coordinate and the count of receptors, from west to east and from south to north. */
type Extent = [startM: number, count: number][];

/** A receptor stands at the middle, and the grid reaches at least the radius. */
function extentAround(middle: XY, radiusM: number, spacingM: number): Extent {
  const steps = Math.max(Math.ceil(radiusM / spacingM - 1e-6), 1);
  return middle.map((each) => [Number((each - steps * spacingM).toFixed(3)), 2 * steps + 1]);
}

function statedExtent(entry: Entry<GridSpec>, spacingM: number, { inputs }: Context): Extent {
  return mapAll([entry.at('x'), entry.at('y')], (span) => {
    const [from, to] = span.value!;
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
    return [from, steps + 1];
  });
}

export async function gridOf(
  entry: Entry<GridSpec>,
  outlines: () => Promise<Outline[]>,
  context: Context,
): Promise<Grid> {
  const spacingM = entry.at('spacing').value;
  const given = (['x', 'y', 'around', 'radius'] as const).filter((key) => entry.at(key).given).join();
  if (given !== 'x,y' && given !== 'around,radius')
    entry.refuse(t`A grid needs either \`x\` and \`y\`, or \`around\` and \`radius\`.`, t`Give one of the two pairs.`);
  const [[westM, columns], [southM, rows]] = (
    given === 'x,y'
      ? statedExtent(entry, spacingM, context)
      : extentAround(await middleOf(entry.at('around'), outlines, context), entry.at('radius').value!, spacingM)
  ) as [Extent[0], Extent[0]];
  if (columns * rows > LIMITS.gridReceptors) {
    entry.refuse(
      t`${columns} × ${rows} receptors is over the limit of ${LIMITS.gridReceptors}.`,
      t`Widen \`spacing\`.`,
    );
  }
  return { westM, southM, spacingM, columns, rows, heightM: entry.at('height').value ?? DEFAULT_HEIGHT_M };
}

export async function loadGrid(
  sources: () => Promise<Sources>,
  context: Context,
): Promise<Pick<Case, 'grid' | 'siteBoundary'>> {
  const entry = context.root.at('receptors').at('grid').as<GridSpec>();
  if (!entry.given) return {};
  const outlines = async (): Promise<Outline[]> =>
    allSources(await sources()).map(({ kind, source }) => ({ ...source, ...kind.outline(source) }));
  const boundary = entry.at('site_boundary');
  const { grid, siteBoundary } = await gather({
    grid: () => gridOf(entry, outlines, context),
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
