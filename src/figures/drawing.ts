// Draws PNG files on workers, while this thread lays out the next pictures and the documents.
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { type Pool, type PoolOptions, startPool } from '../engine/pool.js';

/** Turns an SVG into its PNG. */
export type Draw = (svg: string) => Promise<Uint8Array>;

/** Each worker holds about 150 MB. */
const MOST_WORKERS = 3;
/** A worker holds this many pictures, so that it has work while this thread is too busy to hand out more. */
const IN_HAND = 32;

export const drawHere: Draw = async (svg) => (await import('./png.js')).default(svg);

async function startDrawers(threads: number): Promise<Pool<string, Uint8Array>> {
  // sharp's manual asks that the main thread load it before any worker does.
  await import('sharp');
  return startPool('#png', threads, { concurrentTasksPerWorker: IN_HAND, atomics: 'disabled' });
}

/** Runs a job with a way to draw. The workers start with it, and end with it. */
export async function withDrawing<T>({ workers, signal }: PoolOptions, job: (draw: Draw) => Promise<T>): Promise<T> {
  const others = Math.min((workers ?? availableParallelism()) - 1, MOST_WORKERS);
  const pool = others > 0 ? await startDrawers(others) : undefined;
  let [last, isOver] = [Promise.resolve<unknown>(undefined), false];
  const inTurn: Draw = (svg) => {
    const png = last.then(async () => {
      // Giving way lets a signal through.
      await setImmediate();
      signal?.throwIfAborted();
      return isOver ? new Uint8Array() : drawHere(svg);
    });
    last = png.catch(() => undefined);
    return png;
  };
  const onWorkers: Draw = (svg) =>
    pool!.run(svg).catch((error: Error) => {
      signal?.throwIfAborted();
      throw error;
    });
  const stop = async (): Promise<void> => {
    isOver = true;
    await pool?.end();
  };
  const onAbort = (): void => void stop();
  signal?.addEventListener('abort', onAbort);
  try {
    return await job(pool ? onWorkers : inTurn);
  } finally {
    signal?.removeEventListener('abort', onAbort);
    await stop();
  }
}
