import { setImmediate } from 'node:timers/promises';
import type { AssessOptions, CaseResult } from '../assessment/case-result.js';
import { type GridResult, mapsOf, withProjects } from '../assessment/grid.js';
import { emissionsCsv } from '../exports/emissions.js';
import { hoursOverCsv, seriesCsv } from '../exports/hour-by-hour.js';
import { axisCsv, conditionsCsv, profileCsv, resultsCsv, verdictsCsv } from '../exports/results.js';
import type { Figures } from '../figures/cache.js';
import { withDrawing } from '../figures/drawing.js';
import type { OutputFolder } from '../folder/output.js';
import { inLanguage } from '../language.js';
import { isFolderName } from '../scenario/file-names.js';
import type { Case } from '../scenario/model.js';
import { fitsOf } from '../wording/notes.js';
import { stemOf } from '../wording/terms.js';
import { inLanes, type Task } from './lanes.js';
import { addFits, addPicture } from './pictures.js';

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

async function writeMap(folder: OutputFolder, owner: Case, result: GridResult, figures: Figures): Promise<void> {
  const { contourGeojson } = await import('../exports/geojson.js');
  const { pollutant, period, statistic, unit } = result;
  const [stem, properties] = [
    `maps/${owner.name}/${stemOf(result)}`,
    { case: owner.name, pollutant, period, statistic, unit },
  ];
  await addPicture(folder, stem, figures.sheet(result), figures.draw);
  const [contours, formats] = [figures.contours(result), owner.maps?.formats ?? []];
  await folder.add(`${stem}.geojson`, contourGeojson(contours, properties, owner.crs));
  if (formats.includes('kml')) {
    const { contourKml } = await import('../exports/kml.js');
    await folder.add(`${stem}.kml`, contourKml(contours, `${owner.name} ${stemOf(result)}`, properties, owner.crs!));
  }
  if (formats.includes('dxf')) {
    const { contourDxf } = await import('../exports/dxf.js');
    await folder.add(`${stem}.dxf`, contourDxf(contours, stemOf(result), unit));
  }
}

async function writeProfiles(folder: OutputFolder, owner: Case, figures: Figures): Promise<void> {
  const plots = await figures.profiles(owner);
  const names = fileNamesOf(plots.map(({ profile }) => profile.name));
  for (const [i, { profile, picture }] of plots.entries()) {
    await addPicture(folder, `sections/${owner.name}/${names[i]}`, picture, figures.draw);
    await folder.add(`sections/${owner.name}/${names[i]}.csv`, profileCsv(profile));
  }
}

async function writeAxes(folder: OutputFolder, result: CaseResult, figures: Figures): Promise<void> {
  for (const { axis, picture } of await figures.axes(result)) {
    const stem = `axes/${result.scenarioCase.name}/${axis.quantity.pollutant}`;
    await addPicture(folder, stem, picture, figures.draw);
    await folder.add(`${stem}.csv`, axisCsv(axis));
  }
}

/** Writes one chapter three times: for Excel, for a browser and for Word. Its language is the first case's. */
async function writeDocuments(
  folder: OutputFolder,
  cases: readonly CaseResult[],
  figures: Figures,
  signal?: AbortSignal,
): Promise<void> {
  const { chapterOf, docxBytes, pageHtml, workbookBytes } = await import('../report/writers.js');
  const inIts = <T>(job: () => T): T => inLanguage(cases[0]!.scenarioCase.language, job);
  const chapter = await inIts(() => chapterOf(cases, figures));
  const documents: Record<string, () => Promise<string | Uint8Array>> = {
    // Word's comes first, so that its pictures are drawn while the others are written.
    'report.docx': () => docxBytes(chapter, figures.draw),
    'tables.xlsx': () => workbookBytes(chapter),
    'report.html': () => pageHtml(chapter, cases, figures),
  };
  await inLanes(
    Object.entries(documents).map(
      ([name, write]) =>
        async () =>
          folder.add(name, await inIts(write)),
    ),
    signal,
  );
}

interface WriteOptions {
  only: readonly OutputKind[];
  engine: AssessOptions;
  onProgress?: (share: number) => void;
}

/** Users' names as files in one folder. A name that cannot be a file's, or that clashes, is led by its number. */
function fileNamesOf(names: readonly string[]): string[] {
  const taken = new Set<string>();
  const folded = (name: string): string => name.normalize('NFC').toLowerCase();
  return names.map((name, i) => {
    let chosen = isFolderName(name)
      ? name
      : `${i + 1}-${[...name.replace(/[^\p{L}\p{N}-]/gu, '_')].slice(0, 40).join('')}`;
    while (taken.has(folded(chosen))) chosen = `${i + 1}-${chosen}`;
    taken.add(folded(chosen));
    return chosen;
  });
}

/** Adds the chosen kinds of output to a folder. */
export async function writeOutputs(
  folder: OutputFolder,
  cases: readonly CaseResult[],
  { only, engine, onProgress }: WriteOptions,
): Promise<void> {
  const mapsIn = ({ scenarioCase, grids }: CaseResult): GridResult[] =>
    grids.flatMap((grid) => mapsOf(scenarioCase, grid));
  const drawnTasks = (figures: Figures): Task[] => [
    ...(only.includes('maps') ? cases : []).flatMap((result) => [
      ...mapsIn(result).map((map) => () => writeMap(folder, result.scenarioCase, map, figures)),
      () => writeProfiles(folder, result.scenarioCase, figures),
      () => writeAxes(folder, result, figures),
    ]),
    ...(only.includes('report') ? [() => writeDocuments(folder, cases, figures, engine.signal)] : []),
  ];
  if (only.includes('results')) await writeResults(folder, cases);
  for (const { scenarioCase, grids } of only.includes('grids') ? cases : []) {
    for (const grid of withProjects(grids)) {
      await setImmediate();
      engine.signal?.throwIfAborted();
      await writeGrids(folder, scenarioCase, grid);
    }
  }
  if (!only.includes('maps') && !only.includes('report')) return onProgress?.(1);
  const { Figures } = await import('../figures/cache.js');
  await withDrawing(engine, (draw) => {
    const tasks = drawnTasks(new Figures(cases, engine, draw));
    let done = 0;
    return inLanes(tasks, engine.signal, () => onProgress?.(++done / tasks.length));
  });
  if (!only.includes('report')) return;
  const { indexHtml } = await import('../report/writers.js');
  const { language, title } = cases[0]!.scenarioCase;
  await folder.add(
    'index.html',
    inLanguage(language, () => indexHtml(title, folder.names)),
  );
}
