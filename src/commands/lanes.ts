import { setImmediate } from 'node:timers/promises';

export type Task = () => Promise<void>;

/** Enough to keep the drawing workers fed. */
const LANES = 32;

/** Runs tasks that mostly wait for pictures, many at once. All have ended when it returns or throws. */
export async function inLanes(tasks: readonly Task[], signal?: AbortSignal, onDone?: () => void): Promise<void> {
  const queue = tasks.values();
  const failures: unknown[] = [];
  let turn = Promise.resolve();
  const lane = async (): Promise<void> => {
    for (const task of queue) {
      // One task starts in each turn of the event loop, so that a signal gets through and the workers are heard.
      await (turn = turn.then(() => setImmediate()));
      if (failures.length > 0) return;
      signal?.throwIfAborted();
      await task();
      onDone?.();
    }
  };
  await Promise.all(Array.from({ length: LANES }, () => lane().catch((error: unknown) => failures.push(error))));
  if (failures.length > 0) throw failures[0];
}
