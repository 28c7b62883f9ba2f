import { compareBackends } from './grid.js';
import { inRepository, scratch } from './support.js';

console.log('A 2 km road on 401 × 401 receptors');
const scenario = {
  format: 1,
  pollutants: ['NOx'],
  weather: { wind_by_hour: inRepository('scenarios/island-roads/wind-by-hour.csv') },
  sources: {
    road: {
      type: 'road',
      path: [
        [0, -1000],
        [0, 1000],
      ],
      width: 6.8,
      height: 1,
      factors: { NOx: { small: 0.051, large: 0.549 } },
      traffic: { existing: inRepository('scenarios/road/existing.csv') },
    },
  },
  receptors: { grid: { x: [-1000, 1000], y: [-1000, 1000], spacing: 5 } },
};
await compareBackends(scratch({ 'scenario.yaml': scenario }), { samples: 3000, mostMB: 400 });
