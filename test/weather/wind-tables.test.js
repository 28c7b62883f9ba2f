import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Inputs } from '../../src/tables/files.js';
import { readWindByHour } from '../../src/weather/wind-by-hour.js';
import { expectNear, folderWith, HOURS, lines } from '../support/site.js';

const table = (rows, headings = 'hour,direction,frequency_percent,mean_speed') => lines(headings, HOURS.flatMap(rows));
const read = (content) => readWindByHour({ file: join(folderWith({ 'w.csv': content }), 'w.csv') }, new Inputs());
const clean = table((h) => [`${h},NNE,${h},2.5`, `${h},W,${80 - h},3`, `${h},weak,21,`]);

test('shares are scaled to 100%', async () => {
  const { share, speedMS, weakShare } = (await read(clean))[7];
  expectNear([share[1], share[12], weakShare, speedMS[1]], [8 / 101, 72 / 101, 21 / 101, 2.5], 1e-12);
});

test.each([
  [
    'Japanese',
    table(
      (h) => [`${h}時,北北東,${h},2.5`, `${h}時,西,${80 - h},3`, `${h}時,弱風時,21,－`],
      '時刻,風向,出現頻度（％）,平均風速（m/s）',
    ),
  ],
  ['degrees and percent signs', table((h) => [`${h},22.5,${h}%,2.5`, `${h},270°,${80 - h}%,3`, `${h},Weak,21%,`])],
  ['time stamps, of which 00:00 is hour 24', clean.replace(/^(\d+),/gm, (_, h) => `${h % 24}:00,`)],
  ['totals', table((h) => [`${h},NNE,${h},2.5`, `${h},W,${80 - h},3`, `${h},weak,21,`, `${h},計,101,`])],
])('a table with %s reads the same', async (_, content) => {
  expect(await read(content)).toEqual(await read(clean));
});

test.each([
  ['over 2 points off', clean.replace('3,weak,21', '3,weak,23'), /hour 3 add up to 103%/],
  ['fractions', table((h) => [`${h},N,0.8,2`, `${h},weak,0.2,`]), /look like fractions/],
  ['a missing hour', clean.replace(/^5,.*\n/gm, ''), /no wind for hour 5/],
  ['a repeated direction', clean.replace('2,W', '2,NNE'), /NNE of hour 2 was already given/],
  ['a missing speed', clean.replace('2.5', ''), /mean speed is missing/],
  ['weak wind under a direction', clean.replace('2.5', '0.6'), /0.6 m\/s is weak wind/],
  ['direction codes', table((h) => [`${h},1,50,2`, `${h},16,50,2`]), /codes 1 to 16/],
  ['miles', clean.replace('mean_speed', 'mean_speed (mph)'), /is in "mph"/],
])('a table with %s is refused', async (_, content, pattern) => {
  await expect(read(content)).rejects.toThrow(pattern);
});
