import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { cityFiles } from '../../../bench/city-scenario.js';
import { Audit } from '../../../src/engine/audit.js';
import { evaluateBands } from '../../../src/engine/annual/bands/evaluate.js';
import { planBands } from '../../../src/engine/annual/bands/plan.js';
import { evaluate } from '../../../src/engine/evaluate.js';
import { planAnnual } from '../../../src/engine/annual/plan.js';
import { warnOfEngine } from '../../../src/assessment/cautions.js';
import { Warnings } from '../../../src/faults.js';
import { gridPoint } from '../../../src/geometry/grid.js';
import { segmentsOf } from '../../../src/geometry/plane.js';
import { loadScenario } from '../../../src/scenario/load.js';
import { expectNear, folderWith, runSite, scenario } from '../../support/site.js';

/** Every fifth direction is strong, and the others are this part of it. */
const rose = (part, weakShare) =>
  Array(24).fill({ share: range(16).map((i) => (i % 5 ? 0.06 * part : 0.06)), speedMS: Array(16).fill(2), weakShare });
const ROSES = { even: rose(1, 0.2), uneven: rose(0.31, 0), sharp: rose(0.025, 0), 'gaps and weak wind': rose(0, 0.25) };

function oneRoad([widthM, sourceHeightM, spacingM, path], wind) {
  const grid = { westM: -70 * spacingM, southM: -50 * spacingM, spacingM, columns: 190, rows: 131, heightM: 1.5 };
  const terms = [1, 3].map((size, layer) => ({ layer, wind, emission: range(24).map((hour) => size + layer * hour) }));
  const roads = [{ shape: { widthM, sourceHeightM, barrier: sourceHeightM > 5 }, segments: segmentsOf([path]), terms }];
  return { grid, job: { kind: 'annual', backend: 'cpu', layerCount: 2, roads, families: [] } };
}

// A short link alone is the hardest case, since nothing averages its errors out.
const ROADS = {
  'a short link': [
    7,
    1,
    10,
    [
      [3.7, 0],
      [8, 2],
    ],
  ],
  'a road along a row of receptors': [
    7,
    1,
    10,
    [
      [0, 0],
      [200, 0],
    ],
  ],
  'a bend on a fine grid': [
    3,
    1,
    0.5,
    [
      [0, 0],
      [9, 4],
      [12, 20],
    ],
  ],
  'a wide road': [
    100,
    1,
    5,
    [
      [0, 0],
      [40, 30],
    ],
  ],
  'a low viaduct': [
    22,
    6,
    10,
    [
      [0, 0],
      [20, 5],
    ],
  ],
  'a coarse grid': [
    7,
    1,
    100,
    [
      [37, 0],
      [100, 80],
    ],
  ],
  'a road far outside the grid': [
    7,
    1,
    10,
    [
      [9000, 4000],
      [9300, 4000],
    ],
  ],
};

test.each(Object.keys(ROSES).flatMap((wind) => Object.keys(ROADS).map((name) => [name, wind])))(
  'bands are within 1%% at every receptor for %s, in %s wind',
  async (name, wind) => {
    const { grid, job } = oneRoad(ROADS[name], ROSES[wind]);
    const planned = planBands(job.roads, 2, grid);
    expect(planned.others).toEqual([]);
    const banded = await evaluateBands(planned.job, 0, { workers: 1 }, () => {});
    // Integrating at each receptor is itself held to `direct`, here on a sample and elsewhere in full.
    (await evaluate(job, grid, { workers: 1 })).forEach((layer, l) => expectNear(banded[l], layer, 0.009));
    const sample = range(0, banded[0].length, 251);
    const [direct] = await evaluate(
      { ...job, backend: 'direct' },
      sample.map((i) => ({ at: gridPoint(grid, i), heightM: 1.5 })),
    );
    expectNear(
      sample.map((i) => banded[0][i]),
      direct,
      0.01,
    );
  },
);

