import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate } from '../../src/engine/evaluate.js';
import { segmentsOf } from '../../src/geometry/plane.js';
import { Inputs } from '../../src/tables/files.js';
import { readWindByHour } from '../../src/weather/wind-by-hour.js';
import { expectNear, HOURS, ISLAND, road, runSite, scenario } from '../support/site.js';

const island = await readWindByHour({ file: join(ISLAND, 'wind-by-hour.csv') }, new Inputs());
const steady = (direction, weakShare) =>
  HOURS.map(() => ({
    share: Array.from({ length: 16 }, (_, i) => (i === direction ? 1 - weakShare : 0)),
    speedMS: Array(16).fill(2),
    weakShare,
  }));
// One direction alone leaves nothing to hide the error of a single plume, its tails included.
const winds = [island, steady(4, 0), steady(1, 0), steady(0, 0.05), steady(0, 1)];

async function expectAgreement(path, shape, receptors) {
  const terms = winds.map((wind, layer) => ({ layer, wind, emission: HOURS }));
  const job = {
    kind: 'annual',
    families: [],
    layerCount: winds.length,
    roads: [{ segments: segmentsOf([path]), shape, terms }],
  };
  const [cpu, direct] = await Promise.all(
    ['cpu', 'direct'].map((backend) => evaluate({ ...job, backend }, receptors, { workers: 1 })),
  );
  cpu.forEach((layer, i) => expectNear(layer, direct[i], 0.01));
}

const atGrade = { widthM: 6.8, sourceHeightM: 1, barrier: false };

test('cpu is within 1% of direct on a grid that holds the centre line and the bends', () => {
  const path = [
    [0, -500],
    [0, 0],
    [40, 0],
    [60, 20],
    [30, 60],
  ];
  return expectAgreement(path, atGrade, { westM: -40, southM: -40, spacingM: 4, columns: 31, rows: 31, heightM: 1.5 });
});

test('and a hair to either side of the centre line, far from the origin', () => {
  const [x, y] = [512_345, 3_912_345];
  const receptors = [-1e-2, -1e-4, -1e-7, 0, 1e-7, 1e-4, 1e-2].map((dx) => ({ at: [x + dx, y + 7], heightM: 1 }));
  return expectAgreement(
    [
      [x, y - 300],
      [x, y + 300],
    ],
    atGrade,
    receptors,
  );
});

test('and for random roads, from 10 cm to 20 km away', () => {
  const unit = fc.integer({ min: 0, max: 10_000 }).map((n) => n / 10_000);
  const turn = fc.oneof(
    unit,
    fc.integer({ min: 0, max: 15 }).map((n) => n / 16),
  );
  const step = ([x, y], metres, turns) => [
    x + metres * Math.sin(2 * Math.PI * turns),
    y + metres * Math.cos(2 * Math.PI * turns),
  ];
  const property = fc.asyncProperty(
    fc.array(fc.tuple(unit, turn), { minLength: 1, maxLength: 3 }),
    fc.record({
      widthM: fc.constantFrom(1, 3, 6.8, 14, 30, 100),
      sourceHeightM: fc.constantFrom(0, 1, 4, 12, 30),
      barrier: fc.boolean(),
    }),
    fc.array(fc.tuple(fc.nat(), unit, turn, fc.constantFrom(1, 1.5, 10)), { minLength: 40, maxLength: 40 }),
    (legs, shape, places) => {
      const path = legs.reduce(
        (points, [size, turns]) => [...points, step(points.at(-1), 10 ** (0.5 + 3 * size), turns)],
        [[0, 0]],
      );
      const receptors = places.map(([n, size, turns, heightM]) => ({
        at: step(path[n % path.length], 10 ** (5.3 * size - 1), turns),
        heightM,
      }));
      return expectAgreement(path, shape, receptors);
    },
  );
  return fc.assert(property, { seed: 20261221, numRuns: 100 });
});

test.each(['cpu', 'direct'])('%s writes the same bytes with 1, 2 or 4 workers', async (backend) => {
  const grid = { x: [-300, 300], y: [-200, 200], spacing: backend === 'cpu' ? 3 : 10 };
  const content = scenario({
    sources: {
      main: road({
        path: [
          [-200, -300],
          [0, 0],
          [300, 100],
        ],
      }),
    },
    receptors: { points: { a: { at: [5, 5] }, b: { at: [50, 5], height: 9 } }, grid },
  });
  const bytes = async (workers) => {
    const { out, files } = await runSite(content, {}, { backend, workers, only: ['results', 'grids'] });
    return files.map((name) => readFileSync(join(out, name)).toString('base64'));
  };
  const alone = await bytes(1);
  expect(alone).toHaveLength(5);
  expect(await bytes(2)).toEqual(alone);
  expect(await bytes(4)).toEqual(alone);
});
