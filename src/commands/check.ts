import { type Fault, InputError } from '../faults.js';
import { changedInputs, readRunRecord } from '../folder/changed-inputs.js';
import { loadScenario } from '../scenario/load.js';
import { checkOptions, inLanguageOf, LANGUAGE_OPTIONS, type LanguageOptions } from './options.js';

export interface CheckOptions extends LanguageOptions {
  /** A run's `run.json`. Each input that has changed since that run is then a fault. */
  against?: string;
}

export interface CheckResult {
  /** Empty if the scenario can be run. */
  faults: Fault[];
  /** Warnings and the cases' names come once there are no faults. */
  warnings: Fault[];
  cases: string[];
}

/** Finds every fault in a scenario and its tables, without computing. */
export async function check(file: string, options: CheckOptions = {}): Promise<CheckResult> {
  return inLanguageOf(options, async () => {
    try {
      checkOptions(options, LANGUAGE_OPTIONS, { file });
      const record = options.against === undefined ? undefined : await readRunRecord(options.against);
      const ran = record?.cases.map(({ name }) => name);
      // A case of that run may have been removed since, which is then reported as a change to the file.
      const scenario = await loadScenario(file, (all) => (ran?.every((name) => all.includes(name)) ? ran : all));
      const { cases, inputs } = scenario;
      return {
        faults: record ? changedInputs(scenario, record.inputs) : [],
        warnings: inputs.warnings.list(),
        cases: cases.map(({ name }) => name),
      };
    } catch (error) {
      if (error instanceof InputError) return { faults: [...error.faults], warnings: [], cases: [] };
      throw error;
    }
  });
}
