// Splits roads' fields by distance. What is near a road is integrated at each receptor. Each band beyond it is added on
// a lattice twice as coarse as the last, which its plumes are wide enough for.
import { groups, max, range, sum } from 'd3-array';
import { ROAD } from '../../../../data/road.js';
import { foldRoadWeights } from '../../../dispersion/road-annual.js';
import type { RoadClimate } from '../../../dispersion/road-climate.js';
import { PUFF_DAY, PUFF_NIGHT } from '../../../dispersion/road-line.js';
import {
  inAir,
  initialSpreadOfM,
  roadPlume,
  roadPuff,
  type RoadSetting,
  roadSigmas,
} from '../../../dispersion/road-point.js';
import { isCalm } from '../../../dispersion/surface-layer.js';
import { type Grid, gridPosition } from '../../../geometry/grid.js';
import { lengthOfM } from '../../../geometry/plane.js';
import { remembered } from '../../../tables/memo.js';
import { SECTOR_RADIANS } from '../../../weather/directions.js';
import type { RoadEmitter } from '../../job.js';
import { BANDS_LADDER, onFewWidths } from '../../road/few-widths.js';
import { packHours, packSegment, packTerm } from '../../road/kernel.js';

/** A step from one band to the next, between two distances in metres. */
export type Fade = readonly [fromM: number, toM: number];

/** Roads of one shape and one fineness, which follow each other in the job's lists. */
export interface BandKind {
  setting: RoadSetting;
  /** By the similarity model. Its terms are then emissions by hour. */
  climate?: RoadClimate;
  /** Where each level's band fades in. The next one's is where it fades out. */
  fades: Fade[];
  panelFactor: number;
  /** Whether the near field can be read from a table by bearing, as kernels/near.ts does. */
  isFolded: boolean;
  /** With a climate it always is, with so many rings to each doubling, and parts to each wedge. */
  nearRings: number;
  nearParts: number;
  firstRoad: number;
  endRoad: number;
}

export interface BandJob {
  kind: 'bands';
  layerCount: number;
  grid: Grid;
  /** No band reaches further than the first, and no source is further than the second from a receptor. */
  reachM: number;
  furthestM: number;
  kinds: BandKind[];
  /** In the kernels' layout. Road i has those from `starts[i]` to `starts[i + 1]`, counted in numbers. */
  segments: Float64Array;
  terms: Float32Array;
  segmentStarts: Int32Array;
  termStarts: Int32Array;
  /** West, south, east and north, for each road. */
  boxes: Float64Array;
}

/**
 * From an even wind rose to one with deep gaps: the least part of its neighbours that any direction gives, the lattice
 * step as a part of σy, and the near field's panels as a multiple of the usual ones.
 */
const FINENESSES = [
  { leastContrast: 0.3, stepSigmas: 0.62, panelFactor: 3 },
  { leastContrast: 0.08, stepSigmas: 0.42, panelFactor: 1.5 },
  { leastContrast: 0.02, stepSigmas: 0.28, panelFactor: 0.4 },
];
/** A year of airs fills the valleys between its beams with wide plumes, and is as close with this much less contrast. */
const YEAR_LENIENCE = 10;
/** A fade is this many lattice steps long. */
const FADE_STEPS = 6;
/** A cubic serves a part of a wedge that is this many lattice steps wide, where the near field ends. */
const PART_STEPS = 2.3;
/** Plumes begin abruptly beside a source. This many road widths away that no longer shows. */
const SMOOTH_WIDTHS = 2.2;
/** Nor does the steep front where a raised plume comes down, this many times the gap in height away. */
const SMOOTH_HEIGHTS = 6;
/** Each width has its own tables. Past this many, widths are rounded to a ladder with this ratio, so by 0.2% at most. */
const [MOST_WIDTHS, WIDTH_RATIO] = [100, 1.004];
/** Where plumes are narrow and weak wind gives little. */
const CONTRAST_AT_M = 5000;

function smoothFromM({ widthM, sourceHeightM, receptorHeightM }: RoadSetting): number {
  return Math.max(SMOOTH_WIDTHS * widthM, SMOOTH_HEIGHTS * Math.abs(sourceHeightM - receptorHeightM), 12);
}

