import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { check, run } from '../../src/index.js';
import { cli, road, scenario, site } from '../support/site.js';

const inLocale = (locale) => ({ env: { ...process.env, LC_ALL: locale } });

test.each([
  [['--lang', 'ja', '--help']],
  [['--lang=ja', 'run', '--help']],
  [['weather', '--help', '--lang', 'ja']],
  [['help', 'init', '--lang=ja']],
])('%j gives help in Japanese', (args) => {
  const { status, stdout } = cli(args);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^使い方:.*オプション:.*--lang <language>/s);
  expect(stdout).not.toMatch(/Options|Commands|Arguments|display|\bthe\b/);
});

// Windows takes its locale from the system's settings alone.
test.skipIf(process.platform === 'win32')("the system's language holds unless --lang is given", () => {
  expect(cli(['--help'], inLocale('ja_JP.UTF-8')).stdout).toMatch(/^使い方:/);
  expect(cli(['--help', '--lang', 'en'], inLocale('ja_JP.UTF-8')).stdout).toMatch(/^Usage:/);
  const env = { ...process.env, LC_ALL: '', LC_MESSAGES: '', LANG: 'ja_JP.UTF-8' };
  expect(cli(['--help'], { env }).stdout).toMatch(/^使い方:/);
  expect(cli(['--help'], inLocale('fr_FR.UTF-8')).stdout).toMatch(/^Usage:/);
});

test.each([
  [['rnu'], /「rnu」というコマンドはありません。\n（run の誤り/],
  [['run', 'a.yaml', '--jsno'], /「--jsno」というオプションはありません/],
  [['run'], /引数 <file> が指定されていません/],
  [['run', 'a.yaml', '--out'], /値がありません/],
  [['check', 'a', 'b'], /引数は 1 個ですが、2 個/],
  [['run', 'a.yaml', '--workers', '0'], /1～256 の整数/],
])('%j is refused in Japanese', (args, message) => {
  const { status, stderr } = cli(['--lang', 'ja', ...args]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^エラー: /);
  expect(stderr).toMatch(message);
});

test.each(['run', 'check', 'init', 'weather'])('%s refuses a language that is not known', (command) => {
  const file = site(scenario());
  expect(cli([command, file, '--lang', 'fr'], { cwd: dirname(file) })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--lang cannot be "fr". Give en or ja.'),
  });
});

test('a run prints in Japanese, and its data stays the same', () => {
  const file = site(scenario());
  const runWith = (...args) => cli(['run', file, '--only', 'results', ...args], { cwd: dirname(file) });
  expect(runWith('--lang', 'ja')).toMatchObject({
    stdout: expect.stringMatching(/ケース base\n物質 +予測地点/),
    stderr: expect.stringContaining('個のファイルを出力しました'),
  });
  const [ja, en] = ['ja', 'en'].map((lang) => JSON.parse(runWith('--json', '--lang', lang).stdout).results);
  expect(ja).toEqual(en);
});

test('each call of the library has its own language', async () => {
  const file = site(scenario({ sources: { main: road({ width: 0 }) } }));
  const [ja, en] = await Promise.all([check(file, { lang: 'ja' }), check(file)]);
  expect(ja.faults).toMatchObject([{ remedy: expect.stringMatching(/^車道部幅員.*ください。$/) }]);
  expect(en.faults).toMatchObject([{ cause: '0 is out of range: it must be at least 1.' }]);
  await expect(run(file, { lang: 'ja' })).rejects.toThrow('0 は範囲外です');
});

test('a slip in the YAML has a Japanese cause', async () => {
  const { faults } = await check(site('format: 1\nsources:\n\tmain: 1\n'), { lang: 'ja' });
  expect(faults[0].cause).toContain('字下げにタブ');
});
