import { appendFileSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { compare, run, schedule } from '../../src/index.js';
import { folderWith, ISLAND, ROOT, scenario, trafficCsv } from '../support/site.js';
import { contentsOf, windowsDisk } from '../support/windows.js';

const roads = (count) => ({
  'scenario.yaml': scenario({ cases: { a: {}, b: { scale: { existing: 2 } } } }),
  'traffic.csv': trafficCsv(() => [count, count]),
  'wind.csv': readFileSync(join(ISLAND, 'wind-by-hour.csv')),
});
const earthworks = () => {
  const folder = join(ROOT, 'scenarios/earthworks');
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
};

/** Makes a folder of projects the current one. */
function enter(projects = { north: roads(10), 南: roads(20) }) {
  const files = Object.entries(projects).flatMap(([project, own]) =>
    Object.entries(own).map(([name, content]) => [`${project}/${name}`, content]),
  );
  const [root, home] = [folderWith(Object.fromEntries(files)), process.cwd()];
  process.chdir(root);
  onTestFinished(() => process.chdir(home));
  return process.cwd();
}
const runOf = (project, options) => run(`${project}/scenario.yaml`, { only: ['results'], ...options });
const folders = () => readdirSync('output').sort();

test.each([
  ['run', runOf, 'scenario', roads],
  ['compare', (project) => compare(`${project}/scenario.yaml`), 'scenario-compare', roads],
  ['schedule', (project) => schedule(`${project}/scenario.yaml`), 'scenario-schedule', earthworks],
])("%s keeps another scenario's output whole, and says where", async (_, command, name, project) => {
  const root = enter({ north: project(10), 南: project(20) });
  await command('north');
  const before = contentsOf(`output/${name}`);
  const { out, files, warnings } = await command('南');
  const place = join('output', `${name} (north)`);
  expect([out, contentsOf(place)]).toEqual([join('output', name), before]);
  expect(Object.keys(contentsOf(out)).sort()).toEqual(files.toSorted());
  expect(warnings.at(-1).cause).toBe(
    `This folder held the output of another scenario, "${join(root, 'north/scenario.yaml')}". That output is now in "${place}".`,
  );
});

test('runs by turns keep one folder each, with the last output and every edited file', async () => {
  enter();
  let last;
  for (const turn of [1, 2, 3]) {
    writeFileSync(
      'north/traffic.csv',
      trafficCsv(() => [turn, turn]),
    );
    await runOf('north');
    writeFileSync('output/scenario/results.csv', `before a rerun ${turn}`);
    await runOf('north');
    writeFileSync('output/scenario/verdicts.csv', `after it ${turn}`);
    last = contentsOf('output/scenario');
    await runOf('南');
  }
  expect(folders()).toEqual(['scenario', 'scenario (north)', 'scenario (南)']);
  const kept = contentsOf('output/scenario (north)');
  expect(kept).toMatchObject(last);
  expect(Object.values(kept).filter((text) => /^(before|after) /.test(text))).toHaveLength(6);
  expect(Object.keys(kept)).toHaveLength(9);
  expect(readdirSync('output/scenario').sort()).toEqual(['emissions.csv', 'results.csv', 'run.json', 'verdicts.csv']);
});

test("projects in folders of one name do not share a place, nor take the user's", async () => {
  enter({ 'x/calc': roads(1), 'y/calc': roads(2), z: roads(3), 'output/scenario (calc)': { 'notes.txt': 'mine' } });
  const outputs = [];
  for (const project of ['x/calc', 'y/calc', 'z']) outputs.push(contentsOf((await runOf(project)).out));
  expect(['calc', 'calc 2', 'calc 3'].map((label) => contentsOf(`output/scenario (${label})`))).toEqual([
    { 'notes.txt': 'mine' },
    ...outputs.slice(0, 2),
  ]);
});

test('a later run into the place is not replaced by an earlier one', async () => {
  enter();
  await runOf('north');
  const later = contentsOf((await runOf('north', { out: 'output/scenario (north)', case: 'b' })).out);
  await runOf('南');
  expect(contentsOf('output/scenario (north)')).toEqual(later);
  expect(folders()).toContain('scenario (north 2)');
});

test('a project that has moved, or is spelt in other capitals, is the same', async () => {
  windowsDisk(enter());
  await runOf('north');
  appendFileSync('north/scenario.yaml', '\n');
  expect((await runOf('NORTH')).warnings).toEqual([]);
  renameSync('north', '北');
  expect((await runOf('北')).warnings).toEqual([]);
  expect(folders()).toEqual(['scenario']);
});

test('the output of a project that is gone is kept, if its inputs were others', async () => {
  enter();
  const before = contentsOf((await runOf('north')).out);
  renameSync('north', 'archive');
  await runOf('南');
  expect(contentsOf('output/scenario (north)')).toEqual(before);
});

test('a folder named by --out is replaced', async () => {
  enter();
  for (const project of ['north', '南']) expect((await runOf(project, { out: 'output/x' })).warnings).toEqual([]);
  expect(folders()).toEqual(['x']);
});

test('a run that fails leaves the other output where it was', async () => {
  const disk = windowsDisk(enter());
  await runOf('north');
  const before = contentsOf('output');
  disk.hold(/^rename .*new\/run.json/, 'EBUSY');
  await expect(runOf('南')).rejects.toThrow(/Earlier output is unchanged/);
  expect([folders(), contentsOf('output')]).toEqual([['scenario'], before]);
});

test('a failed undo says where the other output is, and the next run recovers it', async () => {
  const disk = windowsDisk(enter());
  const before = contentsOf((await runOf('north')).out);
  disk.hold(/^rename (.*new\/run.json|output\/scenario \(north\))/, 'EBUSY');
  await expect(runOf('南')).rejects.toThrow(/lacks are in "[^"]*output.scenario \(north\)"/);
  disk.release();
  await runOf('南');
  expect([folders(), contentsOf('output/scenario (north)')]).toEqual([['scenario', 'scenario (north)'], before]);
});
