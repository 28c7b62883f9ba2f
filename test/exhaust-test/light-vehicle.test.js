import { join } from 'node:path';
import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { WLTC } from '../../data/wltc.js';
import { saturationKPa } from '../../src/exhaust-test/air.js';
import { exhaustTest } from '../../src/index.js';
import { wordText } from '../support/report.js';
import {
  cli,
  contributions,
  cp932,
  expectNear,
  folderWith,
  lines,
  messages,
  road,
  runSite,
  scenario,
} from '../support/site.js';

const SIMPLEST = `format: 1
procedure: light-vehicle
fuel: petrol            # or diesel, lpg, cng
cycle: JC08
dilute_volume: 11000 L/km
humidity: 8.5 g/kg
exhaust: { CO2: 1.05 %, CO: 25 ppm, THC: 9 ppmC, NOx: 1.6 ppm }
dilution_air: { CO2: 0.045 %, CO: 0.4 ppm, THC: 2.5 ppmC, NOx: 0.05 ppm }
`;
const HEAD = { format: 1, procedure: 'light-vehicle', fuel: 'petrol', cycle: 'JC08' };
const exhaust = { CO2: '1.05 %', CO: '25 ppm', THC: '9 ppmC', NOx: '1.6 ppm' };
const air = { CO2: '0.045 %', CO: '0.4 ppm', THC: '2.5 ppmC', NOx: '0.05 ppm' };
const record = (changes) => ({
  ...HEAD,
  dilute_volume: '11000 L/km',
  humidity: '8.5 g/kg',
  exhaust,
  dilution_air: air,
  ...changes,
});
/** The worked values of that record, and its 1 − 1/DF. */
const [CO, THC, NOX, CO2, AIR_PART] = [0.31701, 0.042503, 0.030435, 203.02, 1 - 1.0534 / 13.4];

async function tested(content, files) {
  const result = await exhaustTest(join(folderWith({ 'test.yaml': content, ...files }), 'test.yaml'));
  const values = [...result.steps, ...result.checks].map(({ key, value }) => [key, value]);
  return {
    ...result,
    step: Object.fromEntries(values),
    g: Object.fromEntries(Object.entries(result.emissions).map(([name, { value }]) => [name, value])),
  };
}

test('the simplest record gives its worked values', () => {
  const { status, stdout } = cli(['exhaust-test', 'a.yaml', '--json'], { cwd: folderWith({ 'a.yaml': SIMPLEST }) });
  const { emissions, valid } = JSON.parse(stdout);
  expect([status, valid, emissions.NOx.unit]).toEqual([0, true, 'g/km']);
  expectNear(
    ['CO', 'THC', 'NOx', 'CO2'].map((name) => emissions[name].value),
    [CO, THC, NOX, CO2],
    3e-5,
  );
  expect(cli(['exhaust-test', 'a.yaml'], { cwd: folderWith({ 'a.yaml': SIMPLEST }) }).stdout).toMatch(
    /Dilution factor DF +12\.7207 +recalled formula/,
  );
});

// Attachment 42's table, model-transcribed.
test.each([
  [0, 0.61121],
  [0.9, 0.65236],
  [5, 0.87254],
  [10, 1.2281],
  [15.5, 1.7614],
  [20, 2.3392],
  [25, 3.1699],
  [30.7, 4.4207],
  [40, 7.3853],
  [45, 9.5956],
  [50.9, 12.915],
])('the vapour pressure at %f °C is the printed %f kPa', (celsius, printed) =>
  expect(Number(saturationKPa(celsius + 273.15).toPrecision(5))).toBe(printed),
);

test('a psychrometer gives the humidity, and diesel has its own correction', async () => {
  const { step } = await tested(
    record({ fuel: 'diesel', humidity: { dry_bulb: '25 ℃', wet_bulb: '293 K', pressure: '1000 hPa' } }),
  );
  const vapour = 2.3392 - (0.5 * 5 * 100) / 755;
  const humidity = (622 * vapour) / (100 - vapour);
  expectNear(
    [step.humidity, step.humidity_correction, step.dilution_factor],
    [humidity, 1 / (1 - 0.0182 * (humidity - 10.71)), 13.3 / 1.0534],
    5e-5,
  );
});

