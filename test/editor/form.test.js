import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CompletionContext } from '@codemirror/autocomplete';
import { EditorState } from '@codemirror/state';
import { describe, expect, test } from 'vitest';
import { keyReference } from '../../scripts/key-reference.js';
import { formSchema } from '../../src/editor/form-schema.js';
import { completions } from '../../src/editor/page/completion.js';
import { typedValue } from '../../src/editor/page/typed.js';
import { formsOf, memberOf, schemaAt, unitOf } from '../../src/editor/schema-forms.js';
import { Parsed } from '../../src/editor/yaml/parsed.js';
import { Written } from '../../src/editor/yaml/values.js';
import { inLanguage } from '../../src/language.js';
import { ROOT } from '../support/site.js';

const SCHEMA = formSchema();
const WHOLE = new Parsed('sources: { a: { type: road }, b: { type: point } }').value;
const at = (key, schema = SCHEMA) => schemaAt(schema, WHOLE, key.split('.'));

function keysUnder(schema, path = '') {
  return formsOf(schema).flatMap((form) => [
    ...Object.entries(form.properties ?? {}).flatMap(([key, child]) => [
      [`${path}.${key}`, child],
      ...keysUnder(child, `${path}.${key}`),
    ]),
    ...(memberOf(form) ? keysUnder(memberOf(form), path) : []),
  ]);
}

describe('the schema', () => {
  const keys = keysUnder(inLanguage('ja', () => formSchema()));

  test('has Japanese help for every key', () => {
    expect(
      keys.filter(([, { description = '' }]) => !/[ぁ-んァ-ン一-龥]/.test(description)).map(([key]) => key),
    ).toEqual([]);
  });

  test('gives every number its unit, or says that it has none', () => {
    // A name may be a number too.
    const isBare = (forms) =>
      forms.some(
        ({ type, unit, enum: choices, const: only }) => type === 'number' && !choices && !only && unit === undefined,
      ) && !forms.some(({ type }) => type === 'string');
    expect(keys.filter(([, schema]) => isBare(formsOf(schema))).map(([key]) => key)).toEqual([]);
    const units = [
      'sources.a.width',
      'sources.b.stack.temperature',
      'background.NO2',
      'targets.SPM.daily',
      'maps.levels.SPM-project',
    ];
    expect(units.map((key) => unitOf(at(key)))).toEqual(['m', '°C', 'ppm', 'mg/m³', 'mg/m³']);
    expect(unitOf(at('background.lead', formSchema(new Map([['lead', { unit: 'ng/m3' }]]))))).toBe('ng/m³');
  });

  test('is what docs/ja/keys.md says, with every key', () => {
    const page = readFileSync(join(ROOT, 'docs/ja/keys.md'), 'utf8');
    expect(page, 'Run node scripts/key-reference.js').toBe(keyReference());
    const names = new Set(keys.filter(([, { substance }]) => !substance).map(([key]) => key.split('.').at(-1)));
    expect([...names].filter((name) => !new RegExp(`[\`.{ ]${name}[\`,}]`).test(page))).toEqual([]);
  });
});

test.each([
  ['sources.a.width', '６．８', 6.8],
  ['sources.a.width', '7 m', '7 m'],
  ['sources.a.width', ' ', undefined],
  ['sources.a.barrier', 'false', false],
  ['sources.a.traffic.g.daily', '１２，０００', 12_000],
  ['sources.a.traffic.g', '交通量１，２.csv', '交通量１，２.csv'],
  [
    'sources.a.path',
    '[0, 1], [2, 3]',
    [
      [0, 1],
      [2, 3],
    ],
  ],
  ['sources.a.path', '道路, 1.shp', '道路, 1.shp'],
  ['sources.b.at', '100,200', [100, 200]],
  ['sources.b.hours', '［8-12、13-17］', ['8-12', '13-17']],
  ['report.factors.a.mitigation', '散水し、1,000 m2 ごとに鉄板を敷く。', '散水し、1,000 m2 ごとに鉄板を敷く。'],
  ['one_hour.stability', 'A、B', ['A', 'B']],
  ['sources.b.hours', '8-17', '8-17'],
  ['sources.b.emission.NOx', '12 Nm3/day', '12 Nm3/day'],
  ['report.chapter', '6.10', new Written('6.10')],
])('%s takes %j', (key, line, value) => {
  expect(typedValue(line, formsOf(at(key)))).toEqual(value);
});

test.each([
  ['sources:\n  a:\n    type: road\n    wi|\n    path: []', ['width', 'traffic'], ['path', 'emission']],
  ['sources:\n  a: { type: point, stack: { te| } }', ['temperature'], ['width']],
  ['sources:\n  a:\n    type: road\n    structure: v|', ['viaduct'], ['width']],
  ['pollutants: [NO2, S|]', ['SPM'], ['format']],
  ['sources: { a: { type: road } }\ncases:\n  b:\n    sources:\n      a:\n        ba|', ['barrier'], ['stack']],
  ['format: 1\nwe|', ['weather', 'cases'], ['format']],
])('completion at %j', (text, offered, others) => {
  const context = new CompletionContext(EditorState.create({ doc: text.replace('|', '') }), text.indexOf('|'), false);
  const labels = completions(context, SCHEMA).options.map(({ label }) => label);
  expect(labels.filter((label) => [...offered, ...others].includes(label)).sort()).toEqual(offered.sort());
});
