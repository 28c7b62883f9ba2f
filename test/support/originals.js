// Small sound inputs for test/mutations.test.js to damage. Each is its files by name, with its YAML as `main.yaml`.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from 'd3-array';
import { parse } from 'yaml';
import { RECALLED } from '../../data/point.js';
import { hoursFrom, weatherCsv } from './hours.js';
import { lines, road, ROOT, scenario, trafficCsv } from './site.js';
import { joint, shaped, source, square, works } from './works.js';

function example(name) {
  const folder = join(ROOT, 'scenarios', name);
  const read = (file) => readFileSync(join(folder, file), /\.(xlsx|zip)$/.test(file) ? null : 'utf8');
  const texts = readdirSync(folder).map((file) => [file, read(file)]);
  const { 'scenario.yaml': yaml, ...files } = Object.fromEntries(texts);
  const main = parse(yaml, { merge: true });
  const { grid } = main.receptors;
  if (grid) grid.spacing = grid.radius ?? (grid.x[1] - grid.x[0]) / 2;
  if (main.cases) main.cases = Object.fromEntries(Object.entries(main.cases).slice(0, 2));
  return { ...files, 'main.yaml': main };
}

export const EXAMPLES = Object.fromEntries(readdirSync(join(ROOT, 'scenarios')).map((name) => [name, example(name)]));

const hours = hoursFrom('2023-04-01', 3);
const grid = { x: [-100, 100], y: [-100, 100], spacing: 50 };

export const HOURLY = {
  'main.yaml': scenario({
    pollutants: ['NO2'],
    weather: { hourly: 'hours.csv', minimum_hours: 24, anemometer_height: 10, land_use: 'suburban' },
    background: { hourly: 'measured.csv' },
    conversion: { no2: 'ratio' },
    hour_by_hour: { thresholds: { NO2: [0.02, 0.1] }, series: ['school'], no2: 'conversion' },
    sources: { main: road(), pump: source({ hours: ['8-17'] }) },
    receptors: { points: { school: { at: [30, 10] } }, grid: { ...grid, spacing: 100 } },
  }),
  'traffic.csv': trafficCsv(),
  'hours.csv': weatherCsv(hours),
  'measured.csv': lines(
    'date,hour,NOx (ppm),NO2 (ppm)',
    hours.map(({ date, hour, i }) => [date, hour, (20 + (i % 7)) / 1000, (10 + (i % 5)) / 1000].join()),
  ),
};

export const PRINTED = {
  'main.yaml': scenario({
    title: 'A site',
    crs: 'EPSG:6677',
    pollutants: ['NO2'],
    background: { NOx: 0.016, NO2: 0.012 },
    targets: { NO2: { daily: 0.04 } },
    maps: { paper: 'A4', orientation: 'portrait', style: 'lines', levels: { NO2: [0.0001, 0.001] } },
    report: { chapter: '6.1', comparison: true, decimals: { NO2: { annual: 4, daily: 3 } } },
    receptors: {
      points: { school: { at: [30, 10] } },
      sections: { km3: { road: 'main', at: [0, 0], offsets: { west: -6, east: 6 } } },
      grid: { ...grid, site_boundary: square(-20, -20, 40) },
    },
  }),
  'traffic.csv': trafficCsv(),
  'wind.csv': EXAMPLES.road['wind-by-hour.csv'],
};

const withWeather = (changes) => ({
  'main.yaml': works(changes.sources, { pollutants: ['NO2'], background: { NOx: 0.016, NO2: 0.012 }, ...changes }),
  ...joint('N,2.5,D,50', 'S,0.7,B,20', 'calm,0,G,30'),
  'wind.csv': EXAMPLES.road['wind-by-hour.csv'],
  'rose.csv': EXAMPLES.landfill['seasonal-rose.csv'],
  'profile.csv': EXAMPLES.town['profile.csv'],
});

