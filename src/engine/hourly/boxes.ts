// Bands of distance for every hour. The grid is cut into boxes, each level twice as wide as the last. A segment is
// found at the nodes of the widest box that its plumes are smooth across, and is handed down from there by polynomials.
// Only what is near a leaf, the smallest box, is found at each receptor. A box depends on the job alone.
import { range } from 'd3-array';
import { type RoadShape, roadSigmas } from '../../dispersion/road-point.js';
import { type Grid, gridPosition } from '../../geometry/grid.js';
import type { Segment } from '../../geometry/plane.js';
import type { Tile } from '../job.js';
import { kernels } from '../wasm.js';
import type { Fields, Piece, RoadFields } from './road-fields.js';

/** The receptors on a leaf's side. */
export const LEAF_SIDE = 16;
/** A box is at most this many σy wide. Past `BEAMS_FROM_M` plumes part into beams with valleys between, so it is less. */
const [SIDE_SIGMAS, BEAMS_FROM_M] = [2, 3000];
/** A plume begins abruptly beside its source, and a raised one comes down steeply. That shows within these reaches. */
const [ROUGH_WIDTHS, ROUGH_HEIGHTS, ROUGH_M] = [4, 8, 30];
/** Boxes are kept for the next tiles up to this size. */
const MOST_KEPT_BYTES = 2 ** 25;

/** Receptors share their quadrature in blocks of this many a side. */
const BLOCK_SIDE = 4;

/** The distance beyond which a road's plumes have no jump or front that shows. */
const clearM = ({ widthM, sourceHeightM }: RoadShape, heightM: number): number =>
  Math.max(ROUGH_WIDTHS * widthM, ROUGH_HEIGHTS * Math.abs(sourceHeightM - heightM), ROUGH_M);

/** The widest box that a road's plumes are smooth across, from a distance. */
const widestM = (shape: RoadShape, distanceM: number): number =>
  Math.min(
    SIDE_SIGMAS * Math.min((BEAMS_FROM_M / distanceM) ** 0.15, 1) * roadSigmas(distanceM, shape).sigmaYM,
    distanceM / (shape.flow ? 3 : 2),
  );

/** No point of a square is nearer to a segment than this. */
function leastDistanceM({ start, direction, lengthM }: Segment, westM: number, southM: number, sideM: number): number {
  const dx = westM + sideM / 2 - start[0];
  const dy = southM + sideM / 2 - start[1];
  const alongM = Math.min(Math.max(dx * direction[0] + dy * direction[1], 0), lengthM);
  return Math.sqrt((dx - alongM * direction[0]) ** 2 + (dy - alongM * direction[1]) ** 2) - Math.SQRT1_2 * sideM;
}

/** The fields at a box's nodes, if any piece is far enough, and the pieces that are too near, of which some are clear of it. */
interface Box {
  fields?: Float32Array;
  near: readonly Piece[];
  clear: ReadonlySet<Piece>;
}

interface BoxFiller {
  sizes: Record<string, number>;
  /** Finds the fields of each leaf of a tile in turn, and calls `finish` with the leaf's receptors. */
  eachLeaf: (at: Record<string, number>, fields: Fields, tile: Tile, finish: (receptors: number[]) => void) => void;
}

