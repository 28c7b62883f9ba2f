import { batchesOf, type Field, gridTasks, receptorTasks, runTasks } from '../engine/fields.js';
import { gridPoint } from '../geometry/grid.js';
import { type Case, isOneHour, oneHourOf, type Receptor } from '../scenario/model.js';
import { changedSources, withSources } from '../scenario/sources/kinds.js';
import { remembered } from '../tables/memo.js';
import { axisMaxima, axisReceptor } from './axis.js';
import type { AssessOptions } from './case-result.js';
import { excludedBy } from './grid.js';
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
  /** Set where the fields serve one pollutant alone. */
  only?: Quantity['pollutant'];
  receptors: () => Iterable<[index: number, Receptor]>;
}

export const GRID_POINT = 'grid';
const MOST_FACTOR = 1e9;
const SEVERITY = ['background', 'other-sources', 'limited', 'unlimited'];

function headroomFor(owner: Case, group: string, quantity: Quantity, batches: readonly Batch[]): Headroom | undefined {
  let best: Headroom = { case: owner.name, ...quantity, status: 'unlimited' };
  let isJudged = false;
  for (const { fields: all, receptors, only = quantity.pollutant } of batches) {
    const fields = fieldsFor(quantity, all);
    if (fields.length === 0 || only !== quantity.pollutant) continue;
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

/** Each group's values at the receptors, on the grid outside the site, and at the maxima along the axis. */
async function batchesFor(owner: Case, options: AssessOptions): Promise<Batch[]> {
  const batches: Batch[] = [];
  for (const batch of batchesOf(owner.receptors)) {
    batches.push({
      fields: await runTasks(receptorTasks(owner, batch, options.backend), options),
      receptors: () => batch.entries(),
    });
  }
  const { grid, background } = owner;
  if (grid) {
    const isExcluded = excludedBy(owner);
    const receptors = function* (): Iterable<[number, Receptor]> {
      for (let i = 0; i < grid.columns * grid.rows; i++) {
        const at = gridPoint(grid, i);
        if (!isExcluded(at)) yield [i, { name: GRID_POINT, at, heightM: grid.heightM, background }];
      }
    };
    batches.push({ fields: await runTasks(gridTasks([owner], options.backend, true), options), receptors });
  }
  for (const { quantity, peak, fields } of axisMaxima(owner))
    batches.push({ fields, only: quantity.pollutant, receptors: () => [axisReceptor(owner, peak.at)].entries() });
  return batches;
}

/** With the group this many times as large, the worst hours are its own. */
const FIRST_TRIAL = 1e6;
const MOST_TRIALS = 20;

/**
 * The worst hour shifts as a group grows. So it is sought again at each factor that is found, and every hour so far must
 * hold. The factor can then only fall, and it is final once the search at it finds no worse hour.
 */
async function oneHourHeadroom(
  owner: Case,
  group: string,
  quantity: Quantity,
  hoursAt: (factor: number) => Promise<Batch[]>,
): Promise<Headroom | undefined> {
  const [batches, tried] = [[] as Batch[], [] as number[]];
  for (let factor = FIRST_TRIAL; ;) {
    batches.push(...(await hoursAt(factor)));
    const found = headroomFor(owner, group, quantity, batches);
    if (tried.push(factor) === MOST_TRIALS) throw new Error('The one-hour headroom did not settle.');
    factor = found?.factor || 1;
    if (!found || found.status === 'background' || tried.some((each) => Math.abs(each / factor - 1) < 1e-6))
      return found;
  }
}

/** A group's headroom for each pollutant and period that has a limit. */
export async function headroomOf(owner: Case, group: string, options: AssessOptions): Promise<Headroom[]> {
  const means = await batchesFor({ ...owner, oneHours: [] }, options);
  const hoursOf = remembered((period: Quantity['period']) =>
    remembered(async (factor: number): Promise<Batch[]> => {
      const scaled = changedSources(owner, (source, kind) =>
        kind.scaled(
          source,
          (each) => (each === group ? factor : 1),
          () => 1,
        ),
      );
      const alone = {
        ...withSources(owner, scaled),
        hasAnnual: false,
        seasons: [],
        oneHours: [oneHourOf(owner, period)!],
      };
      const unscaled = (field: Field): Field =>
        field.group === group ? { ...field, values: field.values.map((value) => value / factor) } : field;
      return (await batchesFor(alone, options)).map((batch) => ({ ...batch, fields: batch.fields.map(unscaled) }));
    }),
  );
  const found: (Headroom | undefined)[] = [];
  for (const quantity of quantitiesOf(owner))
    found.push(
      isOneHour(quantity.period)
        ? await oneHourHeadroom(owner, group, quantity, hoursOf(quantity.period))
        : headroomFor(owner, group, quantity, means),
    );
  return found.filter((each) => each !== undefined);
}