/** The keys that the examples leave out. */
export const OPTIONAL = {
  stack: withWeather({
    sources: {
      stack: source({
        height: 30,
        stack: { wet_gas: '48000 Nm3/h', dry_gas: '40000 Nm3/h', temperature: 170, diameter: 1.1, exit_speed: 20 },
        emission: { NOx: '50 ppm' },
        days_per_year: 280,
      }),
    },
    conversion: { no2: { method: 'power', a: 0.3, b: 0.8 }, daily: { NO2: { method: 'linear', a: 1.6, b: 0.008 } } },
    coefficients: {
      ...RECALLED,
      sigma_y: {
        D: [
          [0.929, 0.1107, 1000],
          [0.889, 0.1467],
        ],
      },
      class_speeds: [0, 0.7, 1.5, 2.5, 3.5, 5, 7, 9],
    },
    one_hour: { direction: 0, speed: 1.5, stability: 'D', minutes: 30, lid: 300, background: { NOx: 0.06, NO2: 0.04 } },
    targets: { NO2: { annual: 0.02, one_hour: 0.1 } },
  }),
  machines: withWeather({
    sources: {
      yard: shaped('area', square(0, 0, 50), {
        emission: undefined,
        machines: [
          { count: 2, power: '104 kW', fuel_rate: '0.175 L/kWh', tier: 2, factors: { NOx: 5.4, cycle_fuel: 229 } },
        ],
      }),
      tug: shaped(
        'route',
        [
          [0, 0],
          [90, 40],
        ],
        {
          emission: undefined,
          ships: [{ count: 1, power: '1000 PS', load: 0.6, fuel: '170 g/PSh' }],
        },
      ),
    },
    coefficients: { ml_per_gram: { NOx: 523 }, ship_nox_factor: 0.0015, ship_nox_exponent: 1.14 },
    scale: { project: 1.5 },
    one_hour: { direction: 'N', speed: 1, stability: 'D', background: { NOx: 0.06, NO2: 0.04 } },
  }),
  viaduct: withWeather({
    year: 2030,
    growth: { from: 2025, traffic: { existing: 1 }, background: { NOx: -2, NO2: -2 } },
    sources: {
      main: road({
        height: undefined,
        structure: 'viaduct',
        structure_height: 7,
        barrier: 2,
        factors: { speed: 50, gradient: 2 },
        traffic: { existing: { daily: 9000, large_percent: 12, profile: 'profile.csv' } },
      }),
    },
    receptors: {
      points: { school: { at: [30, 10], height: 4, background: { NOx: 0.02, NO2: 0.01 } } },
      sections: { km3: { road: 'main', at: [0, 0], offsets: { west: -6 }, height: 2 } },
    },
  }),
  dust: withWeather({
    pollutants: ['dust'],
    weather: { seasonal_rose: 'rose.csv' },
    background: { dust: 2 },
    targets: { dust: { monthly: 10 } },
    sources: {
      pit: { type: 'dust', polygon: square(0, 0, 50), units: 2, days_per_month: 20, a: 1500, c: 1.7 },
      haul: {
        type: 'dust',
        path: [
          [0, 0],
          [90, 40],
        ],
        vehicles_per_day: 300,
        width: 4,
        days_per_month: 20,
        a: 0.2,
        c: 2,
      },
    },
  }),
};

const record = (changes) => ({ format: 1, procedure: 'light-vehicle', fuel: 'petrol', cycle: 'JC08', ...changes });
const room = { pressure: '100 kPa', temperature: '22 °C' };
const exhaust = { CO2: '1.05 %', CO: '25 ppm', THC: '9 ppmC', NOx: '1.6 ppm', CH4: '4 ppmC' };
const bags = {
  humidity: '8.5 g/kg',
  dilution_air: { CO2: '0.045 %', CO: '0.4 ppm', THC: '2.5 ppmC', NOx: '0.05 ppm', CH4: '2 ppmC' },
  methane: { response: 1.1 },
};
const calibration = { flow: '80 L/s', ...room, inlet_pressure: '100 kPa', inlet_temperature: '300 K' };
const filter = { before: '100 mg', after: '100.2 mg', volume: '1000 L' };
const track = { mass: '1400 kg', kerb_mass: '1200 kg', ...room, wind: { along: '2 m/s', across: '-1 m/s' } };
const series = (headings, cells) =>
  lines(
    headings,
    range(1205).map((s) => `${s},${cells(s)}`),
  );
