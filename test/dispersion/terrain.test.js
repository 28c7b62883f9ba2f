import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cross, max, range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { assess } from '../../src/assessment/assess.js';
import { explain, run } from '../../src/index.js';
import { loadScenario } from '../../src/scenario/load.js';
import { geoTiff } from '../support/elevation.js';
import { briggs, concawe, find, onAxis, open, plant, plume, sectorPlume, SIGMA_Z, stack } from '../support/plant.js';
import {
  contributions,
  expectNear,
  lines,
  messages,
  readCsv,
  road,
  ROOT,
  runSite,
  scenario,
  site,
} from '../support/site.js';

/** Cells of 20 m with their centres on multiples of 20, out to 3 km. */
const dem = (heightAt) => ({
  'dem.tif': geoTiff(heightAt, { west: -3010, north: 3010, cell: 20, columns: 301, rows: 301, noData: -9999 }),
});
const terrain = { elevation: 'dem.tif' };
/** 100 m at the origin, and 60 m more at 1,500 m east. */
const SLOPE = dem(([x]) => 100 + x / 25);
const HILLS = dem(([x, y]) => 200 + 0.08 * x + 150 * Math.sin(x / 300) * Math.sin(y / 450) + 0.1 * Math.abs(y));
const JOINT = readFileSync(join(ROOT, 'scenarios/incinerator/joint-frequency.csv'));
const WEATHER = { joint_frequency: 'joint.csv', anemometer_height: 10 };

const hour = (keys, at, changes) =>
  scenario({
    ...{ annual: false, weather: undefined, terrain, sources: { s: stack() } },
    one_hour: { speed_at: 'source', direction: 270, speed: 5, stability: 'D', ...keys },
    receptors: { points: { p: { at } } },
    ...changes,
  });

describe('one hour', () => {
  test("gives the method's worked value, and the level one without terrain", async () => {
    expectNear(await contributions(hour({}, [1500, 0]), SLOPE), [1.9275e-6], 1e-4);
    expectNear(await contributions(hour({}, [1500, 0], { terrain: undefined })), [4.0684e-7], 1e-4);
  });

  test('counts lower ground as level', async () => {
    expectNear(await contributions(hour({ direction: 90 }, [-1500, 0]), SLOPE), [4.0684e-7], 1e-4);
  });

  test('leaves T of the height over ground that is above the plume, with the stable T in E to G alone', async () => {
    const [high, he] = [{ terrain: { stable: 0.35 }, sources: { s: stack({ ground: 10 }) } }, 59 + concawe(2)];
    const changes = { ...high, receptors: { points: { p: { at: [2000, 0], ground: 900 } } } };
    for (const [stability, part] of [
      ['F', 0.35],
      ['D', 0.5],
    ])
      expectNear(
        await contributions(hour({ speed: 2, stability }, undefined, changes)),
        [plume(open(stability, 2, 2000, part * he))],
        1e-6,
      );
  });

  test('holds the plume at a lid, lowers it, and mirrors it in the same lid', async () => {
    const mirrors = range(-20, 21).map((n) => plume(open('D', 5, 1500, 80 - 30 + 2 * n * 80)));
    expectNear(await contributions(hour({ lid: 80 }, [1500, 0]), SLOPE), [mirrors.reduce((a, b) => a + b)], 1e-6);
  });

  test("finds the axis's maximum on a narrow hill, in whichever direction it stands", async () => {
    const heightAt = ([x, y]) => Math.max(0, 140 - Math.hypot(x + 1100, y - 740));
    const { results } = await runSite(plant({ f: { speed: 5, stability: 'D' } }, { terrain }), dem(heightAt));
    const he = 59 + concawe(5);
    const best = max(cross(range(-1300, -900, 2), range(540, 940, 2)), (at) =>
      plume(open('D', 5, Math.hypot(...at), he - Math.min(he, heightAt(at)) / 2)),
    );
    const found = onAxis(results, 'f');
    expectNear(found.contribution, best, 0.02);
    expect(Math.hypot(found.x + 1100, found.y - 740)).toBeLessThan(60);
    expect(found.ground).toBeGreaterThan(90);
  });

  test('says so when the ground still rises where the data end', async () => {
    const { warnings } = await runSite(plant({ f: { speed: 2, stability: 'F' } }, { terrain }), SLOPE);
    expect(warnings.map(({ cause }) => cause).join()).toContain('at the edge of the elevation data');
  });

  test('says so when the maximum lies beyond the data', async () => {
    const { warnings } = await runSite(
      plant({ f: { speed: 2, stability: 'F' } }, { terrain }),
      dem(() => 5),
    );
    expect(warnings.map(({ cause }) => cause).join()).toContain('lies where there is no elevation');
  });

  test('is explained with both grounds and the corrected height', async () => {
    const [{ steps }] = (await explain(site(hour({}, [1500, 0]), SLOPE), 'p')).results;
    const named = (text) => steps.find(({ name }) => name.includes(text));
    expect(named('Rise of the ground').expression).toBe('max(160 − 100, 0)');
    expectNear([named('He′').value, named('C/Q').value], [59 + concawe(5) - 30, 1.9275e-6], 1e-4);
  });
});

