import { describe, expect, test } from 'vitest';
import { box, onAxis, plant, stack, UNSTABLE } from '../support/plant.js';
import { expectNear, messages, runSite } from '../support/site.js';
import { source } from '../support/works.js';

const buildings = { hall: box(60, 40, 35) };
const one = (condition, ...rest) => plant({ c: condition }, ...rest);
const downwash = { kind: 'downwash', stability: 'C' };
const tipped = { sources: { s: stack({}, { diameter: 1.1, exit_speed: 24 }) } };
const downdraft = { ...UNSTABLE, building_effect: 'downdraft' };
const coast = { kind: 'coastal-fumigation', shore: 200 };
const cold = { sources: { s: source() } };

describe('each refusal has a remedy that gives the worked value', () => {
  test.each([
    ['downwash with no diameter', one(downwash), /diameter of s.*Add `diameter`/s, one(downwash, tipped), 1.3397e-6],
    [
      'downwash with a speed',
      one({ ...downwash, speed: 3 }, tipped),
      /no `speed` to choose/,
      one(downwash, tipped),
      1.3397e-6,
    ],
    [
      'downdraft with no building',
      one(downdraft),
      /needs a building.*Add buildings/s,
      one(downdraft, { buildings }),
      4.5821e-6,
    ],
    [
      'an effect for every period with no building',
      one(UNSTABLE, { building_effect: 'downdraft' }),
      /needs a building/,
      one(UNSTABLE, { building_effect: 'downdraft', buildings }),
      4.5821e-6,
    ],
    [
      "a lid below the stack's top",
      one({ ...UNSTABLE, lid: 50 }),
      /above the lid/,
      one({ ...UNSTABLE, lid: 199.15 }),
      7.3333e-6,
    ],
    [
      'a lid at the effective height of no stack',
      one({ ...UNSTABLE, lid: 'effective-height' }, cold),
      /needs a stack/,
      one({ ...UNSTABLE, lid: 'effective-height' }),
      7.3333e-6,
    ],
    ['a shore with no kind', one({ shore: 200 }), /go together/, one(coast), 3.8302e-5],
    ['a shore with another kind', one({ kind: 'fumigation', shore: 200 }), /go together/, one(coast), 3.8302e-5],
    ['a coast with no shore', one({ kind: 'coastal-fumigation' }), /go together/, one(coast), 3.8302e-5],
    [
      'fumigation of no stack',
      one({ kind: 'fumigation' }, cold),
      /needs a stack/,
      one({ kind: 'fumigation' }),
      3.283e-6,
    ],
    [
      'fumigation with a class',
      one({ kind: 'fumigation', stability: 'A' }),
      /no `stability` to choose/,
      one({ kind: 'fumigation' }),
      3.283e-6,
    ],
    [
      'fumigation in a default calm',
      one({ kind: 'fumigation' }, {}, { speed: 0 }),
      /own `speed`, such as 2.5/,
      one({ kind: 'fumigation', speed: 2.5 }, {}, { speed: 0 }),
      3.283e-6,
    ],
    ['no condition', plant({}), /No condition is named/, one(UNSTABLE), 3.6535e-6],
  ])('%s', async (_, wrong, pattern, mended, value) => {
    expect(await messages(wrong)).toEqual([expect.stringMatching(pattern)]);
    expectNear(onAxis((await runSite(mended)).results, 'c').contribution, value, 1e-4);
  });
});

