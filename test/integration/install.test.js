// Installs the package as a user would, outside the checkout. It needs the registry.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openEditor, startEditor } from '../support/editor.js';
import { hasCommand, skipWithout } from '../support/needs.js';
import { folderWith, ROOT } from '../support/site.js';

const MINUTES = 60_000;

/** With no compiler to be found, a package that needs one fails to install. */
const env = { ...process.env, CC: 'false', CXX: 'false' };
const tool = (name, args, cwd) =>
  execFileSync(name, args, { cwd, env, encoding: 'utf8', stdio: 'pipe', timeout: 8 * MINUTES });

/** A repository of the work tree as it stands. Installing from it builds elsewhere, not under the other tests. */
function repository() {
  const folder = folderWith();
  const git = (...args) => tool('git', ['--git-dir', join(folder, '.git'), '--work-tree', ROOT, ...args], ROOT);
  tool('git', ['init', '-q'], folder);
  git('add', '-A');
  git('-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', 'commit', '-qm', 'Copy');
  tool('git', ['checkout', '-q', '.'], folder);
  return folder;
}

function installed(specifier) {
  const folder = folderWith({ 'package.json': { private: true, type: 'module' } });
  tool('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', specifier], folder);
  const kazashimo = (...args) =>
    spawnSync('npm', ['exec', '--no', '--', 'kazashimo', ...args], { cwd: folder, env, encoding: 'utf8' });
  expect(kazashimo('init', '現場 1').status).toBe(0);
  const { status, stdout, stderr } = kazashimo('run', '現場 1/scenario.yaml', '--workers', '2', '--lang', 'ja');
  expect(status, stderr).toBe(0);
  expect(stdout).toContain('ケース');
  for (const name of ['index.html', 'report.docx', 'report.html', 'tables.xlsx', 'maps/base/NO2.png'])
    expect(existsSync(join(folder, 'output/scenario', name))).toBe(true);
  return { folder, kazashimo };
}

const PROGRAM = `
import { check, explain, InputError, type Result, run } from 'kazashimo';

const { results } = await run('現場 1/scenario.yaml', { only: ['results'] });
const first: Result | undefined = results[0];
const total: number | undefined = first?.total;
const { results: explained } = await explain('現場 1/scenario.yaml', first!.receptor);
console.log(typeof total, explained[0]!.shares.source.length > 0, (await check('none.yaml')).faults.length, InputError.name);
// @ts-expect-error The options are typed.
void (() => run('a.yaml', { backend: 'fast' }));
`;

describe.skipIf(skipWithout(['npm', 'git', 'chromium'].every(hasCommand)))(
  'outside the checkout',
  { timeout: 15 * MINUTES },
  () => {
    test('the packed file installs and runs, stays light, and serves the editor and a TypeScript program', async () => {
      const packed = folderWith();
      const copy = repository();
      cpSync(join(ROOT, 'dist'), join(copy, 'dist'), { recursive: true });
      tool('npm', ['pack', '--ignore-scripts', '--pack-destination', packed], copy);
      const { folder, kazashimo } = installed(join(packed, readdirSync(packed)[0]));
      const { status, stderr } = kazashimo('run', '現場 1/scenario.yaml', '--backend', 'gpu');
      expect([status, stderr]).toEqual([2, expect.stringMatching(/is not installed.*npm install gpu\.js/)]);

      const main = join(folder, 'node_modules/kazashimo/dist/src/cli/main.js');
      const { address, stop } = await startEditor(main, ['new/a.yaml'], { cwd: folder });
      onTestFinished(stop);
      const { page, settled, errors, close } = await openEditor(address);
      onTestFinished(close);
      await page.click('#example-road');
      await settled();
      expect(await page.locator('.leaflet-contours-pane path').count()).toBeGreaterThan(3);
      expect(errors).toEqual([]);

      writeFileSync(join(folder, 'program.ts'), PROGRAM);
      const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: [] };
      writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['program.ts'] }));
      const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
      const compiled = spawnSync(process.execPath, [tsc], { cwd: folder, encoding: 'utf8' });
      expect([compiled.status, compiled.stdout]).toEqual([0, '']);
      expect(tool(process.execPath, ['program.js'], folder)).toBe('number true 1 InputError\n');
    });

    test('a git URL installs and runs', () => {
      installed(`git+${pathToFileURL(repository()).href}`);
    });
  },
);