describe('annual means', () => {
  const annual = (changes) => scenario({ weather: WEATHER, terrain, sources: { s: stack() }, ...changes });

  test.each(['cpu', 'direct'])('correct wind and calm alike on %s', async (backend) => {
    const joint = lines('direction,speed,stability,frequency_percent', 'W,5,D,60', 'calm,0,G,40');
    const content = annual({
      weather: { ...WEATHER, anemometer_height: 59 },
      receptors: { points: { p: { at: [1500, 0] } } },
    });
    const windy = sectorPlume({ he: 59 + concawe(5) - 30, u: 5, sz: SIGMA_Z.D(1500) }, 1500);
    const he = 59 + briggs(0.01) - 30;
    const calm = [1.5 - he, 1.5 + he].map(
      (h) => 1 / (1500 ** 2 + ((0.439 * h) / 0.029) ** 2) / ((2 * Math.PI) ** 1.5 * 0.029),
    );
    expectNear(
      await contributions(content, { ...SLOPE, 'joint.csv': joint }, { backend }),
      [0.6 * windy + 0.4 * (calm[0] + calm[1])],
      backend === 'cpu' ? 5e-3 : 1e-6,
    );
  });

  const machine = { height: 3, emission: { NOx: '1 ml/s' } };
  const KINDS = {
    stack: stack(),
    machine: { ...machine, type: 'point', at: [35, -20] },
    area: {
      ...machine,
      type: 'area',
      polygon: [
        [-60, -40],
        [70, -40],
        [70, 50],
        [-60, 50],
      ],
    },
    ship: {
      ...stack({ type: 'route', at: undefined, height: 25 }),
      path: [
        [-200, -90],
        [150, 60],
      ],
    },
  };
  const gridsOf = async (content, files, backend) =>
    (await assess(await loadScenario(site(content, files)), { backend, workers: 1 }))[0].grids;

  test.each([
    ['stack', HILLS, 2500, 60],
    ['machine', SLOPE, 100, 4],
    ['area', SLOPE, 120, 24],
    ['ship', HILLS, 900, 150],
  ])('on cpu are within 1 percent of direct for a %s', async (kind, ground, radius, spacing) => {
    const content = annual({ sources: { s: KINDS[kind] }, receptors: { grid: { around: [0, 0], radius, spacing } } });
    const files = { ...ground, 'joint.csv': JOINT };
    const [[cpu], [direct]] = [await gridsOf(content, files, 'cpu'), await gridsOf(content, files, 'direct')];
    expectNear(cpu.contribution, direct.contribution, 0.01);
    const [level] = await gridsOf({ ...content, terrain: undefined }, files, 'cpu');
    expect(max(level.contribution, (value, i) => Math.abs(cpu.contribution[i] / value - 1))).toBeGreaterThan(0.2);
  });

  const HOURLY = lines(
    'datetime,direction,speed,stability',
    range(96).map((i) => {
      const time = `2024-01-0${1 + Math.floor(i / 24)} ${(i % 24) + 1}:00`;
      return `${time},${i % 11 ? 22.5 * (1 + ((7 * i) % 16)) : 0},${i % 11 ? (0.6 + ((13 * i) % 47) / 10).toFixed(1) : 0},${'ABCDEFG'[i % 7]}`;
    }),
  );
  const hourly = (sources, changes) =>
    annual({
      sources,
      weather: { hourly: 'hours.csv', anemometer_height: 10, land_use: 'suburban', minimum_hours: 24 },
      hour_by_hour: true,
      ...changes,
    });

  test.each([
    ['stack', HILLS, 1500, 300],
    ['area', SLOPE, 110, 55],
  ])('and hour by hour too, for a %s', async (kind, ground, radius, spacing) => {
    const content = hourly({ s: KINDS[kind] }, { receptors: { grid: { around: [3, 7], radius, spacing } } });
    const files = { ...ground, 'hours.csv': HOURLY };
    const [cpu, direct] = [
      (await gridsOf(content, files, 'cpu')).at(-1),
      (await gridsOf(content, files, 'direct')).at(-1),
    ];
    expectNear(cpu.contribution, direct.contribution, 0.01);
    expectNear(cpu.highestHour, direct.highestHour, 0.01);
  });

  test('hour by hour gives the long-term formula at the corrected height', async () => {
    const hours = lines(
      'datetime,direction,speed,stability',
      range(1, 25).map((h) => `2024-01-01 ${h}:00,270,5,D`),
    );
    const content = hourly({ s: stack() }, { receptors: { points: { p: { at: [1500, 0] } } } });
    content.weather.anemometer_height = 59;
    const { results } = await runSite(content, { ...SLOPE, 'hours.csv': hours });
    const wanted = sectorPlume({ he: 59 + concawe(5) - 30, u: 5, sz: SIGMA_Z.D(1500) }, 1500);
    expectNear(find(results, { period: 'hour-by-hour' }).maximum, wanted, 2e-3);
  });

  test('level terrain changes no value, and a road feels no slope', async () => {
    const receptors = { points: { p: { at: [410, 33] } }, grid: { around: [0, 0], radius: 400, spacing: 100 } };
    const everything = hourly(KINDS, { receptors, one_hour: { speed: 2, stability: 'C' } });
    const roads = hourly({ r: road() }, { receptors });
    for (const [content, ground] of [
      [everything, dem(() => 123.4)],
      [roads, HILLS],
    ]) {
      const files = { ...ground, 'hours.csv': HOURLY };
      expect(await contributions(content, files)).toEqual(
        await contributions({ ...content, terrain: undefined }, files),
      );
    }
  });

  test('cases on one grid keep their own ground, on any number of workers', async () => {
    const content = annual({ receptors: { grid: { around: 's', radius: 2000, spacing: 20 } } });
    const files = { ...HILLS, 'joint.csv': JOINT };
    const both = await contributions({ ...content, cases: { hills: {}, level: { terrain: null } } }, files, {
      workers: 2,
    });
    const apart = [content, { ...content, terrain: undefined }].map((each) =>
      contributions(each, files, { workers: 1 }),
    );
    expect(both).toEqual((await Promise.all(apart)).flat());
    expect(both[0]).toBeGreaterThan(1.5 * both[1]);
  });

  test('the ground is in results.csv, the record and the map', async () => {
    const receptors = { points: { p: { at: [1500, 0] } }, grid: { around: 's', radius: 2000, spacing: 100 } };
    const file = site(annual({ receptors }), { ...SLOPE, 'joint.csv': JOINT });
    const out = join(dirname(file), 'out');
    await run(file, { out, only: ['results', 'maps'] });
    expect(find(readCsv(join(out, 'results.csv')), { receptor: 'p', statistic: 'ground' })).toMatchObject({
      value: '160',
      unit: 'm',
    });
    expect(JSON.parse(readFileSync(join(out, 'run.json'), 'utf8')).cases[0].points[0].groundM).toBe(100);
    expect(readFileSync(join(out, 'maps/base/NOx.svg'), 'utf8')).toMatch(/class="ground"[^]*Ground, every 20 m/);
  });
});

