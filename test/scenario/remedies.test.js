// Each row follows a message's remedy to the letter, and holds what comes of it against the right result.
import { join } from 'node:path';
import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { formatFault, InputError } from '../../src/faults.js';
import { exhaustTest, headroom } from '../../src/index.js';
import { DILUTE, modesCsv, record } from '../support/engine.js';
import { hoursFrom, weatherCsv } from '../support/hours.js';
import { expectNear, folderWith, lines, road, runSite, scenario, site } from '../support/site.js';
import { allWeather, source, works } from '../support/works.js';

const room = { pressure: '100 kPa', temperature: '22 °C' };
const lightened = { medium: 'glass-fibre', room_before: room, room_after: room };
const trace = (first) =>
  lines(
    'time (s),speed (rpm),torque (Nm),exhaust flow (kg/h),CO2 (%),CO (ppm),THC (ppmC),NOx (ppm)',
    range(1800).map((i) => `${first + i},1500,400,500,6,100,50,300`),
  );
const FILES = {
  ...allWeather,
  'hours.csv': weatherCsv(hoursFrom('2023-04-01', 3)),
  'factors.csv': lines('year,speed,class,NOx,SO2', '2032,50,small,0.03,0.01', '2032,50,large,0.2,0.02'),
  'past.csv': lines(
    'year,speed,class,NOx',
    ...['2019,45', '2020,50'].flatMap((row) => [`${row},small,0.05`, `${row},large,0.6`]),
  ),
  'ft.csv': lines('name,x,y,height (ft)', 'a,0,0,500'),
  'm.csv': lines('name,x,y,height (m)', 'a,0,0,5'),
  'monthly.csv': lines('name,x,y,count (台/月)', 'a,0,0,40'),
  'count.csv': lines('name,x,y,count', 'a,0,0,2'),
  'run.csv': modesCsv(),
  'tunnel.csv': modesCsv({
    ...DILUTE.columns,
    'filter sample (kg)': 0.1,
    'filter before (mg)': 100,
    'filter after (mg)': 99,
  }),
  'gases.csv': modesCsv(DILUTE.columns),
  ...Object.fromEntries(
    Object.entries({ 'lost.yaml': { table: 'tunnel.csv', pm: lightened }, 'gases.yaml': { table: 'gases.csv' } }).map(
      ([name, run]) => [name, record({ ...run, dilution_air: { ...DILUTE.air, humidity: '8 g/kg' } }, DILUTE.keys)],
    ),
  ),
};

