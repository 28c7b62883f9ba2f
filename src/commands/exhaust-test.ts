import { readRecord, type TestResult } from '../exhaust-test/record.js';
import type { Fault } from '../faults.js';
import { Inputs } from '../tables/files.js';
import { inLanguageOf, type LanguageOptions } from './options.js';

export interface ExhaustTestResult extends TestResult {
  warnings: Fault[];
}

/**
 * Turns a dynamometer's record into emission factors. A test outside its tolerances is given with `valid: false`.
 *
 * @example
 * const { valid, emissions } = await exhaustTest('engine.yaml');
 */
export async function exhaustTest(file: string, options: LanguageOptions = {}): Promise<ExhaustTestResult> {
  return inLanguageOf(options, async () => {
    const inputs = new Inputs();
    return { ...(await readRecord(file, inputs)), warnings: inputs.warnings.list() };
  });
}
