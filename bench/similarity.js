import { join } from 'node:path';
import { range } from 'd3-array';
import { city, errors } from './city-job.js';
import { cityFiles } from './city-scenario.js';
import { ROAD_SCENARIO } from './road-scenario.js';
import { commandPeakMB, figure, inRepository, scratch, timed, timeRatio } from './support.js';

const weather = {
  hourly: inRepository('scenarios/two-models/jma-2024.csv'),
  anemometer_height: 10,
  land_use: 'suburban',
};
const modelOver = (roughness) => ({ weather, road_model: { method: 'similarity', roughness } });

async function printRatio(label, only, filesOf) {
  const [own, manual] = [modelOver(0.1), { weather }].map((model) => {
    const folder = scratch(filesOf(model));
    const flags = ['--only', only, '--workers', '1', '--out', join(folder, 'out')];
    return () => commandPeakMB(['run', join(folder, 'scenario.yaml'), ...flags]);
  });
  figure(`${label}: times the manual's`, await timeRatio(own, manual, 1));
}

console.log("The city by the similarity model, against the manual's formula on the same hourly weather");
for (const [label, options, roughness, repeats, targets] of [
  ['the city', {}, 0.1, 5, { atMost: 3 }],
  ['over a roughness of 1 m', {}, 1, 3, { atMost: 3 }],
  ['over a roughness of 0.01 m', {}, 0.01, 3],
  ['as 2,000 roads', { asRoads: true }, 0.1, 3],
  ['with widths that all differ', { widthsDiffer: true }, 0.1, 1],
  ['ten times the links on ten times the area', { links: 20_000 }, 0.1, 1],
]) {
  const [manual, own] = [
    await city({ ...options, changes: { weather } }),
    await city({ ...options, changes: modelOver(roughness) }),
  ];
  let peakMB;
  const command = () => (peakMB = own.command());
  figure(`${label}: times the manual's`, await timeRatio(command, manual.command, repeats), targets);
  figure(`${label}: peak MB`, peakMB, options.links ? {} : { atMost: 1000 });
  if (label === 'the city') figure(`${label}: seconds`, (await timed(command, 1)).seconds);
  if (label === 'the city' || options.widthsDiffer) await errors(own, [4, 4, 1000]);
}

console.log('The city at ten named receptors, by the same two');
const points = Object.fromEntries(range(10).map((i) => [`p${i}`, { at: [300 + 900 * i, 5000] }]));
for (const [label, changes] of [
  ['the annual mean', {}],
  ['the worst hour', { annual: false, one_hour: {} }],
  ['every hour, at one of them', { hour_by_hour: true, receptors: { points: { p5: points.p5 } } }],
])
  await printRatio(label, 'results', (model) =>
    cityFiles({ changes: { receptors: { points }, ...changes, ...model } }),
  );

console.log('One road on 101 × 101, by the same two');
for (const [label, changes] of [
  ['every hour', { hour_by_hour: true }],
  ['the worst hour', { annual: false, one_hour: {} }],
])
  await printRatio(label, 'grids', (model) => ({
    'scenario.yaml': {
      ...ROAD_SCENARIO,
      receptors: { grid: { around: [0, 0], radius: 500, spacing: 10 } },
      ...changes,
      ...model,
    },
  }));
