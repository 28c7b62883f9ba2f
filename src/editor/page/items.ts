// What can be selected: each source, building, receptor and section, the grid and the site boundary.
import type { Finding } from '../protocol.js';
import { entriesIn, type KeyPath, keyText, startsWith, type Value, valueAt } from '../yaml/values.js';
import { t } from './words.js';

export const GRID = ['receptors', 'grid'];
export const BOUNDARY = [...GRID, 'site_boundary'];
export const POINTS = ['receptors', 'points'];
export const MORE_POINTS = ['receptors', 'more_points'];
export const SECTIONS = ['receptors', 'sections'];

/** The maps whose entries are items. */
const LISTS = [['sources'], ['buildings'], POINTS, MORE_POINTS, SECTIONS];

export const isSamePath = (a: KeyPath, b: KeyPath): boolean => a.length === b.length && startsWith(a, b);

export const isList = (path: KeyPath): boolean => LISTS.some((list) => isSamePath(list, path));

export const namesFile = (value: Value | undefined): boolean =>
  typeof value === 'string' || typeof valueAt(value, ['file']) === 'string';

export function itemsIn(whole: Value | undefined): string[][] {
  const named = LISTS.flatMap((list) => {
    const value = valueAt(whole, list);
    return list === POINTS && namesFile(value) ? [list] : entriesIn(value).map(([name]) => [...list, name]);
  });
  return [...named, ...[GRID, BOUNDARY].filter((path) => valueAt(whole, path) !== undefined)];
}

export function itemName(item: readonly string[]): string {
  if (item.length === 0) return t`The whole scenario`;
  if (isSamePath(item, GRID)) return t`Grid`;
  if (isSamePath(item, BOUNDARY)) return t`Site boundary`;
  return isSamePath(item, POINTS) ? t`Receptors from a file` : item.at(-1)!;
}

/** Whether a finding lies at or under some keys. */
export function liesIn({ key = '' }: Finding, path: KeyPath): boolean {
  const start = keyText(path);
  return key.startsWith(start) && /^($|[.[])/.test(key.slice(start.length));
}
