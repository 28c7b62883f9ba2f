import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { refuse } from '../faults.js';
import { later, t, translate } from '../language.js';
import { type Inputs, sha256 } from '../tables/files.js';

const CAUSES: Record<string, string> = {
  ENOSPC: later('the disk is full'),
  EBUSY: later('a file is open in another program, such as Excel'),
  EPERM: later('a file is open in another program, such as Excel, or is protected'),
  EACCES: later('permission was denied'),
};

/** Writing failed, and the folder is as it was. */
class OutputError extends Error {
  constructor(folder: string, cause: NodeJS.ErrnoException) {
    const why = translate(CAUSES[cause.code ?? ''] ?? cause.message);
    super(t`Cannot write to "${folder}": ${why}${cause.path ? ` (${cause.path})` : ''}. Earlier output is unchanged.`, {
      cause,
    });
  }
}

/** Refuses a folder that can never be written, before any time is spent. */
export function checkOutputFolder(folder: string): void {
  let existing = resolve(folder);
  while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
  if (existsSync(existing) && !statSync(existing).isDirectory()) {
    refuse({ file: folder }, t`"${existing}" is a file, so it cannot hold the output.`, t`Name a folder.`);
  }
}

/**
 * A folder whose files are replaced all together or not at all. New files wait in a hidden folder inside it. The
 * record, a JSON file, lists each file with its hash, so that the next run can remove those that it does not write
 * again, and no others.
 */
export class OutputFolder {
  private readonly hashes = new Map<string, string>();
  private staging?: string;

  constructor(
    private readonly folder: string,
    private readonly recordName: string,
    private readonly inputs: Inputs,
  ) {}

  /** The record that the last run left, if it can be read. */
  earlierRecord(): Record<string, unknown> {
    try {
      return { ...(JSON.parse(readFileSync(join(this.folder, this.recordName), 'utf8')) as object) };
    } catch {
      return {};
    }
  }

  /** `name` is the path inside the folder, with forward slashes. */
  async add(name: string, content: string | Uint8Array): Promise<void> {
    try {
      mkdirSync(this.folder, { recursive: true });
      this.staging ??= mkdtempSync(join(this.folder, '.kazashimo-'));
      const path = join(this.staging, 'new', name);
      mkdirSync(dirname(path), { recursive: true });
      await writeFile(path, content);
      this.hashes.set(name, sha256(content));
    } catch (error) {
      throw new OutputError(this.folder, error as NodeJS.ErrnoException);
    }
  }

  /** Writes the record and moves every file into place. Gives their names. */
  async commit(record: object): Promise<string[]> {
    const files = Object.fromEntries([...this.hashes].sort(([a], [b]) => (a < b ? -1 : 1)));
    await this.add(this.recordName, `${JSON.stringify({ ...record, files }, null, 2)}\n`);
    const names = [...Object.keys(files), this.recordName];
    const inputs = new Set([...this.inputs.hashes.keys()].map((file) => resolve(file)));
    const isInput = (name: string): boolean => inputs.has(resolve(this.folder, name));
    const clash = names.find(isInput);
    if (clash)
      refuse(
        { file: join(this.folder, clash) },
        t`The output would replace this input.`,
        t`Rename it, or choose another --out.`,
      );
    const stale = this.staleFiles().filter((name) => !isInput(name));
    this.swap([...stale, ...names.filter((name) => this.isFile(name))], names);
    for (const name of stale) this.removeEmptyFolders(dirname(name));
    return names;
  }

  /** Removes what is waiting. Call it whether or not the run got to `commit`. */
  close(): void {
    if (this.staging) rmSync(this.staging, { recursive: true, force: true });
  }

  private isFile(name: string): boolean {
    return existsSync(join(this.folder, name)) && statSync(join(this.folder, name)).isFile();
  }

  /** The last run's files that this one has not written. One that the user has edited since is theirs. */
  private staleFiles(): string[] {
    return Object.entries(this.earlierRecord().files ?? {})
      .filter(([name]) => !this.hashes.has(name) && !isAbsolute(name) && !name.split(/[/\\]/).includes('..'))
      .filter(([name, hash]) => this.isFile(name) && sha256(readFileSync(join(this.folder, name))) === hash)
      .map(([name]) => name);
  }

  /** Synchronous, so that Ctrl-C cannot fall between two moves. If one fails, all are undone. */
  private swap(outgoing: string[], incoming: string[]): void {
    const moves = [
      ...outgoing.map((name) => [join(this.folder, name), join(this.staging!, 'old', name)] as const),
      ...incoming.map((name) => [join(this.staging!, 'new', name), join(this.folder, name)] as const),
    ];
    let done = 0;
    try {
      for (const [from, to] of moves) {
        mkdirSync(dirname(to), { recursive: true });
        renameSync(from, to);
        done++;
      }
    } catch (error) {
      for (const [from, to] of moves.slice(0, done).reverse()) renameSync(to, from);
      throw new OutputError(this.folder, error as NodeJS.ErrnoException);
    }
  }

  private removeEmptyFolders(name: string): void {
    try {
      for (let at = name; at !== '.'; at = dirname(at)) rmdirSync(join(this.folder, at));
    } catch {
      // It still holds something.
    }
  }
}

/** Fills a folder by `write`, which gives the record, and moves it all into place. Gives the files' names. */
export async function replaceOutput(
  path: string,
  recordName: string,
  inputs: Inputs,
  write: (folder: OutputFolder) => Promise<object>,
): Promise<string[]> {
  const folder = new OutputFolder(path, recordName, inputs);
  try {
    return await folder.commit(await write(folder));
  } finally {
    folder.close();
  }
}
