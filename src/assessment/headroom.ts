import { batchesOf, type Field, gridTasks, receptorTasks, runTasks } from '../engine/fields.js';
import { gridPoint } from '../geometry/grid.js';
import { insideTest } from '../geometry/polygon.js';
import type { Case, Receptor } from '../scenario/model.js';
import type { AssessOptions } from './case-result.js';
import { fieldsFor, quantitiesOf, type Quantity } from './quantities.js';
import { assessReceptor, type Result } from './receptor.js';

/** How far a group can grow before the first receptor passes a limit on one pollutant. */
export interface Headroom extends Pick<Result, 'case' | 'pollutant' | 'period' | 'unit'> {
  /**
   * `limited`: `factor` brings the receptor to its limit. `background` and `other-sources`: the limit is passed with
   * no source at all, or without this group. `unlimited`: no factor reaches it.
   */
  status: 'limited' | 'background' | 'other-sources' | 'unlimited';
  /** On the group as the case has it. Under 1, the group must shrink. */
  factor?: number;
  /** The first receptor to pass, which on a grid is named `grid`, and the limit that it passes. */
  at?: Pick<Result, 'receptor' | 'x' | 'y'> & Pick<Result['verdicts'][number], 'against' | 'statistic' | 'limit'>;
}

interface Batch {
  fields: Field[];
  receptors: () => Iterable<[index: number, Receptor]>;
}

const MOST_FACTOR = 1e9;
const SEVERITY = ['background', 'other-sources', 'limited', 'unlimited'];

function headroomFor(owner: Case, group: string, quantity: Quantity, batches: readonly Batch[]): Headroom | undefined {
  let best: Headroom = { case: owner.name, ...quantity, status: 'unlimited' };
  let isJudged = false;
  for (const { fields: all, receptors } of batches) {
    const fields = fieldsFor(quantity, all);
    const scaled = fields.map((field) => ({ ...field, values: new Float64Array(1) }));
    for (const [index, receptor] of receptors()) {
      const failure = (factor: number, others = 1): Headroom['at'] => {
        fields.forEach(
          (field, i) => (scaled[i]!.values[0] = field.values[index]! * (field.group === group ? factor : others)),
        );
        const { verdicts, x, y } = assessReceptor(owner, receptor, quantity, scaled, 0);
        isJudged ||= verdicts.length > 0;
        const failed = verdicts.find(({ met }) => !met);
        return (
          failed && {
            receptor: receptor.name,
            x,
            y,
            against: failed.against,
            statistic: failed.statistic,
            limit: failed.limit,
          }
        );
      };
      // Most receptors hold at the lowest factor found so far, and need no search of their own.
      let [low, high] = [0, best.factor ?? (best.status === 'unlimited' ? MOST_FACTOR : 0)];
      if (!failure(high)) continue;
      const [alone, without] = [failure(0, 0), failure(0)];
      const status = alone ? 'background' : without ? 'other-sources' : 'limited';
      if (status !== 'limited') {
        if (SEVERITY.indexOf(status) < SEVERITY.indexOf(best.status))
          best = { ...best, status, factor: undefined, at: alone ?? without };
        continue;
      }
      for (let i = 0; i < 200 && high - low > 1e-9 * high; i++) {
        if (failure((low + high) / 2)) high = (low + high) / 2;
        else low = (low + high) / 2;
      }
      best = { ...best, status, factor: low, at: failure(high) };
    }
  }
  return isJudged ? best : undefined;
}

/** A group's headroom for each pollutant that has a limit, over the receptors and the grid outside the site. */
export async function headroomOf(full: Case, group: string, options: AssessOptions): Promise<Headroom[]> {
  // The worst hour itself shifts as a group grows, so it is no simple multiple.
  const owner = { ...full, oneHours: [] };
  const batches: Batch[] = [];
  for (const batch of batchesOf(owner.receptors)) {
    batches.push({
      fields: await runTasks(receptorTasks(owner, batch, options.backend), options),
      receptors: () => batch.entries(),
    });
  }
  const { grid, siteBoundary, background } = owner;
  if (grid) {
    const isInside = siteBoundary && insideTest(siteBoundary);
    const receptors = function* (): Iterable<[number, Receptor]> {
      for (let i = 0; i < grid.columns * grid.rows; i++) {
        const at = gridPoint(grid, i);
        if (!isInside?.(at)) yield [i, { name: 'grid', at, heightM: grid.heightM, background }];
      }
    };
    batches.push({ fields: await runTasks(gridTasks([owner], options.backend, true), options), receptors });
  }
  return quantitiesOf(owner).flatMap((quantity) => headroomFor(owner, group, quantity, batches) ?? []);
}
