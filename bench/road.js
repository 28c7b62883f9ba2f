import { compareBackends } from './grid.js';
import { ROAD_SCENARIO } from './road-scenario.js';
import { scratch } from './support.js';

console.log('A 2 km road on 401 × 401 receptors');
await compareBackends(scratch({ 'scenario.yaml': ROAD_SCENARIO }), { samples: 3000, mostMB: 400 });
