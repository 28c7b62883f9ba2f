import { group, range } from 'd3-array';
import { type Grid, gridPoint } from '../geometry/grid.js';
import type { XY } from '../geometry/plane.js';
import type { Tile } from './job.js';
import type { Case } from '../scenario/model.js';

/** With terrain, each has its ground above sea level. */
export type Receptors = (Grid & { groundM?: Float64Array }) | readonly { at: XY; heightM: number; groundM?: number }[];

/** A case's grid on its ground. */
export const gridReceptors = ({ grid, terrain }: Case): Receptors =>
  terrain ? { ...grid!, groundM: terrain.onGrid } : grid!;

/** A tile, and the place of each of its receptors in the result. It is built only when its turn comes. */
type TileMaker = () => { tile: Tile; indices: ArrayLike<number> };

export function receptorCount(receptors: Receptors): number {
  return 'columns' in receptors ? receptors.columns * receptors.rows : receptors.length;
}

/** Some of the receptors, as a list. */
export function receptorsAt(receptors: Receptors, indices: readonly number[]): Exclude<Receptors, Grid> {
  return indices.map((i) =>
    'columns' in receptors
      ? { at: gridPoint(receptors, i), heightM: receptors.heightM, groundM: receptors.groundM?.[i] }
      : receptors[i]!,
  );
}

function gridTile(
  grid: Extract<Receptors, Grid>,
  firstColumn: number,
  firstRow: number,
  side: number,
): ReturnType<TileMaker> {
  const [columns, rows] = [Math.min(side, grid.columns - firstColumn), Math.min(side, grid.rows - firstRow)];
  const xy = new Float64Array(2 * columns * rows);
  const indices = new Uint32Array(columns * rows);
  for (let i = 0; i < indices.length; i++) {
    const column = firstColumn + (i % columns);
    const row = firstRow + Math.floor(i / columns);
    xy[2 * i] = grid.westM + column * grid.spacingM;
    xy[2 * i + 1] = grid.southM + row * grid.spacingM;
    indices[i] = row * grid.columns + column;
  }
  const groundM = grid.groundM && Float64Array.from(indices, (index) => grid.groundM![index]!);
  return { tile: { xy, heightM: grid.heightM, groundM }, indices };
}

/** Cuts receptors into tiles of at most `side` × `side`. */
export function tilesOf(receptors: Receptors, side: number): TileMaker[] {
  if ('columns' in receptors) {
    return range(0, receptors.rows, side).flatMap((row) =>
      range(0, receptors.columns, side).map((column) => () => gridTile(receptors, column, row, side)),
    );
  }
  return [...group(receptors.keys(), (i) => receptors[i]!.heightM)].flatMap(([heightM, all]) =>
    range(0, all.length, side * side).map((first) => () => {
      const indices = all.slice(first, first + side * side);
      const groundM = Float64Array.from(indices, (i) => receptors[i]!.groundM ?? NaN);
      return { tile: { xy: Float64Array.from(indices.flatMap((i) => receptors[i]!.at)), heightM, groundM }, indices };
    }),
  );
}
