import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { request } from 'node:http';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { stringify } from 'yaml';
import { serveEditor } from '../../src/editor/server.js';
import { codeOf, Disk } from '../../src/folder/disk.js';
import { replaceFile, versionOf } from '../../src/folder/replace-file.js';
import { check } from '../../src/index.js';
import { exampleNames, EXAMPLES_FOLDER } from '../../src/package.js';
import { startEditor } from '../support/editor.js';
import { cli, cp932, folderWith, MAIN, scenario, site } from '../support/site.js';

/** Requests as they are written, with any headers, which `fetch` would put right. */
function clientOf(address) {
  const { hostname, port, searchParams } = new URL(address);
  const token = searchParams.get('token');
  const send = (path, { body, query = `?token=${token}`, headers } = {}) =>
    new Promise((resolve, reject) => {
      const method = body === undefined ? 'GET' : 'POST';
      const sent = request({ hostname, port, path: path + query, method, headers, agent: false }, async (response) => {
        const bytes = Buffer.concat(await response.toArray());
        resolve({ status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() });
      });
      sent.on('error', reject).end(typeof body === 'object' ? JSON.stringify(body) : body);
    });
  const json = async (path, body) => JSON.parse((await send(path, { body })).text);
  const news = async (path, body) => (await send(path, { body })).text.trim().split('\n').map(JSON.parse);
  return { send, json, news, token, port, address };
}

async function served(file) {
  const { address, close } = await serveEditor(file);
  onTestFinished(close);
  return clientOf(address);
}

describe('no one else gets in', () => {
  const everyRequest = (version) => [
    ...['/', '/page.js', '/page.css', '/setup', '/file', '/output/report.docx'].map((path) => [path]),
    ['/save', { text: 'lost', version }],
    ['/example', { name: 'road' }],
    ['/preview', { text: '', caseName: '', choice: '' }],
    ['/run', { version }],
  ];
  async function expectAllRefused(optionsOf) {
    const file = site(scenario());
    const [client, before] = [await served(file), readFileSync(file)];
    for (const [path, body] of everyRequest(versionOf(file))) {
      const { status, text } = await client.send(path, { body, ...optionsOf(client) });
      expect([path, status, text.includes(client.token)]).toEqual([path, 403, false]);
    }
    expect(readFileSync(file)).toEqual(before);
  }

  test('it listens on loopback, with a new token each time', async () => {
    const [a, b] = [await served(site(scenario())), await served(site(scenario()))];
    expect(a.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\da-f]{48}$/);
    expect(a.token).not.toBe(b.token);
    // A server on every address would hold this port on the rest of the loopback network too.
    if (process.platform !== 'linux') return;
    const refused = await clientOf(a.address.replace('127.0.0.1', '127.0.0.2')).send('/').catch(codeOf);
    expect(refused).toBe('ECONNREFUSED');
  });

  test.each([
    ['no token', () => ({ query: '' })],
    ['a wrong token', ({ token }) => ({ query: `?token=${token.slice(1)}` })],
    ['another host', ({ port }) => ({ headers: { host: `rebound.invalid:${port}` } })],
    ['another origin', () => ({ headers: { origin: 'https://other.invalid' } })],
    ['another port of this machine', () => ({ headers: { origin: 'http://127.0.0.1:1' } })],
    ['a sandboxed page', () => ({ headers: { origin: 'null' } })],
  ])('every request with %s is refused', (_, optionsOf) => expectAllRefused(optionsOf));

  test('its own page is let in, and may load only itself and GSI', async () => {
    const { send, port } = await served(site(scenario()));
    const { status, headers } = await send('/', { headers: { origin: `http://127.0.0.1:${port}` } });
    expect([status, headers['referrer-policy'], headers['cache-control']]).toEqual([200, 'same-origin', 'no-store']);
    expect(headers['content-security-policy']).toMatch(
      /default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
    );
    expect(headers['content-security-policy'].match(/https?:[^ ;]*/g)).toEqual(['https://cyberjapandata.gsi.go.jp']);
  });

  test('no path leads to a file', async () => {
    const { send } = await served(site(scenario(), { 'secret.txt': 'secret' }));
    const paths = [
      '/secret.txt',
      '/traffic.csv',
      '/../secret.txt',
      '/output/..%2Fsecret.txt',
      '/output/..%5Csecret.txt',
      '/package.json',
      '/output/report.docx',
    ];
    for (const path of paths) expect([path, (await send(path)).status]).toEqual([path, 404]);
    expect((await send('/example', { body: { name: '../docs' } })).status).toBe(422);
  });

  test('a request that is too large or malformed changes nothing', async () => {
    const file = site(scenario());
    const [{ send }, version] = [await served(file), versionOf(file)];
    const statusOf = async (options) => (await send('/save', options)).status;
    expect(await statusOf({ body: '{}', headers: { 'content-length': 10_000_001 } })).toBe(413);
    expect(await statusOf({ body: { text: 'a'.repeat(5_000_001), version } })).toBe(400);
    for (const body of ['{', 'null', { text: 1, version }, { text: 'a' }]) expect(await statusOf({ body })).toBe(400);
    expect(versionOf(file)).toBe(version);
  });
});

