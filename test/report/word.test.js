// What makes the chapter a Word document, and a Japanese one.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { inLanguage, periodText, yearText } from '../../src/language.js';
import { stack } from '../support/plant.js';
import { project, readWord, runUndrawn, styled, town, wordText, wordXml, zipPart } from '../support/report.js';
import { HOURS, road, scenario } from '../support/site.js';
import { joint, shaped, square, works } from '../support/works.js';
import { changingWeather } from '../support/year.js';

const tablesIn = (blocks) => blocks.filter(({ headings }) => headings);
const all = (text, pattern) => [...text.matchAll(pattern)].map((match) => match.slice(1));

describe.each(['en', 'ja'])('a whole study in %s', (language) => {
  let made;
  async function study() {
    const content = project({ language, crs: 'EPSG:6677', report: { chapter: '6.1' } });
    content.receptors.sections = town().receptors.sections;
    content.receptors.grid = { x: [-260, 490], y: [-370, 230], spacing: 150 };
    content.cases.open.receptors = { sections: null };
    content.cases.open.one_hour = {
      background: content.background,
      conditions: { unstable: { speed: 1, stability: 'A' } },
    };
    const { out } = await runUndrawn(content);
    const [styles, numbering] = ['styles', 'numbering'].map((name) =>
      zipPart(join(out, 'report.docx'), `word/${name}.xml`),
    );
    return { xml: wordXml(out), blocks: readWord(out), text: wordText(out), styles, numbering };
  }
  const written = () => (made ??= study());

  test('has numbered heading styles, and a contents field that lists its parts', async () => {
    const { xml, blocks, styles, numbering } = await written();
    for (const [name] of all(xml, /<w:pStyle w:val="(\w+)"/g)) expect(styles).toContain(`w:styleId="${name}"`);
    for (const level of [0, 1, 2])
      expect(styles).toMatch(new RegExp(`"Heading${level + 1}"((?!</w:style>).)*<w:outlineLvl w:val="${level}"`));
    expect(numbering).toContain('w:val="6.1.%1"');
    expect(xml).toMatch(/"begin".*?<w:instrText[^>]*>TOC \\o .*?"separate".*?"end"/);
    const parts = styled(blocks, 'Heading1');
    expect(styled(blocks, 'TOC1').map((line) => line.trim())).toEqual(
      parts.map((name, i) => (i < parts.length - 1 ? `6.1.${i + 1} ${name}` : name)),
    );
  });

  test("has each caption's number in a SEQ field that counts as Word would", async () => {
    const captions = (await written()).blocks.filter(({ style }) => style === 'Caption');
    const counts = {};
    for (const { xml } of captions) {
      const [, series, number] = /w:instr="SEQ (\S+) .*?<w:t[^>]*>(\d+)/.exec(xml);
      expect(Number(number)).toBe((counts[series] = (counts[series] ?? 0) + 1));
    }
    // Tables and figures, in the text and in the appendix.
    expect(Object.keys(counts)).toHaveLength(4);
  });

  test('has a bookmark for each reference, around the label that the reference shows', async () => {
    const { xml } = await written();
    const marks = all(xml, /<w:bookmarkStart [^>]*w:name="(\w+)"[^>]*>(.*?)<w:bookmarkEnd/g);
    const labels = new Map(marks.map(([name, inside]) => [name, inside.replace(/<[^>]*>/g, '')]));
    expect(labels.size).toBe(marks.length);
    const references = all(xml, /w:instr="((?:PAGE)?REF) (\w+)([^"]*)".*?<w:t[^>]*>([^<]*)/g);
    expect(references.length).toBeGreaterThan(30);
    for (const [kind, name, switches, shown] of references) {
      expect([...labels.keys()]).toContain(name);
      if (kind === 'REF' && !switches.includes('\\r')) expect(shown).toBe(labels.get(name));
    }
  });

  test('names a range of tables or figures from a lower number to a higher', async () => {
    const ranges = all(
      (await written()).text.join('\n'),
      /(\d+)(?: to |～)(?:Table|Figure|付?[表図]) (?:6\.1-|A)?(\d+)/g,
    );
    expect(ranges.length).toBeGreaterThan(0);
    expect(ranges.filter(([from, to]) => Number(from) >= Number(to))).toEqual([]);
  });

  test('repeats each heading row, and has no column of dashes or list of cases', async () => {
    const tables = tablesIn((await written()).blocks);
    expect(tables.length).toBeGreaterThan(30);
    for (const { xml, caption, headings, rows } of tables) {
      const repeats = xml.split('</w:tr>').map((row) => /<w:tblHeader(\/| w:val="true")/.test(row));
      expect([repeats.indexOf(true), repeats.lastIndexOf(true)], caption).toEqual([0, 0]);
      expect(
        headings.filter((_, i) => rows.every((row) => /^[–—-]?$/.test(row[i]))),
        caption,
      ).toEqual([]);
      expect(
        rows.flat().filter((cell) => /early.*late/.test(cell)),
        caption,
      ).toEqual([]);
    }
  });

  test('has no table twice', async () => {
    const tables = tablesIn((await written()).blocks);
    // Factors that share a case are judged on the same totals.
    const contents = tables
      .filter(({ item }) => !/^(Evaluation|評価)/.test(item))
      .map(({ headings, rows }) => [headings, rows].join());
    expect(contents.filter((each, i) => contents.indexOf(each) < i)).toEqual([]);
  });

  test('has its formulas as Word equations, with symbols after them', async () => {
    const { blocks, xml } = await written();
    const formulas = blocks.filter(({ style }) => style === 'Formula');
    expect(formulas.length).toBeGreaterThan(15);
    for (const formula of formulas) {
      expect(formula.xml).toContain('<m:oMath>');
      const next = blocks.slice(blocks.indexOf(formula)).find(({ style, rows }) => rows || /^Heading/.test(style));
      expect([next.rows?.[0].length, next.caption], formula.xml.replace(/<[^>]*>/g, '')).toEqual([2, undefined]);
    }
    for (const structure of ['f', 'rad', 'sSup', 'sSub', 'nary', 'd']) expect(xml).toContain(`<m:${structure}>`);
    expect(all(xml, /<m:t[ >][^>]*>([^<]*)/g).join('')).not.toContain('\\');
    const symbols = blocks.flatMap(({ rows, headings }) => (rows && !headings ? rows.map(([symbol]) => symbol) : []));
    for (const symbol of ['σz', 'ΔH', 'α', 'γ']) expect(symbols.join()).toContain(symbol);
  });

  test('names its zone and its compass points as its reader would, and gives the dry gas', async () => {
    const { text, blocks } = await written();
    const whole = text.join('\n');
    expect(whole).not.toMatch(/EPSG|6677|undefined|NaN|\{\d\}/);
    for (const part of language === 'ja' ? ['平面直角座標系第IX系', '北北東'] : ['zone IX', 'NNE'])
      expect(whole).toContain(part);
    // A symbol such as N is no compass point, so single letters are sought in headings and before degrees.
    const latin = /\b([NS][EW]|[NS]{2}[EW]|[EW][NS][EW])\b|\b[NESW],? (\d|約)|\|N\|.*\|S\|/;
    const headings = tablesIn(blocks).map((table) => `|${table.headings.join('|')}|`);
    expect([...text, ...headings].some((line) => latin.test(line))).toBe(language === 'en');
    const dry = tablesIn(blocks).flatMap(
      ({ headings: own, rows }) => rows[0][own.findIndex((each) => /Dry gas|乾き/.test(each))] ?? [],
    );
    expect(dry).toEqual([expect.stringMatching(/^3,?917$/)]);
  });
});

