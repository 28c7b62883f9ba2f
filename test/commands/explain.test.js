import { join } from 'node:path';
import { sum } from 'd3-array';
import { expect, test } from 'vitest';
import { explain, run } from '../../src/index.js';
import { town } from '../support/report.js';
import { cli, expectNear, folderWith, HOURS, lines, readCsv, road, ROOT, scenario, site } from '../support/site.js';

const example = (name) => join(ROOT, 'scenarios', name, 'scenario.yaml');

/** A step's arithmetic, done as a reader would. */
const evaluated = (expression) =>
  new Function(
    'exp',
    'max',
    'min',
    `return ${expression.replaceAll('×', '*').replaceAll('−', '-').replaceAll('^', '**')}`,
  )(Math.exp, Math.max, Math.min);

test.each([
  ['harbour', '住宅', undefined],
  ['harbour', 'grid/maximum', undefined],
  ['island-roads', 'no3/west', 'no3'],
  ['incinerator', '小学校', 'base'],
  ['valley', '東の高台', 'base'],
  ['town', 'grid/maximum', '工事中'],
])("in %s, the shares at %s add up to results.csv, and each step's arithmetic holds", async (name, receptor, only) => {
  const out = folderWith();
  await run(example(name), { out, only: ['results'], case: only });
  const rows = readCsv(join(out, 'results.csv')).filter((row) => row.receptor === receptor);
  const { results } = await explain(example(name), receptor, { case: only });
  expect(results.length).toBe(rows.filter((row) => row.statistic === 'contribution' && row.group === '').length);
  for (const { pollutant, period, shares, steps, condition } of results) {
    const own = rows.filter((row) => row.pollutant === pollutant && row.period === period);
    const stored = (statistic, group = '') =>
      Number(own.find((row) => row.statistic === statistic && row.group === group)?.value);
    for (const kind of condition ? ['source', 'group'] : ['source', 'group', 'direction', 'regime']) {
      expectNear(
        sum(shares[kind], ({ value }) => value),
        stored('contribution'),
        1e-9,
      );
    }
    for (const { name, value } of shares.group) expectNear(value, stored('contribution', name), 1e-9);
    for (const { expression, value } of steps) expectNear(evaluated(expression), value, 1e-5);
    expectNear(steps.at(-1).value, stored('daily') || stored('total') || stored('contribution'), 1e-9);
  }
});

test("a source's share is what it gives alone", async () => {
  const sources = {
    near: road(),
    far: road({
      path: [
        [200, -500],
        [200, 500],
      ],
      width: 12,
    }),
  };
  const [{ shares }] = (await explain(site(scenario({ sources })), 'school', { backend: 'direct' })).results;
  for (const { name, value } of shares.source) {
    const [alone] = (
      await explain(site(scenario({ sources: { [name]: sources[name] } })), 'school', { backend: 'direct' })
    ).results;
    expectNear(value, alone.contribution, 1e-9);
  }
  expect(shares.source.map(({ name }) => name)).toEqual(['near', 'far']);
});

test('wind from one side, with weak wind, is all that the shares name', async () => {
  const wind = (weak) =>
    lines(
      'hour,direction,frequency_percent,mean_speed',
      HOURS.flatMap((hour) => [`${hour},W,${100 - weak},2`, `${hour},weak,${weak},`]),
    );
  const explained = async (weak) =>
    (await explain(site(scenario(), { 'wind.csv': wind(weak) }), 'school', { backend: 'direct' })).results[0];
  const [{ shares }, windy, still] = [await explained(30), await explained(0), await explained(100)];
  expect(shares.direction.map(({ name }) => name)).toEqual(['W', 'none']);
  expect(shares.regime.map(({ name }) => name)).toEqual(['wind', 'weak']);
  expectNear(
    shares.regime.map(({ value }) => value),
    [0.7 * windy.contribution, 0.3 * still.contribution],
    1e-9,
  );
});

test("a stack's regimes are those of its joint frequency, and its direction is the one upwind", async () => {
  const stack = { type: 'point', at: [0, 200], height: 5, emission: { NOx: '1 ml/s' } };
  const content = scenario({
    weather: { joint_frequency: 'joint.csv', anemometer_height: 10 },
    sources: { stack },
    receptors: { points: { school: { at: [0, 0] } } },
  });
  const joint = lines(
    'direction,speed,stability,frequency_percent',
    'N,2.5,D,40',
    'N,0.7,D,20',
    'S,2.5,D,30',
    'calm,0,D,10',
  );
  const [{ shares }] = (await explain(site(content, { 'joint.csv': joint }), 'school', { backend: 'direct' })).results;
  // The method's worked values at 200 m.
  expectNear(
    shares.regime.map(({ value }) => value),
    [0.4 * 4.7981e-4, 0.2 * 4.4368e-4, 0.1 * 2.7768e-5],
    1e-4,
  );
  expect(shares.direction.map(({ name }) => name)).toEqual(['N', 'none']);
});

test('the command ends at the verdict, and names the nearest receptor to a slip', () => {
  const file = site(town());
  expect(cli(['explain', file, 'km3/west', '--pollutant', 'NO2']).stdout).toMatch(
    /0\.0714 × [^]*Standard: 0\.0\d+ ≤ 0\.06 ppm → Met\n$/,
  );
  expect(cli(['explain', file, 'km3/west', '--lang', 'ja']).stdout).toMatch(/環境基準: .* → 適合/);
  expect(cli(['explain', file, 'km3/wst'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('nearest name is "km3/west"'),
  });
  expect(cli(['explain', file, 'school', '--pollutant', 'CO']).status).toBe(2);
});

test("the grid's maximum answers to the name that the Japanese tables give it", async () => {
  const file = site(scenario({ receptors: { grid: { x: [10, 50], y: [0, 40], spacing: 20 } } }));
  const { results } = await explain(file, '最大着地濃度地点');
  expect(results).toMatchObject([{ receptor: 'grid/maximum', x: 10 }]);
});
