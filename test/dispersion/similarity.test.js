import { mean, range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { STABILITIES } from '../../data/weather.js';
import { breaksAround, integrate } from '../../src/dispersion/quadrature.js';
import { alongPath } from '../../src/dispersion/road-line.js';
import { inAir, roadPlume, roadPuff } from '../../src/dispersion/road-point.js';
import { flowSpread, solvedSpeedMS } from '../../src/dispersion/road-similarity.js';
import { airOf, perObukhovM, sharedAir } from '../../src/dispersion/surface-layer.js';
import { segmentsOf } from '../../src/geometry/plane.js';
import { downwindOf } from '../../src/weather/directions.js';
import { plainPoint } from '../support/similarity.js';
import { expectNear } from '../support/site.js';

const SITE = { roughnessM: 0.1, anemometerHeightM: 10 };
const ROAD = { widthM: 7, sourceHeightM: 1, barrier: false, receptorHeightM: 1.5 };
const roadIn = (speed, stability, changes, site = SITE) =>
  inAir({ ...ROAD, ...changes }, airOf(speed, stability, site));

/** Beside the middle of a 1 km road that runs north. */
function beside(road, eastM, degrees = 270) {
  const sources = alongPath(
    segmentsOf([
      [
        [0, -500],
        [0, 500],
      ],
    ]),
    [eastM, 0],
  );
  return sources.plume(downwindOf(degrees), road) + sources.puff(0, road);
}

test.each([
  ['B', [0.21533, 2.052, 4.7855, 24.485, 0.31803], 0.06068],
  ['D', [0.17372, 1.5409, 3.5459, 10.376, 0.091765], 0.1225],
  ['F', [0.10344, 0.984, 2.2882, 7.8126, 0.082623], 0.2602],
])('the worked values of class %s', (stability, steps, value) => {
  const road = roadIn(2, stability);
  const { speedMS, sigmaZM, sigmaYM, meander } = flowSpread(50, 7, road.flow);
  expect([road.flow.frictionMS, speedMS, sigmaZM, sigmaYM, meander].map((each) => Number(each.toPrecision(5)))).toEqual(
    steps,
  );
  expect(Number(beside(road, 50).toPrecision(4))).toBe(value);
});

test('G takes the L of F, and a class between two the mean of their 1/L', () => {
  expectNear(
    ['G', 'A-B', 'C-D'].map((each) => perObukhovM(each, 0.1)),
    [0.071, (-0.125 - 0.066) / 2, -0.01],
    1e-12,
  );
});

describe.each([0.001, 0.1, 1])('over a roughness of %s m', (roughnessM) => {
  const site = { ...SITE, roughnessM };

  test('a point gives what a plain iteration of the formulas gives', () => {
    for (const stability of STABILITIES)
      for (const [speed, H, x, y] of [
        [0.2, 1, 30, 5],
        [0.5, 0, 0.3, 0.2],
        [1.1, 8, 200, -30],
        [6, 1, 4000, 300],
        [2, 1, -20, 3],
      ]) {
        const road = roadIn(speed, stability, { sourceHeightM: H }, site);
        const plain = plainPoint({ speed, stability, z0: roughnessM, H })(x, y);
        expectNear(roadPlume(x, y, road) + roadPuff(Math.hypot(x, y), 0, road), plain, 1e-6);
      }
  });

  test('the speed between knots is that which is solved there', () => {
    for (const stability of 'ADF') {
      const { flow } = roadIn(1, stability, { initialSpreadM: 0.2 }, site);
      const distances = range(400).map((i) => 0.01 * 1.04 ** i);
      // The wind's profile has a corner at 2z₀, which a cubic rounds off.
      expectNear(
        distances.map((x) => flowSpread(x, 7, flow).speedMS),
        distances.map((x) => solvedSpeedMS(x, flow)),
        roughnessM < 1 ? 1e-6 : 2e-3,
      );
    }
  });
});

test.each([
  ['B', 50, 1],
  ['D', 300, 8],
  ['F', 20, 0],
])(
  'in class %s, the flux through a plane %s m downwind is the emission, less what meanders',
  (stability, x, sourceHeightM) => {
    const road = roadIn(2, stability, { sourceHeightM });
    const { speedMS, sigmaYM, sigmaZM, meander } = flowSpread(x, 7, road.flow);
    const upTo = (at) =>
      integrate((z) => at({ ...road, receptorHeightM: z }), 0, sourceHeightM + 10 * sigmaZM, [sourceHeightM]);
    const plume = upTo((each) => integrate((y) => roadPlume(x, y, each), -10 * sigmaYM, 10 * sigmaYM, [0]));
    expectNear((speedMS * plume) / (1 - meander), 1, 1e-6);
    // The rest passes through a cylinder of that radius.
    expectNear(speedMS * (plume + upTo((each) => 2 * Math.PI * x * roadPuff(x, 0, each))), 1, 1e-6);
  },
);

test('under a lid the whole flux stays in the layer', () => {
  for (const x of [100, 3000]) {
    const road = roadIn(2, 'B', { lidM: 60 });
    const { speedMS, meander } = flowSpread(x, 7, road.flow);
    const flux = integrate(
      (z) => 2 * Math.PI * x * roadPuff(x, 0, { ...road, receptorHeightM: z }),
      0,
      60,
      breaksAround(1, 1, 60),
    );
    expectNear(speedMS * flux, meander, 1e-6);
  }
});

describe.each([...'ADF'])('as the wind of class %s falls to calm', (stability) => {
  test('no value jumps, downwind or upwind', () => {
    for (const eastM of [10, 150, -50]) {
      const at = (speed) => beside(roadIn(speed, stability), eastM);
      for (const speed of [0.1, 0.4, 0.45, 0.5, 0.7, 1, 1.2, 2]) expectNear(at(speed - 1e-6), at(speed + 1e-6), 1e-3);
      expect([0.1, 0.4].map(at)).toEqual([at(0), at(0)]);
    }
  });

  test('the mean round the compass keeps its level', () => {
    const meanAt = (speed) => mean(range(0, 360, 10), (degrees) => beside(roadIn(speed, stability), 50, degrees));
    expectNear(meanAt(0), meanAt(0.5), 0.02);
  });
});

test('a shared air with its factor gives what the air itself gives', () => {
  const airs = STABILITIES.flatMap((stability) => [0, 0.6, 1.9, 7].map((speed) => airOf(speed, stability, SITE)));
  for (const air of airs) {
    const [shared, factor] = sharedAir(air);
    expectNear(factor * beside(inAir(ROAD, shared), 40), beside(inAir(ROAD, air), 40), 1e-6);
  }
  expect(sum(airs, (air) => Number(sharedAir(air)[1] !== 1))).toBeGreaterThan(airs.length / 2);
});

test('with no initial spread, a receptor in the line of the exhaust has a finite value', () => {
  expect(beside(roadIn(2, 'D', { initialSpreadM: 0, sourceHeightM: 1.5 }), 0)).toBeLessThan(Infinity);
});
