import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hoursFrom, weatherCsv } from '../../support/hours.js';
import { contributions, expectNear, lines, road, runSite } from '../../support/site.js';
import { allWeather, joint, pointsAt, polar, shaped, source, square, works } from '../../support/works.js';

const stack = { wet_gas: '40000 Nm3/h', temperature: 180, diameter: 1.5 };
const concave = [
  [
    [0, 0],
    [200, 0],
    [200, 60],
    [80, 60],
    [80, 200],
    [0, 200],
  ],
  square(20, 20, 30),
];
const hair = [-1e-4, 0, 1e-4];
const aroundEdges = [0.5, 7, 60, 299.99, 300, 300.01, 500, 1000, 1000.01, 2000, 10_000, 10_000.1].flatMap((metres, i) =>
  [0, 5, 10, 15].flatMap((sector) => hair.map((off) => polar(metres, 22.5 * (sector + i) + 11.25 + off))),
);

describe.each([
  ['a low point', source(), aroundEdges],
  ['a stack', source({ height: 60, stack }), aroundEdges],
  [
    'a route',
    shaped('route', [
      [-300, 0],
      [0, 0],
      [200, 350],
    ]),
    aroundEdges.filter((_, i) => i % 3 === 0),
  ],
  [
    'a concave area',
    shaped('area', concave),
    [[30, 30], [10, 100], [80, 60], [100, 0], ...aroundEdges.filter((_, i) => i % 5 === 0)],
  ],
])('cpu is within 1%% of direct for %s, on either side of sector edges and breaks', (_, one, positions) => {
  test.each([
    ['all weather', allWeather, false],
    ['all weather, smoothed', allWeather, true],
    ['two stable winds', joint('N,1.5,G,50', 'SW,5,E,50'), false],
  ])('in %s', async (_, files, smoothing) => {
    const content = works(one, { receptors: pointsAt([0, 0], ...positions), sector_smoothing: smoothing });
    const [cpu, direct] = await Promise.all(
      ['cpu', 'direct'].map((backend) => contributions(content, files, { backend, workers: 1 })),
    );
    expectNear(cpu, direct, 0.01);
    expect(direct.filter(Boolean).length).toBeGreaterThan(4);
  });
});

describe.each(['cpu', 'direct'])('on %s', (backend) => {
  const at = (one, positions, files = allWeather) =>
    contributions(works(one, { receptors: pointsAt(...positions) }), files, { backend });
  const afar = [polar(2500, 180), polar(1500, 40), polar(700, 292)];

  test('a small area, or a short route, equals a point from afar', async () => {
    const point = await at(source(), afar);
    expectNear(await at(shaped('area', square(-1, -1, 2)), afar), point, 1e-3);
    expectNear(
      await at(
        shaped('route', [
          [-1, -1],
          [1, 1],
        ]),
        afar,
      ),
      point,
      1e-3,
    );
  });

  test('an area equals many points over it, seen from outside and inside', async () => {
    const positions = [
      [260.2, -90.1],
      [120.3, 120.4],
      [35.1, 35.2],
      [60.25, 100.25],
    ];
    const cells = Array.from({ length: 400 ** 2 }, (_, i) => [0.25 + (i % 400) / 2, 0.25 + Math.floor(i / 400) / 2]);
    const inside = cells.filter(([x, y]) => (x < 80 || y < 60) && !(x > 20 && x < 50 && y > 20 && y < 50));
    const sigmaZ = (r) => 0.1046 * r ** 0.826;
    const plume = (r) =>
      [3.5, 6.5].reduce((sum, h) => sum + Math.exp(-(h ** 2) / (2 * sigmaZ(r) ** 2)), 0) /
      (Math.sqrt(2 * Math.PI) * (Math.PI / 8) * r * sigmaZ(r) * 2.5 * 0.5 ** 0.25);
    const reaches = (dx, dy) =>
      [135, 180].some((towards) => Math.abs((Math.atan2(dx, dy) * 180) / Math.PI - towards) % 348.75 < 11.25);
    const plain = positions.map(
      ([x, y]) =>
        inside.reduce((sum, [u, v]) => sum + (reaches(x - u, y - v) ? plume(Math.hypot(x - u, y - v)) / 2 : 0), 0) /
        inside.length,
    );
    expectNear(await at(shaped('area', concave), positions, joint('N,2.5,D,50', 'NW,2.5,D,50')), plain, 0.01);
  });

  test('a route equals many points along it', async () => {
    const rows = Array.from({ length: 2000 }, (_, i) => `${i},${-500 + (i + 0.5) / 2},0,0.0005`);
    const files = { ...allWeather, 'many.csv': lines('name,x,y,NOx (ml/s)', rows) };
    const positions = [
      [10, -150],
      [600, 20],
      [-70, 400],
    ];
    expectNear(
      await at(
        shaped('route', [
          [-500, 0],
          [500, 0],
        ]),
        positions,
      ),
      await at(source({ at: undefined, emission: undefined, from: 'many.csv' }), positions, files),
      0.003,
    );
  });
});

