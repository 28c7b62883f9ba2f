import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { seeded } from '../../../bench/support.js';
import { Audit } from '../../../src/engine/audit.js';
import { evaluatorFor } from '../../../src/engine/backends.js';
import { evaluate, secondsFor } from '../../../src/engine/evaluate.js';
import { placedOn } from '../../../src/engine/hourly/evaluate.js';
import { planHourly } from '../../../src/engine/hourly/plan.js';
import { gridPoint } from '../../../src/geometry/grid.js';
import { loadScenario } from '../../../src/scenario/load.js';
import { road, site, trafficCsv } from '../../support/site.js';
import { square } from '../../support/works.js';
import { changingWeather, hourByHour, yearCsv } from '../../support/year.js';

const SEED = Number(process.env.KAZASHIMO_SEED ?? 1);
const WEATHERS = {
  'a whole rose': changingWeather([0.2, 0.6, 0.9, 1.1, 1.8, 2.9, 6.3]),
  // With no weak wind, most receptors get only the far tails of plumes.
  'two winds': yearCsv('direction,speed,stability', (i) => (i % 5 ? 'N,4,F' : 'ESE,3,D')),
};

async function jobOf(changes, weather) {
  const content = hourByHour({ pollutants: ['NO2'], background: { NOx: 0.016, NO2: 0.012 }, ...changes });
  const [owner] = (await loadScenario(site(content, { 'hours.csv': WEATHERS[weather], 'visits.csv': trafficCsv() })))
    .cases;
  // Without the background, a daily value hides no error.
  const job = planHourly(owner, 'cpu');
  for (const output of job.outputs) output.dailyBackground &&= output.dailyBackground.map(() => 0);
  return job;
}

/** Compares every layer with `direct`, at some of the receptors. */
async function expectAsDirect(job, layers, sample) {
  const exact = await evaluate({ ...job, backend: 'direct' }, sample, { workers: 1 });
  const errors = exact.flatMap((layer, l) =>
    sample.map(({ index }, i) => Math.abs(layers[l][index] - layer[i]) / Math.max(layer[i], 1e-15)),
  );
  if (process.env.SHOW) console.log('ERR', expect.getState().currentTestName, Math.max(...errors));
  expect(Math.max(...errors)).toBeLessThan(0.01);
}

/** Links of any length, width and height, with traffic that is uneven from hour to hour. */
async function linksJob(count, halfM, weather, random) {
  const sources = range(count).map((i) => {
    const [x, y, angle, lengthM] = [
      halfM * (2 * random() - 1),
      halfM * (2 * random() - 1),
      7 * random(),
      3 * 300 ** random(),
    ];
    const path = [
      [x, y],
      [x + lengthM * Math.cos(angle), y + lengthM * Math.sin(angle)],
    ];
    return [`n${i}`, road({ path, width: [5.5, 13, 30][(i + SEED) % 3], ...(i % 4 === 3 && { height: 12 }) })];
  });
  const job = await jobOf({ sources: Object.fromEntries(sources) }, weather);
  for (const each of job.roads)
    each.emissions = each.emissions.map((byHour) => byHour.map((value) => value * random() ** 4));
  return job;
}

const gridOf = (columns, rows, spacingM) => ({
  ...{ columns, rows, spacingM, heightM: 1.5 },
  ...{ westM: (-columns * spacingM) / 2, southM: (-rows * spacingM) / 2 },
});

test.each([
  ['a lone link, far out', 1, 'a whole rose', gridOf(470, 430, 60)],
  ['a few links on a fine grid', 5, 'a whole rose', gridOf(211, 197, 2)],
  ['a town', 30, 'a whole rose', gridOf(131, 70, 15)],
  ['a village', 14, 'two winds', gridOf(121, 119, 10)],
])('through the boxes, %s agrees with direct', async (_, count, weather, grid) => {
  const random = seeded(SEED + count);
  const job = await linksJob(count, Math.min(-grid.westM, 800), weather, random);
  if (count === 1) Object.assign(job, { outputs: job.outputs.slice(0, 1), layerCount: 3 });
  expect(placedOn(job, grid).grid).toBeDefined();
  const layers = await evaluate(job, grid, { workers: 1 });
  const indices = [
    ...range(+process.env.SHOW || 80).map(() => Math.floor(random() * layers[0].length)),
    layers[0].length - 1,
  ];
  await expectAsDirect(
    job,
    layers,
    indices.map((index) => ({ index, at: gridPoint(grid, index), heightM: 1.5 })),
  );
});

