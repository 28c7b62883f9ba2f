// The search against every wind and weather, on seeded random sites.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { planOneHour } from '../../../src/engine/one-hour/plan.js';
import { worstHourAt } from '../../../src/engine/one-hour/worst.js';
import { loadScenario } from '../../../src/scenario/load.js';
import { box, stack } from '../../support/plant.js';
import { road, runSite, scenario, site } from '../../support/site.js';

const [SEED, RUNS] = [Number(process.env.KAZASHIMO_SEED ?? 1), Number(process.env.KAZASHIMO_RUNS ?? 1)];

function dice(seed) {
  let state = (7919 * seed) % 2147483647;
  const between = (from, to) => from + ((to - from) * (state = (state * 48271) % 2147483647)) / 2147483647;
  const place = (reach) => [between(-reach, reach), between(-reach, reach)];
  const emission = () => ({ NOx: `${10 ** between(-1, 1)} ml/s` });
  const oneOf = (...items) => items[Math.floor(between(0, items.length))];
  const chimney = (reach, low, high, keys) =>
    stack(
      { at: place(reach), height: between(low, high), emission: emission(), ...keys },
      { wet_gas: `${10 ** between(3, 5.3)} Nm3/h`, diameter: between(0.6, 3) },
    );
  const machine = (reach, keys) => ({
    type: 'point',
    at: place(reach),
    height: between(1, 8),
    emission: emission(),
    ...keys,
  });
  const area = (reach) => {
    const [[x, y], stretch] = [place(reach), oneOf(1, 1, 0.1)];
    const corner = (i, radius) => [x + radius * Math.cos(i * 0.9), y + stretch * radius * Math.sin(i * 0.9)];
    return {
      type: 'area',
      height: between(1, 6),
      emission: emission(),
      polygon: range(7).map((i) => corner(i, between(30, 120))),
    };
  };
  const street = (reach) => road({ path: [place(reach), place(reach)], width: between(3, 30), height: oneOf(1, 1, 9) });
  return { between, place, oneOf, chimney, machine, area, street };
}

const several = (count, make) => range(count).map(make);
const FEW = { speed: [0.7, 1, 3], stability: ['A', 'D', 'G'] };
const AGEING = {
  pollutants: ['NO2'],
  conversion: { no2: { method: 'exponential', ozone: { day: 0.03, night: 0.01 } } },
};

/** Each gives its sources, how far out the receptors lie, and the step in degrees of the exhaustive search. */
const SITES = {
  'machines with narrow plumes': (d) => ({
    sources: several(9, () => d.machine(250)),
    reach: 900,
    keys: { minutes: 3, ...FEW },
  }),
  'machines with wide plumes': (d) => ({
    sources: several(6, () => d.machine(40)),
    reach: 50,
    keys: { minutes: 60, speed: [0.5, 1], stability: ['A', 'B'] },
  }),
  'tall stacks': (d) => ({ sources: several(3, () => d.chimney(400, 40, 200)), reach: d.oneOf(800, 12_000) }),
  'stacks in a stable night': (d) => ({
    sources: several(4, () => d.chimney(300, 20, 80)),
    reach: 5000,
    keys: { speed: 2, stability: 'F', minutes: 3 },
  }),
  'stacks under a lid': (d) => ({
    sources: several(3, () => d.chimney(200, 30, 90)),
    reach: 3000,
    step: 1,
    count: 2,
    keys: { speed: [0.7, 2], stability: ['A', 'D'], lid: d.oneOf(150, 'effective-height') },
  }),
  'stacks among buildings': (d) => ({
    sources: several(3, () => d.chimney(50, 15, 50)),
    reach: 700,
    keys: { ...FEW, building_effect: d.oneOf('wake', 'wake', 'downdraft') },
    more: {
      buildings: {
        a: box(d.between(15, 90), d.between(8, 40), d.between(12, 35), d.place(40)),
        b: box(20, 60, 28, d.place(120)),
      },
    },
  }),
  'sources on uneven ground, as NO2': (d) => ({
    sources: [
      ...several(2, () => d.chimney(300, 20, 60, { ground: d.between(0, 40) })),
      ...several(3, () => d.machine(300, { ground: d.between(0, 40) })),
    ],
    reach: 1500,
    keys: FEW,
    more: { terrain: { gaps: 0, stable: 0.35 }, ...AGEING },
  }),
  'areas, from inside and out': (d) => ({
    sources: several(2, () => d.area(70)),
    reach: 130,
    step: 1,
    count: 2,
    keys: { speed: [0.7, 1], stability: d.oneOf('B', 'D', 'G') },
  }),
  'roads and a machine': (d) => ({
    sources: [...several(4, () => d.street(300)), d.machine(200)],
    reach: 200,
    step: 0.5,
    keys: { speed: [0, 0.7, 1.5], stability: 'D' },
  }),
  'long roads, from afar': (d) => ({ sources: several(3, () => d.street(6000)), reach: 15_000, step: 0.5 }),
  'roads as NO2': (d) => ({ sources: several(5, () => d.street(200)), reach: 120, step: 1, more: AGEING }),
};

