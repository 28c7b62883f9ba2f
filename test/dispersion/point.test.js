import { describe, expect, test } from 'vitest';
import { BY_CLASS, RECALLED, SIGMA_Y, SIGMA_Z } from '../../data/point.js';
import { STABILITIES } from '../../data/weather.js';
import { oneHourAt } from '../../src/dispersion/one-hour.js';
import { heatCalS } from '../../src/dispersion/plume-rise.js';
import { longTermAt } from '../../src/dispersion/point-annual.js';
import { breaksAround, integrate } from '../../src/dispersion/quadrature.js';
import { releaseOf } from '../../src/dispersion/release.js';
import { fieldAt } from '../../src/dispersion/sectors.js';
import { powerLawM, sigmaM } from '../../src/dispersion/sigmas.js';
import { contributions, expectNear } from '../support/site.js';
import { joint, pointsAt, polar, source, works } from '../support/works.js';

describe.each(['cpu', 'direct'])('on %s', (backend) => {
  test.each([
    ['N,2.5,D,100', 4.7981e-4],
    ['N,2.5,B-C,100', 2.568e-4],
    ['N,0.7,D,100', 4.4368e-4],
    ['calm,0,D,100', 2.7768e-5],
  ])('the worked value of %s', async (row, expected) => {
    const [value] = await contributions(works(source()), joint(row), { backend });
    if (backend === 'direct') expect(value.toExponential(4)).toBe(expected.toExponential(4));
    expectNear(value, expected, 1e-3);
  });

  test('wind reaches only its sector, half on the edge, and calm reaches all', async () => {
    const receptors = pointsAt(...[180, 191.24, 191.25, 191.26, 0].map((degrees) => polar(200, degrees)));
    const wind = await contributions(works(source(), { receptors }), joint('N,2.5,D,100'), { backend });
    expectNear(
      wind,
      [1, 1, 0.5, 0, 0].map((part) => part * 4.7981e-4),
      1e-3,
    );
    expectNear(
      await contributions(works(source(), { receptors }), joint('calm,0,D,100'), { backend }),
      Array(5).fill(2.7768e-5),
      1e-3,
    );
  });
});

test('working hours and days scale the mean', async () => {
  const [value] = await contributions(
    works(source({ hours: ['8-12', '13-15'], days_per_year: 73 })),
    joint('N,2.5,D,100'),
  );
  expectNear(value, 4.7981e-4 / 4 / 5, 1e-3);
});

test('σ is continuous at every break, within 0.6%', () => {
  const breaks = [SIGMA_Y, SIGMA_Z]
    .flatMap(Object.values)
    .flatMap((pieces) => pieces.slice(0, -1).map(([, , x]) => [pieces, x]));
  expect(breaks).toHaveLength(19);
  for (const [pieces, x] of breaks) expectNear(powerLawM(pieces, x + 1e-6), powerLawM(pieces, x), 0.006);
});

test.each(
  STABILITIES.flatMap((each) => [
    [each, false],
    [each, true],
  ]),
)('the sector plume of %s conserves mass, smoothed: %s', (stability, smoothing) => {
  const [release, R] = [{ regime: 'wind', stability, speedMS: 3, sourceHeightM: 20 }, 700];
  const top = 20 + 8 * sigmaM(SIGMA_Z, stability, R);
  const column = (direction, r) => (direction === 3 ? integrate((z) => longTermAt(release, r, z), 0, top, [20]) : 0);
  const edges = Array.from({ length: 32 }, (_, i) => 11.25 * i);
  const flux =
    integrate((degrees) => fieldAt(column, ...polar(R, degrees), smoothing), 0, 360, edges) * (Math.PI / 180) * R * 3;
  expectNear(flux, 1, 1e-5);
});

describe('one hour', () => {
  const setting = { sigmaY: SIGMA_Y, sigmaYFactor: 1 };
  const puff = ({ stability, regime, speedMS }, x, y, heights) => {
    const { gamma } = BY_CLASS[stability];
    const alpha = BY_CLASS[stability].alpha + (regime === 'calm' ? 0.2 : 0);
    const at = (t) =>
      (Math.exp(-((x - speedMS * t) ** 2 + y ** 2) / (2 * (alpha * t) ** 2)) *
        heights.reduce((sum, h) => sum + Math.exp(-(h ** 2) / (2 * (gamma * t) ** 2)), 0)) /
      ((2 * Math.PI) ** 1.5 * alpha ** 2 * gamma * t ** 3);
    return integrate(
      (log) => at(Math.exp(log)) * Math.exp(log),
      -3,
      22,
      Array.from({ length: 25 }, (_, i) => i - 3),
      1e-9,
    );
  };

  test.each(STABILITIES)('the puffs of %s equal their time integral', (stability) => {
    for (const [regime, speedMS] of [
      ['weak', 0.7],
      ['calm', 0],
    ]) {
      const release = { regime, stability, speedMS, sourceHeightM: 5 };
      for (const [x, y] of [
        [200, 0],
        [30, 40],
        [-60, 10],
      ])
        expectNear(oneHourAt(release, x, y, 1.5, setting), puff(release, x, y, [3.5, 6.5]), 1e-6);
    }
  });

  test('a calm puff under a lid is the sum over very many mirrors', () => {
    const release = { regime: 'calm', stability: 'B', speedMS: 0, sourceHeightM: 50 };
    let sum = 0;
    for (let n = -20_000; n <= 20_000; n++)
      sum += oneHourAt({ ...release, sourceHeightM: 50 + 200 * n }, 900, 0, 1.5, setting);
    expectNear(oneHourAt(release, 900, 0, 1.5, { ...setting, lidM: 100 }), sum, 1e-3);
  });

  test.each([300, 1500, 20_000])('the plume keeps its mass under a lid, %d m downwind', (x) => {
    const release = { regime: 'wind', stability: 'B', speedMS: 2, sourceHeightM: 60 };
    const column = (y) => integrate((z) => oneHourAt(release, x, y, z, { ...setting, lidM: 150 }), 0, 150);
    expectNear(2 * integrate(column, -2 * x, 2 * x, breaksAround(0, x / 10, 2 * x)), 1, 1e-5);
  });
});

describe('a stack of 10 Nm³/s at 200 °C, 50 m high', () => {
  const heat = heatCalS(10, 200, RECALLED);
  const heightIn = (speedMS, isDay, tip) =>
    releaseOf({ heightM: 50, stack: { heatCalS: heat, tip } }, { speedMS, stability: 'D', isDay }, 50, RECALLED)
      .sourceHeightM;

  // Worked separately: QH = 574,092, whose square root is 757.689 and fourth root 27.5262.
  test('rises as worked separately', () => {
    const [day, night, atTwo] = [1.4 * 27.5262 * 8.83253, 1.4 * 27.5262 * 5.62341, 0.175 * 757.689 * 0.594604];
    expectNear(heat, 574_092, 1e-9);
    expectNear(
      [heightIn(4, true), heightIn(0, true), heightIn(0, false)],
      [50 + 0.175 * 757.689 * 0.353553, 50 + day, 50 + night],
      1e-4,
    );
    expectNear(heightIn(0.7, false), 50 + 0.65 * night + 0.35 * atTwo, 1e-4);
  });

  test('is washed down once the wind passes two thirds of the exit speed', () => {
    const tip = { diameterM: 2, exitSpeedMS: 12 };
    expect(heightIn(8, true, tip)).toBe(heightIn(8, true));
    expect(heightIn(12, true, tip)).toBe(48);
  });
});
