import { range } from 'd3-array';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { places } from '../../src/report/chapter/cells.js';
import { docxBytes } from '../../src/report/word/document.js';
import { rowsIn } from '../support/report.js';

async function written(count) {
  const headings = ['Case', 'Receptor', ...range(count).map((i) => `g${i}`)];
  const rows = range(3).map((j) => ['base', `r${j}`, ...range(count).map((i) => places(1000 * j + i, 0))]);
  const table = { kind: 'table', label: 'Table 7', topic: '', caption: 'Wide', headings, rows, notes: ['once'] };
  const xml = strFromU8(unzipSync(await docxBytes({ title: '', blocks: [table] }))['word/document.xml']);
  const parts = xml.match(/<w:tbl>.*?<\/w:tbl>/g).map(rowsIn);
  return { xml, parts };
}

test.each([62, 200])('a table of %i amounts a row goes on in parts, each with the labels', async (count) => {
  const { xml, parts } = await written(count);
  expect(parts.length).toBeGreaterThan(1);
  for (const part of parts) {
    expect(part[0].length).toBeLessThanOrEqual(63);
    expect(part.map((row) => row.slice(0, 2).join())).toEqual(['Case,Receptor', 'base,r0', 'base,r1', 'base,r2']);
  }
  const rejoined = range(4).map((j) => parts.flatMap((part) => part[j].slice(2)));
  expect(rejoined).toEqual([
    range(count).map((i) => `g${i}`),
    ...range(3).map((j) => range(count).map((i) => String(1000 * j + i))),
  ]);
  const times = (text) => xml.split(text).length - 1;
  expect([times('SEQ Table'), times('Table 7 (continued)'), times('Note: once')]).toEqual([1, parts.length - 1, 1]);
});

test('a table as wide as a wind rose stays whole', async () => {
  expect((await written(17)).parts).toHaveLength(1);
});
