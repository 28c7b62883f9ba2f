import { existsSync, renameSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join, posix, resolve } from 'node:path';
import { refuse } from '../faults.js';
import { t } from '../language.js';
import { type Inputs, sha256 } from '../tables/files.js';
import { Disk } from './disk.js';
import { alone } from './lock.js';
import { makeRoom, type Move, recordIn, type Rules } from './make-room.js';
import { keepOtherScenario } from './other-scenario.js';
import { isAmong, spellerOf } from './same-file.js';
import { discard, leftovers, makeStaging, recover, swap } from './staging.js';
import { UndoError, writing } from './write-errors.js';

/** Refuses a folder that can never be written, before any time is spent. */
export function checkOutputFolder(folder: string): void {
  let existing = resolve(folder);
  while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
  if (existsSync(existing) && !statSync(existing).isDirectory()) {
    refuse({ file: folder }, t`"${existing}" is a file, so it cannot hold the output.`, t`Name a folder.`);
  }
}

/** The job that the output is of. */
export interface Writer {
  inputs: Inputs;
  signal?: AbortSignal;
  /** The folder is a scenario's default, so it may hold another scenario's output. */
  isShared?: boolean;
  /** Finds the inputs of every case, as those that were not run have not been read. */
  allInputs?: () => Promise<Iterable<string>>;
}

/**
 * A folder whose files are replaced all together or not at all. New files wait in a hidden folder inside it. The
 * record, a JSON file, lists each file with its hash, so that the next run can remove those that it does not write
 * again, and no others.
 */
export class OutputFolder {
  private readonly hashes = new Map<string, string>();
  private readonly disk: Disk;
  private staging?: Promise<string>;

  constructor(
    private readonly folder: string,
    private readonly recordName: string,
    private readonly writer: Writer,
  ) {
    this.disk = new Disk(writer.signal);
  }

  /** The files that have been added. */
  get names(): string[] {
    return [...this.hashes.keys()];
  }

  /** Puts right what an earlier run left. */
  async open(): Promise<void> {
    await this.writing(async () => {
      if (leftovers(this.folder).length > 0) await this.alone();
    });
  }

  /** `name` is the path inside the folder, with forward slashes. */
  async add(name: string, content: string | Uint8Array): Promise<void> {
    await this.writing(async () => {
      const path = join(await (this.staging ??= makeStaging(this.folder, this.disk)), 'new', name);
      await this.disk.makeFolder(dirname(path));
      await this.disk.retry(() => writeFile(path, content));
    });
    this.hashes.set(name, sha256(content));
  }

  /** Writes the record and moves every file into place. Gives their names. */
  async commit(record: object): Promise<string[]> {
    const files = Object.fromEntries([...this.hashes].sort(([a], [b]) => (a < b ? -1 : 1)));
    await this.add(this.recordName, `${JSON.stringify({ ...record, files }, null, 2)}\n`);
    const names = [...Object.keys(files), this.recordName];
    await this.writing(async () => {
      const rules = await this.spareInputs(names);
      await this.alone(() => this.replace(names, record, rules));
    });
    return names;
  }

  /** Removes what is waiting. Call it whether or not the run got to `commit`. */
  async close(): Promise<void> {
    const staging = await this.staging?.catch(() => undefined);
    this.staging = undefined;
    if (staging) await discard(staging, this.disk, this.writer.inputs.warnings);
  }

  private writing(job: () => Promise<void>): Promise<void> {
    this.writer.signal?.throwIfAborted();
    return writing(this.folder, this.writer.signal, job);
  }

  private alone(job?: () => Promise<void>): Promise<void> {
    const { warnings } = this.writer.inputs;
    return alone(this.folder, this.disk, warnings, async () => {
      await recover(this.folder, this.disk, warnings);
      await job?.();
    });
  }

  /** Refuses to write where an input is, and gives rules that spare the inputs. */
  private async spareInputs(names: readonly string[]): Promise<Rules> {
    const { folder, disk, recordName, writer } = this;
    const rules = { disk, recordName, isSpared: isAmong(writer.inputs.hashes.keys()) };
    const ours = await recordIn(folder, rules);
    // Reading every case is slow, so it is done only when a file that no run wrote is in the way.
    if (names.some((name) => !(ours && (ours.files[name] || name === recordName)) && existsSync(join(folder, name))))
      rules.isSpared = isAmong([...writer.inputs.hashes.keys(), ...((await writer.allInputs?.()) ?? [])]);
    const file = names.map((name) => join(folder, name)).find(rules.isSpared);
    if (file) refuse({ file }, t`The output would replace this input.`, t`Choose another --out.`);
    return rules;
  }

  private async replace(names: readonly string[], record: object, rules: Rules): Promise<void> {
    const { folder, disk, writer } = this;
    const staging = await this.staging!;
    const other = writer.isShared ? await keepOtherScenario(folder, record, join(staging, 'other'), rules) : undefined;
    const leaving = new Set(other?.moves.map(([from]) => from));
    const isSpared = (path: string): boolean => leaving.has(path) || rules.isSpared(path);
    const room = await makeRoom(folder, this.hashes, join(staging, 'old'), { ...rules, isSpared });
    const outgoing = [...(other?.moves ?? []), ...room.moves];
    const incoming = names.map((name): Move => [join(staging, 'new', name), join(folder, name), this.hashes.get(name)]);
    writer.signal?.throwIfAborted();
    try {
      await swap(staging, [...outgoing, ...incoming], disk);
    } catch (error) {
      // It holds earlier output, which the next run will put back.
      if (error instanceof UndoError) this.staging = undefined;
      throw error;
    } finally {
      await this.close();
    }
    for (const { file, cause, remedy } of [...(other?.warnings ?? []), ...room.warnings])
      writer.inputs.warnings.add({ file }, cause, remedy);
    await disk.prune(outgoing.map(([from]) => from));
    await this.respell(names);
  }

  /** Where capitals are ignored, files for `Plan-A` have gone into `plan-a`. It takes the new spelling. */
  private async respell(names: readonly string[]): Promise<void> {
    const spelt = spellerOf(this.folder);
    // A folder at the top is named by us, so one in another spelling is the user's.
    const parents = (name: string): string[] => (name.includes('/') ? [...parents(posix.dirname(name)), name] : []);
    for (const name of new Set(names.flatMap((each) => parents(posix.dirname(each))))) {
      const file = join(this.folder, name);
      try {
        const old = join(dirname(file), posix.basename(spelt(name) ?? name));
        if (old !== file) await this.disk.retry(() => renameSync(old, file));
      } catch {
        const cause = t`This folder is in use, so its name keeps its earlier spelling.`;
        this.writer.inputs.warnings.add({ file }, cause, t`Nothing need be done.`);
      }
    }
  }
}

/** Fills a folder by `write`, which gives the record, and moves it all into place. Gives the files' names. */
export async function replaceOutput(
  path: string,
  recordName: string,
  writer: Writer,
  write: (folder: OutputFolder) => Promise<object>,
): Promise<string[]> {
  const folder = new OutputFolder(path, recordName, writer);
  try {
    await folder.open();
    return await folder.commit(await write(folder));
  } finally {
    await folder.close();
  }
}
