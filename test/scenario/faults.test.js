import { describe, expect, test } from 'vitest';
import { lines, messages, road, scenario, trafficCsv } from '../support/site.js';

test('every fault is listed at once, with its file, line and remedy', async () => {
  const text = `format: 1
pollutants: [NO2, SPM]
weather: { wind_by_hour: no-such.csv }
background: { NOx: 0.01, SPM: 0.01 }
sources:
  a:
    type: road
    path: [[0, 0], [0, 100]]
    widht: 7
    height: -1
    factors: { NOx: { small: 0.05, large: 0.5 } }
    traffic: { existing: traffic.csv }
receptors:
  sections:
    s: { road: b, at: [0, 0], offsets: { east: 5 } }
  grid: { x: [0, 100], y: [0, 100], spacing: 5m }
`;
  const traffic = trafficCsv().replace('3-4,140', '3-4,many').replace('5-6,160', '5-6,-2');
  expect(await messages(text, { 'traffic.csv': traffic })).toEqual([
    expect.stringMatching(/^scenario.yaml:3 .*"no-such.csv" does not exist\. Check/),
    expect.stringMatching(/^scenario.yaml:4 .*no NO2 background.* Give/),
    expect.stringMatching(/^scenario.yaml:9 .*"widht" is not known.*Did you mean "width"/),
    expect.stringMatching(/^scenario.yaml:10 .*-1 is out of range.*source height/),
    expect.stringMatching(/^scenario.yaml:11 .*no emission factors for SPM\. Add/),
    expect.stringMatching(/^scenario.yaml:15 .*no source "b"\. Did you mean "a"/),
    expect.stringMatching(/^scenario.yaml:16 .*"5m" is text, not a number\. Write the distance/),
    expect.stringMatching(/^traffic.csv:5 \(cell B5\).*"many" is not a number/),
    expect.stringMatching(/^traffic.csv:7 \(cell B7\).*-2 is below 0/),
  ]);
});

const withRoad = (changes) => scenario({ sources: { main: road(changes) } });
const withReceptors = (receptors) => scenario({ receptors });
const grid = { x: [0, 100], y: [0, 100], spacing: 10 };