export function boxFiller(grid: Grid, { pieces, placeBytes }: RoadFields): BoxFiller {
  const wasm = kernels();
  const order = wasm.constant('BOX_NODES');
  // Chebyshev's nodes across a box, from 0 to 1, and Lagrange's weights on them.
  const nodes = range(order).map((i) => (1 - Math.cos(((i + 0.5) * Math.PI) / order)) / 2);
  const weightsAt = (t: number): number[] =>
    nodes.map((own) => nodes.reduce((weight, other) => weight * (other === own ? 1 : (t - other) / (own - other)), 1));
  // The rows of weights: for the nodes of the low half of a box, for those of its high half, and for a leaf's receptors.
  const weights = Float32Array.from(
    [
      ...nodes.map((t) => t / 2),
      ...nodes.map((t) => (1 + t) / 2),
      ...range(LEAF_SIDE).map((i) => (i + 0.5) / LEAF_SIDE),
    ].flatMap(weightsAt),
  );
  const boxFloats = (order * order * placeBytes) / 4;
  const sizes = { weights: weights.byteLength, box: 4 * boxFloats, line: order * placeBytes };
  const topLevel = Math.max(Math.ceil(Math.log2(Math.max(grid.columns, grid.rows) / LEAF_SIDE)), 0);
  const kept = new Map<string, Box>();
  const mostKept = Math.max(MOST_KEPT_BYTES / sizes.box, 4 * topLevel);

  const eachLeaf = (
    at: Record<keyof typeof sizes | 'fields', number>,
    fields: Fields,
    tile: Tile,
    finish: (receptors: number[]) => void,
  ): void => {
    wasm.floats(at.weights, weights.length).set(weights);
    /** Starts the fields of some rows of places from a box's. Each axis names its first row of weights. */
    const handDown = (from: Box, firstAcross: number, columns: number, firstUp: number, rows: number): void => {
      if (!from.fields) return fields.clear(columns * rows);
      wasm.floats(at.box, boxFloats).set(from.fields);
      for (let row = 0; row < rows; row++) {
        wasm.exports.mixNodes(at.box, sizes.line, at.weights + 4 * order * (firstUp + row), 1, at.line);
        const to = at.fields + row * columns * placeBytes;
        wasm.exports.mixNodes(at.line, placeBytes, at.weights + 4 * order * firstAcross, columns, to);
      }
    };
    const build = (level: number, column: number, row: number): Box => {
      const parent: Box =
        level === topLevel ? { near: pieces, clear: new Set() } : keptBox(level + 1, column >> 1, row >> 1);
      const side = LEAF_SIDE * 2 ** level;
      const sideM = side * grid.spacingM;
      const westM = grid.westM + (column * side - 0.5) * grid.spacingM;
      const southM = grid.southM + (row * side - 0.5) * grid.spacingM;
      const [far, near, clear] = [[] as Piece[], [] as Piece[], new Set<Piece>()];
      for (const piece of parent.near) {
        const distanceM = leastDistanceM(piece.segment, westM, southM, sideM);
        const isClear = distanceM > clearM(piece.shape, grid.heightM);
        if (isClear && sideM < widestM(piece.shape, distanceM)) far.push(piece);
        else near.push(piece);
        if (isClear && level === 0) clear.add(piece);
      }
      if (far.length === 0 && !parent.fields) return { near, clear };
      handDown(parent, (column & 1) * order, order, (row & 1) * order, order);
      const across = (fromM: number): number[] => nodes.map((t) => fromM + t * sideM);
      fields.addFar(far, across(westM), across(southM), order);
      return { near, clear, fields: wasm.floats(at.fields, boxFloats).slice() };
    };
    const keptBox = (level: number, column: number, row: number): Box => {
      const key = `${level} ${column} ${row}`;
      const box = kept.get(key) ?? build(level, column, row);
      // Setting it afresh leaves the longest unused at the front.
      kept.delete(key);
      kept.set(key, box);
      if (kept.size > mostKept) kept.delete(kept.keys().next().value!);
      return box;
    };

    const [firstColumn, firstRow, lastColumn, lastRow] = [0, 1, -2, -1].map((i) =>
      Math.round((tile.xy.at(i)! - (i & 1 ? grid.southM : grid.westM)) / grid.spacingM),
    ) as [number, number, number, number];
    for (let row = firstRow; row <= lastRow; row += LEAF_SIDE) {
      for (let column = firstColumn; column <= lastColumn; column += LEAF_SIDE) {
        const [columns, rows] = [Math.min(lastColumn + 1 - column, LEAF_SIDE), Math.min(lastRow + 1 - row, LEAF_SIDE)];
        const [receptors, xy] = [[] as number[], new Float64Array(2 * columns * rows)];
        for (let j = row; j < row + rows; j++) {
          for (let i = column; i < column + columns; i++) {
            xy.set(gridPosition(grid, i, j), 2 * receptors.length);
            receptors.push((j - firstRow) * (lastColumn + 1 - firstColumn) + i - firstColumn);
          }
        }
        const leaf = build(0, column / LEAF_SIDE, row / LEAF_SIDE);
        handDown(leaf, 2 * order, columns, 2 * order, rows);
        const [xs, ys] = [range(columns).map((i) => xy[2 * i]!), range(rows).map((j) => xy[2 * j * columns + 1]!)];
        fields.addFar(
          leaf.near.filter((piece) => leaf.clear.has(piece)),
          xs,
          ys,
          BLOCK_SIDE,
        );
        fields.add(
          leaf.near.filter((piece) => !leaf.clear.has(piece)),
          xy,
        );
        finish(receptors);
      }
    }
  };
  return { sizes, eachLeaf };
}
