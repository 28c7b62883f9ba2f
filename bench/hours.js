import { join } from 'node:path';
import { ROAD } from '../dist/data/road.js';
import { roadPlume, roadPuff } from '../dist/src/dispersion/road-point.js';
import { evaluate } from '../dist/src/engine/evaluate.js';
import { planHourly, roadWindMS } from '../dist/src/engine/hourly/plan.js';
import { kernels } from '../dist/src/engine/wasm.js';
import { gridPoint } from '../dist/src/geometry/grid.js';
import { loadScenario } from '../dist/src/scenario/load.js';
import { hourOf } from '../dist/src/tables/calendar.js';
import { DIRECTIONS, DOWNWIND } from '../dist/src/weather/directions.js';
import { ROAD_SCENARIO } from './road-scenario.js';
import { commandPeakMB, evenSample, figure, scratch, seeded, sourcesAlong, timed } from './support.js';

console.log('Every hour of a year, for a 1 km road on 101 × 101 receptors');
const random = seeded(1);
const rows = Array.from({ length: 8760 }, (_, i) => {
  const day = new Date(Date.UTC(2023, 0, 1 + Math.floor(i / 24))).toISOString().slice(0, 10);
  return [
    day,
    (i % 24) + 1,
    DIRECTIONS[Math.floor(16 * random())],
    (3.5 * Math.sqrt(-Math.log(random()))).toFixed(1),
  ].join();
});
const content = (pollutants, spacing = 10) => ({
  ...ROAD_SCENARIO,
  pollutants,
  weather: { hourly: 'hours.csv', anemometer_height: 10, land_use: 'suburban' },
  background: { NOx: 0.016, NO2: 0.012 },
  sources: {
    road: {
      ...ROAD_SCENARIO.sources.road,
      path: [
        [0, -500],
        [0, 500],
      ],
    },
  },
  receptors: { grid: { x: [-500, 500], y: [-500, 500], spacing } },
  hour_by_hour: true,
});
const folder = scratch({
  'hours.csv': ['date,hour,direction,speed', ...rows].join('\n'),
  'NOx.yaml': content(['NOx']),
  'NO2.yaml': content(['NO2']),
  'fine.yaml': content(['NO2'], 2.5),
});
const command = (name) => () =>
  commandPeakMB([
    'run',
    join(folder, `${name}.yaml`),
    '--only',
    'results,grids',
    '--workers',
    '1',
    '--out',
    join(folder, 'out'),
  ]);

const [owner] = (await loadScenario(join(folder, 'NOx.yaml'))).cases;
const {
  grid,
  hourly,
  roads: [{ segments, shape, emissions }],
} = owner;
const [sources, road, count] = [
  sourcesAlong(segments),
  { ...shape, receptorHeightM: grid.heightM },
  grid.columns * grid.rows,
];
const hours = hourly.hours.map((each) => ({
  hour: hourOf(each.time),
  wind: DOWNWIND[each.direction],
  speedMS: roadWindMS(owner, each, shape.sourceHeightM),
}));

/** Each hour's one wind afresh, at sources 10 m apart. */
function baseline([x, y]) {
  return hours.map(({ hour, wind, speedMS }) => {
    const gamma = hour >= 8 && hour <= 19 ? ROAD.puff.gammaDay : ROAD.puff.gammaNight;
    let sum = 0;
    for (const source of sources) {
      const [dx, dy] = [x - source.x, y - source.y];
      sum +=
        source.metres *
        (speedMS
          ? roadPlume(dx * wind[0] + dy * wind[1], dx * wind[1] - dy * wind[0], road) / speedMS
          : roadPuff(Math.sqrt(dx * dx + dy * dy), gamma, road));
    }
    return sum * emissions[0].byHour[hour - 1];
  });
}

const sample = evenSample(count, 20).map((i) => gridPoint(grid, i));
const baselineSeconds = ((await timed(() => sample.map(baseline))).seconds * count) / sample.length;
figure('baseline, seconds, scaled from 20 receptors', baselineSeconds);
for (const name of ['NOx', 'NO2']) {
  const whole = await timed(command(name), 5);
  const job = planHourly((await loadScenario(join(folder, `${name}.yaml`))).cases[0], 'cpu');
  const perHour = (seconds) => (1e9 * seconds) / count / hours.length;
  figure(`${name}: whole command, seconds`, whole.seconds);
  figure(`${name}: the command is faster by`, baselineSeconds / whole.seconds, name === 'NOx' ? { atLeast: 500 } : {});
  figure(`${name}: ns a receptor-hour, whole command`, perHour(whole.seconds), { atMost: 20 });
  figure(
    `${name}: ns a receptor-hour, computing`,
    perHour((await timed(() => evaluate(job, grid, { workers: 1 }))).seconds),
  );
  figure(`${name}: peak MB`, whole.result);
}
figure('NO2 on 16 times the receptors: peak MB', command('fine')());

console.log('The same for networks of 200 m links, in CPU seconds of computing');
const lone = planHourly(owner, 'cpu');
const network = (links, side) => {
  const place = () => 3000 * random() - 1500;
  const roads = Array.from({ length: links }, (_, i) => ({
    ...lone.roads[0],
    segments: [{ start: [place(), place()], direction: [Math.sin(i), Math.cos(i)], lengthM: 200 }],
  }));
  return [
    { ...lone, roads },
    { ...grid, westM: -1500, southM: -1500, spacingM: 3000 / side, columns: side, rows: side },
  ];
};
async function cpuSeconds(links, side) {
  const before = process.cpuUsage();
  await evaluate(...network(links, side), { workers: 1 });
  return process.cpuUsage(before).user / 1e6;
}
await cpuSeconds(200, 64);
const lookUps = kernels().exports.farLookUps;
const [earlier, town] = [lookUps.value, await cpuSeconds(200, 151)];
figure('200 links on 151 × 151', town);
figure('millions of far plumes and puffs a second', (lookUps.value - earlier) / town / 1e6);
figure('ten times the links cost', (await cpuSeconds(2000, 151)) / town, { atMost: 12 });
figure('ten times the receptors cost', (await cpuSeconds(200, 478)) / town, { atMost: 12 });