test.each([
  ['an empty file', '', /not a scenario/],
  ['broken YAML', 'format: 1\nsources: [1,\n', /:\d: This is not valid YAML/],
  ['a repeated key', 'format: 1\nformat: 1\n', /:2: .*Remove or rename/],
  [
    'aliases that multiply',
    lines(
      'a0: &a0 [1, 1]',
      [...Array(30).keys()].map((i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`),
    ),
    /too large/,
  ],
  ['a later format', scenario({ format: 2 }), /\(format\): 2 cannot stand here/],
  ['an unknown pollutant', scenario({ pollutants: ['PM10'] }), /"PM10" cannot stand here.*NOx, NO2/],
  ['an unknown source type', withRoad({ type: 'rail' }), /"rail" cannot stand here.*road/],
  ['a missing width', withRoad({ width: undefined }), /width\): It is missing\. Add the carriageway/],
  ['an infinite width', withRoad({ width: Infinity }), /Infinity cannot/],
  [
    'a path with no length',
    withRoad({
      path: [
        [1, 1],
        [1, 1],
      ],
    }),
    /no length/,
  ],
  ['a misspelt table key', withRoad({ traffic: { a: { file: 'traffic.csv', wher: {} } } }), /Did you mean "where"/],
  ['a daily total with no profile', withRoad({ traffic: { a: { small: 900, large: 0 } } }), /Add a `profile`/],
  ['a barrier of unknown height', withRoad({ height: undefined, barrier: true }), /Give `barrier` as a height/],
  ['a viaduct of unknown height', withRoad({ height: undefined, structure: 'viaduct' }), /structure_height/],
  [
    'degrees as metres',
    withRoad({
      path: [
        [139.7, 35.68],
        [139.7, 35.69],
      ],
    }),
    /look like longitude and latitude/,
  ],
  ['a background in ppb', scenario({ background: { NOx: 16 } }), /divide it by 1000/],
  ['a target in ppb', scenario({ background: { NOx: 0.01 }, targets: { NOx: { annual: 40 } } }), /divide it by 1000/],
  ['a thousands separator in braces', 'a: { small: 12,000 }', /comma before 000/],
  ['a full-width indent', 'a:\n\u3000b: 1', /:2: The line is indented with a full-width space/],
  ['no wind', scenario({ weather: undefined }), /Roads need the wind/],
  ['a system in degrees', scenario({ crs: 'EPSG:4326' }), /not a known system in metres/],
  ['NO2 above NOx', scenario({ pollutants: ['NO2'], background: { NOx: 0.01, NO2: 0.02 } }), /above NOx/],
  ['a target with no background', scenario({ targets: { NOx: { annual: 0.02 } } }), /target cannot be judged/],
  [
    'power with no coefficients',
    scenario({ conversion: { no2: { method: 'power', a: 1 } } }),
    /no2\.b\): It is missing/,
  ],
  ['no receptors', withReceptors({}), /no receptors/],
  ['a reversed grid', withReceptors({ grid: { ...grid, x: [100, 0] } }), /smaller number first/],
  ['a huge grid', withReceptors({ grid: { ...grid, spacing: 0.01 } }), /over the limit/],
  [
    'a grid inside the site',
    withReceptors({
      grid: {
        ...grid,
        site_boundary: [
          [-9, -9],
          [900, -9],
          [-9, 900],
        ],
      },
    }),
    /whole grid/,
  ],
  [
    'a section off its road',
    withReceptors({ sections: { s: { road: 'main', at: [50, 0], offsets: { e: 5 } } } }),
    /50\.0 m from/,
  ],
  ['degrees with no crs', withReceptors({ points: { a: { at: { lon: 139, lat: 35 } } } }), /has no crs/],
  ['a case that is no folder name', scenario({ cases: { '../x': {} } }), /cannot be a folder/],
  ['cases that differ only in case', scenario({ cases: { a: {}, A: {} } }), /share a folder/],
  [
    'a fault in one case',
    scenario({ cases: { a: {}, b: { sources: { main: { width: null } } } } }),
    /In case b: It is missing/,
  ],
])('%s is refused', async (_, content, pattern) => {
  expect(await messages(content)).toEqual([expect.stringMatching(pattern)]);
});

describe('a warning', () => {
  const onward = road({
    path: [
      [0, 500],
      [0, 900],
    ],
  });
  test.each([
    [
      'a height that overrides a viaduct',
      withRoad({ structure: 'viaduct', structure_height: 10 }),
      /whatever the height/,
    ],
    [
      'a group that may be the existing one',
      withRoad({ traffic: { 現況: 'traffic.csv' } }),
      /counts in the project's share/,
    ],
    [
      'swapped coordinates',
      {
        ...withRoad({
          path: [
            [0, -38000],
            [0, -37000],
          ],
        }),
        receptors: { points: { a: { at: [-37500, 20] } } },
      },
      /look swapped/,
    ],
    [
      'a side with the wrong sign',
      withReceptors({ sections: { s: { road: 'main', at: [0, 0], offsets: { west: 6 } } } }),
      /opposite side/,
    ],
    [
      'a section near the end of its road',
      withReceptors({ sections: { s: { road: 'main', at: [0, 480], offsets: { a: 6 } } } }),
      /has 220 m along that line/,
    ],
    ['an assumed height', withRoad({ height: undefined }), /taken to be at grade/],
    ['a missing background', scenario({ pollutants: ['SPM'] }), /no total and no verdict/],
    ['a null that removes nothing', scenario({ cases: { a: { sources: { mian: null } } } }), /Did you mean "main"/],
    ['a grid that stops short', withReceptors({ grid: { ...grid, x: [0, 105] } }), /stops at 100/],
    ['one wind for two heights', scenario({ sources: { a: road(), b: road({ height: 9 }) } }), /heights of 1, 9 m/],
    [
      'a section that runs on over the next road',
      scenario({
        sources: { main: road(), onward },
        receptors: { sections: { s: { road: 'main', at: [0, 450], offsets: { e: 5 } } } },
      }),
      /counted twice/,
    ],
  ])('tells of %s', async (_, content, pattern) => {
    expect(await messages(content, {}, 'warnings')).toEqual([expect.stringMatching(pattern)]);
  });
});