describe('names', () => {
  test.each(['a/b', '..', 'a\\b', 'why?', 'end.', ' start', 'NUL', 'x'.repeat(41)])(
    '%j cannot be a file',
    async (name) => {
      expect(await messages(plant({ [name]: UNSTABLE }))).toEqual([
        expect.stringMatching(/cannot be part of a file's name/),
      ]);
    },
  );

  test('two that differ only in case would share one', async () => {
    expect(await messages(plant({ lid: UNSTABLE, LID: UNSTABLE }))).toEqual([expect.stringMatching(/share a file/)]);
  });

  test('names that follow the remedy each get their own grid', async () => {
    const names = ['不安定時 (A)', 'v1.5', 'x'.repeat(40)];
    const receptors = { grid: { x: [-800, 800], y: [-800, 800], spacing: 400 } };
    const content = plant(Object.fromEntries(names.map((name) => [name, UNSTABLE])), { receptors });
    const { files } = await runSite(content, {}, { only: ['grids'] });
    expect(names.map((name) => files.filter((file) => file.includes(name) && file.endsWith('.tif')).length)).toEqual([
      1, 1, 1,
    ]);
  });
});

describe("one_hour's keys are each condition's defaults", () => {
  const values = async (...args) => (await runSite(plant(...args))).results.map(({ contribution }) => contribution);

  test('a condition inherits them, and its own win', async () => {
    const conditions = { usual: {}, lid: { lid: 'effective-height' }, brief: { minutes: 3 } };
    expectNear(await values(conditions, {}, UNSTABLE), [3.6535e-6, 7.3333e-6, 3.6535e-6 * 20 ** 0.2], 1e-4);
  });

  test.each([
    ['one_hour', {}, { building_effect: 'downdraft' }],
    ['the scenario', { building_effect: 'downdraft' }, {}],
  ])("a building's effect comes from %s, unless it is none", async (_, top, defaults) => {
    const conditions = { usual: {}, open: { building_effect: 'none' } };
    expectNear(
      await values(conditions, { buildings, ...top }, { ...UNSTABLE, ...defaults }),
      [4.5821e-6, 3.6535e-6],
      1e-4,
    );
  });

  test('a kind passes over the defaults that it sets for itself', async () => {
    const conditions = { downwash, fumigation: { kind: 'fumigation' }, coast };
    expectNear(
      await values(conditions, tipped, { stability: 'A', speed_at: 'anemometer' }),
      [1.3397e-6, 3.283e-6, 3.8302e-5],
      1e-4,
    );
  });

  test('backgrounds are replaced one by one', async () => {
    const keys = { pollutants: ['SO2', 'HCl'], sources: { s: stack({ emission: { SO2: '1 ml/s', HCl: '1 ml/s' } }) } };
    const { results } = await runSite(
      one({ ...UNSTABLE, background: { HCl: 0.003 } }, keys, { background: { SO2: 0.01, HCl: 0.001 } }),
    );
    expect(results.map(({ background }) => background)).toEqual([0.01, 0.003]);
  });
});

test('a plume that starts inside the layer from the shore is named when another is fumigated', async () => {
  const sources = { s: stack(), boiler: stack({ height: 15 }, { wet_gas: '2000 Nm3/h' }) };
  expect((await messages(one(coast, { sources }), {}, 'warnings')).join()).toMatch(/plume of boiler starts inside/);
});

test("downwash names the speed of the stack that emits, and a wake's maximum is not at the stack's foot", async () => {
  const idle = stack({ emission: { NOx: 0 } }, { wet_gas: '90000 Nm3/h', diameter: 2, exit_speed: 9 });
  const content = one({ ...downwash, building_effect: 'wake' }, { buildings, sources: { ...tipped.sources, idle } });
  const { condition, distance } = onAxis((await runSite(content)).results, 'c');
  expect(condition.speed).toBe(24 / 1.5);
  expect(distance).toBeGreaterThan(3 * 35 - 0.01);
});

describe('oxygen', () => {
  const gas = { dry_gas: '36000 Nm3/h' };
  const emission = { NOx: '50 ppm' };

  test('each row of a table may have its own', async () => {
    const rows =
      'name,east,north,湿り排ガス量 (Nm3/h),実測酸素濃度 (%),基準酸素濃度 (%)\na,0,0,48000,8,12\nb,0,0,48000,,\n';
    const s = { type: 'point', from: 'stacks.csv', height: 59, emission, stack: { ...gas, temperature: 170 } };
    const { results } = await runSite(one(UNSTABLE, { sources: { s } }), { 'stacks.csv': rows });
    // Each emits 10 Nm³/s × 50 ppm, the first times 13/9, and the worked value is 3.6535e-6 s/m³.
    expectNear(onAxis(results, 'c').contribution, 500 * (1 + 13 / 9) * 3.6535e-6, 1e-4);
  });

  test('written as fractions is refused', async () => {
    const s = stack({ emission }, { ...gas, oxygen: { actual: 0.08, reference: 0.12 } });
    expect((await messages(one(UNSTABLE, { sources: { s } }))).join()).toMatch(/0.12% looks like a fraction/);
  });
});

test('the recalled coefficients of downdraft and of the exponential model can be set', async () => {
  const content = one(downdraft, {
    ...{ buildings, pollutants: ['NO2'], conversion: { no2: { method: 'exponential', ozone: { day: 0, night: 0 } } } },
    coefficients: { downdraft_loss: 0.5, downdraft_slope: 0.1, no2_alpha_stacks: 0.6 },
  });
  const { results } = await runSite(content);
  // The worked rise is 140.15 m. With no ozone, NO2/NOx stays 1 − α.
  expectNear(onAxis(results, 'c').effectiveHeight, 59 + 140.15 * (0.5 + 0.1 * (59 / 35 - 1.2)), 1e-4);
  expectNear(onAxis(results, 'c', 'NO2').contribution, 0.4 * onAxis(results, 'c').contribution, 1e-9);
});

test('a receptor abreast of a stack is outside its wake, on either side', async () => {
  const receptors = { points: { north: { at: [0, 20] }, south: { at: [0, -20] } } };
  const wake = { speed: 5, stability: 'D', direction: 'W', building_effect: 'wake' };
  const { results } = await runSite(one(wake, { buildings, receptors, sources: { s: stack({ height: 40 }) } }));
  expect(results.slice(0, 2).map(({ contribution }) => contribution)).toEqual([0, 0]);
});
