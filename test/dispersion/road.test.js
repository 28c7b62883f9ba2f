import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { integrate } from '../../src/dispersion/quadrature.js';
import { roadAnnualMean } from '../../src/dispersion/road-annual.js';
import { alongPath, baseOf, inSection, sectionSources } from '../../src/dispersion/road-line.js';
import { roadPlume, roadPuff, roadSigmas } from '../../src/dispersion/road-point.js';
import { roadEmission, roadSourceHeightM } from '../../src/emissions/road-emission.js';
import { segmentsOf } from '../../src/geometry/plane.js';
import { run } from '../../src/index.js';
import { expectNear, folderWith, HOURS, ISLAND } from '../support/site.js';

const pathBase = (segments, receptor, road) => baseOf(alongPath(segments, receptor), road);
const setting = { widthM: 6.8, sourceHeightM: 1, barrier: false, receptorHeightM: 1.5 };

test('the worked values of road no3 agree to 5 digits', async () => {
  const { results } = await run(join(ISLAND, 'scenario.yaml'), { case: 'no3', only: [], out: folderWith() });
  const digits = (receptor) =>
    results
      .find((each) => each.receptor === receptor && each.pollutant === 'NOx')
      .groups.map(({ value }) => value.toExponential(4));
  expect(digits('no3/west')).toEqual(['1.7651e-4', '1.0603e-4']);
  expect(digits('no3/east')).toEqual(['1.6678e-4', '9.5060e-5']);
});

describe('a point on a road', () => {
  test('has the widths worked separately 100 m beyond the edge', () => {
    // 100^0.81 = 41.6869 and 100^0.83 = 45.7088
    expectNear(Object.values(roadSigmas(103.4, setting)), [3.4 + 19.176, 1.5 + 14.1697], 1e-5);
    expectNear(roadSigmas(103.4, { ...setting, barrier: true }).sigmaZM, 4 + 14.1697, 1e-5);
    expect(roadSigmas(2, setting)).toEqual({ sigmaYM: 3.4, sigmaZM: 1.5 });
  });

  test('carries all its mass through a plane downwind', () => {
    const column = (y) => integrate((z) => roadPlume(50, y, { ...setting, receptorHeightM: z }), 0, 200, [5, 20]);
    expectNear(integrate(column, -200, 200, [-20, 0, 20]), 1, 1e-6);
  });

  test('gives nothing upwind and half abreast', () => {
    expect(roadPlume(-1e-5, 2, setting)).toBe(0);
    for (const x of [-1e-9, 0, 1e-9]) expect(roadPlume(x, 2, setting)).toBe(roadPlume(1, 2, setting) / 2);
  });

  test('in weak wind is the time integral of a puff from t₀ on', () => {
    const [alpha, gamma, r] = [0.3, 0.18, 12];
    const puff = (t) => {
      const vertical = [0.5, 2.5].reduce((sum, h) => sum + Math.exp(-(h * h) / (2 * (gamma * t) ** 2)), 0);
      return (
        (Math.exp(-(r * r) / (2 * (alpha * t) ** 2)) * vertical) / ((2 * Math.PI) ** 1.5 * alpha ** 2 * gamma * t ** 3)
      );
    };
    expectNear(
      roadPuff(r, gamma, setting),
      integrate((v) => puff(1 / v) / v ** 2, 0, 0.6 / 6.8),
      1e-6,
    );
  });

  test('has a finite puff at the source itself', () => {
    const level = { ...setting, receptorHeightM: 1 };
    expectNear(roadPuff(0, 0.18, level), roadPuff(1e-4, 0.18, level), 1e-6);
  });
});

describe('a line', () => {
  test('across the wind gives the infinite line source', () => {
    const sigmaZ = 1.5 + 0.31 * (30 - 3.4) ** 0.83;
    const vertical = Math.exp(-(0.5 ** 2) / (2 * sigmaZ ** 2)) + Math.exp(-(2.5 ** 2) / (2 * sigmaZ ** 2));
    const base = pathBase(
      segmentsOf([
        [
          [0, -5000],
          [0, 5000],
        ],
      ]),
      [30, 123],
      setting,
    );
    expectNear(base[12], vertical / (Math.sqrt(2 * Math.PI) * sigmaZ), 1e-6);
    expect(base[4]).toBe(0);
  });

  test.each([
    [5, 20],
    [40, 300],
    [-200, 900],
  ])('equals a plain sum over sources 1 cm apart, at (%d, %d)', (x, y) => {
    const plain = Array.from({ length: 16 }, (_, d) => {
      const [wx, wy] = [-Math.sin((d * Math.PI) / 8), -Math.cos((d * Math.PI) / 8)];
      let sum = 0;
      for (let s = 0.005; s < 500; s += 0.01) {
        const [dx, dy] = [x - 0.6 * s, y - 0.8 * s];
        sum += 0.01 * roadPlume(dx * wx + dy * wy, dx * wy - dy * wx, setting);
      }
      return sum;
    });
    const base = pathBase(
      segmentsOf([
        [
          [0, 0],
          [300, 400],
        ],
      ]),
      [x, y],
      setting,
    );
    plain.forEach((value, d) => expect(Math.abs(base[d] - value)).toBeLessThan(1e-4 * Math.max(...plain)));
  });

  test("in the manual's section is 57 sources that stand for 400 m", () => {
    const sources = sectionSources();
    expect(sources).toHaveLength(57);
    expect(sources.reduce((sum, { lengthM }) => sum + lengthM, 0)).toBe(400);
    expect(sources.find(({ alongM }) => alongM === 20).lengthM).toBe(6);
  });

  test("has a section whose offsets are to the right of the road's direction", () => {
    const [fromEast, fromWest] = [4, 12].map((d) => baseOf(inSection([0, 1], 10), setting)[d]);
    expect(fromEast).toBe(0);
    expect(fromWest).toBeGreaterThan(0);
  });
});

test('the day puff serves hours 8 to 19', () => {
  const wind = HOURS.map(() => ({ share: Array(16).fill(0), speedMS: Array(16).fill(0), weakShare: 1 }));
  const base = [...Array(16).fill(0), 24, 48];
  const served = HOURS.map((hour) =>
    roadAnnualMean(
      base,
      wind,
      HOURS.map((each) => Number(each === hour)),
    ),
  );
  expect(served).toEqual([...Array(7).fill(2), ...Array(12).fill(1), ...Array(5).fill(2)]);
});

test('3,600 vehicles an hour at 1 g/km are 1 mg a metre and second', () => {
  expect(roadEmission({ small: [1800], large: [900] }, { small: [1], large: [2] }, 1000)).toEqual([1]);
});

test.each([
  ['at-grade', 0, 0, 1],
  ['at-grade', 0, 3, 4],
  ['embankment', 6, 0, 4],
  ['embankment', 6, 3, 10],
  ['cut', 5, 0, 1],
  ['cut', 5, 2, 3],
  ['viaduct', 12, 0, 13],
])('the source height of %s, %d m, with a barrier of %d m is %d m', (structure, height, barrier, expected) => {
  expect(roadSourceHeightM(structure, height, barrier)).toBe(expected);
});
