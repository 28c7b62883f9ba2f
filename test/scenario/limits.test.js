import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { range } from 'd3-array';
import { strToU8, Zip, ZipDeflate, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { lines, MAIN, road, scenario, site } from '../support/site.js';

/** Checks a scenario with half a gigabyte of heap, and half a minute before it is taken to hang. */
function expectRefused(file, pattern) {
  const { status, stderr } = spawnSync(process.execPath, ['--max-old-space-size=512', MAIN, 'check', file], {
    encoding: 'utf8',
    timeout: 30_000,
  });
  expect(stderr).toMatch(pattern);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(status).toBe(2);
}

const named = (count, value) => Object.fromEntries(range(count).map((i) => [`n${i}`, value]));
const grid = (spacing) => ({ grid: { x: [0, 4000], y: [0, 4000], spacing } });
const withTraffic = (name) => scenario({ sources: { main: road({ traffic: { existing: name } }) } });

/** A small workbook whose sheet unpacks to 310 MB. A zip file written as a stream states no sizes. */
function bomb() {
  const chunks = [];
  const sheet = new ZipDeflate('xl/worksheets/sheet1.xml', { level: 1 });
  const zip = new Zip((_, chunk) => chunks.push(chunk));
  zip.add(sheet);
  const spaces = new Uint8Array(1e7).fill(32);
  for (let i = 1; i <= 31; i++) sheet.push(spaces, i === 31);
  zip.end();
  return Buffer.concat(chunks);
}

const link = '{"type":"Feature","geometry":{"type":"LineString","coordinates":[[0,0],[0,500]]}}';
const network = {
  type: 'network',
  links: 'l.geojson',
  width: 7,
  height: 1,
  traffic: { existing: { file: 'traffic.csv', key: 'id' } },
};

test.each([
  [
    'aliases that multiply',
    () => [
      lines(
        'a0: &a0 [1, 1]',
        range(1, 30).map((i) => `a${i}: &a${i} [*a${i - 1}, *a${i - 1}, *a${i - 1}]`),
      ),
    ],
    /too large or too deeply nested/,
  ],
  ['an alias inside itself', () => ['a: &a [*a]'], /too large or too deeply nested/],
  ['deep brackets', () => [`a: ${'['.repeat(1e6)}`], /nested deeper/],
  ['deep indentation', () => [lines(range(2500).map((i) => `${' '.repeat(i)}a:`))], /deeply nested|not valid YAML/],
  [
    'deep GeoJSON',
    () => [
      scenario({ sources: { main: road({ path: 'p.geojson' }) } }),
      { 'p.geojson': `{"coordinates":${'['.repeat(1e5)}${']'.repeat(1e5)}}` },
    ],
    /nested deeper/,
  ],
  ['a long scenario', () => ['# note\n'.repeat(1e6)], /7 MB, which is over the limit of 5/],
  ['many cases', () => [scenario({ cases: named(201, {}) })], /201 cases/],
  ['a fine grid', () => [scenario({ receptors: grid(0.5) })], /8001 × 8001 receptors is over the limit/],
  ['many large grids', () => [scenario({ receptors: grid(1), cases: named(10, {}) })], /grid values in all cases/],
  [
    'many receptors',
    () => [
      scenario({ receptors: { points: 'r.csv' } }),
      {
        'r.csv': lines(
          'name,x,y',
          range(50_001).map((i) => `r${i},${20 + i / 100},0`),
        ),
      },
    ],
    /50001 named receptors/,
  ],
  [
    'many links',
    () => [
      scenario({ sources: { network } }),
      { 'l.geojson': `{"type":"FeatureCollection","features":[${Array(100_001).fill(link)}]}` },
    ],
    /100001 sources/,
  ],
  [
    'many rows',
    () => [withTraffic('t.csv'), { 't.csv': '1,1,1\n'.repeat(3_000_001) }],
    /over the limit of 3000000 rows/,
  ],
  [
    'a workbook that unpacks to a great size',
    () => [withTraffic('t.xlsx'), { 't.xlsx': bomb() }],
    /Unpacked, this workbook is over/,
  ],
  [
    "a cell in a sheet's far corner",
    () => [
      withTraffic('t.xlsx'),
      { 't.xlsx': zipSync({ 'xl/worksheets/sheet1.xml': strToU8('<c r="XFD1048576"><v>1</v></c>') }) },
    ],
    /more than the limit/,
  ],
  [
    'a case that cannot be a folder',
    () => [scenario({ cases: { 'a/b': {}, NUL: {} } })],
    /"a\/b" cannot be a folder[^]*"NUL" cannot/,
  ],
])('%s is refused under a cap on memory and time', (_, make, pattern) => expectRefused(site(...make()), pattern));

test('a huge file is refused without being read', () => {
  const file = site(scenario());
  truncateSync(join(dirname(file), 'traffic.csv'), 301e6);
  expectRefused(file, /301 MB, which is over the limit of 300/);
});
