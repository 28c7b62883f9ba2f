// The docs' examples and links, read from the pages themselves.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import Ajv from 'ajv';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { REAL_FILES, skipWithout } from '../support/needs.js';
import { cli, folderWith, ROOT } from '../support/site.js';

const WALKTHROUGH = 'docs/ja/walkthrough.md';
const JMA = join(REAL_FILES, 'jma');
const FENCE = /^ *```(\w*).*\n([^]*?)^ *```$/gm;

const read = (path) => readFileSync(path, 'utf8');
const pages = [
  'README.md',
  'README.ja.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll('\\', '/')}`),
];

const blocks = (language) =>
  pages.flatMap((page) => {
    const text = read(join(ROOT, page));
    return [...text.matchAll(FENCE)]
      .filter((match) => match[1] === language)
      .map((match) => ({ page, code: match[2], place: `${page}:${text.slice(0, match.index).split('\n').length}` }));
  });

function succeed(args, cwd) {
  const { status, stderr } = cli(args, { cwd });
  expect(status, `kazashimo ${args.join(' ')}\n${stderr}`).toBe(0);
}

describe('commands', () => {
  const words = (line) => line.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^(["'])(.*)\1$/, '$2'));
  const commands = blocks('sh').flatMap(({ page, code }) =>
    code
      .replaceAll('\\\n', ' ')
      .split('\n')
      .filter((line) => /^\s*kazashimo\b/.test(line))
      // The GPU needs an adapter, and has its own test.
      .filter((line) => !line.includes('--backend gpu'))
      // The editor serves until it is stopped, and has its own tests.
      .filter((line) => !line.includes('kazashimo edit'))
      .map((line) => ({ page, args: words(line.replace(/\s#.*/, '')).slice(1) })),
  );

  test('are found', () => {
    expect(commands.map(({ page }) => page)).toEqual(expect.arrayContaining(['README.md', WALKTHROUGH]));
  });

  for (const page of new Set(commands.map((command) => command.page))) {
    const own = commands.filter((command) => command.page === page).map(({ args }) => args);
    const names = (prefix) => own.flat().some((word) => word.startsWith(prefix));
    const needsDownloads = names('tokyo-');
    const needsSite = names('site/') && !own.some(([command]) => command === 'init');

    test.skipIf(needsDownloads && skipWithout(existsSync(JMA)))(`of ${page} succeed in order`, () => {
      const cwd = folderWith();
      if (needsSite) succeed(['init', 'site'], cwd);
      if (needsDownloads) {
        const years = readdirSync(JMA).filter((name) => /^tokyo-\d{4}\.csv$/.test(name));
        for (const name of years) writeFileSync(join(cwd, name), readFileSync(join(JMA, name)));
      }
      for (const args of own) {
        const isShortened = args[0] === 'run' && page !== WALKTHROUGH && !args.includes('--only');
        succeed(isShortened ? [...args, '--only', 'results'] : args, cwd);
      }
    });
  }
});

describe('YAML', () => {
  const schema = JSON.parse(read(join(ROOT, 'dist/scenario.schema.json')));
  const acceptsPatch = new Ajv({ strict: false }).compile(schema.properties.cases.additionalProperties);

  /** A fragment shows keys of the scenario, sources by name, or keys of one source. Its cases are patches too. */
  function patchesOf(fragment) {
    if (Object.keys(fragment).some((key) => key in schema.properties)) {
      const { cases = {}, ...rest } = fragment;
      return [rest, ...Object.values(cases)];
    }
    const isSources = Object.values(fragment).every((value) => value?.type);
    return [{ sources: isSources ? fragment : { source: fragment } }];
  }
  const isValid = (fragment) => patchesOf(fragment).every((patch) => acceptsPatch(patch));

  /** Runs a whole file beside the tables of the example that is named like its page, or else of the default one. */
  function runWhole(command, { page, code }, ...flags) {
    const cwd = folderWith({ 'block.yaml': code });
    const namesake = join(ROOT, 'scenarios', basename(page, '.md'));
    cpSync(existsSync(namesake) ? namesake : join(ROOT, 'scenarios/road'), cwd, { recursive: true });
    succeed([command, 'block.yaml', ...flags], cwd);
  }

  test('fragments with a slip are refused', () => {
    expect(isValid({ weather: { anemometer_hieght: 10 } })).toBe(false);
    expect(isValid({ wether: { year: 2020 } })).toBe(false);
    expect(isValid({ factors: { yaer: 2030 } })).toBe(false);
    expect(isValid({ dredger: { type: 'point', height: 'tall' } })).toBe(false);
    expect(isValid({ cases: { later: { yaer: 2030 } } })).toBe(false);
  });

  test.each(blocks('yaml').map((block) => [block.place, block]))('at %s is valid', (_, block) => {
    const content = parse(block.code, { merge: true });
    if ('procedure' in content) runWhole('exhaust-test', block);
    else if ('format' in content) runWhole('run', block, '--only', 'results');
    else expect(isValid(content), JSON.stringify(acceptsPatch.errors?.slice(0, 5))).toBe(true);
  });
});

test.each(blocks('ts').map(({ place, code }) => [place, code]))('the TypeScript at %s runs', (_, code) => {
  const compilerOptions = { module: 'esnext', target: 'es2022' };
  const cwd = folderWith({ 'example.mjs': ts.transpileModule(code, { compilerOptions }).outputText });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/kazashimo'), 'junction');
  // An example that catches its faults still exits with 0, but prints them to standard error.
  expect(spawnSync(process.execPath, ['example.mjs'], { cwd, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/\S/),
  });
});

describe('links', () => {
  const prose = (path) => read(path).replace(FENCE, '');

  /** The anchors that GitHub gives a page's headings. */
  function anchors(path) {
    const slugs = [...prose(path).matchAll(/^#+ +(.*)/gm)].map(([, heading]) =>
      heading
        .replace(/\]\([^)]*\)/g, '')
        .toLowerCase()
        .replace(/[^\p{L}\p{M}\p{N} _-]/gu, '')
        .replaceAll(' ', '-'),
    );
    return slugs.map((slug, i) => {
      const earlier = slugs.slice(0, i).filter((other) => other === slug).length;
      return earlier ? `${slug}-${earlier}` : slug;
    });
  }

  test.each(pages)('of %s resolve', (page) => {
    const from = join(ROOT, page);
    const text = prose(from).replace(/`[^`\n]*`/g, '');
    const broken = [...text.matchAll(/(?:\]\(|\b(?:src|href)="|^\[[^\]]+\]: +)([^\s)"]+)/gm)]
      .map(([, link]) => link)
      .filter((link) => !/^[a-z]+:/.test(link))
      .filter((link) => {
        const [file, anchor] = link.split('#').map(decodeURIComponent);
        const target = file ? join(dirname(from), file) : from;
        return !existsSync(target) || (anchor && !anchors(target).includes(anchor));
      });
    expect(broken).toEqual([]);
  });
});
