import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { contributions, expectNear, ISLAND, lines, POINTS, road, scenario, trafficCsv } from '../support/site.js';

const wind = readFileSync(join(ISLAND, 'wind-by-hour.csv'), 'utf8');
const xy = fc.tuple(fc.integer({ min: -400, max: 400 }), fc.integer({ min: -400, max: 400 }));
const layout = fc.record({
  path: fc.uniqueArray(xy, { minLength: 2, maxLength: 4, selector: String }),
  points: fc.array(xy, { minLength: 6, maxLength: 6 }),
  counts: fc.array(fc.tuple(fc.nat(2000), fc.integer({ min: 1, max: 300 })), { minLength: 24, maxLength: 24 }),
});

// Each back end's own accuracy bounds what a rearrangement may change.
describe.each([
  ['direct', 1e-5],
  ['cpu', 5e-3],
])('on %s', (backend, accuracy) => {
  const nox = ({ path, points, counts }, files) => {
    const receptors = {
      points: Object.fromEntries([...points, ...path.slice(0, 1)].map((at, i) => [`p${i}`, { at }])),
    };
    const tables = { 'traffic.csv': trafficCsv((hour) => counts[hour - 1]), ...files };
    return contributions(scenario({ sources: { main: road({ path }) }, receptors }), tables, { backend });
  };
  const holds = (extra, check) => fc.assert(fc.asyncProperty(layout, extra, check), { seed: 16, numRuns: 10 });

  test('doubling the traffic doubles NOx', () =>
    holds(fc.constant(2), async (site, factor) => {
      const more = { ...site, counts: site.counts.map((pair) => pair.map((count) => count * factor)) };
      expectNear(
        await nox(more),
        (await nox(site)).map((value) => value * factor),
        1e-12,
      );
    }));

  test('turning site and wind by steps of 22.5° turns the field', () =>
    holds(fc.integer({ min: 1, max: 15 }), async (site, steps) => {
      const [cos, sin] = [Math.cos((steps * Math.PI) / 8), Math.sin((steps * Math.PI) / 8)];
      const turn = ([x, y]) => [x * cos + y * sin, y * cos - x * sin];
      const turnedWind = wind.replace(/,([NESW]+),/g, (_, name) => `,${POINTS[(POINTS.indexOf(name) + steps) % 16]},`);
      const turned = { ...site, path: site.path.map(turn), points: site.points.map(turn) };
      expectNear(await nox(turned, { 'wind.csv': turnedWind }), await nox(site), accuracy);
    }));

  test('splitting a path changes nothing', () =>
    holds(fc.integer({ min: 1, max: 99 }), async (site, percent) => {
      const [from, to, ...rest] = site.path;
      const cut = from.map((value, i) => value + ((to[i] - value) * percent) / 100);
      expectNear(await nox({ ...site, path: [from, cut, to, ...rest] }), await nox(site), accuracy);
    }));

  test("the order of a table's rows changes nothing", () =>
    holds(fc.nat(), async (site, seed) => {
      const shuffled = (text) => {
        const [headings, ...rows] = text.trim().split('\n');
        return lines(
          headings,
          fc.sample(fc.shuffledSubarray(rows, { minLength: rows.length }), { seed, numRuns: 1 })[0],
        );
      };
      const files = {
        'wind.csv': shuffled(wind),
        'traffic.csv': shuffled(trafficCsv((hour) => site.counts[hour - 1])),
      };
      expect(files['wind.csv']).not.toBe(wind);
      expect(await nox(site, files)).toEqual(await nox(site));
    }));
});
