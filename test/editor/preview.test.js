import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { itemsIn } from '../../src/editor/page/items.js';
import { preview } from '../../src/editor/preview.js';
import { caseIn, caseNamesIn } from '../../src/editor/yaml/change.js';
import { Parsed } from '../../src/editor/yaml/parsed.js';
import { check, run } from '../../src/index.js';
import { exampleNames, EXAMPLES_FOLDER } from '../../src/package.js';
import { groupName, receptorName, stemOf } from '../../src/wording/terms.js';
import { expectNear, folderWith, lines, road, scenario, site } from '../support/site.js';

async function previewed(file, changes) {
  const request = { text: readFileSync(file, 'utf8'), caseName: '', choice: '', ...changes };
  const all = [];
  for await (const news of preview(file, request, new AbortController().signal)) all.push(news);
  return { ...Object.assign({}, ...all), stages: all.flatMap(({ outcome }) => outcome?.stage ?? []) };
}

/** The page rounds a group's value to 3 digits. */
async function expectAsRun(file, caseName, isWanted = () => true) {
  const { results } = await run(file, { out: join(folderWith(), 'out'), only: ['results'], case: caseName });
  const keys = (await previewed(file, { caseName })).choices.all.map(({ key }) => key);
  expect(keys).toEqual(expect.arrayContaining(results.map(stemOf)));
  const chosen = [...new Set(results.map(stemOf))].filter(isWanted);
  expect(chosen.length).toBeGreaterThan(0);
  for (const choice of chosen) {
    const { rows, headings } = (await previewed(file, { caseName, choice })).outcome;
    const own = results.filter((each) => stemOf(each) === choice);
    expect(rows.map(({ name, at }) => [name, at])).toEqual(own.map((each) => [receptorName(each), [each.x, each.y]]));
    for (const [i, { groups }] of own.entries())
      expectNear(
        groups.map(({ group }) => Number(rows[i].cells[headings.lastIndexOf(groupName(group))])),
        groups.map(({ value }) => Number(value.toPrecision(3))),
        1e-9,
      );
  }
}

describe("the results are the run's", () => {
  const example = (name) => join(EXAMPLES_FOLDER, name, 'scenario.yaml');
  test.each([
    ['town', '現況', /./],
    ['harbour', undefined, /NO2|summer/],
    ['valley', undefined, /SO2/],
    ['incinerator', undefined, /^NO2|mercury$/],
    ['logistics-centre', '工事中', /NO2|winter/],
  ])('in %s', (name, caseName, pattern) => expectAsRun(example(name), caseName, (key) => pattern.test(key)));

  test('hour by hour', () => {
    const weather = {
      hourly: join(EXAMPLES_FOLDER, 'walkthrough/jma-2024.csv'),
      anemometer_height: 10,
      land_use: 'open',
    };
    const receptors = { points: { school: { at: [30, 10] } }, grid: { around: [0, 0], radius: 50, spacing: 10 } };
    return expectAsRun(site(scenario({ weather, receptors, hour_by_hour: true })));
  });
});

test('contours come coarse and then whole, from the text and not the file, and follow the source', async () => {
  const receptors = { grid: { x: [-200, 200], y: [-200, 200], spacing: 5 } };
  const path = [
    [100, -500],
    [100, 500],
  ];
  const text = stringify(scenario({ receptors, sources: { main: road({ path }) } }));
  const { stages, outcome } = await previewed(site(scenario({ receptors })), { text });
  expect(stages).toEqual(['coarse', 'whole']);
  const eastings = outcome.bands
    .at(-1)
    .rings.flat()
    .map(([x]) => x);
  expect([Math.min(...eastings), Math.max(...eastings)]).toEqual([expect.closeTo(90, -1.5), expect.closeTo(110, -1.5)]);
});

test('a very large grid is thinned, says so, and gives no maximum', async () => {
  const receptors = { ...scenario().receptors, grid: { x: [-300, 300], y: [-300, 300], spacing: 1 } };
  const { stages, outcome } = await previewed(site(scenario({ receptors })));
  expect([stages, outcome.rows.map(({ name }) => name)]).toEqual([['coarse', 'thinned'], ['school']]);
});

test("a faulty scenario has check's faults, every shape that can be read, and no results", async () => {
  const sources = {
    main: road({ width: undefined }),
    lost: road({ path: 'none.geojson' }),
    odd: { type: 'x', path: 3 },
  };
  const receptors = {
    points: 'points.csv',
    more_points: { new: { at: [5, 6] } },
    grid: { around: 'main', radius: 10, spacing: 5 },
  };
  const file = site(scenario({ sources, receptors }), { 'points.csv': lines('name,east,north', 'a,1,2') });
  const [{ findings, scene, stages }, { faults }] = [await previewed(file), await check(file)];
  expect(findings.map(({ line, key, brief }) => [line, key, brief])).toEqual(
    faults.map(({ line, key, cause, remedy }) => [line, key, `${cause} ${remedy}`]),
  );
  expect(faults.length).toBe(3);
  expect(scene.shapes.map(({ item, file, paths }) => [item.at(-1), file, paths[0][0]])).toEqual([
    ['main', undefined, [0, -500]],
    ['points', 'points.csv', [1, 2]],
    ['new', undefined, [5, 6]],
    ['grid', undefined, [-10, -10]],
  ]);
  expect(stages).toEqual([]);
});

test.each(exampleNames())('every source, building and receptor of %s is on the map', async (name) => {
  const file = join(EXAMPLES_FOLDER, name, 'scenario.yaml');
  const request = { text: readFileSync(file, 'utf8'), caseName: '', choice: '' };
  const { scene } = (await preview(file, request, new AbortController().signal).next()).value;
  const { value } = new Parsed(request.text);
  const shown = scene.shapes.filter(({ paths }) => paths.length > 0).map(({ item }) => item.join());
  expect([...new Set(shown)].sort()).toEqual(
    itemsIn(caseIn(value, caseNamesIn(value)[0]))
      .map(String)
      .sort(),
  );
});

test('a road that has only been drawn lacks its keys, and has no other fault', async () => {
  const { findings } = await previewed(site(scenario({ sources: { new: { type: 'road', path: road().path } } })));
  expect(findings.map(({ key, brief }) => `${key} ${brief.slice(0, 14)}`)).toEqual(
    ['width', 'factors', 'traffic'].map((key) => `sources.new.${key} It is missing.`),
  );
});

test('a stack that has only been drawn has a fault of its own, beside that of the weather', async () => {
  const { findings } = await previewed(site(scenario({ sources: { new: { type: 'point', at: [0, 0] } } })));
  expect(findings.map(({ key }) => key).sort()).toEqual(['sources.new', 'weather']);
});

test("another case's fault is listed, and this case is still computed", async () => {
  const cases = { good: {}, bad: { sources: { main: { width: 0 } } } };
  const { findings, stages } = await previewed(site(scenario({ cases })), { caseName: 'good' });
  expect([findings.map(({ brief }) => brief), stages]).toEqual([[expect.stringMatching(/^In case bad/)], ['whole']]);
});

test('receptors beside a file are computed, and a name is used once', async () => {
  const files = { 'points.csv': lines('name,east,north', 'a,30,10') };
  const withMore = (name) =>
    site(scenario({ receptors: { points: 'points.csv', more_points: { [name]: { at: [30, 10] } } } }), files);
  const [a, b] = (await previewed(withMore('b'))).outcome.rows;
  expect([a.name, b.name, b.cells]).toEqual(['a', 'b', a.cells]);
  expect((await check(withMore('a'))).faults[0].cause).toContain('already taken');
});
