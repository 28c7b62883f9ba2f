import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { explain, headroom, schedule } from '../../../src/index.js';
import {
  contributions,
  expectNear,
  HOURS,
  lines,
  messages,
  readCsv,
  runSite,
  site,
  trafficCsv,
} from '../../support/site.js';
import { allWeather, pointsAt, square, works } from '../../support/works.js';
import { changingWeather, yearCsv } from '../../support/year.js';

const polygon = square(-20, -20, 40);
const park = (changes) => ({
  ...{ type: 'car-park', polygon, traffic: { project: 'v.csv' }, distance: 500 },
  factors: { NOx: { small: 0.1, large: 1 }, SPM: { small: 0.01, large: 0.02 } },
  ...changes,
});
const area = (NOx, SPM, changes) => ({
  ...{ type: 'area', polygon, height: 1, emission: { NOx: `${NOx} g/h`, SPM: `${SPM} g/h` } },
  ...changes,
});
const content = (sources, changes) =>
  works(sources, {
    pollutants: ['NOx', 'SPM'],
    background: { SPM: 0.02 },
    receptors: pointsAt([0, -80], [70, 10]),
    ...changes,
  });
const observed = { weather: { hourly: 'hours.csv', anemometer_height: 10, land_use: 'suburban' } };
const steady = { ...allWeather, 'v.csv': trafficCsv(() => [100, 10]) };
// 100 cars an hour from 8 to 12 emit 5 g of NOx and 0.5 g of SPM, and 40 lorries from 20 to 22 emit 20 g and 0.4 g.
const uneven = {
  'hours.csv': changingWeather(),
  'v.csv': trafficCsv((hour) => [hour > 8 && hour <= 12 ? 100 : 0, hour > 20 && hour <= 22 ? 40 : 0]),
};
const shifts = { cars: area(5, 0.5, { hours: '8-12' }), lorries: area(20, 0.4, { hours: '20-22' }) };
const expectSame = async (one, other, files) =>
  expectNear(await contributions(one, files), await contributions(other, files), 1e-6);

describe('a car park equals the area sources with its emission', () => {
  const idling = {
    minutes: { small: 2, large: 5 },
    NOx: { small: '0.02 g/min', large: '24 g/h' },
    SPM: { small: 0, large: '10 mg/min' },
  };
  test.each([
    ['driving', {}, area(10, 0.6)],
    ['idling', { idling }, area(10 + 4 + 20, 0.6 + 0.5)],
    ['a distance by class', { distance: { small: 1000, large: 200 } }, area(12, 1.04)],
    ['some days', { days_per_year: 73 }, area(2, 0.12)],
    ["2025's printed factors", { factors: { year: 2028, speed: 30 } }, area(3.05 + 2.76, 0.04515 + 0.044095)],
    ['equal levels', { height: [1, 7] }, { a: area(5, 0.3), b: area(5, 0.3, { height: 7 }) }],
    [
      'levels by their spaces',
      {
        levels: [
          { height: 1, spaces: 90 },
          { height: 7, spaces: 30, polygon: square(0, 0, 20) },
        ],
      },
      { a: area(7.5, 0.45), b: area(2.5, 0.15, { height: 7, polygon: square(0, 0, 20) }) },
    ],
  ])('with %s', (_, changes, areas) => expectSame(content(park(changes)), content(areas), steady));

  test('with growth and scale', () => {
    const changes = { year: 2030, growth: { from: 2028, traffic: { project: 10 } }, scale: { project: 2 } };
    return expectSame(content(park(), changes), content(area(24.2, 1.452)), steady);
  });

  test('with a schedule, which leaves existing visits alone', () => {
    const both = park({ traffic: { existing: 'v.csv', project: 'v.csv' } });
    const files = { ...steady, 's.csv': lines('source,1,2,3', 's,2,,3', 'days,20,20,11') };
    return expectSame(content(both, { schedule: { table: 's.csv' } }), content(area(12, 0.72)), files);
  });

  test("in the annual mean, each pollutant by its own hours' weather", () =>
    expectSame(content(park(), observed), content(shifts, observed), uneven));

  test('hour by hour', async () => {
    const series = async (sources) => {
      const { out, files } = await runSite(content(sources, { ...observed, hour_by_hour: { series: ['p0'] } }), uneven);
      const rows = files.filter((each) => each.startsWith('hourly/')).flatMap((each) => readCsv(join(out, each)));
      return rows.flatMap((row) =>
        Object.keys(row)
          .filter((key) => key.endsWith('_contribution'))
          .map((key) => Number(row[key])),
      );
    };
    const expected = await series(shifts);
    expect(expected.filter(Boolean).length).toBeGreaterThan(1000);
    expectNear(await series(park()), expected, 1e-5);
  });

  test.each([
    [undefined, area(20, 0.5)],
    ['9-10', area(5, 0.5)],
  ])("in one hour: %s, or each pollutant's busiest", (hour, same) => {
    const changes = { annual: false, one_hour: { speed: 2, stability: 'D', hour } };
    return expectSame(content(park(), changes), content(same, changes), { ...allWeather, ...uneven });
  });
});

