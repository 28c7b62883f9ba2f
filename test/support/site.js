// Small synthetic scenarios in temporary folders.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';
import { expect, onTestFinished } from 'vitest';
import { stringify } from 'yaml';
import { formatFault } from '../../src/faults.js';
import { check, run } from '../../src/index.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = join(ROOT, 'dist/src/cli/main.js');
export const ISLAND = join(ROOT, 'scenarios/island-roads');
export const POINTS = 'N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW'.split(' ');
export const HOURS = Array.from({ length: 24 }, (_, i) => i + 1);

export const readCsv = (path) => parse(readFileSync(path), { columns: true, bom: true });
export const published = (name) => readCsv(join(ROOT, 'test/published', name));
export const lines = (...rows) => `${rows.flat().join('\n')}\n`;

/** A folder that holds these files and goes when the test ends. Objects are written as YAML or JSON by their name. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'kazashimo 風下 '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), isRaw ? content : (name.endsWith('.yaml') ? stringify : JSON.stringify)(content));
  }
  return folder;
}

export const trafficCsv = (count = (hour) => [100 + 10 * hour, hour]) =>
  lines(
    'hour,small,large',
    HOURS.map((hour) => `${hour - 1}-${hour},${count(hour)}`),
  );

export const road = (changes) => ({
  type: 'road',
  path: [
    [0, -500],
    [0, 500],
  ],
  width: 6.8,
  height: 1,
  factors: { NOx: { small: 0.051, large: 0.549 }, SPM: { small: 0.0006, large: 0.0098 } },
  traffic: { existing: 'traffic.csv' },
  ...changes,
});

export const scenario = (changes) => ({
  format: 1,
  pollutants: ['NOx'],
  weather: { wind_by_hour: 'wind.csv' },
  sources: { main: road() },
  receptors: { points: { school: { at: [30, 10] } } },
  ...changes,
});

/** Writes a scenario beside a traffic table and the island's wind, and gives its path. */
export function site(content, files) {
  const tables = { 'traffic.csv': trafficCsv(), 'wind.csv': readFileSync(join(ISLAND, 'wind-by-hour.csv')) };
  return join(folderWith({ 'scenario.yaml': content, ...tables, ...files }), 'scenario.yaml');
}

export function runSite(content, files, options) {
  const file = site(content, files);
  return run(file, { out: join(dirname(file), 'out'), only: ['results'], ...options });
}

export const contributions = async (...args) => (await runSite(...args)).results.map((each) => each.contribution);

/** The faults or warnings of a scenario, as they are printed but without the folder. */
export async function messages(content, files, kind = 'faults') {
  const file = site(content, files);
  const result = await check(file);
  if (kind === 'warnings') expect(result.faults).toEqual([]);
  return result[kind].map((fault) => formatFault(fault).replaceAll(join(dirname(file), '/'), ''));
}

export function cli(args, options) {
  return spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8', ...options });
}

/** Expects each number within a relative tolerance of its counterpart. */
export function expectNear(actual, expected, tolerance) {
  const [got, wanted] = [actual, expected].map((value) => (typeof value === 'number' ? [value] : [...value]));
  expect(got.length).toBe(wanted.length);
  expect(got.length).toBeGreaterThan(0);
  const off = got.findIndex((value, i) => !(Math.abs(value - wanted[i]) <= tolerance * Math.abs(wanted[i])));
  if (off >= 0) expect.fail(`item ${off}: ${got[off]} is not within ${tolerance} of ${wanted[off]}`);
}

/** Text as CP932 bytes. */
export function cp932(text) {
  const decoder = new TextDecoder('shift_jis');
  const codes = new Map();
  for (let code = 0x8140; code <= 0xfc4b; code++) codes.set(decoder.decode(Uint8Array.of(code >> 8, code & 255)), code);
  return Uint8Array.from(
    [...text].flatMap((c) => (c < '\x80' ? [c.charCodeAt(0)] : [codes.get(c) >> 8, codes.get(c) & 255])),
  );
}
