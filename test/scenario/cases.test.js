import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { editorSchemaText } from '../../src/scenario/schema/editor.js';
import { mergePatch, parseTree, toPlain } from '../../src/tables/yaml/tree.js';
import { contributions, expectNear, road, ROOT, runSite, scenario } from '../support/site.js';

test.each([
  [{ a: 1, b: { c: 2, d: 3 } }, { b: { c: null, e: 4 } }, { a: 1, b: { d: 3, e: 4 } }],
  [{ a: [1, 2] }, { a: [3] }, { a: [3] }],
  [{ a: 'text' }, { a: { b: null, c: 1 } }, { a: { c: 1 } }],
  [{ a: { b: 1 } }, { a: 'text' }, { a: 'text' }],
])('a merge patch on %j', (target, patch, expected) => {
  const tree = (value) => parseTree(stringify(value), 'test');
  expect(toPlain(mergePatch(tree(target), tree(patch), () => {}))).toEqual(expected);
});

test("cases, receptors and groups keep the file's order and spelling, also when they are numbers", async () => {
  const text = stringify(scenario({ receptors: undefined, sources: { main: road({ traffic: 'GROUPS' }) } }))
    .replace('GROUPS', '{ 9: traffic.csv, 3: traffic.csv }')
    .concat('receptors: { points: { 1.10: { at: [9, 9] }, 01: { at: [８, 8] } } }\ncases:\n  2030: {}\n  2025:\n');
  const { results } = await runSite(text);
  expect(results.map((each) => `${each.case} ${each.receptor} ${each.x}`)).toEqual([
    '2030 1.10 9',
    '2030 01 8',
    '2025 1.10 9',
    '2025 01 8',
  ]);
  expect(results[0].groups.map(({ group }) => group)).toEqual(['9', '3']);
});

test('each case equals its own separate run', async () => {
  const receptors = { points: { a: { at: [20, 0] } }, grid: { x: [5, 45], y: [0, 40], spacing: 10 } };
  const cases = {
    today: {},
    barrier: { sources: { main: { barrier: true } } },
    two: { sources: { b: road({ width: 9 }) } },
  };
  const together = await contributions(scenario({ receptors, cases }));
  const apart = [road(), road({ barrier: true })]
    .map((main) => ({ main }))
    .concat({ main: road(), b: road({ width: 9 }) });
  const separate = await Promise.all(apart.map((sources) => contributions(scenario({ receptors, sources }))));
  expect(together).toEqual(separate.flat());
  expect(new Set(together).size).toBe(6);
  expect(await contributions(scenario({ receptors, cases }), {}, { case: 'barrier' })).toEqual(separate[1]);
});

test("a section is its own road by the manual's layout, plus the other sources at its position", async () => {
  const other = road({
    path: [
      [-300, 60],
      [300, 90],
    ],
  });
  const sections = { s: { road: 'main', at: [0.5, 0], offsets: { east: 10 } } };
  const [both] = await contributions(scenario({ sources: { main: road(), other }, receptors: { sections } }));
  const [own] = await contributions(scenario({ receptors: { sections } }));
  const [rest] = await contributions(scenario({ sources: { other }, receptors: { points: { p: { at: [10, 0] } } } }));
  expectNear(both, own + rest, 1e-12);
});

test('the JSON Schema accepts the examples and catches slips, in cases too', () => {
  const accepts = new Ajv({ strict: false }).compile(JSON.parse(editorSchemaText()));
  for (const name of readdirSync(join(ROOT, 'scenarios'))) {
    expect(
      accepts(parse(readFileSync(join(ROOT, 'scenarios', name, 'scenario.yaml'), 'utf8'), { merge: true })),
      name,
    ).toBe(true);
  }
  expect(accepts(scenario({ sources: { main: road({ widht: 7 }) } }))).toBe(false);
  expect(accepts(scenario({ sources: undefined }))).toBe(false);
  expect(accepts(scenario({ pollutants: ['arsenic'] }))).toBe(false);
  const own = { substances: { arsenic: { unit: 'µg/m3' } }, background: { arsenic: 0.001 } };
  expect(accepts(scenario({ pollutants: ['arsenic'], ...own }))).toBe(true);
  expect(accepts(scenario({ cases: { a: { sources: { main: { width: 'wide' } } } } }))).toBe(false);
});
