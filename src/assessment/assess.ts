import { setImmediate } from 'node:timers/promises';
import { mean, sum } from 'd3-array';
import { evaluate, type EvaluateOptions, secondsFor } from '../engine/evaluate.js';
import { batchesOf, costOf, type Field, gridTasks, receptorTasks, runTasks } from '../engine/fields.js';
import { hourlyBackground, type HourlyJob, planHourly, STATISTIC_COUNT } from '../engine/hourly/plan.js';
import type { Scenario } from '../scenario/load.js';
import type { Case, Receptor } from '../scenario/model.js';
import { axisResults } from './axis.js';
import type { AssessOptions, CaseResult } from './case-result.js';
import { warnOfEngine, warnOfResults } from './cautions.js';
import { warnOfCoarseGrid } from './coarse-grid.js';
import { assessGrid, excludedBy, gridMaximum, type GridResult, maximumReceptor, withProjects } from './grid.js';
import { hourlyAssessor, hourlyQuantities } from './hour-by-hour.js';
import { fieldsFor, quantitiesOf, quantityOf } from './quantities.js';
import { assessReceptor, type Result } from './receptor.js';
import { gridReceptors } from '../engine/tiles.js';

type Options = AssessOptions & EvaluateOptions;

async function hourlyGrids(owner: Case, job: HourlyJob, options: Options): Promise<GridResult[]> {
  const grid = owner.grid!;
  const layers = await evaluate(job, gridReceptors(owner), options);
  return hourlyQuantities(owner).map((quantity, i) => {
    const [contribution, highestHour, daily] = layers.slice(STATISTIC_COUNT * i) as [
      Float64Array,
      Float64Array,
      Float64Array,
    ];
    return {
      ...{ ...quantity, grid, contribution, highestHour },
      background: mean(hourlyBackground(owner, owner.background, quantity.pollutant) ?? []),
      daily: job.outputs[i]!.dailyBackground && (() => daily),
      maximum: gridMaximum(grid, contribution, excludedBy(owner)),
    };
  });
}

async function assessCase(
  owner: Case,
  gridFields: Field[],
  hourlyJob: HourlyJob | undefined,
  options: Options,
): Promise<CaseResult> {
  const quantities = quantitiesOf(owner);
  const assessHours = owner.hourly && hourlyAssessor(owner, options.backend);
  const named = new Map<Receptor, Result[]>();
  const series: CaseResult['series'] = new Map();
  for (const batch of batchesOf(owner.receptors)) {
    const fields = await runTasks(receptorTasks(owner, batch, options.backend), options);
    for (const [r, receptor] of batch.entries()) {
      const annual = quantities
        .filter((each) => fieldsFor(each, fields).length > 0)
        .map((each) => assessReceptor(owner, receptor, each, fields, r));
      const hourly = assessHours?.(receptor, annual);
      named.set(receptor, [...annual, ...(hourly?.results ?? [])]);
      if (!hourly) continue;
      if (owner.hourly!.series.includes(receptor.name)) series.set(receptor.name, hourly.series);
      await setImmediate();
      options.signal?.throwIfAborted();
    }
  }

  const grids = [
    ...quantities
      .filter((each) => fieldsFor(each, gridFields).length > 0)
      .map((each) => assessGrid(owner, owner.grid!, each, gridFields)),
    ...(hourlyJob ? await hourlyGrids(owner, hourlyJob, options) : []),
  ];
  // The results at the grids' maxima are computed again, group by group.
  const maxima: Result[] = [];
  for (const each of withProjects(grids)) {
    const [{ pollutant, period }, receptor] = [each, maximumReceptor(owner, each)];
    const quantity = quantityOf(owner, pollutant, period === 'hour-by-hour' ? 'year' : period);
    const there = await runTasks(receptorTasks(owner, [receptor], options.backend, quantity.period), {
      ...options,
      onCost: undefined,
    });
    const result = assessReceptor(owner, receptor, quantity, there, 0);
    maxima.push(
      period === 'hour-by-hour'
        ? assessHours!(receptor, [result]).results.find((own) => own.pollutant === pollutant)!
        : result,
    );
  }
  return {
    scenarioCase: owner,
    results: [...owner.receptors.flatMap((receptor) => named.get(receptor)!), ...maxima, ...axisResults(owner)],
    grids,
    series,
  };
}

/** Computes and judges every case of a scenario. */
export async function assess({ cases, inputs }: Scenario, given: AssessOptions): Promise<CaseResult[]> {
  const { backend } = given;
  const onGrids = gridTasks(cases, backend);
  const hourlyJobs = cases.map((owner) => owner.hourly && owner.grid && planHourly(owner, backend));
  const total =
    sum(
      [
        ...onGrids,
        ...cases.flatMap((owner) =>
          batchesOf(owner.receptors).flatMap((batch) => receptorTasks(owner, batch, backend)),
        ),
      ],
      costOf,
    ) + sum(hourlyJobs, (job, c) => job && secondsFor(job, cases[c]!.grid!));
  let done = 0;
  const options = { ...given, onCost: (cost: number): void => given.onProgress?.(Math.min((done += cost) / total, 1)) };

  const gridFields = await runTasks(onGrids, options);
  const assessed: CaseResult[] = [];
  for (const [c, owner] of cases.entries()) {
    assessed.push(
      await assessCase(
        owner,
        gridFields.filter((field) => field.owner === owner),
        hourlyJobs[c],
        options,
      ),
    );
    warnOfResults(assessed.at(-1)!, inputs.warnings);
    await warnOfCoarseGrid(assessed.at(-1)!, given, inputs.warnings);
  }
  warnOfEngine(cases, given, inputs.warnings);
  return assessed;
}
