import { max, range } from 'd3-array';
import { expect, test } from 'vitest';
import { contoursOf } from '../../src/figures/contours.js';
import { hubsOf } from '../../src/figures/sector-steps.js';

const grid = { westM: -400, southM: -400, spacingM: 20, columns: 41, rows: 41, heightM: 1.5 };
const HUB = [3, -7];
const SECTOR = Math.PI / 8;
const places = range(41 * 41).map((i) => [-400 + 20 * (i % 41), -400 + 20 * Math.floor(i / 41)]);
const polar = ([x, y]) => [Math.hypot(x - HUB[0], y - HUB[1]), Math.atan2(x - HUB[0], y - HUB[1])];
const fieldOf = (valueAt) =>
  Float64Array.from(places.map(polar), ([r, angle]) => valueAt(r, (Math.round(angle / SECTOR) + 16) % 16));

/** By the number of edges that a ray to the east crosses. */
const isInside = (rings, [x, y]) =>
  rings
    .flatMap((ring) => ring.slice(1).map((b, i) => [ring[i], b]))
    .filter(([a, b]) => a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])).length %
    2 ===
  1;

test('a step is drawn along the edge of its sector, where plain interpolation gives saw teeth', () => {
  const values = fieldOf((_, sector) => (sector === 1 ? 10 : 1));
  const offEdge = (hubs) => {
    const vertices = contoursOf(grid, values, [3], hubs)[0]
      .rings.flat()
      .map(polar)
      .filter(([r]) => r > 100 && r < 380);
    expect(vertices.length).toBeGreaterThan(20);
    return max(vertices, ([r, angle]) => r * Math.abs(Math.abs(angle - SECTOR) - SECTOR / 2));
  };
  expect(offEdge([HUB])).toBeLessThan(1e-6);
  expect(offEdge([])).toBeGreaterThan(5);
});

test('no receptor changes its value or its band', () => {
  const values = fieldOf((r, sector) => (1 + ((7 * sector) % 5)) * Math.exp(-r / 120));
  const before = values.slice();
  const levels = [0.1, 0.2, 0.5, 1, 2];
  const contours = contoursOf(grid, values, levels, [HUB]);
  expect(contours).not.toEqual(contoursOf(grid, values, levels));
  expect(values).toEqual(before);
  for (const { level, rings } of contours)
    expect(places.filter((at, i) => max(at, Math.abs) < 400 && isInside(rings, at) !== values[i] >= level)).toEqual([]);
});

test('only an unsmoothed long-term mean has steps, and twin stacks are one place', () => {
  const points = [HUB, HUB].map((at) => ({ footprint: { kind: 'point', at } }));
  const hubs = (smoothing, period) => hubsOf({ points, smoothing }, { period });
  expect([hubs(false, 'year'), hubs(true, 'year'), hubs(false, 'one-hour')]).toEqual([[HUB], [], []]);
});
