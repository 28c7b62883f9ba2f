import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { Inputs } from '../dist/src/tables/files.js';
import { observationsOf, readWeather } from '../dist/src/weather/observations.js';
import { figure, inRepository, scratch, timed, timeRatio } from './support.js';

async function read(files) {
  const source = { files: files.map((file) => ({ file })), place: { file: files[0] } };
  const inputs = new Inputs();
  return observationsOf(await readWeather(source, inputs), source, inputs);
}

const years = Array.from({ length: 8 }, (_, i) => inRepository(`../shared/real-files/jma/tokyo-${2016 + i}.csv`));
console.log("Tokyo's hourly weather, from files to classed hours");
if (existsSync(years[0])) {
  const bare = () => years.map((file) => parse(readFileSync(file)));
  figure('eight years, seconds', (await timed(() => read(years))).seconds);
  figure('times bare CSV parsing', await timeRatio(() => read(years), bare), { atMost: 3 });

  // One year again and again, four years apart so that its leap day stays.
  const [headings, units, ...rows] = readFileSync(years[4], 'utf8').trim().split('\n');
  const repeated = (count) => [
    headings,
    units,
    ...Array.from({ length: count }, (_, i) => rows.map((row) => `${2020 + 4 * i}${row.slice(4)}`)).flat(),
  ];
  const folder = scratch({ '1.csv': repeated(1).join('\n'), '10.csv': repeated(10).join('\n') });
  // The short file is read ten times over, so that both timings include their share of garbage collection.
  const tenShort = async () => {
    for (let i = 0; i < 10; i++) await read([join(folder, '1.csv')]);
  };
  figure('ten times the rows take, times', 10 * (await timeRatio(() => read([join(folder, '10.csv')]), tenShort)), {
    atMost: 12,
  });
} else {
  console.log('  not run: ../shared/real-files is missing');
}
