// Decides what becomes of the files in a folder that new ones are about to enter.
import { existsSync } from 'node:fs';
import { isAbsolute, join, parse } from 'node:path';
import { z } from 'zod';
import type { Fault } from '../faults.js';
import { t } from '../language.js';
import { type Disk, isFile } from './disk.js';
import { folded, spellerOf } from './same-file.js';

/** A new file's move has its hash. */
export type Move = readonly [from: string, to: string, hash?: string];

export interface Plan {
  moves: Move[];
  /** To be given once the moves are made. */
  warnings: Fault[];
}

export interface Rules {
  disk: Disk;
  recordName: string;
  /** Whether a file must be neither moved nor spoken of. */
  isSpared: (path: string) => boolean;
}

const hashes = z.record(z.string(), z.string());
const recordSchema = z.object({
  version: z.string(),
  files: hashes,
  inputs: hashes.default({}),
  scenario: z.string().optional(),
});
export type FolderRecord = z.infer<typeof recordSchema>;

export const isInside = (name: string): boolean => !isAbsolute(name) && !name.split(/[/\\]/).includes('..');

/** The record that a run left in a folder, if there is one. */
export async function recordIn(folder: string, { disk, recordName }: Rules): Promise<FolderRecord | undefined> {
  const path = join(folder, recordName);
  const text = isFile(path) ? String(await disk.read(path)) : '';
  try {
    const record = recordSchema.parse(JSON.parse(text));
    return { ...record, files: Object.fromEntries(Object.entries(record.files).filter(([name]) => isInside(name))) };
  } catch {
    return undefined;
  }
}

/** A kept file's first name. */
export const unedited = (name: string): string => name.replace(/ \(edited( \d+)?\)(?=\.[^.]*$)/, '');

/** A free path beside a file: `report (edited).docx`. `taken` holds folded paths that other files will have. */
export function pathToKeep(path: string, taken = new Set<string>()): string {
  const { dir, name, ext } = parse(unedited(path));
  for (let count = 1; ; count++) {
    const free = join(dir, `${name} (edited${count > 1 ? ` ${count}` : ''})${ext}`);
    if (!existsSync(free) && !taken.has(folded(free))) return free;
  }
}

/**
 * The last run's files go to `bin`, if they are as it left them. Any other file is the user's, and is moved aside if
 * need be. `incoming` has the new files' hashes by name.
 */
export async function makeRoom(
  folder: string,
  incoming: ReadonlyMap<string, string>,
  bin: string,
  rules: Rules,
): Promise<Plan> {
  const spelt = spellerOf(folder);
  const present = (files: Iterable<[string, string]>): Map<string | undefined, string> =>
    new Map([...files].map(([name, hash]) => [spelt(name), hash]));
  const record = await recordIn(folder, rules);
  const [earlier, coming] = [present(Object.entries(record?.files ?? {})), present(incoming)];
  const taken = new Set([...incoming.keys()].map((name) => folded(join(folder, name))));
  const { moves, warnings }: Plan = { moves: [], warnings: [] };
  for (const name of new Set([...earlier.keys(), ...coming.keys()])) {
    const file = join(folder, name ?? '');
    if (!name || !isFile(file) || rules.isSpared(file)) continue;
    const hash = await rules.disk.hash(file);
    const remedy = t`It has the earlier numbers. Move or delete it.`;
    if (hash === earlier.get(name) || hash === coming.get(name) || (record && name === spelt(rules.recordName))) {
      moves.push([file, join(bin, name)]);
    } else if (coming.has(name)) {
      const to = pathToKeep(file, taken);
      const kept = name.replace(/[^/]*$/, () => parse(to).base);
      taken.add(folded(to));
      moves.push([file, to]);
      warnings.push(
        earlier.has(name)
          ? { file, cause: t`This file was not as a run left it, so it is kept as "${kept}".`, remedy }
          : {
              file,
              cause: t`The output needs this file's name, so the file is kept as "${kept}".`,
              remedy: t`If a scenario reads it, write its new name there.`,
            },
      );
    } else {
      const cause = t`This file has been edited since an earlier run wrote it, so it is left as it is.`;
      warnings.push({ file, cause, remedy });
    }
  }
  return { moves, warnings };
}
