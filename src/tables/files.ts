import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { LIMITS } from '../../data/limits.js';
import { InputError, type Place, refuse, Warnings } from '../faults.js';
import { t } from '../language.js';
import { composed } from './text.js';

export function sha256(bytes: Uint8Array | string): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** A path as the disk spells it. Names that came from a Mac keep their dakuten apart, even on Windows. */
export function onDisk(path: string): string {
  if (existsSync(path) || dirname(path) === path) return path;
  const folder = onDisk(dirname(path));
  const name = namesIn(folder).find((each) => composed(each) === composed(basename(path)));
  return name === undefined ? path : join(folder, name);
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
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

const READ_TRIES = 5;

async function readWithin(file: string, namedAt: Place, mostMB: number): Promise<Uint8Array> {
  const found = await stat(onDisk(file));
  // A device or a pipe may never end.
  if (!found.isFile() && !found.isDirectory())
    refuse(namedAt, t`"${file}" is not an ordinary file.`, t`Save its content as one.`);
  if (found.size > 1e6 * mostMB)
    refuse(
      namedAt,
      t`"${file}" has ${Math.ceil(found.size / 1e6)} MB, which is over the limit of ${mostMB}.`,
      t`Keep only what is needed. Long lists belong in tables or GIS files, which may be several.`,
    );
  // A virus scanner or a sync client holds a file that was just saved for a moment.
  for (let tries = 1; ; tries++) {
    try {
      return await readFile(onDisk(file));
    } catch (error) {
      if (tries === READ_TRIES || !/^(EBUSY|EPERM)$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
      await setTimeout(100);
    }
  }
}

/** The input files of one job. Each is read once, its hash is kept, and warnings about it are collected. */
export class Inputs {
  readonly warnings = new Warnings();
  /** SHA-256 by path, for every file read. */
  readonly hashes = new Map<string, string>();
  private readonly cache = new Map<string, unknown>();

  /** Takes a text that is being edited for its file, whatever the disk holds. */
  assume(file: string, text: string): this {
    void this.once(`bytes ${resolve(file)}`, () => Promise.resolve(Buffer.from(text)));
    return this;
  }

  /** `namedAt` is where the file's name was written, to be blamed if it cannot be read. */
  async bytes(file: string, namedAt: Place = { file }, mostMB: number = LIMITS.fileMB): Promise<Uint8Array> {
    try {
      const bytes = await this.once(`bytes ${resolve(file)}`, () => readWithin(file, namedAt, mostMB));
      if (!this.hashes.has(file)) this.hashes.set(file, sha256(bytes));
      return bytes;
    } catch (error) {
      if (error instanceof InputError) throw error;
      return refuse(namedAt, ...readFault(file, (error as NodeJS.ErrnoException).code ?? ''));
    }
  }

  /** `bytes` for files that are many and large, and needed only once: the hash is kept, and the bytes are not. */
  async passingBytes(file: string, namedAt?: Place): Promise<Uint8Array> {
    const bytes = await this.bytes(file, namedAt);
    this.cache.delete(`bytes ${resolve(file)}`);
    return bytes;
  }

  /** Does a piece of reading once for each key, however many sources and cases ask for it. */
  once<T>(key: string, read: () => T): T {
    if (!this.cache.has(key)) this.cache.set(key, read());
    return this.cache.get(key) as T;
  }
}
