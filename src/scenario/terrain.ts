// The ground under a case's sources and receptors.
import { mean, range, sum } from 'd3-array';
import { PLUME_PATH } from '../../data/point.js';
import { listSome, type Place, refuse } from '../faults.js';
import type { Elevation } from '../geometry/elevation/elevation.js';
import { type Grid, gridPoint, gridPosition } from '../geometry/grid.js';
import { boxOf, offsetPoint, segmentsOf, type XY } from '../geometry/plane.js';
import { t } from '../language.js';
import { remembered } from '../tables/memo.js';
import type { Entry } from '../tables/yaml/entry.js';
import { childOf } from '../tables/yaml/tree.js';
import type { Context } from './context.js';
import { type Case, isFumigation, type PointSource, type Terrain } from './model.js';

/** A river or a pond takes the height of its bank, if that is this near. */
const BANK_M = 100;
const AROUND = [5, 10, 20, 40, 70, BANK_M].flatMap((radiusM) =>
  range(8).map((i): XY => [radiusM * Math.sin((i * Math.PI) / 4), radiusM * Math.cos((i * Math.PI) / 4)]),
);
/** How far from the sources the ground is read for a maximum along the axis. */
const AXIS_REACH_M = 20_000;

/** The lowest height on the nearest ring that has one. */
function bankOf({ at, bounds: [low, high] }: Elevation, [x, y]: XY): number {
  if (x < low[0] - BANK_M || x > high[0] + BANK_M || y < low[1] - BANK_M || y > high[1] + BANK_M) return NaN;
  let lowest = Infinity;
  for (let i = 0; i < AROUND.length && (i % 8 > 0 || lowest === Infinity); i++) {
    const heightM = at([x + AROUND[i]![0], y + AROUND[i]![1]]);
    if (heightM < lowest) lowest = heightM;
  }
  return lowest === Infinity ? NaN : lowest;
}

/** Rounding keeps level ground exactly level. */
const toCm = (metres: number): number => Math.round(100 * metres) / 100;

function heightFinder(elevation: Elevation | undefined, gapsM: number | undefined): Terrain['at'] {
  return (point) => {
    let heightM = elevation?.at(point) ?? NaN;
    if (Number.isNaN(heightM) && elevation) heightM = bankOf(elevation, point);
    return Number.isNaN(heightM) ? (gapsM ?? NaN) : toCm(heightM);
  };
}

/** A point, or places all along a route or an area's outline, each with its share. */
function spotsOf({ footprint, outline }: PointSource): { at: XY; share: number }[] {
  if (footprint.kind === 'point') return [{ at: footprint.at, share: 1 }];
  const segments = segmentsOf(outline);
  const wholeM = sum(segments, ({ lengthM }) => lengthM);
  return segments.flatMap(({ start, direction, lengthM }) => {
    const count = Math.ceil((40 * lengthM) / wholeM);
    return range(0.5, count).map((i) => ({
      at: offsetPoint(start, direction, (i * lengthM) / count, 0),
      share: lengthM / wholeM / count,
    }));
  });
}

/** What must be read, to whole kilometres so that cases share it. */
function reachOf({ points, receptors, grid, oneHours }: Case): [XY, XY] {
  const [low, high] = boxOf([
    ...points.flatMap(spotsOf).map(({ at }) => at),
    ...receptors.map(({ at }) => at),
    ...(grid ? [gridPosition(grid, 0, 0), gridPosition(grid, grid.columns - 1, grid.rows - 1)] : []),
  ]);
  const marginM = oneHours.length > 0 ? AXIS_REACH_M : 500;
  const out = ([x, y]: XY, sign: number): XY => {
    const rounded = (value: number): number => sign * 1000 * Math.ceil((sign * value + marginM) / 1000);
    return [rounded(x), rounded(y)];
  };
  return [out(low, -1), out(high, 1)];
}

/** Says which of some named things lie on water or in a gap, and what they were given. */
function checkKnown(
  things: readonly { name: string; spots: XY[]; groundM: number }[],
  elevation: Elevation | undefined,
  place: Place,
  { inputs }: Context,
): void {
  const unknown = things.filter(({ groundM }) => Number.isNaN(groundM)).map(({ name }) => name);
  if (unknown.length > 0)
    refuse(
      place,
      t`There is no elevation at ${listSome(unknown)}: it lies on water, in a gap or beyond the data.`,
      t`Add the data to \`elevation\`, or give it its own \`ground\` in metres above sea level. If it is the sea, add gaps: 0 to \`terrain\`.`,
    );
  const filled = things.filter(({ spots }) => spots.some((at) => Number.isNaN(elevation?.at(at) ?? NaN)));
  if (filled.length > 0)
    inputs.warnings.add(
      place,
      t`These lie on water or in a gap, and take the ground within ${BANK_M} m or else \`gaps\`: ${listSome(
        filled.map(({ name, groundM }) => `${name} (${groundM} m)`),
        10,
      )}.`,
      t`If that is wrong, give each its own \`ground\` in metres above sea level.`,
    );
}

function groundOfGrid(
  grid: Grid,
  elevation: Elevation | undefined,
  at: Terrain['at'],
): { heightsM: Float64Array; filled: number; unknown: number } {
  const found = { heightsM: new Float64Array(grid.columns * grid.rows), filled: 0, unknown: 0 };
  for (let i = 0; i < found.heightsM.length; i++) {
    const point = gridPoint(grid, i);
    const own = elevation?.at(point) ?? NaN;
    found.heightsM[i] = Number.isNaN(own) ? at(point) : toCm(own);
    if (Number.isNaN(own)) found[Number.isNaN(found.heightsM[i]) ? 'unknown' : 'filled']++;
  }
  return found;
}

