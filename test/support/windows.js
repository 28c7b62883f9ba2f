// A stand-in for a Windows disk, laid over a real folder until the test ends.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import timers from 'node:timers/promises';
import { onTestFinished } from 'vitest';

const { existsSync, readdirSync } = fs;
const fold = (name) => name.normalize('NFC').toLowerCase();
const ONE_PATH = 'exists lstat stat readdir readFile writeFile mkdir mkdtemp rmdir unlink utimes'.split(' ');

/** Every file under a folder with its content, by its path with forward slashes. */
export const contentsOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => fs.statSync(join(folder, name)).isFile())
      .map((name) => [name.replaceAll(sep, '/'), fs.readFileSync(join(folder, name), 'latin1')]),
  );

/**
 * Under `root`, names ignore capitals and Unicode form, and `rmSync` does nothing to a path that is not ASCII. Waits
 * take no time. `shortNames` gives long names by their 8.3 names. A `drive` may lack `numbers` or `realPaths`.
 */
export function windowsDisk(root, { shortNames = {}, drive: { numbers = true, realPaths = true } = {} } = {}) {
  const holds = [];
  const disk = {
    waitedMs: 0,
    onWait: () => {},
    /** Makes the calls that match fail, `times` for each path. The text matched is such as `rename out/a out/b`. */
    hold: (pattern, code, times = Infinity) => holds.push({ pattern, code, times, counts: new Map() }),
    release: () => holds.splice(0),
  };
  const isOurs = (path) => typeof path === 'string' && fold(resolve(path)).startsWith(fold(root));
  const step = (parent, part) => {
    const names = existsSync(parent) && realStat(parent).isDirectory() ? readdirSync(parent) : [];
    return join(parent, names.find((name) => fold(name) === fold(shortNames[part] ?? part)) ?? part);
  };
  const stored = (path) => resolve(path).slice(root.length).split(sep).reduce(step, root);
  const failIfHeld = (call, paths) => {
    const text = [call, ...paths.map((path) => relative(root, path).replaceAll(sep, '/'))].join(' ');
    for (const { pattern, code, times, counts } of holds.filter(({ pattern }) => pattern.test(text))) {
      counts.set(text, (counts.get(text) ?? 0) + 1);
      if (counts.get(text) <= times) throw Object.assign(new Error(`${code}: ${pattern}`), { code, path: paths[0] });
    }
  };
  const realStat = fs.statSync;
  const patch = (owner, name, wrap) => {
    const real = owner[name];
    if (!real) return;
    owner[name] = wrap(real);
    onTestFinished(() => ((owner[name] = real), syncBuiltinESMExports()));
  };
  const onOurs = (owner, name, act) =>
    patch(
      owner,
      name,
      (real) =>
        (path, ...rest) =>
          isOurs(path) ? act(real, path, ...rest) : real(path, ...rest),
    );

  for (const call of ONE_PATH) {
    const act = (real, path, ...rest) => (failIfHeld(call, [path]), real(stored(path), ...rest));
    onOurs(fs, `${call}Sync`, act);
    onOurs(fs.promises, call, async (...args) => act(...args));
  }
  onOurs(fs, 'renameSync', (real, from, to) => {
    failIfHeld('rename', [from, to]);
    real(stored(from), join(stored(dirname(to)), basename(stored(from) === stored(to) ? to : stored(to))));
  });
  onOurs(fs, 'rmSync', (real, path, options) => (/^[ -~]*$/.test(resolve(path)) ? real(path, options) : undefined));
  onOurs(fs.realpathSync, 'native', (real, path) => {
    if (!realPaths) throw Object.assign(new Error('EISDIR'), { code: 'EISDIR' });
    return real(stored(path));
  });
  if (!numbers)
    onOurs(fs, 'statSync', (real, ...args) => {
      const found = real(...args);
      return found && Object.assign(found, { ino: found.ino - found.ino });
    });
  patch(timers, 'setTimeout', () => async (ms) => {
    disk.waitedMs += ms;
    disk.onWait();
  });
  syncBuiltinESMExports();
  return disk;
}