test.each([
  ['2019-04', '平成31年（2019年）4月'],
  ['2019-05', '令和元年（2019年）5月'],
  ['2019-04-30 to 2019-05-01', '平成31年（2019年）4月30日～令和元年（2019年）5月1日'],
  ['1989-01-07', '昭和64年（1989年）1月7日'],
  ['1989-01-08', '平成元年（1989年）1月8日'],
  ['2024-12-31 24:00', '令和6年（2024年）12月31日24時'],
])('%s is %s in Japanese, and stays so in English', (period, japanese) => {
  expect(['ja', 'en'].map((language) => inLanguage(language, () => periodText(period)))).toEqual([japanese, period]);
});

test("the weather's period and the year of the prediction have their era", async () => {
  const weather = { hourly: 'hours.csv', anemometer_height: 10, land_use: 'suburban' };
  const { out } = await runUndrawn(scenario({ language: 'ja', year: 2030, weather }), {
    'hours.csv': changingWeather(),
  });
  expect(wordText(out).join('\n')).toMatch(/令和5年（2023年）1月1日.*12月31日[^]*令和12年（2030年）/);
  expect(inLanguage('en', () => yearText(2030))).toBe('2030');
});

// Only the receptor at (400, −720) lies downwind. From (100, 0), that is √(300² + 720²) = 780 m, at 157.4°.
const downwind = { receptors: { grid: { x: [400, 2400], y: [-2720, -720], spacing: 2000 } } };
test.each([
  ['ja', works(stack({ at: [100, 0] }), downwind), /南南東 約780 m[^]*煙突から/],
  ['en', works(shaped('area', square(90, -10, 20)), downwind), /SSE, about 780 m[^]*middle of the sources/],
  ['en', scenario({ receptors: { grid: { x: [-240, -40], y: [0, 100], spacing: 100 } } }), /\bW, about 40 m from main/],
])(
  'in %s, maximum %# is placed by its direction and distance, not by coordinates',
  async (language, content, place) => {
    const text = wordText((await runUndrawn({ ...content, language }, joint('NNW,2.5,D,100'))).out).join('\n');
    expect(text).toMatch(place);
    expect(text).not.toMatch(/\(-?\d+, -?\d+\)/);
  },
);

