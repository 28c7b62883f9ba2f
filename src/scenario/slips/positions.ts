// Warnings about positions that are valid, but probably not what was meant.
import { groups, max, min } from 'd3-array';
import { listSome, type Place } from '../../faults.js';
import { boxIndex, nearTest } from '../../geometry/box-index.js';
import { gridPosition } from '../../geometry/grid.js';
import {
  boxOf,
  type Corners,
  distanceToM,
  endsOf,
  nearestOn,
  type Segment,
  segmentsOf,
  type XY,
} from '../../geometry/plane.js';
import { t } from '../../language.js';
import type { Context } from '../context.js';
import type { Case } from '../model.js';
import { allSources } from '../sources/kinds.js';

/** The models are used out to a few kilometres. */
const FAR_M = 10_000;

/** Distance cannot tell which side is swapped, and swapping the right one would mirror the site against the wind. */
const remedyFor = (isSwapped: boolean): string =>
  isSwapped
    ? t`x and y look swapped: here x is east, while a Japanese survey calls north X. The fault may be here or in the other positions: check on a map which have north first, and swap only those.`
    : t`Check that all positions are in one coordinate system.`;

/** Every source as segments. A point is one of no length. */
function segmentsOfSources(owner: Case): Segment[] {
  return allSources(owner).flatMap(({ kind, source }): Segment[] => {
    const { shape, paths } = kind.outline(source);
    return shape === 'point' ? [{ start: paths[0]![0]!, direction: [0, 1], lengthM: 0 }] : segmentsOf(paths);
  });
}

/** Says whether it warned. */
function warnOfDistance({ receptors, grid }: Case, segments: readonly Segment[], { root, inputs }: Context): boolean {
  const corner = grid && gridPosition(grid, (grid.columns - 1) / 2, (grid.rows - 1) / 2);
  const radiusM = grid ? (grid.spacingM * Math.hypot(grid.columns, grid.rows)) / 2 : 0;
  const places = [
    ...receptors.map(({ name, at }) => ({ name, at, radiusM: 0 })),
    ...(corner ? [{ name: t`the grid`, at: corner, radiusM }] : []),
  ];
  const isNear = nearTest(segments);
  const far = places.filter(({ at, radiusM }) => !isNear(at, FAR_M + radiusM));
  if (far.length === 0) return false;
  const areSwapped = far.every(({ at, radiusM }) => isNear([at[1], at[0]], FAR_M + radiusM));
  const km = (min(far.slice(0, 20), ({ at }) => nearestOn(segments, at).distanceM)! / 1000).toFixed(0);
  inputs.warnings.add(
    root.at('receptors').place,
    t`Every source is about ${km} km or more from ${listSome(far.map(({ name }) => name))}.`,
    remedyFor(areSwapped),
  );
  return true;
}

function gapM([low, high]: Corners, [otherLow, otherHigh]: Corners): number {
  return Math.hypot(
    ...([0, 1] as const).map((axis) => Math.max(low[axis] - otherHigh[axis], otherLow[axis] - high[axis], 0)),
  );
}

/** One source in the wrong place adds nothing, while the others keep the results plausible. */
function warnOfStrays(owner: Case, { root, inputs }: Context): void {
  const { receptors, grid, siteBoundary } = owner;
  const corners = grid ? [gridPosition(grid, 0, 0), gridPosition(grid, grid.columns - 1, grid.rows - 1)] : [];
  const assessed = boxOf([...receptors.map(({ at }) => at), ...corners]);
  const check = (place: Place, positions: readonly XY[]): void => {
    const distanceM = gapM(boxOf(positions), assessed);
    if (distanceM > FAR_M)
      inputs.warnings.add(
        place,
        t`This lies about ${(distanceM / 1000).toFixed(0)} km or more from every receptor.`,
        remedyFor(gapM(boxOf(positions.map(([x, y]) => [y, x])), assessed) < FAR_M),
      );
  };
  for (const [name, own] of groups(allSources(owner), ({ source }) => source.source)) {
    const positions = own.flatMap(({ kind, source }) => kind.outline(source).paths.flat());
    check(root.at('sources').at(name).place, positions);
  }
  if (siteBoundary) check(root.at('receptors').at('grid').at('site_boundary').place, siteBoundary.flat(2));
}

/** Nobody lives on the carriageway, and the standards do not apply there. Under a viaduct, somebody may. */
function warnOfCarriageway({ roads, receptors }: Case, { root, inputs }: Context): void {
  const low = roads.filter(({ shape }) => shape.sourceHeightM < 4);
  const strips = low.flatMap(({ segments, shape }) =>
    segments.map((segment) => ({ segment, halfM: shape.widthM / 2 })),
  );
  const around = boxIndex(strips, ({ segment }) => boxOf(endsOf(segment)));
  const widestM = max(strips, ({ halfM }) => halfM);
  const on = receptors.filter(({ at }) =>
    around([at, at], widestM).some(({ segment, halfM }) => distanceToM(segment, at) < halfM - 1e-6),
  );
  if (on.length > 0)
    inputs.warnings.add(
      root.at('receptors').place,
      t`${listSome(on.map(({ name }) => name))} lies on a carriageway.`,
      t`Check its position. A section's offsets are from the centre line, not from the road's edge.`,
    );
}

export function warnOfPositions(scenarioCase: Case, context: Context): void {
  const segments = segmentsOfSources(scenarioCase);
  if (segments.length > 0 && !warnOfDistance(scenarioCase, segments, context)) warnOfStrays(scenarioCase, context);
  warnOfCarriageway(scenarioCase, context);
}
