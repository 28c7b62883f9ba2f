import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { range } from 'd3-array';
import { fromArrayBuffer } from 'geotiff';
import { describe, expect, test } from 'vitest';
import { cityFiles } from '../../bench/city-scenario.js';
import { seeded } from '../../bench/support.js';
import { skipWithout } from '../support/needs.js';
import { cli, expectNear, folderWith, road, ROOT, scenario, site } from '../support/site.js';

/** Chromium's software Vulkan driver. */
const SWIFTSHADER = '/usr/lib/chromium/vk_swiftshader_icd.json';

const command = (file, backend, driver = SWIFTSHADER) =>
  cli(['run', file, '--backend', backend, '--only', 'grids', '--out', join(dirname(file), backend)], {
    env: { ...process.env, VK_ICD_FILENAMES: driver },
    timeout: 100_000,
  });

async function compared(file, names = ['NOx']) {
  const [gpu] = ['gpu', 'direct'].map((backend) => command(file, backend));
  expect(gpu.status, gpu.stderr).toBe(0);
  const read = async (backend, name) => {
    const bytes = new Uint8Array(readFileSync(join(dirname(file), backend, `grids/base/${name}.tif`)));
    return (await (await (await fromArrayBuffer(bytes.buffer)).getImage()).readRasters())[0];
  };
  for (const name of names) expectNear(await read('gpu', name), await read('direct', name), 0.01);
  const record = JSON.parse(readFileSync(join(dirname(file), 'gpu/run.json')));
  expect(record.gpu.adapter).toMatch(/swiftshader/i);
  expect(record.gpu.receptors).toBeGreaterThan(5 * record.gpu.receptorsOnCpu);
  return record;
}

const weather = {
  wind_by_hour: 'wind.csv',
  joint_frequency: join(ROOT, 'scenarios/harbour/joint-frequency.csv'),
  anemometer_height: 10,
};

describe.skipIf(skipWithout(existsSync(SWIFTSHADER)))('--backend gpu', () => {
  test('is within 1% of direct on and beside roads, in plane coordinates far from the origin', async () => {
    const moved = (path) => path.map(([x, y]) => [x - 61_000, y + 143_000]);
    const sources = {
      main: road({
        path: moved([
          [0, -500],
          [0, 0],
          [130, 210],
        ]),
      }),
      viaduct: road({
        path: moved([
          [-3000, 47],
          [2000, 51],
        ]),
        height: 9,
        width: 20,
        barrier: true,
      }),
    };
    const grid = { x: [-61_060, -60_940], y: [142_940, 143_100], spacing: 4 };
    const { gpu } = await compared(site(scenario({ pollutants: ['NOx', 'SPM'], sources, receptors: { grid } })), [
      'NOx',
      'SPM',
    ]);
    expect(gpu.receptorsOnCpu).toBeGreaterThan(0);
  });

  test('counts every one of 1,200 links', async () => {
    const files = cityFiles({ links: 1200 });
    files['scenario.yaml'].receptors.grid = { x: [0, 7700], y: [0, 7700], spacing: 700 };
    await compared(join(folderWith(files), 'scenario.yaml'));
  });

  test.each([false, true])('counts every one of 5,000 points, with smoothing %s', async (smoothing) => {
    const random = seeded(3);
    const point = (i) => ({
      type: 'point',
      at: [2000 * random(), 2000 * random()],
      height: 3 + 10 * (i % 3),
      emission: { NOx: `${1 + i} ml/s` },
    });
    const sources = Object.fromEntries(range(5000).map((i) => [`p${i}`, point(i)]));
    await compared(
      site(
        scenario({
          weather,
          sources,
          sector_smoothing: smoothing,
          receptors: { grid: { x: [-500, 2500], y: [-500, 2500], spacing: 300 } },
        }),
      ),
    );
  });

  test("keeps a stack's sector edges and the breaks of σz, and says that an area was left to the CPU", async () => {
    const emission = { NOx: '10 ml/s' };
    const sources = {
      stack: { type: 'point', at: [0, 0], height: 30, emission, stack: { wet_gas: '9000 Nm3/h', temperature: 150 } },
      yard: {
        type: 'area',
        polygon: [
          [40, 20],
          [160, 30],
          [120, 110],
        ],
        height: 3,
        emission: { NOx: '0.01 ml/s' },
      },
    };
    const { warnings } = await compared(
      site(scenario({ weather, sources, receptors: { grid: { x: [-1200, 1200], y: [-1200, 1200], spacing: 100 } } })),
    );
    expect(warnings.map(({ cause }) => cause).join()).toMatch(/areas, dust and hourly values were computed by the CPU/);
  });

  test('with no adapter it stops, and says what to install', () => {
    const file = site(scenario());
    const { status, stderr } = command(file, 'gpu', join(dirname(file), 'none.json'));
    expect([status, existsSync(join(dirname(file), 'gpu'))]).toEqual([2, false]);
    expect(stderr).toMatch(/No GPU adapter was found\. Install the graphics driver/);
  });
});
