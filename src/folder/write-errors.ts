// What the user is told when the disk refuses.
import { InputError } from '../faults.js';
import { later, t, translate } from '../language.js';
import { codeOf, PATIENCE_MS } from './disk.js';

const FREE = later('Free some space, and run again.');
const CLOSE = later('Close it and run again, or name another folder.');
const ELSEWHERE = later('Name another folder.');
const IN_THE_WAY = [later('a file or folder has a name that the output needs'), ELSEWHERE] as const;

const CAUSES: Partial<Record<string, readonly [cause: string, remedy: string]>> = {
  ENOSPC: [later('the disk is full'), FREE],
  EDQUOT: [later('the disk is full'), FREE],
  EFBIG: [later('the disk takes no file this large'), later('Name a folder on another disk.')],
  EBUSY: [later('a file is open in another program, such as Excel'), CLOSE],
  EPERM: [later('a file is open in another program, such as Excel, or is protected'), CLOSE],
  EACCES: [later('permission was denied'), ELSEWHERE],
  EEXIST: IN_THE_WAY,
  ENOTDIR: IN_THE_WAY,
  ELOCKED: [
    later('another run has kept the folder locked'),
    later('Run again when it has ended. If there is none, delete that lock file first.'),
  ],
};

/** The hidden folder of new files would mean nothing to the reader. */
const pathOf = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException).path?.replace(/\.kazashimo-[^/\\]*[/\\]new[/\\]/, '');

export function reasonOf(error: unknown): string {
  const [cause, path] = [CAUSES[codeOf(error)]?.[0], pathOf(error)];
  return cause ? translate(cause) + (path ? ` (${path})` : '') : (error as Error).message;
}

/** Some files moved and could not be moved back. */
export class UndoError extends Error {
  constructor(folder: string, aside: string, cause: unknown) {
    super(
      t`Writing to "${folder}" stopped part-way, and could not be undone: ${reasonOf(cause)}. Do not use its files, which may be of two runs. The earlier ones that it lacks are in "${aside}". Close any program that has the files open, and run again: that first puts them back.`,
      { cause },
    );
  }
}

/** Does a job that leaves a folder as it was if it fails, and puts a failure into words. */
export async function writing<T>(folder: string, signal: AbortSignal | undefined, job: () => Promise<T>): Promise<T> {
  try {
    return await job();
  } catch (error) {
    if (error instanceof UndoError || error instanceof InputError || error === signal?.reason) throw error;
    if (signal?.aborted && PATIENCE_MS[codeOf(error)]) {
      const message = t`Stopped while waiting: ${reasonOf(error)}. Earlier output is unchanged.`;
      throw Object.assign(new Error(message, { cause: signal.reason }), { name: 'AbortError' });
    }
    const remedy = translate(CAUSES[codeOf(error)]?.[1] ?? ELSEWHERE);
    throw new Error(t`Cannot write to "${folder}": ${reasonOf(error)}. Earlier output is unchanged. ${remedy}`, {
      cause: error,
    });
  }
}
