import { join } from 'node:path';
import { max, mean, range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { sectionSources } from '../../src/dispersion/road-line.js';
import { compare, explain } from '../../src/index.js';
import { loadScenario } from '../../src/scenario/load.js';
import { evaluated, runUndrawn, wordText } from '../support/report.js';
import { plainPoint } from '../support/similarity.js';
import { expectNear, folderWith, lines, messages, POINTS, road, runSite, scenario, site } from '../support/site.js';
import { changingWeather, yearCsv } from '../support/year.js';

const SIMILARITY = { method: 'similarity', roughness: 0.1 };
const WEATHER = { hourly: 'hours.csv', anemometer_height: 10 };
const PATH = [
  [0, -100],
  [0, 100],
];
const AT = [30, 10];
const study = (changes) =>
  scenario({ road_model: SIMILARITY, weather: WEATHER, sources: { main: road({ path: PATH, width: 7 }) }, ...changes });

/** Five kinds of hour take turns, so each meets every hour of the day equally often. */
const KINDS = [
  ['W', 2, 'B'],
  ['SW', 0.9, 'G'],
  ['calm', 0.2, 'F'],
  ['ENE', 5, 'D'],
  ['WNW', 3.1, 'E'],
];
const FILES = { 'hours.csv': yearCsv('direction,speed,stability', (i) => KINDS[i % 5]) };
/** In ml/m·s, from `trafficCsv` and the road's factors. */
const emissionAt = (hour) => (523 * ((100 + 10 * hour) * 0.051 + hour * 0.549)) / 3_600_000;

/** At unit emission, by a plain sum over sources of the road. */
function plainRoad([direction, speed, stability], [east, north], sources, changes) {
  const [point, angle] = [plainPoint({ speed, stability, ...changes }), (POINTS.indexOf(direction) * Math.PI) / 8];
  return sum(sources, ({ alongM, lengthM }) => {
    const dy = north - alongM;
    return (
      lengthM * point(-east * Math.sin(angle) - dy * Math.cos(angle), east * Math.cos(angle) - dy * Math.sin(angle))
    );
  });
}
const FINE = range(-99.875, 100, 0.25).map((alongM) => ({ alongM, lengthM: 0.25 }));

describe.each(['direct', 'cpu'])('on %s, against plain sums', (backend) => {
  const tolerance = backend === 'direct' ? 1e-4 : 1e-3;
  const meanEmission = mean(range(1, 25), emissionAt);

  test('a point and a section have their annual means, and the point its highest hour', async () => {
    const receptors = {
      points: { school: { at: AT } },
      sections: { s: { road: 'main', at: [0, 0], offsets: { east: 9 } } },
    };
    const { results } = await runSite(study({ receptors, hour_by_hour: true }), FILES, { backend });
    const [point, section] = [
      KINDS.map((kind) => plainRoad(kind, AT, FINE)),
      KINDS.map((kind) => plainRoad(kind, [9, 0], sectionSources())),
    ];
    expect(results.map(({ period }) => period)).toEqual(['year', 'hour-by-hour', 'year', 'hour-by-hour']);
    expectNear(
      results.map(({ contribution }) => contribution),
      [point, point, section, section].map((each) => meanEmission * mean(each)),
      tolerance,
    );
    expectNear(results[1].maximum, emissionAt(24) * max(point), tolerance);
  });

  test("a network's grid has them too, with the given initial spread", async () => {
    const links = {
      type: 'FeatureCollection',
      features: [
        [
          [0, -100],
          [0, 20],
        ],
        [
          [0, 20],
          [0, 100],
        ],
      ].map((coordinates) => ({ type: 'Feature', properties: {}, geometry: { type: 'LineString', coordinates } })),
    };
    const files = {
      ...FILES,
      'links.geojson': links,
      'counts.csv': lines(
        'name,hour,small,large',
        [1, 2].flatMap((name) => range(1, 25).map((hour) => `${name},${hour - 1}-${hour},${100 + 10 * hour},${hour}`)),
      ),
    };
    links.features.forEach((each, i) => (each.properties.name = i + 1));
    const main = {
      ...road({ width: 7, path: undefined }),
      type: 'network',
      links: { file: 'links.geojson', crs: 'EPSG:6677' },
      traffic: { existing: { file: 'counts.csv', key: 'name' } },
    };
    const content = study({
      crs: 'EPSG:6677',
      road_model: { ...SIMILARITY, initial_spread: 3 },
      sources: { main },
      receptors: { grid: { x: [20, 60], y: [0, 40], spacing: 20 } },
    });
    const [{ x, y, contribution }] = (await runSite(content, files, { backend })).results;
    expectNear(
      contribution,
      meanEmission * mean(KINDS, (kind) => plainRoad(kind, [x, y], FINE, { sigmaZ0: 3 })),
      tolerance,
    );
  });

  test('one hour needs no weather file, and names its class', async () => {
    const one_hour = { direction: 'SW', speed: 0.9, stability: 'G', hour: '22-23' };
    const [result] = (
      await runSite(study({ annual: false, weather: { anemometer_height: 10 }, one_hour }), {}, { backend })
    ).results;
    expectNear(result.contribution, emissionAt(23) * plainRoad(KINDS[1], AT, FINE), 1e-4);
    expect(result.condition).toEqual({ direction: 225, speed: 0.9, stability: 'G', timeOfDay: 'night' });
  });
});

test('a scenario that names the manual has the results of one that names none', async () => {
  const resultsOf = async (road_model) => (await runSite(scenario({ road_model }))).results;
  for (const manual of ['manual', { method: 'manual' }]) expect(await resultsOf(manual)).toEqual(await resultsOf());
});

describe('what it cannot take is named, and the remedy works', () => {
  test.each([
    [
      { weather: { ...WEATHER, wind_by_hour: 'wind.csv' } },
      /weather\.wind_by_hour\): A `wind_by_hour` table has no stability.*write weather: { wind_by_hour: null }/,
    ],
    [
      { sources: { main: road({ wind_by_hour: 'wind.csv' }) } },
      /sources\.main\.wind_by_hour\): A `wind_by_hour` table.*sources: { "main": { wind_by_hour: null } }/,
    ],
    [{ weather: { anemometer_height: 10 } }, /needs hourly weather with stability/],
    [{ weather: { hourly: 'hours.csv' } }, /anemometer's height/],
    [{ weather: { ...WEATHER, hourly: 'wind-only.csv' } }, /needs stability\. Only 0 hours have a class.*`sky`/],
    [{ road_model: { ...SIMILARITY, roughness: 2 } }, /road_model\.roughness\): 2 is out of range.*from 0\.001 to 1/],
    [{ road_model: { ...SIMILARITY, roughness: 0 } }, /at least 0\.001/],
    [{ road_model: { method: 'similarity' } }, /road_model\.roughness\): It is missing/],
    [{ road_model: { method: 'similarty', roughness: 0.1 } }, /Write manual for .* method: similarity, roughness/],
    [{ conversion: { no2: { method: 'powr' } } }, /Write .*road-2013.*power/],
    [{ road_model: 'similarity' }, /method: similarity, roughness/],
  ])('%j', async (changes, pattern) => {
    const files = { ...FILES, 'wind-only.csv': yearCsv('direction,speed', () => 'N,2') };
    expect(await messages(study(changes), files)).toEqual([expect.stringMatching(pattern)]);
  });

  test("a case goes back to the manual's formula", async () => {
    const cases = { a: { road_model: { method: 'manual' } }, b: { road_model: 'manual' }, c: {} };
    const loaded = await loadScenario(site(study({ weather: { ...WEATHER, land_use: 'open' }, cases }), FILES));
    expect(loaded.cases.map(({ similarity }) => similarity?.roughnessM)).toEqual([undefined, undefined, 0.1]);
  });

  test("a case sets the manual's table aside", async () => {
    const cases = { manual: {}, other: { road_model: SIMILARITY, weather: { wind_by_hour: null } } };
    expect(
      await messages(study({ road_model: undefined, weather: { ...WEATHER, wind_by_hour: 'wind.csv' }, cases }), FILES),
    ).toEqual([]);
  });

  test.each([
    [
      { sources: { main: road({ height: undefined, structure: 'at-grade', barrier: 2 }) } },
      /does not model the barrier of main/,
    ],
    [{ road_model: { ...SIMILARITY, roughness: 1 }, weather: { ...WEATHER, anemometer_height: 3 } }, /3 m is too low/],
    [{ sources: { main: road({ height: 8 }) } }, /not been checked for a road as high as main/],
    [
      { road_model: { ...SIMILARITY, roughness: 1 }, one_hour: { speed: 1, speed_at: 'source' } },
      /height of main is too near a roughness of 1 m/,
    ],
  ])('%j is warned of', async (changes, pattern) => {
    expect(await messages(study(changes), FILES, 'warnings')).toContainEqual(expect.stringMatching(pattern));
  });
});

