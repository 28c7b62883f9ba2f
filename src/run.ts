import { join, parse } from 'node:path';
import { z } from 'zod';
import { assess } from './assessment/assess.js';
import type { Result } from './assessment/receptor.js';
import { type Backend, BACKENDS } from './engine/job.js';
import type { Fault } from './faults.js';
import { checkOptions } from './options.js';
import { notesOf } from './report/notes.js';
import { checkOutputFolder, replaceOutput } from './report/output-folder.js';
import { OUTPUT_KINDS, type OutputKind, writeOutputs } from './report/outputs.js';
import { portablePath, runRecord } from './report/run-record.js';
import { loadScenario } from './scenario/load.js';

export interface RunOptions {
  /** The output folder. By default `output/` and the scenario file's name without its ending. */
  out?: string;
  /** Run this case alone. */
  case?: string;
  /** Write only these kinds of output. `run.json` is always written. */
  only?: readonly OutputKind[];
  /** `cpu` by default. */
  backend?: Backend;
  /** By default, small jobs stay in this thread and large ones use every core. */
  workers?: number;
  /** Stops the run, and leaves earlier output as it was. */
  signal?: AbortSignal;
  /** `share` runs from 0 to 1 in each stage. */
  onProgress?: (progress: { stage: 'computing' | 'writing'; share: number }) => void;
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
  backend: z.enum(BACKENDS).optional().describe(BACKENDS.join(' or ')),
  only: z
    .array(z.enum(OUTPUT_KINDS))
    .optional()
    .describe(`some of ${OUTPUT_KINDS.join(', ')}`),
  workers: z.int().min(1).max(256).optional().describe('a whole number from 1 to 256'),
};

/**
 * Computes a scenario and writes its output. Throws an `InputError` for bad input. Whatever goes wrong, earlier output
 * stays whole.
 *
 * @example
 * const { results } = await run('site/scenario.yaml', { out: 'site/output', only: ['results'] });
 */
export async function run(file: string, options: RunOptions = {}): Promise<RunResult> {
  const { out = join('output', parse(file).name), only = OUTPUT_KINDS, backend = 'cpu', workers, signal } = options;
  const progress = (stage: 'computing' | 'writing') => (share: number) => options.onProgress?.({ stage, share });
  checkOptions(options, OPTIONS, { file });
  checkOutputFolder(out);
  const scenario = await loadScenario(file, options.case);
  const cases = await assess(scenario, { backend, workers, signal, onProgress: progress('computing') });
  const files = await replaceOutput(out, 'run.json', scenario.inputs, async (folder) => {
    const earlier = folder.earlierRecord().scenario;
    if (options.out === undefined && typeof earlier === 'string' && earlier !== portablePath(out, file)) {
      const cause = `This replaces the output of another scenario, "${join(out, earlier)}".`;
      scenario.inputs.warnings.add({ file }, cause, 'Give each scenario its own folder with --out.');
    }
    await writeOutputs(folder, cases, { only, signal, onProgress: progress('writing') });
    signal?.throwIfAborted();
    return runRecord(scenario, backend, out);
  });
  return {
    results: cases.flatMap((each) => each.results),
    notes: scenario.cases.flatMap(notesOf),
    warnings: scenario.inputs.warnings.list(),
    out,
    files,
  };
}
