import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { check, run } from '../../src/index.js';
import { sha256 } from '../../src/tables/files.js';
import { cli, MAIN, scenario, site } from '../support/site.js';

const grid = { x: [-200, 200], y: [-200, 200], spacing: 4 };
const content = scenario({
  receptors: { points: { school: { at: [30, 10] } }, grid },
  cases: { a: {}, b: { scale: { existing: 2 } } },
});

/** Every file in a folder with its hash, hidden ones too if asked. */
function filesIn(folder, hidden = false) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(
    names
      .filter((name) => hidden || !name.startsWith('.'))
      .map((name) => [name.replaceAll('\\', '/'), sha256(readFileSync(join(folder, name)))]),
  );
}

/** A folder with case `a` in it, and the arguments of a run of case `b` into the same. */
async function afterOneRun() {
  const file = site(content);
  const out = join(dirname(file), '出力 1');
  await run(file, { out, case: 'a', only: ['results', 'grids'] });
  return {
    file,
    out,
    before: filesIn(out),
    args: (name = 'b') => ['run', file, '--out', out, '--case', name, '--only', 'results,grids'],
  };
}

/** Runs the command with some code before it, in its workers too. */
const sabotaged = (code, args) =>
  spawnSync(process.execPath, ['--import', `data:text/javascript,${encodeURIComponent(code)}`, MAIN, ...args], {
    encoding: 'utf8',
  });

/** Code that does something at the nth call of a function of node:fs, and perhaps something at every call. */
const atCall = (name, nth, action, always = '') => `
  import fs from 'node:fs';
  import { syncBuiltinESMExports } from 'node:module';
  const real = fs.${name};
  let calls = 0;
  fs.${name} = (...args) => { if (++calls === ${nth}) { ${action} } ${always} return real(...args); };
  syncBuiltinESMExports();`;
const KILL = "process.kill(process.pid, 'SIGKILL');";

test('a run that is killed while it writes leaves the earlier output, and the next one tidies up and says so', async () => {
  const { out, before, args } = await afterOneRun();
  expect(sabotaged(atCall('promises.writeFile', 3, KILL), args()).status).not.toBe(0);
  expect(filesIn(out)).toEqual(before);
  expect(cli(args()).stderr).toMatch(/earlier run into this folder was killed/);
  expect(filesIn(out, true)).toEqual(filesIn(out));
});

test.each([3, 9])('a run that is killed at move %i is undone by the next, even one that then fails', async (nth) => {
  const { out, before, args } = await afterOneRun();
  sabotaged(atCall('renameSync', nth, KILL), args());
  expect(filesIn(out)).not.toEqual(before);
  expect(
    sabotaged(atCall('promises.writeFile', 1, "throw Object.assign(new Error(), { code: 'ENOSPC' });"), args()).status,
  ).toBe(1);
  expect(filesIn(out, true)).toEqual(before);
});

test.each([
  [
    'a full disk',
    atCall('promises.writeFile', 4, "throw Object.assign(new Error(), { code: 'ENOSPC' });"),
    /the disk is full\. Earlier output is unchanged/,
  ],
  [
    'a file locked by Excel',
    atCall(
      'renameSync',
      4,
      'fs.held = args[0];',
      "if (args[0] === fs.held) throw Object.assign(new Error(), { code: 'EBUSY', path: args[0] });",
    ),
    /open in another program, such as Excel \(.*\.(csv|tif)\)/,
  ],
  [
    'a lost worker',
    "import { isMainThread } from 'node:worker_threads'; if (!isMainThread) process.exit(9);",
    /A worker stopped.*Earlier output is unchanged/,
  ],
])('%s leaves the earlier output, and is named', async (_, code, pattern) => {
  const { out, before, args } = await afterOneRun();
  const { status, stderr } = sabotaged(code, [...args(), '--workers', '2']);
  expect(stderr).toMatch(pattern);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect([status, filesIn(out, true)]).toEqual([1, before]);
});

test('two runs into one folder do not mix, even when one stalls among its moves', async () => {
  const { out, args } = await afterOneRun();
  const stall = atCall(
    'renameSync',
    5,
    "fs.writeSync(1, 'stalled'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 4000);",
  );
  const slow = spawn(process.execPath, [
    '--import',
    `data:text/javascript,${encodeURIComponent(stall)}`,
    MAIN,
    ...args('b'),
  ]);
  await once(slow.stdout, 'data');
  const quick = spawn(process.execPath, [MAIN, ...args('a')], { stdio: 'ignore' });
  expect(await Promise.all([slow, quick].map(async (child) => (await once(child, 'close'))[0]))).toEqual([0, 0]);
  const { 'run.json': record, ...others } = filesIn(out, true);
  expect([Boolean(record), others]).toEqual([true, JSON.parse(readFileSync(join(out, 'run.json'))).files]);
  expect(Object.keys(others)).toContain('grids/a/NOx.tif');
});

test('a file that the user has edited is kept beside the new one', async () => {
  const { file, out } = await afterOneRun();
  for (const kept of ['results (edited).csv', 'results (edited 2).csv']) {
    writeFileSync(join(out, 'results.csv'), kept);
    const { warnings } = await run(file, { out, only: ['results'] });
    expect(warnings).toContainEqual(expect.objectContaining({ cause: expect.stringContaining(kept) }));
    expect(readFileSync(join(out, kept), 'utf8')).toBe(kept);
  }
});

test('an edited file that is not written again stays, with a warning that it is old', async () => {
  const { file, out } = await afterOneRun();
  writeFileSync(join(out, 'results.csv'), 'edited');
  const { warnings } = await run(file, { out, only: ['grids'] });
  expect(warnings).toContainEqual(
    expect.objectContaining({ file: join(out, 'results.csv'), remedy: expect.stringMatching(/earlier numbers/) }),
  );
  expect(readFileSync(join(out, 'results.csv'), 'utf8')).toBe('edited');
});

test('a case that is gone since a run shows as a change to the scenario', async () => {
  const { file, out } = await afterOneRun();
  const record = JSON.parse(readFileSync(join(out, 'run.json'), 'utf8'));
  writeFileSync(join(out, 'run.json'), JSON.stringify({ ...record, cases: [{ name: 'gone' }] }));
  appendFileSync(file, '\n');
  const { faults } = await check(file, { against: join(out, 'run.json') });
  expect(faults.map(({ cause }) => cause)).toEqual(['This file has changed since that run.']);
});

test("a run's record tells which inputs have changed since", async () => {
  const { file, out } = await afterOneRun();
  const against = join(out, 'run.json');
  expect((await check(file, { against })).faults).toEqual([]);
  appendFileSync(join(dirname(file), 'traffic.csv'), '\n');
  expect(cli(['check', file, '--against', against])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: .*traffic\.csv: This file has changed since that run[^\n]*\n$/),
  });
  expect((await check(file, { against: file })).faults[0].cause).toMatch(/not the record of a run/);
});
