import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  symlinkSync,
  unlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { compare, init, InputError, monitor, run, schedule, weather } from '../../src/index.js';
import { folderWith, lines, MAIN, road, ROOT, scenario, site, trafficCsv } from '../support/site.js';
import { contentsOf, windowsDisk } from '../support/windows.js';

const receptors = { points: { school: { at: [30, 10] } }, grid: { x: [-20, 20], y: [-20, 20], spacing: 2 } };
const withCase = (name) => scenario({ receptors, cases: { [name]: {} } });
const FILES = ['emissions.csv', 'grids/plan-a/NOx.tif', 'results.csv', 'run.json', 'verdicts.csv'];
const namesIn = (folder) => Object.keys(contentsOf(folder)).sort();
const failure = (job) => job.then(expect.unreachable, (error) => error);

/** A folder after one run, whose traffic has changed since. */
async function afterOneRun({ isWindows = true } = {}) {
  const file = site(withCase('plan-a'));
  const [root, out] = [dirname(file), join(dirname(file), '出力')];
  const disk = isWindows && windowsDisk(root);
  const rerun = (options) => run(file, { out, only: ['results', 'grids'], ...options });
  await rerun();
  writeFileSync(
    join(root, 'traffic.csv'),
    trafficCsv(() => [5, 5]),
  );
  return { file, out, disk, rerun, before: contentsOf(out), lock: join(out, '.kazashimo-lock') };
}

describe('a lock', () => {
  const ELSEWHERE = '00000000-1-';

  test('and every other hidden file goes from a Japanese folder, with no wait', async () => {
    const { out, disk, rerun } = await afterOneRun();
    expect((await rerun()).warnings).toEqual([]);
    expect(readdirSync(out).sort()).toEqual(['emissions.csv', 'grids', 'results.csv', 'run.json', 'verdicts.csv']);
    expect(disk.waitedMs).toBe(0);
  });

  test('that stays is named in the end, and deleting it helps', async () => {
    const { out, rerun, before, lock } = await afterOneRun();
    writeFileSync(lock, ELSEWHERE);
    const { message } = await failure(rerun());
    expect(message).toContain(`another run has kept the folder locked (${lock})`);
    expect(message).toMatch(/delete that lock file/);
    expect(contentsOf(out)).toEqual({ ...before, '.kazashimo-lock': ELSEWHERE });
    unlinkSync(lock);
    expect((await rerun()).files).toHaveLength(FILES.length);
  });

  test('that was abandoned long ago is taken over', async () => {
    const { out, rerun, lock } = await afterOneRun();
    writeFileSync(lock, ELSEWHERE);
    utimesSync(lock, 1e9, 1e9);
    await rerun();
    expect(namesIn(out)).toEqual(FILES);
  });

  const example = (name) => join(ROOT, 'scenarios', name);
  const stations = lines('time,NO2 (ppm)', '2024-04-01 01:00,0.01', '2024-04-01 02:00,0.02');
  test.each([
    ['run', (_, options) => run(site(scenario()), { only: ['results'], ...options })],
    ['compare', (_, options) => compare(site(scenario({ cases: { a: {}, b: { scale: { existing: 2 } } } })), options)],
    ['schedule', (_, options) => schedule(example('earthworks/scenario.yaml'), options)],
    ['weather', (_, options) => weather([example('walkthrough/jma-2024.csv')], options)],
    ['monitor', (root, options) => monitor([join(root, 'hours.csv')], options)],
  ])('does not keep %s from an interrupt, and is named', async (_, command) => {
    const root = folderWith({ '出力/.kazashimo-lock': ELSEWHERE, 'hours.csv': stations });
    const [out, disk, stop] = [join(root, '出力'), windowsDisk(root), new AbortController()];
    // However slow the machine, the lock is not yet old.
    utimesSync(join(out, '.kazashimo-lock'), 4e9, 4e9);
    disk.onWait = () => stop.abort('enough');
    expect(await failure(command(root, { out, signal: stop.signal }))).toMatchObject({
      name: 'AbortError',
      cause: 'enough',
      message: expect.stringContaining(join(out, '.kazashimo-lock')),
    });
    expect(disk.waitedMs).toBeLessThan(1000);
    expect(readdirSync(out)).toEqual(['.kazashimo-lock']);
  });

  test.skipIf(process.platform === 'win32')('does not keep the command from Ctrl-C', async () => {
    const root = folderWith({ '出力/.kazashimo-lock': ELSEWHERE, 'hours.csv': stations });
    const tell = `import timers from 'node:timers/promises'; import { syncBuiltinESMExports } from 'node:module';
      const real = timers.setTimeout;
      timers.setTimeout = (ms) => (console.log('waiting'), real(ms));
      syncBuiltinESMExports();`;
    const args = ['--import', `data:text/javascript,${encodeURIComponent(tell)}`, MAIN, 'monitor', 'hours.csv'];
    const child = spawn(process.execPath, [...args, '--out', '出力'], { cwd: root });
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text));
    child.stdout.once('data', () => child.kill('SIGINT'));
    expect(await once(child, 'close')).toEqual([130, null]);
    expect(stderr).toMatch(/^Stopped while waiting: .*\(出力.\.kazashimo-lock\)\. Earlier output is unchanged\.\n$/);
  });
});