function warnOfGrid(
  { heightsM, filled, unknown }: ReturnType<typeof groundOfGrid>,
  place: Place,
  { inputs }: Context,
): void {
  if (unknown > 0)
    inputs.warnings.add(
      place,
      t`${unknown} of the grid's ${heightsM.length} receptors have no elevation, so they are taken as level with each source. On higher ground that is too low a value.`,
      t`Add the data to \`elevation\`. If it is the sea, add gaps: 0 to \`terrain\`.`,
    );
  else if (filled > 0)
    inputs.warnings.add(
      place,
      t`${filled} of the grid's ${heightsM.length} receptors lie on water or in a gap, and take the ground within ${BANK_M} m or else \`gaps\`.`,
      t`If they are on land, add the data to \`elevation\`.`,
    );
}

const statedGround = ({ root }: Context, source: string): Entry<number | undefined> =>
  root.at('sources').at(source).as<{ ground?: number }>().at('ground');

/** A `ground` that nothing used would leave the user believing in a correction. */
function refuseIdleGround(owner: Case, context: Context): void {
  const source = owner.points.find((each) => statedGround(context, each.source).given);
  const receptor = owner.receptors.find(({ groundM }) => groundM !== undefined);
  if (source ?? receptor)
    refuse(
      source ? statedGround(context, source.source).place : context.root.at('receptors').place,
      t`"${source?.source ?? receptor!.name}" has a \`ground\`, but the case has no \`terrain\`.`,
      t`Add terrain: { elevation: FILE }, or terrain: {} if every source and receptor has its \`ground\`. Otherwise remove it.`,
    );
}

/** Grading seldom moves the ground by more than this. */
const MOST_GRADING_M = 30;

function warnOfFarGround(owner: Case, elevation: Elevation, context: Context): void {
  const stated = [
    ...owner.points.map((each) => {
      const { value: groundM, place } = statedGround(context, each.source);
      return { name: each.name, groundM, place, spots: () => spotsOf(each).map(({ at }) => at) };
    }),
    ...owner.receptors.map(({ name, groundM, at }) => {
      return { name, groundM, place: context.root.at('receptors').place, spots: () => [at] };
    }),
  ];
  for (const { name, groundM, place, spots } of stated.filter((each) => each.groundM !== undefined)) {
    // Water and gaps are no evidence, so their filled heights are left out.
    const dataM = mean(spots(), (spot) => elevation.at(spot)) ?? NaN;
    if (Math.abs(groundM! - dataM) > MOST_GRADING_M)
      context.inputs.warnings.add(
        place,
        t`"${name}" has a \`ground\` of ${groundM!} m, where the elevation data have ${Math.round(dataM)} m.`,
        t`Give it in metres above sea level, or remove it to take the data's.`,
      );
  }
}

/** The case on its ground. Only the sources of the NOx manual feel it: roads and dust stay flat (ours). */
export async function overTerrain(owner: Case, context: Context): Promise<Case> {
  const [entry, { inputs }] = [context.root.at('terrain'), context];
  if (childOf(context.patch, 'terrain')?.value === null)
    return { ...owner, receptors: owner.receptors.map((each) => ({ ...each, groundM: undefined })) };
  if (!entry.given) return (refuseIdleGround(owner, context), owner);
  const [files, gapsM] = [entry.at('elevation'), entry.at('gaps').value];
  const [refs, reach] = [files.given ? files.tableRefs() : [], reachOf(owner)];
  const key = `terrain ${JSON.stringify([refs.map(({ file }) => file), reach, owner.crs?.epsg])}`;
  const elevation = files.given
    ? await inputs.once(key, async () =>
        (await import('../geometry/elevation/read.js')).readElevation(refs, reach, owner.crs, inputs),
      )
    : undefined;
  const [at, stablePath] = [heightFinder(elevation, gapsM), entry.at('stable').value ?? PLUME_PATH.usual];
  const meanGround = remembered((source: PointSource) =>
    toCm(spotsOf(source).reduce((total, spot) => total + spot.share * at(spot.at), 0)),
  );
  const placed = (source: PointSource): PointSource => ({
    ...source,
    groundM: statedGround(context, source.source).value ?? meanGround(source),
    outlet: { ...source.outlet, stablePath },
  });
  const { grid, schedule } = owner;
  const onGrid = grid && inputs.once(key + JSON.stringify([grid, gapsM]), () => groundOfGrid(grid, elevation, at));
  if (owner.points.length > 0) {
    const sources = owner.points
      .filter(({ source }) => !statedGround(context, source).given)
      .map((each) => ({ name: each.name, spots: spotsOf(each).map((spot) => spot.at), groundM: meanGround(each) }));
    const receptors = owner.receptors
      .filter(({ groundM }) => groundM === undefined)
      .map((each) => ({ name: each.name, spots: [each.at], groundM: at(each.at) }));
    checkKnown([...sources, ...receptors], elevation, entry.place, context);
    if (elevation) warnOfFarGround(owner, elevation, context);
    if (onGrid) warnOfGrid(onGrid, entry.place, context);
  }
  if (owner.oneHours.some(isFumigation))
    inputs.warnings.add(
      entry.place,
      t`Fumigation is a formula for level ground, so the terrain does not change it.`,
      t`Read it beside the other conditions, which the terrain does correct.`,
    );
  return {
    ...owner,
    points: owner.points.map(placed),
    schedule: schedule && {
      ...schedule,
      sources: { ...schedule.sources, points: schedule.sources.points.map(placed) },
    },
    terrain: { stablePath, gapsM, at, kinds: elevation?.kinds ?? [], onGrid: onGrid?.heightsM },
  };
}
