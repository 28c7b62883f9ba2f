import { expect, test } from 'vitest';
import { hoursFrom, weatherCsv } from '../support/hours.js';
import { expectNear, messages, POINTS, readCsv, ROOT, runSite } from '../support/site.js';
import { example, pointsAt, square, works } from '../support/works.js';

const rose = { 'rose.csv': example('landfill/seasonal-rose.csv') };
const area = (changes) => ({
  type: 'dust',
  polygon: square(0, 0, 100),
  units: 15,
  days_per_month: 20,
  a: 1500,
  c: 1.7,
  ...changes,
});
const dusty = (source, at, changes) =>
  works(source, { pollutants: ['dust'], weather: { seasonal_rose: 'rose.csv' }, receptors: pointsAt(at), ...changes });
const winter = async (...args) =>
  (await runSite(dusty(...args), rose)).results.find(({ period }) => period === 'winter');

test.each([
  [1.7, '3.8838'],
  [2, '0.88740'],
])('the worked value with c = %d', async (c, expected) => {
  expect((await winter(area({ c }), [150, -60])).contribution.toPrecision(5)).toBe(expected);
});

/** The integral by brute force: small steps in angle and in the logarithm of distance. */
function plainIntegral(isInside, [x, y], c) {
  const rows = readCsv(`${ROOT}/scenarios/landfill/seasonal-rose.csv`).filter(({ season }) => season === 'winter');
  const total = rows.reduce((sum, row) => sum + +row.frequency_percent, 0);
  const [angles, step] = [300, 0.002];
  const radii = Array.from({ length: 3200 }, (_, i) => Math.exp((i + 0.5) * step));
  const weights = radii.map((r) => r ** (2 - c) * step);
  return rows.slice(0, 16).reduce((sum, row) => {
    let integral = 0;
    for (let i = 0; i < angles; i++) {
      const bearing = ((POINTS.indexOf(row.direction) - 0.5 + (i + 0.5) / angles) * Math.PI) / 8;
      const [east, north] = [Math.sin(bearing), Math.cos(bearing)];
      for (let k = 0; k < radii.length; k++)
        if (isInside(x + radii[k] * east, y + radii[k] * north)) integral += weights[k];
    }
    return sum + ((row.frequency_percent / total / Math.max(row.mean_speed, 1)) * integral * Math.PI) / 8 / angles;
  }, 0);
}

const within = (x, y, west, south, east, north) => x > west && x < east && y > south && y < north;

test.each([[[20, 20]], [[30, 70]], [[80, 80]], [[100, 20]], [[0, 0]], [[140, -90]]])(
  'an L with a hole is within 0.5%% of brute force at %j',
  async (at) => {
    const polygon = [
      [
        [0, 0],
        [0, 100],
        [50, 100],
        [50, 40],
        [100, 40],
        [100, 0],
      ],
      square(20, 60, 20),
    ];
    const isInside = (x, y) =>
      (within(x, y, 0, 0, 50, 100) || within(x, y, 0, 0, 100, 40)) && !within(x, y, 20, 60, 40, 80);
    expectNear(
      (await winter(area({ polygon }), at)).contribution,
      ((15 * 20 * 1500) / 6600) * plainIntegral(isInside, at, 1.7),
      0.005,
    );
  },
);

test.each([[[60, -20]], [[60, 1]]])('a haul road is too, at %j', async (at) => {
  const road = {
    type: 'dust',
    path: [
      [0, 0],
      [70, 0],
      [200, 0],
    ],
    vehicles_per_day: 300,
    days_per_month: 20,
    surface: 'unpaved',
  };
  expectNear(
    (await winter(road, at)).contribution,
    300 * 20 * 0.23 * plainIntegral((x, y) => within(x, y, 0, -1.75, 200, 1.75), at, 2),
    0.005,
  );
});

test('the contribution is judged against the reference value, and the total against a target', async () => {
  const result = await winter(area(), [150, -60], { background: { dust: 8 }, targets: { dust: { monthly: 10 } } });
  expect(result).toMatchObject({
    unit: 't/km2/month',
    background: 8,
    verdicts: [
      { against: 'reference', met: true },
      { against: 'target', met: false },
    ],
  });
});

test('hourly weather gives the rose of the working hours', async () => {
  const year = weatherCsv(hoursFrom('2021-01-01', 365), ({ hour, i }) => ({
    direction: hour > 8 && hour <= 12 ? 0 : 8,
    speed: 2 + (i % 2),
  }));
  const fall = async (hours) =>
    (await runSite(dusty(area({ hours }), [50, -100], { weather: { hourly: 'y.csv' } }), { 'y.csv': year })).results[0]
      .contribution;
  expect(await fall('13-17')).toBe(0);
  expectNear(await fall('8-12'), 6 * (await fall(undefined)), 1e-9);
});

test.each([
  [
    {
      polygon: [
        [0, 0],
        [100, 100],
        [100, 0],
        [0, 60],
      ],
    },
    /crosses itself/,
  ],
  [{ c: undefined }, /\.c\): It is missing/],
  [{ surface: 'paved' }, /does not apply to a works area/],
])('%j is refused', async (changes, pattern) => {
  expect(await messages(dusty(area(changes), [0, 0]), rose)).toEqual([expect.stringMatching(pattern)]);
});