const series = (headings, cells) =>
  lines(
    headings,
    range(1205).map((s) => `${s},${cells}`),
  );
const standard = { pressure: '101.3 kPa', temperature: '293 K' };

test('each meter gives the volume that physics does', async () => {
  const litres = async (meter, files) =>
    (await tested(record({ dilute_volume: meter }), files)).step.dilute_volume * 8.172;
  expectNear(
    await litres({
      pump: { displacement: '5 L/rev', revolutions: 20_000, pressure: '91.17 kPa', temperature: '586 K' },
    }),
    100_000 * 0.9 * 0.5,
    1e-9,
  );
  // A choked flow goes as P/√T.
  const calibration = { flow: '80 L/s', ...standard, inlet_pressure: '100 kPa', inlet_temperature: '300 K' };
  const choked = { 'v.csv': cp932(series('時間(秒),絶対圧(kPa),温度(℃)', '90,159')) };
  expectNear(
    await litres({ critical_venturi: { calibration, series: 'v.csv' } }, choked),
    (1204 * 80 * 0.9) / 1.2,
    1e-9,
  );
  // Isentropic flow of air through a throat of 50 mm in a pipe of 100.
  const ratio = 0.95;
  const kgS =
    Math.PI *
    0.025 ** 2 *
    1e5 *
    Math.sqrt(((7 / (287.05 * 300)) * (ratio ** (10 / 7) - ratio ** (12 / 7))) / (1 - ratio ** (10 / 7) / 16));
  const venturi = { throat: '50 mm', pipe: '0.1 m', series: 'v.csv' };
  const subsonic = { 'v.csv': series('time,pressure,temperature,pressure_drop', '100,300,5') };
  expectNear(
    await litres({ subsonic_venturi: { ...venturi, coefficient: 0.98 } }, subsonic),
    (0.98 * 1204 * 1000 * kgS) / (101_300 / (287.05 * 293)),
    3e-4,
  );
  expectNear(
    await litres(
      { subsonic_venturi: { ...venturi, calibration: { ...calibration, flow: '170 L/s', pressure_drop: '5 kPa' } } },
      subsonic,
    ),
    170 * 1204,
    1e-9,
  );
});

test('a cutter gives back the methane that was mixed in, and NMHC is the rest', async () => {
  const methane = { methane_efficiency: 0.05, ethane_efficiency: 0.98 };
  const behind = (ch4, others) => `${0.95 * ch4 + 0.02 * others} ppmC`;
  const cut = await tested(
    record({
      fuel: 'cng',
      methane,
      exhaust: { ...exhaust, CH4: behind(6, 3) },
      dilution_air: { ...air, CH4: behind(2, 0.5) },
    }),
  );
  expectNear([cut.step['exhaust.CH4'], cut.g.NMHC], [6, 11_000 * 0.615e-6 * (3 - 0.5 * (1 - 1.0534 / 9.9))], 1e-9);
  const { g } = await tested(
    record({
      methane: { response: 1.1 },
      exhaust: { ...exhaust, CH4: '4 ppmC' },
      dilution_air: { ...air, CH4: '-0.1 ppmC' },
    }),
  );
  expectNear(g.NMHC, THC - 11_000 * 0.577e-6 * 4.4, 1e-4);
});

test('CO behind an absorbent is corrected in both bags', async () => {
  const { step } = await tested(record({ co_absorbent: { relative_humidity: '50 %' } }));
  expectNear(
    [step['exhaust.CO'], step['dilution_air.CO']],
    [25 * (1 - 0.0202125 - 0.01615), 0.4 * (1 - 0.01615)],
    1e-9,
  );
});

const pm = {
  before: '100 mg',
  after: '100.2 mg',
  volume: '1000 L',
  medium: 'ptfe-pmp-ring',
  room: { pressure: '100 kPa', temperature: '22 °C' },
};
const buoyancy = (kPa) => (1 - (kPa * 0.0117566) / 8000) / (1 - (kPa * 0.0117566) / 920);

