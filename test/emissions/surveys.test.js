import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readTrafficTable, trafficOf } from '../../src/emissions/traffic-table.js';
import { Inputs } from '../../src/tables/files.js';
import {
  contributions,
  expectNear,
  folderWith,
  HOURS,
  lines,
  messages,
  road,
  scenario,
  trafficCsv,
} from '../support/site.js';

async function read(content, motorcycles, inputs = new Inputs()) {
  return trafficOf(
    await readTrafficTable({ file: join(folderWith({ 't.csv': content }), 't.csv') }, inputs),
    inputs,
    motorcycles,
  );
}
const rows = (cells) => HOURS.map((h) => `${h - 1}時台,${cells(h)}`);
const expected = { small: HOURS.map((h) => 300 + h), large: HOURS.map(() => 30) };

test.each([
  [
    'directions down a column',
    lines(
      '時間帯,方向,小型車,大型車',
      rows((h) => `上り,${100 + h},10`),
      rows(() => '下り,200,20'),
    ),
  ],
  [
    'their sum too',
    lines(
      '時間帯,方向,小型車,大型車',
      rows((h) => `上り,${100 + h},10`),
      rows(() => '下り,200,20'),
      rows((h) => `断面,${300 + h},30`),
    ),
  ],
  [
    'a total for each hour',
    lines(
      'hour,direction,small,large',
      HOURS.flatMap((h) => [`${h},N,${100 + h},10`, `${h},S,200,20`, `${h},合計,${300 + h},30`]),
    ),
  ],
  [
    'directions in a row above',
    lines(
      '時間帯,上り,,,下り,,,断面合計,,',
      ',小型車,大型車,計,小型車,大型車,計,小型車,大型車,計',
      rows((h) => [100 + h, 10, 110 + h, 200, 20, 220, 300 + h, 30, 330 + h]),
    ),
  ],
  [
    'directions in the headings',
    lines(
      'hour,上り小型車,上り大型車,小型車(下り)(台),大型車(下り)(台),合計',
      rows((h) => [100 + h, 10, 200, 20, 330 + h]),
    ),
  ],
  [
    'English headings',
    lines(
      'hour,small_north,large_north,small_south,large_south',
      rows((h) => [100 + h, 10, 200, 20]),
    ),
  ],
  [
    'four classes',
    lines(
      '時間帯,乗用車,小型貨物車,バス,普通貨物車',
      rows((h) => [250 + h, 50, 5, 25]),
    ),
  ],
])('a survey with %s is added up once', async (_, content) => {
  expect(await read(content)).toEqual(expected);
});

test('one direction alone gets a warning', async () => {
  const inputs = new Inputs();
  await read(
    lines(
      'hour,上り小型車,上り大型車',
      rows(() => [1, 1]),
    ),
    undefined,
    inputs,
  );
  expect(inputs.warnings.list()).toMatchObject([{ cause: 'Only the direction "上り" is counted.' }]);
});

test('motorcycles count as small, with a warning unless that is stated', async () => {
  const content = lines(
    '時間帯,小型車,大型車,二輪車,合計',
    rows((h) => [293 + h, 30, 7, 323 + h]),
  );
  const [unstated, stated] = [new Inputs(), new Inputs()];
  expect(await read(content, undefined, unstated)).toEqual(expected);
  expect(await read(content, 'small', stated)).toEqual(expected);
  expect([unstated, stated].map(({ warnings }) => warnings.list().length)).toEqual([1, 0]);
  expect((await read(content, 'exclude')).small[0]).toBe(294);
});

test.each([
  [
    'a direction that lacks an hour',
    lines(
      'hour,方向,small,large',
      rows(() => '上り,1,1'),
      rows(() => '下り,1,1').slice(1),
    ),
    /no row for the hours 0-1/,
  ],
  [
    'a wrong sum of directions',
    lines(
      'hour,上り小型,上り大型,下り小型,下り大型,断面小型,断面大型',
      rows(() => [100, 10, 200, 20, 400, 30]),
    ),
    /total 400/,
  ],
  [
    'weekday and holiday side by side',
    lines(
      '時間帯,平日,,休日,',
      ',小型車,大型車,小型車,大型車',
      rows(() => [1, 1, 1, 1]),
    ),
    /"平日" may not be a direction/,
  ],
  [
    'a sum under a name of its own',
    lines(
      'hour,方向,small,large',
      rows(() => '東行,1,1'),
      rows(() => '西行,2,1'),
      rows(() => '東西,3,2'),
    ),
    /would double/,
  ],
  [
    'such a sum in the headings',
    lines(
      'hour,東行小型,東行大型,西行小型,西行大型,東西小型,東西大型',
      rows(() => [1, 1, 2, 1, 3, 2]),
    ),
    /would double/,
  ],
  [
    'days as directions',
    lines(
      'hour,方向,small,large',
      rows(() => '平日,1,1'),
      rows(() => '休日,2,1'),
    ),
    /"平日" is not a direction/,
  ],
  [
    'buses beside large vehicles',
    lines(
      'hour,small,large,bus',
      rows(() => [1, 1, 1]),
    ),
    /not clear whether/,
  ],
])('a survey with %s is refused', async (_, content, pattern) => {
  await expect(read(content)).rejects.toThrow(pattern);
});

