import { type Grid, refined, thinnedValues } from '../geometry/grid.js';
import { bandSeconds, evaluateBands } from './annual/bands/evaluate.js';
import { finerBy, MOST_FINER_NODES, planBands } from './annual/bands/plan.js';
import { floorsOf } from './annual/cpu.js';
import type { Audit } from './audit.js';
import { evaluatorFor, type Job, secondsPerReceptor } from './backends.js';
import { type AnnualJob, backendFor, segmentsIntegrated, type Tile } from './job.js';
import { evaluateHours, placedOn } from './hourly/evaluate.js';
import type { HourlyJob } from './hourly/plan.js';
import { type PoolOptions, share } from './pool.js';
import { receptorCount, type Receptors, receptorsAt, tilesOf } from './tiles.js';

export interface EvaluateOptions extends PoolOptions {
  /** Called as work is done, in the measure of `secondsFor`. */
  onCost?: (seconds: number) => void;
  /** Collects the self-check. Without it there is none. */
  audit?: Audit;
}

/** Tiles are kept about this short, so that progress moves and a stop is quick. */
const TILE_S = 0.05;
const LARGEST_SIDE = 64;
/** A study has dozens of jobs this short at its named receptors. They get no worker, however many are allowed. */
const TRIFLE_S = 0.01;

async function onTiles(
  job: Job,
  receptors: Receptors,
  options: EvaluateOptions & { side?: number },
  layers?: Float64Array[],
): Promise<Float64Array[]> {
  const [count, cost] = [receptorCount(receptors), secondsPerReceptor(job)];
  const tiles = tilesOf(receptors, options.side ?? Math.min(Math.ceil(Math.sqrt(TILE_S / cost)), LARGEST_SIDE));
  const sums = layers ?? Array.from({ length: job.layerCount }, () => new Float64Array(count));
  const places = new Map<number, ArrayLike<number>>();
  const inputOf = (index: number): Tile => {
    const { tile, indices } = tiles[index]!();
    places.set(index, indices);
    return tile;
  };
  const take = (values: Float64Array, _: Tile, index: number): void => {
    const indices = places.get(index)!;
    places.delete(index);
    sums.forEach((layer, l) => {
      for (let i = 0; i < indices.length; i++) layer[indices[i]!]! += values[l * indices.length + i]!;
    });
    options.onCost?.(cost * indices.length);
  };
  const seconds = cost * count;
  const isTrifle = !('columns' in receptors) && seconds < TRIFLE_S;
  await share(
    { job, seconds, count: tiles.length, inputOf, compute: evaluatorFor(job), take },
    isTrifle ? { ...options, workers: 1 } : options,
  );
  return sums;
}

/** Below these, integrating at every receptor is quick enough, and ten times as close. A year of airs pays sooner. */
const LEAST_BANDED = { receptors: 10_000, withYears: 400, pairs: 2_000_000 };

function isBanded(job: Job, receptors: Receptors): boolean {
  if (job.kind !== 'annual' || backendFor(job.roads, job.backend) !== 'cpu' || !('columns' in receptors)) return false;
  const [count, hasYears] = [receptorCount(receptors), job.roads.some(({ year }) => year)];
  const pairs = count * segmentsIntegrated(job.roads);
  const nodes = count * finerBy(job.roads, receptors) ** 2;
  return (
    count >= LEAST_BANDED[hasYears ? 'withYears' : 'receptors'] &&
    pairs >= LEAST_BANDED.pairs &&
    (nodes === count || (nodes < pairs && nodes * job.layerCount <= MOST_FINER_NODES))
  );
}

/** About how long a job takes in one thread. It weighs progress and sizes the self-check, and changes no result. */
export function secondsFor(job: Job, receptors: Receptors): number {
  if (job.kind === 'hourly') return secondsPerReceptor(placedOn(job, receptors)) * receptorCount(receptors);
  if (job.kind !== 'annual' || !isBanded(job, receptors)) return secondsPerReceptor(job) * receptorCount(receptors);
  return bandSeconds(job.roads) + (job.families.length > 0 ? secondsFor({ ...job, roads: [] }, receptors) : 0);
}

function indicesUnder(values: Float64Array, floor: number): number[] {
  const found: number[] = [];
  values.forEach((value, i) => value < floor && found.push(i));
  return found;
}

async function inBands(job: AnnualJob, grid: Grid, options: EvaluateOptions): Promise<Float64Array[]> {
  const stride = finerBy(job.roads, grid);
  const finer = refined(grid, stride);
  const { job: banded, others } = planBands(job.roads, job.layerCount, finer);
  const seconds = Math.max(bandSeconds(job.roads) - bandSeconds(others), 0);
  const found = await evaluateBands(banded, seconds, options, (part) => options.onCost?.(part * seconds));
  const layers = found.map((values) => thinnedValues(values, finer, stride));
  if (others.length + job.families.length > 0) await onTiles({ ...job, roads: others }, grid, options, layers);
  // Tables cannot hold what is faintest under a viaduct, so that is found again at each receptor.
  const faint = [...new Set(floorsOf(job).flatMap((floor, l) => (floor > 0 ? indicesUnder(layers[l]!, floor) : [])))];
  const listed = receptorsAt(grid, faint);
  const again = faint.length > 0 ? await onTiles(job, listed, { ...options, onCost: undefined }) : [];
  again.forEach((values, l) => faint.forEach((r, i) => (layers[l]![r] = values[i]!)));
  return layers;
}

function byHours(job: HourlyJob, receptors: Receptors, options: EvaluateOptions): Promise<Float64Array[]> {
  return evaluateHours(
    job,
    receptors,
    (pass, some, onCost, side) => onTiles(pass, some, { ...options, onCost, side }),
    options.onCost,
  );
}

async function withGpu(job: AnnualJob, receptors: Receptors, options: EvaluateOptions): Promise<Float64Array[]> {
  const { onGpu, splitForGpu } = await import('./annual/gpu/evaluate.js');
  const [most, rest] = splitForGpu(job);
  const layers = await onGpu(most, receptors, options, (part) => options.onCost?.(part * secondsFor(most, receptors)));
  return rest.families.length > 0 ? onTiles(rest, receptors, options, layers) : layers;
}

/** Computes each layer of a job at every receptor. The numbers do not depend on the workers. */
export async function evaluate(job: Job, receptors: Receptors, options: EvaluateOptions = {}): Promise<Float64Array[]> {
  const layers = await (job.kind === 'annual' && job.backend === 'gpu'
    ? withGpu(job, receptors, options)
    : isBanded(job, receptors)
      ? inBands(job as AnnualJob, receptors as Grid, options)
      : job.kind === 'hourly' && job.backend !== 'direct'
        ? byHours(job, receptors, options)
        : onTiles(job, receptors, options));
  for (const layer of layers) {
    for (let i = 0; i < layer.length; i++)
      if (!Number.isFinite(layer[i])) throw new Error('A concentration came out as no number.');
  }
  options.audit?.check(job, receptors, layers, secondsFor(job, receptors));
  return layers;
}