test('PM is corrected for buoyancy, secondary air and the background', async () => {
  const grams = async (changes) => (await tested(record({ pm: { ...pm, ...changes } }))).g.PM;
  expectNear(await grams(), 0.011 * 0.2 * buoyancy(100), 1e-6);
  expectNear(
    await grams({ room_after: { ...pm.room, pressure: '98 kPa' } }),
    0.011 * (100.2 * buoyancy(98) - 100 * buoyancy(100)),
    1e-5,
  );
  const background = (after) => ({ before: '90 mg', after, volume: '800 L' });
  expectNear(
    await grams({ secondary_air: '500 L', background: background('90008 µg') }),
    0.011 * buoyancy(100) * (0.4 - 0.01 * AIR_PART),
    1e-6,
  );
  expect(await grams({ background: background('89.99 mg') })).toBe(await grams());
  const pump = { displacement: '5 L/rev', revolutions: 20_000, ...standard };
  const litres = async (returned) =>
    (await tested(record({ dilute_volume: { pump }, pm: { ...pm, secondary_air: '300 L', returned } }))).step
      .dilute_volume * 8.172;
  expectNear([await litres(true), await litres(false)], [99_700, 100_700], 1e-9);
  expect((await tested(record({ pm: { ...pm, reference_changes: ['-12 ug', '-9 ug'] } }))).reasons).toEqual([
    expect.stringMatching(/is -10\.5 μg, and must be from -10 to 10/),
  ]);
});

test('cold and hot are weighted, a hybrid is brought to no change of charge, and regeneration is added', async () => {
  const hybrid = { balance: '-0.5 Ah', tests: 'h.csv', uncorrected: ['CO', 'THC', 'NMHC', 'CO2'] };
  const regeneration = {
    normal: { distance: '900 km', results: 'n.csv' },
    regenerating: { distance: '100 km', results: 'r.csv' },
  };
  const results = (...nox) =>
    lines(
      'CO,THC,NMHC,NOx (g/km),CO2',
      nox.map((value) => `1,1,1,${value},200`),
    );
  const files = {
    'h.csv': lines('balance,NOx', '-1,0.02', '0,0.03', '2,0.05'),
    'n.csv': results(0.02, 0.04),
    'r.csv': results(0.23),
  };
  const runs = { exhaust: undefined, cold: { exhaust, dilute_volume: '22000 L/km' }, hot: { exhaust, hybrid } };
  const { g } = await tested(record({ ...runs, regeneration }), files);
  expectNear(
    [g.CO, g.NOx],
    [1.25 * CO, 0.25 * 2 * NOX + 0.75 * (NOX + 0.005) + (0.9 * 0.03 + 0.1 * 0.23 - 0.02)],
    3e-5,
  );
});

test('idle readings are corrected only for secondary air', async () => {
  const idle = async (secondary) =>
    (await tested({ ...HEAD, idle: { CO: '0.34 %', HC: '74.074074 ppm', CO2: '7 %', secondary_air: secondary } })).step[
      'idle.CO'
    ];
  expectNear([await idle(true), await idle(false)], [0.68, 0.34], 1e-8);
});

const SPEEDS = range(20, 100, 10);
const track = {
  mass: '1400 kg',
  kerb_mass: '1200 kg',
  temperature: '30 °C',
  pressure: '98 kPa',
  wind: { along: '2 m/s', across: '-1 m/s' },
};
const inStandardAir = (a, b) => [(a - b * 7.2 ** 2) * 1.0864, (0.346 * b * 303) / 98];

function coastDown(scatter, changes) {
  // A slope helps one way as much as it hinders the other.
  const seconds = (speed, extraN, part) => 1442 / (0.36 * (120 + 0.04 * speed ** 2 + extraN) * part);
  const rows = SPEEDS.flatMap((speed) =>
    [1 - scatter, 1, 1 + scatter].map((part) => [speed, seconds(speed, 30, part), seconds(speed, -30, part)].join()),
  );
  return tested(
    { ...HEAD, road_load: { ...track, coast_down: 'c.csv', ...changes } },
    { 'c.csv': lines('speed,outward,return', rows) },
  );
}