test.each([
  ['beside a short viaduct', 32, 6.5, 1.25, [11, 5]],
  ['beside a short, wide road', 32, 1, 1.1, [0.4, 0.2]],
  ['beside a long viaduct', 30, 4.5, 1.7, [170, 45]],
  ['where the near field covers the whole grid', 80, 1, 1, [20, 5]],
])('bands are within 1%% %s, in uneven wind', async (_, widthM, heightM, spacingM, end) => {
  const { job } = oneRoad([widthM, heightM, spacingM, [[0.3, 0], end]], ROSES.uneven);
  const grid = { westM: -20 * spacingM, southM: -20 * spacingM, spacingM, columns: 41, rows: 41, heightM: 1.5 };
  const [banded] = await evaluateBands(planBands(job.roads, 2, grid).job, 0, { workers: 1 }, () => {});
  expectNear(banded, (await evaluate({ ...job, backend: 'direct' }, grid, { workers: 1 }))[0], 0.01);
});

test('roads whose field has deep holes are left to be integrated at each receptor', () => {
  for (const [road, wind] of [
    [ROADS['a short link'], rose(0, 0)],
    [
      [
        5,
        25,
        5,
        [
          [0, 0],
          [10, 0],
        ],
      ],
      rose(1, 0),
    ],
  ]) {
    const { grid, job } = oneRoad(road, wind);
    expect(planBands(job.roads, 2, grid).others).toEqual(job.roads);
  }
});

test.each([false, true])(
  'a town whose widths all differ (%s) is within 1%% of direct, with the same bytes on any workers',
  async (widthsDiffer) => {
    const [owner] = (await loadScenario(join(folderWith(cityFiles({ links: 160, widthsDiffer })), 'scenario.yaml')))
      .cases;
    const job = (backend) => planAnnual([{ owner, pollutant: 'NOx' }], backend);
    const [one] = await evaluate(job('cpu'), owner.grid, { workers: 1 });
    expect(
      Buffer.from((await evaluate(job('cpu'), owner.grid, { workers: 3 }))[0].buffer).equals(Buffer.from(one.buffer)),
    ).toBe(true);
    const sample = range(0, one.length, 397);
    const [direct] = await evaluate(
      job('direct'),
      sample.map((i) => ({ at: gridPoint(owner.grid, i), heightM: 1.5 })),
    );
    expectNear(
      sample.map((i) => one[i]),
      direct,
      0.01,
    );
  },
);

test('a run records its self-check, unless it is direct itself', async () => {
  const content = scenario({ receptors: { grid: { x: [-100, 100], y: [-100, 100], spacing: 20 } } });
  const recorded = async (backend) =>
    JSON.parse(readFileSync(join((await runSite(content, {}, { backend })).out, 'run.json'))).selfCheck;
  const { receptors, worstErrorPercent } = await recorded('cpu');
  expect(receptors).toBeGreaterThanOrEqual(3);
  expect(worstErrorPercent).toBeGreaterThan(0);
  expect(worstErrorPercent).toBeLessThan(1);
  expect(await recorded('direct')).toBeUndefined();
});

test('the self-check finds values that are 2% off, and warns', async () => {
  const { grid, job } = oneRoad(ROADS['a short link'], ROSES.even);
  const [audit, warnings] = [new Audit(), new Warnings()];
  audit.check(
    job,
    grid,
    (await evaluate(job, grid)).map((layer) => layer.map((value) => 1.02 * value)),
    0,
  );
  expectNear(audit.selfCheck.worstErrorPercent, 2, 0.05);
  warnOfEngine(
    [{ place: { file: 'a' }, roads: [], points: [], dust: [], oneHours: [] }],
    { backend: 'cpu', audit },
    warnings,
  );
  expect(warnings.list()).toMatchObject([{ cause: expect.stringContaining('2.0% from the formulas') }]);
});
