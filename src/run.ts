import { join, parse } from 'node:path';
import { assess } from './assessment/assess.js';
import type { Result } from './assessment/receptor.js';
import { type Backend, BACKENDS } from './engine/job.js';
import { type Fault, refuse } from './faults.js';
import { checkOutputFolder, OutputFolder } from './report/output-folder.js';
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
  warnings: Fault[];
  /** The output folder. */
  out: string;
  /** The files written, as paths inside that folder. */
  files: string[];
}

const MOST_WORKERS = 256;

function checkOptions(file: string, { backend, only, workers }: RunOptions): void {
  if (backend !== undefined && !BACKENDS.includes(backend)) {
    refuse({ file }, `This version has no back end "${backend}".`, `Use ${BACKENDS.join(' or ')}.`);
  }
  const unknown = only?.find((kind) => !OUTPUT_KINDS.includes(kind));
  if (unknown !== undefined) {
    refuse({ file }, `This version has no output "${unknown}".`, `Choose from ${OUTPUT_KINDS.join(', ')}.`);
  }
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS)) {
    refuse({ file }, 'The number of workers cannot be used.', `Give a whole number from 1 to ${MOST_WORKERS}.`);
  }
}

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
  checkOptions(file, options);
  checkOutputFolder(out);
  const scenario = await loadScenario(file, options.case);
  const cases = await assess(scenario, { backend, workers, signal, onProgress: progress('computing') });
  const folder = new OutputFolder(out, 'run.json');
  const earlier = folder.earlierRecord().scenario;
  if (options.out === undefined && typeof earlier === 'string' && earlier !== portablePath(out, file)) {
    const cause = `This replaces the output of another scenario, "${join(out, earlier)}".`;
    scenario.inputs.warnings.add({ file }, cause, 'Give each scenario its own folder with --out.');
  }
  try {
    await writeOutputs(folder, cases, { only, signal, onProgress: progress('writing') });
    signal?.throwIfAborted();
    const files = await folder.commit(runRecord(scenario, backend, out));
    return { results: cases.flatMap((each) => each.results), warnings: scenario.inputs.warnings.list(), out, files };
  } finally {
    folder.close();
  }
}
