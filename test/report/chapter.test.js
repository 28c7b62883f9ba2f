import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { mean, sum } from 'd3-array';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { run } from '../../src/index.js';
import { cellText, digits } from '../../src/report/chapter/cells.js';
import { fixed } from '../../src/wording/numbers.js';
import {
  NAMES,
  oddlyNamed,
  readWord,
  readWorkbook,
  runUndrawn,
  styled,
  town,
  wordText,
  zipPart,
} from '../support/report.js';
import { expectNear, folderWith, ISLAND, POINTS, road, ROOT, runSite } from '../support/site.js';

const report = (content, options) => runUndrawn(content, {}, ['report'], options);
const noGrid = { points: { school: { at: [-30, 10] } } };

test.each([
  [0.0045, 3, '0.005'],
  [1.005, 2, '1.01'],
  [0.0125, 3, '0.013'],
  [0.1 + 0.35, 1, '0.5'],
  [2.5, 0, '3'],
  [-0.0045, 3, '-0.005'],
  [-0.0001, 3, '0.000'],
  [0.00449, 3, '0.004'],
])('%f to %i decimals is %s', (value, decimals, text) => expect(fixed(value, decimals)).toBe(text));

test('a small number keeps its digits, and a small result does not read as none', () => {
  expect([1.2345e-7, 9.9996e-7, 0.012345].map((value) => cellText(digits(value)))).toEqual([
    '1.235×10⁻⁷',
    '1.000×10⁻⁶',
    '0.01235',
  ]);
  expect([4e-6, 0].map((value) => cellText({ value, decimals: 5, isResult: true }))).toEqual(['<0.00001', '0.00000']);
});

test.each([
  ['en', /^Table 6\.1-(\d+)/, /^Table/],
  ['ja', /^表 6\.1-(\d+)/, /^付?表/],
])('in %s Word, Excel and the page have the same parts and numbered tables', async (language, inText, isTable) => {
  const { out } = await report(
    town({ language, report: { chapter: '6.1' }, cases: { a: {}, b: { scale: { project: 2 } } } }),
  );
  const blocks = readWord(out);
  const captions = styled(blocks, 'Caption').map((line) => line.replace('  ', ' '));
  const numbers = captions.flatMap((line) => inText.exec(line)?.[1] ?? []).map(Number);
  expect(numbers.length).toBeGreaterThan(5);
  expect(numbers).toEqual(numbers.map((_, i) => i + 1));
  const tables = captions.filter((line) => isTable.test(line));
  expect((await readWorkbook(out)).slice(0, tables.length).map((sheet) => sheet.caption)).toEqual(tables);
  const { document } = parseHTML(readFileSync(join(out, 'report.html'), 'utf8'));
  const texts = (selector) => [...document.querySelectorAll(selector)].map((each) => each.textContent);
  expect(texts('caption, figcaption')).toEqual(captions);
  const parts = styled(blocks, 'Heading1').slice(0, -1);
  expect(texts('h2').filter((line) => line.startsWith('6.1.'))).toEqual(parts.map((name, i) => `6.1.${i + 1} ${name}`));
});

test("the scenario's language wins over the one asked for, which serves where it names none", async () => {
  const titleOf = async (language, lang) =>
    wordText((await report(town({ language, receptors: noGrid }), { lang })).out)[0];
  expect([await titleOf('en', 'ja'), await titleOf(undefined, 'ja'), await titleOf()]).toEqual([
    'Air quality',
    '大気質',
    'Air quality',
  ]);
});

test("the workbook alone is enough to redo a section's worked value", async () => {
  const out = folderWith();
  await run(join(ISLAND, 'scenario.yaml'), { out, case: 'no3', only: ['report'] });
  const sheets = await readWorkbook(out);
  const rowsOf = (pattern) => sheets.find(({ caption }) => pattern.test(caption)).rows;
  const base = rowsOf(/base concentrations/).find((row) => row.Receptor === 'no3/west');
  const [factors] = rowsOf(/Emission factors/);
  const hourly = Array.from({ length: 24 }, (_, i) => {
    const [share, speed] = rowsOf(/Wind by hour/).filter((row) => row.Hour === i + 1);
    const counts = Object.entries(rowsOf(/Traffic by hour/).find((row) => row.Hour === `${i}–${i + 1}`));
    const count = (name) => counts.find(([heading]) => heading.includes('existing') && heading.includes(name))[1];
    const emission = (523 * sum(['Small', 'Large'], (name) => count(name) * factors[`NOx ${name}`])) / 3.6e6;
    const plumes = sum(POINTS, (name) => share[name] && (base[name] * share[name]) / speed[name]);
    return (emission * (plumes + base[i >= 7 && i < 19 ? 'Rc by day' : 'Rc by night'] * share.Weak)) / 100;
  });
  expectNear(mean(hourly), 1.7651e-4, 5e-5);
  const isOurs = (row) => row.Receptor === 'no3/west' && row.Pollutant === 'NOx' && row.Group === 'existing';
  expectNear(
    rowsOf(/concentration by hour/)
      .filter(isOurs)
      .map((row) => row.Ct),
    hourly,
    1e-9,
  );
  expectNear(rowsOf(/their own road and the other/).find(isOurs).Contribution, 1.7651e-4, 5e-5);
});

