import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** The median of some timings of a job, in seconds, and its last result. */
export async function timed(job, repeats = 3) {
  const seconds = [];
  let result;
  for (let i = 0; i < repeats; i++) {
    const start = performance.now();
    result = await job();
    seconds.push((performance.now() - start) / 1000);
  }
  return { seconds: seconds.sort((a, b) => a - b)[repeats >> 1], result };
}

/** The median ratio of two jobs' times. They take turns, so that a slow spell of the machine falls on both. */
export async function timeRatio(job, baseline, repeats = 7) {
  const ratios = [];
  for (let i = 0; i < repeats; i++) ratios.push((await timed(job, 1)).seconds / (await timed(baseline, 1)).seconds);
  return ratios.sort((a, b) => a - b)[repeats >> 1];
}

const folders = [];
process.on('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A temporary folder with these files, removed when the process ends. Objects are written as JSON. */
export function scratch(files) {
  const folder = mkdtempSync(join(tmpdir(), 'kazashimo-bench-'));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

/** Runs the whole command, or another script, in a process of its own, and gives its peak memory in MB. */
export function commandPeakMB(args, script = 'dist/src/cli/main.js') {
  const report = new URL('print-peak.js', import.meta.url).href;
  const argv = ['--import', report, inRepository(script), ...args];
  const stdout = execFileSync(process.execPath, argv, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
    maxBuffer: Infinity,
  });
  return Number(stdout.trim().split('\n').at(-1)) / 1024;
}

/** Prints a figure beside its target. A miss makes the exit code 1. */
export function figure(name, value, { atLeast, atMost } = {}) {
  const met = !(value < atLeast) && !(value > atMost);
  const target = atLeast ? `at least ${atLeast}` : atMost && `at most ${atMost}`;
  console.log(`  ${name}: ${Number(value.toPrecision(3))}${target ? ` (${target}: ${met ? 'met' : 'MISSED'})` : ''}`);
  if (!met) process.exitCode = 1;
}

/** Numbers from 0 to 1 that are the same in every run. */
export function seeded(seed) {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** So many indices below a count, spread evenly. */
export const evenSample = (count, size) =>
  Array.from({ length: size }, (_, i) => Math.floor(((i * 0.6180339887) % 1) * count));

/** Point sources about 10 m apart along some segments. */
export function sourcesAlong(segments) {
  return segments.flatMap(({ start, direction, lengthM }) => {
    const count = Math.round(lengthM / 10);
    const metres = lengthM / count;
    return Array.from({ length: count }, (_, i) => ({
      x: start[0] + (i + 0.5) * metres * direction[0],
      y: start[1] + (i + 0.5) * metres * direction[1],
      metres,
    }));
  });
}
