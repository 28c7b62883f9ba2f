import { join, parse } from 'node:path';
import { checkOutputFolder, type Writer } from '../folder/output.js';
import { loadScenario, type Scenario } from '../scenario/load.js';

/** A scenario's output folder, checked before any time is spent. By default it is named after the file. */
export function outputOf(
  file: string,
  { out: given, signal }: { out?: string; signal?: AbortSignal },
  suffix = '',
): { out: string; writerOf: (scenario: Scenario) => Writer } {
  const out = given ?? join('output', parse(file).name + suffix);
  checkOutputFolder(out);
  // A fault in a case that is not run must not stop the run.
  const allInputs = async (): Promise<Iterable<string>> =>
    (await loadScenario(file).catch(() => undefined))?.inputs.hashes.keys() ?? [];
  return { out, writerOf: ({ inputs }) => ({ inputs, signal, isShared: given === undefined, allInputs }) };
}
