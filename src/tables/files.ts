import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type Place, refuse, Warnings } from '../faults.js';

export function sha256(bytes: Uint8Array | string): string {
  return createHash('sha256').update(bytes).digest('hex');
}

const READ_FAULTS: Record<string, [cause: string, remedy: string]> = {
  ENOENT: ['does not exist', 'Check its name and folder. In a scenario, paths start from the scenario file.'],
  EISDIR: ['is a folder', 'Name a file inside it.'],
  EBUSY: ['is locked by another program', 'Close it in Excel and try again.'],
};

/** The input files of one job. Each is read once, its hash is kept, and warnings about it are collected. */
export class Inputs {
  readonly warnings = new Warnings();
  /** SHA-256 by path, for every file read. */
  readonly hashes = new Map<string, string>();
  private readonly cache = new Map<string, unknown>();

  /** `namedAt` is where the file's name was written, to be blamed if it cannot be read. */
  async bytes(file: string, namedAt: Place = { file }): Promise<Buffer> {
    try {
      const bytes = await this.once(`bytes ${resolve(file)}`, () => readFile(file));
      if (!this.hashes.has(file)) this.hashes.set(file, sha256(bytes));
      return bytes;
    } catch (error) {
      const code = (error as NodeJS.ErrnoException).code ?? '';
      const [cause, remedy] = READ_FAULTS[code] ?? [`cannot be read (${code})`, 'Check its path and permissions.'];
      return refuse(namedAt, `The file "${file}" ${cause}.`, remedy);
    }
  }

  /** Does a piece of reading once for each key, however many sources and cases ask for it. */
  once<T>(key: string, read: () => T): T {
    if (!this.cache.has(key)) this.cache.set(key, read());
    return this.cache.get(key) as T;
  }
}
