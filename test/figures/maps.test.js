import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, encode } from 'fast-png';
import proj4 from 'proj4';
import { expect, test } from 'vitest';
import { bandColour } from '../../src/figures/map/bands.js';
import { town, zipPart } from '../support/report.js';
import { expectNear, lines, messages, readCsv, runSite, scenario } from '../support/site.js';

const grid = { x: [-200, 200], y: [-100, 100], spacing: 10 };
const points = { a: { at: [-150, 50] }, b: { at: [150, -50] } };
const mapped = (maps, changes) => scenario({ maps, receptors: { points, grid }, ...changes });

async function drawn(maps, files, changes) {
  const { out } = await runSite(mapped(maps, changes), files, { only: ['maps'] });
  const read = (ending) => readFileSync(join(out, `maps/base/NOx.${ending}`));
  const svg = read('svg').toString();
  const marks = [...svg.matchAll(/<circle cx="(\S+)" cy="(\S+)"/g)].map(([, x, y]) => [x / 4, y / 4]);
  return { svg, marksMm: marks.slice(0, 2), png: decode(read('png')), geojson: JSON.parse(read('geojson')) };
}

test.each([
  [{}, 2000, [297, 210]],
  [{ orientation: 'portrait' }, 2500, [210, 297]],
  [{ paper: 'A3', scale: '1:2,000' }, 2000, [297, 420]],
  [{ scale: '１：４０００' }, 4000, [210, 297]],
])('%j is printed at 1:%i, at 300 dpi', async (maps, scale, paperMm) => {
  const {
    svg,
    marksMm: [a, b],
    png,
  } = await drawn(maps);
  expect(svg).toContain(`Scale 1:${scale.toLocaleString('en')} on ${maps.paper ?? 'A4'}`);
  expectNear([b[0] - a[0], b[1] - a[1]], [300_000 / scale, 100_000 / scale], 1e-3);
  expectNear(
    [png.width, png.height],
    paperMm.map((mm) => (mm / 25.4) * 300),
    1e-3,
  );
  expect(png.resolution).toMatchObject({ x: 11_811, y: 11_811 });
});

test('in Word, a map is cropped but not shrunk', async () => {
  const { out } = await runSite(mapped({ paper: 'A3' }), {}, { only: ['report'] });
  const xml = zipPart(join(out, 'report.docx'), 'word/document.xml');
  const [left, right] = [...xml.matchAll(/<a:srcRect l="(\d+)" t="\d+" r="(\d+)"/g)].at(-1).slice(1).map(Number);
  const widthMm = [...xml.matchAll(/<wp:extent cx="(\d+)"/g)].at(-1)[1] / 36_000;
  expectNear(widthMm / (1 - (left + right) / 1e5), 420, 1e-4);
  expect(xml).toMatch(/<w:pgSz w:w="2381\d" w:h="1683\d" w:orient="landscape"/);
});

test("the user's levels are drawn, filled or as lines", async () => {
  const levels = { NOx: [0.0002, 0.00005] };
  const [filled, bare] = [await drawn({ levels }), await drawn({ levels, style: 'lines' })];
  expect(filled.geojson.features.map(({ properties }) => properties.lower)).toEqual([0.00005, 0.0002]);
  expect(filled.svg).toContain('0.00005 – 0.0002');
  expect([filled, bare].map(({ svg }) => svg.includes('fill="rgb('))).toEqual([true, false]);
});

test('bands grow darker in steps that show in grey', () => {
  const levels = [1, 2, 3, 4, 5, 6, 7];
  const greys = [
    255,
    ...levels
      .map((level) => bandColour(level, levels).match(/\d+/g))
      .map(([r, g, b]) => 0.299 * r + 0.587 * g + 0.114 * b),
  ];
  for (const [i, grey] of greys.slice(1).entries()) expect(greys[i] - grey).toBeGreaterThan(10);
});

/** Blue in its north-west quarter, and green elsewhere. */
const QUARTERED = encode({
  ...{ width: 40, height: 40, channels: 3 },
  data: Uint8Array.from({ length: 4800 }, (_, i) =>
    i % 3 === (Math.floor(i / 3) % 40 < 20 && i < 2400 ? 2 : 1) ? 255 : 0,
  ),
});
const ZONE_IX = '+proj=tmerc +lat_0=36 +lon_0=139.83333333333333 +k=0.9999 +ellps=GRS80';

