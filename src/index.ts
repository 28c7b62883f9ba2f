// The library. What is exported here is kept working in every later release, so add to it deliberately.
export type { Result } from './assessment/receptor.js';
export type { Verdict } from './assessment/verdicts.js';
export { check, type CheckOptions, type CheckResult } from './commands/check.js';
export { type Fault, InputError } from './faults.js';
export { init, type InitOptions } from './commands/init.js';
export { run, type RunOptions, type RunResult } from './commands/run.js';
export { monitor, type MonitorOptions, type MonitorResult } from './commands/monitor.js';
export { weather, type WeatherOptions, type WeatherResult } from './commands/weather.js';
export { compare, type CompareOptions, type CompareResult } from './commands/compare.js';
export { headroom, type HeadroomOptions, type HeadroomResult } from './commands/headroom.js';
export { schedule, type ScheduleOptions, type ScheduleResult } from './commands/schedule.js';
export { explain, type ExplainOptions, type ExplainResult } from './commands/explain.js';
export { exhaustTest, type ExhaustTestResult } from './commands/exhaust-test.js';
