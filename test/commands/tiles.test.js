// Base maps from tiles. Every request goes to a server of the test's own, or to a stand-in for fetch.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { encode } from 'fast-png';
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { LIMITS } from '../../data/limits.js';
import { addTiles } from '../../src/commands/tiles/add.js';
import { formatFault } from '../../src/faults.js';
import { flatten } from '../../src/figures/map/base.js';
import { crsOf } from '../../src/geometry/crs.js';
import { check, compare, explain, run } from '../../src/index.js';
import { loadScenario } from '../../src/scenario/load.js';
import { CLEAR, coloursIn, onBase } from '../support/pictures.js';
import { messages, site } from '../support/site.js';

const [realFetch, realLimits] = [fetch, { ...LIMITS }];
beforeEach(() => {
  vi.stubGlobal(
    'fetch',
    vi.fn((url, options) =>
      url.startsWith('http://127.0.0.1:') ? realFetch(url, options) : Promise.resolve(new Response(PLAIN)),
    ),
  );
});
afterEach(() => {
  vi.unstubAllGlobals();
  Object.assign(LIMITS, realLimits);
});

const tile = (colourAt) =>
  encode({
    width: 256,
    height: 256,
    channels: 3,
    data: Uint8Array.from(Array.from({ length: 256 ** 2 }, (_, i) => colourAt(i % 256, i >> 8)).flat()),
  });
const PLAIN = tile(() => [10, 200, 30]);
const GREEN = [10, 200, 30, 255];
const zone = await crsOf(6677);

/** The usual formula of web maps, in tiles. */
function tileAt(at, z) {
  const [longitude, latitude] = zone.toLonLat(at);
  return [
    (longitude + 180) / 360,
    (1 - Math.log(Math.tan(Math.PI / 4 + (latitude * Math.PI) / 360)) / Math.PI) / 2,
  ].map((each) => each * 2 ** z);
}
const pathAt = (at, z) => [z, ...tileAt(at, z).map(Math.floor)].join('/');

