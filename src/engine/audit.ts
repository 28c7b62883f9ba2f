// What a run can say of its own back end: a sample recomputed by the formulas as written, and what a GPU did.
import { maxIndex, min, range, sort, sum } from 'd3-array';
import { distanceToM, type XY } from '../geometry/plane.js';
import { evaluatorFor, type Job, secondsPerCheck } from './backends.js';
import type { AnnualJob, Evaluator } from './job.js';
import { onFewWidths } from './road/few-widths.js';
import { receptorCount, type Receptors, receptorsAt } from './tiles.js';

/** The sample takes about this share of the computing, within these counts of receptors. */
const [SHARE, FEWEST, MOST] = [0.04, 3, 24];
/** Small jobs are checked only until the run has this many receptors, or the fewest if each takes this long. */
const [ENOUGH, SLOW_CHECK_S] = [8, 0.02];
/** A plain search that takes this long is made only at the highest receptor, unless more can be afforded. */
const SLOW_SEARCH_S = 0.2;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Smaller values than this are beyond Float32, and beyond any meaning. */
const LEAST_VALUE = 1e-15;

/** Two hours can be almost equally bad, so only the worst hour's total must agree. */
const compared = (job: Job, values: number[]): number[] =>
  job.kind === 'one-hour' ? [sum(values.slice(0, -2))] : values;

/** By the similarity model, the formulas take seconds for a city at one receptor. They get this many of its roads. */
const NEAREST_ROADS = 20;

/** The formulas as written. The further roads of a large network with a year of airs are integrated from their tables. */
function referenceFor(job: Job): Evaluator {
  if (job.kind !== 'annual' || job.roads.length <= NEAREST_ROADS || !job.roads.some(({ year }) => year))
    return evaluatorFor({ ...job, backend: 'direct' });
  const tabled = (roads: AnnualJob['roads']): Evaluator =>
    evaluatorFor({ ...job, roads, families: [], backend: 'cpu' });
  const all = tabled(job.roads);
  return (tile) => {
    const at: XY = [tile.xy[0]!, tile.xy[1]!];
    const roads = sort(job.roads, ({ segments }) => min(segments, (each) => distanceToM(each, at))).slice(
      0,
      NEAREST_ROADS,
    );
    const [whole, near] = [all(tile), tabled(onFewWidths(roads, job.roads))(tile)];
    return evaluatorFor({ ...job, roads, backend: 'direct' })(tile).map((value, l) => value + whole[l]! - near[l]!);
  };
}

export class Audit {
  readonly selfCheck: { receptors: number; worstErrorPercent: number; at?: XY } = {
    receptors: 0,
    worstErrorPercent: 0,
  };
  gpu?: { adapter: string; launches: number; receptors: number; receptorsOnCpu: number };

  /** Recomputes a job's highest receptor and a few spread evenly. `seconds` is about how long the job took. */
  check(job: Job, receptors: Receptors, layers: readonly Float64Array[], seconds: number): void {
    if (!('backend' in job) || job.backend === 'direct') return;
    const count = receptorCount(receptors);
    const affordable = Math.floor((SHARE * seconds) / secondsPerCheck(job));
    const enough = secondsPerCheck(job) > SLOW_CHECK_S ? FEWEST : ENOUGH;
    if (affordable === 0 && !('columns' in receptors) && this.selfCheck.receptors >= enough) return;
    const fewest = job.kind === 'one-hour' && secondsPerCheck(job) > SLOW_SEARCH_S ? 1 : FEWEST;
    const spread = range(1, Math.min(Math.max(affordable, fewest), MOST)).map((i) =>
      Math.floor(((i * GOLDEN) % 1) * count),
    );
    const direct = referenceFor(job);
    for (const index of new Set([maxIndex(layers[0]!), ...spread])) {
      const { at, heightM, groundM } = receptorsAt(receptors, [index])[0]!;
      const found = direct({ xy: Float64Array.from(at), heightM, groundM: Float64Array.of(groundM ?? NaN) });
      const own = compared(
        job,
        layers.map((layer) => layer[index]!),
      );
      compared(job, [...found]).forEach((exact, layer) => {
        const percent = (100 * Math.abs(own[layer]! - exact)) / Math.max(exact, LEAST_VALUE);
        if (percent > this.selfCheck.worstErrorPercent)
          Object.assign(this.selfCheck, { worstErrorPercent: percent, at });
      });
      this.selfCheck.receptors++;
    }
  }
}
