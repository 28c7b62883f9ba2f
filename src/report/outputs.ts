import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import type { CaseResult } from '../assessment/assess.js';
import type { GridResult } from '../assessment/grid.js';
import type { Case } from '../scenario/model.js';
import { emissionsCsv } from './emission-table.js';
import { addFits, fitsOf } from './fits.js';
import type { OutputFolder } from './output-folder.js';
import { conditionsCsv, resultsCsv, verdictsCsv } from './result-tables.js';

export const OUTPUT_KINDS = ['results', 'grids', 'maps'] as const;
export type OutputKind = (typeof OUTPUT_KINDS)[number];

export const stemOf = ({ pollutant, period }: Pick<GridResult, 'pollutant' | 'period'>): string =>
  period === 'year' ? pollutant : `${pollutant}-${period}`;

// The libraries behind grids and maps are slow to load, so they are loaded only when asked for.

async function writeGrids(folder: OutputFolder, { name, crs }: Case, result: GridResult): Promise<void> {
  const { geotiffBytes } = await import('./geotiff.js');
  const stem = `grids/${name}/${stemOf(result)}`;
  await folder.add(`${stem}.tif`, geotiffBytes(result.grid, result.contribution, crs));
  if (result.daily) await folder.add(`${stem}-daily.tif`, geotiffBytes(result.grid, result.daily(), crs));
}

async function writeMaps(folder: OutputFolder, scenarioCase: Case, result: GridResult): Promise<void> {
  const [{ contourLevels, contoursOf }, { contourGeojson }, { mapSvg }, { addPicture }] = await Promise.all([
    import('./contours.js'),
    import('./contour-geojson.js'),
    import('./map/map.js'),
    import('./picture.js'),
  ]);
  const { grid, contribution, pollutant, period, unit } = result;
  const contours = contoursOf(grid, contribution, contourLevels(contribution));
  const svg = mapSvg(scenarioCase, result, contours);
  const stem = `maps/${scenarioCase.name}/${stemOf(result)}`;
  await addPicture(folder, stem, svg);
  await folder.add(
    `${stem}.geojson`,
    contourGeojson(contours, { case: scenarioCase.name, pollutant, period, unit }, scenarioCase.crs),
  );
}

interface WriteOptions {
  only: readonly OutputKind[];
  signal?: AbortSignal;
  onProgress?: (share: number) => void;
}

/** Adds the chosen kinds of output to a folder. */
export async function writeOutputs(
  folder: OutputFolder,
  cases: readonly CaseResult[],
  options: WriteOptions,
): Promise<void> {
  const { only, signal, onProgress } = options;
  if (only.includes('results')) {
    const results = cases.flatMap((each) => each.results);
    await folder.add('results.csv', resultsCsv(results));
    await folder.add('verdicts.csv', verdictsCsv(results));
    await folder.add('emissions.csv', emissionsCsv(cases.map((each) => each.scenarioCase)));
    if (results.some((each) => each.condition)) await folder.add('one-hour.csv', conditionsCsv(results));
    for (const { scenarioCase } of cases)
      await addFits(folder, `fits/${scenarioCase.name}/`, fitsOf(scenarioCase), scenarioCase.language);
  }
  const writers = [...(only.includes('grids') ? [writeGrids] : []), ...(only.includes('maps') ? [writeMaps] : [])];
  const tasks = cases.flatMap(({ scenarioCase, grids }) =>
    grids.flatMap((grid) => writers.map((write) => () => write(folder, scenarioCase, grid))),
  );
  const queue = tasks.values();
  let done = 0;
  // PNG files are drawn off the main thread, so a few at once use the cores.
  const lanes = Array.from({ length: Math.min(availableParallelism(), 4) }, async () => {
    for (const task of queue) {
      await setImmediate();
      signal?.throwIfAborted();
      await task();
      onProgress?.(++done / tasks.length);
    }
  });
  const failed = (await Promise.allSettled(lanes)).find((lane) => lane.status === 'rejected');
  if (failed) throw failed.reason;
}