describe('explain', () => {
  const valuesOf = ({ steps }) =>
    Object.fromEntries(steps.map(({ name, value }) => [name.replace('main: ', ''), value]));

  test('gives the worked values of one hour', async () => {
    const content = study({
      annual: false,
      weather: { anemometer_height: 10 },
      one_hour: { direction: 'W', speed: 2, stability: 'F' },
      receptors: { points: { house: { at: [50, 0] } } },
    });
    const values = valuesOf((await explain(site(content), 'house')).results[0]);
    const names = ['Friction velocity u*', 'Obukhov length L', 'σy', 'σz', 'Meandering share f'];
    expectNear(
      names.map((name) => values[name]),
      [0.10344, 1 / 0.071, 7.8126, 2.2882, 0.082623],
      5e-5,
    );
  });

  test('shows arithmetic that holds, and shares by the wind of each hour', async () => {
    const conditions = { a: { speed: 0.45, stability: 'A-B' }, b: { speed: 3, stability: 'D', speed_at: 'source' } };
    const { results } = await explain(site(study({ hour_by_hour: true, one_hour: { conditions } }), FILES), 'school');
    expect(results.map(({ period }) => period)).toEqual(['year', 'one-hour/a', 'one-hour/b', 'hour-by-hour']);
    for (const { steps } of results) {
      expect(steps.map(({ name }) => name)).toContain('main: Meandering share f');
      for (const { name, expression, value } of steps)
        expect(Math.abs(evaluated(expression) - value), name).toBeLessThanOrEqual(1e-5 * Math.abs(value));
    }
    const plain = KINDS.map((kind) => plainRoad(kind, AT, FINE));
    for (const result of [results[0], results[3]]) {
      const percents = Object.fromEntries(result.shares.direction.map(({ name, percent }) => [name, percent]));
      expectNear(
        ['W', 'SW', 'none', 'ENE', 'WNW'].map((name) => percents[name]),
        plain.map((each) => (100 * each) / sum(plain)),
        1e-3,
      );
      expect(result.steps[0].name).toContain(`class ${KINDS[plain.indexOf(max(plain))][2]}`);
    }
  });
});

