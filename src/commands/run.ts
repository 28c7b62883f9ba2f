import { z } from 'zod';
import { assess } from '../assessment/assess.js';
import type { Result } from '../assessment/receptor.js';
import type { Fault } from '../faults.js';
import { replaceOutput } from '../folder/output.js';
import { runRecord } from '../folder/record.js';
import { loadScenario } from '../scenario/load.js';
import { notesOf } from '../wording/notes.js';
import { checkOptions, ENGINE_OPTIONS, type EngineOptions, engineOptionsOf, inLanguageOf } from './options.js';
import { OUTPUT_KINDS, type OutputKind, writeOutputs } from './run-files.js';
import { outputOf } from './scenario-output.js';
import { addTiles } from './tiles/add.js';

export interface RunOptions extends EngineOptions {
  /** The output folder. By default `output/` and the scenario file's name without its ending. */
  out?: string;
  /** Run this case alone. */
  case?: string;
  /** Write only these kinds of output. `run.json` is always written. */
  only?: readonly OutputKind[];
}

export interface RunResult {
  results: Result[];
  /** What was derived from observations, in words: the weather used, measured backgrounds and fits. */
  notes: { case: string; text: string }[];
  warnings: Fault[];
  /** The output folder. */
  out: string;
  /** The files written, as paths inside that folder. */
  files: string[];
}

const OPTIONS = {
  ...ENGINE_OPTIONS,
  only: z.array(z.enum(OUTPUT_KINDS)).optional().describe('some of results, grids, maps, report'),
};

/**
 * Computes a scenario and writes its output. Throws an `InputError` for bad input. Whatever goes wrong, no earlier
 * output is lost.
 *
 * @example
 * const { results } = await run('site/scenario.yaml', { out: 'site/output', only: ['results'] });
 */
export async function run(file: string, options: RunOptions = {}): Promise<RunResult> {
  return inLanguageOf(options, async () => {
    const { only = OUTPUT_KINDS } = options;
    const engine = engineOptionsOf(options);
    checkOptions(options, OPTIONS, { file });
    const { out, writerOf } = outputOf(file, options);
    const scenario = await loadScenario(file, options.case);
    if (only.includes('maps') || only.includes('report')) await addTiles(scenario, options.signal);
    const cases = await assess(scenario, engine);
    const files = await replaceOutput(out, 'run.json', writerOf(scenario), async (folder) => {
      await writeOutputs(folder, cases, {
        only,
        engine,
        onProgress: (share) => options.onProgress?.({ stage: 'writing', share }),
      });
      return runRecord(scenario, engine, out);
    });
    return {
      results: cases.flatMap((each) => each.results),
      notes: scenario.cases.flatMap(notesOf),
      warnings: scenario.inputs.warnings.list(),
      out,
      files,
    };
  });
}
