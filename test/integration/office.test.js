import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { hasCommand, skipWithout } from '../support/needs.js';
import { converted } from '../support/office.js';
import { NAMES, oddlyNamed, readWord, styled } from '../support/report.js';
import { runSite } from '../support/site.js';

describe.skipIf(skipWithout(hasCommand('soffice')))('LibreOffice', () => {
  test.each([
    ['en', /^Figure/],
    ['ja', /^付?図/],
  ])('prints report.docx in %s, with its captions, pictures and results', async (language, isFigure) => {
    const { out, results } = await runSite({ ...oddlyNamed(), language }, {}, { only: ['report'] });
    const [pdf] = converted(join(out, 'report.docx'), 'pdf');
    const squeezed = (text) => text.replace(/\s/g, '');
    const text = squeezed(execFileSync('pdftotext', ['-raw', pdf, '-'], { encoding: 'utf8' }));
    const { total } = results.find(({ pollutant }) => pollutant === 'NO2');
    const captions = styled(readWord(out), 'Caption');
    for (const part of [...captions, ...NAMES, total.toFixed(5)]) expect(text).toContain(squeezed(part));
    // Each picture is at 300 dpi, so at its own size.
    const { length } = captions.filter((each) => isFigure.test(each));
    expect(length).toBeGreaterThanOrEqual(9);
    const images = execFileSync('pdfimages', ['-list', pdf], { encoding: 'utf8' })
      .split('\n')
      .filter((line) => /^ *\d+ +\d+ image /.test(line));
    expect(images.map((line) => Math.round(line.trim().split(/\s+/)[12] / 5) * 5)).toEqual(Array(length).fill(300));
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
      read(/Receptors\.csv/)
        .slice(2, 6)
        .map((row) => [row[0], row[2]]),
    ).toEqual(NAMES.map((name, i) => [name, { number: `${-150 + 40 * i}.0` }]));
    const { total } = results.find(({ pollutant }) => pollutant === 'NO2');
    expect(read(/NO2 Results/)[2]).toEqual(expect.arrayContaining(['=2+2', { number: total.toFixed(5) }]));
    expect(read(/NO2 comparison/)[3]).toContainEqual({ number: expect.stringMatching(/^-0\.\d+$/) });
  });
});
