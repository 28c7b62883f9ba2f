// Lets one run at a time change a folder, and tells what a run has abandoned there.
import { readFileSync, unlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import type { Warnings } from '../faults.js';
import { t } from '../language.js';
import { sha256 } from '../tables/files.js';
import { ageMs, codeOf, type Disk, diskError } from './disk.js';

export const PREFIX = '.kazashimo-';
/** The folder may be shared between machines, where a process number means nothing. */
const MACHINE = sha256(hostname()).slice(0, 8);
export const OWNER = `${MACHINE}-${process.pid}-`;

/** A lock is held only while files move, and is renewed meanwhile. One this old has been abandoned. */
const MOST_LOCK_MS = 60_000;

export function hasEnded(owner: string): boolean {
  const [machine, pid] = owner.split('-');
  try {
    if (machine === MACHINE) process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

function setTime(path: string, time: Date): void {
  try {
    utimesSync(path, time, time);
  } catch {
    // Its age will tell in the end.
  }
}

/** Warns of something of ours that could not be removed, and ages it so that the next run takes it as abandoned. */
export function abandon(path: string, warnings: Warnings): void {
  setTime(path, new Date(2000, 0));
  warnings.add(
    { file: path },
    t`This is no part of the output, but could not be removed.`,
    t`Nothing need be done: a later run removes it.`,
  );
}

function take(lock: string): void {
  try {
    if (hasEnded(readFileSync(lock, 'utf8')) || ageMs(lock) > MOST_LOCK_MS) unlinkSync(lock);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
  try {
    writeFileSync(lock, OWNER, { flag: 'wx' });
  } catch (error) {
    throw codeOf(error) === 'EEXIST' ? diskError('ELOCKED', lock) : error;
  }
}

/** Does a job while no other run changes the folder. */
export async function alone(folder: string, disk: Disk, warnings: Warnings, job: () => Promise<void>): Promise<void> {
  const lock = join(folder, `${PREFIX}lock`);
  await disk.retry(() => take(lock));
  const renewal = setInterval(() => setTime(lock, new Date()), MOST_LOCK_MS / 6);
  try {
    await job();
  } finally {
    clearInterval(renewal);
    await disk.remove(lock).catch(() => abandon(lock, warnings));
  }
}
