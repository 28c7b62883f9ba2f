// Prints the stacks' table of docs/validation.md, from ../shared/real-files/field. Build first.
// Each observation is a whole scenario, loaded and assessed as a user's is.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { descending, group, index, max, mean, sort, zip } from 'd3-array';
import { assess } from '../dist/src/assessment/assess.js';
import { loadScenario } from '../dist/src/scenario/load.js';

const read = (name) =>
  parse(readFileSync(new URL(`../../shared/real-files/field/${name}.csv`, import.meta.url)), {
    columns: true,
    cast: true,
  });
const classOf = (arc) => 'ABCDEF'[arc.pasquill_1to6 - 1];

// Concentrations are in 10⁻⁶ s/m³, which is µg/m³ for 1 g/s.
const TRIALS = {
  Kincaid: read('kincaid').map((arc) => ({
    observed: arc['arcmax_over_q_1e-9_s_m3'] / 1000,
    distanceM: 1000 * arc.arc_km,
    stack: { heightM: 187, diameterM: 9, kelvin: arc.stack_k, exitMS: arc.exit_m_s },
    wind: { speedMS: arc.wind_100m_m_s, heightM: 100, stability: classOf(arc) },
  })),
  AGA: read('aga').map((arc) => ({
    observed: arc.observed_us_m3,
    aermod: arc.aermod_us_m3,
    distanceM: arc.distance_m,
    stack: { heightM: arc.stack_height_m, diameterM: arc.diameter_m, kelvin: arc.stack_k, exitMS: arc.exit_m_s },
    wind: { speedMS: arc.wind_m_s, heightM: arc.wind_height_m, stability: classOf(arc) },
    building: { heightM: arc.building_height_m, widthM: arc.building_width_m, lengthM: arc.building_length_m },
  })),
  Alaska: read('alaska').map((arc) => ({
    observed: arc.observed_us_m3,
    aermod: arc.aermod_us_m3,
    distanceM: arc.distance_of_max_m,
    stack: { heightM: 39.2, diameterM: 3.66, kelvin: arc.stack_k, exitMS: arc.exit_m_s },
    wind: { speedMS: arc.wind_m_s, heightM: arc.wind_height_m, stability: arc.stability },
    building: { heightM: 34, widthM: 50, lengthM: 50 },
  })),
};
const EFFECTS = { none: 'open ground', downdraft: 'downdraft', wake: 'wake' };

/** A box centred on the stack, square to a west wind. */
function boxOf({ heightM, widthM, lengthM }) {
  const [x, y] = [lengthM / 2, widthM / 2];
  return { height: heightM, polygon: zip([-x, x, x, -x], [-y, -y, y, y]) };
}

/** One hour of west wind, with a receptor on the ground under the plume's axis, and a condition for each effect. */
function scenarioOf({ distanceM, stack, wind, building }, effects) {
  const wetNm3S = (((stack.exitMS * Math.PI * stack.diameterM ** 2) / 4) * 273.15) / stack.kelvin;
  return {
    format: 1,
    pollutants: ['tracer'],
    substances: { tracer: { unit: 'µg/m3' } },
    annual: false,
    weather: { anemometer_height: wind.heightM },
    sources: {
      stack: {
        type: 'point',
        at: [0, 0],
        height: stack.heightM,
        stack: { wet_gas: `${3600 * wetNm3S} Nm3/h`, temperature: stack.kelvin - 273.15, diameter: stack.diameterM },
        emission: { tracer: '3600 g/h' },
      },
    },
    buildings: building && { building: boxOf(building) },
    one_hour: {
      direction: 270,
      speed: wind.speedMS,
      stability: wind.stability,
      conditions: Object.fromEntries(effects.map((effect) => [effect, { building_effect: effect }])),
    },
    receptors: { points: { arc: { at: [distanceM, 0], height: 0 } } },
  };
}

