import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse, Parser, stringify } from 'yaml';
import { Change } from '../../src/editor/yaml/change.js';
import { Parsed } from '../../src/editor/yaml/parsed.js';
import { rewrite, RewriteError } from '../../src/editor/yaml/rewrite.js';
import { keyText, mapOf, Written } from '../../src/editor/yaml/values.js';
import { exampleNames, EXAMPLES_FOLDER } from '../../src/package.js';
import { lines } from '../support/site.js';

const example = (name) => readFileSync(join(EXAMPLES_FOLDER, name, 'scenario.yaml'), 'utf8');
const set = (text, path, value) => rewrite(new Parsed(text), path, value).text;
/** The library's own reading, with nothing shared. */
const plain = (text) => JSON.parse(JSON.stringify(parse(text, { merge: true })));

function pathsIn(value, path = []) {
  if (typeof value !== 'object' || value === null) return [path];
  const keyOf = (key) => (Array.isArray(value) ? Number(key) : key);
  return [path, ...Object.entries(value).flatMap(([key, each]) => pathsIn(each, [...path, keyOf(key)]))];
}

describe('a change rewrites only itself', () => {
  test.each([
    ['a: 1   # one\nb: 2\n', ['a'], 5, 'a: 5   # one\nb: 2\n'],
    ['a:   # none\nb: 2\n', ['a'], 'x', 'a: x   # none\nb: 2\n'],
    ['a: [[0,0],  [1.50,2]]\n', ['a', 0, 1], 7, 'a: [[0,7],  [1.50,2]]\n'],
    ['a: [1, 2, 3]\n', ['a'], [1, 9, 2, 3], 'a: [1, 9, 2, 3]\n'],
    ['a: [1, 2, 3]\n', ['a', 2], undefined, 'a: [1, 2]\n'],
    ['a: [\n  1, # p\n  2, # q\n  3\n ]\n', ['a', 1], undefined, 'a: [\n  1, # p\n  3\n ]\n'],
    ['a:\n- 1 # p\n- 2 # q\nb: 1\n', ['a'], [1, 5, 2], 'a:\n- 1 # p\n- 5\n- 2 # q\nb: 1\n'],
    ['a: # list\n- 1\nb: 1\n', ['a'], 'x.csv', 'a: # list\n  x.csv\nb: 1\n'],
    ['a:\n  b: 1 # p\n\n# next\nc: 1', ['a', 'd'], 2, 'a:\n  b: 1 # p\n  d: 2\n\n# next\nc: 1'],
    ['a:\n  b: 1\nc: 1\n', ['a', 'b'], undefined, 'a: {}\nc: 1\n'],
    ['a:\n  - b: 1\n    c: 2\n', ['a', 0, 'b'], undefined, 'a:\n  - c: 2\n'],
    ['a: {}\n', ['a', 'r'], mapOf({ type: 'road' }), 'a:\n  r:\n    type: road\n'],
    ['# empty', ['a', 'b'], 1, '# empty\na: { b: 1 }\n'],
    ['a: 1\n', ['a'], new Written('6.10'), 'a: 6.10\n'],
    ['a: &x { b: 1, c: 2 }\nd: *x\n', ['d', 'b'], 5, 'a: &x { b: 1, c: 2 }\nd: { <<: *x, b: 5 }\n'],
    ['a: &x { b: 1, c: 2 }\nd: { <<: *x }\n', ['d', 'b'], undefined, 'a: &x { b: 1, c: 2 }\nd: { c: 2 }\n'],
    ['a: &x [1, 2]\nd: *x\n', ['a', 0], 5, 'a: &x [5, 2]\nd: *x\n'],
    ['a: &x [1, 2]\nd: *x\n', ['d', 0], 5, 'a: &x [1, 2]\nd: [5, 2]\n'],
    ['a: &x { b: 1 }\nd: { <<: *x }\n', ['a'], 'p', 'a:  p\nd: { <<: &x { b: 1 } }\n'],
    ['a: &x-y [1.10]\nd: *x-y\ne: *x-y\n', ['a'], undefined, 'd: &x-y [1.10]\ne: *x-y\n'],
  ])('%j at %j', (text, path, value, expected) => {
    expect(set(text, path, value)).toBe(expected);
  });

  test.each(['a: [1', 'a: *none', 'a: 1\na: 2', 'a: &x [*x]'])('%j is not touched', (text) => {
    expect(() => set(text, ['b'], 1)).toThrow(RewriteError);
  });

  test("users' text stays text, as a name and as a value", () => {
    const odd = [
      'a: b',
      '#1',
      'x #y',
      '12',
      'true',
      'null',
      '*a',
      '[',
      'a, b',
      ' a',
      'C:\\a\\b.csv',
      '- a',
      'a\nb',
      '"',
    ];
    fc.assert(
      fc.property(fc.oneof(fc.constantFrom(...odd), fc.string({ minLength: 1 })), (text) => {
        for (const start of ['a: { b: 1 }\n', 'a:\n  b: 1\n'])
          expect(plain(set(start, ['a', 'b'], text)).a.b).toBe(text);
        fc.pre(text !== '<<');
        expect(new Parsed(set('a:\n  b: 1\n', ['a', text], 2)).value.get('a').get(text)).toBe(2);
      }),
      { seed: 1, numRuns: 400 },
    );
  });
});