describe('two cases', () => {
  const both = study({
    ...{ road_model: undefined, pollutants: ['NO2'], background: { NOx: 0.016, NO2: 0.012 } },
    weather: { ...WEATHER, land_use: 'open' },
    cases: { manual: {}, second: { road_model: SIMILARITY } },
  });
  const files = { 'hours.csv': changingWeather() };

  test('are set side by side by compare', async () => {
    const { notes, results: compared } = await compare(site(both, files), { out: join(folderWith(), 'out') });
    const { results } = await runSite(both, files);
    expect(results[2].contribution).not.toBe(results[0].contribution);
    for (const { total } of results) expect(JSON.stringify(compared)).toContain(String(total));
    expect(notes).toContainEqual({ case: 'second', text: expect.stringContaining("not the manual's") });
  });

  test.each([
    [
      'en',
      [
        'by similarity theory (second)',
        'Dispersion from roads (manual)',
        'It is not the method of the road manual',
        "fitted for use with the road manual's formula",
      ],
    ],
    ['ja', ['相似理論モデル', 'とは異なる手法である', '妥当性は検証されていない']],
  ])('each have their method in the chapter, in %s', async (language, phrases) => {
    const text = wordText((await runUndrawn({ ...both, language }, files)).out).join('\n');
    for (const phrase of phrases) expect(text).toContain(phrase);
    expect(text.split(phrases.at(-1))).toHaveLength(3);
  });

  test("have their own rows in the chapter's summary", async () => {
    const summaryOf = async (cases) =>
      wordText((await runUndrawn({ ...both, cases }, files)).out)
        .join('|')
        .split('Summary of the results')
        .at(-1)
        .split('The highest contribution is')[0];
    const [together, alone] = [await summaryOf(both.cases), await summaryOf({ manual: {} })];
    expect(alone).toMatch(/0\.0\d/);
    expect(alone).not.toContain('similarity');
    const [manual, second] = together.split('(with roads by the similarity model)');
    expect(second).toMatch(/0\.0\d/);
    for (const value of alone.match(/\d\.\d+/g)) expect(manual).toContain(value);
  });

  test('the chapter states the class that was set, and lowers the star of u*', async () => {
    const one_hour = { direction: 'S', speed: 1, stability: 'A-B', hour: '11-12', background: both.background };
    const text = wordText((await runUndrawn({ ...both, one_hour }, files)).out).join('\n');
    expect(text.split('Conditions tried for one-hour values').at(-1).slice(0, 250)).toContain('A-B');
    expect(text).toContain('u*, w*');
  });

  test("a chapter of the second model alone has none of the manual's road formula", async () => {
    const text = wordText((await runUndrawn({ ...both, cases: { second: both.cases.second } }, files)).out).join('\n');
    expect(text).toContain('Venkatram');
    expect(text).not.toMatch(/Roads follow the road manual|Wind by hour|Wind at source height|puff/);
  });
});
