// Needs Chromium on the PATH.
import { readFileSync, writeFileSync } from 'node:fs';
import { median } from 'd3-array';
import { init } from '../dist/src/index.js';
import { openEditor, startEditor } from '../test/support/editor.js';
import { figure, inRepository, scratch, timed } from './support.js';
import { yardstickJob } from './yardstick.js';

console.log("The editor, from dropping the town's haul route to the drawing of new contours");
const yardstick = await yardstickJob();

for (const [label, spacing, targets] of [
  ['as it is', 5, { atMost: 1 }],
  ['ten times the receptors', 1.5625, {}],
]) {
  const file = await init(scratch({}), { example: 'town' });
  writeFileSync(file, readFileSync(file, 'utf8').replace('spacing: 5', `spacing: ${spacing}`));
  const { address, stop } = await startEditor(inRepository('dist/src/cli/main.js'), [file]);
  const { page, settled, drag, close } = await openEditor(address);
  await settled();
  await page.selectOption('#item', 'haul-route');
  await page.click('#copy-in');
  await settled();
  // The page's own clock: when the pointer lets go, and when each set of contours has been painted.
  await page.evaluate(`
    addEventListener('pointerup', () => (window.times = [performance.now()]), true);
    new MutationObserver(() => requestAnimationFrame(() => setTimeout(() => times.push(performance.now()))))
      .observe(document.querySelector('.leaflet-contours-pane g'), { childList: true });`);
  const turns = [];
  for (let i = 0; i < 5; i++) {
    const unit = (await timed(yardstick, 1)).seconds;
    await drag(page.locator('.handle'), [8, -5]);
    await settled();
    await page.waitForFunction(() => globalThis.times.length === 3);
    const [dropped, coarse, last] = (await page.evaluate('times')).map((ms) => ms / 1000);
    turns.push({ coarse: (coarse - dropped) / unit, last: (last - dropped) / unit, seconds: last - dropped });
  }
  const middle = (key) => median(turns, (turn) => turn[key]);
  figure(`${label}: coarse contours, yardsticks`, middle('coarse'));
  figure(`${label}: last contours, yardsticks`, middle('last'), targets);
  figure(`${label}: last contours, seconds`, middle('seconds'));
  await close();
  await stop();
}
