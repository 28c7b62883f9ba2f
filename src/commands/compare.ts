import { z } from 'zod';
import { assess } from '../assessment/assess.js';
import { type AreaOver, type Compared, compareResults } from '../assessment/comparison.js';
import { type Fault, refuse } from '../faults.js';
import { replaceOutput } from '../folder/output.js';
import { runRecord } from '../folder/record.js';
import { t } from '../language.js';
import { loadScenario } from '../scenario/load.js';
import { basisNotes, type Note } from '../wording/notes.js';
import { checkOptions, ENGINE_OPTIONS, type EngineOptions, engineOptionsOf, inLanguageOf } from './options.js';
import { outputOf } from './scenario-output.js';

export interface CompareOptions extends EngineOptions {
  /** By default `output/` and the scenario file's name, with `-compare`. */
  out?: string;
  /** The cases, of which the first is the reference. By default all, in the file's order. */
  cases?: readonly string[];
  /** The contributions to give the area over. By default, the maps' levels. */
  thresholds?: readonly number[];
}

export interface CompareResult {
  reference: string;
  results: Compared[];
  areas: AreaOver[];
  /** Which weather and which vehicle factors served. */
  notes: Note[];
  warnings: Fault[];
  out: string;
  files: string[];
}

const OPTIONS = {
  ...ENGINE_OPTIONS,
  thresholds: z.array(z.number().min(0)).optional().describe('numbers such as 0.001,0.002'),
};

/**
 * Sets cases side by side: a table, maps on one scale, difference maps, plots by year and areas over thresholds.
 *
 * @example
 * const { results } = await compare('site/scenario.yaml', { cases: ['without', 'with'] });
 */
export async function compare(file: string, options: CompareOptions = {}): Promise<CompareResult> {
  return inLanguageOf(options, async () => {
    checkOptions(options, OPTIONS, { file });
    const { out, writerOf } = outputOf(file, options, '-compare');
    const scenario = await loadScenario(file, options.cases);
    if (scenario.cases.length < 2)
      refuse({ file }, t`A comparison needs two cases.`, t`Add \`cases\` to the scenario, and name two or none.`);
    const engine = engineOptionsOf(options);
    const cases = await assess(scenario, engine);
    const results = compareResults(cases);
    const { warnings } = scenario.inputs;
    const { addComparison } = await import('./compare-files.js');
    let areas: AreaOver[] = [];
    const files = await replaceOutput(out, 'compare.json', writerOf(scenario), async (folder) => {
      areas = await addComparison(folder, cases, results, warnings, options);
      return runRecord(scenario, engine, out);
    });
    const notes = scenario.cases.flatMap(basisNotes);
    return { reference: scenario.cases[0]!.name, results, areas, notes, warnings: warnings.list(), out, files };
  });
}