test('a value that rounds to its limit but passes it is exceeded, and the report says why', async () => {
  // With no source, the daily value is the background itself.
  const content = (NO2) =>
    town({
      pollutants: ['NO2'],
      background: { NOx: 0.1, NO2 },
      conversion: { daily: { NO2: { method: 'linear', a: 1, b: 0 } } },
      scale: { existing: 0, project: 0 },
      receptors: noGrid,
    });
  const [over, zone, plain] = [
    await report(content(0.0604)),
    await report(content(0.0396)),
    await report(content(0.0596)),
  ].map(({ out }) => wordText(out));
  expect(over).toEqual(
    expect.arrayContaining(['0.060', 'Exceeded *', expect.stringMatching(/Standard.*exceeded at school\./)]),
  );
  expect(over.join('\n')).toMatch(/\* school: the verdict is on the unrounded value, 0\.0604\./);
  expect(zone).toEqual(expect.arrayContaining(['0.040', 'Met *']));
  expect(plain).toEqual(expect.arrayContaining(['0.060', 'Met, in the zone']));
  expect(plain.join('\n')).not.toContain('* school');
});

test('the decimals can be set', async () => {
  const { out } = await report(town({ receptors: noGrid, report: { decimals: { NO2: { annual: 3 } } } }));
  expect(wordText(out)).toEqual(expect.arrayContaining(['0.01600']));
  const { headings, rows } = readWord(out).find(({ caption }) => /Results: NO2/.test(caption));
  expect(rows[0][headings.findIndex((heading) => heading.startsWith('Background'))]).toBe('0.012');
  expect(wordText(out)).not.toContain('0.01200');
});

test('the coefficients listed are those that are used and not given', async () => {
  const listed = async ({ out }) =>
    (await readWorkbook(out))
      .find(({ caption }) => /standing/.test(caption))
      .rows.map((row) => `${row.Coefficient}: ${row.Standing}`)
      .join('\n');
  const plain = await listed(await report(town({ receptors: noGrid })));
  expect(plain).toMatch(/Roads: σy and σz: Read elsewhere/);
  expect(plain).not.toMatch(/Recalled|Ships|Machines/);
  const main = road({ height: undefined, structure: 'at-grade', factors: { year: 2030, speed: 40, gradient: 2 } });
  const recalled = await listed(
    await report(town({ receptors: noGrid, sources: { main }, conversion: { no2: 'road-2000' } })),
  );
  for (const name of ['source height', '2030', 'gradient', 'road-2000'])
    expect(recalled).toMatch(new RegExp(`${name}.*: Recalled`));
  const ships = [{ count: 1, power: '1000 PS', load: 0.6 }];
  const machines = [{ count: 1, power: '100 kW', fuel_rate: '175 g/kWh', tier: 2 }];
  const works = await listed(
    await report(
      town({
        pollutants: ['NO2'],
        weather: { joint_frequency: join(ROOT, 'scenarios/harbour/joint-frequency.csv'), anemometer_height: 10 },
        sources: { quay: { type: 'point', at: [0, 0], height: 3, ships, machines } },
        coefficients: { ship_nox_factor: 0.0015 },
        receptors: noGrid,
      }),
    ),
  );
  for (const name of ['EM and b', 'NOx exponent', 'stand for'])
    expect(works).toMatch(new RegExp(`${name}.*: Recalled`));
  expect(works).not.toMatch(/NOx factor|Roads/);
});

test("users' names stay text in every file, and negative numbers stay numbers", async () => {
  const { out, files } = await runUndrawn(oddlyNamed(), {}, ['results', 'grids', 'maps', 'report']);
  expect(wordText(out)).toEqual(expect.arrayContaining(NAMES));
  const sheets = await readWorkbook(out);
  const receptors = sheets.find(({ caption }) => /Receptors$/.test(caption));
  expect(receptors.rows.slice(0, 3).map((row) => [row.Receptor, row['x (m)']])).toEqual(
    NAMES.slice(0, 3).map((name, i) => [name, -150 + 40 * i]),
  );
  expect(
    sheets.find(({ caption }) => /Comparison: NO2/.test(caption)).rows[1]['Difference with background (ppm)'],
  ).toBeLessThan(0);
  for (const i of sheets.keys())
    expect(zipPart(join(out, 'tables.xlsx'), `xl/worksheets/sheet${i + 2}.xml`)).not.toContain('<f>');
  const { document } = parseHTML(readFileSync(join(out, 'report.html'), 'utf8'));
  expect([document.querySelector('#x'), document.querySelectorAll('script').length]).toEqual([null, 4]);
  expect([...document.querySelectorAll('td')].map((each) => each.textContent)).toEqual(expect.arrayContaining(NAMES));
  expect(files.filter((name) => name.startsWith('sections/less'))).toEqual(
    ['csv', 'png', 'svg'].map((ending) => `sections/less/1-___x.${ending}`),
  );
  expect(readdirSync(dirname(out)).sort()).toEqual(['out', 'scenario.yaml', 'traffic.csv', 'wind.csv']);
});

test('the documents have the same bytes each time', async () => {
  const hashes = async () => {
    const { out } = await runSite(town({ receptors: noGrid }), {}, { only: ['report'] });
    return JSON.parse(readFileSync(join(out, 'run.json'))).files;
  };
  const first = await hashes();
  // A zip file's clock moves in steps of two seconds.
  await new Promise((resolve) => setTimeout(resolve, 2000));
  expect(await hashes()).toEqual(first);
});

test.each([
  [0.05, undefined, 0],
  [1e-5, undefined, 1],
  [1e-5, { levels: { NO2: [0.0001, 0.001], 'NO2-project': [0.0001] } }, 0],
])('with a case %f times the other and maps: %j, %i remark says that colours differ', async (factor, maps, count) => {
  const cases = { a: {}, b: { scale: { existing: factor, project: factor } } };
  const { out } = await report(town({ pollutants: ['NO2'], maps, cases }));
  expect(wordText(out).filter((line) => line.includes('levels differ between cases'))).toHaveLength(count);
});
