// The editor as a user starts it, and its page in Chromium.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

/** Starts the command, and gives the address that it prints. */
export async function startEditor(main, args, options) {
  const child = spawn(process.execPath, [main, 'edit', ...args, '--no-open'], options);
  const ended = once(child, 'exit');
  const failed = ended.then(([code]) => Promise.reject(new Error(`The editor ended with ${code}.`)));
  const [address] = await Promise.race([once(createInterface(child.stdout), 'line'), failed]);
  return { address, stop: async () => (child.kill('SIGINT'), (await ended)[0]) };
}

/** Opens the page. Every request to another place is stopped before it leaves and noted, as is any error. */
export async function openEditor(address, answer = (route) => route.abort()) {
  const { chromium } = await import('playwright-core');
  const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath });
  const page = await browser.newPage({ viewport: { width: 1500, height: 900 } });
  page.setDefaultTimeout(30_000);
  const [outside, errors] = [[], []];
  await page.route(
    (url) => url.origin !== new URL(address).origin,
    (route) => (outside.push(route.request().url()), answer(route)),
  );
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.goto(address);

  const settled = () => page.waitForSelector('main[aria-busy=false]');
  const middleOf = async (locator) => {
    const { x, y, width, height } = await locator.boundingBox();
    return [x + width / 2, y + height / 2];
  };
  return {
    ...{ page, outside, errors, settled, middleOf, close: () => browser.close() },
    /** Draws with a tool, at pixels from the map's middle. */
    async draw(tool, ...places) {
      const [x, y] = await middleOf(page.locator('#map'));
      await page.click(`#draw-${tool}`);
      for (const [right, down] of places) {
        await page.mouse.move(x + right, y + down, { steps: 2 });
        await page.mouse.click(x + right, y + down);
      }
      if (await page.locator('#map.drawing').count()) await page.keyboard.press('Enter');
      await settled();
    },
    async drag(locator, [right, down]) {
      const [x, y] = await middleOf(locator);
      await page.mouse.move(x, y);
      await page.mouse.down();
      await page.mouse.move(x + right, y + down, { steps: 4 });
      await page.mouse.up();
    },
    /** Types into the form's field for a key. */
    async fill(key, text) {
      const field = page.locator(`[id=${JSON.stringify(key)}]`);
      await field.fill(text);
      await field.press('Enter');
    },
  };
}