describe('nothing is lost', () => {
  const TEXT = '# 道路 ①\nformat: 1\n\ntitle: 表\nyear: 2030\n';
  const crlf = (text) => text.replaceAll('\n', '\r\n');
  const utf16 = (text) => Buffer.from(`\uFEFF${crlf(text)}`, 'utf16le');
  const FORMS = {
    'UTF-8': (text) => Buffer.from(text),
    'UTF-8 with a mark and CRLF': (text) => Buffer.from(`\uFEFF${crlf(text)}`),
    'mixed line endings': (text) => Buffer.from(text.replace('1\n', '1\r\n')),
    'no last line ending': (text) => Buffer.from(crlf(text.trimEnd())),
    'dakuten apart': (text) => Buffer.from(`# ${'が'.normalize('NFD')}\n${text}`),
    CP932: (text) => Buffer.from(cp932(crlf(text))),
    'UTF-16LE': utf16,
    'UTF-16BE': (text) => utf16(text).swap16(),
  };
  async function edited(bytes, edit) {
    const file = join(folderWith({ 'a.yaml': bytes }), 'a.yaml');
    const { json } = await served(file);
    const { text, version } = await json('/file');
    const answer = await json('/save', { text: edit(text), version });
    expect([readdirSync(dirname(file)), answer.version]).toEqual([['a.yaml'], versionOf(file)]);
    return { ...answer, bytes: readFileSync(file) };
  }

  test.each(exampleNames())('opening and saving %s changes no byte', async (name) => {
    const bytes = readFileSync(join(EXAMPLES_FOLDER, name, 'scenario.yaml'));
    expect((await edited(bytes, String)).bytes).toEqual(bytes);
  });

  test.each(Object.entries(FORMS))('a file in %s stays so', async (_, encode) => {
    const edit = (text) => text.replace('表', '表示\nlanguage: ja').replace('2030', '2035');
    expect((await edited(encode(TEXT), edit)).bytes).toEqual(encode(edit(TEXT)));
  });

  test('a letter that CP932 lacks makes the file UTF-8, and says so', async () => {
    const { bytes, isNowUtf8 } = await edited(FORMS.CP932(TEXT), (text) => `${text}# 𠮷\n`);
    expect([bytes.toString(), isNowUtf8]).toEqual([crlf(`${TEXT}# 𠮷\n`), true]);
  });

  test('a file that changed or went is left alone, until its new version is named', async () => {
    const file = site(TEXT);
    const { json } = await served(file);
    const { version } = await json('/file');
    writeFileSync(file, 'theirs');
    expect(await json('/save', { text: 'mine', version })).toEqual({ isConflict: true });
    expect(readFileSync(file, 'utf8')).toBe('theirs');
    await json('/save', { text: 'mine', version: (await json('/file')).version });
    expect(readFileSync(file, 'utf8')).toBe('mine');
    unlinkSync(file);
    expect([await json('/save', { text: 'mine', version }), existsSync(file)]).toEqual([{ isConflict: true }, false]);
  });

  test('a save that fails or is overtaken at the last moment leaves the file, and nothing else', async () => {
    const file = join(folderWith({ 'a.yaml': 'old' }), 'a.yaml');
    const diskThat = (act) =>
      new (class extends Disk {
        retry(step) {
          // The new bytes are all written, beside the file.
          if (readdirSync(dirname(file)).length > 1 && !this.hasActed) ((this.hasActed = true), act());
          return super.retry(step);
        }
      })();
    const save = (act) => replaceFile(file, Buffer.from('new'), versionOf(file), diskThat(act));
    await expect(save(() => JSON.parse('{'))).rejects.toThrow(SyntaxError);
    expect(readFileSync(file, 'utf8')).toBe('old');
    expect(await save(() => writeFileSync(file, 'theirs'))).toBe(false);
    expect([readFileSync(file, 'utf8'), readdirSync(dirname(file))]).toEqual(['theirs', ['a.yaml']]);
  });

  test.skipIf(process.platform === 'win32')('a link stays a link, and permissions stay', async () => {
    const folder = folderWith({ 'real.yaml': 'old' });
    const [real, link] = [join(folder, 'real.yaml'), join(folder, 'link.yaml')];
    chmodSync(real, 0o640);
    symlinkSync(real, link);
    await (await served(link)).json('/save', { text: 'new', version: versionOf(real) });
    expect([readFileSync(real, 'utf8'), lstatSync(link).isSymbolicLink(), statSync(real).mode & 0o777]).toEqual([
      'new',
      true,
      0o640,
    ]);
  });
});

