import { max } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { headroomText } from '../../src/cli/text/planning.js';
import { formatFault } from '../../src/faults.js';
import { headroom } from '../../src/index.js';
import { inLanguage } from '../../src/language.js';
import { SEASONS } from '../../src/tables/calendar.js';
import { expectNear, lines, runSite, site } from '../support/site.js';
import { allWeather, joint, pointsAt, source, square, works } from '../support/works.js';

const grid = { x: [-100, 100], y: [-300, -100], spacing: 50 };

describe('a one-hour headroom', () => {
  // The other source is the stronger, and lies in another direction, so the worst hour shifts as the project grows.
  const sources = {
    s: source({ emission: { NOx: '5 ml/s', SPM: '5 mg/s' } }),
    other: source({ group: 'existing', at: [150, -150], emission: { NOx: '30 ml/s', SPM: '30 mg/s' } }),
  };
  const background = { NOx: 0.02, NO2: 0.012, SPM: 0.015 };
  const oneHour = { speed: [1, 3], stability: ['B', 'D'], background };
  const base = { annual: false, pollutants: ['SPM'], background, one_hour: oneHour };

  test.each([
    ["SPM's standard", {}, 0.2],
    ['the standard on a grid', { receptors: { grid } }, 0.2],
    ['a target for NO2', { pollutants: ['NO2'], targets: { NO2: { one_hour: 0.1 } } }, 0.1],
    ['the standard beside annual means', { annual: true }, 0.2],
    [
      "a condition's maximum on the axis",
      { one_hour: { speed: 2, stability: 'D', background, conditions: { usual: {} } } },
      0.2,
    ],
  ])('brings a run at that scale to %s', async (_, changes, limit) => {
    const content = works(sources, { ...base, ...changes });
    const { limits } = await headroom(site(content, allWeather), 'project');
    const { factor, at, pollutant, period } = limits.find((each) => each.period !== 'year');
    expect(at.limit).toBe(limit);
    const { results } = await runSite({ ...content, scale: { project: factor } }, allWeather);
    const own = results.filter((each) => each.pollutant === pollutant && each.period === period);
    expectNear(
      max(own, ({ total }) => total),
      limit,
      1e-5,
    );
  });

  test.each([
    [0.01, 'background'],
    [0.0151, 'other-sources'],
  ])('is none under a target of %d, because of the %s', async (limit, status) => {
    const content = works(sources, { ...base, targets: { SPM: { one_hour: limit } } });
    expect((await headroom(site(content, allWeather), 'project')).limits).toMatchObject([{ status }]);
  });
});

describe("a schedule's headroom", () => {
  const sources = {
    far: source({ at: [0, 3000], emission: { NOx: '10 ml/s' } }),
    near: source(),
    dig: {
      type: 'dust',
      polygon: square(0, 0, 30),
      units: 1,
      days_per_month: 20,
      a: 100,
      c: 2,
      seasonal_rose: 'r.csv',
    },
  };
  const planned = ({ near = '1,1,1', dig = '1,1,1', period = 'peak-month', ...changes }) =>
    site(
      works(sources, {
        ...{ pollutants: ['NOx', 'dust'], background: { NOx: 0.02 }, targets: { NOx: { annual: 0.03 } } },
        ...{ schedule: { table: 's.csv', period }, ...changes },
      }),
      {
        ...joint('N,2.5,D,100'),
        'r.csv': lines(
          'season,direction,frequency_percent,mean_speed',
          SEASONS.map((season) => `${season},N,100,2`),
        ),
        's.csv': lines('source,1,2,3', 'far,2,1,1', `near,${near}`, `dig,${dig}`, 'days,20,20,20'),
      },
    );
  const warningsOf = ({ warnings }) => warnings.map(formatFault);

  test.each([
    ['the peak is the worst everywhere', {}],
    ['the period is the whole schedule', { near: '1,1,3', dig: '1,2,1', period: 'peak-year' }],
  ])('has no warning if %s', async (_, changes) => {
    expect(warningsOf(await headroom(planned(changes), 'project'))).toEqual([]);
  });

  test.each([
    ['NOx', { near: '1,1,3' }],
    ['NOx', { near: '1,3,1', receptors: { grid } }],
    ['dust', { dig: '1,2,1' }],
  ])('warns of a period with more %s, in which it is smaller', async (name, changes) => {
    const first = await headroom(planned(changes), 'project');
    expect(warningsOf(first)).toEqual([expect.stringContaining(`more ${name} in another period`)]);
    const period = parse(/period: (\[.*\])/.exec(warningsOf(first)[0])[1]);
    const second = await headroom(planned({ ...changes, period }), 'project');
    const factorOf = ({ limits }) => limits.find(({ pollutant }) => pollutant === name).factor;
    expect(factorOf(second)).toBeLessThan(factorOf(first));
    expect(warningsOf(second).join()).not.toContain(`more ${name}`);
  });

  test('names a point of the grid in Japanese', async () => {
    const found = await headroom(planned({ receptors: { grid, ...pointsAt([0, -900]) } }), 'project');
    expect(headroomText(found)).toContain('grid (0, -100)');
    expect(inLanguage('ja', () => headroomText(found))).toContain('格子点 (0, -100)');
  });
});
