import { inRepository } from './support.js';

/** A 2 km road on 401 × 401 receptors. */
export const ROAD_SCENARIO = {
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
