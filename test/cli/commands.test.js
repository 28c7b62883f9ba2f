import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, folderWith, MAIN, road, ROOT, scenario, site } from '../support/site.js';

test.each(readdirSync(join(ROOT, 'scenarios')))('init, check and run work for the example %s', (example) => {
  const cwd = folderWith();
  expect(cli(['init', '現場 1', '--example', example], { cwd }).status).toBe(0);
  expect(cli(['check', '現場 1/scenario.yaml'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  const { status, stdout } = cli(['run', '現場 1/scenario.yaml', '--only', 'results'], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(example === 'valley' ? /SO2 \(ppm\).*meets 0\.04/ : /NO2 \(ppm\).*meets 0\.06/);
  expect(existsSync(join(cwd, 'output/scenario/results.csv'))).toBe(true);
});

test('init replaces no file', () => {
  const folder = folderWith({ 'existing.csv': 'mine' });
  expect(cli(['init', folder])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('already has existing.csv'),
  });
  expect(readdirSync(folder)).toEqual(['existing.csv']);
});

test('--json puts only JSON on standard output', () => {
  const file = site(scenario());
  const { stdout } = cli(['run', file, '--json'], { cwd: dirname(file) });
  expect(JSON.parse(stdout).results).toMatchObject([{ case: 'base', receptor: 'school', pollutant: 'NOx' }]);
});

test.each([
  [['run', 'none.yaml'], /does not exist/],
  [['check', 'traffic.csv'], /not a scenario/],
  [['run', 'scenario.yaml', '--workers', '0'], /whole number/],
  [['run', 'scenario.yaml', '--backend', 'fast'], /cpu or direct/],
  [['run', 'scenario.yaml', '--only', 'map'], /results, grids, maps/],
  [['run', 'scenario.yaml', '--out', 'wind.csv'], /is a file/],
  [['run', 'scenario.yaml', '--fast'], /unknown option/],
  [['init', 'x', '--example', '..'], /no example/],
  [['walk'], /unknown command/],
])('%j exits with 2 and no stack trace', (args, pattern) => {
  const { status, stdout, stderr } = cli(args, { cwd: dirname(site(scenario())) });
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(pattern);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test.skipIf(process.platform === 'win32').each(['1', '2'])(
  'a long run on %s workers shows progress and stops at Ctrl-C',
  async (workers) => {
    const grid = { x: [-500, 500], y: [-500, 500], spacing: 1 };
    const file = site(scenario({ sources: { main: road() }, receptors: { grid } }));
    const child = spawn(process.execPath, [MAIN, 'run', file, '--backend', 'direct', '--workers', workers], {
      cwd: dirname(file),
    });
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text)).once('data', () => child.kill('SIGINT'));
    expect(await once(child, 'close')).toEqual([130, null]);
    expect(stderr).toMatch(/^computing \d+%\n(.*\n)*Stopped\. Earlier output is unchanged\.\n$/);
    expect(existsSync(join(dirname(file), 'output'))).toBe(false);
  },
);
