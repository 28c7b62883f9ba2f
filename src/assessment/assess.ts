import { sum } from 'd3-array';
import type { EvaluateOptions } from '../engine/evaluate.js';
import { batchesOf, costOf, type Field, gridTasks, receptorTasks, runTasks } from '../engine/fields.js';
import type { Backend } from '../engine/job.js';
import type { Scenario } from '../scenario/load.js';
import { type Case, GRID_MAXIMUM, type Receptor } from '../scenario/model.js';
import { warnOfResults } from './cautions.js';
import { assessGrid, type GridResult } from './grid.js';
import { fieldsFor, quantitiesOf } from './quantities.js';
import { assessReceptor, type Result } from './receptor.js';

export interface CaseResult {
  scenarioCase: Case;
  results: Result[];
  grids: GridResult[];
}

export interface AssessOptions extends Omit<EvaluateOptions, 'onTile'> {
  backend: Backend;
  /** Called with the share of the computing that is done, from 0 to 1. */
  onProgress?: (share: number) => void;
}

/** A case's grids, and the results at their maxima, which are computed again group by group. */
async function assessGrids(
  owner: Case,
  fields: Field[],
  options: AssessOptions,
): Promise<Omit<CaseResult, 'scenarioCase'>> {
  const quantities = quantitiesOf(owner).filter((each) => fieldsFor(each, fields).length > 0);
  const grids = quantities.map((each) => assessGrid(owner, owner.grid!, each, fields));
  const results: Result[] = [];
  for (const [i, { maximum, grid, period }] of grids.entries()) {
    const receptor = { name: GRID_MAXIMUM, at: maximum.at, heightM: grid.heightM, background: owner.background };
    const there = await runTasks(receptorTasks(owner, [receptor], options.backend, period), options);
    results.push(assessReceptor(owner, receptor, quantities[i]!, there, 0));
  }
  return { grids, results };
}

/** Computes and judges every case of a scenario. */
export async function assess({ cases, inputs }: Scenario, options: AssessOptions): Promise<CaseResult[]> {
  const onGrids = gridTasks(cases, options.backend);
  const batches = cases.map((owner) =>
    batchesOf(owner.receptors).map((batch) => ({ batch, tasks: receptorTasks(owner, batch, options.backend) })),
  );
  const total = sum([...onGrids, ...batches.flat().flatMap(({ tasks }) => tasks)], costOf);
  let done = 0;
  const onCost = (cost: number): void => options.onProgress?.(Math.min((done += cost) / total, 1));

  const gridFields = await runTasks(onGrids, options, onCost);
  const assessed: CaseResult[] = [];
  for (const [c, owner] of cases.entries()) {
    const quantities = quantitiesOf(owner);
    const named = new Map<Receptor, Result[]>();
    for (const { batch, tasks } of batches[c]!) {
      const fields = await runTasks(tasks, options, onCost);
      batch.forEach((receptor, r) =>
        named.set(
          receptor,
          quantities.map((each) => assessReceptor(owner, receptor, each, fields, r)),
        ),
      );
    }
    const { grids, results } = await assessGrids(
      owner,
      gridFields.filter((field) => field.owner === owner),
      options,
    );
    assessed.push({
      scenarioCase: owner,
      results: [...owner.receptors.flatMap((receptor) => named.get(receptor)!), ...results],
      grids,
    });
    warnOfResults(assessed.at(-1)!, inputs.warnings);
  }
  return assessed;
}
