// Moves a set of files into a folder all together or not at all, whoever else writes there and however a run ends.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { sha256 } from '../tables/files.js';

const PREFIX = '.kazashimo-';
const LOCK = `${PREFIX}lock`;
const JOURNAL = 'moves.json';
/** The folder may be shared between machines, where a process number means nothing. */
const MACHINE = sha256(hostname()).slice(0, 8);
const OWNER = `${MACHINE}-${process.pid}-`;

/** A lock is held only while files move. One this old, or staged files this old, have been abandoned. */
const [MOST_LOCK_MS, MOST_STAGED_MS] = [60_000, 24 * 3_600_000];

/** Both are paths inside the folder. */
export type Move = readonly [from: string, to: string];

export const isInside = (name: string): boolean => !isAbsolute(name) && !name.split(/[/\\]/).includes('..');

function hasEnded(owner: string): boolean {
  const [machine, pid] = owner.split('-');
  try {
    if (machine === MACHINE) process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

const ageMs = (path: string): number => Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());

function tryLock(lock: string): boolean {
  try {
    writeFileSync(lock, OWNER, { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
  try {
    if (hasEnded(readFileSync(lock, 'utf8')) || ageMs(lock) > MOST_LOCK_MS) rmSync(lock);
  } catch {
    // Its owner has just let go.
  }
  return false;
}

/** Does a job while no other run changes the folder. The job is synchronous, so Ctrl-C cannot fall inside it. */
export async function alone<T>(folder: string, job: () => T): Promise<T> {
  const lock = join(folder, LOCK);
  while (!tryLock(lock)) await setTimeout(50);
  try {
    return job();
  } finally {
    rmSync(lock, { force: true });
  }
}

/** A hidden folder for a run's new files. Gives its name. */
export function makeStaging(folder: string): string {
  return basename(mkdtempSync(join(folder, PREFIX + OWNER)));
}

/** Undoes the moves of a swap that did not finish, if there was one. */
function rollBack(folder: string, staging: string): void {
  const journal = join(folder, staging, JOURNAL);
  if (!existsSync(journal)) return;
  for (const move of (JSON.parse(readFileSync(journal, 'utf8')) as Move[]).reverse()) {
    const [from, to] = move.map((name) => join(folder, name)) as [string, string];
    if (move.every(isInside) && existsSync(to) && !existsSync(from)) renameSync(to, from);
  }
  rmSync(journal);
}

/** Makes every move or none. They are listed first, so that the next run can undo them if this one is killed. */
export function swap(folder: string, staging: string, moves: readonly Move[]): void {
  const journal = join(folder, staging, JOURNAL);
  writeFileSync(`${journal}.part`, JSON.stringify(moves));
  renameSync(`${journal}.part`, journal);
  try {
    for (const [from, to] of moves) {
      mkdirSync(dirname(join(folder, to)), { recursive: true });
      renameSync(join(folder, from), join(folder, to));
    }
  } catch (error) {
    rollBack(folder, staging);
    throw error;
  }
  rmSync(journal);
}

/** Removes a staging folder, unless it still holds earlier output that could not be moved back. */
export function discard(folder: string, staging: string): void {
  if (!existsSync(join(folder, staging, JOURNAL))) rmSync(join(folder, staging), { recursive: true, force: true });
}

/** Restores and tidies up after runs that were killed. Call it with the lock. Gives whether there were any. */
export function recover(folder: string): boolean {
  const isAbandoned = (name: string): boolean =>
    existsSync(join(folder, name, JOURNAL)) ||
    hasEnded(name.slice(PREFIX.length)) ||
    ageMs(join(folder, name)) > MOST_STAGED_MS;
  const abandoned = readdirSync(folder).filter(
    (name) => /^\.kazashimo-([\da-f]{8}-\d+-)?\w{6}$/.test(name) && isAbandoned(name),
  );
  for (const staging of abandoned) {
    rollBack(folder, staging);
    discard(folder, staging);
  }
  return abandoned.length > 0;
}
