// Shares pieces of work between this thread and workers.
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { t } from '../language.js';
import { packagedFile } from '../package.js';
import type { BandJob } from './annual/bands/plan.js';
import type { Job } from './backends.js';

export interface PoolOptions {
  /** The number of threads, this one included. By default, small jobs have one and large ones every core. */
  workers?: number;
  signal?: AbortSignal;
}

/** Starting a worker takes about 0.1 s, so shorter jobs than this do without. */
const WORTH_WORKERS_S = 0.5;

interface Work<Input, Output> {
  /** What a worker is started with. */
  job: Job | BandJob;
  /** About how long it all takes in one thread. */
  seconds: number;
  count: number;
  inputOf: (index: number) => Input;
  /** What a worker would do, in this thread. */
  compute: (input: Input) => Output;
  /** Called as pieces finish, in any order. */
  take: (output: Output, input: Input, index: number) => void;
}

export const lostWorker = (cause: Error): Error =>
  new Error(t`A worker stopped: ${cause.message}. Earlier output is unchanged. If memory ran out, try --workers 1.`, {
    cause,
  });

/** What ending needs of a pool. Piscina's own type would make a user's program need Node's types. */
interface Endable {
  threads: { once(event: 'message' | 'exit', listener: () => void): unknown }[];
  on(event: 'error', listener: () => void): unknown;
  destroy(): Promise<void>;
}

/** Gives the way to end a new pool. It lets each worker load first: Node.js 24 can crash if one is ended while it loads. */
export function enderOf(pool: Endable): () => Promise<void> {
  // A lost worker also fails its task, which is where the run hears of it.
  pool.on('error', () => undefined);
  // A worker's first message says that it is ready.
  const loaded = pool.threads.map(
    (thread) =>
      new Promise<void>((done) => {
        thread.once('message', done);
        thread.once('exit', done);
      }),
  );
  return () => Promise.all(loaded).then(() => pool.destroy());
}

export async function share<Input, Output>(work: Work<Input, Output>, { workers, signal }: PoolOptions): Promise<void> {
  const others = Math.min(workers ?? (work.seconds > WORTH_WORKERS_S ? availableParallelism() : 1), work.count) - 1;
  const pool =
    others > 0
      ? new (await import('piscina')).Piscina<Input, Output>({
          filename: pathToFileURL(packagedFile('#worker')).href,
          workerData: work.job,
          minThreads: others,
          maxThreads: others,
          concurrentTasksPerWorker: 3,
        })
      : undefined;
  const end = pool && enderOf(pool);
  let next = 0;
  const lane = async (run: (input: Input) => Promise<Output>): Promise<void> => {
    while (next < work.count) {
      signal?.throwIfAborted();
      const index = next++;
      const input = work.inputOf(index);
      work.take(await run(input), input, index);
    }
  };
  const onWorker = (input: Input): Promise<Output> =>
    pool!.run(input).catch((cause: Error) => {
      throw lostWorker(cause);
    });
  try {
    // Giving way before each piece lets a signal through, and the workers be fed. Each has some in hand meanwhile.
    await Promise.all([
      ...Array.from({ length: 3 * others }, () => lane(onWorker)),
      lane((input) => setImmediate().then(() => work.compute(input))),
    ]);
  } finally {
    next = Infinity;
    await end?.();
  }
}
