// Emission factors that a test record stands for.
import { dirname, isAbsolute, join } from 'node:path';
import { ENGINE_SUBSTANCES } from '../../data/machinery.js';
import { type Emitted, substanceOf } from '../../data/substances.js';
import type { TestResult } from '../exhaust-test/record.js';
import { type Place, refuse } from '../faults.js';
import { t } from '../language.js';
import type { Inputs } from '../tables/files.js';

/** In a cell or a property, a record is named by its file alone. */
export const RECORD_NAME = /\.ya?ml$/i;

/** A valid test of the kind that is needed. Its path starts from the file that names it. */
export async function validRecord(
  name: string,
  namedAt: Place,
  procedure: TestResult['procedure'],
  inputs: Inputs,
): Promise<TestResult> {
  const path = name.trim().replaceAll('\\', '/');
  const file = isAbsolute(path) ? path : join(dirname(namedAt.file), path);
  const record = await inputs.once(`record ${file}`, async () =>
    (await import('../exhaust-test/record.js')).readRecord(file, inputs, namedAt),
  );
  if (record.procedure !== procedure)
    refuse(namedAt, t`"${file}" is a test of the kind ${record.procedure}.`, t`Name one of the kind ${procedure}.`);
  if (!record.valid)
    refuse(
      namedAt,
      t`The test "${file}" is invalid: ${record.reasons[0]!}`,
      t`\`kazashimo exhaust-test\` shows every check. Name a valid test.`,
    );
  return record;
}

export interface UsedRecord {
  name: string;
  /** Whether its working has a formula that is recalled. */
  hasRecalled: boolean;
}

const testedAs = (of: Emitted | 'cycle_fuel'): string => (of === 'cycle_fuel' ? of : (substanceOf(of).testedAs ?? of));

export function testedValue(test: TestResult, of: Emitted | 'cycle_fuel'): { value: number } | undefined {
  return of === 'cycle_fuel' ? test.fuelConsumption : test.emissions[testedAs(of)];
}

/** A record's g/km or g/kWh. `cycle_fuel` is its fuel consumption. */
export async function recordedFactor(
  name: string,
  namedAt: Place,
  procedure: TestResult['procedure'],
  of: Emitted | 'cycle_fuel',
  inputs: Inputs,
): Promise<{ factor: number; record: UsedRecord }> {
  const test = await validRecord(name, namedAt, procedure, inputs);
  const value = testedValue(test, of)?.value;
  if (value! >= 0)
    return {
      factor: value!,
      record: { name, hasRecalled: test.steps.some(({ standing }) => standing === 'recalled') },
    };
  const keys = [...ENGINE_SUBSTANCES, 'cycle_fuel'].map((key) => `${key}: ${key === of ? '…' : `{ record: ${name} }`}`);
  return refuse(
    namedAt,
    t`The test "${name}" gives no ${testedAs(of)} of 0 or more.`,
    procedure === 'light-vehicle'
      ? t`Give that factor as a number.`
      : t`Give that factor as a number, and keep the others: factors: { ${keys.join(', ')} }.`,
  );
}
