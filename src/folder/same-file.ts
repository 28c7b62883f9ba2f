// One file has many paths: in other capitals or another Unicode form, through a link, or by its 8.3 name.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const folded = (name: string): string => name.normalize('NFC').toUpperCase();

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    // Some of Windows' virtual drives give none.
    return folded(resolve(path));
  }
}

/** Neither mark serves alone. One share may have two real paths, and some number their files 0 or at random. */
function marksOf(path: string): string[] {
  if (!existsSync(path)) return [];
  const { ino, size, mtimeNs, birthtimeNs } = statSync(path, { bigint: true });
  return [realPath(path), ...(ino ? [`${ino} ${size} ${mtimeNs} ${birthtimeNs}`] : [])];
}

/** A test of whether a path leads to one of these files. */
export function isAmong(files: Iterable<string>): (path: string) => boolean {
  const marks = new Set([...files].flatMap(marksOf));
  return (path) => marksOf(path).some((mark) => marks.has(mark));
}

/** Gives each name inside a folder as the disk spells it, or nothing if it is absent. Names have forward slashes. */
export function spellerOf(folder: string): (name: string) => string | undefined {
  const listings = new Map<string, Map<string, string>>();
  const spell = (parent: string, part: string): string => {
    if (!listings.has(parent)) {
      const names = readdirSync(join(folder, parent));
      const by = (key: (name: string) => string): [string, string][] => names.map((name) => [key(name), name]);
      listings.set(parent, new Map([...by((name) => `/${folded(name)}`), ...by(String)]));
    }
    const found = listings.get(parent)!.get(part) ?? listings.get(parent)!.get(`/${folded(part)}`) ?? part;
    return parent ? `${parent}/${found}` : found;
  };
  return (name) => (existsSync(join(folder, name)) ? name.split('/').reduce(spell, '') : undefined);
}
