import { join } from 'node:path';
import { assess } from '../dist/src/assessment/assess.js';
import { loadScenario } from '../dist/src/scenario/load.js';
import { ROAD_SCENARIO } from './road-scenario.js';
import { figure, scratch, timeRatio } from './support.js';

console.log("Ten cases that scale a group or change the background, for the road's NO2");
const changes = (i) => (i % 2 ? { scale: { existing: 1 + i / 10 } } : { background: { NOx: 0.02 + i / 1000 } });
const cases = Object.fromEntries(Array.from({ length: 10 }, (_, i) => [`case-${i}`, changes(i)]));
const file = join(
  scratch({ 's.yaml': { ...ROAD_SCENARIO, pollutants: ['NO2'], background: { NOx: 0.016, NO2: 0.012 }, cases } }),
  's.yaml',
);
const [ten, one] = [await loadScenario(file), await loadScenario(file, 'case-0')];
const computing = (scenario) => () => assess(scenario, { backend: 'cpu', workers: 1 });
figure('times the computing of one', await timeRatio(computing(ten), computing(one)), { atMost: 3 });
