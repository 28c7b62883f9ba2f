// A change to the scenario as one case sees it. Each value is rewritten where it is stated: in the case, or above it.
import { isAlias } from 'yaml';
import type { Parsed } from './parsed.js';
import { rename, rewrite } from './rewrite.js';
import {
  differences,
  entriesIn,
  flowText,
  isSame,
  type KeyPath,
  scalarText,
  startsWith,
  type Value,
  valueAt,
  withValue,
} from './values.js';

/** JSON Merge Patch (RFC 7396). */
function patched(base: Value | undefined, patch: Value): Value | undefined {
  if (!(patch instanceof Map)) return patch ?? undefined;
  return [...patch].reduce(
    (all: Value | undefined, [key, each]) => withValue(all, [key], patched(valueAt(all, [key]), each)),
    new Map(entriesIn(base)),
  );
}

/** The patch that turns one value into another. */
function patchFor(base: Value | undefined, wanted: Value | undefined): Value | undefined {
  if (wanted === undefined) return base === undefined ? undefined : null;
  if (!(base instanceof Map && wanted instanceof Map)) return wanted;
  const keys = new Set(differences(base, wanted).map(([key]) => key as string));
  return new Map([...keys].map((key) => [key, patchFor(base.get(key), wanted.get(key))!]));
}

export const caseNamesIn = (whole: Value): string[] => entriesIn(valueAt(whole, ['cases'])).map(([name]) => name);

/** The scenario with a case's changes. */
export const caseIn = (whole: Value, name: string): Value | undefined =>
  patched(withValue(whole, ['cases']), valueAt(whole, ['cases', name]) ?? new Map());

/** The scenario itself, and each case's changes to it. */
export const rootsIn = (whole: Value): KeyPath[] => [[], ...caseNamesIn(whole).map((name) => ['cases', name])];

/** Where a value is stated. A new one goes to whichever has more of its path, and so into the scenario if both have. */
export function statedAt(whole: Value, name: string, path: KeyPath): KeyPath {
  const [patch, own] = [valueAt(whole, ['cases', name]), ['cases', name, ...path]];
  const depthIn = (value: Value | undefined): number =>
    path.findLastIndex((_, i) => valueAt(value, path.slice(0, i + 1)) !== undefined) + 1;
  const depth = depthIn(patch);
  const isReplaced = depth === path.length || !(valueAt(patch, path.slice(0, depth)) instanceof Map);
  return depth > 0 && (isReplaced || depth > depthIn(whole)) ? own : path;
}

/** What stops following an anchor if a path is rewritten. A merge shares whole keys, and cannot leave one out. */
function sharedAround(parsed: Parsed, path: KeyPath, isRemoved: boolean): KeyPath | undefined {
  const entries = parsed.entriesAlong(path);
  const [stated, key] = [path.slice(0, entries.length), path[entries.length]];
  if (typeof key !== 'string') return isAlias(entries.at(-1)?.value) && !isRemoved ? stated : undefined;
  if (valueAt(parsed.value, [...stated, key]) === undefined) return undefined;
  return isRemoved && path.length === entries.length + 1 ? stated : [...stated, key];
}

/** Some rewrites that are undone as one. */
export class Change {
  parsed: Parsed;
  /** What followed another value through an alias, and now has a copy of its own. */
  readonly detached: KeyPath[] = [];
  /** The aliases of a value that was changed for one case. A case's changes do not reach them. */
  readonly leftBehind: KeyPath[] = [];
  private readonly written: KeyPath[] = [];
  /** Names, and the list of cases, belong to no one case. */
  private isOfNames = false;

  constructor(
    private readonly before: Parsed,
    private readonly caseName: string,
    /** Whether to leave the other cases as they are. */
    private readonly isCaseOnly = false,
  ) {
    this.parsed = before;
  }

  /** With no value, the key is removed. */
  set(path: KeyPath, value?: Value): void {
    const [whole, name] = [this.parsed.value, this.caseName];
    this.isOfNames ||= path[0] === 'cases';
    if (path[0] === 'cases') return this.write(path, value);
    const stated = statedAt(whole, name, path);
    if (stated === path ? !this.isCaseOnly : value === undefined && !this.isCaseOnly) return this.write(stated, value);
    // A case replaces a list as a whole.
    const index = path.findIndex((key) => typeof key === 'number');
    const top = index < 0 ? path : path.slice(0, index);
    const wanted = valueAt(withValue(caseIn(whole, name), path, value), top);
    if (wanted !== undefined && valueAt(whole, top.slice(0, -1)) !== undefined)
      this.leftBehind.push(
        ...differences(whole, rewrite(this.parsed, top, wanted).value).filter(
          (each) => each[0] !== 'cases' && !startsWith(each, top),
        ),
      );
    this.write(['cases', name, ...top], patchFor(valueAt(whole, top), wanted));
    // Another case may share this one's changes through an alias. It is given back what it had.
    for (const other of this.isCaseOnly ? differences(whole, this.parsed.value) : [])
      if (!startsWith(other, ['cases', name])) this.rewrite(other, valueAt(whole, other));
  }

  /** Removes a source or the like. One that the cases share takes their changes to it along. */
  remove(path: KeyPath): void {
    if (this.isCaseOnly || valueAt(this.parsed.value, path) === undefined) return this.set(path);
    for (const root of rootsIn(this.parsed.value)) this.write([...root, ...path]);
  }

  /** Renames a source or the like in every case. Sections and the grid go on naming the same source. */
  rename(path: KeyPath, name: string): void {
    this.isOfNames = true;
    for (const root of path[0] === 'cases' ? [[]] : rootsIn(this.parsed.value)) {
      const at = (keys: KeyPath): Value | undefined => valueAt(this.parsed.value, [...root, ...keys]);
      this.written.push([...root, ...path], [...root, ...path.slice(0, -1), name]);
      if (at(path) !== undefined) this.parsed = rename(this.parsed, [...root, ...path], name);
      if (path[0] !== 'sources' || path.length !== 2) continue;
      const sections = entriesIn(at(['receptors', 'sections'])).map(([each]) => ['sections', each, 'road']);
      for (const keys of [...sections, ['grid', 'around']].map((each) => ['receptors', ...each])) {
        const named = at(keys) ?? null;
        if (isSame(named, path[1]) || flowText(named) === scalarText(String(path[1]), true))
          this.write([...root, ...keys], name);
      }
    }
  }

  /** The other cases whose values changed, though the change could have been made for this one alone. */
  otherCases(): string[] {
    const [before, after] = [this.before.value, this.parsed.value];
    return caseNamesIn(before).filter(
      (name) => !this.isOfNames && name !== this.caseName && !isSame(caseIn(before, name), caseIn(after, name)),
    );
  }

  /** The other places that changed too, because they are aliases of what was written. */
  alsoChanged(): KeyPath[] {
    return differences(this.before.value, this.parsed.value).filter(
      (path) => !this.written.some((each) => startsWith(path, each) || startsWith(each, path)),
    );
  }

  private write(path: KeyPath, value?: Value): void {
    this.written.push(path);
    this.rewrite(path, value);
  }

  private rewrite(path: KeyPath, value?: Value): void {
    const [before, shared] = [this.parsed, sharedAround(this.parsed, path, value === undefined)];
    this.parsed = rewrite(before, path, value);
    if (shared && this.parsed !== before) this.detached.push(shared);
  }
}
