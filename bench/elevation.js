import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { gsiGml } from '../test/support/elevation.js';
import { commandPeakMB, figure, scratch, seeded, timed } from './support.js';
import { yardstickJob } from './yardstick.js';

const folder = scratch({});
const random = seeded(1);
/** Hills, rough enough that the files compress no better than a survey's. */
const heightAt = ([longitude, latitude]) => 400 + 250 * Math.sin(300 * longitude) * Math.cos(400 * latitude) + random();

/** One download of 10 × 10 files, 11 km by 9, both loose and zipped. */
function addDownload(n) {
  const files = {};
  for (let i = 0; i < 100; i++) {
    const corner = { west: 138.25 + (n % 4) / 8 + (i % 10) / 80, south: 36 + (n >> 2) / 12 + Math.floor(i / 10) / 120 };
    files[`FG-GML-${n}-${i}-DEM5A.xml`] = gsiGml(heightAt, corner);
  }
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, 'loose', name), bytes);
  writeFileSync(join(folder, 'zipped', `${n}.zip`), zipSync(files, { level: 1 }));
}

const yardstick = await yardstickJob();
const middle = (values) => values.sort((a, b) => a - b)[values.length >> 1];

/** Gives the yardsticks taken. The two take turns, so that a slow spell of the machine falls on both. */
async function measure(count, form, targets = {}) {
  const read = () => commandPeakMB([join(folder, form)], 'bench/read-elevation.js');
  const turns = [];
  for (let i = 0; i < 3; i++) turns.push({ unit: (await timed(yardstick, 1)).seconds, ...(await timed(read, 1)) });
  const yardsticks = middle(turns.map(({ seconds, unit }) => seconds / unit));
  figure(`${count} files, ${form}: seconds`, middle(turns.map(({ seconds }) => seconds)));
  figure(`${count} files, ${form}: yardsticks`, yardsticks, targets.yardsticks);
  figure(`${count} files, ${form}: peak MB`, Math.max(...turns.map(({ result }) => result)), { atMost: 500 });
  return yardsticks;
}

console.log("GSI's 5 m elevation files, all of them in reach, and a million heights from them");
const forms = ['loose', 'zipped'];
for (const form of forms) mkdirSync(join(folder, form));
addDownload(0);
const few = {};
for (const form of forms) few[form] = await measure(100, form, { yardsticks: { atMost: 10 } });
for (let n = 1; n < 10; n++) addDownload(n);
for (const form of forms)
  figure(`ten times the files, ${form}, take, times`, (await measure(1000, form)) / few[form], { atMost: 12 });