describe.each(exampleNames())('the example %s', (name) => {
  const text = example(name);
  const commentsIn = (yaml) => JSON.stringify([...new Parser().parse(yaml)]).match(/"comment"/g)?.length ?? 0;

  test('has each of its points moved on its own line', () => {
    const whole = plain(text);
    const at = (path) => path.reduce((value, key) => value[key], whole);
    const points = pathsIn(whole).filter(
      (path) => path.some((key) => /^(at|path|polygon|site_boundary)$/.test(key)) && typeof at(path)?.[0] === 'number',
    );
    // The town's shapes are all in files.
    for (const path of name === 'town' ? [['receptors', 'grid', 'x']] : points) {
      const [before, after] = [text, set(text, path, [12.5, -7])].map((each) => each.split('\n'));
      expect(after.length).toBe(before.length);
      expect(after.filter((line, i) => line !== before[i])).toEqual([expect.stringContaining('[12.5, -7]')]);
    }
    expect(points.length > 0).toBe(name !== 'town');
  });

  // Written out by the library, it has no aliases and every list in lines, so the whole result is known beforehand.
  test.each([
    ['in lines', stringify(plain(text), { indentSeq: false })],
    ['in brackets', stringify(plain(text), { collectionStyle: 'flow' })],
    ['as it is', text],
  ])('%s takes any change', (_, start) => {
    const paths = pathsIn(plain(start)).slice(1);
    const values = [
      undefined,
      3,
      'a.csv',
      [],
      [
        [1, 2],
        [3, 4],
      ],
      { k: 1 },
      { type: 'road', z: { y: [1] } },
    ];
    const toValue = (value) => parse(JSON.stringify(value), { mapAsMap: true });
    fc.assert(
      fc.property(fc.constantFrom(...paths), fc.constantFrom(...values), (path, value) => {
        const expected = plain(start);
        const parentIn = (whole) => path.slice(0, -1).reduce((each, key) => each[key], whole);
        const [parent, key] = [parentIn(expected), path.at(-1)];
        const isLeaf = typeof parent[key] !== 'object';
        if (value !== undefined) parent[key] = value;
        else if (Array.isArray(parent)) parent.splice(key, 1);
        else delete parent[key];
        const after = set(start, path, value && toValue(value));
        if (start.includes(': *')) expect(parentIn(plain(after))[key]).toEqual(parent[key]);
        else expect(plain(after)).toEqual(expected);
        if (isLeaf && value !== undefined) expect(commentsIn(after)).toBe(commentsIn(start));
      }),
      { seed: 1, numRuns: 15 * Number(process.env.KAZASHIMO_RUNS ?? 1) },
    );
  });
});

