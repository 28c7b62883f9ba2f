import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'csv-parse/sync';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hasCommand, skipWithout } from '../support/needs.js';
import { NAMES, oddlyNamed } from '../support/report.js';
import { runSite } from '../support/site.js';

/** LibreOffice hangs on a path that its locale cannot spell, so it works in a plainly named folder. */
function converted(file, format) {
  const folder = mkdtempSync(join(tmpdir(), 'kazashimo-office-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  copyFileSync(file, join(folder, basename(file)));
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile')).href}`;
  const options = { cwd: folder, stdio: 'ignore', timeout: 90_000, env: { ...process.env, LC_ALL: 'C.UTF-8' } };
  execFileSync('soffice', [profile, '--headless', '--convert-to', format, '--outdir', 'out', basename(file)], options);
  return readdirSync(join(folder, 'out')).map((name) => join(folder, 'out', name));
}

describe.skipIf(skipWithout(hasCommand('soffice')))('LibreOffice', () => {
  test.each([
    ['en', 'Table 1 Receptors', 'Figure 1 Wind rose'],
    ['ja', '表 1 予測地点', '図 1 風配図'],
  ])('prints report.docx in %s, with its captions, pictures and results', async (language, ...captions) => {
    const { out, results } = await runSite({ ...oddlyNamed(), language }, {}, { only: ['report'] });
    const [pdf] = converted(join(out, 'report.docx'), 'pdf');
    const squeezed = (text) => text.replace(/\s/g, '');
    const text = squeezed(execFileSync('pdftotext', ['-raw', pdf, '-'], { encoding: 'utf8' }));
    const { total } = results.find(({ pollutant }) => pollutant === 'NO2');
    for (const part of [...captions, ...NAMES, total.toFixed(5)]) expect(text).toContain(squeezed(part));
    // A rose, a profile and two maps for each of two cases, and two differences: each at 300 dpi, so at its own size.
    const images = execFileSync('pdfimages', ['-list', pdf], { encoding: 'utf8' })
      .split('\n')
      .filter((line) => /^ *\d+ +\d+ image /.test(line));
    expect(images.map((line) => Math.round(line.trim().split(/\s+/)[12] / 5) * 5)).toEqual(Array(9).fill(300));
  });

  test('reads tables.xlsx with names as text, and numbers as formatted numbers', async () => {
    const { out, results } = await runSite(oddlyNamed(), {}, { only: ['report'] });
    // Every sheet, as it is shown, with text in quotation marks and numbers bare.
    const sheets = converted(
      join(out, 'tables.xlsx'),
      'csv:Text - txt - csv (StarCalc):44,34,76,1,,0,true,true,true,false,false,-1',
    );
    const read = (pattern) =>
      parse(readFileSync(sheets.find((name) => pattern.test(name))), {
        cast: (value, { quoting }) => (quoting ? value : { number: value }),
      });
    expect(
      read(/Receptors/)
        .slice(2, 6)
        .map((row) => row.slice(0, 2)),
    ).toEqual(NAMES.map((name, i) => [name, { number: `${-150 + 40 * i}.0` }]));
    const { total } = results.find(({ pollutant }) => pollutant === 'NO2');
    expect(read(/NO2 results/)[2]).toEqual(expect.arrayContaining(['=2+2', { number: total.toFixed(5) }]));
    expect(read(/NO2 comparison/)[3]).toContainEqual({ number: expect.stringMatching(/^-0\.\d+$/) });
  });
});
