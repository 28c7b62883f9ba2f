import { expect, test } from 'vitest';
import { excludedBy, gridMaximum } from '../../src/assessment/grid.js';
import { contourGeojson } from '../../src/exports/geojson.js';
import { contourLevels, contoursOf } from '../../src/figures/contours.js';

const grid = (columns, rows) => ({ westM: 100, southM: 200, spacingM: 10, columns, rows, heightM: 1.5 });
const corners = (ring) => [...new Set(ring.map(String))].sort();
const area = (ring) => ring.slice(1).reduce((sum, [x, y], i) => sum + ring[i][0] * y - x * ring[i][1], 0) / 2;
const bands = (...args) => JSON.parse(contourGeojson(contoursOf(...args), {}, undefined)).features;

test('a contour lies between the receptors, with no half-cell shift', () => {
  const [{ rings }] = contoursOf(grid(3, 4), Float64Array.of(0, 0, 0, 0, 4, 0, 0, 0, 0, 0, 0, 0), [1]);
  expect(rings.map(corners)).toEqual([['102.5,210', '110,202.5', '110,217.5', '117.5,210']]);
});

test('bands stop at the outermost receptors, and tile the area above the lowest level', () => {
  const features = bands(grid(3, 2), Float64Array.of(0, 10, 20, 0, 10, 20), [5, 12]);
  expect(features.map(({ properties }) => properties)).toEqual([
    { lower: 5, upper: 12 },
    { lower: 12, upper: null },
  ]);
  expect(features.map(({ geometry }) => geometry.coordinates.flat().map(area))).toEqual([[70], [80]]);
});

test('a band around a higher one has a hole, wound the other way', () => {
  const [band] = bands(grid(3, 3), Float64Array.of(0, 0, 0, 0, 10, 0, 0, 0, 0), [2, 5]);
  expect(band.geometry.coordinates.map((polygon) => polygon.map(area))).toEqual([[128, -50]]);
});

test.each([
  [
    [0, 0.0034],
    [0.00002, 0.00005, 0.0001, 0.0002, 0.0005, 0.001, 0.002],
  ],
  [
    [0.031, 0.0405],
    [0.032, 0.034, 0.036, 0.038, 0.04],
  ],
  [[0, 0], []],
])('the levels for %j are round', (values, levels) => {
  expect(contourLevels(Float64Array.from(values))).toEqual(levels);
});

test('the maximum outside a site may lie on its boundary or in its hole', () => {
  const values = Float64Array.of(1, 2, 1, 1, 9, 3, 1, 1, 1);
  const square = (low, high) =>
    [
      [low, low],
      [high, low],
      [high, high],
      [low, high],
      [low, low],
    ].map(([x, y]) => [100 + x, 200 + y]);
  const outside = (siteBoundary) => gridMaximum(grid(3, 3), values, excludedBy({ siteBoundary }));
  expect(outside()).toEqual({ at: [110, 210], value: 9 });
  expect(outside([[square(0, 20)]])).toEqual({ at: [120, 210], value: 3 });
  expect(outside([[square(-5, 25), square(8, 12)]]).value).toBe(9);
});
