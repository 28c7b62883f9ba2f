import { existsSync, mkdirSync, readFileSync, rmdirSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, extname, join, resolve } from 'node:path';
import { refuse } from '../faults.js';
import { later, t, translate } from '../language.js';
import { type Inputs, sha256 } from '../tables/files.js';
import { alone, discard, isInside, makeStaging, type Move, recover, swap } from './staging.js';

const CAUSES: Record<string, string> = {
  ENOSPC: later('the disk is full'),
  EDQUOT: later('the disk is full'),
  EFBIG: later('the disk takes no file this large'),
  EBUSY: later('a file is open in another program, such as Excel'),
  EPERM: later('a file is open in another program, such as Excel, or is protected'),
  EACCES: later('permission was denied'),
};

/** Writing failed, and the folder is as it was. */
class OutputError extends Error {
  constructor(folder: string, cause: NodeJS.ErrnoException) {
    // The hidden folder would mean nothing to the reader.
    const path = cause.path?.replace(/\.kazashimo-[^/\\]*[/\\]new[/\\]/, '');
    const why = translate(CAUSES[cause.code ?? ''] ?? cause.message);
    super(t`Cannot write to "${folder}": ${why}${path ? ` (${path})` : ''}. Earlier output is unchanged.`, {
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

  /** Puts right what a killed run left. */
  async open(): Promise<void> {
    if (existsSync(this.folder) && (await this.writing(() => alone(this.folder, () => recover(this.folder)))))
      this.inputs.warnings.add(
        { file: this.folder },
        t`An earlier run into this folder was killed before it finished. What it left has been removed.`,
        t`Nothing need be done.`,
      );
  }

  /** `name` is the path inside the folder, with forward slashes. */
  async add(name: string, content: string | Uint8Array): Promise<void> {
    await this.writing(async () => {
      mkdirSync(this.folder, { recursive: true });
      const path = join(this.folder, (this.staging ??= makeStaging(this.folder)), 'new', name);
      mkdirSync(dirname(path), { recursive: true });
      await writeFile(path, content);
    });
    this.hashes.set(name, sha256(content));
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
    await this.writing(() => alone(this.folder, () => this.replace(names, isInput)));
    return names;
  }

  /** Removes what is waiting. Call it whether or not the run got to `commit`. */
  close(): void {
    if (this.staging) discard(this.folder, this.staging);
  }

  private async writing<T>(job: () => Promise<T>): Promise<T> {
    try {
      return await job();
    } catch (error) {
      throw new OutputError(this.folder, error as NodeJS.ErrnoException);
    }
  }

  private hashOf(name: string): string | undefined {
    const path = join(this.folder, name);
    return existsSync(path) && statSync(path).isFile() ? sha256(readFileSync(path)) : undefined;
  }

  /** A free name beside a file: `report (edited).docx`. */
  private nameToKeep(name: string): string {
    const ending = extname(name);
    for (let count = 1; ; count++) {
      const free = `${name.slice(0, -ending.length)} (edited${count > 1 ? ` ${count}` : ''})${ending}`;
      if (!existsSync(join(this.folder, free))) return free;
    }
  }

  /** The last run's files go, if they are as it left them. Any other file is the user's, and is moved aside if need be. */
  private replace(names: readonly string[], isInput: (name: string) => boolean): void {
    recover(this.folder);
    const { files, version } = this.earlierRecord();
    const earlier = new Map(Object.entries(files ?? {}).filter(([name]) => isInside(name) && !isInput(name)));
    const present = [...new Set([...earlier.keys(), ...names])].flatMap((name) => {
      const hash = this.hashOf(name);
      const isOurs =
        hash === earlier.get(name) ||
        hash === this.hashes.get(name) ||
        (name === this.recordName && Boolean(files && version));
      return hash ? [{ name, isOurs }] : [];
    });
    const outgoing = present
      .filter(({ isOurs }) => isOurs)
      .map(({ name }): Move => [name, join(this.staging!, 'old', name)]);
    const kept = present
      .filter(({ name, isOurs }) => !isOurs && this.hashes.has(name))
      .map(({ name }): Move => [name, this.nameToKeep(name)]);
    swap(this.folder, this.staging!, [
      ...kept,
      ...outgoing,
      ...names.map((name): Move => [join(this.staging!, 'new', name), name]),
    ]);
    for (const [name] of outgoing) this.removeEmptyFolders(dirname(name));
    for (const [name, to] of kept)
      this.inputs.warnings.add(
        { file: join(this.folder, name) },
        t`This file was not as a run left it, so it is kept as "${to}".`,
        t`It has the earlier numbers. Move or delete it.`,
      );
    for (const { name } of present.filter(({ name, isOurs }) => !isOurs && !this.hashes.has(name)))
      this.inputs.warnings.add(
        { file: join(this.folder, name) },
        t`This file has been edited since an earlier run wrote it, so it is left as it is.`,
        t`It has the earlier numbers. Move or delete it.`,
      );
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
    await folder.open();
    return await folder.commit(await write(folder));
  } finally {
    folder.close();
  }
}
