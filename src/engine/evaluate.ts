import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { packagedFile } from '../package.js';
import { evaluatorFor, secondsPerReceptor } from './backends.js';
import type { Job, Tile } from './job.js';
import { receptorCount, type Receptors, tilesOf } from './tiles.js';

export interface EvaluateOptions {
  /** By default, small jobs stay in this thread and large ones use every core. */
  workers?: number;
  signal?: AbortSignal;
  /** Called with the number of receptors that a finished tile held. */
  onTile?: (receptors: number) => void;
}

/** Starting workers takes about 0.2 s, so shorter jobs than this do without. */
const WORTH_WORKERS_S = 1;
/** Tiles are kept about this short, so that progress moves and a stop is quick. */
const TILE_S = 0.1;
const LARGEST_SIDE = 64;

interface Runner {
  run(tile: Tile): Promise<Float64Array>;
  close(): Promise<void>;
}

function inThisThread(job: Job): Runner {
  const evaluate = evaluatorFor(job);
  // Giving way before each tile lets a signal through.
  return { run: (tile) => setImmediate().then(() => evaluate(tile)), close: () => Promise.resolve() };
}

async function onWorkers(job: Job, threads: number): Promise<Runner> {
  const { Piscina } = await import('piscina');
  const pool = new Piscina<Tile, Float64Array>({
    filename: pathToFileURL(packagedFile('#worker')).href,
    workerData: job,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: 2,
  });
  // A lost worker also fails its task, which is where the run hears of it.
  pool.on('error', () => undefined);
  return { run: (tile) => pool.run(tile), close: () => pool.destroy() };
}

/** Computes each layer of a job at every receptor. The numbers do not depend on the tiles or the workers. */
export async function evaluate(job: Job, receptors: Receptors, options: EvaluateOptions = {}): Promise<Float64Array[]> {
  const count = receptorCount(receptors);
  const cost = secondsPerReceptor(job);
  const tiles = tilesOf(receptors, Math.min(Math.ceil(Math.sqrt(TILE_S / cost)), LARGEST_SIDE));
  const wanted = options.workers ?? (cost * count > WORTH_WORKERS_S ? availableParallelism() : 1);
  const threads = Math.min(wanted, tiles.length);
  const runner = threads > 1 ? await onWorkers(job, threads) : inThisThread(job);
  const layers = Array.from({ length: job.layerCount }, () => new Float64Array(count));
  const queue = tiles.values();
  const takeTiles = async (): Promise<void> => {
    for (const makeTile of queue) {
      options.signal?.throwIfAborted();
      const { tile, indices } = makeTile();
      const values = await runner.run(tile);
      layers.forEach((layer, l) => {
        for (let i = 0; i < indices.length; i++) {
          const value = values[l * indices.length + i]!;
          if (!Number.isFinite(value)) throw new Error('A concentration came out as no number.');
          layer[indices[i]!] = value;
        }
      });
      options.onTile?.(indices.length);
    }
  };
  try {
    await Promise.all(Array.from({ length: threads > 1 ? 2 * threads : 1 }, takeTiles));
  } finally {
    await runner.close();
  }
  return layers;
}
