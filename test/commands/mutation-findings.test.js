// Inputs that once crashed, gave a garbled message or were misread.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exhaustTest } from '../../src/index.js';
import { PRINTED, RECORDS } from '../support/originals.js';
import { contributions, folderWith, lines, messages, road, scenario } from '../support/site.js';
import { allWeather, source, works } from '../support/works.js';

const line = (...coordinates) => ({ 'road.geojson': { type: 'LineString', coordinates } });
const onLine = scenario({ crs: 'EPSG:6677', sources: { main: road({ path: 'road.geojson' }) } });

test('a GeoJSON coordinate beyond any plane zone is refused', async () => {
  expect(await messages(onLine, line([0, -500], [0, 1e9]))).toEqual([
    expect.stringMatching(/road\.geojson.*too far out/),
  ]);
});

test('one mistyped longitude does not turn the other degrees into metres', async () => {
  expect(await messages(onLine, line([139.82, 35.99], [139.83, 35.99], [1398.4, 35.99]))).toEqual([
    expect.stringMatching(/Longitude 1398\.4, latitude 35\.99 is far outside/),
  ]);
});

test('a base map whose geometry has a map for its type is refused', async () => {
  const content = { ...PRINTED['main.yaml'], maps: { base: 'base.geojson' } };
  expect(await messages(content, { 'base.geojson': { type: { toString: 1 } } })).toEqual([
    expect.stringMatching(/base\.geojson/),
  ]);
});

test.each([
  ['ml_per_gram.NOx', { ml_per_gram: { NOx: 5e-324 } }],
  ['sigma_y.D', { sigma_y: { D: [[0.9, 1e-300]] } }],
  ['gas_density', { gas_density: 5e-324 }],
  ['ship_nox_exponent', { ship_nox_exponent: 360 }],
  ['averaging_exponent', { averaging_exponent: 360 }],
])('a coefficient %s that would overflow is refused', async (key, coefficients) => {
  expect(await messages(works(source(), { coefficients }), allWeather)).toEqual([expect.stringContaining(key)]);
});

test("a machine's cycle fuel near zero is refused", async () => {
  const machine = { count: 1, power: '104 kW', fuel_rate: '175 g/kWh', tier: 2, factors: { cycle_fuel: 1e-300 } };
  expect(await messages(works(source({ emission: undefined, machines: [machine] })), allWeather)).toEqual([
    expect.stringContaining('cycle_fuel'),
  ]);
});

test.each(['NOx g/day', 'Nox G Per Day'])('a column headed "%s" is read in its unit', async (heading) => {
  const headed = (text) =>
    contributions(works(source({ emission: undefined, units: 'units.csv' })), {
      ...allWeather,
      'units.csv': lines(`unit,count,${text}`, 'digging,2,4000'),
    });
  expect(await headed(heading)).toEqual(await headed('NOx (g/day)'));
});

function tested(files, change) {
  const record = structuredClone(files['main.yaml']);
  change(record);
  return exhaustTest(join(folderWith({ ...files, 'main.yaml': record }), 'main.yaml'));
}

test('an amount with no upper limit is refused by its lower one', async () => {
  await expect(tested(RECORDS.bags, ({ pm }) => (pm.secondary_air = '-1 L'))).rejects.toThrow(
    '-1 L is below what is possible here, 0 L.',
  );
});

test.each(['constructor', ''])('"%s" is no gas to leave uncorrected', async (name) => {
  await expect(tested(RECORDS.hybrid, ({ hot }) => (hot.hybrid.uncorrected = [name]))).rejects.toThrow(
    `This run has no "${name}"`,
  );
});
