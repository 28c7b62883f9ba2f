import { sum } from 'd3-array';
import { cpuEvaluator } from './cpu.js';
import { directEvaluator } from './direct.js';
import type { Evaluator, Job } from './job.js';

export function evaluatorFor(job: Job): Evaluator {
  return job.backend === 'cpu' ? cpuEvaluator(job) : directEvaluator(job);
}

/** A rough cost of one receptor. It sizes tiles and decides whether workers are worth starting, and no result. */
export function secondsPerReceptor(job: Job): number {
  const segments = sum(job.roads, (road) => road.segments.length);
  return job.backend === 'cpu' ? 5e-7 + segments * 1e-7 : 1e-4 + segments * 5e-5;
}