/** What the user is told, and the results unless the input is refused. */
async function outcome(input) {
  const files = { ...FILES, ...(input.cycle === 'ramped-modal' && { 'from-0.csv': trace(0), 'from-1.csv': trace(1) }) };
  try {
    const result = await (input.procedure
      ? exhaustTest(join(folderWith({ ...files, 'r.yaml': input }), 'r.yaml'))
      : runSite(input, files));
    return { ...result, said: result.warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { said: error.faults, refusal: error.faults.map(formatFault) };
  }
}

const numbersOf = ({ results, emissions }) =>
  results?.flatMap(({ contribution, total, daily }) => [contribution, total ?? 0, daily ?? 0]) ??
  Object.values(emissions).map(({ value }) => value);
const resultOf = ({ results }, pollutant, period = 'year') =>
  results.find((each) => each.pollutant === pollutant && each.period === period);

const withRoad = (changes, top) => scenario({ sources: { main: road(changes) }, ...top });
const withFactors = (factors, year, top) => withRoad({ factors }, { year, ...top });
const outright = (small, large) => withFactors({ NOx: { small, large } });
const HOURLY = { hourly: 'hours.csv', minimum_hours: 24, anemometer_height: 10, land_use: 'suburban' };
const NO2 = { pollutants: ['NO2'], background: { NOx: 0.016, NO2: 0.012 } };
const HOUR = { direction: 'N', speed: 2, stability: 'D' };
const HOUR_BACKGROUND = { background: { NOx: 0.06, NO2: 0.04 } };
const oneHour = (keys, top) => works(source(), { one_hour: { ...HOUR, ...keys }, ...top });
const emitting = (emission, top) => works(source({ emission }), { pollutants: Object.keys(emission), ...top });
const SPM = { background: { SPM: 0.02 }, targets: { SPM: { one_hour: 0.15 } } };
const CO = { background: { CO: 0.3 }, targets: { CO: { daily: 5 } } };
const machine = (keys, pollutants, own) =>
  works(
    source({
      emission: undefined,
      machines: [{ count: 1, power: '100 kW', fuel_rate: '0.175 L/kWh', tier: 2, ...keys }],
      ...own,
    }),
    { pollutants },
  );
const tug = (keys) =>
  works(source({ emission: undefined, ships: [{ count: 1, power: '1000 PS', load: 0.5, ...keys }] }), {
    pollutants: ['SPM'],
  });
const fromTable = (from) => works(source({ at: undefined, from }));
const section = (keys, sources) =>
  scenario({
    ...(sources && { sources }),
    receptors: { sections: { s: { road: 'main', at: [0, 0], offsets: { east: 9 }, ...keys } } },
  });
const future = (keys) =>
  scenario({
    pollutants: ['NO2', 'SPM'],
    year: 2030,
    background: { ...NO2.background, SPM: 0.02 },
    growth: { from: 2028, background: { NOx: -10, NO2: -10, SPM: -10 } },
    cases: { future: { background: { NOx: 0.01, NO2: 0.008 }, ...keys } },
  });
const grown = (keys) => scenario({ growth: { from: 2028, traffic: { existing: 10 } }, ...keys });
const twoHeights = (weather) => scenario({ weather, sources: { low: road(), high: road({ height: 8 }) } });
const twoShifts = (weather) => works({ day: source({ hours: '8-17' }), all: source() }, { weather });
const regenerating = (gas) =>
  record(
    {},
    {
      regeneration: {
        form: 'multiplicative',
        occurred: false,
        normal_tests: 3,
        regenerating_tests: 1,
        emissions: { [gas]: { normal: '0.1 g/kWh', regenerating: '0.5 g/kWh' } },
      },
    },
  );
const bag = (NOx) => ({ exhaust: { CO2: '1.05 %', CO: '25 ppm', THC: '9 ppmC', NOx: `${NOx} ppm` } });
const van = (keys) => ({
  ...{
    format: 1,
    procedure: 'light-vehicle',
    fuel: 'petrol',
    cycle: 'JC08',
    dilute_volume: '11000 L/km',
    humidity: '10.71 g/kg',
  },
  dilution_air: { CO2: '0.045 %', CO: '0 ppm', THC: '0 ppmC', NOx: '0 ppm' },
  ...keys,
});
/** 88,000 L at the standard state. */
const PUMP = { pump: { displacement: '4 L/rev', revolutions: 22_000, pressure: '101.3 kPa', temperature: '293 K' } };

// The right result is another input that must give the same numbers, or a function that gives [found, right].
test.each([
  [
    'a year that has factors',
    withFactors({ year: 2025, speed: 50 }, 2030),
    "Remove this `year` to follow the scenario's.",
    withFactors({ speed: 50 }, 2030),
    withFactors({ year: 2030, speed: 50 }),
  ],
  [
    'a year that has none',
    withFactors({ year: 2025, speed: 50 }, 2020),
    'remove this `year`, and give the factors of 2020 outright or in a `table`',
    withFactors({ speed: 50, table: 'past.csv' }, 2020),
    outright(0.05, 0.6),
  ],
  [
    'a year that lacks the speed',
    withFactors({ year: 2019, speed: 45, table: 'past.csv' }, 2020),
    'give the factors of 2020 outright',
    withFactors({ speed: 45, NOx: { small: 0.05, large: 0.4 } }, 2020),
    outright(0.05, 0.4),
  ],
  [
    "another year's factors",
    grown(withFactors({ speed: 50, table: 'factors.csv' }, 2029)),
    "write it as `year` under `factors`, and keep the scenario's",
    grown(withFactors({ speed: 50, table: 'factors.csv', year: 2032 }, 2029)),
    outright(1.1 * 0.03, 1.1 * 0.2),
  ],
  [
    'factors that cannot be looked up',
    withFactors({}, 2030, { pollutants: ['SO2'] }),
    'Add SO2: { small: …, large: … } in g/km.',
    withFactors({ SO2: { small: 0.01, large: 0.02 } }, 2030, { pollutants: ['SO2'] }),
    withFactors({ table: 'factors.csv', speed: 50 }, 2032, { pollutants: ['SO2'] }),
  ],
  [
    'a gradient as a fraction',
    withFactors({ speed: 50, gradient: 0.03 }, 2025),
    'Write 3 for 3%.',
    withFactors({ speed: 50, gradient: 3 }, 2025),
    outright(0.042 * (1 + 3 * 0.4), 0.361 * (1 + 3 * 0.52)),
  ],
  [
    'growth with no year',
    grown(),
    'Add `year` at the top of the scenario',
    grown({ year: 2030 }),
    scenario({ scale: { existing: 1.21 } }),
  ],
  [
    'growth as a ratio',
    grown({ year: 2029, growth: { from: 2028, traffic: { existing: 1.02 } } }),
    'write 2.',
    grown({ year: 2029, growth: { from: 2028, traffic: { existing: 2 } } }),
    scenario({ scale: { existing: 1.02 } }),
  ],
  [
    "a case's own background",
    future(),
    'add growth: { background: { NOx: 0, NO2: 0 } } to the case',
    future({ growth: { background: { NOx: 0, NO2: 0 } } }),
    ({ results }) => [results.map(({ background }) => background), [0.01, 0.008, 0.02 * 0.81]],
  ],
  [
    'a one-hour target',
    emitting({ SPM: '1 mg/s' }, SPM),
    'At the top of the scenario, add one_hour: { background: { SPM: … } }.',
    emitting({ SPM: '1 mg/s' }, { ...SPM, one_hour: { background: { SPM: 0.16 } } }),
    (got) => [
      resultOf(got, 'SPM', 'one-hour')
        .verdicts.filter(({ met }) => !met)
        .map(({ limit }) => limit),
      [0.15],
    ],
  ],
  [
    'a one-hour background',
    emitting({ SPM: '1 mg/s' }, { ...SPM, one_hour: HOUR }),
    'Under `one_hour`, add background: { SPM: … }.',
    emitting({ SPM: '1 mg/s' }, { ...SPM, one_hour: { ...HOUR, background: { SPM: 0.1 } } }),
    ({ results }) => [results.map(({ background }) => background), [0.02, 0.1]],
  ],
  [
    'one-hour backgrounds for NO2',
    oneHour({}, NO2),
    'Under `one_hour`, add background: { NOx: …, NO2: … }.',
    oneHour(HOUR_BACKGROUND, NO2),
    ({ results }) => [results.map(({ background }) => background), [0.016, 0.012, 0.06, 0.04]],
  ],
  [
    'one-hour NO2',
    oneHour(HOUR_BACKGROUND, NO2),
    '`no2` under `one_hour`, such as no2: ratio',
    oneHour({ ...HOUR_BACKGROUND, no2: 'ratio' }, NO2),
    (got) => [resultOf(got, 'NO2', 'one-hour').contribution, (resultOf(got, 'NOx', 'one-hour').contribution * 2) / 3],
  ],
  [
    'calm as a direction',
    oneHour({ direction: 'calm' }),
    'remove `direction` and give speed: 0',
    oneHour({ direction: undefined, speed: 0 }),
    oneHour({ direction: 'S', speed: 0 }),
  ],
  [
    'a stack above the lid',
    works({ low: source(), high: source({ height: 80 }) }, { one_hour: { ...HOUR, lid: 50 } }),
    'leave what lies above it out of this case',
    works(
      { low: source(), high: source({ height: 80 }) },
      { one_hour: { ...HOUR, lid: 50 }, cases: { lid: { sources: { high: null } } } },
    ),
    oneHour({ lid: 50 }),
  ],
  [
    'more NO2 than NOx',
    scenario({ ...NO2, background: { NOx: 0.002, NO2: 0.001 } }),
    'use conversion: { no2: ratio }',
    scenario({ ...NO2, background: { NOx: 0.002, NO2: 0.001 }, conversion: { no2: 'ratio' } }),
    (got) => [resultOf(got, 'NO2').contribution, resultOf(got, 'NOx').contribution / 2],
  ],
  [
    'a daily target for CO',
    emitting({ CO: '1 ml/s' }, CO),
    'conversion: { daily: { CO: { method: linear, a: …, b: … } } }',
    emitting({ CO: '1 ml/s' }, { ...CO, conversion: { daily: { CO: { method: 'linear', a: 2, b: 0.1 } } } }),
    ({ results: [co] }) => [co.daily, 2 * co.total + 0.1],
  ],
  [
    'a daily target for NOx',
    scenario({ ...NO2, targets: { NOx: { daily: 0.04 } } }),
    'move it to NO2',
    scenario({ ...NO2, targets: { NO2: { daily: 0.04 } } }),
    (got) => [resultOf(got, 'NO2').verdicts.map(({ limit }) => limit), [0.06, 0.04]],
  ],
  [
    'one wind table for two heights',
    twoHeights({ ...HOURLY, wind_by_hour: 'wind.csv' }),
    'Use `hourly` weather in place of the table',
    twoHeights(HOURLY),
    async ({ results }) => [
      results[0].contribution,
      await added([1, 8].map((height) => withRoad({ height }, { weather: HOURLY }))),
    ],
  ],
  [
    'one frequency for two shifts',
    twoShifts({ ...HOURLY, joint_frequency: 'joint.csv' }),
    'Use `hourly` weather in place of the table',
    twoShifts(HOURLY),
    async ({ results }) => [
      results[0].contribution,
      await added(['8-17', undefined].map((hours) => works(source({ hours }), { weather: HOURLY }))),
    ],
  ],
  [
    'a barrier of no height',
    withRoad({ height: undefined, barrier: true }),
    'Give `barrier` as a height in metres',
    withRoad({ height: undefined, barrier: 4 }),
    withRoad({ height: 5, barrier: true }),
  ],
  [
    'hours that end in the morning',
    works(source({ hours: '8-5' })),
    'write 05 for 5',
    works(source({ hours: '8-05' })),
    works(source({ hours: ['8-24', '0-5'] })),
  ],
  [
    'a section with its axes swapped',
    section({ at: [200, 0] }),
    'that `at` is [east, north]',
    section({ at: [0, 200] }),
    ({ results: [{ x, y }] }) => [
      [x, y],
      [9, 200],
    ],
  ],
  [
    "a section's road misspelt",
    section(
      { road: 'pumps' },
      {
        main: road(),
        pump: source({
          type: 'dust',
          at: undefined,
          height: undefined,
          emission: undefined,
          polygon: [
            [0, 0],
            [9, 0],
            [0, 9],
          ],
          units: 1,
          days_per_month: 20,
          a: 1500,
          c: 2,
        }),
      },
    ),
    'Did you mean "main"?',
    section(),
    ({ results: [{ x }] }) => [x, 9],
  ],
  [
    'a side with the wrong sign',
    section({ offsets: { east: -9 } }),
    'Change its sign',
    section(),
    ({ results: [{ x }] }) => [x, 9],
  ],
  [
    'a series of no receptor',
    scenario({ weather: HOURLY, hour_by_hour: { series: ['s'] } }),
    'Did you mean "school"?',
    scenario({ weather: HOURLY, hour_by_hour: { series: ['school'] } }),
    scenario({ weather: HOURLY, hour_by_hour: true }),
  ],
  [
    "a machine's SO2",
    machine({}, ['SO2']),
    'Give each its `sulphur_percent`, which may be 0.',
    machine({ sulphur_percent: 0 }, ['SO2']),
    emitting({ SO2: 0 }),
  ],
  [
    "a ship's SPM",
    tug(),
    'Give each its `spm_g_per_kg`, which may be 0. A ship needs its `fuel` too.',
    tug({ spm_g_per_kg: 2, fuel: '90 kg/h' }),
    emitting({ SPM: '180 g/h' }),
  ],
  [
    'a height in feet',
    fromTable('ft.csv'),
    'Convert its values to m, and head it so.',
    fromTable('m.csv'),
    works(source()),
  ],
  [
    'a count for the month',
    fromTable('monthly.csv'),
    'take the unit out of the heading',
    fromTable('count.csv'),
    emitting({ NOx: '2 ml/s' }),
  ],
  [
    "a record's PM below zero",
    machine({ factors: { record: 'lost.yaml' } }, ['NOx', 'SPM']),
    'factors: { NOx: { record: lost.yaml }, SPM: …, cycle_fuel: { record: lost.yaml } }',
    machine({ factors: { NOx: { record: 'lost.yaml' }, SPM: 0.22, cycle_fuel: { record: 'lost.yaml' } } }, ['NOx']),
    machine({ factors: { record: 'gases.yaml' } }, ['NOx']),
  ],
  [
    'rows timed at their start',
    record({ table: 'from-0.csv' }, { cycle: 'ramped-modal' }),
    'from 1 to 1800 s',
    record({ table: 'from-1.csv' }, { cycle: 'ramped-modal' }),
    ({ steps }) => [steps.find(({ key }) => key === 'work').value, 10 * Math.PI],
  ],
  [
    'regeneration of unmeasured NMHC',
    regenerating('NMHC'),
    'give these values under THC',
    regenerating('THC'),
    async ({ emissions }) => [emissions.NMHC.value, 2 * (await outcome(record())).emissions.THC.value],
  ],
  [
    'two runs of WLTC',
    van({ cycle: 'WLTC-3b', cold: bag(2), hot: bag(2) }),
    "Write the whole cycle's keys at the top.",
    van({ cycle: 'WLTC-3b', ...bag(2) }),
    ({ emissions }) => [emissions.NOx.value, 11_000 * 1.91 * 2e-6],
  ],
  [
    'one bag for two runs',
    van({ ...bag(5), cold: {}, hot: bag(1) }),
    "give each run's own under `cold` and `hot`",
    van({ cold: bag(5), hot: bag(1) }),
    ({ emissions }) => [emissions.NOx.value, 11_000 * 1.91 * 2e-6],
  ],
  [
    'a distance for one run of two',
    van({ distance: '8 km', cold: bag(2), hot: { ...bag(2), dilute_volume: PUMP } }),
    'move it under that run',
    van({ cold: bag(2), hot: { ...bag(2), dilute_volume: PUMP, distance: '8 km' } }),
    van(bag(2)),
  ],
])('%s', async (_, faulty, remedy, followed, right) => {
  const { said } = await outcome(faulty);
  expect(said.map((each) => each.remedy).join('\n')).toContain(remedy);
  const got = await outcome(followed);
  expect(got.refusal).toBeUndefined();
  expect(got.said.filter((each) => each.remedy.includes(remedy))).toEqual([]);
  const [found, wanted] = typeof right === 'function' ? await right(got) : [got, await outcome(right)].map(numbersOf);
  expectNear(found, wanted, 1e-6);
});

async function added(inputs) {
  const [first, second] = await Promise.all(inputs.map(outcome));
  return first.results[0].contribution + second.results[0].contribution;
}

test("headroom's factor times the present scale brings the receptor to its limit", async () => {
  const scaled = (project) =>
    emitting(
      { SPM: '1 mg/s' },
      {
        ...SPM,
        targets: { SPM: { annual: 0.03 } },
        weather: { ...HOURLY, joint_frequency: 'joint.csv' },
        hour_by_hour: true,
        scale: { project },
      },
    );
  const { limits, warnings } = await headroom(site(scaled(2), FILES), 'project');
  expect(warnings.map(({ remedy }) => remedy).join()).toContain(
    'scale: { project: … }, set to the factor times any scale',
  );
  expectNear(resultOf(await outcome(scaled(2 * limits[0].factor)), 'SPM').total, 0.03, 1e-6);
});
