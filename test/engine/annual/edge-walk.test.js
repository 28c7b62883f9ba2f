import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { seeded } from '../../../bench/support.js';
import { regimeOf } from '../../../src/dispersion/release.js';
import { Audit } from '../../../src/engine/audit.js';
import { evaluatorFor } from '../../../src/engine/backends.js';
import { evaluate } from '../../../src/engine/evaluate.js';
import { offsetPoint, segmentsOf } from '../../../src/geometry/plane.js';
import { regionOf } from '../../../src/geometry/rings.js';
import { expectNear, road, runSite } from '../../support/site.js';
import { allWeather, polar, shaped, square, works } from '../../support/works.js';

const random = seeded(19);
const between = (least, most) => least * (most / least) ** random();
const plus = ([x, y], [dx, dy]) => [x + dx, y + dy];
const closed = (ring) => [...ring, ring[0]];
const star = (corners, metres) => range(corners).map((i) => polar(metres * between(0.6, 1), (360 * i) / corners));

const AREAS = {
  'a works area': [star(12, 80)],
  'a square with a hole': [square(0, 0, 200), square(20, 20, 170)],
  'a square of 1.5 m': [square(0, 0, 1.5)],
  'a sliver with one side in pieces': [[...range(21).map((i) => polar(40 * i, 70)), plus(polar(800, 70), [0, 0.2])]],
  'a wedge along two edges of a sector': [[[0, 0], polar(400, 11.25), polar(400, 33.75)]],
  '200 edges': [star(200, 600)],
};
const regionFor = (name) => regionOf(AREAS[name].map(closed));
const FOOTPRINTS = {
  ...Object.fromEntries(Object.keys(AREAS).map((name) => [name, { kind: 'area', regions: [regionFor(name)] }])),
  'a long straight route': { kind: 'route', segments: segmentsOf([[[0, 0], polar(3000, 90)]]) },
  'a winding route in two parts': { kind: 'route', segments: segmentsOf([star(30, 300), star(3, 20)]) },
};

/** On corners and edges, a hair off them, on a sector's edge from a corner, and from 10 cm to 30 km away. */
function receptorsAround(edges, pieces = 200) {
  const places = range(Math.min(Math.ceil(pieces / edges.length), 30)).flatMap((i) => {
    const { start, direction, lengthM } = edges[Math.floor(random() * edges.length)];
    const beside = (rightM) => offsetPoint(start, direction, random() * lengthM, rightM);
    return [
      i % 2 ? start : beside(0),
      beside(between(1e-5, 2) * (i % 2 ? 1 : -1)),
      plus(plus(start, polar(between(1, 2000), 11.25 * i)), [i % 3 ? between(1e-5, 1) : 0, 0]),
      ...[between(0.1, 100), between(100, 1500), between(1500, 30_000)].map((m) =>
        plus(start, polar(m, 360 * random())),
      ),
    ];
  });
  const groundM = Float64Array.from(places, () => between(0.1, 100) - 0.2);
  return { xy: Float64Array.from(places.flat()), heightM: 1.5, groundM };
}

function expectAsDirect(job, tile) {
  const cpu = evaluatorFor({ ...job, backend: 'cpu' })(tile);
  expectNear(cpu, evaluatorFor({ ...job, backend: 'direct' })(tile), 0.01);
  const alone = evaluatorFor({ ...job, backend: 'cpu' })({ ...tile, xy: tile.xy.slice(0, 12) });
  expect(alone.slice(0, 6)).toEqual(cpu.slice(0, 6));
}

const only = (direction) => range(16).map((i) => Number(i === direction));
const uneven = () => range(16).map(() => between(0.001, 0.1));
const kind = (speedMS, stability, sourceHeightM, shares, more) => ({
  release: { regime: regimeOf(speedMS), stability, speedMS, sourceHeightM, pathCoefficient: 0.5, ...more },
  shares,
});
const mixed = (heightM, more) => [
  kind(0, 'D', heightM, Array(16).fill(0.002), more),
  kind(0.7, 'B', heightM, uneven(), more),
  kind(1.5, 'A', heightM, uneven(), more),
  kind(2, 'G', heightM, uneven(), more),
];

describe.each([
  ['mixed weather', mixed(3)],
  ['mixed weather, smoothed', mixed(1), true],
  ['exponential NO2 from 60 m', mixed(60, { ageing: { alpha: 0.9, beta: 0.3, perM: 0.02 } })],
  ['one wind', [kind(2, 'A', 1.5, only(9))]],
  ['one wind, smoothed', [kind(2, 'D', 2, only(4))], true],
  ['terrain', mixed(10), false, 0],
])('cpu is within 1%% of direct, whatever the tile, in %s', (_, climate, smoothing = false, groundM) => {
  test.each(Object.entries(FOOTPRINTS))('for %s', (_, footprint) => {
    const sources = [{ footprint, groundM, terms: [{ layer: 0, weight: 1 }] }];
    const job = { kind: 'annual', layerCount: 1, roads: [], families: [{ climate, smoothing, sources }] };
    expectAsDirect(
      job,
      receptorsAround(footprint.segments ?? footprint.regions[0].edges, groundM === undefined ? undefined : 30),
    );
  });
});

test('a road under exponential NO2 goes by the formulas as written, and leaves an area its tables', async () => {
  const changes = {
    pollutants: ['NO2'],
    background: { NO2: 0.012 },
    conversion: { no2: { method: 'exponential', ozone: { day: 0.028, night: 0.013 } } },
  };
  const content = works({ main: road(), yard: shaped('area', square(20, 20, 50)) }, changes);
  const [cpu, direct] = await Promise.all(
    ['cpu', 'direct'].map(async (backend) => {
      const { results } = await runSite(content, allWeather, { backend });
      return results.find(({ pollutant }) => pollutant === 'NO2').groups.map(({ value }) => value);
    }),
  );
  expectNear(cpu, direct, 0.01);
  expect(cpu.map((value, i) => value === direct[i])).toEqual([true, false]);
});

const dustJob = (regions, c) => ({
  kind: 'dust',
  backend: 'cpu',
  layerCount: 3,
  sources: [uneven(), only(8), only(9)].map((share, layer) => ({
    regions,
    c,
    rose: { share, speedMS: range(16).map(() => between(0.5, 5)) },
    terms: [{ layer, weight: 1 }],
  })),
});

describe.each([0.5, 1.7, 2, 5])('dust with c = %s is within 1%% of direct, whatever the tile', (c) => {
  test.each(Object.keys(AREAS))('for %s', (name) => {
    expectAsDirect(dustJob([regionFor(name)], c), receptorsAround(regionFor(name).edges));
  });
});

test('the self-check covers dust, and a season does not depend on the others', async () => {
  const job = dustJob([regionFor('a works area'), regionFor('a square with a hole')], 2);
  const grid = { westM: -200, southM: -200, spacingM: 20, columns: 21, rows: 21, heightM: 1.5 };
  const audit = new Audit();
  const [all] = await evaluate(job, grid, { audit });
  expect(audit.selfCheck.receptors).toBeGreaterThan(2);
  expect(audit.selfCheck.worstErrorPercent).toBeGreaterThan(0);
  expect(audit.selfCheck.worstErrorPercent).toBeLessThan(1);
  expect((await evaluate({ ...job, sources: job.sources.slice(0, 1) }, grid))[0]).toEqual(all);
});