describe('in a scenario', () => {
  const withTraffic = (existing) => scenario({ sources: { main: road({ traffic: { existing } }) } });
  const fromTable = (count) => contributions(scenario(), { 'traffic.csv': trafficCsv(count) });
  const isDay = (hour) => hour > 7 && hour <= 19;
  // Three quarters of the day's traffic runs from 7:00 to 19:00.
  const profile = lines(
    'hour,percent',
    HOURS.map((h) => `${h},${isDay(h) ? 75 / 12 : 25 / 12}`),
  );

  test('a daily total is split by its share of large vehicles and a profile', async () => {
    const spread = await contributions(withTraffic({ daily: 4800, large_percent: 10, profile: 'p.csv' }), {
      'p.csv': profile,
    });
    expectNear(spread, await fromTable((h) => (isDay(h) ? [270, 30] : [90, 10])), 1e-6);
  });

  // A synthetic file in the census's layout, whose hours start at 7.
  const starts = HOURS.map((h) => (h + 6) % 24);
  const section = (city, number, count) =>
    [1, 2].flatMap((way) =>
      [1, 2].map(
        (vehicleClass) =>
          `${[city, number, way, vehicleClass, ...starts.map((start) => count(start + 1, vehicleClass))]}`,
      ),
    );
  const census = lines(
    `都道府県指定市コード,交通量調査単位区間番号,上り・下りの別,車種区分,${starts.map((h) => `時間帯別自動車類交通量（台／時）／${h}時台`)},,,`,
    section(1000, 10, (h, vehicleClass) => (vehicleClass === 1 ? 10 * h : h)),
    section(1100, 10, (h, vehicleClass) => (isDay(h) ? 90 / vehicleClass : '     ')),
    section(1100, 20, (h) => (isDay(h) ? 6 : 2)),
  );
  const files = { 'c.csv': census, 'p.csv': profile };

  test("a census section's directions are added, each hour in its place", async () => {
    expect(await contributions(withTraffic({ census: 'c.csv', city: '01000', section: 10 }), files)).toEqual(
      await fromTable((h) => [20 * h, 2 * h]),
    );
  });

  test.each([['p.csv'], [{ census: 'c.csv', section: 20 }]])(
    'a section with no night takes it from the profile %j',
    async (night) => {
      const filled = await contributions(
        withTraffic({ census: 'c.csv', city: 1100, section: 10, profile: night }),
        files,
      );
      expectNear(filled, await fromTable((h) => (isDay(h) ? [180, 90] : [60, 30])), 1e-6);
    },
  );

  test.each([
    [{ census: 'c.csv', city: 1100, section: 10 }, /no night counts/],
    [{ census: 'c.csv', section: 10 }, /Choose one with `city`/],
    [{ census: 'traffic.csv', section: 10 }, /not the census/],
    ['c.csv', /is a census file/],
  ])('%j is refused', async (existing, pattern) => {
    expect(await messages(withTraffic(existing), files)).toEqual([expect.stringMatching(pattern)]);
  });

  describe("a network's links", () => {
    const pathOf = (i) => [
      [-60 * i, -500],
      [-60 * i, 500],
    ];
    const { factors } = road();
    const network = (changes) => {
      const existing = { census: 'c.csv', section: '区間', city: '市', profile: 'p.csv', ...changes };
      const net = { type: 'network', links: 'l.geojson', width: 6.8, height: 1, factors, traffic: { existing } };
      return scenario({ crs: 'EPSG:6677', sources: { net } });
    };
    const linked = (...links) => ({
      ...files,
      'l.geojson': {
        type: 'FeatureCollection',
        crs: { type: 'name', properties: { name: 'EPSG:6677' } },
        features: links.map((properties, i) => ({
          type: 'Feature',
          properties,
          geometry: { type: 'LineString', coordinates: pathOf(i) },
        })),
      },
    });

    test.each([
      [
        '市',
        [
          { 区間: '00010', 市: '01000' },
          { 区間: 10, 市: 1100 },
        ],
        (h) => [20 * h, 2 * h],
      ],
      [1100, [{ 区間: 20 }, { 区間: '10' }], (h) => (isDay(h) ? [12, 12] : [4, 4])],
    ])('take their sections by number, with city: %s', async (city, links, first) => {
      const tables = { '0.csv': trafficCsv(first), '1.csv': trafficCsv((h) => (isDay(h) ? [180, 90] : [60, 30])) };
      const [a, b] = [0, 1].map((i) => road({ path: pathOf(i), traffic: { existing: `${i}.csv` } }));
      const expected = await contributions(scenario({ sources: { a, b } }), tables);
      expectNear(await contributions(network({ city }), linked(...links)), expected, 1e-6);
    });

    test.each([
      [{ section: '番号' }, { 区間: 10, 市: 1000 }, /No link has a property "番号"\. The first has 区間, 市/],
      [{}, { 市: 1000 }, /l\.geojson.*has no "区間"/],
      [{}, { 区間: 99, 市: 1000 }, /l\.geojson.*99/],
      [{ city: undefined }, { 区間: 10 }, /l\.geojson.*Choose one with `city`/],
      [{ profile: undefined }, { 区間: 10, 市: 1100 }, /l\.geojson.*no night counts/],
    ])('with %j and a link %j are refused', async (changes, link, pattern) => {
      expect(await messages(network(changes), linked({ 区間: 20, 市: 1100 }, link))).toEqual([
        expect.stringMatching(pattern),
      ]);
    });
  });
});