describe('water and gaps', () => {
  /** A river 60 m wide at x = 500, and the sea east of x = 2,000. */
  const COAST = dem(([x]) => (Math.abs(x - 500) < 31 || x > 2000 ? undefined : 40));

  test("a receptor on a river takes its bank's height, and is told so", async () => {
    expect((await messages(hour({}, [500, 0]), COAST, 'warnings')).join()).toMatch(/on water or in a gap.*p \(40 m\)/);
  });

  test('one at sea is refused, and each remedy works', async () => {
    expect((await messages(hour({}, [2500, 0]), COAST)).join()).toMatch(/no elevation at p.*`ground`.*gaps: 0/s);
    const stated = hour({}, undefined, { receptors: { points: { p: { at: [2500, 0], ground: 0 } } } });
    for (const content of [stated, hour({}, [2500, 0], { terrain: { ...terrain, gaps: 0 } })])
      expect((await runSite(content, COAST)).results[0].ground).toBe(0);
  });

  test('a source at sea is refused too', async () => {
    expect((await messages(hour({}, [0, 0], { sources: { tug: stack({ at: [2600, 0] }) } }), COAST)).join()).toContain(
      'no elevation at tug',
    );
  });

  test("a grid's receptors with none are counted", async () => {
    const receptors = { grid: { x: [1000, 2800], y: [0, 600], spacing: 600 } };
    expect((await messages(hour({ grid: true }, undefined, { receptors }), COAST, 'warnings')).join()).toContain(
      "4 of the grid's 8 receptors have no elevation",
    );
  });

  const graded = (stackM, receptorM, changes) =>
    hour({}, undefined, {
      sources: { s: stack({ ground: stackM }) },
      receptors: { points: { p: { at: [1500, 0], ground: receptorM } } },
      ...changes,
    });

  test('a ground far from the data gets a warning', async () => {
    expect(await messages(graded(1000, 16), SLOPE, 'warnings')).toEqual([
      expect.stringMatching(/"s" has a `ground` of 1000 m, where the elevation data have 100 m/),
      expect.stringMatching(/"p" has a `ground` of 16 m, where the elevation data have 160 m/),
    ]);
    expect(await messages(graded(110, 150), SLOPE, 'warnings')).toEqual([]);
  });

  test('a case with terrain: null is level, whatever grounds are stated', async () => {
    const cases = { hills: {}, level: { terrain: null } };
    expectNear(await contributions(graded(100, 160, { cases }), SLOPE), [1.9275e-6, 4.0684e-7], 1e-4);
  });

  test('a ground with no terrain is refused', async () => {
    const content = hour({}, [900, 0], { terrain: undefined, sources: { s: stack({ ground: 12 }) } });
    expect((await messages(content)).join()).toMatch(/sources\.s\.ground.*no `terrain`/s);
  });
});

describe('a grid around something', () => {
  const gridOf = async (grid) =>
    (
      await loadScenario(
        site(
          hour({ grid: true }, undefined, {
            terrain: undefined,
            sources: { s: stack({ at: [130, -70] }) },
            receptors: { grid },
          }),
        ),
      )
    ).cases[0].grid;

  test('has a receptor at its middle, and reaches at least the radius', async () => {
    expect(await gridOf({ around: 's', radius: 1000, spacing: 50 })).toMatchObject({
      westM: -870,
      southM: -1070,
      columns: 41,
      rows: 41,
    });
    expect(await gridOf({ around: [0, 10], radius: 110, spacing: 50 })).toMatchObject({
      westM: -150,
      southM: -140,
      columns: 7,
    });
  });

  test('names the sources that there are, and takes one form only', async () => {
    await expect(gridOf({ around: 'chimney', radius: 100, spacing: 50 })).rejects.toThrow(
      /no source "chimney".*Choose from s/s,
    );
    await expect(gridOf({ around: 's', x: [0, 100], spacing: 50 })).rejects.toThrow(/either `x` and `y`/);
  });
});