describe('a name in another spelling', () => {
  test.each([true, false])("replaces a case's folder (ignoring capitals: %s)", async (isWindows) => {
    const { file, out, rerun } = await afterOneRun({ isWindows });
    writeFileSync(file, stringify(withCase('Plan-A')));
    for (let time = 0; time < 2; time++) expect((await rerun()).warnings).toEqual([]);
    expect(readdirSync(join(out, 'grids'))).toEqual(['Plan-A']);
    expect(namesIn(out)).toEqual(FILES.map((name) => name.replace('plan-a', 'Plan-A')));
  });

  test("takes the user's files in that folder along", async () => {
    const { file, out, rerun } = await afterOneRun();
    writeFileSync(join(out, 'grids/plan-a/NOx.tif'), 'edited');
    writeFileSync(join(out, 'grids/plan-a/notes.txt'), 'mine');
    writeFileSync(file, stringify(withCase('Plan-A')));
    expect((await rerun()).warnings).toHaveLength(1);
    expect(contentsOf(join(out, 'grids'))).toEqual({
      'Plan-A/NOx (edited).tif': 'edited',
      'Plan-A/NOx.tif': expect.stringMatching(/^(II|MM)/),
      'Plan-A/notes.txt': 'mine',
    });
  });

  test('may differ in Unicode form alone', async () => {
    const { file, out, rerun } = await afterOneRun();
    for (const name of ['\u30ab\u3099ス', '\u30acス']) {
      writeFileSync(file, stringify(withCase(name)));
      expect((await rerun()).warnings).toEqual([]);
    }
    expect(namesIn(join(out, 'grids'))).toEqual(['\u30acス/NOx.tif']);
  });

  const reading = (table) => scenario({ sources: { main: road({ traffic: { existing: table } }) } });
  const link = (root) => symlinkSync(join(root, 'site'), join(root, 'link'), 'junction');
  const hardLink = (root) => {
    mkdirSync(join(root, 'hard'));
    linkSync(join(root, 'site/emissions.csv'), join(root, 'hard/emissions.csv'));
  };
  test.each([
    ['capitals in --out', 'site/emissions.csv', 'Site'],
    ["capitals in the input's name", 'site/Emissions.CSV', 'site'],
    ['an 8.3 name', 'site/emissions.csv', 'SITE~1', { shortNames: { 'SITE~1': 'site' } }],
    ['a junction', 'site/emissions.csv', 'link', {}, link],
    ['a hard link', 'site/emissions.csv', 'hard', {}, hardLink],
    ['a drive with no file numbers', 'site/emissions.csv', 'link', { drive: { numbers: false } }, link],
    ['a drive with no real paths', 'site/emissions.csv', 'link', { drive: { realPaths: false } }, link],
    ['a drive with neither', 'site/emissions.csv', 'Site', { drive: { numbers: false, realPaths: false } }],
  ])('never displaces an input: %s', async (_, table, out, options, prepare) => {
    const file = site(reading(table), { [table]: trafficCsv() });
    const root = dirname(file);
    prepare?.(root);
    windowsDisk(root, options);
    const before = contentsOf(join(root, 'site'));
    const error = await failure(run(file, { out: join(root, out), only: ['results'] }));
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/would replace this input\. Choose another --out/);
    expect(contentsOf(join(root, 'site'))).toEqual(before);
    expect((await run(file, { out: join(root, 'other'), only: ['results'] })).warnings).toEqual([]);
  });

  test('nor the input of a case that is not run', async () => {
    const cases = { a: {}, b: { sources: { main: { traffic: { existing: 'site/emissions.csv' } } } } };
    const file = site(scenario({ cases }), { 'site/emissions.csv': trafficCsv() });
    windowsDisk(dirname(file));
    const options = { out: join(dirname(file), 'Site'), case: 'a', only: ['results'] };
    await expect(run(file, options)).rejects.toThrow(/would replace this input/);
    expect(contentsOf(join(dirname(file), 'site'))).toEqual({ 'emissions.csv': trafficCsv() });
  });

  test('an output that has become an input is neither removed nor called old', async () => {
    const { file, out, rerun } = await afterOneRun();
    writeFileSync(join(out, 'emissions.csv'), trafficCsv());
    writeFileSync(file, stringify({ ...reading('出力/EMISSIONS.csv'), receptors }));
    expect((await rerun({ only: ['grids'] })).warnings).toEqual([]);
    expect(contentsOf(out)['emissions.csv']).toBe(trafficCsv());
  });

  test('a file that no run wrote is kept, with no advice to delete it', async () => {
    const file = site(scenario(), { 'site/Results.csv': 'mine' });
    const out = join(dirname(file), 'site');
    windowsDisk(dirname(file));
    const { warnings } = await run(file, { out, only: ['results'] });
    expect(warnings).toMatchObject([{ remedy: 'If a scenario reads it, write its new name there.' }]);
    expect(contentsOf(out)).toMatchObject({ 'Results (edited).csv': 'mine', 'results.csv': expect.any(String) });
  });

  test.runIf(process.platform === 'linux')('is another folder where capitals count', async () => {
    const file = site(reading('site/emissions.csv'), { 'site/emissions.csv': trafficCsv() });
    expect((await run(file, { out: join(dirname(file), 'Site'), only: ['results'] })).warnings).toEqual([]);
    expect(contentsOf(join(dirname(file), 'site'))).toEqual({ 'emissions.csv': trafficCsv() });
  });
});