describe('with no file', () => {
  test('every example is offered, and one is written under that name', async () => {
    const file = join(folderWith(), '新規', '案.yaml');
    const { json, send } = await served(file);
    expect((await json('/setup')).examples.map(({ name }) => name).sort()).toEqual(exampleNames());
    expect([await json('/file'), existsSync(dirname(file))]).toEqual([{ version: '' }, false]);
    expect((await json('/example', { name: 'town' })).text).toContain('haul-route');
    expect((await check(file)).faults).toEqual([]);
    expect((await send('/example', { body: { name: 'town' } })).text).toContain('already has 案.yaml');
  });

  test("an example never replaces a table of the user's", async () => {
    const folder = folderWith({ 'existing.csv': 'mine' });
    const { status, text } = await (await served(join(folder, 'a.yaml'))).send('/example', { body: { name: 'road' } });
    expect([status, text, readdirSync(folder)]).toEqual([
      422,
      expect.stringContaining('existing.csv'),
      ['existing.csv'],
    ]);
  });
});

test('a newer change ends the older computation', async () => {
  const slow = scenario({
    one_hour: { grid: true },
    annual: false,
    weather: { anemometer_height: 10, land_use: 'open' },
    receptors: { grid: { around: [0, 0], radius: 500, spacing: 2 } },
  });
  const { address, news } = await served(site(scenario()));
  const body = (content) => ({ text: stringify(content), caseName: '', choice: '' });
  const response = await fetch(address.replace('/?', '/preview?'), {
    method: 'POST',
    body: JSON.stringify(body(slow)),
  });
  let [older, newer] = ['', undefined];
  for await (const part of response.body.pipeThrough(new TextDecoderStream()))
    if ((older += part).includes('"coarse"')) newer ??= news('/preview', body(scenario()));
  expect([older.includes('"whole"'), older.includes('another window took over')]).toEqual([false, true]);
  expect((await newer).some(({ outcome }) => outcome?.stage === 'whole')).toBe(true);
});

describe('the command', () => {
  test('runs the saved file, offers its chapter, and stops at Ctrl-C', async () => {
    const file = site(scenario());
    const { address, stop } = await startEditor(MAIN, [file], { cwd: dirname(file) });
    onTestFinished(stop);
    const { news, send } = clientOf(address);
    expect(await news('/run', { version: 'older' })).toEqual([{ failure: 'The file has changed on disk.' }]);
    const all = await news('/run', { version: versionOf(file) });
    expect(new Set(all.flatMap(({ progress }) => progress?.stage ?? []))).toEqual(new Set(['computing', 'writing']));
    const { out, files } = all.at(-1).done;
    expect(files).toEqual(['report.docx', 'tables.xlsx', 'report.html']);
    expect((await send('/output/report.docx')).bytes).toEqual(readFileSync(join(out, 'report.docx')));
    expect((await send('/output/results.csv')).status).toBe(404);
    if (process.platform !== 'win32') expect(await stop()).toBe(0);
  });

  test('refuses a folder, a bad port and one that is taken', async () => {
    const file = site(scenario());
    const refusal = (...args) => cli(['edit', ...args, '--no-open'], { timeout: 60_000 });
    expect(refusal(dirname(file))).toMatchObject({ status: 2, stderr: expect.stringContaining('is a folder') });
    expect(refusal(file, '--port', 'x')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--port cannot be'),
    });
    const { port } = await served(file);
    expect(refusal(file, '--port', port)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Leave --port out'),
    });
  });
});
