import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectNear, lines, messages, readCsv, road, runSite } from '../../support/site.js';
import { joint, pointsAt, polar, shaped, source, square, works } from '../../support/works.js';

const files = joint('N,2.5,D,100');
async function hour(sources, oneHour, at = [0, -200], changes = {}, more = {}) {
  const { results } = await runSite(works(sources, { one_hour: oneHour, receptors: pointsAt(at), ...changes }), {
    ...files,
    ...more,
  });
  return results.at(-1);
}
const stated = { direction: 'N', speed: 2.5, stability: 'D' };
const vertical = (sigmaZ, H) => [1.5 - H, 1.5 + H].reduce((sum, h) => sum + Math.exp(-(h ** 2) / (2 * sigmaZ ** 2)), 0);

test.each([
  [undefined, 60],
  [3, 3],
])("a point's plume over %s minutes, as worked separately", async (minutes, used) => {
  const [sigmaY, sigmaZ] = [0.1107 * 200 ** 0.929 * (used / 3) ** 0.2, 0.1046 * 200 ** 0.826];
  const expected =
    (Math.exp(-(15 ** 2) / (2 * sigmaY ** 2)) * vertical(sigmaZ, 5)) /
    (2 * Math.PI * sigmaY * sigmaZ * 2.5 * 0.5 ** 0.25);
  const result = await hour(source({ hours: '8-12', days_per_year: 10 }), { ...stated, minutes }, [15, -200]);
  expectNear(result.contribution, expected, 1e-9);
  expect(result).toMatchObject({ period: 'one-hour', condition: { direction: 0, speed: 2.5, stability: 'D' } });
});

test('a long road across the wind is the line source of its hour, or of its busiest', async () => {
  const long = road({
    path: [
      [-5000, 0],
      [5000, 0],
    ],
  });
  const sigmaZ = 1.5 + 0.31 * (50 - 3.4) ** 0.83;
  const line = (h) =>
    (((523 * ((100 + 10 * h) * 0.051 + h * 0.549)) / 3.6e6) * vertical(sigmaZ, 1)) /
    (Math.sqrt(2 * Math.PI) * sigmaZ * 2.5 * 0.1 ** 0.2);
  expectNear((await hour(long, { ...stated, hour: '8-9' }, [0, -50])).contribution, line(9), 1e-5);
  expectNear((await hour(long, stated, [0, -50])).contribution, line(24), 1e-5);
  expectNear((await hour(long, { ...stated, speed_at: 'source' }, [0, -50])).contribution, line(24) * 0.1 ** 0.2, 1e-5);
});

test("a section's own road keeps the manual's 400 m", async () => {
  const along = { direction: 'N', speed: 3 };
  const receptors = { sections: { s: { road: 's', at: [0, 0], offsets: { east: 30 } } } };
  const section = await hour(road(), along, undefined, { receptors });
  expectNear(
    section.contribution,
    (
      await hour(
        road({
          path: [
            [0, -200],
            [0, 200],
          ],
        }),
        along,
        [30, 0],
      )
    ).contribution,
    0.01,
  );
});

test('a source that does not work in the stated hour gives nothing, with a warning', async () => {
  expect(await messages(works(source({ hours: '8-12' }), { one_hour: { hour: '12-13' } }), files, 'warnings')).toEqual([
    expect.stringMatching(/s will not be working/),
  ]);
  expect((await hour(source({ hours: '8-12' }), { ...stated, hour: '12-13' })).contribution).toBe(0);
});

