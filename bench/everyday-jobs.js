// Synthetic scenarios for the jobs that users run many times a day. KAZASHIMO_SEED gives other sites.
import { join } from 'node:path';
import { range } from 'd3-array';
import { inRepository, seeded } from './support.js';

const SEED = Number(process.env.KAZASHIMO_SEED ?? 1);
export const CORNERS = 12;
const WORKING = { hours: ['8-12', '13-17'] };

/** Draws things at random, in a square that reaches so many metres from the origin. */
function scatter(count, reachM, make) {
  const random = seeded(1000 + 7919 * SEED);
  const between = (least, most) => least + (most - least) * random();
  return range(count).map((i) => make([between(-reachM, reachM), between(-reachM, reachM)], between, i));
}

const toward = ([x, y], radians, metres) => [x + metres * Math.sin(radians), y + metres * Math.cos(radians)];
const byName = (things) => Object.fromEntries(things.map((each, i) => [`no${i + 1}`, each]));

const plots = (count, keys) =>
  scatter(count, 300, (centre, between) => ({
    ...keys,
    ...WORKING,
    polygon: range(CORNERS).map((i) => toward(centre, (2 * Math.PI * i) / CORNERS, between(48, 80))),
  }));

function links(count, reachM) {
  const features = scatter(count, reachM, (start, between, i) => {
    const day = (peak) =>
      range(24).map((hour) => Math.round(peak * between(0.2, 1) * (hour < 6 || hour > 20 ? 0.2 : 1)));
    return {
      type: 'Feature',
      properties: {
        width: [5.5, 7, 9, 13, 16, 22][i % 6],
        cars: day(between(50, 1500)),
        lorries: day(between(5, 200)),
      },
      geometry: { type: 'LineString', coordinates: [start, toward(start, between(0, 2 * Math.PI), between(100, 300))] },
    };
  });
  return { type: 'FeatureCollection', crs: { type: 'name', properties: { name: 'EPSG:6677' } }, features };
}

const NETWORK = {
  type: 'network',
  links: 'links.geojson',
  structure: 'at-grade',
  factors: { year: 2030, speed: 40 },
  traffic: { existing: { small: 'cars', large: 'lorries' } },
};
const STACK = { height: 59, stack: { wet_gas: '48000 Nm3/h', temperature: 170, diameter: 1.1 } };

/** Each gives so many sources, and the files that they name. */
const SOURCES = {
  areas: (count) => [plots(count, { type: 'area', height: 3, emission: { NOx: '5 kg/day' }, days_per_year: 250 })],
  dust: (count) => [plots(count, { type: 'dust', units: 2, days_per_month: 20, a: 1500, c: 1.7 })],
  machines: (count) => [
    scatter(count, 200, (at) => ({ type: 'point', at, height: 3, emission: { NOx: '1 kg/day' }, ...WORKING })),
  ],
  stacks: (count) => [
    scatter(count, 20 * (count - 1), (at) => ({ type: 'point', at, ...STACK, emission: { NOx: '2 Nm3/h' } })),
  ],
  links: (count, reachM) => [[NETWORK], { 'links.geojson': links(count, reachM) }],
};
const ASKS = {
  annual: {},
  dust: { pollutants: ['dust'] },
  worst: { one_hour: { grid: true } },
  houses: { one_hour: {} },
  hourly: { hour_by_hour: true, background: { NOx: 0.02 } },
};

/** `side` is the receptors along a grid's side, and `target` is in yardsticks. */
export const JOBS = {
  areas: { of: 'areas', count: 20, ask: 'annual', reachM: 1000, side: 201, target: 2 },
  dust: { of: 'dust', count: 10, ask: 'dust', reachM: 1000, side: 201, target: 2 },
  'stack-worst': { of: 'stacks', count: 1, ask: 'worst', reachM: 3000, side: 121, target: 1.5 },
  'houses-worst': { of: 'areas', count: 20, ask: 'houses', reachM: 450, houses: 10, target: 1.5 },
  'machines-worst': { of: 'machines', count: 40, ask: 'worst', reachM: 500, side: 101, target: 5 },
  'areas-worst': { of: 'areas', count: 5, ask: 'worst', reachM: 500, side: 21, target: 5 },
  'town-worst': { of: 'links', count: 200, ask: 'worst', reachM: 1500, side: 31, target: 3 },
  'areas-hourly': { of: 'areas', count: 5, ask: 'hourly', reachM: 500, side: 101, target: 2 },
  'town-hourly': { of: 'links', count: 200, ask: 'hourly', reachM: 1500, side: 151, target: 3 },
  'city-hourly': { of: 'links', count: 2000, ask: 'hourly', reachM: 5000, side: 1001, target: 150, mostMB: 2000 },
};

/** A job's files. Its scenario is `scenario.yaml`. */
export function filesOf({ of, count, ask, reachM, side, houses }) {
  const [sources, files] = SOURCES[of](count, reachM);
  const span = [-reachM, reachM];
  return {
    ...files,
    'scenario.yaml': {
      ...{ format: 1, crs: 'EPSG:6677', pollutants: ['NOx'], ...ASKS[ask], sources: byName(sources) },
      weather: {
        hourly: inRepository('scenarios/logistics-centre/jma-2024.csv'),
        anemometer_height: 10,
        land_use: 'suburban',
      },
      receptors: houses
        ? { points: byName(range(houses).map((i) => ({ at: toward([0, 0], (2 * Math.PI * i) / houses, reachM) }))) }
        : { grid: { x: span, y: span, spacing: (2 * reachM) / (side - 1) } },
    },
  };
}

/** The arguments that run a job from the folder of its files. */
export const argumentsFor = (folder, workers = 1) => [
  ...['run', join(folder, 'scenario.yaml'), '--out', join(folder, 'out')],
  ...['--only', 'results,grids', '--workers', String(workers)],
];
