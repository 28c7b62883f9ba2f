import { join } from 'node:path';
import { cross, max, range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { atPoints, box, concawe, onAxis, open, plant, plume, stack, UNSTABLE } from '../support/plant.js';
import { wordText } from '../support/report.js';
import { expectNear, readCsv, runSite } from '../support/site.js';
import { pointsAt, polar, source } from '../support/works.js';

const resultsOf = async (content) => (await runSite(content)).results;
const buildings = { hall: box(60, 40, 35) };
const TIP = { diameter: 1.1, exit_speed: 24 };
const WORKED = [
  ['unstable', UNSTABLE, 199.15, 3.6535e-6, 625],
  ['lid', { ...UNSTABLE, lid: 'effective-height' }, 199.15, 7.3333e-6, 629],
  ['downdraft', { ...UNSTABLE, building_effect: 'downdraft' }, 169.92, 4.5821e-6, 579],
  ['downwash', { kind: 'downwash', stability: 'C' }, 59, 1.3397e-6, 664],
  ['fumigation', { kind: 'fumigation' }, 129.49, 3.283e-6, 7855],
  ['coast', { kind: 'coastal-fumigation', shore: 200 }, 129.49, 3.8302e-5, 360],
];
const study = (changes, defaults) =>
  plant(Object.fromEntries(WORKED), { buildings, sources: { s: stack({}, TIP) }, ...changes }, defaults);

describe('published values', () => {
  test.each(WORKED)('the worked value for %s', async (name, _, height, value, distance) => {
    const found = onAxis(await resultsOf(study()), name);
    expectNear([found.effectiveHeight, found.contribution], [height, value], 1e-4);
    expect(Math.abs(found.distance - distance)).toBeLessThanOrEqual(1);
    expectNear([Math.hypot(found.x, found.y), found.z], [found.distance, 1.5], 1e-9);
  });

  test('the worked values in a wake', async () => {
    const wake = { speed: 5, stability: 'D', direction: 'N', building_effect: 'wake' };
    const results = await resultsOf(plant({ wake }, { buildings, receptors: pointsAt([0, -200], [0, -800]) }));
    expectNear([onAxis(results, 'wake').effectiveHeight, ...atPoints(results)], [92.174, 8.7069e-7, 2.1216e-6], 1e-4);
  });

  const examined = async (height, NOx, speed) => {
    const sources = { s: source({ height, emission: { NOx } }) };
    return onAxis(await resultsOf(plant({ d: { speed, stability: 'D', minutes: 3 } }, { sources })), 'd');
  };

  test.each([
    [100, '0.2 m3/s', 4, '0.4'],
    [20, '3.6 m3/h', 3, '0.1'],
  ])("the examination's maximum for He = %d, %s and %d m/s is %s ppm", async (height, rate, speed, ppm) =>
    expect((await examined(height, rate, speed)).contribution.toPrecision(1)).toBe(ppm),
  );

  test.each([
    [50, 1],
    [100, 3],
    [200, 9],
  ])("the examination's maximum for He = %d lies at %d km", async (height, km) => {
    expect(Math.round((await examined(height, '1 ml/s', 4)).distance / 1000)).toBe(km);
  });
});

describe('the search', () => {
  const at = (position, height, rate = 1) => stack({ at: position, height, emission: { NOx: `${rate} ml/s` } });
  const LAYOUTS = {
    'one stack': [at([0, 0], 59)],
    'two abreast': [at([0, 0], 59), at([150, 0], 40, 0.8)],
    'two in line': [at([0, 0], 59), at([0, 500], 90, 2)],
    three: [at([0, 0], 59), at([120, 200], 30, 0.6), at([-260, 90], 80, 1.5)],
    'a close pair and one afar': [at([0, 0], 59), at([130, 0], 59), at([900, 0], 59, 1.2)],
  };
  const sourcesOf = (name) => ({ ...LAYOUTS[name] });

  test.each(Object.keys(LAYOUTS))(
    'for %s in a north wind, the maximum is as high as any named receptor',
    async (name) => {
      const conditions = { c: { speed: 3, stability: 'C', direction: 'N' } };
      const places = cross(range(-200, 201, 25), range(-1700, -500, 75));
      const results = await resultsOf(plant(conditions, { sources: sourcesOf(name), receptors: pointsAt(...places) }));
      const { contribution, x, y } = onAxis(results, 'c');
      expect(contribution / max(atPoints(results))).toBeGreaterThanOrEqual(0.99);
      const there = await resultsOf(plant(conditions, { sources: sourcesOf(name), receptors: pointsAt([x, y]) }));
      expectNear(atPoints(there), [contribution], 1e-9);
    },
  );

  test.each(Object.keys(LAYOUTS))('for %s in any wind, the maximum is that of a scan by hand', async (name) => {
    const stacks = LAYOUTS[name].map(({ at: place, height, emission }) => [
      place,
      height + concawe(3),
      parseFloat(emission.NOx),
    ]);
    let highest = 0;
    for (const degrees of range(0, 360, 4)) {
      const [east, north] = polar(1, degrees);
      const placed = stacks.map(([[x, y], ...rest]) => [x * east + y * north, x * north - y * east, ...rest]);
      for (const along of range(600, 2200, 80)) {
        const plumes = placed
          .filter(([x]) => along > x)
          .map(([x, y, he, rate]) => [open('C', 3, along - x, he), y, rate]);
        for (const across of range(-400, 401, 20))
          highest = Math.max(
            highest,
            sum(plumes, ([own, y, rate]) => rate * plume(own, across - y)),
          );
      }
    }
    const results = await resultsOf(plant({ c: { speed: 3, stability: 'C' } }, { sources: sourcesOf(name) }));
    expectNear(onAxis(results, 'c').contribution, highest, 0.01);
  });

  test('two identical stacks give twice one, in every condition', async () => {
    const results = await resultsOf(study({ sources: { a: stack({}, TIP), b: stack({}, TIP) } }));
    for (const [name, , height, value, distance] of WORKED) {
      const found = onAxis(results, name);
      expectNear([found.effectiveHeight, found.contribution], [height, 2 * value], 1e-4);
      expect(Math.abs(found.distance - distance)).toBeLessThanOrEqual(1);
    }
  });

  test('with two stacks, a lid at the effective height lies at the higher', async () => {
    const [heights, distances] = [
      [40 + concawe(1), 59 + concawe(1)],
      [400, 630, 1200],
    ];
    const results = await resultsOf(
      plant(
        { lid: { ...UNSTABLE, direction: 'N', lid: 'effective-height' } },
        {
          sources: { low: stack({ height: 40 }), high: stack() },
          receptors: pointsAt(...distances.map((x) => [0, -x])),
        },
      ),
    );
    const byHand = (x) =>
      sum(cross(heights, range(-40, 41)), ([he, n]) => plume(open('A', 1, x, he + 2 * n * heights[1])));
    expectNear(atPoints(results), distances.map(byHand), 1e-6);
    expectNear(onAxis(results, 'lid').contribution, max(range(400, 900), byHand), 1e-4);
  });
});

describe('the output', () => {
  test('each condition is judged with its own background, or else the default', async () => {
    const results = await resultsOf(
      plant(
        { usual: UNSTABLE, dirty: { ...UNSTABLE, background: { SO2: 0.099 } }, coast: WORKED[5][1] },
        { pollutants: ['SO2'], sources: { s: stack({ emission: { SO2: '1000 ml/s' } }) } },
        { background: { SO2: 0.07 } },
      ),
    );
    for (const [name, total, met] of [
      ['usual', 0.0736535, true],
      ['dirty', 0.1026535, false],
      ['coast', 0.108302, false],
    ]) {
      const { verdicts } = onAxis(results, name, 'SO2');
      expect(verdicts).toMatchObject([{ against: 'standard', statistic: 'total', limit: 0.1, met }]);
      expectNear(verdicts[0].value, total, 1e-5);
    }
  });

  test('results.csv has each period and its distance in metres, and fumigation only on the axis', async () => {
    const rows = readCsv(join((await runSite(study({ receptors: pointsAt([0, -600]) }))).out, 'results.csv'));
    for (const [name, { kind = '' }, , value, distance] of WORKED) {
      const own = rows.filter(({ period, group }) => period === `one-hour/${name}` && group === '');
      const row = (statistic) => own.find((each) => each.receptor === 'axis/maximum' && each.statistic === statistic);
      expect([row('distance').unit, row('contribution').unit]).toEqual(['m', 'ppm']);
      expect(Math.abs(row('distance').value - distance)).toBeLessThanOrEqual(1);
      expectNear(Number(row('contribution').value), value, 1e-4);
      expect(own.some(({ receptor }) => receptor === 'p0')).toBe(!kind.includes('fumigation'));
    }
  });
});

describe('a condition that cannot arise', () => {
  const coast = (shore) => ({ kind: 'coastal-fumigation', shore });
  const downdraft = { ...UNSTABLE, building_effect: 'downdraft' };

  test.each([
    // 6·√466 is 129.52 m, just over the effective height.
    ['far from the shore', coast(466), undefined],
    ['beside a low building', downdraft, { hall: box(60, 40, 23) }],
    ['far from a building', downdraft, { hall: box(60, 40, 35, [0, 196]) }],
    ['above a wake', { ...UNSTABLE, building_effect: 'wake' }, { hall: box(60, 40, 20) }],
  ])('%s, it says so and has no row', async (_, never, its) => {
    const { results, warnings, notes, out } = await runSite(
      plant({ usual: UNSTABLE, never }, { buildings: its, receptors: pointsAt([0, -600]) }),
    );
    expect([...new Set(results.map(({ period }) => period))]).toEqual(['one-hour/usual']);
    expect(readCsv(join(out, 'results.csv')).filter(({ period }) => period !== 'one-hour/usual')).toEqual([]);
    for (const said of [warnings, notes]) expect(JSON.stringify(said)).toMatch(/never.{1,3} cannot arise/);
  });

  test.each([
    ['the shore', coast(400), undefined],
    ['a building', downdraft, { hall: box(60, 40, 24) }],
  ])('just within reach of %s, it has a value', async (_, near, its) => {
    expect(onAxis(await resultsOf(plant({ near }, { buildings: its })), 'near').contribution).toBeGreaterThan(0);
  });

  test.each([
    ['en', undefined],
    ['ja', { ...pointsAt([0, -600]), grid: { x: [-500, 500], y: [-500, 500], spacing: 250 } }],
  ])('with nothing else to compute, a whole run in %s still writes its report', async (language, receptors) => {
    const { results, out } = await runSite(
      plant({ seaside: coast(5000) }, { language, receptors }),
      {},
      { only: undefined },
    );
    expect(results).toEqual([]);
    expect(wordText(out).join('\n')).toMatch(/seaside.*129\.5/);
  });
});