describe('among cases', () => {
  const TEXT = lines(
    'sources:',
    '  a: &road { width: 7, path: [[0, 0], [0, 9]] }',
    '  b: *road',
    'receptors: { sections: { s: { road: a } }, grid: { around: a } }',
    'cases:',
    '  wide: { sources: { a: { width: 9 }, c: { width: 3 } } }',
    '  plain: {}',
  );
  function changed(name, isCaseOnly, job) {
    const change = new Change(new Parsed(TEXT), name, isCaseOnly);
    job(change);
    return { ...plain(change.parsed.text), also: change.alsoChanged().map(keyText) };
  }

  test('a value is changed where it is stated, and aliases that follow it are named', () => {
    const own = changed('wide', false, (change) => change.set(['sources', 'a', 'width'], 12));
    expect([own.sources.a.width, own.cases.wide.sources.a.width, own.also]).toEqual([7, 12, []]);
    const shared = changed('plain', false, (change) => change.set(['sources', 'a', 'width'], 12));
    expect([shared.sources.a.width, shared.cases.plain, shared.also]).toEqual([12, {}, ['sources.b.width']]);
  });

  test("a new key joins the case's own source, or else the scenario's", () => {
    const { sources, cases } = changed('wide', false, (change) => {
      for (const name of ['a', 'c']) change.set(['sources', name, 'barrier'], 3);
    });
    expect(cases.wide.sources).toEqual({ a: { width: 9 }, c: { width: 3, barrier: 3 } });
    expect([sources.a.barrier, sources.c]).toEqual([3, undefined]);
  });

  test('a change for one case becomes its patch', () => {
    const { sources, cases } = changed('plain', true, (change) => {
      change.set(['sources', 'a', 'path', 1], [5, 5]);
      change.remove(['sources', 'b']);
      change.set(['receptors', 'grid'], mapOf({ spacing: 5 }));
    });
    expect(sources).toEqual(plain(TEXT).sources);
    expect(cases.plain).toEqual({
      sources: {
        a: {
          path: [
            [0, 0],
            [5, 5],
          ],
        },
        b: null,
      },
      receptors: { grid: { around: null, spacing: 5 } },
    });
  });

  test('a change for one case leaves alone another that is its alias', () => {
    const text = lines(
      'cases:',
      '  a: { sources: &both { p: { width: 3 }, q: { width: 4 } } }',
      '  b: { sources: *both }',
    );
    const change = new Change(new Parsed(text), 'a', true);
    change.set(['sources', 'p', 'width'], 5);
    change.remove(['sources', 'q']);
    expect(plain(change.parsed.text).cases).toEqual({ a: { sources: { p: { width: 5 } } }, b: plain(text).cases.b });
    expect(change.alsoChanged()).toEqual([]);
  });

  test.each([
    ['b', (change) => change.set(['sources', 'p', 'width'], 5), ['cases.b.sources.p']],
    ['b', (change) => change.remove(['sources', 'q']), ['cases.b.sources']],
    ['b', (change) => change.set(['sources', 'r'], mapOf({ width: 1 })), []],
    ['b', (change) => change.set(['sources', 'p', 'width'], 3), []],
    ['a', (change) => change.set(['sources', 'q', 'path', 0], 7), ['cases.a.sources.q.path']],
    ['a', (change) => change.set(['sources', 'p', 'width'], 5), []],
  ])('what stops following an anchor is named: in %s, %s', (name, job, detached) => {
    const text = lines(
      'cases:',
      '  a: { sources: &both { p: { width: 3, path: &line [1, 2] }, q: { path: *line } } }',
      '  b: { sources: *both }',
    );
    const change = new Change(new Parsed(text), name);
    job(change);
    expect(change.detached.map(keyText)).toEqual(detached);
  });

  test.each([
    [false, (change) => change.set(['sources', 'b', 'width'], 1), ['wide']],
    [true, (change) => change.set(['sources', 'b', 'width'], 1), []],
    [false, (change) => change.remove(['sources', 'b']), ['wide']],
    [false, (change) => change.rename(['sources', 'b'], 'd'), []],
  ])('the other cases that change are named: %s, %s', (isCaseOnly, job, others) => {
    const change = new Change(new Parsed(TEXT), 'plain', isCaseOnly);
    job(change);
    expect(change.otherCases()).toEqual(others);
  });

  test('the aliases that a change for one case does not reach are named', () => {
    const change = new Change(new Parsed(TEXT), 'plain', true);
    change.set(['sources', 'a', 'width'], 12);
    expect(change.leftBehind.map(keyText)).toEqual(['sources.b.width']);
  });

  test('removing and renaming reach every case, and what names the source', () => {
    const removed = changed('plain', false, (change) => change.remove(['sources', 'a']));
    expect([removed.sources, removed.cases.wide.sources]).toEqual([{ b: plain(TEXT).sources.b }, { c: { width: 3 } }]);
    const { sources, cases, receptors } = changed('plain', false, (change) => change.rename(['sources', 'a'], '国道'));
    expect([Object.keys(sources), Object.keys(cases.wide.sources)]).toEqual([
      ['国道', 'b'],
      ['国道', 'c'],
    ]);
    expect(receptors).toEqual({ sections: { s: { road: '国道' } }, grid: { around: '国道' } });
  });
});
