// Writes docs/ja/keys.md from the schema's help texts: npm run build && node scripts/key-reference.js
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { formSchema } from '../dist/src/editor/form-schema.js';
import { choicesOf, formsOf, memberOf, tagOf, unitOf } from '../dist/src/editor/schema-forms.js';
import { inLanguage } from '../dist/src/language.js';

const HEAD = `# シナリオのキー一覧

シナリオに書けるすべてのキーです。説明は、[編集画面](editor.md)のフォームに出るものと同じです。
\`名前\` には自分で付けた名前が、\`物質\` には NO2 や SPM などが入ります。\`[]\` はリストの各項目です。
発生源の表では、\`sources.名前\` を \`road\` などの種類の名前で表しています。
「必須」は、その上のキーをその形で書くときに省けないという意味です。選択肢があるキーにも、説明にあるほかの書き方が使えます。

このページは \`node scripts/key-reference.js\` がスキーマから作ります。
`;

const cell = (text) => text.replace(/`[^`]*`|[|*_[\]]/g, (found) => (found.length > 1 ? found : `\\${found}`));

/** One schema for several that differ only in their substance's unit. */
function merged(all, key) {
  const [first] = all;
  if (typeof first !== 'object') return key === 'unit' && new Set(all).size > 1 ? '物質の単位' : first;
  const entries = Object.keys(first).map((own) => [
    own,
    merged(
      all.map((each) => each[own]),
      own,
    ),
  ]);
  return Array.isArray(first) ? entries.map(([, each]) => each) : Object.fromEntries(entries);
}

/** A row for each key under a schema. Keys that are alike but for their names share one, as do maps met before. */
function rowsUnder(schema, path, seen) {
  return formsOf(schema).flatMap((form) => {
    if (!form.properties) {
      const member = memberOf(form);
      return member ? rowsUnder(member, form.type === 'array' ? `${path}[]` : `${path}.名前`, seen) : [];
    }
    const alike = new Map();
    for (const [key, child] of Object.entries(form.properties)) {
      const mark = JSON.stringify(child, (name, value) =>
        child.substance && /^(substance|unit)$/.test(name) ? undefined : value,
      );
      alike.set(mark, [...(alike.get(mark) ?? []), key]);
    }
    return [...alike].flatMap(([mark, keys]) => {
      const child = merged(keys.map((key) => form.properties[key]));
      const isAny = child.substance && keys.length > 1;
      const names = isAny ? [...new Set(keys.map((key) => key.replace(/^[^-]+/, '物質')))] : keys;
      const own = `${path}.${names.length > 1 ? `{${names.join(', ')}}` : names[0]}`.replace(/^\./, '');
      const choices = [...new Set(formsOf(child).flatMap(choicesOf))].join(', ');
      const first = seen.get(mark);
      const inner = first ? [] : rowsUnder(child, own, seen);
      if (inner.length > 1) seen.set(mark, own);
      const help = cell(child.description) + (first && first !== own ? `。中のキーは \`${first}\` と同じ` : '');
      const unit = unitOf(child) ?? '';
      const methods = tagOf(form) === 'method' && keys[0] !== 'method' ? choicesOf(form.properties.method) : [];
      const when = methods.length > 0 ? `method が ${methods.join('、')} のとき：` : '';
      return [
        `| \`${own}\` | ${form.required?.includes(keys[0]) ? '必須' : ''} | ${unit} | ${when}${help} | ${cell(choices)} |`,
        ...inner,
      ];
    });
  });
}

export function keyReference() {
  const root = inLanguage('ja', () => formSchema());
  const seen = new Map();
  const section = (title, rows) =>
    `\n## ${title}\n\n| キー | 必須 | 単位 | 説明 | 選択肢 |\n|---|---|---|---|---|\n${[...new Set(rows)].join('\n')}\n`;
  const { sources } = root.properties;
  const rest = { ...root, properties: { ...root.properties, sources: { description: sources.description } } };
  const rows = rowsUnder(rest, '', seen);
  const topOf = (row) => /`(\w+)/.exec(row)[1];
  const large = [...new Set(rows.map(topOf))].filter((key) => rows.filter((row) => topOf(row) === key).length > 4);
  return [
    HEAD,
    section(
      '全体',
      rows.filter((row) => !large.includes(topOf(row))),
    ),
    ...large.map((key) =>
      section(
        key,
        rows.filter((row) => topOf(row) === key),
      ),
    ),
    ...formsOf(memberOf(sources)).map((form) => {
      const type = form.properties[tagOf(form)].const;
      return section(`sources.名前（type: ${type}）`, rowsUnder(form, type, seen));
    }),
  ].join('');
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(new URL('../docs/ja/keys.md', import.meta.url), keyReference());
