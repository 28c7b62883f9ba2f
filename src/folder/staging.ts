// Moves a set of files into a folder all together or not at all, however a run ends.
import { copyFileSync, existsSync, mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import type { Warnings } from '../faults.js';
import { t } from '../language.js';
import { ageMs, type Disk } from './disk.js';
import { abandon, hasEnded, OWNER, PREFIX } from './lock.js';
import { isInside, type Move, pathToKeep } from './make-room.js';
import { UndoError } from './write-errors.js';

const JOURNAL = 'moves.json';
/** Staged files this old have been abandoned. */
const MOST_STAGED_MS = 24 * 3_600_000;
/** The only way out of the folder that a journal may take: to where another scenario's output is kept. */
const BESIDE = /^\.\.[/\\][^/\\]+ \([^/\\]+\)(?=[/\\])/;

/** A hidden folder inside `folder`, for a run's new files. */
export async function makeStaging(folder: string, disk: Disk): Promise<string> {
  await disk.makeFolder(folder);
  return disk.retry(() => mkdtempSync(join(folder, PREFIX + OWNER)));
}

/** Undoes the listed moves, unless the last was made. It may be interrupted and repeated. */
async function rollBack(staging: string, disk: Disk, listed?: readonly Move[]): Promise<void> {
  const folder = dirname(staging);
  try {
    listed ??= JSON.parse(String(await disk.read(join(staging, JOURNAL)))) as Move[];
    const moves = listed
      .filter(([from, to]) => [from, to].every((name) => isInside(name.replace(BESIDE, '.'))))
      .map(([from, to, hash]): Move => [join(folder, from), join(folder, to), hash])
      .reverse();
    if (!moves[0] || !existsSync(moves[0][0])) return;
    for (const [from, to, hash] of moves) {
      if (!existsSync(to) || existsSync(from)) continue;
      // A new file goes back to be discarded, so the user's work on it since must be saved.
      if (hash && hash !== (await disk.hash(to))) await disk.retry(() => copyFileSync(to, pathToKeep(to)));
      await disk.move(to, from);
    }
    await disk.prune(moves.map(([, to]) => to));
  } catch (error) {
    const beside = listed?.map(([, to]) => BESIDE.exec(to)?.[0]).find(Boolean);
    throw new UndoError(folder, beside ? join(folder, beside) : join(staging, 'old'), error);
  }
}

/** Makes every move or none. They are listed first, so that the next run can undo them if this one cannot. */
export async function swap(staging: string, moves: readonly Move[], disk: Disk): Promise<void> {
  const [folder, journal] = [dirname(staging), join(staging, JOURNAL)];
  const listed = moves.map(([from, to, hash]): Move => [relative(folder, from), relative(folder, to), hash]);
  await disk.retry(() => writeFileSync(`${journal}.part`, JSON.stringify(listed)));
  await disk.move(`${journal}.part`, journal);
  try {
    for (const [from, to] of moves) await disk.move(from, to);
  } catch (error) {
    await rollBack(staging, disk, listed);
    throw error;
  }
}

/** Removes a staging folder that has nothing to undo. A journal must not outlive the files that tell how far it got. */
export async function discard(staging: string, disk: Disk, warnings: Warnings): Promise<boolean> {
  try {
    await disk.remove(join(staging, JOURNAL));
    await disk.remove(staging);
    return true;
  } catch {
    abandon(staging, warnings);
    return false;
  }
}

/** The staging folders that other runs have left. That is certain only with the lock. */
export function leftovers(folder: string): string[] {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => /^\.kazashimo-([\da-f]{8}-\d+-)?\w{6}$/.test(name))
    .map((name) => join(folder, name))
    .filter(
      (path) =>
        existsSync(join(path, JOURNAL)) ||
        hasEnded(basename(path).slice(PREFIX.length)) ||
        ageMs(path) > MOST_STAGED_MS,
    );
}

/** Restores and tidies up after those runs. Call it with the lock. */
export async function recover(folder: string, disk: Disk, warnings: Warnings): Promise<void> {
  for (const staging of leftovers(folder)) {
    if (existsSync(join(staging, JOURNAL))) await rollBack(staging, disk);
    if (await discard(staging, disk, warnings))
      warnings.add(
        { file: folder },
        t`An earlier run into this folder was killed, or could not tidy up. What it left has been put right.`,
        t`Nothing need be done.`,
      );
  }
}