const folder = mkdtempSync(join(tmpdir(), 'kazashimo-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

function loaded(scenario) {
  const file = join(folder, 'scenario.yaml');
  writeFileSync(file, JSON.stringify(scenario));
  return loadScenario(file);
}

/** The value under each effect. Where the building is too low to have one, it is open ground's. */
async function predict(arc, effects) {
  const scenario = await loaded(scenarioOf(arc, effects));
  const [{ results }] = await assess(scenario, { backend: 'cpu', workers: 1 });
  const absent = scenario.cases[0].notArising.map(({ name }) => name);
  return effects
    .map((effect) => `one-hour/${absent.includes(effect) ? 'none' : effect}`)
    .map((period) => results.find((each) => each.receptor === 'arc' && each.period === period).contribution);
}

/** The robust highest concentration: C₂₆ + (mean of the top 25 − C₂₆)·ln 38.5. */
function robustHighest(values) {
  const ranked = sort(values, descending);
  return ranked[25] + (mean(ranked.slice(0, 25)) - ranked[25]) * Math.log(38.5);
}

function printRow(name, model, observed, predicted) {
  const pairs = zip(observed, predicted).filter(([o]) => o > 0);
  const fac2 = mean(pairs, ([o, p]) => Number(p >= o / 2 && p <= 2 * o));
  const low = mean(pairs, ([o, p]) => Number(p < o / 2));
  const figures = [fac2, low, robustHighest(predicted) / robustHighest(observed)].map((value) => value.toFixed(2));
  console.log(`| ${[name, model, pairs.length, ...figures].join(' | ')} |`);
}

console.log('| data | model | pairs | FAC2 | under half | RHC ratio |\n|---|---|---|---|---|---|');
for (const [name, arcs] of Object.entries(TRIALS)) {
  const effects = arcs[0].building ? Object.keys(EFFECTS) : ['none'];
  const [observed, aermod] = ['observed', 'aermod'].map((key) => arcs.map((arc) => arc[key]));
  const rows = [];
  for (const arc of arcs) rows.push(await predict(arc, effects));
  zip(...rows).forEach((predicted, i) => printRow(name, EFFECTS[effects[i]], observed, predicted));
  if ('aermod' in arcs[0]) printRow(name, 'AERMOD', observed, aermod);
}

/** One hour at Tracy: the highest value among the receptors that measured, on level ground and over terrain. */
async function tracyHour(hour, measured, receptors) {
  const arc = {
    stack: { heightM: 90.95, diameterM: 2.74, kelvin: hour.stack_k, exitMS: hour.exit_m_s },
    wind: { speedMS: Math.max(hour.wind_m_s, 1), heightM: 100, stability: hour.stability },
  };
  const base = scenarioOf(arc, []);
  const points = (keysOf) =>
    Object.fromEntries(measured.map(({ receptor }) => [`r${receptor}`, keysOf(receptors.get(receptor))]));
  const over = (stable) => ({
    terrain: { stable },
    sources: { stack: { ground: 1300.2 } },
    receptors: { points: points((each) => ({ ground: each.elevation_m })) },
  });
  const scenario = await loaded({
    ...base,
    one_hour: { ...base.one_hour, direction: hour.wind_from_deg, conditions: undefined },
    receptors: { points: points((each) => ({ at: [each.east_of_stack_m, each.north_of_stack_m], height: 0 })) },
    cases: { level: {}, half: over(0.5), stable: over(0.35) },
  });
  const cases = await assess(scenario, { backend: 'cpu', workers: 1 });
  return cases.map(({ results }) => hour.q_g_s * max(results, (each) => each.contribution));
}

const receptors = index(read('tracy-receptors'), (each) => each.receptor);
const measured = group(read('tracy'), (each) => each.yymmddhh);
const hours = read('tracy-hours').filter((hour) => measured.has(hour.yymmddhh));
const highest = (key) => hours.map((hour) => max(measured.get(hour.yymmddhh), (each) => each[key]));
const rows = [];
for (const hour of hours) rows.push(await tracyHour(hour, measured.get(hour.yymmddhh), receptors));
const MODELS = ['level ground', 'terrain, T = 0.5', 'terrain, T = 0.35 when stable'];
zip(...rows).forEach((predicted, i) => printRow('Tracy', MODELS[i], highest('observed_ug_m3'), predicted));
printRow('Tracy', 'AERMOD', highest('observed_ug_m3'), highest('aermod_ug_m3'));
