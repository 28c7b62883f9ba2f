// Microsoft's Open XML SDK checks every part against ISO 29500's transitional schema, and the references between parts.
import { chmodSync, cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { max, range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { run } from '../../src/index.js';
import { undated } from '../../src/report/office-zip.js';
import { REAL_FILES, skipWithout } from '../support/needs.js';
import { errorsIn, hasValidator } from '../support/office.js';
import { oddlyNamed, town, wordText, zipPart } from '../support/report.js';
import { folderWith, road, ROOT, runSite, scenario } from '../support/site.js';

const JOBS = join(ROOT, '../shared/jobs');
const LANGUAGES = ['en', 'ja'];
const lacksValidator = skipWithout(hasValidator());

async function expectValid(out) {
  for (const name of ['report.docx', 'tables.xlsx']) expect(await errorsIn(join(out, name))).toEqual([]);
  const grids = zipPart(join(out, 'report.docx'), 'word/document.xml').match(/<w:tblGrid>.*?<\/w:tblGrid>/g);
  expect(max(grids, (grid) => grid.split('<w:gridCol').length - 1)).toBeLessThanOrEqual(63);
}

async function expectValidIn(language, folder) {
  // The jobs name real downloads two folders up.
  const copy = join(folderWith(), 'jobs/copy');
  cpSync(folder, copy, { recursive: true });
  chmodSync(copy, 0o755);
  symlinkSync(REAL_FILES, join(copy, '../../real-files'), 'junction');
  const file = join(copy, `${language}.yaml`);
  const given = readFileSync(join(copy, 'scenario.yaml'), 'utf8');
  writeFileSync(file, `${given.replace(/^language:.*\n/m, '')}\nlanguage: ${language}\n`);
  const { out } = await run(file, { out: join(copy, 'out'), only: ['report'] });
  expect(wordText(out)[0]).toContain({ en: 'Air quality', ja: '大気質' }[language]);
  await expectValid(out);
}

describe.skipIf(lacksValidator).each(LANGUAGES)('the Word and Excel files in %s are valid', (language) => {
  // In their own language, example-chapters.test.js validates these two.
  const translated = language === 'en' ? ['incinerator', 'logistics-centre', 'valley'] : [];
  test.each(['development', 'earthworks', 'engine-test', 'harbour', 'town', ...translated])(
    'for the example %s',
    (name) => expectValidIn(language, join(ROOT, 'scenarios', name)),
  );

  test('with odd names, and on A3', async () => {
    await expectValid(
      (await runSite({ ...oddlyNamed(), language, maps: { paper: 'A3' } }, {}, { only: ['report'] })).out,
    );
  });

  test('with 70 groups', async () => {
    const traffic = Object.fromEntries(range(70).map((i) => [`g${i}`, 'traffic.csv']));
    const content = town({
      language,
      sources: { main: road({ traffic }) },
      receptors: { points: town().receptors.points },
    });
    await expectValid((await runSite(content, {}, { only: ['report'] })).out);
  });
});

test.skipIf(lacksValidator || skipWithout(existsSync(JOBS))).each(['incinerator', 'logistics-centre'])(
  'the Word and Excel files of the job %s are valid',
  (name) => expectValidIn('ja', join(JOBS, name)),
  600_000,
);

test.skipIf(lacksValidator)('the validator finds shading that has no pattern', async () => {
  const { out } = await runSite(scenario(), {}, { only: ['report'] });
  const broken = undated(readFileSync(join(out, 'report.docx')), (name, part) =>
    name === 'word/document.xml' ? Buffer.from(part.toString().replace(' w:val="clear"', '')) : part,
  );
  const missing = { id: 'Sch_MissRequiredAttribute', xPath: expect.stringContaining('w:shd') };
  expect(await errorsIn(join(folderWith({ 'broken.docx': broken }), 'broken.docx'))).toMatchObject([missing, missing]);
});
