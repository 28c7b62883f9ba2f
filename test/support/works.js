// Synthetic scenarios with machinery, ships, stacks and dust.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lines, ROOT, scenario } from './site.js';

export const example = (path) => readFileSync(join(ROOT, 'scenarios', path));

/** A joint frequency of rows such as `N,2.5,D,100`. */
export const joint = (...rows) => ({ 'joint.csv': lines('direction,speed,stability,frequency_percent', rows) });
export const allWeather = { 'joint.csv': example('incinerator/joint-frequency.csv') };

/** A source of 1 ml/s, 5 m high, that works all year. */
export const source = (changes) => ({ type: 'point', at: [0, 0], height: 5, emission: { NOx: '1 ml/s' }, ...changes });
export const shaped = (type, shape, changes) =>
  source({ type, at: undefined, [type === 'area' ? 'polygon' : 'path']: shape, ...changes });

export const pointsAt = (...positions) => ({ points: Object.fromEntries(positions.map((at, i) => [`p${i}`, { at }])) });

export const works = (sources, changes) =>
  scenario({
    weather: { joint_frequency: 'joint.csv', wind_by_hour: 'wind.csv', anemometer_height: 10, land_use: 'suburban' },
    sources: sources.type ? { s: sources } : sources,
    receptors: pointsAt([0, -200]),
    ...changes,
  });

export const polar = (metres, degrees) => [
  metres * Math.sin((degrees * Math.PI) / 180),
  metres * Math.cos((degrees * Math.PI) / 180),
];
export const square = (west, south, side) => [
  [west, south],
  [west + side, south],
  [west + side, south + side],
  [west, south + side],
];
