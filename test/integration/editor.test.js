// The editor's page in Chromium, used as a consultant would.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decode, encode } from 'fast-png';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { init } from '../../src/index.js';
import { openEditor, startEditor } from '../support/editor.js';
import { hasCommand, skipWithout } from '../support/needs.js';
import { cli, folderWith, MAIN, road, scenario, site } from '../support/site.js';

async function opened(file, { lang = 'en', answer } = {}) {
  const cwd = folderWith();
  const server = await startEditor(MAIN, [file, '--lang', lang], { cwd });
  onTestFinished(server.stop);
  const editor = await openEditor(server.address, answer);
  onTestFinished(editor.close);
  const { page } = editor;
  const read = () => readFileSync(file, 'utf8');
  async function saved() {
    await Promise.all([page.waitForResponse(/\/save\?/), page.click('#save')]);
    await editor.settled();
    return read();
  }
  const choose = (key, value) => page.selectOption(`[id=${JSON.stringify(key)}]`, value);
  return { ...editor, read, saved, choose, cwd, stop: server.stop };
}

async function example(name, options) {
  const editor = await opened(await init(folderWith(), { example: name }), options);
  await editor.settled();
  return editor;
}

const changedLines = (before, after) => after.split('\n').filter((line, i) => line !== before.split('\n')[i]);

