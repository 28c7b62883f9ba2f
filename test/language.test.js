import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { inLanguage, t } from '../src/language.js';
import { ROOT } from './support/site.js';

function keyOf(node) {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (!ts.isTemplateExpression(node)) return undefined;
  return node.head.text + node.templateSpans.map((span, i) => `{${i}}${span.literal.text}`).join('');
}

/** Every t`…`, later('…') and schema description in the source, and the causes and remedies that are none of these. */
function textsOfSource() {
  const [keys, bare] = [new Set(), []];
  for (const name of readdirSync(join(ROOT, 'src'), { recursive: true }).filter((each) => each.endsWith('.ts'))) {
    const visit = (node) => {
      if (ts.isTaggedTemplateExpression(node) && node.tag.getText() === 't') keys.add(keyOf(node.template));
      const called = ts.isCallExpression(node) ? node.expression.getText() : '';
      if (/^later$|\.describe$/.test(called) && ts.isStringLiteralLike(node.arguments[0]))
        keys.add(node.arguments[0].text);
      if (/\brefuse$|warnings\.add$/.test(called))
        bare.push(...node.arguments.map(keyOf).filter((text) => /[a-z]{2}/.test(text ?? '')));
      ts.forEachChild(node, visit);
    };
    visit(ts.createSourceFile(name, readFileSync(join(ROOT, 'src', name), 'utf8'), ts.ScriptTarget.Latest, true));
  }
  return { keys, bare };
}

const { keys, bare } = textsOfSource();
const japanese = readdirSync(join(ROOT, 'data/ja')).flatMap((name) =>
  Object.entries(JSON.parse(readFileSync(join(ROOT, 'data/ja', name), 'utf8'))),
);

test('every text in the source has one Japanese text, and none is left over', () => {
  const translated = japanese.map(([english]) => english);
  expect([...keys].filter((key) => !translated.includes(key))).toEqual([]);
  expect(translated.filter((key, i) => !keys.has(key) || translated.indexOf(key) < i)).toEqual([]);
});

test('no cause or remedy goes untranslated', () => {
  expect(bare).toEqual([]);
});

test('each Japanese text has the values of its English', () => {
  const slots = (text) => [...new Set(text.match(/\{\d+\}/g))].sort().join();
  expect(japanese.filter(([english, text]) => slots(english) !== slots(text))).toEqual([]);
});

test('jobs that overlap keep their own languages, and a value is never read as a slot', async () => {
  const say = async (name) => (await new Promise(setImmediate), t`There is no case "${name}".`);
  const [ja, en] = await Promise.all([inLanguage('ja', () => say('{0}$&')), say('{0}$&')]);
  expect(en).toBe('There is no case "{0}$&".');
  expect(ja).toMatch(/ケース.*\{0\}\$&/);
});
