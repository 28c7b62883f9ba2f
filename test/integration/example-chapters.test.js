// The plant's and the development's chapters, as their reader gets them.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../../src/index.js';
import { hasCommand, skipWithout } from '../support/needs.js';
import { converted, errorsIn, hasValidator } from '../support/office.js';
import { readWord, styled, wordXml } from '../support/report.js';
import { folderWith, ROOT } from '../support/site.js';

const times = (text, part) => text.split(part).length - 1;

test.skipIf(skipWithout(hasCommand('soffice') && hasValidator())).each(['incinerator', 'logistics-centre'])(
  'the chapter of %s is valid, and prints with its equations in at most 30 pages before the appendix',
  async (name) => {
    const { out } = await run(join(ROOT, 'scenarios', name, 'scenario.yaml'), { out: folderWith(), only: ['report'] });
    for (const file of ['report.docx', 'tables.xlsx']) expect.soft(await errorsIn(join(out, file))).toEqual([]);

    const [pdf] = converted(join(out, 'report.docx'), 'pdf');
    const text = execFileSync('pdftotext', ['-layout', pdf, '-'], { encoding: 'utf8', maxBuffer: 1e8 });
    // Without LibreOffice Math an equation is blank, and what Math cannot read it marks with ¿ or ❑.
    const xml = wordXml(out);
    expect(times(xml, '>exp</m:t>')).toBeGreaterThan(5);
    expect(times(text, 'exp')).toBeGreaterThanOrEqual(times(xml, '>exp</m:t>'));
    expect(times(text, '√')).toBeGreaterThanOrEqual(times(xml, '<m:rad>'));
    expect(text).not.toMatch(/[¿❑]/);

    // The contents name the appendix too, and it begins a page.
    const appendix = styled(readWord(out), 'Heading1').at(-1);
    const before = text.split('\f').findIndex((page) => page.trim().split('\n')[0].trim() === appendix);
    expect(before).toBeGreaterThan(5);
    expect(before).toBeLessThanOrEqual(30);
  },
  600_000,
);
