// Scenario files of one name share a default folder. The output of one is moved beside it before another's enters.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, posix, resolve } from 'node:path';
import { t } from '../language.js';
import { ageMs, isFile } from './disk.js';
import { type FolderRecord, makeRoom, type Move, type Plan, recordIn, type Rules, unedited } from './make-room.js';
import { isAmong, spellerOf } from './same-file.js';

type Origin = Partial<Pick<FolderRecord, 'scenario' | 'inputs'>>;

/** A scenario that is no longer where it was has merely moved, if its inputs are the same. */
function isSameScenario(folder: string, earlier: Origin, later: Origin): boolean {
  if (!earlier.scenario || !later.scenario) return false;
  const [was, is] = [resolve(folder, earlier.scenario), resolve(folder, later.scenario)];
  if (existsSync(was)) return isAmong([was])(is);
  const shared = Object.entries(earlier.inputs ?? {}).filter(([name]) => later.inputs?.[name]);
  return was === is || (shared.length > 0 && shared.every(([name, hash]) => later.inputs?.[name] === hash));
}

/** A run's files, edited or not, with the edited ones that were kept from runs before it. */
function filesOf(folder: string, { files }: FolderRecord, { recordName, isSpared }: Rules): string[] {
  const spelt = spellerOf(folder);
  const own = new Set([...Object.keys(files), recordName].flatMap((name) => spelt(name) ?? []));
  return [...new Set([...own].map((name) => posix.dirname(name)))]
    .flatMap((parent) => readdirSync(join(folder, parent)).map((name) => posix.join(parent, name)))
    .filter((name) => own.has(name) || own.has(unedited(name)))
    .filter((name) => isFile(join(folder, name)) && !isSpared(join(folder, name)));
}

/** `scenario (site-a)`. Each scenario uses one such folder again and again, unless that holds something newer. */
async function placeFor(folder: string, earlier: FolderRecord, names: string[], rules: Rules): Promise<string> {
  const label = basename(dirname(resolve(folder, earlier.scenario!))) || '1';
  const age = (at: string): number => ageMs(join(at, rules.recordName));
  for (let count = 1; ; count++) {
    const place = `${folder} (${label}${count > 1 ? ` ${count}` : ''})`;
    if (!existsSync(place)) return place;
    const there = await recordIn(place, rules);
    const hasInput = names.some((name) => rules.isSpared(join(place, name)));
    if (there && isSameScenario(place, there, earlier) && age(folder) <= age(place) && !hasInput) return place;
  }
}

/** The moves that keep the output in a folder, if it is not of the scenario that `record` names. */
export async function keepOtherScenario(folder: string, record: Origin, bin: string, rules: Rules): Promise<Plan> {
  const earlier = await recordIn(folder, rules);
  if (!earlier?.scenario || isSameScenario(folder, earlier, record)) return { moves: [], warnings: [] };
  const names = filesOf(folder, earlier, rules);
  const place = await placeFor(folder, earlier, names, rules);
  const hashes = new Map<string, string>();
  for (const name of names) hashes.set(name, await rules.disk.hash(join(folder, name)));
  const { moves, warnings } = await makeRoom(place, hashes, bin, rules);
  const cause = t`This folder held the output of another scenario, "${resolve(folder, earlier.scenario)}". That output is now in "${place}".`;
  return {
    moves: [...moves, ...names.map((name): Move => [join(folder, name), join(place, name)])],
    warnings: [{ file: folder, cause, remedy: t`To have both, run each with its own --out.` }, ...warnings],
  };
}
