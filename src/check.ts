import { type Fault, InputError } from './faults.js';
import { checkOptions, inLanguageOf, LANGUAGE_OPTIONS, type LanguageOptions } from './options.js';
import { loadScenario } from './scenario/load.js';

export interface CheckResult {
  /** Empty if the scenario can be run. */
  faults: Fault[];
  /** Warnings and the cases' names come once there are no faults. */
  warnings: Fault[];
  cases: string[];
}

/** Finds every fault in a scenario and its tables, without computing. */
export async function check(file: string, options: LanguageOptions = {}): Promise<CheckResult> {
  return inLanguageOf(options, async () => {
    try {
      checkOptions(options, LANGUAGE_OPTIONS, { file });
      const { cases, inputs } = await loadScenario(file);
      return { faults: [], warnings: inputs.warnings.list(), cases: cases.map(({ name }) => name) };
    } catch (error) {
      if (error instanceof InputError) return { faults: [...error.faults], warnings: [], cases: [] };
      throw error;
    }
  });
}
