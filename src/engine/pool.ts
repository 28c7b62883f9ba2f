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

export interface Pool<Input, Output> {
  run: (input: Input) => Promise<Output>;
  end: () => Promise<void>;
}

const lostWorker = (cause: Error): Error =>
  new Error(t`A worker stopped: ${cause.message}. Earlier output is unchanged. If memory ran out, try --workers 1.`, {
    cause,
  });

/** Starts workers on one of the package's entries. Piscina's types stay inside, or a user's program would need Node's. */
export async function startPool<Input, Output>(
  entry: string,
  threads: number,
  options: { concurrentTasksPerWorker: number; workerData?: unknown; atomics?: 'disabled' },
): Promise<Pool<Input, Output>> {
  const pool = new (await import('piscina')).Piscina<Input, Output>({
    filename: pathToFileURL(packagedFile(entry)).href,
    minThreads: threads,
    maxThreads: threads,
    ...options,
  });
  // A lost worker also fails its task, which is where the run hears of it.
  pool.on('error', () => undefined);
  // Node.js 24 can crash if a worker is ended while it loads. Its first message says that it is ready.
  const loaded = pool.threads.map((thread) => new Promise((done) => thread.once('message', done).once('exit', done)));
  return {
    run: (input) =>
      pool.run(input).catch((cause: Error) => {
        throw lostWorker(cause);
      }),
    end: () => Promise.all(loaded).then(() => pool.destroy()),
  };
}

export async function share<Input, Output>(work: Work<Input, Output>, { workers, signal }: PoolOptions): Promise<void> {
  const others = Math.min(workers ?? (work.seconds > WORTH_WORKERS_S ? availableParallelism() : 1), work.count) - 1;
  const pool =
    others > 0
      ? await startPool<Input, Output>('#worker', others, { workerData: work.job, concurrentTasksPerWorker: 3 })
      : undefined;
  let next = 0;
  const lane = async (run: (input: Input) => Promise<Output>): Promise<void> => {
    while (next < work.count) {
      signal?.throwIfAborted();
      const index = next++;
      const input = work.inputOf(index);
      work.take(await run(input), input, index);
    }
  };
  try {
    // Giving way before each piece lets a signal through, and the workers be fed. Each has some in hand meanwhile.
    await Promise.all([
      ...Array.from({ length: 3 * others }, () => lane(pool!.run)),
      lane((input) => setImmediate().then(() => work.compute(input))),
    ]);
  } finally {
    next = Infinity;
    await pool?.end();
  }
}
