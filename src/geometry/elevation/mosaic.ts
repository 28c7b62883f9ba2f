// Patches whose cells line up, read as one surface.
import { apply, pixelAt } from '../placement.js';
import type { XY } from '../plane.js';
import { interpolated } from '../warp.js';
import type { Patch } from './patch.js';

interface Placed {
  left: number;
  top: number;
  columns: number;
  rows: number;
  heightsM: Float32Array;
}

/** Patches are indexed by squares of 128 cells. */
const blockOf = (cell: number): number => cell >> 7;
const keyOf = (across: number, down: number): number => down * 1_048_576 + across;
const MOST_SLIP_CELLS = 0.01;

export class Mosaic {
  private readonly blocks = new Map<number, Placed[]>();
  private readonly cellAt: (point: XY) => XY;

  /** Cells are counted from the first patch's corner. */
  constructor(readonly first: Patch) {
    const {
      own,
      system: { curved },
    } = first;
    this.cellAt = curved ? interpolated((at) => pixelAt(own, curved.fromPlane(at))) : (at) => pixelAt(own, at);
    this.take(first);
  }

  /** Adds a patch under those that are there, if its cells line up with theirs. */
  take({ system, own, columns, rows, heightsM }: Patch): boolean {
    if (system.name !== this.first.system.name) return false;
    const [left, top] = pixelAt(this.first.own, [own[4], own[5]]).map(Math.round) as [number, number];
    const linesUp = ([i, j]: XY): boolean => {
      const [across, down] = pixelAt(this.first.own, apply(own, [i, j]));
      return Math.hypot(across - left - i, down - top - j) < MOST_SLIP_CELLS;
    };
    if (![linesUp([0, 0]), linesUp([columns, 0]), linesUp([0, rows])].every(Boolean)) return false;
    const placed = { left, top, columns, rows, heightsM };
    for (let down = blockOf(top); down <= blockOf(top + rows - 1); down++)
      for (let across = blockOf(left); across <= blockOf(left + columns - 1); across++)
        this.blocks.set(keyOf(across, down), [...(this.blocks.get(keyOf(across, down)) ?? []), placed]);
    return true;
  }

  private cellM(i: number, j: number): number {
    const block = this.blocks.get(keyOf(blockOf(i), blockOf(j)));
    if (!block) return NaN;
    for (const { left, top, columns, rows, heightsM } of block) {
      if (i < left || j < top || i >= left + columns || j >= top + rows) continue;
      const heightM = heightsM[(j - top) * columns + i - left]!;
      if (!Number.isNaN(heightM)) return heightM;
    }
    return NaN;
  }

  /** Bilinear between the centres of the four nearest cells. Those with no height give their weight to the rest. */
  at(point: XY): number {
    const cell = this.cellAt(point);
    const i = Math.floor(cell[0]);
    const j = Math.floor(cell[1]);
    const ownM = this.cellM(i, j);
    if (Number.isNaN(ownM)) return NaN;
    const u = cell[0] - i - 0.5;
    const v = cell[1] - j - 0.5;
    // Summing differences keeps level ground exactly level.
    let riseM = 0;
    let total = (1 - Math.abs(u)) * (1 - Math.abs(v));
    for (let k = 1; k < 4; k++) {
      const heightM = this.cellM(k & 1 ? i + Math.sign(u) : i, k & 2 ? j + Math.sign(v) : j);
      if (Number.isNaN(heightM)) continue;
      const weight = (k & 1 ? Math.abs(u) : 1 - Math.abs(u)) * (k & 2 ? Math.abs(v) : 1 - Math.abs(v));
      riseM += weight * (heightM - ownM);
      total += weight;
    }
    return ownM + riseM / total;
  }
}