describe('a held file', () => {
  test.each(['EBUSY', 'EPERM', 'EACCES'])('is waited for at every step, on %s', async (code) => {
    const { out, disk, rerun, before } = await afterOneRun();
    disk.hold(/^(rename|unlink|mkdir|mkdtemp|rmdir|readFile|writeFile) 出力/, code, 3);
    expect((await rerun({ only: ['results'] })).warnings).toEqual([]);
    disk.release();
    expect(readdirSync(out).sort()).toEqual(['emissions.csv', 'results.csv', 'run.json', 'verdicts.csv']);
    expect(contentsOf(out)['results.csv']).not.toBe(before['results.csv']);
  });

  test.each([
    ['rename 出力/verdicts.csv', 'verdicts.csv'],
    ['rename .*new/run.json', 'run.json'],
    ['readFile 出力/run.json', 'run.json'],
  ])('that is not let go (%s) is named, and closing it helps', async (call, name) => {
    const { out, disk, rerun, before } = await afterOneRun();
    disk.hold(new RegExp(`^${call}`), 'EBUSY');
    const { message } = await failure(rerun());
    expect(message).toContain(`such as Excel (${join(out, name)}). Earlier output is unchanged. Close it`);
    disk.release();
    expect(contentsOf(out)).toEqual(before);
    expect((await rerun()).warnings).toEqual([]);
  });

  test('does not keep a run from an interrupt, and the moves are undone', async () => {
    const { out, disk, rerun, before } = await afterOneRun();
    const stop = new AbortController();
    disk.hold(/^rename .*new\/verdicts.csv/, 'EPERM');
    disk.hold(/^rename 出力\/results.csv .*new/, 'EBUSY', 2);
    disk.onWait = () => stop.abort();
    await expect(rerun({ signal: stop.signal })).rejects.toThrow(/^Stopped while waiting.*verdicts\.csv/);
    expect(disk.waitedMs).toBeLessThan(1000);
    expect(contentsOf(out)).toEqual(before);
  });

  async function afterFailedUndo() {
    const state = await afterOneRun();
    state.disk.hold(/^rename .*new\/verdicts.csv/, 'EBUSY');
    state.disk.hold(/^rename 出力\/results.csv .*new/, 'EBUSY');
    return { ...state, message: (await failure(state.rerun())).message };
  }

  test('that defeats the undo is owned up to, until a run can put the earlier files back', async () => {
    const { out, disk, rerun, before, message } = await afterFailedUndo();
    expect(message).not.toMatch(/unchanged/);
    expect(contentsOf(/that it lacks are in "(.*?)"/.exec(message)[1])).toEqual(before);
    expect((await failure(rerun())).message).toBe(message);
    disk.release();
    disk.hold(/^writeFile .*new/, 'ENOSPC');
    await expect(rerun()).rejects.toThrow(/disk is full.*Earlier output is unchanged/);
    expect(contentsOf(out)).toEqual(before);
  });

  test('that the user saves after a failed undo is not lost', async () => {
    const { out, disk, rerun } = await afterFailedUndo();
    writeFileSync(join(out, 'results.csv'), 'mine');
    disk.release();
    await rerun();
    expect(namesIn(out)).toEqual([...FILES, 'results (edited).csv'].sort());
    expect(contentsOf(out)['results (edited).csv']).toBe('mine');
  });

  test.each(['unlink .*old/results.csv', 'unlink .*moves.json', 'rmdir .*kazashimo', 'unlink .*-lock'])(
    'fails no run whose output is in place (%s), and the next tidies up without undoing it',
    async (call) => {
      const { out, disk, rerun, before } = await afterOneRun();
      disk.hold(new RegExp(`^${call}`), 'EPERM');
      const { warnings } = await rerun();
      expect(warnings).toMatchObject([{ cause: expect.stringMatching(/could not be removed/) }]);
      const after = Object.entries(contentsOf(out)).filter(([name]) => !name.startsWith('.'));
      expect(after).not.toContainEqual(['results.csv', before['results.csv']]);
      disk.release();
      disk.hold(/^rename .*part/, 'ENOSPC');
      await expect(rerun()).rejects.toThrow(/disk is full/);
      expect(contentsOf(out)).toEqual(Object.fromEntries(after));
      expect(existsSync(warnings[0].file)).toBe(false);
    },
  );

  test('that keeps a folder from its new spelling gives a warning', async () => {
    const { file, disk, rerun } = await afterOneRun();
    writeFileSync(file, stringify(withCase('Plan-A')));
    disk.hold(/^rename 出力\/grids\/plan-a /, 'EPERM');
    expect((await rerun()).warnings).toMatchObject([{ cause: expect.stringMatching(/earlier spelling/) }]);
  });

  test('is waited for by init, which leaves nothing in the way of a second try', async () => {
    const root = folderWith();
    const [folder, disk] = [join(root, '案件'), windowsDisk(root)];
    disk.hold(/^writeFile .*yaml/, 'ENOSPC');
    await expect(init(folder)).rejects.toThrow(/disk is full.*Free some space/);
    await expect(init(folder, { signal: AbortSignal.abort() })).rejects.toThrow(/aborted/);
    expect(readdirSync(folder)).toEqual([]);
    disk.release();
    disk.hold(/^(mkdir|writeFile)/, 'EBUSY', 2);
    expect(existsSync(await init(folder))).toBe(true);
  });
});
