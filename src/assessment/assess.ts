import { sum } from 'd3-array';
import { contributionsAt, type EngineOptions, gridFields, type GridFields } from '../engine/contributions.js';
import { receptorCount } from '../engine/tiles.js';
import { listSome, type Warnings } from '../faults.js';
import { covers } from '../geometry/grid.js';
import { insideTest } from '../geometry/polygon.js';
import type { Scenario } from '../scenario/load.js';
import { type Case, GRID_MAXIMUM } from '../scenario/model.js';
import { assessGrid, type GridResult } from './grid.js';
import { assessReceptor, type Result } from './receptor.js';

export interface CaseResult {
  scenarioCase: Case;
  results: Result[];
  grids: GridResult[];
}

export interface AssessOptions extends Omit<EngineOptions, 'onTile'> {
  /** Called with the share of the computing that is done, from 0 to 1. */
  onProgress?: (share: number) => void;
}

function warnOfNo2AboveNox({ scenarioCase, results, grids }: CaseResult, warnings: Warnings): void {
  const nox = new Map(
    results.filter((each) => each.pollutant === 'NOx').map((each) => [each.receptor, each.contribution]),
  );
  const places = results
    .filter((each) => each.pollutant === 'NO2' && each.contribution > nox.get(each.receptor)!)
    .map((each) => each.receptor);
  const [gridNo2, gridNox] = ['NO2', 'NOx'].map((name) => grids.find((each) => each.pollutant === name)?.contribution);
  if (gridNo2?.some((value, i) => value > gridNox![i]!)) places.push('part of the grid');
  if (places.length === 0) return;
  warnings.add(
    scenarioCase.place,
    `${scenarioCase.conversion.no2.method} gives more NO2 than NOx at ${listSome(places)}, as it does in clean air.`,
    'Its answer is kept. Check the NOx background, or use no2: ratio.',
  );
}

/** A named receptor above the grid's maximum shows that the grid has missed the peak. */
function warnOfMissedPeak({ scenarioCase, results, grids }: CaseResult, warnings: Warnings): void {
  const isInside = scenarioCase.siteBoundary && insideTest(scenarioCase.siteBoundary);
  const higher = grids.flatMap(({ pollutant, grid, maximum }) =>
    results.filter(
      ({ x, y, z, ...each }) =>
        each.pollutant === pollutant &&
        z === grid.heightM &&
        covers(grid, [x, y]) &&
        !isInside?.([x, y]) &&
        each.contribution > 1.1 * maximum.value,
    ),
  );
  if (higher.length === 0) return;
  const names = listSome([...new Set(higher.map((each) => each.receptor))]);
  warnings.add(
    scenarioCase.place,
    `The grid's maximum is below the value at ${names}, so the grid misses the peak.`,
    'Make its `spacing` finer.',
  );
}

async function assessCase(
  scenarioCase: Case,
  fields: GridFields | undefined,
  options: EngineOptions,
): Promise<CaseResult> {
  const { pollutants, receptors, grid, background } = scenarioCase;
  const grids = grid && fields ? pollutants.map((each) => assessGrid(scenarioCase, grid, each, fields)) : [];
  const maxima = grids.map(({ maximum, grid }) => ({
    name: GRID_MAXIMUM,
    at: maximum.at,
    heightM: grid.heightM,
    background,
  }));
  const named = await contributionsAt(scenarioCase, receptors, options);
  const atMaxima = await contributionsAt(scenarioCase, maxima, { ...options, onTile: undefined });
  const results = [
    ...receptors.flatMap((receptor, r) =>
      pollutants.map((each) => assessReceptor(scenarioCase, receptor, each, named[r]!)),
    ),
    ...maxima.map((receptor, p) => assessReceptor(scenarioCase, receptor, pollutants[p]!, atMaxima[p]!)),
  ];
  return { scenarioCase, results, grids };
}

/** Computes and judges every case of a scenario. */
export async function assess(
  { cases, inputs }: Scenario,
  { onProgress, ...options }: AssessOptions,
): Promise<CaseResult[]> {
  const grids = new Map(
    cases.flatMap(({ grid }) => (grid ? [[JSON.stringify(grid), receptorCount(grid)] as const] : [])),
  );
  const total = sum(grids.values()) + sum(cases, ({ receptors }) => receptors.length);
  let done = 0;
  const engine = { ...options, onTile: (count: number) => onProgress?.((done += count) / total) };
  const fields = await gridFields(cases, engine);
  const results: CaseResult[] = [];
  for (const scenarioCase of cases) {
    results.push(await assessCase(scenarioCase, fields.get(scenarioCase), engine));
    for (const warn of [warnOfNo2AboveNox, warnOfMissedPeak]) warn(results.at(-1)!, inputs.warnings);
  }
  return results;
}