/** For one emission, the year's mean along each wind from a source: far away, under it, and where the bands may begin. */
type Beams = (term: RoadEmitter['terms'][number]) => number[][];

function beamsOf(setting: RoadSetting, climate?: RoadClimate): Beams {
  const basesOf = (road: RoadSetting): number[][] =>
    [CONTRAST_AT_M, 1, smoothFromM(road)].map((distanceM) => [
      roadPlume(distanceM, 0, road),
      ...[ROAD.puff.gammaDay, ROAD.puff.gammaNight].map((gamma) => roadPuff(distanceM, gamma, road)),
    ]);
  if (!climate) {
    const bases = basesOf(setting);
    return ({ wind, emission }) => {
      const each = foldRoadWeights(wind, emission);
      return bases.map(([plume, day, night]) =>
        range(16).map((i) => each[i]! * plume! + each[PUFF_DAY]! * day! + each[PUFF_NIGHT]! * night!),
      );
    };
  }
  const bases = climate.map(({ air }) => basesOf(inAir(setting, air)));
  const byHour = range(3).map((d) =>
    range(16).map((i) =>
      range(24).map((h) =>
        sum(climate, ({ wind }, a) => wind[h]!.share[i]! * bases[a]![d]![0]! + wind[h]!.weakShare * bases[a]![d]![1]!),
      ),
    ),
  );
  return ({ emission }) =>
    byHour.map((beams) => beams.map((hours) => hours.reduce((all, each, h) => all + each * emission[h]!, 0)));
}

/**
 * The index of the longest step that a road's terms allow, or −1 if there is none. A spline's error follows the values
 * around a place, so it must not serve one that is far lower than they are: a gap in the wind rose, or the ground under
 * a viaduct with no weak wind.
 */
function finenessOf({ terms, year }: RoadEmitter, beams: Beams): number {
  let contrast = 1;
  for (const [far, under, beyond] of terms.map(beams) as [number[], number[], number[]][]) {
    for (let i = 0; i < 16; i++) {
      const neighbour = Math.max(far[(i + 15) & 15]!, far[(i + 1) & 15]!);
      if (neighbour > 0)
        contrast = Math.min(contrast, far[i]! / neighbour, year ? 1 : (10 * under[i]!) / beyond[i]! || 0);
    }
  }
  return FINENESSES.findIndex(({ leastContrast }) => (year ? YEAR_LENIENCE : 1) * contrast >= leastContrast);
}

/** The σy of a road's narrowest plume. */
export function narrowestM(distanceM: number, setting: RoadSetting, climate?: RoadClimate): number {
  if (!climate) return roadSigmas(distanceM, setting).sigmaYM;
  // In a year of wide plumes, it is the fall with distance that a lattice must follow.
  return Math.min(
    distanceM / 5,
    ...climate.map(({ air }) => (isCalm(air) ? Infinity : roadSigmas(distanceM, inAir(setting, air)).sigmaYM)),
  );
}

function fadesOf(
  { setting, climate }: Pick<BandKind, 'setting' | 'climate'>,
  stepSigmas: number,
  spacingM: number,
  reachM: number,
): Fade[] {
  const smoothM = smoothFromM(setting);
  const fades: Fade[] = [];
  // Level 0 carries the near field, so it needs both its fades even where the near field reaches every receptor.
  for (let stepM = spacingM, fromM = smoothM; fades.length < 2 || fades.at(-1)![0] < reachM; stepM *= 2) {
    fromM = Math.max(fromM, 4 * stepM);
    // On one ladder, far fades are the same for every width.
    if (climate) fromM = 1.05 ** Math.ceil(Math.log(fromM) / Math.log(1.05) - 1e-9);
    // Far out, plumes part into beams with valleys between them, which need shorter steps.
    while (stepSigmas * Math.min((200 / fromM) ** 0.08, 1) * narrowestM(fromM, setting, climate) < stepM) fromM *= 1.05;
    const startM = climate ? Math.ceil(fromM) : fromM;
    fades.push([startM, startM + Math.max(FADE_STEPS * stepM, 0.8 * smoothM)]);
  }
  return fades;
}

