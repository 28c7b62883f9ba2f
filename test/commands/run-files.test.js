import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../../src/index.js';
import { expectNear, readCsv, road, runSite, scenario, site, trafficCsv } from '../support/site.js';

const grid = { x: [-100, 100], y: [-100, 100], spacing: 10 };
const full = scenario({
  pollutants: ['NO2'],
  background: { NOx: 0.02, NO2: 0.012 },
  receptors: { points: { school: { at: [-30, 10] } }, grid },
});
const everything = { only: undefined };
const snapshot = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .map((entry) => [entry, join(entry.parentPath, entry.name)])
      .map(([entry, path]) => [path, entry.isFile() ? readFileSync(path, 'base64') : 'folder']),
  );

test('a run writes the files of the contract', async () => {
  const { out, files, results } = await runSite(full, {}, everything);
  const maps = ['NO2', 'NOx'].flatMap((name) => ['geojson', 'png', 'svg'].map((type) => `maps/base/${name}.${type}`));
  const grids = ['NO2-daily', 'NO2', 'NOx'].map((name) => `grids/base/${name}.tif`);
  expect(files).toEqual([
    'emissions.csv',
    ...grids,
    'index.html',
    ...maps,
    'report.docx',
    'report.html',
    'results.csv',
    'tables.xlsx',
    'verdicts.csv',
    'run.json',
  ]);

  const rows = readCsv(join(out, 'results.csv'));
  expect(Object.keys(rows[0]).join()).toBe('case,receptor,x,y,z,pollutant,period,statistic,group,value,unit');
  const no2 = rows.filter((row) => row.receptor === 'school' && row.pollutant === 'NO2');
  expect(no2.map((row) => `${row.x} ${row.statistic} ${row.group}`.trim())).toEqual(
    ['contribution existing', 'contribution', 'background', 'total', 'daily'].map((text) => `-30 ${text}`),
  );
  expectNear(+no2[4].value, results[1].daily, 1e-10);
  expect(rows.at(-1)).toMatchObject({ receptor: 'grid/maximum', x: '0', unit: 'ppm' });

  const record = JSON.parse(readFileSync(join(out, 'run.json'), 'utf8'));
  expect(record.inputs['traffic.csv']).toBe(createHash('sha256').update(trafficCsv()).digest('hex'));
  expect(record).toMatchObject({ backend: 'cpu', cases: [{ conversion: { no2: { a: 0.0714, standing: 'read' } } }] });

  const svg = readFileSync(join(out, 'maps/base/NO2.svg'), 'utf8');
  for (const part of ['NO2 (ppm)', 'scale-bar', 'north-arrow', '>school<', '>Maximum<', '>Road<'])
    expect(svg).toContain(part);
  // A4's 210 mm at 300 dpi.
  expect(readFileSync(join(out, 'maps/base/NO2.png')).readUInt32BE(16)).toBe(2480);
});

test("users' text stays text", async () => {
  const receptors = { points: { '=1+1': { at: [-30, 10] }, '<b>&"': { at: [40, 50] } }, grid };
  const { out } = await runSite(scenario({ title: '</text><script>\x07', receptors }), {}, everything);
  expect(readCsv(join(out, 'results.csv'))[0]).toMatchObject({ receptor: "'=1+1", x: '-30' });
  expect(readFileSync(join(out, 'maps/base/NOx.svg'), 'utf8')).not.toMatch(/<script|<b>/);
});

test('a grid that misses the peak gets a warning', async () => {
  const receptors = { points: { kerb: { at: [5, 0] } }, grid: { ...grid, x: [-75, 75], spacing: 50 } };
  expect((await runSite(scenario({ receptors }))).warnings).toMatchObject([
    { cause: expect.stringContaining('misses the peak') },
  ]);
});

test('a field of zeros still gives a map', async () => {
  const content = { ...full, sources: { main: road({ traffic: { project: { small: 0, large: 0 } } }) } };
  const { out } = await runSite(content, {}, everything);
  expect(readFileSync(join(out, 'maps/base/NO2.svg'), 'utf8')).toContain('0 everywhere');
  expect(JSON.parse(readFileSync(join(out, 'maps/base/NO2.geojson'), 'utf8')).features).toEqual([]);
});

test('a rerun removes its own stale files and no others', async () => {
  const file = site({ ...full, cases: { a: {}, b: {} } });
  const out = join(dirname(file), 'out');
  await run(file, { out, only: ['grids'] });
  writeFileSync(join(out, 'notes.txt'), 'mine');
  writeFileSync(join(out, 'grids/a/NOx.tif'), 'edited');
  await run(file, { out, only: ['results'] });
  expect(readdirSync(out, { recursive: true }).sort()).toEqual(
    [
      'emissions.csv',
      'grids',
      'grids/a',
      'grids/a/NOx.tif',
      'notes.txt',
      'results.csv',
      'run.json',
      'verdicts.csv',
    ].map((name) => join(name)),
  );
});

test('an output never replaces an input', async () => {
  const file = site(scenario({ sources: { main: road({ traffic: { a: 'emissions.csv' } }) } }), {
    'emissions.csv': trafficCsv(),
  });
  await expect(run(file, { out: dirname(file) })).rejects.toThrow(/would replace this input/);
  expect(readFileSync(join(dirname(file), 'emissions.csv'), 'utf8')).toBe(trafficCsv());
});

test('bad input, a stop or a failed move leaves earlier output whole', async () => {
  const file = site(full);
  const out = join(dirname(file), 'out');
  await run(file, { out, only: ['results', 'grids'] });
  rmSync(join(out, 'verdicts.csv'));
  mkdirSync(join(out, 'verdicts.csv/in-the-way'), { recursive: true });
  const before = snapshot(out);
  writeFileSync(
    join(dirname(file), 'traffic.csv'),
    trafficCsv(() => [5, 5]),
  );

  await expect(run(file, { out, case: 'none' })).rejects.toThrow(/no case "none"/);
  await expect(run(file, { out, only: ['results', 'grids'] })).rejects.toThrow(/Earlier output is unchanged/);
  const stop = new AbortController();
  const onProgress = ({ stage }) => stage === 'writing' && stop.abort();
  await expect(run(file, { out, signal: stop.signal, onProgress })).rejects.toThrow(/aborted/);
  expect(snapshot(out)).toEqual(before);
});