/** The picture covers 600 m each way, with its centre at (−150, 50). */
function worldFile(toOwn) {
  const [[x, y], right, below] = [
    [-442.5, 342.5],
    [-427.5, 342.5],
    [-442.5, 327.5],
  ].map(toOwn);
  return lines([right[0] - x, right[1] - y, below[0] - x, below[1] - y, x, y]);
}

test.each([
  ['metres', (point) => point],
  ['degrees', (point) => proj4(ZONE_IX, 'WGS84', point)],
  ['web Mercator', (point) => proj4(ZONE_IX, 'EPSG:3857', point)],
])('a picture with a world file in %s lands where it belongs', async (_, toOwn) => {
  const maps = { style: 'lines', levels: { NOx: [1] }, base: { file: 'base.png', credit: 'Synthetic survey' } };
  const {
    png,
    svg,
    marksMm: [[x, y]],
  } = await drawn(maps, { 'base.png': QUARTERED, 'base.pgw': worldFile(toOwn) }, { crs: 'EPSG:6677' });
  const isBlue = (dx, dy) => {
    const at = 4 * (Math.round(((y + dy) * 300) / 25.4) * png.width + Math.round(((x + dx) * 300) / 25.4));
    return png.data[at + 2] > png.data[at + 1];
  };
  // A millimetre is 2 m here, and a pixel of the picture 15 m.
  expect([isBlue(-1, -15), isBlue(1, -15), isBlue(-15, -1), isBlue(-15, 1)]).toEqual([true, false, true, false]);
  expect(svg).toContain('Synthetic survey');
});

test('GeoJSON is drawn as lines', async () => {
  const geometry = {
    type: 'LineString',
    coordinates: [
      [-150, 50],
      [150, -50],
      [900, -50],
    ],
  };
  const { svg, marksMm } = await drawn({ base: 'coast.geojson' }, { 'coast.geojson': { type: 'Feature', geometry } });
  expect(svg).toContain(`M${marksMm.map((at) => at.map((mm) => 4 * mm).join(' ')).join('L')}L`);
});

test.each([
  [{ scale: '1:1000' }, {}, /maps\.scale.*does not fit the paper\. 1:2000 fills A4/],
  [{ scale: 250_000 }, {}, /too small to read/],
  [{ levels: { NO3: [1] } }, {}, /"NO3" is not known/],
  [{ base: 'base.png' }, { 'base.png': QUARTERED }, /does not say where it lies.*base\.pgw/],
  [{ base: 'base.png' }, { 'base.png': QUARTERED, 'base.pgw': '1\n0\n0' }, /six numbers/],
  [
    { base: 'base.png' },
    { 'base.png': QUARTERED, 'base.pgw': lines([1, 0, 0, -1, 9000, 9000]) },
    /does not reach the grid/,
  ],
  [
    { base: 'base.png' },
    { 'base.png': QUARTERED.subarray(0, 60), 'base.pgw': lines([1, 0, 0, -1, 0, 0]) },
    /not a picture/,
  ],
  [{ base: 'base.tif' }, { 'base.tif': 'II*\0 nothing more' }, /not a picture/],
  [{ base: 'wind.csv' }, {}, /not a picture/],
])('%j is refused', async (maps, files, pattern) => {
  expect((await messages(mapped(maps), files)).join('\n')).toMatch(pattern);
});

test("a section's profile passes through its receptors' results, and falls away from the road", async () => {
  const { out, results } = await runSite(
    town({ receptors: { sections: town().receptors.sections } }),
    {},
    { only: ['maps'] },
  );
  const line = readCsv(join(out, 'sections/base/km3.csv')).filter((row) => row.pollutant === 'NO2' && row.group === '');
  const at = (offset) => Number(line.find((row) => Number(row.offset) === offset).contribution);
  expectNear(
    [at(-6), at(6)],
    results.filter(({ pollutant }) => pollutant === 'NO2').map((each) => each.contribution),
    1e-9,
  );
  expect(at(150)).toBeLessThan(at(50));
  expect(at(50)).toBeLessThan(at(6));
});

test("a maximum on the grid's edge, and levels above everything, are warned of", async () => {
  const causes = async (x, maps) =>
    (await runSite(scenario({ maps, receptors: { grid: { ...grid, x } } }))).warnings.map(({ cause }) => cause).join();
  expect(await causes([-200, 200])).toBe('');
  expect(await causes([50, 200])).toMatch(/maximum of NOx is on the grid's edge/);
  expect(await causes([-200, 200], { levels: { NOx: [0.04] } })).toMatch(/its map is blank/);
});