/**
 * A table by bearing serves an even wind rose while plumes are wide, and unless its rings would blur the edge of a very
 * wide road. It has room for 1,000 widths.
 */
function isFoldable({ widthM }: RoadSetting, [, toM]: Fade): boolean {
  return widthM <= 35 && toM <= Math.min(300, 1000 * widthM);
}

/** Under a short viaduct there is only the steep front of its own plume, which takes closer rings. */
function nearRingsOf({ segments, shape, year }: RoadEmitter, { heightM }: Grid): number {
  const [gapM, spreadM] = [Math.abs(shape.sourceHeightM - heightM), initialSpreadOfM(shape)];
  return year && gapM > 2 * spreadM && lengthOfM(segments) < (3 * gapM ** 2) / spreadM ? 64 : 16;
}

function boxOf({ segments }: RoadEmitter): number[] {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { start, direction, lengthM } of segments) {
    for (const axis of [0, 1] as const) {
      const end = start[axis] + lengthM * direction[axis];
      box[axis] = Math.min(box[axis]!, start[axis], end);
      box[axis + 2] = Math.max(box[axis + 2]!, start[axis], end);
    }
  }
  return box;
}

function joined<T extends Float32Array | Float64Array>(
  parts: readonly number[][],
  make: new (length: number) => T,
): [T, Int32Array] {
  const [all, starts] = [new make(sum(parts, (each) => each.length)), new Int32Array(parts.length + 1)];
  parts.forEach((part, i) => {
    all.set(part, starts[i]);
    starts[i + 1] = starts[i]! + part.length;
  });
  return [all, starts];
}

/** A year of airs has its near field in a table by bearing, which serves only while that field is small. */
const COARSEST_YEAR_M = 12.5;
export const MOST_FINER_NODES = 30_000_000;

/** How many times finer than a grid its bands must be. */
export const finerBy = (roads: readonly RoadEmitter[], { spacingM }: Grid): number =>
  roads.some(({ year }) => year) ? Math.ceil(spacingM / COARSEST_YEAR_M) : 1;

/** The job for the roads that bands can serve, and the others. Those have a wind rose with deep gaps. */
export function planBands(
  roads: readonly RoadEmitter[],
  layerCount: number,
  grid: Grid,
): { job: BandJob; others: RoadEmitter[] } {
  const isRounded = new Set(roads.map(({ shape }) => shape.widthM)).size > MOST_WIDTHS;
  const known = remembered((climate?: RoadClimate) =>
    remembered((key: string) => {
      const setting = JSON.parse(key) as RoadSetting;
      return { setting, climate, beams: beamsOf(setting, climate) };
    }),
  );
  const all = onFewWidths(roads, roads, BANDS_LADDER).map((road) => {
    const widthM =
      isRounded && !road.year
        ? WIDTH_RATIO ** Math.round(Math.log(road.shape.widthM) / Math.log(WIDTH_RATIO))
        : road.shape.widthM;
    const kind = known(road.year?.tuned)(JSON.stringify({ ...road.shape, widthM, receptorHeightM: grid.heightM }));
    return { road, kind, fineness: finenessOf(road, kind.beams), nearRings: nearRingsOf(road, grid), box: boxOf(road) };
  });
  const keyOf = remembered((kind: object) => remembered((detail: string) => ({ kind, detail })));
  // A blend's two parts share their road's segments. If either is left out, the road is, with its own width.
  const left = new Set(all.filter(({ fineness }) => fineness < 0).map(({ road }) => road.segments));
  const alike = groups(
    all.filter(({ road }) => !left.has(road.segments)),
    ({ kind, fineness, nearRings }) => keyOf(kind)(`${fineness} ${nearRings}`),
  );
  const ordered = alike.flatMap(([, some]) => some);
  const [east, north] = gridPosition(grid, grid.columns - 1, grid.rows - 1);
  const reachM =
    max(ordered, ({ box }) =>
      Math.hypot(Math.max(east - box[0]!, box[2]! - grid.westM), Math.max(north - box[1]!, box[3]! - grid.southM)),
    ) ?? 0;
  let endRoad = 0;
  const kinds = alike.map(([, some]): BandKind => {
    const { kind, fineness, nearRings } = some[0]!;
    const { setting, climate } = kind;
    const { stepSigmas, panelFactor } = FINENESSES[fineness]!;
    const fades = fadesOf(kind, stepSigmas, grid.spacingM, reachM);
    return {
      setting,
      climate,
      panelFactor,
      fades,
      isFolded: fineness === 0 && isFoldable(setting, fades[0]!),
      nearRings,
      nearParts: Math.ceil(
        (SECTOR_RADIANS * fades[0]![1]) / (PART_STEPS * stepSigmas * narrowestM(fades[0]![1], setting, climate)),
      ),
      firstRoad: endRoad,
      endRoad: (endRoad += some.length),
    };
  });
  const [segments, segmentStarts] = joined(
    ordered.map(({ road }) => road.segments.flatMap(packSegment)),
    Float64Array,
  );
  const [terms, termStarts] = joined(
    ordered.map(({ road }) =>
      road.terms.flatMap(({ layer, wind, emission }) =>
        road.year ? packHours(emission, layer) : packTerm(foldRoadWeights(wind, emission), layer),
      ),
    ),
    Float32Array,
  );
  const boxes = Float64Array.from(ordered.flatMap(({ box }) => box));
  return {
    job: {
      kind: 'bands',
      layerCount,
      grid,
      reachM: max(kinds, ({ fades }) => fades.at(-1)![1]) ?? 1,
      furthestM: reachM,
      kinds,
      segments,
      terms,
      segmentStarts,
      termStarts,
      boxes,
    },
    others: roads.filter(({ segments }) => left.has(segments)),
  };
}

