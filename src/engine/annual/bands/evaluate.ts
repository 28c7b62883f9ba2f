import { max, range, sum } from 'd3-array';
import type { RoadEmitter } from '../../job.js';
import { type PoolOptions, share } from '../../pool.js';
import { combineLevels } from './combine.js';
import { pieceEvaluator } from './piece.js';
import { type BandJob, latticeOf, type Piece, piecesOf } from './plan.js';

/** About how long roads take, in all their bands. */
export const bandSeconds = (roads: readonly RoadEmitter[]): number =>
  sum(roads, ({ segments, year }) => segments.length * (year ? 3e-3 : 4e-4));

/** Computes each layer of a job over its grid. `onShare` hears of each part of the work as it is done. */
export async function evaluateBands(
  job: BandJob,
  seconds: number,
  options: PoolOptions,
  onShare: (share: number) => void,
): Promise<Float64Array[]> {
  const pieces = piecesOf(job);
  const lattices = range((max(pieces, ({ level }) => level) ?? 0) + 1).map((level) => latticeOf(job.grid, level));
  const layers = range(job.layerCount).map(() => lattices.map(({ columns, rows }) => new Float64Array(columns * rows)));
  const add = (values: Float32Array, { level, column, row, columns, rows }: Piece): void => {
    let from = 0;
    for (const levels of layers) {
      const to = levels[level]!;
      for (let j = 0; j < rows; j++) {
        for (let at = (row + j) * lattices[level]!.columns + column, end = at + columns; at < end; at++)
          to[at]! += values[from++]!;
      }
    }
  };
  // Pieces are added in their own order, whichever finishes first, so that the sums do not depend on the workers.
  const waiting = new Map<number, Float32Array>();
  let added = 0;
  const take = (values: Float32Array, _: Piece, index: number): void => {
    waiting.set(index, values);
    for (; waiting.has(added); waiting.delete(added++)) add(waiting.get(added)!, pieces[added]!);
    onShare(1 / pieces.length);
  };
  await share(
    { job, seconds, count: pieces.length, inputOf: (i) => pieces[i]!, compute: pieceEvaluator(job), take },
    options,
  );
  return layers.map((levels) => (combineLevels(levels, job.grid), levels[0]!));
}