const speeds = series('time,speed', (s) => (30 - 30 * Math.cos(s / 20)).toFixed(1));
const SPEEDS = range(20, 100, 10);

export const RECORDS = {
  bags: {
    'main.yaml': record({
      ...bags,
      dilute_volume: { pump: { displacement: '5 L/rev', revolutions: 20_000, ...room } },
      exhaust,
      distance: '8.172 km',
      humidity: { dry_bulb: '25 °C', wet_bulb: '293 K', pressure: '1000 hPa' },
      methane: { methane_efficiency: 0.05, ethane_efficiency: 0.98 },
      co_absorbent: { relative_humidity: '50 %' },
      pm: {
        ...filter,
        secondary_air: '300 L',
        returned: true,
        background: { ...filter, after: '100.01 mg' },
        medium: 'ptfe-pmp-ring',
        room,
        reference_changes: ['-2 ug', '3 ug'],
      },
      idle: { CO: '0.34 %', HC: '74 ppm', CO2: '7 %', secondary_air: true },
    }),
  },
  hybrid: {
    'main.yaml': record({
      ...bags,
      cold: { exhaust, dilute_volume: '22000 L/km' },
      hot: { exhaust, dilute_volume: '11000 L/km', hybrid: { balance: '-0.5 Ah', tests: 'hybrid.csv' } },
      regeneration: {
        normal: { distance: '900 km', results: 'results.csv' },
        regenerating: { distance: '100 km', results: 'results.csv' },
      },
    }),
    'hybrid.csv': lines(
      'balance,CO,THC,NMHC,NOx,CO2',
      [-1, 0, 2].map((ah) => `${ah},0.3,0.04,0.03,0.0${3 + ah},${200 + ah}`),
    ),
    'results.csv': lines('CO,THC,NMHC,NOx (g/km),CO2', '0.3,0.04,0.03,0.02,200', '0.4,0.05,0.04,0.04,210'),
  },
  venturis: {
    'main.yaml': record({
      ...bags,
      cold: { exhaust, dilute_volume: { critical_venturi: { calibration, series: 'meter.csv' } }, trace: 'trace.csv' },
      hot: {
        exhaust,
        dilute_volume: { subsonic_venturi: { throat: '50 mm', pipe: '0.1 m', coefficient: 0.98, series: 'meter.csv' } },
      },
      target: 'target.csv',
    }),
    'meter.csv': series('time,pressure,temperature,pressure_drop', () => '99.5,300,5'),
    'trace.csv': speeds,
    'target.csv': speeds,
  },
  'coast-down': {
    'main.yaml': record({ road_load: { ...track, coast_down: 'coast.csv' } }),
    'coast.csv': lines(
      'speed,outward,return',
      SPEEDS.flatMap((speed) =>
        [119, 120, 121].map((a) => [speed, ...[30, -30].map((n) => (4000 / (a + n + 0.04 * speed ** 2)).toFixed(2))]),
      ).map(String),
    ),
  },
  torque: {
    'main.yaml': record({ road_load: { ...track, wheel_torque: 'torque.csv', tyre_radius: '0.3 m' } }),
    'torque.csv': lines(
      'set_speed,pair,direction,time,speed,torque',
      SPEEDS.flatMap((set) =>
        ['1,N', '1,S', '2,N', '2,S'].flatMap((run) =>
          range(7).map((s) => `${set},${run},${s},${set},${(36 + 0.012 * set ** 2).toFixed(1)}`),
        ),
      ),
    ),
  },
};
