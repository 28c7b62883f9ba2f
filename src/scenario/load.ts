import { group, groups } from 'd3-array';
import { LIMITS } from '../../data/limits.js';
import { POLLUTANTS } from '../../data/substances.js';
import { type Fault, formatFault, InputError, listSome, mapAll, type Place, refuse } from '../faults.js';
import { later, t } from '../language.js';
import { Inputs } from '../tables/files.js';
import { composed } from '../tables/text.js';
import { nearest } from '../tables/yaml/nearest.js';
import { childOf, entriesOf, isSame, mergePatch, readTree, type Tree } from '../tables/yaml/tree.js';
import { loadCase } from './case.js';
import { isFolderName } from './file-names.js';
import { checkFactors } from './impact-factors.js';
import { checkCount, checkSize } from './limits.js';
import type { Case } from './model.js';
import { ownNamesIn } from './pollutants.js';

export interface Scenario {
  file: string;
  cases: Case[];
  inputs: Inputs;
}

interface Patch {
  name: string;
  place: Place;
  tree: Tree;
}

type Choice = string | readonly string[];

const NO_CHANGE = new Map<string, Tree>();

function patchesOf(cases: Tree | undefined, file: string): Patch[] {
  if (!cases) return [{ name: 'base', place: { file, line: 1 }, tree: { line: 1, value: NO_CHANGE } }];
  if (!(cases.value instanceof Map) || cases.value.size === 0) {
    refuse(
      { file, line: cases.line, key: 'cases' },
      t`No case is named.`,
      t`Write cases by name, such as { today: {} }.`,
    );
  }
  checkCount(cases.value.size, LIMITS.cases, later('cases'), { file, line: cases.line, key: 'cases' });
  return [...cases.value].map(([name, { line, value }]) => ({
    name,
    place: { file, line, key: `cases.${name}` },
    tree: { line, value: value ?? NO_CHANGE },
  }));
}

function patchFaults({ name, place, tree }: Patch, all: readonly Patch[]): Fault[] {
  const fault = (cause: string, remedy: string): Fault[] => [{ ...place, cause, remedy }];
  const folder = (text: string): string => text.normalize('NFC').toLowerCase();
  const first = all.find((other) => folder(other.name) === folder(name))!;
  if (!isFolderName(name)) {
    return fault(
      t`"${name}" cannot be a folder's name.`,
      t`Use a short name with none of < > : " / \\ | ? *, and no dot or space at either end. Windows keeps CON, NUL, COM1 and the like for itself.`,
    );
  }
  if (first.name !== name) return fault(t`"${name}" and "${first.name}" would share a folder.`, t`Rename one.`);
  if (!(tree.value instanceof Map))
    return fault(t`A case is a set of changes.`, t`Write them as keys, or {} for none.`);
  return tree.value.has('cases') ? fault(t`A case cannot hold cases.`, t`Remove its \`cases\`.`) : [];
}

function groupsNamedIn(tree: Tree): string[] {
  return entriesOf(childOf(tree, 'sources')).flatMap(([, source]) => [
    ...entriesOf(childOf(source, 'traffic')).map(([name]) => name),
    ...[childOf(source, 'group')?.value].filter((name) => typeof name === 'string'),
  ]);
}

/** Each fault once, by file and line. One that only some cases have names them. */
function mergeFaults(found: { fault: Fault; caseName?: string }[], caseCount: number): Fault[] {
  const merged = [...group(found, ({ fault }) => formatFault(fault)).values()].map((alike) => {
    const { fault, caseName } = alike[0]!;
    if (caseName === undefined || alike.length >= caseCount) return fault;
    return { ...fault, cause: t`In case ${listSome(alike.map((each) => each.caseName!))}: ${fault.cause}` };
  });
  return groups(merged, (fault) => fault.file).flatMap(([, faults]) =>
    faults.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)),
  );
}

/** A scenario as it is written, unchecked: what the cases share, and each one's changes. */
export async function readCases(file: string, inputs: Inputs): Promise<{ base: Tree; patches: Patch[] }> {
  const { line, value } = await readTree(file, inputs);
  if (!(value instanceof Map))
    refuse({ file, line }, t`This is not a scenario.`, t`\`kazashimo init\` writes one to start from.`);
  const base: Tree = { line, value: new Map([...value].filter(([key]) => key !== 'cases')) };
  return { base, patches: patchesOf(value.get('cases'), file) };
}

/** Reads a scenario with its tables, for every case or for those named, in their order. Throws an `InputError` with all its faults. */
export async function loadScenario(
  file: string,
  only?: Choice | ((all: readonly string[]) => Choice),
  inputs = new Inputs(),
): Promise<Scenario> {
  const { base, patches } = await readCases(file, inputs);
  const names = patches.map(({ name }) => name);
  const chosen = mapAll(
    [...new Set([(typeof only === 'function' ? only(names) : only) ?? names].flat().map(String).map(composed))],
    (name) =>
      patches[names.indexOf(name)] ??
      refuse({ file }, t`There is no case "${name}".`, t`Choose from ${listSome(names, 20)}.`),
  );

  const found = chosen
    .flatMap((patch) => patchFaults(patch, patches))
    .map((fault): { fault: Fault; caseName?: string } => ({ fault }));
  const sound = chosen.filter(({ tree }) => tree.value instanceof Map && !tree.value.has('cases'));
  const namedGroups = new Set([base, ...patches.map(({ tree }) => tree)].flatMap(groupsNamedIn));
  const cases: Case[] = [];
  for (const { name, place, tree } of sound) {
    let isExplained = false;
    const merged = mergePatch(base, tree, (key, line, present) => {
      isExplained = true;
      const remedy = present.length > 0 ? t`Did you mean "${nearest(key, present)}"?` : t`Remove the line.`;
      inputs.warnings.add({ ...place, line }, t`There is no "${key}" for this null to remove.`, remedy);
    });
    const isIdle = (tree.value as Map<string, Tree>).size > 0 && isSame(merged, base);
    if (isIdle && !isExplained)
      inputs.warnings.add(
        place,
        t`This case changes nothing.`,
        t`Check its values. If it is the scenario as it stands, write {}.`,
      );
    const grows = [...POLLUTANTS, ...ownNamesIn(merged)].filter(
      (each) =>
        childOf(childOf(tree, 'background'), each) &&
        childOf(childOf(childOf(merged, 'growth'), 'background'), each)?.value,
    );
    if (grows.length > 0) {
      const rates = grows.map((each) => `${each}: 0`).join(', ');
      inputs.warnings.add(
        place,
        t`This case's own ${listSome(grows)} background is changed again by \`growth\`.`,
        t`If it is already that year's, add growth: { background: { ${rates} } } to the case.`,
      );
    }
    try {
      cases.push(await loadCase(name, place, merged, { patch: tree, namedGroups }, inputs));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const fault of error.faults) found.push({ fault, caseName: name });
    }
    checkSize(cases, file);
  }
  if (cases.length < chosen.length || found.length > 0) throw new InputError(mergeFaults(found, sound.length));
  if (chosen.length === patches.length) checkFactors(cases);
  return { file, cases, inputs };
}
