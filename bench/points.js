import { compareBackends } from './grid.js';
import { inRepository, scratch } from './support.js';

console.log('500 point sources of ten heights on 501 × 501 receptors');
const spread = (i, step) => (4000 * ((i * step) % 1) - 2000).toFixed(1);
const rows = Array.from({ length: 500 }, (_, i) => [
  `s${i}`,
  spread(i, 0.7548776662),
  spread(i, 0.569840291),
  3 + 2 * (i % 10),
  1 + (i % 7),
]);
const scenario = {
  format: 1,
  pollutants: ['NOx'],
  weather: { joint_frequency: inRepository('scenarios/incinerator/joint-frequency.csv'), anemometer_height: 10 },
  sources: { works: { type: 'point', from: 'sources.csv' } },
  receptors: { grid: { x: [-2500, 2500], y: [-2500, 2500], spacing: 10 } },
};
const folder = scratch({
  'scenario.yaml': scenario,
  'sources.csv': ['name,x,y,height,NOx (kg/day)', ...rows].join('\n'),
});
await compareBackends(folder, { samples: 1000, mostMB: 500 });
