import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { NAMES, project, readWord, runUndrawn, SOURCES, styled, town, wordXml } from '../support/report.js';
import { messages, road } from '../support/site.js';

const [MACHINERY, LORRIES, STACK] = ['Operation of construction machinery', 'Construction traffic', 'Stack emissions'];
const chapter = async (content) => readWord((await runUndrawn(content)).out);
const factorsIn = (blocks) => styled(blocks, 'Heading1').slice(1, -3);
const within = (blocks, title) => blocks.filter(({ part }) => part === title);
const mitigationOf = (blocks, title) =>
  within(blocks, title)
    .filter(({ item }) => item === 'Mitigation')
    .slice(1);
/** The sources that a part's conditions describe. */
const sourcesUnder = (blocks, title) =>
  Object.keys(SOURCES).filter((name) =>
    within(blocks, title).some(({ item, rows }) => item === 'Conditions' && rows?.flat().includes(name)),
  );
const withFactors = (factors) => project({ report: { factors } });

test.each([
  [
    'en',
    ['Present state', MACHINERY, LORRIES, STACK, 'Combined effect', 'Summary', 'Appendix'],
    [/predicted/, /Where/, /When/, /Method/, /Conditions/, /Results/, /Mitigation/, /Evaluation/],
  ],
  [
    'ja',
    [/現況/, '建設機械の稼働', '工事用車両の走行', '煙突排ガス', /複合/, /まとめ|総括|概要/, /資料|付録|付表/],
    [/項目|事項/, /地点|地域/, /時期/, /手法|方法/, /条件/, /結果/, /環境保全措置/, /評価/],
  ],
])('in %s the works come before the operation, and each factor has its eight items', async (language, parts, items) => {
  const { furnace, ...others } = SOURCES;
  const blocks = await chapter(project({ language, sources: { furnace, ...others } }));
  const like = (list) => list.map((each) => expect.stringMatching(each));
  expect(styled(blocks, 'Heading1')).toEqual(like(parts));
  for (const title of factorsIn(blocks)) expect(styled(within(blocks, title), 'Heading2')).toEqual(like(items));
});

test('a stack is not under machinery, though they share a case', async () => {
  const blocks = await chapter(project({ cases: undefined }));
  expect(factorsIn(blocks).map((title) => [title, sourcesUnder(blocks, title)])).toEqual([
    [MACHINERY, ['digging', 'earth']],
    [LORRIES, ['main']],
    [STACK, ['furnace']],
  ]);
});

test.each([
  [['existing'], 'en', ['Road traffic']],
  [['existing', 'visitors', 'construction'], 'en', [LORRIES, 'Road traffic']],
  [['existing', '関連車両', '工事用車両'], 'ja', ['工事用車両の走行', '関連車両の走行']],
])('the groups %j of a road are, in %s, %j', async (groups, language, factors) => {
  const traffic = Object.fromEntries(groups.map((group) => [group, 'traffic.csv']));
  const receptors = { points: town().receptors.points };
  expect(factorsIn(await chapter(town({ language, receptors, sources: { main: road({ traffic }) } })))).toEqual(
    factors,
  );
});

test.each([
  ['en', '煙突排ガス'],
  ['ja', STACK],
])('in %s an inferred factor also answers to %s', async (language, name) => {
  const blocks = await chapter(project({ language, report: { factors: { [name]: { mitigation: 'A bag filter.' } } } }));
  expect(factorsIn(blocks)).toHaveLength(3);
  expect(
    sourcesUnder(
      blocks.map((each) => ({ ...each, item: 'Conditions' })),
      factorsIn(blocks)[0],
    ),
  ).toEqual(['furnace']);
  expect(within(blocks, factorsIn(blocks)[0]).map(({ text }) => text)).toContain('A bag filter.');
});

test('named factors come first in their order, by group, by inferred name or by case, and the rest follow', async () => {
  const blocks = await chapter(
    withFactors({
      plant: { mitigation: 'A bag filter.' },
      'Late digging': { groups: 'diggers', cases: 'late' },
      [LORRIES]: { mitigation: ['Wash the tyres.', 'No idling.'] },
    }),
  );
  expect(factorsIn(blocks)).toEqual(['plant', 'Late digging', LORRIES, MACHINERY]);
  const when = (title) => within(blocks, title).find(({ item, style }) => item === 'When' && style === 'BodyText').text;
  expect(['Late digging', MACHINERY].map((title) => when(title).match(/early|late/g))).toEqual([['late'], ['early']]);
  const marked = expect.stringMatching(/^\[.*mitigation.*\]$/);
  expect(
    factorsIn(blocks).map((title) =>
      mitigationOf(blocks, title).map(({ text, xml }) => [text, /<w:(shd|highlight)/.test(xml)]),
    ),
  ).toEqual([
    [['A bag filter.', false]],
    [[marked, true]],
    [
      ['Wash the tyres.', false],
      ['No idling.', false],
    ],
    [[marked, true]],
  ]);
});

test("a factor's name and its mitigation stay text in Word and on the page", async () => {
  const lines = [...NAMES, '<w:p>&amp; **bold** \\frac{a}{b}'];
  const { out } = await runUndrawn(withFactors({ [NAMES[0]]: { groups: 'plant', mitigation: lines.join('\n') } }));
  const blocks = readWord(out);
  expect(mitigationOf(blocks, NAMES[0]).map(({ text }) => text)).toEqual(lines);
  expect(blocks.find(({ part, rows }) => part === 'Summary' && rows).rows[0][0]).toBe(NAMES[0]);
  expect(wordXml(out)).not.toContain('<b id');
  const { document } = parseHTML(readFileSync(join(out, 'report.html'), 'utf8'));
  expect(document.querySelector('#x')).toBe(null);
  expect([...document.querySelectorAll('p')].map((each) => each.textContent)).toEqual(expect.arrayContaining(lines));
});

test.each([
  [{ A: { groups: 'lorries' } }, /factors\.A.*no group "lorries".*Choose from .*haul/],
  [{ A: { groups: 'existing' } }, /factors\.A.*no group "existing".*Choose from .*diggers/],
  [{ A: { groups: 'haul', cases: 'soon' } }, /factors\.A.*no case "soon".*Choose from early, late, open/],
  [{ Chimney: { mitigation: 'A filter.' } }, /No source.*"Chimney".*`groups`.*plant.*Stack emissions/],
  [{ A: { groups: 'plant', cases: 'early' } }, /No source.*"A".*`cases` that have them/],
  [{ A: { groups: 'haul' }, B: { groups: ['plant', 'haul'] } }, /factors\.B.*"haul" is already in.*"A".*own `cases`/],
  [{ plant: { mitgation: 'A filter.' } }, /"mitgation" is not known.*"mitigation"/],
])('the factors %j are refused, with a remedy', async (factors, pattern) => {
  expect(await messages(withFactors(factors))).toEqual([expect.stringMatching(pattern)]);
});

test('factors inside a case are refused', async () => {
  const content = project();
  content.cases.open.report = { factors: { plant: { mitigation: 'A filter.' } } };
  expect(await messages(content)).toEqual([expect.stringMatching(/cases\.open.*share its `factors`.*Move them out/)]);
});