/** Lattices run this many nodes past what they serve, so that the spline's ends do not show. */
export const MARGIN = 8;

/** A level's lattice, whose step is 2^level grid spacings. Level 0 is the grid itself. */
export function latticeOf(grid: Grid, level: number): Grid {
  if (level === 0) return grid;
  const spacingM = grid.spacingM * 2 ** level;
  const [columns, rows] = [grid.columns, grid.rows].map(
    (count) => 4 * Math.ceil(((count - 1) / 2 ** level + 1 + 2 * MARGIN) / 4),
  ) as [number, number];
  return {
    ...grid,
    westM: grid.westM - MARGIN * spacingM,
    southM: grid.southM - MARGIN * spacingM,
    spacingM,
    columns,
    rows,
  };
}

/** Some roads on part of one level's lattice. The pieces depend on the job alone, and so do the results. */
export interface Piece {
  level: number;
  column: number;
  row: number;
  columns: number;
  rows: number;
  firstRoad: number;
  endRoad: number;
}

/** The most nodes on a piece's side: at level 0, where the near field is too, and above it. */
const MOST_SIDES = [176, 280];
/** A year of airs is folded again in each piece that a road reaches, so its pieces are larger. */
const MOST_YEAR_SIDE = 352;
/** A lattice of one piece is shared out by roads. */
const MOST_ROADS = 500;

export function piecesOf({ grid, kinds }: BandJob): Piece[] {
  const roadCount = kinds.at(-1)?.endRoad ?? 0;
  return range(max(kinds, ({ fades }) => fades.length - 1) ?? 0).flatMap((level) => {
    const lattice = latticeOf(grid, level);
    const mostSide = kinds.some(({ climate }) => climate) ? MOST_YEAR_SIDE : MOST_SIDES[Math.min(level, 1)]!;
    const [across, up] = [lattice.columns, lattice.rows].map((count) => {
      const side = Math.ceil(count / Math.ceil(count / mostSide));
      return range(0, count, side).map((first) => [first, Math.min(side, count - first)] as const);
    }) as [(readonly [number, number])[], (readonly [number, number])[]];
    const share = MOST_ROADS * across.length * up.length;
    return up.flatMap(([row, rows]) =>
      across.flatMap(([column, columns]) =>
        range(0, roadCount, share).map((firstRoad) => ({
          level,
          column,
          row,
          columns,
          rows,
          firstRoad,
          endRoad: Math.min(firstRoad + share, roadCount),
        })),
      ),
    );
  });
}
