import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type Place, refuse, Warnings } from '../faults.js';
import { t } from '../language.js';

export function sha256(bytes: Uint8Array | string): string {
  return createHash('sha256').update(bytes).digest('hex');
}

function readFault(file: string, code: string): [cause: string, remedy: string] {
  switch (code) {
    case 'ENOENT':
      return [
        t`The file "${file}" does not exist.`,
        t`Check its name and folder. In a scenario, paths start from the scenario file.`,
      ];
    case 'EISDIR':
      return [t`The file "${file}" is a folder.`, t`Name a file inside it.`];
    case 'EBUSY':
      return [t`The file "${file}" is locked by another program.`, t`Close it in Excel and try again.`];
    default:
      return [t`The file "${file}" cannot be read (${code}).`, t`Check its path and permissions.`];
  }
}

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
      return refuse(namedAt, ...readFault(file, (error as NodeJS.ErrnoException).code ?? ''));
    }
  }

  /** Does a piece of reading once for each key, however many sources and cases ask for it. */
  once<T>(key: string, read: () => T): T {
    if (!this.cache.has(key)) this.cache.set(key, read());
    return this.cache.get(key) as T;
  }
}