async function serve(answer = (_, response) => response.end(PLAIN)) {
  const asked = [];
  const server = createServer(({ url }, response) => {
    asked.push(url.slice(1, -4));
    answer(asked.at(-1), response);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(close);
  return {
    asked,
    close,
    layer: { tiles: `http://127.0.0.1:${server.address().port}/{z}/{x}/{y}.png`, credit: '試験用の地図' },
  };
}

/** What lies under a scenario's maps, without the time that drawing one takes. */
async function under(file, signal) {
  const loaded = await loadScenario(file);
  await addTiles(loaded, signal);
  const [{ maps, grid }] = loaded.cases;
  return {
    colourAt: maps.base[0] && coloursIn(flatten(maps.base[0].raster, grid).href),
    credit: maps.base[0]?.credit,
    warnings: loaded.inputs.warnings
      .list()
      .map(formatFault)
      .filter((text) => /tiles/.test(text))
      .join('\n'),
  };
}
const keptBeside = (file) =>
  readdirSync(join(dirname(file), 'map-tiles'), { recursive: true }).filter((name) => /\.\w+$/.test(name));

it('puts each pixel in its place, far from the meridian', async () => {
  const ramp = tile((i, j) => [i, j, 0]);
  const { layer } = await serve((_, response) => response.end(ramp));
  const grid = { x: [99_800, 100_200], y: [-200, 200], spacing: 50 };
  const { colourAt } = await under(site(onBase(layer, { receptors: { grid } })));
  for (const [x, y] of [
    [-195, -195],
    [195, -190],
    [-190, 195],
    [195, 195],
    [0, 0],
  ]) {
    const wanted = tileAt([100_000 + x, y], 18).map((each) => (each % 1) * 256 - 0.5);
    for (const i of [0, 1]) expect(Math.abs(colourAt(x, y)[i] - wanted[i])).toBeLessThan(1);
  }
});

// At 36° N a pixel of zoom 15 is 3.86 m, which is 0.26 mm at 1:15,000.
it.each([
  [1000, 15_000, {}, 15],
  [1000, 30_000, {}, 14],
  [1000, 15_000, { max_zoom: 13 }, 13],
  [50, 1000, {}, 18],
])('chooses the zoom for %d m each way at 1:%d with %j', async (half, scale, more, z) => {
  const { asked, layer } = await serve();
  const grid = { x: [-half, half], y: [-half, half], spacing: 50 };
  await under(site(onBase([], { receptors: { grid }, maps: { scale, base: [{ ...layer, ...more }] } })));
  expect([...new Set(asked.map((path) => parseInt(path)))]).toEqual([z]);
});

it('credits every map, leaves a missing tile blank, and gives the same bytes again offline', async () => {
  const hole = pathAt([100, 100], 17);
  const { asked, close, layer } = await serve((path, response) =>
    path === hole ? response.writeHead(404).end() : response.end(PLAIN),
  );
  const file = site(onBase([{ ...layer, max_zoom: 17 }]));
  const written = async (name) => {
    const { out, files, warnings } = await run(file, { out: join(dirname(file), name) });
    expect(warnings.map(formatFault).join()).toMatch(/1 of the base map's \d+ tiles at zoom 17 are missing/);
    return new Map(files.map((each) => [each, readFileSync(join(out, each))]));
  };
  const first = await written('first');
  expect(keptBeside(file)).toHaveLength(asked.length);
  await close();
  const second = await written('second');
  expect(fetch).toHaveBeenCalledTimes(asked.length);
  expect([...first.keys()].filter((name) => !first.get(name).equals(second.get(name)))).toEqual([]);

  const svg = String([...first].find(([name]) => /^maps.*svg$/.test(name))[1]);
  expect([coloursIn(svg)(100, 100), coloursIn(svg)(-190, -190)]).toEqual([CLEAR, GREEN]);
  const page = String(first.get('report.html'));
  const maps = [svg, ...page.match(/<svg.*?<\/svg>/gs).filter((each) => each.includes('href="#base-'))];
  expect(maps.length).toBeGreaterThan(2);
  for (const map of maps) expect(map).toContain('試験用の地図');
  expect(page).toContain('"credit":"試験用の地図"');
  expect((await check(file, { against: join(dirname(file), 'first/run.json') })).faults).toEqual([]);
});

it('fetches only for maps, and once for all cases', async () => {
  const { asked, layer } = await serve();
  const receptors = { grid: { x: [-200, 200], y: [-200, 200], spacing: 50 }, points: { school: { at: [30, 10] } } };
  const file = site(onBase({ ...layer, max_zoom: 15 }, { receptors, cases: { a: {}, b: {} } }));
  await check(file);
  await explain(file, 'school');
  await run(file, { out: join(dirname(file), 'out'), only: ['results', 'grids'] });
  expect([asked, existsSync(join(dirname(file), 'map-tiles'))]).toEqual([[], false]);
  const { out, files } = await compare(file, { out: join(dirname(file), 'compared') });
  for (const name of files.filter((each) => /^(maps|diff).*svg$/.test(each)))
    expect(readFileSync(join(out, name), 'utf8')).toContain('試験用の地図');
  expect(asked).toEqual([...new Set(asked)]);
  expect(asked.length).toBeGreaterThan(0);
});

it.each([
  ['gsi-pale', 'pale', '淡色地図'],
  ['gsi-standard', 'std', '標準地図'],
])('knows %s', async (tiles, path, name) => {
  const file = site(onBase([{ tiles }]));
  expect((await under(file)).credit).toMatch(new RegExp(`国土地理院.*${name}`));
  expect(fetch.mock.calls.map(([url]) => url)).toContain(
    `https://cyberjapandata.gsi.go.jp/xyz/${path}/${pathAt([0, 0], 18)}.png`,
  );
  expect(existsSync(join(dirname(file), 'map-tiles', tiles, `${pathAt([0, 0], 18)}.png`))).toBe(true);
});

it('finishes with no network, and prints no credit for nothing', async () => {
  const { close, layer } = await serve();
  await close();
  const file = site(onBase(layer));
  const { out, files, warnings } = await run(file, { out: join(dirname(file), 'out'), only: ['maps'] });
  expect(warnings.map(formatFault).join()).toMatch(
    /(\d+) of the base map's \1 tiles could not be fetched \(no connection/,
  );
  expect(
    readFileSync(
      join(
        out,
        files.find((name) => name.endsWith('.svg')),
      ),
      'utf8',
    ),
  ).not.toContain('試験用');
  expect(fetch.mock.calls.length).toBeLessThan(8);
});

it.each([
  ['a login page', (response) => response.end('<html>Log in</html>'), 'not a picture'],
  ['a picture cut short', (response) => response.end(PLAIN.subarray(0, 200)), 'not a picture'],
  ['an error', (response) => response.writeHead(500).end(), 'HTTP 500'],
  ['too much', (response) => response.end(Buffer.alloc(3e6)), 'over 2 MB'],
])('leaves %s blank, and asks again next time', async (_, answer, reason) => {
  let bad = pathAt([0, 0], 17);
  const { asked, layer } = await serve((path, response) => (path === bad ? answer(response) : response.end(PLAIN)));
  const file = site(onBase({ ...layer, max_zoom: 17 }));
  const first = await under(file);
  expect(first.colourAt(0, 0)).toEqual(CLEAR);
  expect(first.warnings).toContain(reason);
  [bad, asked.length] = ['', 0];
  const second = await under(file);
  expect([second.colourAt(0, 0), second.warnings, asked]).toEqual([GREEN, '', [pathAt([0, 0], 17)]]);
});

it('replaces a kept tile that is damaged', async () => {
  const file = site(onBase({ ...(await serve()).layer, max_zoom: 15 }));
  await under(file);
  const kept = join(dirname(file), 'map-tiles', keptBeside(file)[0]);
  writeFileSync(kept, PLAIN.subarray(0, 100));
  await under(file);
  expect(readFileSync(kept).equals(PLAIN)).toBe(true);
});

it('draws tiles that it cannot keep', async () => {
  const { colourAt, warnings } = await under(site(onBase((await serve()).layer), { 'map-tiles': 'in the way' }));
  expect(colourAt(0, 0)).toEqual(GREEN);
  expect(warnings).toMatch(/cannot be kept in "map-tiles\/127-0-0-1-\w{8}"/);
});

it.each(['tileSeconds', 'allTilesSeconds'])('gives up on an answer that never ends, after %s', async (limit) => {
  Object.assign(LIMITS, { tileSeconds: 1000, allTilesSeconds: 1000, [limit]: 0.1 });
  const { layer } = await serve((_, response) => response.write('\x89PNG'));
  expect((await under(site(onBase(layer)))).warnings).toContain('no answer in time');
});

it('fetches no more than its limit', async () => {
  LIMITS.fetchedTiles = 5;
  const { asked, layer } = await serve();
  expect((await under(site(onBase(layer)))).warnings).toContain('at most 5');
  expect(asked).toHaveLength(5);
});

it('stops when it is interrupted', async () => {
  Object.assign(LIMITS, { tileSeconds: 1000, allTilesSeconds: 1000 });
  const stop = new AbortController();
  const file = site(onBase((await serve(() => stop.abort(new Error('stopped')))).layer));
  await expect(run(file, { out: join(dirname(file), 'out'), signal: stop.signal })).rejects.toThrow('stopped');
  expect(existsSync(join(dirname(file), 'out'))).toBe(false);
});

it.each(['地図', '地図\\{z}\\{x}\\{y}.png'])(
  'reads the folder %s at the nearest zoom that covers the site',
  async (tiles) => {
    const files = {
      [`地図/${pathAt([0, 0], 17)}.png`]: PLAIN,
      [`地図/${pathAt([0, 0], 12)}.png`]: '',
      '地図/18/1/1.png': PLAIN,
    };
    const file = site(onBase({ tiles }), files);
    const { colourAt, warnings } = await under(file);
    expect(colourAt(0, 0)).toEqual(GREEN);
    expect(warnings).toMatch(/at zoom 17 are missing/);
    expect(fetch).not.toHaveBeenCalled();
  },
);

it.each([
  [{ tiles: 'gsi_pale' }, {}, /maps\.base\[0\]\.tiles\): "gsi_pale" is not a folder of tiles\. Write gsi-pale/],
  [{ tiles: 'http://127.0.0.1:1/{z}/{x}/{y}.png' }, {}, /need a `credit`/],
  [{ tiles: 'http://127.0.0.1:1/{z}/{x}.png', credit: 'a' }, {}, /not the address of XYZ tiles/],
  [{ tiles: 'file:///{z}/{x}/{y}.png', credit: 'a' }, {}, /not the address of XYZ tiles/],
  [{ tiles: 'gsi-pale' }, { crs: undefined }, /the scenario has no crs/],
  [{ tiles: 'gsi-pale', zoom: 3 }, {}, /zoom/],
  [{ tiles: 'far' }, {}, /does not reach the grid/],
  [{ tiles: 'fine' }, {}, /At zoom 21 the grid needs over the limit of 300 tiles\. Add the tiles of zoom 18/],
])('refuses %j %j', async (layer, changes, message) => {
  const files = { 'far/18/1/1.png': PLAIN, [`fine/${pathAt([0, 0], 21)}.png`]: PLAIN };
  expect(await messages(onBase([layer], changes), files)).toEqual([expect.stringMatching(message)]);
});
