// Splits roads' fields by distance. What is near a road is integrated at each receptor. Each band beyond it is added on
// a lattice twice as coarse as the last, which its plumes are wide enough for.
import { groups, max, range, sum } from 'd3-array';
import { ROAD } from '../../../../data/road.js';
import { foldRoadWeights } from '../../../dispersion/road-annual.js';
import { PUFF_DAY, PUFF_NIGHT } from '../../../dispersion/road-line.js';
import { roadPlume, roadPuff, type RoadSetting, roadSigmas } from '../../../dispersion/road-point.js';
import { type Grid, gridPosition } from '../../../geometry/grid.js';
import type { RoadEmitter } from '../../job.js';
import { packSegment, packTerm } from '../../road/kernel.js';

/** A step from one band to the next, between two distances in metres. */
type Fade = readonly [fromM: number, toM: number];

/** Roads of one shape and one fineness, which follow each other in the job's lists. */
export interface BandKind {
  setting: RoadSetting;
  /** Where each level's band fades in. The next one's is where it fades out. */
  fades: Fade[];
  panelFactor: number;
  /** Whether the near field can be read from a table by bearing, as kernels/near.ts does. */
  isFolded: boolean;
  firstRoad: number;
  endRoad: number;
}

export interface BandJob {
  kind: 'bands';
  layerCount: number;
  grid: Grid;
  /** No source is further than this from a lattice's node. */
  reachM: number;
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
/** A fade is this many lattice steps long. */
const FADE_STEPS = 6;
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

/**
 * Gives a function for the index of the longest step that a road's weights allow, or −1 if there is none. A spline's
 * error follows the values around a place, so it must not serve one that is far lower than they are: a gap in the wind
 * rose, or the ground under a viaduct with no weak wind.
 */
function finenessFor(setting: RoadSetting): (weights: readonly number[][]) => number {
  const [far, under, beyond] = [CONTRAST_AT_M, 1, smoothFromM(setting)].map((distanceM) => [
    roadPlume(distanceM, 0, setting),
    ...[ROAD.puff.gammaDay, ROAD.puff.gammaNight].map((gamma) => roadPuff(distanceM, gamma, setting)),
  ]) as [number[], number[], number[]];
  return (weights) => {
    let contrast = 1;
    for (const each of weights) {
      const at = (base: number[], i: number): number =>
        each[i & 15]! * base[0]! + each[PUFF_DAY]! * base[1]! + each[PUFF_NIGHT]! * base[2]!;
      for (let i = 0; i < 16; i++) {
        const neighbour = Math.max(at(far, i - 1), at(far, i + 1));
        if (neighbour > 0)
          contrast = Math.min(contrast, at(far, i) / neighbour, (10 * at(under, i)) / at(beyond, i) || 0);
      }
    }
    return FINENESSES.findIndex(({ leastContrast }) => contrast >= leastContrast);
  };
}

function fadesOf(setting: RoadSetting, stepSigmas: number, spacingM: number, reachM: number): Fade[] {
  const smoothM = smoothFromM(setting);
  const fades: Fade[] = [];
  // Level 0 carries the near field, so it needs both its fades even where the near field reaches every receptor.
  for (let stepM = spacingM, fromM = smoothM; fades.length < 2 || fades.at(-1)![0] < reachM; stepM *= 2) {
    fromM = Math.max(fromM, 4 * stepM);
    // Far out, plumes part into beams with valleys between them, which need shorter steps.
    while (stepSigmas * Math.min((200 / fromM) ** 0.08, 1) * roadSigmas(fromM, setting).sigmaYM < stepM) fromM *= 1.05;
    fades.push([fromM, fromM + Math.max(FADE_STEPS * stepM, 0.8 * smoothM)]);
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

/** The job for the roads that bands can serve, and the others. Those have a wind rose with deep gaps. */
export function planBands(
  roads: readonly RoadEmitter[],
  layerCount: number,
  grid: Grid,
): { job: BandJob; others: RoadEmitter[] } {
  const isRounded = new Set(roads.map(({ shape }) => shape.widthM)).size > MOST_WIDTHS;
  const all = roads.map((road) => {
    const widthM = isRounded
      ? WIDTH_RATIO ** Math.round(Math.log(road.shape.widthM) / Math.log(WIDTH_RATIO))
      : road.shape.widthM;
    const setting = { ...road.shape, widthM, receptorHeightM: grid.heightM };
    const weights = road.terms.map(({ wind, emission }) => foldRoadWeights(wind, emission));
    return { road, setting, weights, fineness: finenessFor(setting)(weights), box: boxOf(road) };
  });
  const alike = groups(
    all.filter(({ fineness }) => fineness >= 0),
    ({ setting, fineness }) => `${setting.widthM} ${setting.sourceHeightM} ${setting.barrier} ${fineness}`,
  );
  const ordered = alike.flatMap(([, some]) => some);
  const [east, north] = gridPosition(grid, grid.columns - 1, grid.rows - 1);
  const reachM =
    max(ordered, ({ box }) =>
      Math.hypot(Math.max(east - box[0]!, box[2]! - grid.westM), Math.max(north - box[1]!, box[3]! - grid.southM)),
    ) ?? 0;
  let endRoad = 0;
  const kinds = alike.map(([, some]): BandKind => {
    const { setting, fineness } = some[0]!;
    const { stepSigmas, panelFactor } = FINENESSES[fineness]!;
    const fades = fadesOf(setting, stepSigmas, grid.spacingM, reachM);
    return {
      setting,
      panelFactor,
      fades,
      isFolded: fineness === 0 && isFoldable(setting, fades[0]!),
      firstRoad: endRoad,
      endRoad: (endRoad += some.length),
    };
  });
  const [segments, segmentStarts] = joined(
    ordered.map(({ road }) => road.segments.flatMap(packSegment)),
    Float64Array,
  );
  const [terms, termStarts] = joined(
    ordered.map(({ road, weights }) => road.terms.flatMap(({ layer }, i) => packTerm(weights[i]!, layer))),
    Float32Array,
  );
  const boxes = Float64Array.from(ordered.flatMap(({ box }) => box));
  return {
    job: {
      kind: 'bands',
      layerCount,
      grid,
      reachM: max(kinds, ({ fades }) => fades.at(-1)![1]) ?? 1,
      kinds,
      segments,
      terms,
      segmentStarts,
      termStarts,
      boxes,
    },
    others: all.filter(({ fineness }) => fineness < 0).map(({ road }) => road),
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
/** A lattice of one piece is shared out by roads. */
const MOST_ROADS = 500;

export function piecesOf({ grid, kinds }: BandJob): Piece[] {
  const roadCount = kinds.at(-1)?.endRoad ?? 0;
  return range(max(kinds, ({ fades }) => fades.length - 1) ?? 0).flatMap((level) => {
    const lattice = latticeOf(grid, level);
    const [across, up] = [lattice.columns, lattice.rows].map((count) => {
      const side = Math.ceil(count / Math.ceil(count / MOST_SIDES[Math.min(level, 1)]!));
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
