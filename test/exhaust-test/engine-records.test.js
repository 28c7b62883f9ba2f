// Whole records of a synthetic engine. Its exhaust is built by counting atoms, with none of the procedure's formulas,
// so its true g/kWh are known.
import { join } from 'node:path';
import { range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { NRTC } from '../../data/nrtc.js';
import { readRecord } from '../../src/exhaust-test/record.js';
import { Inputs } from '../../src/tables/files.js';
import { expectNear, folderWith, lines, ROOT } from '../support/site.js';

const [AIR, WATER, FUEL] = [28.96559, 18.01528, 12.0107 + 1.8 * 1.00794];
const G_MOL = { CO: 28.0101, THC: 13.875389, NOx: 46.0055, CO2: 44.0095 };
const CURVE = [
  [700, 300],
  [1500, 540],
  [2200, 434],
  [2400, 200],
];
const WEIGHTS = [0.15, 0.15, 0.15, 0.1, 0.1, 0.1, 0.1, 0.15];
const MODES = [
  [2200, 434],
  [2200, 325.5],
  [2200, 217],
  [2200, 43.4],
  [1500, 540],
  [1500, 405],
  [1500, 270],
  [800, 0],
];
// Water in mol/mol at 8 g/kg, and after a chiller at 4 °C (0.813 kPa) and 100 kPa.
const [HUMID, CHILLED] = [8 / WATER / (8 / WATER + 1000 / AIR), 0.00813];
const TUNNEL_MOL_H = 130_000;
const BACKGROUND = { CO2: 375e-6, CO: 1e-6, THC: 2e-6, NOx: 0.1e-6 };

/** An hour at one point, in moles and grams. */
function engineAt([rpm, nm], dirt = 1) {
  const kW = (rpm * nm * Math.PI) / 30_000;
  const [fuelKg, dryAirKg] = [0.195 * kW + 0.0011 * rpm, rpm * (0.11 + 0.0003 * nm)];
  const [carbon, dryAir] = [(1000 * fuelKg) / FUEL, (1000 * dryAirKg) / AIR];
  const [CO, THC, NOx] = [fuelKg / G_MOL.CO, (0.2 * fuelKg) / G_MOL.THC, (1.4 * dirt * fuelKg) / G_MOL.NOx];
  const [burntCo2, burntWater] = [carbon - CO - THC, 0.9 * (carbon - THC)];
  const [oxygenUsed, nitrogenUsed] = [burntCo2 + CO / 2 + burntWater / 2 + 0.625 * NOx, NOx / 2];
  const water = burntWater + (dryAir * HUMID) / (1 - HUMID);
  const all = dryAir - oxygenUsed - nitrogenUsed + burntCo2 + CO + THC + NOx + water;
  const airKg = dryAirKg * 1.008;
  return {
    rpm,
    nm,
    kW,
    fuelKg,
    airKg,
    kg: airKg + fuelKg,
    all,
    water,
    CO,
    THC,
    NOx,
    CO2: burntCo2 + 375e-6 * dryAir,
    pmG: 0.05 * fuelKg,
  };
}

function diluted(raw) {
  const air = TUNNEL_MOL_H - raw.all;
  const gases = Object.entries(BACKGROUND).map(([gas, x]) => [gas, raw[gas] + x * air * (1 - HUMID)]);
  const kg = raw.kg + (air * (AIR * (1 - HUMID) + WATER * HUMID)) / 1000;
  return { ...raw, ...Object.fromEntries(gases), all: TUNNEL_MOL_H, water: raw.water + air * HUMID, kg };
}

/** CO2 and CO are read after the chiller. */
function gasCells(gas) {
  const chilled = (gas.all - gas.water) / (1 - CHILLED);
  return {
    'speed (rpm)': gas.rpm,
    'torque (Nm)': gas.nm,
    'fuel flow (kg/h)': gas.fuelKg,
    'CO2 (%)': (100 * gas.CO2) / chilled,
    'CO (ppm)': (1e6 * gas.CO) / chilled,
    'THC (ppmC)': (1e6 * gas.THC) / gas.all,
    'NOx (ppm)': (1e6 * gas.NOx) / gas.all,
  };
}

const rawCells = (raw) => ({
  ...gasCells(raw),
  'air flow (kg/h)': raw.airKg,
  'exhaust flow (kg/h)': raw.kg,
  'tracer (ppm)': 5 + (1e6 * (60 / 22.414)) / raw.all,
});
const diluteCells = (raw) => ({ ...gasCells(diluted(raw)), 'dilute flow (kg/h)': diluted(raw).kg });
const csv = (rows) =>
  lines(
    Object.keys(rows[0]).join(),
    rows.map((row) => Object.values(row).join()),
  );
const STEADY = MODES.map((point) => engineAt(point));
const modesCsv = (cells) => csv(STEADY.map((raw, i) => ({ mode: i + 1, ...cells(raw, i) })));
const weighted = (of) => sum(STEADY, (raw, i) => WEIGHTS[i] * of(raw));

/** CO, THC, NOx and CO2 in g/kWh. NOx is corrected from 8 g/kg. */
const truth = (total) =>
  Object.entries(G_MOL).map(
    ([gas, gMol]) =>
      ((gas === 'NOx' ? 0.832 + 9.953 * HUMID : 1) * gMol * total((raw) => raw[gas])) / total((raw) => raw.kW),
  );
const gases = ({ emissions }) => Object.keys(G_MOL).map((gas) => emissions[gas].value);
const failed = ({ checks }) => checks.filter((each) => !each.passed).map((each) => each.key);
const step = ({ steps }, key) => steps.find((each) => each.key === key).value;

const RUN = { table: 'run.csv', intake_air: { pressure: '100 kPa', humidity: '8 g/kg' } };
const RAW = { sampling: 'raw', exhaust_flow: 'measured', chiller_dew_point: '4 °C', test: RUN };
const DILUTION_AIR = {
  humidity: '8 g/kg',
  CO2: `${375 * (1 - CHILLED)} ppm`,
  CO: `${1 - CHILLED} ppm`,
  THC: `${2 * (1 - HUMID)} ppmC`,
  NOx: `${0.1 * (1 - HUMID)} ppm`,
};
const dilute = (method, run) => ({
  method,
  sampling: 'dilute',
  ...(method === 'molar' && { chiller_dew_point: '4 °C' }),
  test: { ...RUN, dilution_air: DILUTION_AIR, ...run },
});
const ENGINE = {
  full_load: 'curve.csv',
  idle_speed: '800 rpm',
  intermediate_speed: '1500 rpm',
  rated_speed: '2200 rpm',
};

async function read(keys, table = modesCsv(rawCells), files = {}) {
  const record = {
    format: 1,
    procedure: 'off-road-engine',
    fuel: 'diesel',
    cycle: '8-mode',
    method: 'mass',
    measured_dry: ['CO2', 'CO'],
    ...keys,
  };
  const curve = lines('speed (rpm),torque (Nm)', CURVE.map(String));
  const [inputs, folder] = [
    new Inputs(),
    folderWith({ 'r.yaml': record, 'run.csv': table, 'curve.csv': curve, ...files }),
  ];
  const result = await readRecord(join(folder, 'r.yaml'), inputs);
  return {
    ...result,
    warnings: inputs.warnings
      .list()
      .map((each) => each.cause)
      .join('\n'),
  };
}

describe('gases', () => {
  test.each(['measured', 'air', 'fuel'])(
    'the molar method recovers the engine from raw exhaust, flow by %s',
    async (exhaust_flow) => {
      expectNear(gases(await read({ ...RAW, method: 'molar', exhaust_flow })), truth(weighted), 1e-4);
    },
  );

  // docs/engine-test.md explains each bound.
  test.each([
    ['measured', 'tabulated', 0.005],
    ['air-and-fuel', 'tabulated', 0.005],
    ['air', 'tabulated', 0.005],
    ['tracer', 'tabulated', 0.005],
    ['measured', 'calculated', 0.001],
    ['fuel', 'tabulated', 0.015],
  ])(
    'the mass method agrees with the molar: flow by %s, u %s, within %f',
    async (exhaust_flow, density_ratios, bound) => {
      const tracer = exhaust_flow === 'tracer' ? { flow: '1 NL/min', background: '5 ppm' } : undefined;
      const mass = await read({ ...RAW, exhaust_flow, density_ratios, tracer });
      expectNear(gases(mass), gases(await read({ ...RAW, method: 'molar' })), bound);
      expect(failed(mass)).toEqual([]);
    },
  );

  test('with no fuel meter, water and fuel come from the carbon', async () => {
    const result = await read(
      RAW,
      modesCsv((raw) => ({ ...rawCells(raw), 'fuel flow (kg/h)': 0 })).replace('fuel flow', 'spare'),
    );
    expectNear(gases(result), truth(weighted), 0.005);
    expectNear(result.fuelConsumption.value, (1000 * weighted((raw) => raw.fuelKg)) / weighted((raw) => raw.kW), 0.005);
    expect(result.warnings).toMatch(/carbon balance[^]*"spare \(kg\/h\)" takes no part/);
  });

  test('dilute sampling gives the same engine by both methods', async () => {
    const [mass, molar] = await Promise.all(
      ['mass', 'molar'].map((method) => read(dilute(method), modesCsv(diluteCells))),
    );
    expectNear(gases(mass), gases(molar), 0.007);
    // The procedure subtracts a background for the engine's excess air too, which here holds no pollutant.
    // A mole of carbon uses 1.45 of O2, and adds 0.45 to the gas.
    const spare = (raw, carbon = (1000 * raw.fuelKg) / FUEL) =>
      (TUNNEL_MOL_H - 0.45 * carbon) * (1 - HUMID) - (1.45 * carbon) / 0.209445;
    const net = (raw) => ({
      ...raw,
      ...Object.fromEntries(Object.entries(BACKGROUND).map(([gas, x]) => [gas, diluted(raw)[gas] - x * spare(raw)])),
    });
    expectNear(
      gases(molar),
      truth((of) => weighted((raw) => of(net(raw)))),
      0.003,
    );
    expect([...failed(mass), ...failed(molar)]).toEqual([]);
  });

  test('drift is corrected, and too much of it voids the test unless the standard is far above', async () => {
    const drifted = (NOx) =>
      read({ ...RAW, test: { ...RUN, drift: { NOx: { span_gas: '100 ppm', zero_after: '0 ppm', ...NOx } } } });
    const [plain, some] = [await read(RAW), await drifted({ span_after: '96 ppm' })];
    expectNear(some.emissions.NOx.value, plain.emissions.NOx.value / 0.98, 1e-9);
    expect(failed(some)).toEqual([]);
    expect(failed(await drifted({ span_after: '90 ppm' }))).toEqual(['NOx.drift']);
    expect(failed(await drifted({ span_after: '90 ppm', standard: '3.3 g/kWh' }))).toEqual([]);
  });

  test('NMHC is THC less its methane, or all of it if none was measured', async () => {
    const table = modesCsv((raw) => ({ ...rawCells(raw), 'CH4 (ppmC)': (0.25e6 * raw.THC) / raw.all }));
    const { emissions } = await read({ ...RAW, methane: { by: 'chromatograph', response_factor: 1.2 } }, table);
    expectNear(emissions.NMHC.value, 0.7 * emissions.THC.value, 1e-9);
    expect((await read(RAW)).emissions.NMHC).toEqual(emissions.THC);
    await expect(read(RAW, table)).rejects.toThrow(/methane.*needed with CH4/);
  });

  test.each([
    ['multiplicative', false, (e) => e * 1.2],
    ['multiplicative', true, (e) => e * 0.6],
    ['additive', false, (e) => e + 0.06],
    ['additive', true, (e) => e - 0.24],
  ])('regeneration, %s, occurred %s: four tests at 0.3 and one at 0.6 average 0.36', async (form, occurred, adjust) => {
    const emissions = { NOx: { normal: '0.3 g/kWh', regenerating: '0.6 g/kWh' } };
    const result = await read({
      ...RAW,
      regeneration: { form, occurred, normal_tests: 4, regenerating_tests: 1, emissions },
    });
    expectNear(result.emissions.NOx.value, adjust((await read(RAW)).emissions.NOx.value), 1e-9);
  });
});

const ROOM = { pressure: '100 kPa', temperature: '22 °C' };
const PM = { medium: 'glass-fibre', room_before: ROOM, room_after: ROOM };
// Air of 1.175 g/L buoys glass fibre of 2300 against steel of 8000.
const BUOYANCY = (1 - 1.175 / 8000) / (1 - 1.175 / 2300);
const filter = (mg) => ({ before: '100 mg', after: `${100 + mg / BUOYANCY} mg` });

describe('PM', () => {
  const pmGKWh = weighted((raw) => raw.pmG) / weighted((raw) => raw.kW);
  const tunnel = (raw) => ({ ...rawCells(raw), 'tunnel flow (g/s)': 1.2, 'dilution air flow (g/s)': 1.08 });
  const caught = (raw, kg) => kg * ((1000 * raw.pmG) / (10 * raw.kg) + 0.9 * 0.02);
  const background = { ...filter(0.04), sample: '2 kg' };

  test('one filter, sampled by weight, less its background', async () => {
    const kg = (raw, i) => (WEIGHTS[i] * raw.kg) / 300;
    const keys = {
      ...RAW,
      test: { ...RUN, pm: { ...PM, background, filter: filter(sum(STEADY, (raw, i) => caught(raw, kg(raw, i)))) } },
    };
    const result = await read(
      keys,
      modesCsv((raw, i) => ({ ...tunnel(raw), 'filter sample (kg)': kg(raw, i) })),
    );
    expectNear(result.emissions.PM.value, pmGKWh, 1e-6);
    expect(failed(result)).toEqual([]);
    expect(
      failed(
        await read(
          keys,
          modesCsv((raw) => ({ ...tunnel(raw), 'filter sample (kg)': 0.1 })),
        ),
      ),
    ).toContain('PM.mode8.effective_weight');
  });

  test('a filter for each mode, after a second dilution', async () => {
    const cells = (raw) => ({
      ...tunnel(raw),
      'filter sample (kg)': 0.8,
      'secondary air (kg)': 0.3,
      'filter before (mg)': 100,
      'filter after (mg)': 100 + caught(raw, 0.5) / BUOYANCY,
    });
    expectNear(
      (await read({ ...RAW, test: { ...RUN, pm: { ...PM, background } } }, modesCsv(cells))).emissions.PM.value,
      pmGKWh,
      1e-6,
    );
  });
});

describe('time series', () => {
  const fullLoad = (rpm) => {
    const i = CURVE.findIndex(([speed]) => speed > rpm);
    const [[n0, t0], [n1, t1]] = CURVE.slice(i - 1);
    return t0 + ((t1 - t0) * (rpm - n0)) / (n1 - n0);
  };
  const nrtc = (load, dirt) =>
    NRTC.speedPercent.map((percent, i) =>
      engineAt([800 + 14 * percent, (load * fullLoad(800 + 14 * percent) * NRTC.torquePercent[i]) / 100], dirt),
    );
  const series = (seconds, cells = rawCells, hertz = 1) =>
    csv(
      range(seconds.length * hertz).map((i) => ({
        'time (s)': (i + 1) / hertz,
        ...cells(seconds[Math.floor(i / hertz)]),
      })),
    );
  const transient = {
    ...RAW,
    cycle: 'NRTC',
    method: 'molar',
    engine: { full_load: 'curve.csv', idle_speed: '800 rpm', reference_speed: '2200 rpm' },
    test: undefined,
    cold: { ...RUN, table: 'cold.csv' },
    hot: RUN,
  };

  test("the NRTC weights cold and hot grams and work by 0.1 and 0.9, at any logger's rate", async () => {
    const [cold, hot] = [nrtc(0.92, 4), nrtc(1, 1)];
    const result = await read(transient, series(hot, rawCells, 10), { 'cold.csv': series(cold) });
    expectNear(
      gases(result),
      truth((of) => 0.1 * sum(cold, of) + 0.9 * sum(hot, of)),
      1e-4,
    );
    expectNear(step(result, 'hot.work'), sum(hot, (raw) => raw.kW) / 3600, 1e-9);
    expect(failed(result)).toEqual([]);
  });

  test('a run at 80% of its torque is invalid', async () => {
    const result = await read(transient, series(nrtc(1)), { 'cold.csv': series(nrtc(0.8)) });
    expect(failed(result)).toEqual(['cold.work', 'cold.torque.slope', 'cold.power.slope']);
  });

  const order = [7, 4, 6, 5, 0, 3, 1, 2, 7].map((i) => MODES[i]);
  const ramped = [126, 159, 160, 162, 246, 164, 248, 247, 128]
    .flatMap((seconds, i) =>
      range(-seconds + 1, i < 8 ? 21 : 1).map((s) =>
        order[i].map((from, k) => (s > 0 ? from + ((order[i + 1][k] - from) * s) / 20 : from)),
      ),
    )
    .map((point) => engineAt(point));
  const rmc = { cycle: 'ramped-modal', engine: ENGINE };
  const [pmG, kWh] = [sum(ramped, (raw) => raw.pmG) / 3600, sum(ramped, (raw) => raw.kW) / 3600];

  test('the ramped cycle, with PM by its sample ratio', async () => {
    const pm = {
      ...PM,
      sample: '1 kg',
      partial_flow: { exhaust: '0.25 kg', tunnel: '2 kg' },
      filter: filter((1000 * pmG * 0.125) / (sum(ramped, (raw) => raw.kg) / 3600)),
    };
    const result = await read({ ...RAW, ...rmc, test: { ...RUN, pm } }, series(ramped));
    expectNear(
      gases(result),
      truth((of) => sum(ramped, of)),
      0.005,
    );
    expectNear([result.emissions.PM.value, step(result, 'target_work')], [pmG / kWh, kWh], 1e-6);
    expect(failed(result)).toEqual([]);
  });

  test('a bag gives what the continuous analyser gave, and full-flow PM scales by the tunnel', async () => {
    const bag = { NOx: `${sum(ramped, (raw) => diluteCells(raw)['NOx (ppm)']) / 1800} ppm` };
    const pm = {
      ...PM,
      sample: '1.5 kg',
      secondary_air: '0.5 kg',
      filter: filter((1000 * pmG) / (sum(ramped, (raw) => diluted(raw).kg) / 3600)),
    };
    const table = series(ramped, diluteCells);
    const bagged = await read({ ...rmc, ...dilute('molar', { bag, pm }) }, table.replace('NOx', 'spare'));
    expectNear(gases(bagged), gases(await read({ ...rmc, ...dilute('molar') }, table)), 1e-3);
    expectNear(bagged.emissions.PM.value, pmG / kWh, 1e-6);
  });

  test.each([
    [/\n500,/, '\n498,', /:501 .*even step/],
    [/\n500,.*/, '', /:501 .*even step/],
    [/\n1800,.*/, '', /from 1 to 1799 s/],
    [/\n1,.*/, '', /from 2 to 1800 s/],
  ])('time that is changed at %s is refused', async (from, to, message) => {
    await expect(read({ ...RAW, ...rmc }, series(ramped).replace(from, to))).rejects.toThrow(message);
  });
});

describe("flow meters, whose readings are made by the mass method's own equations", () => {
  const state = (kPa, drop) => ({
    'inlet pressure (kPa)': kPa,
    'inlet temperature (°C)': 26.85,
    'pressure difference (kPa)': drop,
  });
  const venturi = { throat_diameter: '80 mm', inlet_diameter: '160 mm' };
  const METERS = {
    PDP: [
      {},
      (kPa, drop) => ((0.05 - 0.3 * (Math.sqrt(drop / (kPa + drop)) / 20)) * 20 * kPa * 273.15) / 101.325 / 300,
    ],
    CFV: [venturi, (kPa) => (0.16 * kPa) / Math.sqrt(300)],
    SSV: [
      venturi,
      (kPa, drop, r = 1 - drop / kPa) =>
        (0.005694 / 60) * 6400 * 0.98 * kPa * Math.sqrt((r ** 1.4286 - r ** 1.7143) / 300 / (1 - r ** 1.4286 / 16)),
    ],
  };
  async function metered(kind, { slip = 1, drop = 12, method = 'mass' } = {}) {
    const [keys, standardM3S] = METERS[kind];
    const cells = (...at) => ({ ...state(...at), 'pump speed (rpm)': 1200 });
    const calibration = csv(
      range(16).map((i) => ({
        'reference flow (Nm3/s)': standardM3S(99 - i / 2, 5 + i) * (i === 7 ? slip : 1),
        ...cells(99 - i / 2, 5 + i),
      })),
    );
    const flow_meter = {
      kind,
      calibration: 'meter.csv',
      ...keys,
      ...(method === 'molar' && kind !== 'PDP' && { calibration_humidity: '8 g/kg' }),
    };
    const result = await read(
      { ...dilute(method), flow_meter },
      modesCsv((raw) => ({ ...diluteCells(raw), ...cells(96.3, drop) })),
      { 'meter.csv': calibration },
    );
    return { result, m3S: standardM3S(96.3, drop), faults: failed(result).filter((key) => key !== 'carbon_balance') };
  }

  test.each(Object.keys(METERS))(
    '%s gives back its flow, and a calibration point that is 2 percent out voids the test',
    async (kind) => {
      const { result, m3S, faults } = await metered(kind);
      expectNear(step(result, 'mode1.flow'), 1.293 * m3S, 1e-4);
      expectNear(step((await metered(kind, { method: 'molar' })).result, 'mode1.molar_flow'), m3S / 0.022414, 1e-4);
      expect(faults).toEqual([]);
      expect((await metered(kind, { slip: 1.02 })).faults).toEqual([
        kind === 'CFV' ? 'flow_meter.scatter' : 'flow_meter.fit',
      ]);
    },
  );

  test('a venturi outside its calibration voids the test', async () => {
    expect((await metered('CFV', { drop: 2 })).faults).toEqual(['pressure_ratio']);
    expect((await metered('SSV', { drop: 2 })).faults).toEqual(['least_reynolds']);
  });
});

describe('records', () => {
  test('the example is valid, with nothing left unchecked, and is this engine to its rounding', async () => {
    const inputs = new Inputs();
    const result = await readRecord(join(ROOT, 'scenarios/engine-test/engine.yaml'), inputs);
    expect([result.reasons, inputs.warnings.list()]).toEqual([[], []]);
    expectNear(
      [...gases(result), result.emissions.PM.value],
      [...truth(weighted), weighted((raw) => raw.pmG) / weighted((raw) => raw.kW)],
      0.02,
    );
  });

  test('what has no data is named', async () => {
    expect((await read(RAW)).warnings).toMatch(/followed its cycle[^]*drift of CO2, CO, THC, NOx[^]*leak[^]*quench/);
  });

  test('a mode off its target, a leaking exhaust and a leaking sample line are invalid', async () => {
    const cells = (raw, i) => ({
      ...rawCells(raw),
      'exhaust flow (kg/h)': 0.9 * raw.kg,
      'speed (rpm)': raw.rpm + (i === 1 ? 23 : 22),
      'torque (Nm)': raw.nm + (i === 2 ? 9 : 0),
    });
    const leak = {
      volume: '2 L',
      duration: '70 s',
      sample_flow: '0.05 mol/s',
      before: { ...ROOM, pressure: '25.3 kPa' },
      after: { ...ROOM, pressure: '50.6 kPa' },
    };
    expect(failed(await read({ ...RAW, engine: ENGINE, leak }, modesCsv(cells)))).toEqual([
      'mode2.speed',
      'mode3.torque',
      'carbon_balance',
      'leak',
    ]);
  });

  test.each([
    [{ fuel: 'petrol' }, /fuel.*diesel/],
    [{ cold: RUN }, /cold.*no effect with cycle: 8-mode/],
    [{ exhaust_flow: undefined }, /exhaust_flow.*missing/],
    [{ method: 'molar', chiller_dew_point: undefined }, /chiller_dew_point.*missing/],
    [{ test: { ...RUN, dilution_air: DILUTION_AIR } }, /dilution_air.*no effect/],
    [{ test: { ...RUN, intake_air: { pressure: '100 kPa' } } }, /water content is missing/],
    [{ engine: { ...ENGINE, rated_speed: '2500 rpm' } }, /does not reach 2500 rpm/],
  ])('%j is refused', async (keys, message) => {
    await expect(read({ ...RAW, ...keys })).rejects.toThrow(message);
  });

  test.each([
    ['CO2 (%)', 'CO2', /does not state its unit/],
    ['CO2 (%)', 'CO2 (ppm)', /is below 100/],
    ['NOx', 'NO', /needs a column of NOx/],
    ['\n8,', '\n7,', /modes 1 to 8/],
  ])('a table with %j as %j is refused', async (from, to, message) => {
    await expect(read(RAW, modesCsv(rawCells).replace(from, to))).rejects.toThrow(message);
  });
});