test("a car park that is busy only by day uses only the day's weather", async () => {
  const isOpen = (hour) => hour > 8 && hour <= 18;
  const under = (night) =>
    contributions(content(park(), { ...observed, receptors: pointsAt([0, -80], [0, 80]) }), {
      'v.csv': trafficCsv((hour) => [isOpen(hour) ? 10 * hour : 0, 0]),
      'hours.csv': yearCsv('direction,speed,stability', (i) => (isOpen((i % 24) + 1) ? 'N,2.5,D' : night)),
    });
  const found = await under('S,1.5,F');
  expect(found).toEqual(await under('calm,0,G'));
  expect(found.filter(Boolean)).toHaveLength(2);
});

test('a car park is explained, recorded and listed with its emission', async () => {
  const whole = content(park({ height: [1, 4] }), {
    ...observed,
    background: { NOx: 0.02 },
    targets: { NOx: { annual: 0.03 } },
  });
  const { results, out } = await runSite(whole, uneven);
  const file = site(whole, uneven);
  for (const each of (await explain(file, 'p0')).results) {
    const { contribution } = results.find(
      ({ receptor, pollutant }) => receptor === 'p0' && pollutant === each.pollutant,
    );
    expectNear(
      sum(each.shares.source, ({ value }) => value),
      contribution,
      1e-4,
    );
  }
  const rows = readCsv(join(out, 'emissions.csv')).filter(({ pollutant }) => pollutant === 'NOx');
  expectNear(
    sum(rows, (row) => row.kg_per_year),
    (365 * (4 * 5 + 2 * 20)) / 1000,
    1e-5,
  );
  const [level] = JSON.parse(readFileSync(join(out, 'run.json'), 'utf8')).cases[0].points;
  expect(level.carPark.visits.large).toEqual(HOURS.map((hour) => (hour === 21 || hour === 22 ? 20 : 0)));
  const { limits, traffic } = await headroom(file, 'project');
  const highest = Math.max(...results.filter(({ pollutant }) => pollutant === 'NOx').map((each) => each.contribution));
  expectNear(limits[0].factor, 0.01 / highest, 1e-6);
  expect([sum(traffic, ({ small }) => small), sum(traffic, ({ large }) => large)]).toEqual([400, 80]);
});

test("a scheduled car park's months weigh what its visits emit", async () => {
  const file = site(content(park(), { schedule: { table: 's.csv' } }), {
    ...steady,
    's.csv': lines(',1,2', 's,1,2', 'days,20,10'),
  });
  const { peaks } = await schedule(file, { out: join(dirname(file), 'out') });
  expectNear(peaks[0].kg, (40 * 24 * 10) / 1000, 1e-9);
});

describe('a car park with', () => {
  const NOx = { small: '0.02 g/min', large: '0.4 g/min' };
  const levels = [{ height: 1, spaces: 5 }];
  test.each([
    [
      'faults',
      { idling: { minutes: 2 } },
      /minutes but no factor/,
      { idling: { minutes: 2, NOx, SPM: { small: 0, large: 0 } } },
    ],
    [
      'faults',
      { idling: { minutes: 2, NOx: { small: NOx.small }, SPM: NOx } },
      /no NOx factor for large/,
      { idling: { minutes: 2, NOx: { ...NOx, large: 0 }, SPM: NOx } },
    ],
    ['faults', { idling: { minutes: 2, NOx: { ...NOx, large: 0.4 }, SPM: NOx } }, /unit/, {}],
    ['faults', { traffic: {} }, /no visits/, {}],
    ['faults', { traffic: { project: 'none.csv' } }, /no visits/, {}],
    ['faults', { levels, height: 2 }, /its own height/, { levels }],
    [
      'warnings',
      { idling: { minutes: 2, NOx } },
      /no factor for SPM/,
      { idling: { minutes: 2, NOx, SPM: { small: 0, large: 0 } } },
    ],
    [
      'warnings',
      { idling: { minutes: 120, NOx, SPM: NOx } },
      /For 120 seconds, write 2\./,
      { idling: { minutes: 2, NOx, SPM: NOx } },
    ],
    ['warnings', { distance: 0.3 }, /For 0.3 km, write 300/, { distance: 300 }],
    [
      'warnings',
      { traffic: { project: 'traffic.csv' } },
      /not weighted/,
      { traffic: { project: 'traffic.csv' }, joint_frequency: 'joint.csv' },
    ],
  ])('%s %j is told so, and the remedy works', async (kind, changes, pattern, mended) => {
    const files = { ...steady, 'none.csv': trafficCsv(() => [0, 0]) };
    expect(await messages(content(park(changes)), files, kind)).toEqual([expect.stringMatching(pattern)]);
    expect(await messages(content(park(mended)), files, 'warnings')).toEqual([]);
  });
});