test.each([
  ['D', 2.5],
  ['G', 1],
  ['B', 0.7],
  ['D', 0],
])('an area and a route equal many points, in class %s at %d m/s', async (stability, speed) => {
  const many = (positions) => ({
    'many.csv': lines(
      'name,x,y,NOx (ml/s)',
      positions.map((at, i) => `${i},${at},${1 / positions.length}`),
    ),
  });
  const table = source({ at: undefined, emission: undefined, from: 'many.csv' });
  const [weather, at] = [{ direction: 10, speed, stability }, [40, -60]];
  const cells = Array.from({ length: 2500 }, (_, i) => [1 + 2 * (i % 50), 1 + 2 * Math.floor(i / 50)]);
  const steps = Array.from({ length: 500 }, (_, i) => [0.1 + i / 5, 0.1 + i / 5]);
  expectNear(
    (await hour(shaped('area', square(0, 0, 100)), weather, at)).contribution,
    (await hour(table, weather, at, {}, many(cells))).contribution,
    0.005,
  );
  expectNear(
    (
      await hour(
        shaped('route', [
          [0, 0],
          [100, 100],
        ]),
        weather,
        at,
      )
    ).contribution,
    (await hour(table, weather, at, {}, many(steps))).contribution,
    0.005,
  );
});

test('the worst direction for one point is straight at the receptor, between two sectors', async () => {
  const { condition } = await hour(source(), {}, polar(800, 191));
  expect(condition).toEqual({ direction: 11, speed: 1, stability: 'G', timeOfDay: 'night' });
});

test.each([
  [
    'two stacks',
    {
      a: source({ height: 40, stack: { wet_gas: '9000 Nm3/h', temperature: 150 } }),
      b: source({ at: [90, 60], height: 25 }),
    },
  ],
  [
    'a road and an area',
    {
      a: road({
        path: [
          [-400, -380],
          [300, -150],
          [900, -200],
        ],
      }),
      b: shaped('area', square(0, 0, 150)),
    },
  ],
])('the worst for %s is the most of every degree, and its named condition gives it again', async (_, sources) => {
  const [choices, at] = [{ speed: [0, 0.7, 1, 1.6, 3], stability: ['A', 'D', 'G'] }, [350, -230]];
  const worst = await hour(sources, choices, at);
  const every = await hour(sources, { ...choices, direction: Array.from({ length: 360 }, (_, i) => i) }, at);
  expect(worst.contribution).toBeGreaterThanOrEqual(every.contribution);
  expectNear(worst.contribution, every.contribution, 0.02);
  const { direction, speed, stability } = worst.condition;
  expect((await hour(sources, { direction, speed, stability }, at)).contribution).toBe(worst.contribution);
});

test('a lid at the height of the plume doubles it', async () => {
  const high = source({ height: 99.999 });
  const [open, closed] = await Promise.all([undefined, 100].map((lid) => hour(high, { ...stated, lid }, [0, -1000])));
  expectNear(closed.contribution, 2 * open.contribution, 1e-3);
});

test('one hour has its own background and standards, and its condition is written', async () => {
  const emission = { NOx: '200 ml/s', SPM: '400 mg/s' };
  const oneHour = { ...stated, background: { NOx: 0.05, NO2: 0.04, SPM: 0.1 }, no2: 'ratio' };
  const content = works(source({ emission }), {
    pollutants: ['NO2', 'SPM'],
    background: { NOx: 0.02, NO2: 0.01, SPM: 0.02 },
    one_hour: oneHour,
  });
  const { results, out } = await runSite(content, files);
  const [nox, no2, spm] = results.slice(3);
  expectNear(no2.total, 0.04 + 0.8 * nox.contribution, 1e-12);
  expect([...no2.verdicts, ...spm.verdicts]).toMatchObject([
    { limit: 0.2, met: true, zone: 'within' },
    { limit: 0.2, met: false },
  ]);
  expect(readCsv(join(out, 'one-hour.csv'))[0]).toMatchObject({
    pollutant: 'NOx',
    direction: '0',
    speed: '2.5',
    stability: 'D',
  });
});

test.each([
  [{ lid: 20 }, {}, /above the lid/],
  [{ direction: 'up' }, {}, /not a direction/],
  [{ hour: '8-12' }, {}, /more than one hour/],
  [{}, { pollutants: ['NO2'], background: { NOx: 0.02, NO2: 0.01 } }, /its own NOx and NO2 backgrounds/],
])('%j is refused', async (oneHour, changes, pattern) => {
  expect(await messages(works(source({ height: 30 }), { one_hour: oneHour, ...changes }), files)).toEqual([
    expect.stringMatching(pattern),
  ]);
});
