import { expect, test } from 'vitest';
import { stabilityOf } from '../../src/weather/stability.js';
import { hoursFrom, observe } from '../support/hours.js';
import { lines } from '../support/site.js';

// Both ends of each row of wind speed.
const SPEEDS = [
  [0, 1.9],
  [2, 2.9],
  [3, 3.9],
  [4, 5.9],
  [6, 20],
];
const column = (scheme, sky) =>
  SPEEDS.map((ends) => [...new Set(ends.map((speed) => stabilityOf(scheme, speed, sky)))].join('|')).join(' ');

test.each([
  [2.09, 7, 'A A-B B C C'],
  [2.08, 0, 'A-B B B-C C-D D'],
  [1.05, 0, 'A-B B B-C C-D D'],
  [1.04, 7, 'B C C D D'],
  [3, 8, 'D D D D D'],
  [0, 10, 'D D D D D'],
  [0, 7, 'G E D D D'],
  [0, 5, 'G E D D D'],
  [0, 4, 'G F E D D'],
])('by cloud, %d MJ/m² under %d tenths', (insolationMJ, cloudTenths, classes) => {
  expect(column('cloud', { insolationMJ, cloudTenths })).toBe(classes);
});

test.each([
  [0.6, 0.3, 'A A-B B C C'],
  [0.59, 0.3, 'A-B B B-C C-D D'],
  [0.3, 0.1, 'A-B B B-C C-D D'],
  [0.15, 0.1, 'B C C D D'],
  [0.14, -0.05, 'D D D D D'],
  [0, -0.02, 'D D D D D'],
  [0, -0.021, 'G E D D D'],
  [0, -0.04, 'G E D D D'],
  [0, -0.041, 'G F E D D'],
])('by net radiation, %d and %d kW/m²', (insolation, net, classes) => {
  expect(column('net-radiation', { insolationMJ: 3.6 * insolation, netRadiationMJ: 3.6 * net })).toBe(classes);
});

test('by insolation alone, the night goes by wind', () => {
  expect(column('insolation', { insolationMJ: 0 })).toBe('F E D D D');
  expect(column('insolation', { insolationMJ: 2.16 })).toBe('A A-B B C C');
});

const day = (headings, cells) =>
  lines(
    `date,hour,direction,speed,${headings}`,
    hoursFrom('2020-06-01', 1).map(({ date, hour }) => `${date},${hour},N,1.5,${cells(hour)}`),
  );
const classes = ({ hours }) => hours.map(({ stability }) => stability ?? '?').join(' ');
const sun = (hour, value) => (hour > 6 && hour < 19 ? value : '');

test('cloud stands for the nearest hours, up to 3 away', async () => {
  const cloud = { 3: '0+', 6: '10-', 9: 0, 12: 0, 15: 0, 20: 6 };
  const observed = await observe(day('日射量(MJ/m2),雲量', (hour) => `${sun(hour, 2.5)},${cloud[hour] ?? ''}`));
  expect(observed.scheme).toBe('cloud');
  expect(classes(observed)).toBe('G G G G D D D A A A A A A A A A A A G G G G G ?');
  expect(observed.hours.filter(({ stability }) => stability === 'D').map(({ isDay }) => isDay)).toEqual([
    false,
    false,
    true,
  ]);
});

test('blank insolation is night, but not at noon', async () => {
  const observed = await observe(
    day('insolation (W/m2)', (hour) => (hour === 12 ? '' : hour < 4 ? '-' : sun(hour, 600))),
  );
  expect(classes(observed)).toBe('F F F F F F A A A A A ? A A A A A A F F F F F F');
});

test('net radiation is preferred, and a table may bring its own classes', async () => {
  const full = day('insolation (kW/m2),net radiation (kW/m2),cloud', (hour) => `${sun(hour, 0.2)},-0.01,0`);
  expect(classes(await observe(full))).toMatch(/^D D D D D D B /);
  expect(classes(await observe(full, { scheme: 'cloud' }))).toMatch(/^G G G G G G B /);
  expect(await observe(day('大気安定度', () => 'Ａ～Ｂ'))).toMatchObject({
    scheme: 'given',
    hours: Array(24).fill({ stability: 'A-B' }),
  });
});
