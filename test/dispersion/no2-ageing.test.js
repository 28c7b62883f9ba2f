import { range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import {
  atPoints,
  briggs,
  concawe,
  find,
  onAxis,
  open,
  plant,
  plume,
  sectorPlume,
  SIGMA_Z,
  stack,
  UNSTABLE,
} from '../support/plant.js';
import { wordText } from '../support/report.js';
import { expectNear, HOURS, lines, road, runSite, scenario } from '../support/site.js';
import { joint, pointsAt, source, works } from '../support/works.js';

const exponential = { method: 'exponential', ozone: { day: 0.028, night: 0.013 } };
const AGED = { pollutants: ['NO2'], conversion: { no2: exponential } };
const KINDS = { stack: [0.83, 0.0062], ship: [0.83, 0.0062], machine: [0.8, 0.208] };

function share(kind, isDay, r) {
  const [[alpha, gamma], beta] = [KINDS[kind], isDay ? 0.3 : 0];
  return 1 - (alpha / (1 + beta)) * (Math.exp(-gamma * (isDay ? 0.028 : 0.013) * r) + beta);
}
const no2 = (results, keys) => atPoints(results, { pollutant: 'NO2', ...keys });
const ratios = (results, keys) =>
  no2(results, keys).map((value, i) => value / atPoints(results, { pollutant: 'NOx', ...keys })[i]);
const DISTANCES = [150, 1000, 3000];
const receptors = pointsAt(...DISTANCES.map((r) => [0, -r]));
const SOURCES = {
  stack: stack({ height: 20 }),
  machine: source(),
  ship: source({ emission: undefined, ships: [{ count: 1, power: '2000 PS', load: 0.5 }] }),
};

describe('point sources', () => {
  test('`all` takes every NOx as NO2, and needs no background', async () => {
    const keys = { pollutants: ['NO2'], conversion: { no2: 'all' } };
    expectNear(no2((await runSite(works(source(), keys), joint('N,2.5,D,100'))).results), [4.7981e-4], 1e-4);
    expectNear(onAxis((await runSite(plant({ a: UNSTABLE }, keys))).results, 'a', 'NO2').contribution, 3.6535e-6, 1e-4);
  });

  test('the worked value: a stack by day, at 1,000 m', async () => {
    const { results } = await runSite(plant({ a: UNSTABLE }, { ...AGED, receptors: pointsAt([0, -1000]) }));
    expectNear(ratios(results), [0.27175], 2e-5);
  });

  test.each(Object.keys(SOURCES))('one hour of a %s, by day and night, in wind and calm', async (kind) => {
    const conditions = {
      day: { speed: 2, stability: 'C' },
      night: { speed: 2, stability: 'F' },
      noon: { speed: 2, stability: 'D', hour: '12-13' },
      calm: { speed: 0, stability: 'F' },
    };
    const { results } = await runSite(
      plant(conditions, { ...AGED, receptors, sources: { s: SOURCES[kind] } }, { direction: 'N' }),
    );
    for (const name of Object.keys(conditions))
      expectNear(
        ratios(results, { period: `one-hour/${name}` }),
        DISTANCES.map((r) => share(kind, /day|noon/.test(name), r)),
        1e-9,
      );
  });

  test("NO2's maximum is its own, further off than that of NOx", async () => {
    const { results } = await runSite(plant({ c: { speed: 3, stability: 'C' } }, AGED));
    const values = range(500, 3000).map((x) => share('stack', true, x) * plume(open('C', 3, x)));
    const [{ contribution, distance }, highest] = [onAxis(results, 'c', 'NO2'), Math.max(...values)];
    expectNear(contribution, highest, 1e-5);
    expect(Math.abs(distance - 500 - values.indexOf(highest))).toBeLessThanOrEqual(1);
    expect(distance).toBeGreaterThan(onAxis(results, 'c').distance);
  });

  const WEATHER = {
    'joint.csv': lines('direction,speed,stability,frequency_percent,time_of_day', 'N,2.5,D,30,day', 'N,2.5,D,70,night'),
  };
  function annual(kind, r, part = (isDay) => share(kind, isDay, r)) {
    const height = SOURCES[kind].height;
    const u = 2.5 * (height / 10) ** 0.25;
    const nox = sectorPlume({ he: height + (kind === 'stack' ? concawe(u) : 0), u, sz: SIGMA_Z.D(r) }, r);
    return nox * (0.3 * part(true) + 0.7 * part(false));
  }

  test.each([
    ['stack', 'direct', 1e-6],
    ['machine', 'direct', 1e-6],
    ['stack', 'cpu', 0.01],
    ['machine', 'cpu', 0.01],
  ])('the annual mean of a %s by %s, at points and on a grid', async (kind, backend, tolerance) => {
    const where = { ...pointsAt([0, -1000], [0, -3000]), grid: { x: [-200, 200], y: [-1600, -800], spacing: 200 } };
    const { results } = await runSite(works(SOURCES[kind], { ...AGED, receptors: where }), WEATHER, { backend });
    const { x, y, contribution } = find(results, { receptor: 'grid/maximum', pollutant: 'NO2' });
    expectNear(
      [...no2(results), contribution],
      [1000, 3000, Math.hypot(x, y)].map((r) => annual(kind, r)),
      tolerance,
    );
  });

  test.each([
    [exponential, 'all', undefined, 1],
    ['all', exponential, 1, undefined],
    ['ratio', exponential, 0.75, undefined],
    [exponential, 'ratio', undefined, 0.75],
  ])('with %j in general and %j for a group, each group takes its own', async (general, own, ...parts) => {
    const content = works(
      { a: SOURCES.stack, b: source({ group: 'works' }) },
      {
        ...{ pollutants: ['NO2'], background: { NOx: 0.02, NO2: 0.015 } },
        conversion: { no2: general, groups: { works: { no2: own } } },
        receptors: { ...pointsAt([0, -1000]), grid: { x: [-200, 200], y: [-1400, -1000], spacing: 200 } },
      },
    );
    const { results } = await runSite(content, WEATHER, { backend: 'direct' });
    for (const receptor of ['p0', 'grid/maximum']) {
      const { groups, x, y } = find(results, { receptor, pollutant: 'NO2' });
      expectNear(
        ['project', 'works'].map((group) => find(groups, { group }).value),
        ['stack', 'machine'].map((kind, i) => annual(kind, Math.hypot(x, y), parts[i] && (() => parts[i]))),
        1e-6,
      );
    }
  });
});

describe('roads', () => {
  const WIND = {
    'wind.csv': lines(
      'hour,direction,frequency_percent,mean_speed',
      HOURS.flatMap((hour) => [`${hour},W,60,2`, `${hour},weak,40,`]),
    ),
  };
  const isDay = (hour) => hour >= 8 && hour <= 19;
  const rate = (hour) => (523 * ((100 + 10 * hour) * 0.051 + hour * 0.549)) / 3.6e6;
  const WHOLE = range(-499.75, 500, 0.5).map((y) => [y, 0.5]);
  const stations = [...range(-200, -20, 10), ...range(-20, 20, 2), ...range(20, 201, 10)];
  const SECTION = stations.map((y, i) => [y, ((stations[i + 1] ?? y) - (stations[i - 1] ?? y)) / 2]);

  /** One hour's NO2, x metres east of the road, in a west wind of 2 m/s and in weak wind. */
  function hourOf(pieces, x, hour) {
    const [sy, sz] = [3.4 + 0.46 * (x - 3.4) ** 0.81, 1.5 + 0.31 * (x - 3.4) ** 0.83];
    const gamma = isDay(hour) ? 0.18 : 0.09;
    const puff = (y) =>
      sum([0.5, 2.5], (h) => {
        const l = ((x * x + y * y) / 0.09 + (h / gamma) ** 2) / 2;
        return (1 - Math.exp(-l / (6.8 / 0.6) ** 2)) / (2 * l);
      }) /
      ((2 * Math.PI) ** 1.5 * 0.09 * gamma);
    return [(y) => plume({ he: 1, u: 2, sy, sz }, y), puff].map(
      (formula) =>
        rate(hour) *
        sum(pieces, ([y, length]) => length * formula(y) * share('machine', isDay(hour), Math.hypot(x, y))),
    );
  }
  const yearOf = (pieces, x) =>
    sum(
      HOURS.map((hour) => hourOf(pieces, x, hour)),
      ([wind, weak]) => 0.6 * wind + 0.4 * weak,
    ) / 24;

  test.each([
    ['direct', 1e-3],
    ['cpu', 0.01],
  ])('the annual mean by %s at points, a section and a grid', async (backend, tolerance) => {
    const where = {
      ...pointsAt([10, 0], [150, 0]),
      sections: { km: { road: 'main', at: [0, 0], offsets: { east: 20 } } },
      grid: { x: [40, 120], y: [-40, 40], spacing: 40 },
    };
    const { results } = await runSite(scenario({ ...AGED, receptors: where }), WIND, { backend });
    expectNear(
      ['p0', 'p1', 'km/east', 'grid/maximum'].map(
        (receptor) => find(results, { receptor, pollutant: 'NO2' }).contribution,
      ),
      [yearOf(WHOLE, 10), yearOf(WHOLE, 150), yearOf(SECTION, 20), yearOf(WHOLE, 40)],
      tolerance,
    );
  });

  test.each([
    [9, 2],
    [2, 2],
    [9, 0.5],
    [2, 0.5],
  ])('hour %d at %d m/s, with no weather table', async (hour, speed) => {
    const conditions = { w: { direction: 'W', speed, hour: `${hour - 1}-${hour}` } };
    const { results } = await runSite(
      plant(conditions, { ...AGED, sources: { main: road() }, receptors: pointsAt([60, 0]) }),
    );
    expectNear(no2(results), [hourOf(WHOLE, 60, hour)[speed > 1 ? 0 : 1]], 1e-3);
  });
});

test.each([
  ['a stack', 'ja', { s: stack({ emission: { NOx: '1000 ml/s' } }) }],
  ['a road', 'en', { main: road() }],
])('with annual: false, %s needs no weather table, even for the report', async (_, language, sources) => {
  const where = {
    ...pointsAt([600, 0]),
    ...(sources.main && { sections: { km: { road: 'main', at: [0, 0], offsets: { east: 20 } } } }),
  };
  const content = plant({ sunny: UNSTABLE }, { ...AGED, language, sources, receptors: where });
  const { results, out } = await runSite(content, {}, { only: ['results', 'report'] });
  expect([...new Set(results.map(({ period }) => period))]).toEqual(['one-hour/sunny']);
  const text = wordText(out).join('\n');
  expect(text).toContain('sunny');
  expect(text).not.toMatch(/undefined|NaN/);
});

describe("where CONCAWE's rise begins", () => {
  const line = (u, gradient) => (1 - u / 2) * briggs(gradient) + (u / 2) * concawe(2);

  test.each([
    [1, 1.5, 'A', concawe(1.5)],
    [2, 1, 'A', line(1, 0.003)],
    [2, 1.5, 'F', line(1.5, 0.01)],
    [2, 2, 'A', concawe(2)],
    [2, 3, 'C', concawe(3)],
  ])('from %d m/s, the rise at %d m/s in class %s', async (from, speed, stability, rise) => {
    const { results } = await runSite(plant({ a: { speed, stability } }, { coefficients: { concawe_from: from } }));
    expectNear(results[0].effectiveHeight, 59 + rise, 1e-9);
  });

  test('it holds for annual means too', async () => {
    const content = works(stack(), { coefficients: { concawe_from: 2 }, receptors: pointsAt([0, -700]) });
    const { results } = await runSite(content, joint('N,1.5,A,100'), { backend: 'direct' });
    const u = 1.5 * 5.9 ** 0.1;
    expectNear(atPoints(results), [sectorPlume({ he: 59 + line(u, 0.003), u, sz: SIGMA_Z.A(700) }, 700)], 1e-6);
  });
});