describe.skipIf(skipWithout(hasCommand('chromium')))('the editor', () => {
  test('from an example, a drawn road and receptor give the number that a run gives', async () => {
    const file = join(folderWith(), '案件', 'scenario.yaml');
    const { page, draw, fill, choose, settled, saved, outside, errors, cwd } = await opened(file, { lang: 'ja' });
    await page.click('#example-town');
    await settled();
    const contours = () =>
      page.locator('.leaflet-contours-pane path').evaluateAll((all) => all.map((each) => each.getAttribute('d')));
    const before = await contours();

    await draw('road', [-220, -150], [-120, -120], [-110, -30]);
    const key = 'sources.道路1';
    expect(await page.textContent('#findings')).toContain(`${key}.width`);
    expect([await page.locator('#map .faulty').count(), await contours()]).toEqual([1, []]);
    expect(await page.locator('.cm-lint-marker-error').count()).toBe(1);
    await fill(`${key}.width`, '７');
    await choose(`${key}.structure`, 'at-grade');
    await fill(`${key}.factors.year`, '2030');
    await fill(`${key}.factors.speed`, '40');
    await fill(`${key}.traffic new`, 'project');
    await page.selectOption(`[aria-label$=" ${key}.traffic.project"].form`, '{ daily, large_percent }');
    await fill(`${key}.traffic.project.daily`, '12,000');
    await fill(`${key}.traffic.project.large_percent`, '20');
    await fill(`${key}.traffic.project.profile`, 'profile.csv');
    await draw('receptor', [-160, -100]);
    await fill('name', '保育園');

    const { sources, receptors } = parse(await saved());
    expect(sources.道路1).toMatchObject({ width: 7, traffic: { project: { daily: 12_000 } } });
    expect([sources.道路1.path.length, Object.keys(receptors.more_points)]).toEqual([3, ['保育園']]);
    expect([await page.textContent('#findings'), (await contours()).length > 3]).toEqual([
      expect.not.stringContaining('エラー'),
      true,
    ]);
    expect(await contours()).not.toEqual(before);
    const cells = await page.locator('#results tr', { hasText: '保育園' }).locator('td').allTextContents();
    const { results } = JSON.parse(cli(['run', file, '--json', '--only', 'results'], { cwd }).stdout);
    const { groups, total, daily, projectPercent } = results.find(
      (each) => each.receptor === '保育園' && each.pollutant === 'NO2',
    );
    const expected = [
      total.toPrecision(5),
      daily.toPrecision(4),
      projectPercent.toFixed(2),
      groups[0].value.toPrecision(3),
      groups[1].value.toPrecision(3),
      0.012,
    ];
    expect(cells.slice(0, 6).map(Number)).toEqual(expected.map(Number));

    await page.click('#run');
    await page.waitForSelector('#run-bar progress');
    const [download] = await Promise.all([
      page.waitForEvent('download', { timeout: 100_000 }),
      page.click('#run-bar a', { timeout: 100_000 }),
    ]);
    expect(readFileSync(await download.path())).toEqual(
      readFileSync(join(dirname(file), 'output/scenario/report.docx')),
    );
    expect([outside, errors]).toEqual([[], []]);
  });

  test('moving a point or a corner changes only its line, and undo and redo restore the bytes', async () => {
    const { page, drag, read, saved, choose, errors } = await example('road');
    const start = read();
    expect(await saved()).toBe(start);
    await drag(page.locator('#map .receptor'), [30, -20]);
    const first = await saved();
    expect(changedLines(start, first)).toEqual([
      expect.stringMatching(/^ {4}school: \{ at: \[1[5-9]\d\.?\d?, [5-9]\d\.?\d?\], height: 1\.5 \}$/),
    ]);

    await choose('item', 'coast-road');
    await drag(page.locator('.marker-icon:not(.marker-icon-middle)').nth(2), [40, 0]);
    const second = await saved();
    expect(changedLines(first, second)).toEqual([
      expect.stringMatching(
        /^ {4}path: \[\[-150, -600\], \[0, -200\], \[\d\d\.?\d?, \S+\], \[250, 600\]\] {3}# or a GeoJSON file$/,
      ),
    ]);
    await drag(page.locator('.handle'), [-30, 0]);
    const [was, is] = [second, await saved()].map((text) => parse(text).sources['coast-road'].path);
    expect(new Set(is.map(([x], i) => (x - was[i][0]).toFixed(6))).size).toBe(1);
    expect(is[0][0]).toBeLessThan(-180);

    for (let i = 0; i < 3; i++) await page.click('#undo');
    expect([await saved(), await page.isDisabled('#undo')]).toEqual([start, true]);
    await page.keyboard.press('Control+y');
    expect([await saved(), errors]).toEqual([first, []]);
  });

  test('every kind of shape is drawn, moved and deleted', async () => {
    const { page, draw, drag, read, saved, settled, errors } = await example('road');
    const start = parse(read());
    const [point, line, area] = [
      [[-100, -100]],
      [
        [-150, 60],
        [-80, 90],
      ],
      [
        [80, 60],
        [150, 60],
        [150, 120],
      ],
    ];
    const drawings = [
      ['point', point, (all) => all.sources['point-source1']?.at],
      ['area', area, (all) => all.sources['works-area1']?.polygon],
      ['route', line, (all) => all.sources.route1?.path],
      ['car-park', area, (all) => all.sources['car-park1']?.polygon],
      ['dust', area, (all) => all.sources['dust-area1']?.polygon],
      ['haul', line, (all) => all.sources['haul-road1']?.path],
      ['building', area, (all) => all.buildings?.building1?.polygon],
      ['section', [[20, 60]], (all) => all.receptors.sections['cross-section1']?.at],
      ['boundary', area, (all) => all.receptors.grid.site_boundary],
      [
        'grid',
        [
          [-150, -150],
          [140, 130],
        ],
        (all) => all.receptors.grid?.y,
      ],
    ];
    for (const [tool, places, find] of drawings) {
      await draw(tool, ...places);
      const drawn = find(parse(await saved()));
      expect([tool, drawn.length]).toEqual([tool, Math.max(places.length, 2)]);
      await drag(page.locator(places.length > 1 ? '.handle' : '#map .selected'), [0, -25]);
      const moved = find(parse(await saved()));
      expect(moved.flat().at(-1), tool).toBeGreaterThan(drawn.flat().at(-1) + 20);
      if (tool === 'section') expect([drawn[0], moved[0]]).toEqual([0, 0]);
      if (tool === 'grid') expect(moved.map((y) => Math.abs(y % 5))).toEqual([0, 0]);
      await page.click('#delete');
      await settled();
      expect(find(parse(await saved())), tool).toBeUndefined();
    }
    expect([parse(read()).sources, errors]).toEqual([start.sources, []]);
  });

  test('the text and the form follow each other, with completion, in both languages', async () => {
    const { page, fill, settled, saved, errors } = await example('road');
    await page.locator('.cm-line', { hasText: 'barrier: false' }).click();
    expect(await page.inputValue('[id="sources.coast-road.width"]')).toBe('7');
    await page.keyboard.press('End');
    await page.keyboard.type('\nheig');
    await page.getByRole('option', { name: 'height', exact: true }).click();
    await page.keyboard.type('2.5');
    await expect.poll(() => page.inputValue('[id="sources.coast-road.height"]')).toBe('2.5');
    await fill('sources.coast-road.width', '0');
    await settled();
    expect(await page.textContent('.cm-content')).toContain('width: 0                # of the carriageway');
    expect(await page.textContent('#form .error')).toContain('at least 1');

    await page.click('#page-language');
    await expect.poll(() => page.textContent('#form')).toContain('車道部幅員（m。例: 6.8）');
    await page.click('#findings button');
    expect(await page.textContent('.cm-activeLine')).toContain('width: 0');
    expect([parse(await saved()).sources['coast-road'].height, errors]).toEqual([2.5, []]);
  });

  test("a file's shape is marked and stays put, until it is copied in", async () => {
    const { page, choose, saved, settled } = await example('town');
    expect(await page.locator('#map .from-file').count()).toBe(4);
    const table = await page.textContent('#results');
    await choose('item', 'haul-route');
    expect([await page.textContent('#form .file'), await page.locator('.handle').count()]).toEqual([
      expect.stringContaining('haul-route.geojson'),
      0,
    ]);
    await page.click('#copy-in');
    expect(parse(await saved()).sources['haul-route'].path.length).toBeGreaterThan(1);
    expect([await page.textContent('#results'), await page.locator('.handle').count()]).toEqual([table, 1]);
    await choose('case', '現況');
    await choose('pollutant', 'SPM');
    await settled();
    expect([await page.locator('#map .source').count(), await page.textContent('#legend')]).toEqual([
      1,
      expect.stringContaining('SPM'),
    ]);
  });

  test('the form loses nothing unseen', async () => {
    const { page, fill, choose, saved, settled } = await example('logistics-centre');
    const form = (key, option) => page.selectOption(`[aria-label$=" ${key}"].form`, option);
    const sentence = '散水し、1,000 m2 ごとに鉄板を敷く。';
    await fill('report.factors.建設機械の稼働.mitigation[1]', sentence);
    expect(parse(await saved()).report.factors.建設機械の稼働.mitigation.slice(1)).toEqual([sentence]);

    await choose('item', '断面A');
    await form('receptors.sections.断面A.at', '{ lon, lat }');
    expect(parse(await saved()).receptors.sections.断面A.at).toEqual({
      lon: expect.closeTo(139.832, 4),
      lat: expect.closeTo(36, 6),
    });
    await form('receptors.sections.断面A.at', 'as one line');
    expect(parse(await saved()).receptors.sections.断面A.at).toEqual([expect.closeTo(-120, 1), expect.closeTo(0, 1)]);

    await choose('item', '市道');
    await form('sources.市道.traffic.existing', 'as one line');
    await settled();
    expect(await page.textContent('#findings')).toContain('sources.市道.traffic.existing');
    expect([await page.locator('#results').count(), await page.textContent('#notice')]).toEqual([
      0,
      expect.stringContaining('Undo'),
    ]);

    await choose('item', 'The whole scenario');
    await fill('cases new', '対策後');
    expect([await page.inputValue('#case'), await page.isChecked('#case-only')]).toEqual(['対策後', true]);
  });

  test('a field keeps every keystroke while results arrive, and Ctrl-Z undoes what it committed', async () => {
    const { page, choose, saved, settled } = await example('incinerator');
    await choose('item', '小学校');
    const height = page.locator('[id="receptors.points.小学校.height"]');
    await height.focus();
    for (const key of '13.5') {
      await page.keyboard.type(key);
      // Coming back to the window computes again, and so draws the form.
      await page.evaluate("dispatchEvent(new Event('focus'))");
      await settled();
    }
    await page.keyboard.press('Enter');
    await settled();
    await page.keyboard.press('Control+z');
    await expect.poll(() => height.inputValue()).toBe('');
    await page.keyboard.press('Control+y');
    expect(parse(await saved()).receptors.points.小学校.height).toBe(13.5);

    await choose('item', 'The whole scenario');
    const ids = await page.locator('[id]').evaluateAll((all) => all.map(({ id }) => id));
    expect(ids).toEqual([...new Set(ids)]);
  });

  test('of two stacks in one place the selected one moves, and a first case keeps the scenario as it was', async () => {
    const { page, choose, drag, draw, fill, saved } = await example('incinerator');
    const stacks = async () => Object.values(parse(await saved(), { merge: true }).sources).map(({ at }) => at[0] > 0);
    await choose('item', '2号炉');
    await drag(page.locator('#map .selected'), [40, 0]);
    expect([await page.textContent('#notice'), await stacks()]).toEqual([
      expect.stringContaining('no longer follow it: 2号炉 › at'),
      [false, true],
    ]);
    await page.click('#undo');
    await choose('item', '1号炉');
    await saved();
    await drag(page.locator('#map .selected'), [40, 0]);
    expect(await stacks()).toEqual([true, true]);

    await choose('item', 'The whole scenario');
    await fill('cases new', 'taller');
    await choose('item', '1号炉');
    await fill('sources.1号炉.height', '80');
    expect(await page.textContent('#notice')).toContain('Change them too if need be: 2号炉 › height');
    expect(parse(await saved()).cases).toEqual({ base: {}, taller: { sources: { '1号炉': { height: 80 } } } });
    await page.uncheck('#case-only');
    await draw('point', [-100, -100]);
    expect(await page.textContent('#notice')).toContain('also changed these cases: base.');
  });

  test('Tab goes from field to field, also after a new name, and Esc cancels', async () => {
    const { page, choose, saved } = await example('road');
    await choose('item', 'school');
    await page.focus('#name');
    for (const text of ['clinic', '50, 60', '4']) {
      await page.keyboard.press('Control+a');
      await page.keyboard.type(text);
      await page.keyboard.press('Tab');
    }
    await page.focus('[id="receptors.points.clinic.height"]');
    await page.keyboard.type('22');
    await page.keyboard.press('Escape');
    await page.keyboard.press('Tab');
    expect(parse(await saved()).receptors.points).toEqual({ clinic: { at: [50, 60], height: 4 } });
  });

  test('a deletion that reaches another case says so', async () => {
    const { page, choose, settled } = await example('logistics-centre');
    await choose('case', '供用2028年');
    await choose('item', '駐車場');
    await page.click('#delete');
    await settled();
    expect(await page.textContent('#notice')).toContain('also changed these cases: 供用2035年.');
  });

  test('of floors in one place, the map shows the one that exceeds', async () => {
    const points = { low: { at: [6, 0] }, high: { at: [6, 0], height: 90 } };
    const content = scenario({
      ...{ pollutants: ['NO2'], background: { NOx: 0.016, NO2: 0.012 }, receptors: { points } },
      targets: { NO2: { annual: 0.01205 } },
    });
    const { page, settled } = await opened(site(content));
    await settled();
    expect(await page.locator('#results tr th:nth-child(2)').allTextContents()).toEqual([
      expect.any(String),
      'EXCEEDS',
      'meets',
    ]);
    const marks = page.locator('.leaflet-verdicts-pane path');
    expect([await marks.getAttribute('stroke'), await page.textContent('.leaflet-tooltip.name')]).toEqual([
      '#c00000',
      'low',
    ]);
  });

  test('leaving asks first, and a file that changed on disk needs a choice', async () => {
    const file = site(scenario({ title: 'first' }));
    const { page, fill, read, saved, stop } = await opened(file);
    writeFileSync(file, read().replace('first', 'second'));
    await expect.poll(() => page.inputValue('#title'), { timeout: 30_000 }).toBe('second');

    await fill('title', 'mine');
    const asked = [];
    page.on('dialog', (dialog) => (asked.push(dialog.type()), dialog.dismiss()));
    await page.click('h1');
    await page.evaluate('location.reload()');
    await expect.poll(() => asked).toEqual(['beforeunload']);

    appendFileSync(file, '# theirs\n');
    const theirs = read();
    expect(await saved()).toBe(theirs);
    await page.click('#take');
    expect(await page.inputValue('#title')).toBe('second');
    await page.click('#undo');
    appendFileSync(file, '# again\n');
    await page.click('#overwrite');
    await expect.poll(() => parse(read()).title).toBe('mine');

    await fill('title', 'last');
    await stop();
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('Download a copy', { exact: true }).click(),
    ]);
    expect(parse(readFileSync(await download.path(), 'utf8')).title).toBe('last');
  });

  test("users' text stays text", async () => {
    const name = '<img id=odd src=x onerror=alert(1)>';
    const sources = { [name]: road({ traffic: { [name]: 'traffic.csv' }, height: undefined }) };
    const maps = { base: { file: 'base.geojson', credit: name, crs: 'EPSG:6677' } };
    const receptors = { points: { [name]: { at: [30, 10] } }, grid: { around: [0, 0], radius: 50, spacing: 10 } };
    const files = {
      'base.geojson': {
        type: 'LineString',
        coordinates: [
          [-40, 0],
          [40, 20],
        ],
      },
    };
    const { page, settled, errors } = await opened(
      site(scenario({ crs: 'EPSG:6677', sources, receptors, maps }), files),
    );
    await settled();
    await page.locator('#map .receptor').click();
    for (const place of ['#results', '#findings', '#item', '.leaflet-tooltip-pane', '.leaflet-control-attribution'])
      expect(await page.textContent(place)).toContain(name);
    expect([await page.locator('#odd').count(), errors]).toEqual([0, []]);
  });

  test("GSI's map is asked for only when it is switched on, and lies in its place", async () => {
    // Zone IX has its origin at 139°50′ E, 36° N. The stand-in paints red what is north-east of that.
    const answer = (route) => {
      const [z, x, y] = route.request().url().match(/\d+/g).slice(-3).map(Number);
      const side = 256 * 2 ** z;
      const [east, north] = [
        ((180 + 139 + 5 / 6) / 360) * side,
        (0.5 - Math.log(Math.tan((63 * Math.PI) / 180)) / 2 / Math.PI) * side,
      ];
      const isRed = (i) => 256 * x + (i % 256) > east && 256 * y + Math.floor(i / 256) < north;
      const data = Uint8Array.from({ length: 3 * 256 * 256 }, (_, i) =>
        i % 3 > 0 && isRed(Math.floor(i / 3)) ? 0 : 255,
      );
      return route.fulfill({
        contentType: 'image/png',
        body: Buffer.from(encode({ width: 256, height: 256, channels: 3, data })),
      });
    };
    const receptors = { points: { origin: { at: [0, 0] } }, grid: { x: [-300, 500], y: [-400, 200], spacing: 20 } };
    const content = scenario({ crs: 'EPSG:6677', sources: {}, receptors, maps: { base: { tiles: 'gsi-pale' } } });
    const file = site(content);
    const { page, settled, outside, middleOf } = await opened(file, { answer });
    await settled();
    expect([outside, existsSync(join(dirname(file), 'map-tiles'))]).toEqual([[], false]);
    await page.check('#gsi');
    const [x, y] = await middleOf(page.locator('#map .receptor'));
    const greenAt = async ([right, down]) =>
      decode(await page.screenshot({ clip: { x: x + right, y: y + down, width: 1, height: 1 } })).data[1];
    const around = async () => [
      await greenAt([4, -40]),
      await greenAt([-4, -40]),
      await greenAt([90, -4]),
      await greenAt([90, 4]),
    ];
    await expect.poll(around, { timeout: 30_000 }).toEqual([0, 255, 0, 255]);
    expect(
      outside.filter((url) => !/^https:\/\/cyberjapandata\.gsi\.go\.jp\/xyz\/pale\/[\d/]+\.png$/.test(url)),
    ).toEqual([]);
  });
});
