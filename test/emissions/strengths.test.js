import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectNear, lines, messages, published, readCsv, road, runSite } from '../support/site.js';
import { example, joint, source, square, works } from '../support/works.js';

const weather = joint('N,2.5,D,100');
const working = { emission: undefined, hours: ['8-12', '13-17'], days_per_year: 240 };

/** The emission table of one source. */
async function table(changes, pollutants = ['NOx'], files = {}, more = {}) {
  const { out } = await runSite(works(source({ ...working, ...changes }), { pollutants, ...more }), {
    ...weather,
    ...files,
  });
  return readCsv(join(out, 'emissions.csv'));
}
const numbers = (rows, column) => rows.map((row) => +row[column]);

test.each([
  ['NOx', '2 g/s', 1046],
  ['NOx', '28.8 kg/day', 523],
  ['NOx', '3.6 Nm3/h', 1000],
  ['NOx', '２８．８ m³N/日', 1000],
  ['NOx', '576 Nm3/month', 1000],
  ['NOx', '6.912 t/year', 523],
  ['SO2', '3,600 g/h', 376],
  ['CO', '1 g/s', 859],
  ['SPM', '40 mg/s', 40],
  ['SPM', '28.8 g/day', 1],
])('%s at %s, in days of 8 hours', async (pollutant, rate, expected) => {
  expectNear(numbers(await table({ emission: { [pollutant]: rate } }, [pollutant]), 'rate'), [expected], 1e-9);
});

test("a concentration is taken in the stack's dry gas", async () => {
  const stack = { wet_gas: '40000 Nm3/h', dry_gas: '36000 Nm3/h', temperature: 180 };
  expectNear(
    numbers(await table({ stack, emission: { NOx: '50 ppm', SPM: '0.01 g/Nm3' } }, ['NOx', 'SPM']), 'rate'),
    [500, 100],
    1e-9,
  );
});

test('work units come from a table, with the unit in the heading', async () => {
  const rows = await table({ units: { file: 'u.csv', where: { unit: 'embankment' } } }, ['NOx', 'SPM'], {
    'u.csv': example('landfill/units.csv'),
  });
  expectNear(numbers(rows, 'kg_per_day'), [15 * 4.729, 15 * 0.1905], 1e-9);
  expect(rows[0]).toMatchObject({ item: 'embankment', count: '15', hours_per_day: '8' });
});

test.each([
  [{ power: '104 kW', fuel_rate: '0.175 L/kWh', tier: 2 }, [5.4, 0.22], 104, 234],
  [{ power: '120 kW', fuel_rate: '175 g/kWh', tier: 1 }, [7.8, 0.31], 120, 237],
  [{ power: '40 PS', fuel_rate: '175 g/kWh', tier: 'none' }, [9, 0.59], 29.41995, 279],
  [{ power: '10 kW', fuel_rate: '175 g/kWh', tier: 2, factors: { NOx: 2, cycle_fuel: 250 } }, [2, 0.36], 10, 250],
])('three machines of %j', async (machine, factors, kW, b) => {
  const rows = await table({ machines: [{ count: 3, ...machine }] }, ['NOx', 'SPM']);
  expectNear(
    numbers(rows, 'kg_per_day'),
    factors.map((factor) => (3 * 8 * kW * factor * (175 / 1.2)) / b / 1000),
    1e-9,
  );
});

test('a Japanese table of machines reads as the list does', async () => {
  const list = [
    { name: 'バックホウ', count: 4, power: '104 kW', fuel_rate: '0.175 L/kWh', tier: 2 },
    { name: '発電機', count: 1, power: '57 kW', fuel_rate: '0.17 L/kWh', tier: 'none' },
  ];
  const csv = lines(
    '機械名,台数,定格出力,燃料消費率,排出ガス対策',
    ',(台),(kW),(L/kWh),',
    'バックホウ,４,104,0.175,２次',
    '発電機,1,57,0.170,未対策',
    '合計,5,,,',
  );
  expect(await table({ machines: 'm.csv' }, ['NOx'], { 'm.csv': csv })).toEqual(await table({ machines: list }));
});

test.each(published('tug-nox.csv'))('the published NOx of a tug of $rated_ps PS, within 1%', async (row) => {
  const ships = [{ count: 1, power: `${row.rated_ps} PS`, load: 0.61 }];
  const rows = await table({ ships, hours: `0-${row.hours_per_day}`, days_per_year: +row.days });
  expectNear(numbers(rows, 'Nm3_per_year'), [+row.NOx_Nm3_per_month], 0.01);
});

test.each(['200 kg/h', '200 g/PSh', '1.6 t/day'])("a ship's SO2 and SPM follow from %s of fuel", async (fuel) => {
  const ships = [{ count: 1, power: '2000 PS', load: 0.5, fuel, sulphur_percent: 0.5, spm_g_per_kg: 1.8 }];
  // 1 kg of sulphur an hour is 0.7 Nm³.
  expectNear(numbers(await table({ ships }, ['SO2', 'SPM']), 'rate'), [0.7e6 / 3600, 100], 1e-9);
});

test('a recalled coefficient can be overridden', async () => {
  const ships = [{ count: 1, power: '1000 PS', load: 1 }];
  expectNear(
    numbers(
      await table({ ships }, ['NOx'], {}, { coefficients: { ship_nox_factor: 0.0036, ship_nox_exponent: 1 } }),
      'rate',
    ),
    [1000],
    1e-9,
  );
});