test('traffic is given for the weekday, the holiday and their mean', async () => {
  const day = (small, large) => ({ small: HOURS.map(() => small), large: HOURS.map(() => large) });
  const traffic = { existing: { weekday: day(100, 20), holiday: day(150, 5), holidays_per_year: 73 } };
  const { out } = await runUndrawn(scenario({ sources: { main: road({ traffic }) } }));
  const rows = tablesIn(readWord(out)).find(({ caption }) => /Daily traffic/.test(caption)).rows;
  // A fifth of the days are holidays.
  expect(rows.map((row) => row.join('|').replaceAll(',', ''))).toEqual(
    [/Weekday.*292.*\|2400\|480\b/, /Holiday.*73.*\|3600\|120\b/, /\|2640\|408\b/].map((row) =>
      expect.stringMatching(row),
    ),
  );
});

test('a second case that shares everything adds no table, row or figure', async () => {
  const sizes = async (cases) =>
    readWord((await runUndrawn(town({ cases, report: { comparison: false } }))).out).flatMap(({ rows, style }) =>
      rows ? rows.length : /Caption|Formula/.test(style) ? style : [],
    );
  expect(await sizes({ a: {}, b: { title: 'The same' } })).toEqual(await sizes({ a: {} }));
});

test.each([
  [['report'], []],
  [
    ['results', 'grids', 'maps', 'report'],
    ['results.csv', 'maps/', 'grids/', 'sections/'],
  ],
])(
  'with only %j, index.html begins with the documents, and links to all that is there and no more',
  async (only, more) => {
    const { out, files } = await runUndrawn(town({ title: '<b id="x">' }), {}, only);
    const { document } = parseHTML(readFileSync(join(out, 'index.html'), 'utf8'));
    const links = [...document.querySelectorAll('a')].map((each) => each.getAttribute('href'));
    expect(links.slice(0, 3)).toEqual(['report.docx', 'tables.xlsx', 'report.html']);
    expect(links).toEqual(expect.arrayContaining(more));
    expect(links.filter((link) => !existsSync(join(out, link)))).toEqual([]);
    expect(files.filter((name) => !links.some((link) => name.startsWith(link)))).toEqual(['index.html']);
    expect(document.querySelector('#x')).toBe(null);
  },
);
