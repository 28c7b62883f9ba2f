// Every hour on `cpu`, in two passes: tables and boxes everywhere, then the formulas where those cannot hold 1%.
import { range } from 'd3-array';
import { receptorCount, type Receptors, receptorsAt } from '../tiles.js';
import { LEAF_SIDE } from './boxes.js';
import { cpuSecondsPerReceptor, crowdedSeconds, segmentCount } from './cost.js';
import type { HourlyJob } from './plan.js';

/** Below this many pairs of segment and receptor, finding each is quick enough. */
const LEAST_BOXED_PAIRS = 200_000;
/** Threads each find the boxes above their own tiles, so tiles are as long as a quick stop allows. */
const BOXED_TILE_S = 0.3;
/** The part of the progress that is kept for the second pass, whose length is not known before. */
const STRICT_SHARE = 0.05;

/** The job as it runs on some receptors: through the boxes, if they are a large grid. */
export function placedOn(job: HourlyJob, receptors: Receptors): HourlyJob {
  if (!('columns' in receptors) || Math.min(receptors.columns, receptors.rows) < LEAF_SIDE) return job;
  const { westM, southM, spacingM, columns, rows, heightM } = receptors;
  const isLarge = columns * rows * segmentCount(job) >= LEAST_BOXED_PAIRS;
  return isLarge ? { ...job, grid: { westM, southM, spacingM, columns, rows, heightM } } : job;
}

/** A side of whole boxes, which leaves several tiles to share out. */
function boxedSide(job: HourlyJob, count: number): number {
  const seconds = Math.max(cpuSecondsPerReceptor(job), crowdedSeconds(job, job.grid!));
  const most = Math.sqrt(Math.min(BOXED_TILE_S / seconds, count / 16));
  return LEAF_SIDE * 2 ** Math.max(Math.floor(Math.log2(most / LEAF_SIDE)), 0);
}

type OnTiles = (
  job: HourlyJob,
  receptors: Receptors,
  onCost: (seconds: number) => void,
  side?: number,
) => Promise<Float64Array[]>;

export async function evaluateHours(
  given: HourlyJob,
  receptors: Receptors,
  onTiles: OnTiles,
  onCost?: (seconds: number) => void,
): Promise<Float64Array[]> {
  const [job, count] = [placedOn(given, receptors), receptorCount(receptors)];
  const side = job.grid && boxedSide(job, count);
  const layers = await onTiles(job, receptors, (seconds) => onCost?.((1 - STRICT_SHARE) * seconds), side);
  const leftS = STRICT_SHARE * count * cpuSecondsPerReceptor(job);
  const doubtful = range(count).filter((r) => Number.isNaN(layers[0]![r]));
  if (doubtful.length === 0) return (onCost?.(leftS), layers);

  const strict = { ...given, isStrict: true };
  const listed = receptorsAt(receptors, doubtful);
  const strictS = doubtful.length * cpuSecondsPerReceptor(strict);
  const again = await onTiles(strict, listed, (seconds) => onCost?.((leftS * seconds) / strictS));
  layers.forEach((layer, l) => doubtful.forEach((r, i) => (layer[r] = again[l]![i]!)));
  return layers;
}
