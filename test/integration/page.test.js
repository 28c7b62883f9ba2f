import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fromArrayBuffer } from 'geotiff';
import { chromium } from 'playwright-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hasCommand, skipWithout } from '../support/needs.js';
import { NAMES, oddlyNamed, town } from '../support/report.js';
import { runSite } from '../support/site.js';

/** Opens a run's page. Every request is stopped before it leaves, and noted with any error. */
async function opened(content) {
  const result = await runSite(content, {}, { only: ['grids', 'report'] });
  const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1100, height: 1000 } });
  const [requests, errors] = [[], []];
  await page.route(/^https?:/, (route) => (requests.push(route.request().url()), route.abort()));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  const settled = () => page.waitForSelector('#map[aria-busy=false]');
  await page.goto(pathToFileURL(join(result.out, 'report.html')).href);
  await settled();
  const choose = async (id, value) => (await page.selectOption(`#${id}`, value), settled());
  return { ...result, page, requests, errors, choose };
}

async function gridValue(out, name, [x, y]) {
  const image = await (await fromArrayBuffer(new Uint8Array(readFileSync(join(out, 'grids', name))).buffer)).getImage();
  return (await image.readRasters())[0][((100 - y) / 10) * 41 + (x + 200) / 10];
}

describe.skipIf(skipWithout(hasCommand('chromium')))('report.html', () => {
  test.each([undefined, 'EPSG:6677'])(
    'with crs %s, the switches change the value under the pointer, offline',
    async (crs) => {
      const { page, out, choose, requests, errors } = await opened(
        town({ crs, cases: { a: {}, b: { scale: { project: 3 } } } }),
      );
      const atSchool = async () => {
        const { x, y, width, height } = await page.getByTitle('school').boundingBox();
        await page.mouse.move(x + width / 2 + 1, y + height / 2);
        await page.mouse.move(x + width / 2, y + height / 2);
        return page.textContent('#value');
      };
      const expectValue = async (name, unit, background = 0) => {
        const [, value, rest] = /^(\S+) (.*)$/.exec(await atSchool());
        expect(rest).toBe(`${unit}  (-30, 10)`);
        expect(Number(value)).toBe(Number(((await gridValue(out, name, [-30, 10])) + background).toPrecision(4)));
      };
      await expectValue('a/NO2.tif', 'ppm');
      await choose('case', 'b');
      await expectValue('b/NO2.tif', 'ppm');
      await choose('statistic', 'daily');
      await expectValue('b/NO2-daily.tif', 'ppm');
      await choose('pollutant', 'SPM');
      await choose('statistic', 'total');
      await expectValue('b/SPM.tif', 'mg/m³', 0.015);
      expect(await page.locator('#map canvas').count()).toBeGreaterThan(0);
      expect([requests, errors]).toEqual([[], []]);
    },
  );

  test("a receptor opens its breakdown, and users' names stay text", async () => {
    const { page, results, errors } = await opened(oddlyNamed());
    for (const name of NAMES) {
      await page.getByTitle(name, { exact: true }).dispatchEvent('click');
      const text = await page.locator('.leaflet-popup-content').last().innerText();
      const { daily } = results.find((each) => each.receptor === name && each.pollutant === 'NO2');
      for (const part of [name, NAMES[0], NAMES[1], 'Wind direction', `${Number(daily.toPrecision(7))} ≤ 0.06`])
        expect(text).toContain(part);
    }
    expect([await page.locator('#x').count(), await page.title(), errors]).toEqual([0, `Air quality: ${NAMES[0]}`, []]);
  });

  test("GSI's tiles are asked for only once they are switched on, and are then credited", async () => {
    const { page, requests } = await opened(town({ crs: 'EPSG:6677' }));
    expect(requests).toEqual([]);
    await page.getByLabel('GSI map').check();
    await expect.poll(() => requests.length).toBeGreaterThan(0);
    expect(requests.filter((url) => !url.startsWith('https://cyberjapandata.gsi.go.jp/xyz/pale/'))).toEqual([]);
    expect(await page.textContent('.leaflet-control-attribution')).toContain('地理院タイル');
  });

  test('in print, the switches go and nothing is wider than the paper', async () => {
    const { page } = await opened(town({ maps: { orientation: 'portrait' } }));
    await page.emulateMedia({ media: 'print' });
    await page.setViewportSize({ width: Math.ceil((180 / 25.4) * 96), height: 1000 });
    expect(await page.isVisible('#case')).toBe(false);
    expect(await page.evaluate('document.documentElement.scrollWidth <= innerWidth')).toBe(true);
  });
});
