// File operations that wait for whatever holds a file. On Windows, a virus scanner holds each new one for a moment.
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  statSync,
  unlinkSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { sha256 } from '../tables/files.js';

/**
 * How long each error may take to pass. A folder is not empty while a deleted file in it is held. ELOCKED is our own,
 * and outlasts an abandoned lock.
 */
export const PATIENCE_MS: Partial<Record<string, number>> = {
  EBUSY: 5000,
  EPERM: 5000,
  EACCES: 5000,
  ENOTEMPTY: 5000,
  ELOCKED: 75_000,
};
/** After an interrupt, a wait is this short. Undoing must still get past a scanner. */
const HURRIED_MS = 500;
const PAUSE_MS = 50;

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? '';

export const diskError = (code: string, path: string): Error => Object.assign(new Error(code), { code, path });

export const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

export const ageMs = (path: string): number =>
  Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());

export class Disk {
  constructor(readonly signal?: AbortSignal) {}

  /** Repeats a step while its error may pass, and then throws that error. */
  async retry<T>(step: () => T | Promise<T>): Promise<T> {
    const waited = new Map<string, number>();
    for (;;) {
      try {
        return await step();
      } catch (error) {
        const code = codeOf(error);
        const ms = waited.get(code) ?? 0;
        if (ms >= Math.min(PATIENCE_MS[code] ?? 0, this.signal?.aborted ? HURRIED_MS : Infinity)) throw error;
        waited.set(code, ms + PAUSE_MS);
        await setTimeout(PAUSE_MS);
      }
    }
  }

  read(path: string): Promise<Buffer> {
    return this.retry(() => readFileSync(path));
  }

  async hash(path: string): Promise<string> {
    return sha256(await this.read(path));
  }

  async makeFolder(path: string): Promise<void> {
    await this.retry(() => mkdirSync(path, { recursive: true }));
  }

  /** Never replaces anything. */
  async move(from: string, to: string): Promise<void> {
    if (existsSync(to)) throw diskError('EEXIST', to);
    await this.makeFolder(dirname(to));
    await this.retry(() => renameSync(from, to));
  }

  /** Removes a file, or a folder with all that it holds. A link is removed, and not followed. */
  async remove(path: string): Promise<void> {
    try {
      const isFolder = await this.retry(() => lstatSync(path).isDirectory());
      if (isFolder) for (const name of await this.retry(() => readdirSync(path))) await this.remove(join(path, name));
      await this.retry(() => (isFolder ? rmdirSync(path) : unlinkSync(path)));
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
    }
  }

  /** Removes the folders that these files have left empty. */
  async prune(files: readonly string[]): Promise<void> {
    for (let at of new Set(files.map((file) => dirname(file)))) {
      try {
        for (; readdirSync(at).length === 0; at = dirname(at)) await this.retry(() => rmdirSync(at));
      } catch {
        // It has gone already, or stays and does no harm.
      }
    }
  }
}
