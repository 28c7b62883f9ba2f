import { cross, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { explain } from '../../src/index.js';
import { box, briggs, concawe, open, plant, stack, UNSTABLE } from '../support/plant.js';
import { expectNear, site } from '../support/site.js';
import { evaluated } from '../support/report.js';
import { pointsAt, source } from '../support/works.js';

const TIP = { diameter: 1.1, exit_speed: 24 };
const CONDITIONS = {
  unstable: UNSTABLE,
  lid: { ...UNSTABLE, lid: 'effective-height' },
  'low lid': { speed: 2, stability: 'C', lid: 100 },
  downdraft: { ...UNSTABLE, building_effect: 'downdraft' },
  wake: { speed: 5, stability: 'D', building_effect: 'wake' },
  downwash: { kind: 'downwash', stability: 'C' },
  'downwash in a wake': { kind: 'downwash', stability: 'D', building_effect: 'wake' },
  gale: { speed: 20, stability: 'D' },
  weak: { speed: 0.7, stability: 'B' },
  calm: { speed: 0, stability: 'D' },
  between: { speed: 3, stability: 'C-D' },
  anemometer: { speed: 2, stability: 'C', speed_at: 'anemometer' },
  fumigation: { kind: 'fumigation' },
  coast: { kind: 'coastal-fumigation', shore: 200 },
};
const AROUND = {
  weather: { anemometer_height: 10 },
  buildings: { hall: box(60, 40, 35) },
  receptors: pointsAt([0, -800], [15, -200], [-10, -90]),
};
const explained = async (receptor, changes) =>
  (
    await explain(
      site(plant(CONDITIONS, { ...AROUND, sources: { s: stack({}, TIP) }, ...changes }, { direction: 'N' })),
      receptor,
    )
  ).results;

async function expectSteps(receptor, expected) {
  const results = await explained(receptor);
  for (const [name, values] of Object.entries(expected)) {
    const { steps } = results.find(({ period }) => period === `one-hour/${name}`);
    const labels = {
      u: 'Wind at the top',
      rise: 'Rise ΔH',
      he: 'Effective height He',
      sy: 'σy',
      sz: 'σz',
      x: 'Distance downwind',
    };
    const shown = (key) => steps.find((step) => step.name.startsWith(`s: ${labels[key]}`))?.value;
    expectNear(Object.keys(values).map(shown), Object.values(values), 1e-4);
  }
}

test('at a receptor, the steps give the wind at the top, the rise, He, σy and σz', async () => {
  const [atTop, c, d] = [2 * 5.9 ** 0.2, open('C', 3, 800), open('D', 3, 800)];
  await expectSteps('p0', {
    unstable: { ...open('A', 1, 800), rise: 140.15 },
    lid: { ...open('A', 1, 800), he: 199.15 },
    downdraft: { ...open('A', 1, 800), rise: 140.15, he: 169.92 },
    downwash: open('C', 16, 800, 59),
    gale: { ...open('D', 20, 800, 58.34), rise: -0.66 },
    weak: { u: 0.7, rise: 0.65 * briggs(0.003) + 0.35 * concawe(2) },
    calm: { u: 0, rise: briggs(0.01), he: 59 + briggs(0.01) },
    between: { ...c, sy: Math.sqrt(c.sy * d.sy), sz: Math.sqrt(c.sz * d.sz) },
    anemometer: { ...open('C', atTop, 800), rise: concawe(atTop) },
  });
  await expectSteps('p1', { wake: { ...open('D', 5, 200, 92.174), sz: 0.7 * 35 + 0.067 * (200 - 105) } });
});

test('on the axis, they are those of the maximum', async () => {
  await expectSteps('axis/maximum', {
    unstable: { u: 1, he: 199.15 },
    fumigation: { u: 2.5, rise: 70.49, he: 129.49, x: 7855, sy: 0.0733 * 7855 ** 0.889, sz: 0.37 * 7855 ** 0.526 },
  });
});

const emission = { NOx: '500 ml/s', odour: '100000 OU/s' };
const PLANTS = {
  'one stack': {},
  'two stacks and a vent, with NO2 and odour': {
    pollutants: ['NO2', 'odour'],
    conversion: { no2: { method: 'exponential', ozone: { day: 0.028, night: 0.013 } } },
    coefficients: { concawe_from: 2 },
    sources: {
      s: stack({ emission }, TIP),
      low: stack({ at: [20, 30], height: 38, emission }, { diameter: 1.5 }),
      vent: source({ at: [-15, 10], height: 36, emission: { NOx: '5 ml/s', odour: '1000 OU/s' } }),
    },
  },
};

test.each(cross(Object.keys(PLANTS), ['p0', 'p1', 'p2', 'axis/maximum']))(
  "for %s at %s, each step's arithmetic holds, and the sources add up",
  async (name, receptor) => {
    const results = await explained(receptor, PLANTS[name]);
    const periods = new Set(results.map(({ period }) => period));
    expect(periods.size).toBe(Object.keys(CONDITIONS).length - (receptor === 'axis/maximum' ? 0 : 2));
    for (const { pollutant, period, steps, contribution } of results) {
      for (const { name: step, expression, value } of steps) {
        // Far out in a plume's tail, the exponent magnifies the rounding of its seven-digit inputs.
        const tolerance = 1e-5 * Math.max(1, -Math.log(Math.abs(value) || 1) / 10);
        const said = `${pollutant} ${period} ${step}: ${expression} = ${value}`;
        expect.soft(Math.abs(evaluated(expression) - value), said).toBeLessThanOrEqual(tolerance * Math.abs(value));
      }
      const last = ['s', 'low', 'vent'].map((each) => steps.findLast((step) => step.name.startsWith(`${each}: `)));
      const added = sum(last, (step) => step?.value);
      expect.soft(Math.abs(added - contribution), `${pollutant} ${period}`).toBeLessThanOrEqual(1e-5 * contribution);
    }
  },
);