test('a coast-down gives back the load that made it, and is invalid if it scatters or the wind is high', async () => {
  const { step, valid } = await coastDown(0.01);
  expectNear(
    [step['road_load.a'], step['road_load.b'], step['road_load.a0'], step['road_load.b0']],
    [120, 0.04, ...inStandardAir(120, 0.04)],
    1e-9,
  );
  expectNear(step['road_load.50.precision'], (4.3 * 0.01) / Math.sqrt(3), 1e-3);
  expect(valid).toBe(true);
  expect((await coastDown(0.013)).reasons).toHaveLength(8);
  expect((await coastDown(0, { wind: { along: '5 m/s', across: '2.1 m/s' } })).reasons).toEqual([
    expect.stringMatching(/across the track.* 2\.1 m\/s/),
  ]);
});

test('wheel torque gives back its load once the acceleration is taken off, and must be steady', async () => {
  const run = (driftKmHS) => {
    const rows = SPEEDS.flatMap((set) =>
      [1, 2, 3].flatMap((pair) =>
        ['N', 'S'].flatMap((way) =>
          range(61).map((i) =>
            [
              set,
              pair,
              way,
              i / 10,
              set + driftKmHS * (i / 10 - 3),
              36 + 0.012 * set ** 2 + (1442 * 0.3 * driftKmHS) / 3.6,
            ].join(),
          ),
        ),
      ),
    );
    const roadLoad = { ...track, wheel_torque: 't.csv', wheel_frequency: `${80 / 3.6 / (2 * Math.PI * 0.3)} Hz` };
    return tested(
      { ...HEAD, road_load: roadLoad },
      { 't.csv': lines('set_speed,pair,direction,time,speed,torque', rows) },
    );
  };
  const { step, valid } = await run(0.05);
  expectNear([step['road_load.c0'], step['road_load.d0']], inStandardAir(36, 0.012), 1e-9);
  expect([valid, (await run(0.08)).reasons.length]).toEqual([true, 48]);
});

const CYCLE = Object.values(WLTC['3b']).flat();
/** The cycle at 10 Hz, changed over some tenths of a second. It stands still from 100 to 136 s. */
function traced(change, event = () => '') {
  const at = (s) => CYCLE[Math.floor(s)] + (s % 1) * (CYCLE[Math.ceil(s)] - CYCLE[Math.floor(s)]);
  const rows = range(14_771).map(
    (i) => `${i / 10},${change(i, (late = 0) => at(Math.max(i / 10 - late, 0)))},${event(i)}`,
  );
  return tested(record({ cycle: 'WLTC-3b', trace: 't.csv' }), { 't.csv': lines('time,speed,event', rows) });
}
const over =
  (...spans) =>
  (i, at) =>
    at() + (spans.some(([from, to]) => i >= from && i < to) ? 2.1 : 0);

test.each([
  ['2 km/h fast and a second late', (_, at) => at(1) + 2, undefined, []],
  ['two seconds late', (_, at) => at(2), undefined, ['longest', 'total']],
  ['out for 1.0 s twice', over([1050, 1060], [1100, 1110]), undefined, []],
  ['out for 1.1 s', over([1050, 1061]), undefined, ['longest']],
  ['out for 2.1 s in all', over([1050, 1057], [1100, 1107], [1200, 1207]), undefined, ['total']],
  [
    'the same, once in a shift',
    over([1050, 1057], [1100, 1107], [1200, 1207]),
    (i) => (i >= 1200 && i < 1207 ? '変速' : ''),
    [],
  ],
  ['slow at full throttle', (i, at) => at() - (i > 12_000 && i < 12_300 ? 6 : 0), () => 'full-throttle', []],
  ['fast at full throttle', over([1050, 1070]), () => 'full-throttle', ['longest']],
])('a trace that is %s', async (_, change, event, failed) => {
  const { checks } = await traced(change, event);
  expect(checks.filter(({ passed }) => !passed).map(({ key }) => key)).toEqual(
    failed.map((name) => `trace.${name}_excursion`),
  );
});

