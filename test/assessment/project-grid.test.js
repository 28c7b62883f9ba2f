import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cross, greatest, range } from 'd3-array';
import { fromArrayBuffer } from 'geotiff';
import { describe, expect, test } from 'vitest';
import { resultText } from '../../src/cli/text/results.js';
import { explain } from '../../src/index.js';
import { expectNear, road, runSite, site, trafficCsv } from '../support/site.js';
import { allWeather, pointsAt, source, square, works } from '../support/works.js';

const grid = { x: [-40, 100], y: [-60, 60], spacing: 10, site_boundary: square(35, -25, 50) };
// In the order of a raster, from the north-west.
const nodes = cross(range(60, -61, -10), range(-40, 101, 10), (y, x) => [x, y]);
const isOutside = ([x, y]) => x < 35 || x > 85 || Math.abs(y) > 25;
const isOffRoad = ([x]) => Math.abs(x) > 12;
const files = {
  ...allWeather,
  'few.csv': trafficCsv(() => [20, 5]),
  'r.csv': 'season,direction,frequency_percent,mean_speed\nwinter,N,70,2\nwinter,W,30,2\n',
};
const both = { existing: 'traffic.csv', project: 'few.csv' };
const plant = source({ at: [62, 3], height: 2, emission: { NOx: '0.1 ml/s' } });
const content = (traffic, others, changes) =>
  works(
    { main: road({ width: 24, traffic }), ...others },
    { pollutants: ['NO2'], background: { NOx: 0.02, NO2: 0.012 }, receptors: { grid }, ...changes },
  );
const runGrids = (whole) => runSite(whole, files, { only: ['results', 'grids'] });
async function raster({ out }, stem) {
  const tiff = await fromArrayBuffer(Uint8Array.from(readFileSync(join(out, `grids/base/${stem}.tif`))).buffer);
  return [...(await tiff.readRasters())[0]];
}
const rowOf = ({ results }, receptor, pollutant) =>
  results.find((each) => each.receptor === receptor && each.pollutant === pollutant);
const placeOf = (...args) => [rowOf(...args).x, rowOf(...args).y];
const peakOf = (values, isAllowed) => greatest(nodes.filter(isAllowed), (at) => values[nodes.indexOf(at)]);

describe.each([
  ['one conversion', {}],
  ["a group's own conversion", { conversion: { groups: { project: { no2: 'ratio' } } } }],
])('with %s', (_, changes) => {
  test("the project's grid is the whole, less a run without the project", async () => {
    const whole = await runGrids(content(both, { plant }, changes));
    const before = await runGrids(content({ existing: 'traffic.csv' }));
    for (const name of ['NOx', 'NO2']) {
      const [all, existing] = [await raster(whole, name), await raster(before, name)];
      expectNear(
        await raster(whole, `${name}-project`),
        all.map((value, i) => value - existing[i]),
        1e-4,
      );
    }
    expect(before.files.filter((name) => /project/.test(name))).toEqual([]);
    expect(rowOf(before, 'grid/project-maximum', 'NOx')).toBeUndefined();
  });
});

test.each([
  ['the site', { NOx: '3 ml/s' }, isOutside],
  ['the carriageway', { NOx: '0.001 ml/s' }, isOffRoad],
])("the project's maximum keeps off %s, and the grid's stays where it was", async (_, emission, isOff) => {
  const others = { plant: { ...plant, emission } };
  const whole = await runGrids(content(both, others));
  const own = await raster(await runGrids(content({ project: 'few.csv' }, others)), 'NOx');
  expect(isOff(peakOf(own, () => true))).toBe(false);
  const at = peakOf(own, (each) => isOutside(each) && isOffRoad(each));
  expect(placeOf(whole, 'grid/project-maximum', 'NOx')).toEqual(at);
  expect(placeOf(whole, 'grid/maximum', 'NOx')).toEqual(peakOf(await raster(whole, 'NOx'), isOutside));

  const named = await runSite(content(both, others, { receptors: pointsAt(at) }), files);
  expect(rowOf(whole, 'grid/project-maximum', 'NOx').groups).toEqual(rowOf(named, 'p0', 'NOx').groups);
  const { results } = await explain(site(content(both, others), files), 'grid/project-maximum', { pollutant: 'NOx' });
  expect(results.map(({ x, y }) => [x, y])).toEqual([at]);
});

describe('dust', () => {
  const dust = (changes) => ({
    ...{ type: 'dust', polygon: square(-8, 0, 15), units: 1, days_per_month: 20, a: 100, c: 2, seasonal_rose: 'r.csv' },
    ...changes,
  });
  const dusty = (sources) => content(both, sources, { pollutants: ['NOx', 'dust'] });

  test("that is all the project's has a maximum off the carriageway, and no column for what exists", async () => {
    const whole = await runGrids(dusty({ dig: dust() }));
    expect(isOffRoad(placeOf(whole, 'grid/maximum', 'dust'))).toBe(false);
    const at = peakOf(await raster(whole, 'dust-winter'), (each) => isOutside(each) && isOffRoad(each));
    expect(placeOf(whole, 'grid/project-maximum', 'dust')).toEqual(at);
    const headings = resultText(whole.results, []).match(/^pollutant.*background/gm);
    expect(headings.map((line) => line.split(/ +/).slice(2, -1))).toEqual([['existing', 'project'], ['project']]);
    const { results } = await explain(site(dusty({ dig: dust() }), files), 'grid/project-maximum', {
      pollutant: 'dust',
    });
    expect(results.map(({ x, y }) => [x, y])).toEqual([at]);
  });

  const quarry = dust({ group: 'existing', polygon: square(-40, 30, 15) });

  test("beside existing dust has the grid of the project's alone", async () => {
    const whole = await runGrids(dusty({ dig: dust(), quarry }));
    const alone = await runGrids(dusty({ dig: dust() }));
    expectNear(await raster(whole, 'dust-winter-project'), await raster(alone, 'dust-winter'), 1e-6);
    expect(resultText(whole.results, []).match(/^pollutant.*existing/gm)).toHaveLength(2);
  });

  test("that only exists has no project's maximum, and explain says where it has a value", async () => {
    const file = site(dusty({ quarry }), files);
    await expect(explain(file, 'grid/project-maximum', { pollutant: 'dust' })).rejects.toThrow(
      /"grid\/project-maximum" has no value of dust\. Choose a receptor that has: grid\/maximum\./,
    );
    expect((await explain(file, 'grid/maximum', { pollutant: 'dust' })).results).toHaveLength(1);
    await expect(explain(file, 'grid/maximum', { pollutant: 'SPM' })).rejects.toThrow(
      /scenario does not compute SPM\. Choose from NOx, dust\./,
    );
    await expect(explain(file, 'grid/maximum', { pollutant: 'SPM', case: 'base' })).rejects.toThrow(
      /case "base" does not/,
    );
  });
});

test('explain says so if one-hour values are not on the grid', async () => {
  const changes = { annual: false, one_hour: { speed: 2, stability: 'D' }, receptors: { grid, ...pointsAt([0, 99]) } };
  await expect(explain(site(works(plant, changes), files), 'grid/maximum')).rejects.toThrow(
    /no value of NOx.*has: p0\./,
  );
});
