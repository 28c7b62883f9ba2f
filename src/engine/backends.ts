import { sum } from 'd3-array';
import type { Footprint } from '../dispersion/footprint.js';
import { cpuRoads } from './annual/cpu.js';
import { roadsAt } from './annual/direct.js';
import { lookUps } from './annual/outlines.js';
import { pointAdder } from './annual/points.js';
import { cpuDust, dustSeconds } from './dust/cpu.js';
import { dustAt } from './dust/direct.js';
import { cpuSecondsPerReceptor } from './hourly/cost.js';
import { cpuHours, directHours } from './hourly/evaluators.js';
import type { HourlyJob } from './hourly/plan.js';
import {
  type AnnualJob,
  backendFor,
  type DustJob,
  type Evaluator,
  oneByOne,
  type OneHourJob,
  segmentsIntegrated,
} from './job.js';
import { worstHourAt } from './one-hour/worst.js';

/** What to compute, as plain data that a worker can take. A layer is one field, such as a case's NOx. */
export type Job = AnnualJob | DustJob | OneHourJob | HourlyJob;

function annualEvaluator(job: AnnualJob): Evaluator {
  const roads =
    backendFor(job.roads, job.backend) !== 'direct'
      ? cpuRoads(job)
      : oneByOne(job.layerCount, (receptor, heightM) => roadsAt(job, receptor, heightM));
  const addPoints = pointAdder(job);
  return (tile) => {
    const values = roads(tile);
    addPoints(tile, values);
    return values;
  };
}

export function evaluatorFor(job: Job): Evaluator {
  if (job.kind === 'annual') return annualEvaluator(job);
  if (job.kind === 'dust' && job.backend !== 'direct') return cpuDust(job);
  if (job.kind === 'hourly') return job.backend === 'direct' ? directHours(job) : cpuHours(job);
  return oneByOne(job.layerCount, (receptor, heightM, groundM) =>
    job.kind === 'dust' ? dustAt(job, receptor) : worstHourAt(job, receptor, heightM, groundM),
  );
}

/** About how many times a point's formula is evaluated for one receptor. */
function evaluations(footprint: Footprint): number {
  if (footprint.kind === 'point') return 1;
  return footprint.kind === 'route'
    ? 100 * footprint.segments.length
    : 150 * sum(footprint.regions, (region) => region.edges.length);
}

/** A rough cost of one receptor. It sizes tiles, weighs progress and decides on workers, and changes no result. */
export function secondsPerReceptor(job: Job): number {
  if (job.kind === 'dust' && job.backend !== 'direct') return dustSeconds(job);
  if (job.kind === 'dust')
    return 1e-7 + 5e-6 * sum(job.sources, ({ regions }) => sum(regions, (region) => region.edges.length));
  const segments = segmentsIntegrated(job.roads);
  if (job.kind === 'one-hour') {
    const [directions, parts] = [
      job.directions?.length ?? 20,
      sum(job.points, ({ footprint }) => evaluations(footprint)),
    ];
    const airs = job.roughnessM ? Math.ceil(job.weathers.length / 4) : 1;
    if (job.backend === 'direct')
      return 1e-5 + directions * (segments * 2e-5 * airs + job.weathers.length * 1e-7 * parts);
    return 2e-5 + segments * 2e-5 * airs + (job.weathers.length + directions) * 1e-7 * parts;
  }
  if (job.kind === 'hourly') {
    if (job.backend !== 'direct') return cpuSecondsPerReceptor(job);
    const parts = sum(job.outlets, ({ sources }) => sum(sources, ({ footprint }) => evaluations(footprint)));
    const hours = job.columns.length * job.outputs.length;
    return hours * 1e-7 + segments * 1e-4 + parts * job.columnCount * 1e-7;
  }
  const points = sum(job.families, ({ sources, smoothing }) =>
    sum(
      sources,
      ({ footprint, groundM }) =>
        (job.backend === 'direct' ? evaluations(footprint) : lookUps(footprint, smoothing)) *
        (groundM === undefined ? 1 : 4),
    ),
  );
  const roads = backendFor(job.roads, job.backend) !== 'direct' ? 5e-7 + segments * 1e-7 : 1e-5 + segments * 1e-4;
  return roads + points * (job.backend !== 'direct' ? 3e-8 : 5e-6);
}

/** A rough cost of one receptor by the formulas as written. Among many segments, most are far away and quick. */
export function secondsPerCheck(job: Job): number {
  if (job.kind === 'dust') return secondsPerReceptor({ ...job, backend: 'direct' });
  const segments = segmentsIntegrated(job.roads);
  return (
    secondsPerReceptor({ ...job, backend: 'direct' }) - (job.kind === 'annual' ? 7e-5 * Math.max(segments - 20, 0) : 0)
  );
}