test("a road's row is its day's vehicles over its length", async () => {
  const { out } = await runSite(
    works(road({ traffic: { existing: { small: Array(24).fill(100), large: 0 } } })),
    weather,
  );
  expectNear(numbers(readCsv(join(out, 'emissions.csv')), 'kg_per_day'), [(2400 * 0.051) / 1000], 1e-9);
});

test('many sources come from a table or GeoJSON, whose own values win', async () => {
  const csv = lines('name,x,y,高さ(m),NOx,hours,count', 'a,0,0,,1 g/s,,', 'b,9,9,12 m,2 ml/s,"0-1, 5-6",3');
  const expected = [
    { source: 's/a', height: '5', rate: '523', hours_per_day: '8' },
    { source: 's/b', height: '12', rate: '6', hours_per_day: '2' },
  ];
  expect(await table({ at: undefined, from: 'p.csv' }, ['NOx'], { 'p.csv': csv })).toMatchObject(expected);
  const feature = (properties) => ({
    type: 'Feature',
    properties,
    geometry: { type: 'Polygon', coordinates: [square(1000, 0, 50)] },
  });
  const features = [
    feature({ name: 'a', NOx_g_per_s: 1 }),
    feature({ name: 'b', height: 12, 'NOx (ml/s)': 6, hours: '0-2' }),
  ];
  expect(
    await table({ type: 'area', at: undefined, from: 'a.geojson' }, ['NOx'], {
      'a.geojson': { type: 'FeatureCollection', features },
    }),
  ).toMatchObject(expected);
});

const machine = { count: 1, power: '100 kW', fuel_rate: '175 g/kWh', tier: 2 };
test.each([
  [{ emission: { NOx: 12 } }, /emission\.NOx\): 12 has no unit/],
  [{ emission: { NOx: '12 kg' } }, /"kg" is not a unit of an emission of NOx/],
  [{ emission: { NOx: '-1 g/s' } }, /cannot be an emission/],
  [{ emission: { NOx: '1 g/s', SPM: '1 Nm3/h' } }, /not a unit of an emission of SPM/],
  [{ emission: { NOx: '50 ppm' } }, /needs the flow of gas/],
  [{ emission: undefined }, /has no emission/],
  [{ height: undefined }, /no `height`/],
  [{ at: undefined }, /either `at` or `from`/],
  [{ machines: [{ ...machine, power: 100 }] }, /power\): 100 has no unit/],
  [{ machines: [{ ...machine, fuel_rate: '175 L/kWh' }] }, /No engine burns/],
  [{ machines: 'm.csv' }, /m.csv:2 \(cell B2\): 100 has no unit/],
  [{ stack: { wet_gas: '1 Nm3/s', dry_gas: '2 Nm3/s', temperature: 99 } }, /more dry gas than wet/],
  [{ ships: [{ count: 1, power: '900 PS', load: 61 }] }, /61 is out of range/],
  [{ ships: [{ count: 1, power: '900 PS', load: 0.6, sulphur_percent: 0.5 }] }, /fuel, which is missing/],
])('%j is refused', async (changes, pattern) => {
  const files = { ...weather, 'm.csv': 'count,power,fuel_rate (g/kWh),tier\n1,100,175,2\n' };
  expect(await messages(works(source(changes)), files)).toEqual([expect.stringMatching(pattern)]);
});

test('a pollutant that a source does not give gets a warning', async () => {
  const content = works(source(), { pollutants: ['NOx', 'SPM'], background: { SPM: 0.01 } });
  expect(await messages(content, weather, 'warnings')).toEqual([
    expect.stringMatching(/No SPM is given for s, so none is counted/),
    expect.stringMatching(/No source emits SPM/),
  ]);
});

test.each([
  ['units', 'name,台数(台/月),NOx (g/day)\na,80,100', /is in "台\/月"/],
  ['units', 'name,count,NOx (g/day)\na,2,100\nb,1,50\n,3,250', /:4 .*has no name/],
  ['ships', '隻数,出力(PS),負荷率(%)\n1,900,0.61', /0.61% looks like a fraction/],
])('the table of %s %j is refused', async (key, csv, pattern) => {
  expect(await messages(works(source({ [key]: 't.csv' })), { ...weather, 't.csv': csv })).toEqual([
    expect.stringMatching(pattern),
  ]);
});

test('percentages read as Excel saves them', async () => {
  const csv = lines('船名,隻数,出力(PS),負荷率,燃料消費量(kg/h),硫黄分(%)', '曳船,1,2000,50%,200,0.5%');
  const ships = [{ name: '曳船', count: 1, power: '2000 PS', load: 0.5, fuel: '200 kg/h', sulphur_percent: 0.5 }];
  expect(await table({ ships: 's.csv' }, ['NOx', 'SO2'], { 's.csv': csv })).toEqual(
    await table({ ships }, ['NOx', 'SO2']),
  );
});

test.each([
  [{ units: 't.csv' }, 'name,count,NOx (g/day),稼働率,備考\na,1,9,0.5,x\nb,1,9,0.5,y', /"稼働率" is not read/],
  [{ at: undefined, from: 't.csv' }, 'name,x,y,出口の高さ\na,0,0,30', /"出口の高さ" is not read/],
  [{ at: [139.7, 35.6] }, '', /looks like longitude and latitude/],
])('%j with %j gets a warning', async (changes, csv, pattern) => {
  expect(await messages(works(source(changes)), { ...weather, 't.csv': csv }, 'warnings')).toEqual([
    expect.stringMatching(pattern),
  ]);
});
