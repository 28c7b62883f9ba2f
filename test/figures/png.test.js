import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Resvg } from '@resvg/resvg-js';
import { decode } from 'fast-png';
import { afterEach, expect, test, vi } from 'vitest';
import { withDrawing } from '../../src/figures/drawing.js';
import { WHOLE_FONT } from '../../src/figures/font-file.js';
import pngOf from '../../src/figures/png.js';
import { svgDocument, text } from '../../src/figures/svg.js';
import { folderWith } from '../support/site.js';

const pictureOf = (words) => svgDocument(400, 40, '', [text([4, 24], words, 12)]);
const inWholeFont = (svg) =>
  new Resvg(svg, { dpi: 300, font: { fontFiles: [WHOLE_FONT], loadSystemFonts: false } }).render().pixels;
const isAsInWholeFont = async (svg) => inWholeFont(svg).equals(decode(await pngOf(svg)).data);
const useAsTemporary = (folder) => ['TMPDIR', 'TEMP'].forEach((name) => vi.stubEnv(name, folder));

afterEach(() => vi.unstubAllEnvs());

test.each([
  ['Latin and signs', 'AVA To fi <a> & "b" 0.001 µg/m³ – 5°'],
  ['Japanese', '髙﨑（北北東）①ｶﾞｽ　約780 m'],
  ['marks apart from their letters', 'ガス café'.normalize('NFD')],
  ['letters that the font lacks', 'a한😀b'],
])('%s are set as the whole font sets them', async (_, words) => {
  expect(await isAsInWholeFont(pictureOf(words))).toBe(true);
});

test('no font is left behind, and none is needed where it cannot be written', async () => {
  const folder = folderWith();
  useAsTemporary(folder);
  await pngOf(pictureOf('煙突'));
  expect(readdirSync(folder)).toEqual([]);
  useAsTemporary(join(folder, 'absent'));
  expect(await isAsInWholeFont(pictureOf('煙突'))).toBe(true);
});

test('workers draw the same bytes as this thread', async () => {
  const svgs = ['一', '二', '三'].map(pictureOf);
  const on = async (workers) =>
    (await withDrawing({ workers }, (draw) => Promise.all(svgs.map((svg) => draw(svg))))).map((png) =>
      Buffer.from(png),
    );
  expect(await on(2)).toEqual(await on(1));
});

test.each([1, 2])('a stop on %i threads drops the pictures that wait', async (workers) => {
  const controller = new AbortController();
  const drawing = withDrawing({ workers, signal: controller.signal }, async (draw) => {
    const pngs = Array.from({ length: 500 }, () => draw(pictureOf('風')));
    await pngs[0];
    controller.abort(new Error('stopped'));
    return Promise.all(pngs);
  });
  await expect(drawing).rejects.toThrow('stopped');
});

test('a job may end while its worker is still loading', async () => {
  for (let ms = 0; ms < 400; ms += 50)
    expect(await withDrawing({ workers: 2 }, () => new Promise((done) => setTimeout(done, ms, ms)))).toBe(ms);
}, 60_000);
