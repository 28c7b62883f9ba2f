// Prints the field table of docs/validation.md, from ../shared/real-files/field. Build first.
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { least, mean } from 'd3-array';
import { RECALLED, SIGMA_Y } from '../dist/data/point.js';
import { averagingFactor, oneHourAt } from '../dist/src/dispersion/one-hour.js';
import { breaksAround, integrate } from '../dist/src/dispersion/quadrature.js';
import { releaseOf } from '../dist/src/dispersion/release.js';
import { worstHourAt } from '../dist/src/engine/one-hour/worst.js';
import { segmentsOf } from '../dist/src/geometry/plane.js';

const read = (name) => readFileSync(new URL(`../../shared/real-files/field/${name}`, import.meta.url), 'utf8');

/** Pairs are [observed, predicted]. FB is positive where the prediction is too low. */
function row(name, pairs) {
  const [observed, predicted] = [0, 1].map((i) => mean(pairs, (pair) => pair[i]));
  const fac2 = mean(pairs, ([o, p]) => Number(p >= o / 2 && p <= 2 * o));
  const fb = (2 * (observed - predicted)) / (observed + predicted);
  const nmse = mean(pairs, ([o, p]) => (o - p) ** 2) / (observed * predicted);
  return `| ${name} | ${pairs.length} | ${[fac2, fb, nmse].map((value) => value.toFixed(2)).join(' | ')} |`;
}

// Golder's curves as Seinfeld and Pandis fit them: 1/L = a + b·log₁₀ z₀. A run takes the nearest class.
const GOLDER = {
  A: [-0.096, 0.029],
  B: [-0.037, 0.029],
  C: [-0.002, 0.018],
  D: [0, 0],
  E: [0.004, -0.018],
  F: [0.035, -0.036],
};
const classOf = (obukhovM) =>
  least(Object.entries(GOLDER), ([, [a, b]]) => Math.abs(a + b * Math.log10(0.006) - 1 / obukhovM))[0];

const setting = { sigmaY: SIGMA_Y, sigmaYFactor: averagingFactor(10, RECALLED) };
const arcs = parse(read('prairie-grass-arcs.csv'), { columns: true })
  .filter((arc) => arc.obukhov_m && arc.wind_m_s)
  .map((arc) => {
    const release = releaseOf(
      { heightM: 0.46 },
      { speedMS: +arc.wind_m_s, stability: classOf(+arc.obukhov_m) },
      2,
      RECALLED,
    );
    const across = (y) => 1000 * arc.q_g_s * oneHourAt(release, +arc.arc_m, y, 1.5, setting);
    return {
      integral: [+arc.cwic_mg_m2, integrate(across, -2000, 2000, breaksAround(0, 1, 2000))],
      peak: [+arc.max_mg_m3, across(0)],
    };
  });

// The observations are integrated across the wind, so they stand for an endless line with the wind across it.
const GRAMS_A_SECOND = { 1: 0.05, 2: 0.04, 3: 0.03, 5: 0.03 };
const winds = new Map(
  read('idaho-falls-weather.sfc')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'))
    .map((cells) => [`${cells[2]} ${cells[4]}`, cells]),
);
const line = parse(read('idaho-falls-observed.csv'), { from_line: 4 })
  .filter(([test, period, , ppb]) => ppb && winds.has(`${test} ${period}`))
  .map(([test, period, x, ppb]) => {
    const cells = winds.get(`${test} ${period}`);
    const road = {
      segments: segmentsOf([
        [
          [0, -5000],
          [0, 5000],
        ],
      ]),
      shape: { widthM: 1, sourceHeightM: 1, barrier: false },
      terms: [{ layer: 0, weight: (1e6 * GRAMS_A_SECOND[test]) / 54 }],
    };
    const weathers = [{ speedMS: +cells[15], stability: 'D', isDay: cells[11] < 0 }];
    const job = {
      layerCount: 3,
      directions: [270],
      weathers,
      anemometerHeightM: +cells[17],
      roadExponent: 1 / 7,
      setting,
      roads: [road],
      points: [],
    };
    return [5.34 * ppb, worstHourAt(job, [+x, 0], 1.5)[0]];
  });

console.log('| data | pairs | FAC2 | FB | NMSE |\n|---|---|---|---|---|');
console.log(
  row(
    'Prairie Grass, crosswind integrals',
    arcs.map((arc) => arc.integral),
  ),
);
console.log(
  row(
    'Prairie Grass, arc maxima',
    arcs.map((arc) => arc.peak),
  ),
);
console.log(row('Idaho Falls, road formula', line));
