import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, type Disk } from './disk.js';

/** Writes every file or none, since a second try would be refused over what the first had left. */
export async function writeAll(folder: string, files: Map<string, string | Uint8Array>, disk: Disk): Promise<void> {
  const begun: string[] = [];
  await disk.makeFolder(folder);
  try {
    for (const [name, content] of files) {
      disk.signal?.throwIfAborted();
      begun.push(join(folder, name));
      await disk.retry(() => writeFile(join(folder, name), content, { flag: 'wx' }));
    }
  } catch (error) {
    // A file that has appeared meanwhile is someone else's.
    if (codeOf(error) === 'EEXIST') begun.pop();
    await Promise.allSettled(begun.map((path) => disk.remove(path)));
    throw error;
  }
}
