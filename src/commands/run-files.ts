import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import type { AssessOptions, CaseResult } from '../assessment/assess.js';
import { type GridResult, mapsOf } from '../assessment/grid.js';
import type { Case } from '../scenario/model.js';
import { emissionsCsv } from '../exports/emissions.js';
import type { Figures } from '../figures/cache.js';
import { fileNamesOf, stemOf } from './file-names.js';
import { addFits, fitsOf } from '../wording/fits.js';
import { hoursOverCsv, seriesCsv } from '../exports/hour-by-hour.js';
import type { OutputFolder } from '../folder/output.js';
import { conditionsCsv, resultsCsv, verdictsCsv } from '../exports/results.js';

export const OUTPUT_KINDS = ['results', 'grids', 'maps', 'report'] as const;
export type OutputKind = (typeof OUTPUT_KINDS)[number];

async function writeResults(folder: OutputFolder, cases: readonly CaseResult[]): Promise<void> {
  const results = cases.flatMap((each) => each.results);
  await folder.add('results.csv', resultsCsv(results));
  await folder.add('verdicts.csv', verdictsCsv(results));
  await folder.add('emissions.csv', emissionsCsv(cases.map((each) => each.scenarioCase)));
  if (results.some((each) => each.condition)) await folder.add('one-hour.csv', conditionsCsv(results));
  if (results.some((each) => each.hourly)) await folder.add('hours-over.csv', hoursOverCsv(results));
  for (const { scenarioCase, series } of cases) {
    const names = fileNamesOf([...series.keys()]);
    for (const [i, own] of [...series.values()].entries())
      await folder.add(`hourly/${scenarioCase.name}/${names[i]}.csv`, seriesCsv(scenarioCase, own));
  }
  for (const { scenarioCase } of cases)
    await addFits(folder, `fits/${scenarioCase.name}/`, fitsOf(scenarioCase), scenarioCase.language);
}

// The libraries behind grids, maps and documents are slow to load, so they are loaded only when asked for.

async function writeGrids(folder: OutputFolder, { name, crs }: Case, result: GridResult): Promise<void> {
  const { geotiffBytes } = await import('../exports/geotiff.js');
  const stem = `grids/${name}/${stemOf(result)}`;
  await folder.add(`${stem}.tif`, geotiffBytes(result.grid, result.contribution, crs));
  if (result.daily) await folder.add(`${stem}-daily.tif`, geotiffBytes(result.grid, result.daily(), crs));
  if (result.highestHour) await folder.add(`${stem}-maximum.tif`, geotiffBytes(result.grid, result.highestHour, crs));
}

type Task = () => Promise<void>;

async function pictureTasks(folder: OutputFolder, cases: readonly CaseResult[], figures: Figures): Promise<Task[]> {
  const { writeMap, writeProfiles } = await import('../report/map-files.js');
  return cases.flatMap(({ scenarioCase, grids }) => [
    ...grids
      .flatMap((grid) => mapsOf(scenarioCase, grid))
      .map((grid) => () => writeMap(folder, scenarioCase, grid, figures)),
    () => writeProfiles(folder, scenarioCase, figures),
  ]);
}

interface WriteOptions {
  only: readonly OutputKind[];
  engine: AssessOptions;
  onProgress?: (share: number) => void;
}

/** Adds the chosen kinds of output to a folder. */
export async function writeOutputs(
  folder: OutputFolder,
  cases: readonly CaseResult[],
  { only, engine, onProgress }: WriteOptions,
): Promise<void> {
  const tasks: Task[] = [];
  if (only.includes('results')) await writeResults(folder, cases);
  if (only.includes('grids'))
    tasks.push(
      ...cases.flatMap(({ scenarioCase, grids }) => grids.map((grid) => () => writeGrids(folder, scenarioCase, grid))),
    );
  if (only.includes('maps') || only.includes('report')) {
    const figures = new (await import('../figures/cache.js')).Figures(engine);
    if (only.includes('maps')) tasks.push(...(await pictureTasks(folder, cases, figures)));
    if (only.includes('report'))
      tasks.push(async () => (await import('../report/documents.js')).writeDocuments(folder, cases, figures, engine.signal));
  }
  const queue = tasks.values();
  let done = 0;
  // PNG files are drawn off the main thread, so a few at once use the cores.
  const lanes = Array.from({ length: Math.min(availableParallelism() + 1, 4) }, async () => {
    for (const task of queue) {
      await setImmediate();
      engine.signal?.throwIfAborted();
      await task();
      onProgress?.(++done / tasks.length);
    }
  });
  const failed = (await Promise.allSettled(lanes)).find((lane) => lane.status === 'rejected');
  if (failed) throw failed.reason;
}