test('the boxes give the same bytes on any workers, with progress, a self-check and a stop', async () => {
  const [job, grid] = [await linksJob(30, 600, 'a whole rose', seeded(3)), gridOf(140, 50, 10)];
  const [audit, costs] = [new Audit(), []];
  const layers = await evaluate(job, grid, { workers: 1, audit, onCost: (seconds) => costs.push(seconds) });
  expect(await evaluate(job, grid, { workers: 3 })).toEqual(layers);
  expect(audit.selfCheck.receptors).toBeGreaterThan(2);
  expect(audit.selfCheck.worstErrorPercent).toBeLessThan(1);
  expect(costs.length).toBeGreaterThan(8);
  expect(costs.reduce((a, b) => a + b) / secondsFor(job, grid)).toBeCloseTo(1, 9);
  const stop = new AbortController();
  await expect(evaluate(job, grid, { workers: 1, signal: stop.signal, onCost: () => stop.abort() })).rejects.toThrow();
});

test('a receptor in the far tail of every plume is left to the formulas', async () => {
  const job = await jobOf(
    {
      sources: {
        link: road({
          path: [
            [0, 0],
            [10, 0],
          ],
        }),
      },
    },
    'two winds',
  );
  const sample = [
    [0, -500],
    [400, -500],
  ].map((at, index) => ({ at, index, heightM: 1.5 }));
  const first = evaluatorFor(job)({ xy: Float64Array.from(sample.flatMap(({ at }) => at)), heightM: 1.5 });
  expect([first[0], first[1]].map(Number.isNaN)).toEqual([false, true]);
  await expectAsDirect(job, await evaluate(job, sample), sample);
});

const emission = { NOx: '30 ml/s' };
const SPREAD = {
  'a speck': { type: 'area', height: 3, polygon: square(3000, 2000, 1) },
  'a hooked area': {
    type: 'area',
    height: 3,
    polygon: [
      [0, 0],
      [120, 0],
      [120, 90],
      [90, 90],
      [90, 20],
      [0, 40],
    ],
  },
  'a thin strip': {
    type: 'area',
    height: 8,
    polygon: [
      [0, 0],
      [700, 300],
      [700, 301],
      [0, 1],
    ],
  },
  'a route': {
    type: 'route',
    height: 5,
    path: [
      [-250, 0],
      [0, 0],
      [60, 300],
    ],
  },
  'a stack': {
    type: 'point',
    at: [0, 0],
    height: 40,
    stack: { wet_gas: '9000 Nm3/h', temperature: 150, diameter: 0.8 },
  },
};

test.each(
  Object.keys(SPREAD).flatMap((name) => [
    [name, 'a whole rose', false, 0],
    [name, 'two winds', true, 0],
    [name, 'two winds', false, 10],
  ]),
)('by rings, %s in %s (smoothed %s, hills of %i m) agrees with direct', async (name, weather, smoothing, hillsM) => {
  const random = seeded(SEED);
  const job = await jobOf({ sources: { a: { ...SPREAD[name], emission } }, sector_smoothing: smoothing }, weather);
  for (const { sources, releases } of job.outlets) {
    sources[0].groundM = 0;
    for (const release of releases) release.pathCoefficient = 0.5;
  }
  // On a corner, on an edge, inside, in line with an edge, and anywhere out to 5 km.
  const anywhere = () => range(2).map(() => Math.sign(random() - 0.5) * 5 * 1000 ** random());
  const sample = [
    [0, 0],
    [50, 0],
    [100, 15],
    [-400, 0],
    [0, -300],
    ...range(process.env.SHOW / 10 || 15).map(anywhere),
  ].map((at, index) => ({
    ...{ at, index, heightM: 1.5, groundM: hillsM * random() },
  }));
  await expectAsDirect(job, await evaluate(job, sample, { workers: 1 }), sample);
});

test.each(Object.keys(WEATHERS))('a wake and a car park in %s agree with direct', async (weather) => {
  const factors = { NOx: { small: 0.1, large: 1 } };
  const sources = {
    vent: { type: 'point', at: [0, 0], height: 22, emission },
    park: {
      type: 'car-park',
      polygon: square(-90, 30, 40),
      traffic: { project: 'visits.csv' },
      distance: 500,
      factors,
    },
  };
  const buildings = { hall: { polygon: square(5, -20, 40), height: 20 } };
  const job = await jobOf({ sources, buildings, building_effect: 'wake' }, weather);
  expect(job.outlets[0].releases.some(({ wake }) => wake)).toBe(true);
  const sample = range(40).map((index) => ({
    index,
    at: [index % 3 ? 0 : -70, 60 - 20 * 1.12 ** index],
    heightM: 1.5,
  }));
  await expectAsDirect(job, await evaluate(job, sample, { workers: 1 }), sample);
});
