import { randomBytes } from 'node:crypto';
import { accessSync, constants, existsSync, readFileSync, realpathSync, renameSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { sha256 } from '../tables/files.js';
import type { Disk } from './disk.js';

/** Stands for a file's bytes. A file that is not there has the empty one. */
export const versionOf = (file: string): string => (existsSync(file) ? sha256(readFileSync(file)) : '');

/**
 * Gives a file new bytes all at once, so that it is never seen or left half written. If it is no longer at `version`,
 * it is left alone and the answer is false. A link stays a link.
 */
export async function replaceFile(file: string, bytes: Uint8Array, version: string, disk: Disk): Promise<boolean> {
  const isThere = existsSync(file);
  const target = isThere ? realpathSync(file) : file;
  if (isThere) accessSync(target, constants.W_OK);
  const aside = join(dirname(target), `.kazashimo-${randomBytes(6).toString('hex')}.tmp`);
  await disk.makeFolder(dirname(target));
  try {
    const handle = await open(aside, 'wx');
    try {
      // Some shares keep no permissions.
      if (isThere) await handle.chmod(statSync(target).mode).catch(() => undefined);
      await handle.writeFile(bytes);
      await handle.sync();
    } finally {
      await handle.close();
    }
    // Nothing is awaited between the last look and the move.
    return await disk.retry(() => versionOf(target) === version && (renameSync(aside, target), true));
  } finally {
    await disk.remove(aside).catch(() => undefined);
  }
}
