// The library. What is exported here is kept working in every later release, so add to it deliberately.
export type { Result } from './assessment/receptor.js';
export type { Verdict } from './assessment/verdicts.js';
export { check, type CheckOptions, type CheckResult } from './check.js';
export { type Fault, InputError } from './faults.js';
export { init, type InitOptions } from './init.js';
export { run, type RunOptions, type RunResult } from './run.js';
export { monitor, type MonitorOptions, type MonitorResult } from './monitor.js';
export { weather, type WeatherOptions, type WeatherResult } from './weather-summary.js';
export { compare, type CompareOptions, type CompareResult } from './compare.js';
export { headroom, type HeadroomOptions, type HeadroomResult } from './headroom.js';
export { schedule, type ScheduleOptions, type ScheduleResult } from './schedule.js';
export { explain, type ExplainOptions, type ExplainResult } from './explain.js';
export { exhaustTest, type ExhaustTestResult } from './exhaust-test.js';
