import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { scheduleText } from '../../src/cli/text/planning.js';
import { resultText } from '../../src/cli/text/results.js';
import { headroom, schedule } from '../../src/index.js';
import { contributions, expectNear, lines, messages, road, runSite, site } from '../support/site.js';
import { allWeather, pointsAt, source, works } from '../support/works.js';
import { yearCsv } from '../support/year.js';

const [FEBRUARY, OTHERS] = ['N,2.5,D', 'S,1.5,F'];
const isFebruary = (hour) => hour >= 31 * 24 && hour < 59 * 24;
const hours = (of) => ({ 'hours.csv': yearCsv('direction,speed,stability', of) });
const chart = (months = '2027-01,2027-02,2027-03') => lines(`source,${months}`, 's,1,3,2', 'days,20,20,20');
const files = { ...allWeather, ...hours((i) => (isFebruary(i) ? FEBRUARY : OTHERS)), 's.csv': chart() };
const observed = { hourly: 'hours.csv', anemometer_height: 10, land_use: 'suburban' };
const content = (period, weather, changes) =>
  works(
    { s: source(), main: road() },
    {
      weather: observed,
      receptors: pointsAt([20, -200], [20, 200]),
      schedule: { table: 's.csv', period, weather },
      ...changes,
    },
  );
const scheduleOf = (whole) => {
  const file = site(whole, files);
  return schedule(file, { out: join(dirname(file), 'out') });
};

test("a peak month with its own weather equals a year of that month's weather, for roads too", async () => {
  const expected = await contributions(content('peak-month'), { ...files, ...hours(() => FEBRUARY) });
  const { results, notes } = await runSite(content('peak-month', 'own-months'), files);
  expectNear(
    results.map((each) => each.contribution),
    expected,
    1e-9,
  );
  expect(resultText(results, notes)).toContain('the weather of month 2 alone');
});

test("two months' weather is weighted by their hours", async () => {
  const period = ['2027-02', '2027-03'];
  const under = (weather) => contributions(content(period), { ...files, ...hours(() => weather) });
  const [one, other] = [await under(FEBRUARY), await under(OTHERS)];
  const expected = one.map((value, i) => (28 * value + 31 * other[i]) / 59);
  expectNear(await contributions(content(period, 'own-months'), files), expected, 1e-6);
});

test("a peak year keeps the whole year's weather, and the terminal says so", async () => {
  const { results, notes } = await runSite(content('peak-year', 'own-months'), files);
  const plain = await runSite(content('peak-year'), files);
  expect(results).toEqual(plain.results);
  expect(resultText(results, notes)).toContain("the whole year's weather");
  expect(resultText(plain.results, plain.notes)).not.toContain("year's weather");
});

test("each receptor's worst month follows the month's wind", async () => {
  const found = await scheduleOf(content('peak-year', 'own-months'));
  const worst = found.worst.filter(({ months }) => months === 1);
  expect(worst.map(({ period }) => period)).toEqual(['2027-02', '2027-03']);
  const [, inMarch] = await contributions(content(['2027-03', '2027-03'], 'own-months'), files);
  expectNear(worst[1].contribution, inMarch, 1e-6);
  expect(scheduleText(found)).toContain("takes that month's weather");
});

test('a schedule of three months is not called twelve', async () => {
  const found = await scheduleOf(content());
  expect(scheduleText(found).match(/all 3 months +2027-01 to 2027-03/g)).toHaveLength(3);
  expect(scheduleText(found)).not.toMatch(/twelve|weather/);
});

test("a month's headroom says which weather served, and that other months differ", async () => {
  const limit = { background: { NOx: 0.02 }, targets: { NOx: { annual: 0.03 } } };
  const { notes, warnings } = await headroom(site(content('peak-month', 'own-months', limit), files), 'project');
  expect(JSON.stringify([notes, warnings])).toMatch(/month 2 alone.*have other weather/);
});

test.each([
  [/counted from its start.*2027-04/, {}, { 's.csv': chart('1,2,3') }],
  [/s takes its weather from a table.*`hourly`/, { weather: { ...observed, joint_frequency: 'joint.csv' } }, {}],
  [/hour by hour/i, { hour_by_hour: true }, {}],
  [/month 2/i, {}, hours((i) => (isFebruary(i) && i % 2 ? ',,' : OTHERS))],
])('is refused with %s, and runs without own-months', async (pattern, changes, others) => {
  const all = { ...files, ...others };
  expect(await messages(content('peak-month', 'own-months', changes), all)).toEqual([expect.stringMatching(pattern)]);
  expect(await messages(content('peak-month', undefined, changes), all)).toEqual([]);
});