test.each([
  [{ humidity: 8.5 }, /has no unit/],
  [{ humidity: undefined }, /humidity.*is missing/],
  [{ exhaust: { ...exhaust, THC: '9 ppm' } }, /one of ppmC/],
  [{ exhaust: { ...exhaust, CO2: '1.05 ppm' } }, /outside what is possible/],
  [{ exhaust: { ...exhaust, NOx: '1.6 %' } }, /outside what is possible/],
  [{ exhaust: { ...exhaust, CH4: '2 ppmC' } }, /go together/],
  [{ dilute_volume: '11 L/km' }, /outside what is possible/],
  [{ distance: '8 km' }, /is not used/],
  [{ hot: {} }, /needs both/],
  [{ fule: 'lpg' }, /Did you mean "fuel"/],
  [{ procedure: 'light' }, /known procedure/],
  [{ trace: 'short.csv' }, /Add `target`/],
  [{ trace: 'short.csv', cycle: 'WLTC-2' }, /runs from 0 to 1 s/],
  [{ trace: 'gap.csv', cycle: 'WLTC-2' }, /gap\.csv:3.*from 0 to 5 s/],
])('%j is refused', async (changes, pattern) => {
  await expect(
    tested(record(changes), { 'short.csv': 'time,speed\n0,0\n1,0', 'gap.csv': 'time,speed\n0,0\n5,0' }),
  ).rejects.toThrow(pattern);
});

const withFactor = (small) => scenario({ sources: { main: road({ factors: { NOx: { small, large: 0 } } }) } });

test('a road, a link and a factor table take a record as its g/km', async () => {
  const expected = await contributions(withFactor(NOX));
  const files = { 'lab/van.yaml': SIMPLEST };
  expectNear(await contributions(withFactor({ record: 'lab/van.yaml' }), files), expected, 3e-5);
  const table = scenario({ sources: { main: road({ factors: { table: 'lab/f.csv', year: 2030, speed: 40 } }) } });
  expectNear(
    await contributions(table, {
      ...files,
      'lab/f.csv': lines('year,speed,class,NOx', '2030,40,small,van.yaml', '2030,40,large,0'),
    }),
    expected,
    3e-5,
  );
  const properties = {
    NOx_small: 'van.yaml',
    NOx_large: 0,
    small: range(1, 25).map((hour) => 100 + 10 * hour),
    large: 0,
  };
  const main = {
    type: 'network',
    links: 'lab/l.geojson',
    width: 6.8,
    height: 1,
    traffic: { existing: { small: 'small', large: 'large' } },
  };
  const link = { type: 'Feature', properties, geometry: { type: 'LineString', coordinates: road().path } };
  expectNear(await contributions(scenario({ sources: { main } }), { ...files, 'lab/l.geojson': link }), expected, 3e-5);
});

test.each([[{ NOx: { small: 'van.yaml', large: 0 } }], [{ table: 'f.csv', year: 2030, speed: 40 }]])(
  'with %j the chapter names the record, and lists it for its recalled dilution factor',
  async (factors) => {
    const files = {
      'van.yaml': SIMPLEST,
      'f.csv': lines('year,speed,class,NOx', '2030,40,small,van.yaml', '2030,40,large,0'),
    };
    const { out } = await runSite(scenario({ sources: { main: road({ factors }) } }), files, { only: ['report'] });
    const text = wordText(out).join('|');
    expect(text).toContain('main NOx Small: van.yaml');
    expect(text).toMatch(/Exhaust test: van\.yaml\|[^|]+\|Recalled/);
  },
);

test('a scenario refuses an invalid test, and one that lacks its pollutant', async () => {
  const invalid = record({ pm: { ...pm, room: { ...pm.room, temperature: '27 °C' } } });
  expect(await messages(withFactor('van.yaml'), { 'van.yaml': invalid })).toEqual([
    expect.stringMatching(/factors\.NOx\.small.*is invalid: Weighing room's temperature/),
  ]);
  const content = scenario({
    pollutants: ['SPM'],
    sources: { main: road({ factors: { SPM: { small: 'van.yaml', large: 0 } } }) },
  });
  expect(await messages(content, { 'van.yaml': SIMPLEST })).toEqual([expect.stringMatching(/gives no PM/)]);
});