const totalOf = (layers) => sum(layers.slice(0, -2));

async function caseOf({ sources, keys, more }, receptors = { points: { p: { at: [0, 0] } } }) {
  const content = scenario({
    ...{ weather: { wind_by_hour: 'wind.csv' }, annual: false, receptors, ...more },
    sources: Object.fromEntries(sources.map((each, i) => [`s${i}`, each])),
    one_hour: { speed_at: 'source', ...keys },
  });
  return (await loadScenario(site(content))).cases[0];
}

function expectWorst(job, at, heightM, groundM, step) {
  const every = totalOf(
    worstHourAt({ ...job, backend: 'direct', directions: range(0, 360, step) }, at, heightM, groundM),
  );
  expect(totalOf(worstHourAt(job, at, heightM, groundM)), `at ${at}`).toBeGreaterThanOrEqual(0.99 * every);
}

test.each(Object.keys(SITES))(
  'never misses the worst hour by 1 percent: %s',
  { timeout: 120_000 * RUNS },
  async (name) => {
    for (const seed of range(SEED, SEED + 2 * RUNS)) {
      const d = dice(seed);
      const { reach, step = 0.2, count = 5, ...layout } = SITES[name](d);
      const owner = await caseOf(layout);
      const job = planOneHour(owner, owner.oneHours[0], layout.more?.pollutants?.[0] ?? 'NOx');
      for (let i = 0; i < count; i++) expectWorst(job, d.place(reach), d.oneOf(1.5, 1.5, 12), d.between(0, 120), step);
    }
  },
);

test("nor at a road's section, whose sources come in one by one", async () => {
  const offsets = { a: -3.5, b: 5, c: 12, d: 60 };
  const owner = await caseOf({ sources: [road()] }, { sections: { s: { road: 's0', at: [0, 0], offsets } } });
  const job = planOneHour(owner, owner.oneHours[0], 'NOx', owner.receptors[0]);
  for (const { at } of owner.receptors) expectWorst(job, at, 1.5, undefined, 0.1);
});

test('a grid has the same values on any number of workers, and checks itself', async () => {
  const d = dice(SEED);
  const content = scenario({
    ...{ weather: undefined, annual: false, one_hour: { speed_at: 'source' } },
    sources: { a: d.machine(50), b: d.machine(50), c: d.chimney(50, 20, 40) },
    receptors: { grid: { x: [-200, 200], y: [-200, 200], spacing: 10 } },
  });
  const options = { only: ['results', 'grids'] };
  const [one, two] = [
    await runSite(content, {}, { ...options, workers: 1 }),
    await runSite(content, {}, { ...options, workers: 2 }),
  ];
  const read = ({ out }, name) => readFileSync(join(out, name));
  expect(read(two, 'grids/base/NOx-one-hour.tif').equals(read(one, 'grids/base/NOx-one-hour.tif'))).toBe(true);
  const { receptors, worstErrorPercent } = JSON.parse(read(one, 'run.json')).selfCheck;
  expect(receptors).toBeGreaterThan(2);
  expect(worstErrorPercent).toBeLessThan(1);
});
