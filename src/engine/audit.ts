// What a run can say of its own back end: a sample recomputed by the formulas as written, and what a GPU did.
import { maxIndex, range } from 'd3-array';
import { gridPoint } from '../geometry/grid.js';
import type { XY } from '../geometry/plane.js';
import { evaluatorFor, type Job, secondsPerCheck } from './backends.js';
import { receptorCount, type Receptors } from './tiles.js';

/** The sample takes about this share of the computing, within these counts of receptors. */
const [SHARE, FEWEST, MOST] = [0.04, 3, 24];
/** Small jobs are checked only until the run has this many receptors, or the fewest if each takes this long. */
const [ENOUGH, SLOW_CHECK_S] = [8, 0.02];
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Smaller values than this are beyond Float32, and beyond any meaning. */
const LEAST_VALUE = 1e-15;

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
    const spread = range(1, Math.min(Math.max(affordable, FEWEST), MOST)).map((i) =>
      Math.floor(((i * GOLDEN) % 1) * count),
    );
    const direct = evaluatorFor({ ...job, backend: 'direct' });
    for (const index of new Set([maxIndex(layers[0]!), ...spread])) {
      const { at, heightM, groundM } =
        'columns' in receptors
          ? { at: gridPoint(receptors, index), heightM: receptors.heightM, groundM: receptors.groundM?.[index] }
          : receptors[index]!;
      direct({ xy: Float64Array.from(at), heightM, groundM: Float64Array.of(groundM ?? NaN) }).forEach(
        (exact, layer) => {
          const percent = (100 * Math.abs(layers[layer]![index]! - exact)) / Math.max(exact, LEAST_VALUE);
          if (percent > this.selfCheck.worstErrorPercent)
            Object.assign(this.selfCheck, { worstErrorPercent: percent, at });
        },
      );
      this.selfCheck.receptors++;
    }
  }
}