test('each source takes the weather of its own working hours', async () => {
  const year = weatherCsv(hoursFrom('2021-01-01', 365), ({ hour, i }) => ({
    direction: hour > 8 && hour <= 12 ? 0 : 8,
    speed: 2.2 + (i % 2) / 2,
    insolation: hour > 6 && hour < 19 ? 2 : 0,
    cloud: 10,
  }));
  const sources = { morning: source({ hours: '8-12', group: 'a' }), evening: source({ hours: '13-17', group: 'b' }) };
  const { results } = await runSite(works(sources, { weather: { hourly: 'y.csv', anemometer_height: 10 } }), {
    'y.csv': year,
  });
  expectNear(
    results[0].groups.map(({ value }) => value),
    [4.7981e-4 / 6, 0],
    1e-3,
  );
});

test('roads and other sources add up by group, and a group may have its own NO2 conversion', async () => {
  const sources = {
    quay: source({ emission: { NOx: '50 ml/s' } }),
    tug: source({ at: [30, 0], group: 'ships' }),
    main: road(),
  };
  const grid = { x: [20, 40], y: [-200, -180], spacing: 20 };
  const changes = {
    pollutants: ['NO2'],
    background: { NOx: 0.02, NO2: 0.012 },
    conversion: { groups: { ships: { no2: 'ratio' } } },
    receptors: { ...pointsAt([20, -200]), grid },
  };
  const { results, out } = await runSite(works(sources, changes), allWeather, { only: ['grids'] });
  const [nox, no2] = results;
  const alone = await Promise.all(
    ['main', 'quay', 'tug'].map((name) =>
      contributions(works(sources[name], { receptors: pointsAt([20, -200]) }), allWeather),
    ),
  );
  expect(nox.groups).toEqual(['existing', 'project', 'ships'].map((group, i) => ({ group, value: alone[i][0] })));
  const convert = (r) => 0.0714 * r ** 0.438 * (r / (r + 0.02)) ** 0.801;
  const [existing, project, ships] = alone.flat();
  expectNear(
    no2.groups.map(({ value }) => value),
    [convert(existing), convert(existing + project) - convert(existing), 0.6 * ships],
    1e-9,
  );
  const { fromFile } = await import('geotiff');
  const tiff = await fromFile(join(out, 'grids/base/NO2.tif'));
  expectNear((await tiff.readRasters())[0][2], no2.contribution, 1e-6);
  await tiff.close();
});

test('points, areas, dust and one-hour values write the same bytes with 1 or 2 workers', async () => {
  const sources = {
    a: source(),
    b: shaped('area', square(50, 50, 40)),
    c: { type: 'dust', polygon: square(0, 0, 30), units: 1, days_per_month: 20, a: 100, c: 2 },
  };
  const content = works(sources, {
    pollutants: ['NOx', 'dust'],
    one_hour: { direction: 'N', speed: 2, stability: 'D' },
    receptors: { grid: { x: [-140, 140], y: [-140, 140], spacing: 4 } },
  });
  content.weather.seasonal_rose = 'rose.csv';
  const bytes = async (workers) => {
    const { out, files } = await runSite(
      content,
      { ...allWeather, 'rose.csv': 'season,direction,frequency_percent,mean_speed\nwinter,N,100,2\n' },
      { workers, only: ['grids'] },
    );
    return Object.fromEntries(files.map((name) => [name, readFileSync(join(out, name), 'base64')]));
  };
  const alone = await bytes(1);
  expect(Object.keys(alone)).toEqual([
    'grids/base/NOx-one-hour.tif',
    'grids/base/NOx.tif',
    'grids/base/dust-winter.tif',
    'run.json',
  ]);
  expect(await bytes(2)).toEqual(alone);
});
