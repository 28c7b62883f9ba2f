import { InputError, type Place, refuse } from '../faults.js';
import { t } from '../language.js';
import type { Inputs } from '../tables/files.js';
import { childOf, readTree } from '../tables/yaml/tree.js';
import { engineTest } from './engine/test.js';
import { lightVehicleTest } from './light-vehicle/test.js';
import { type Outcome, type ToleranceCheck, Working, type WorkingStep } from './working.js';

const PROCEDURES = { 'light-vehicle': lightVehicleTest, 'off-road-engine': engineTest };

export interface TestResult extends Outcome {
  procedure: keyof typeof PROCEDURES;
  /** Whether every check that the record allows was passed. `reasons` says which were not. */
  valid: boolean;
  reasons: string[];
  steps: WorkingStep[];
  checks: ToleranceCheck[];
}

/** The limits of a check, in words. */
export function limitsText({ min, max, unit }: ToleranceCheck): string {
  const [low, high] = [min, max].map((value) => Number((value ?? 0).toPrecision(6))) as [number, number];
  const suffix = unit && ` ${unit}`;
  return min === undefined
    ? t`at most ${high + suffix}`
    : max === undefined
      ? t`at least ${low + suffix}`
      : t`from ${low} to ${high + suffix}`;
}

/** Reads a test record with its tables, and does its procedure's calculations. */
export async function readRecord(file: string, inputs: Inputs, namedAt: Place = { file }): Promise<TestResult> {
  const tree = await readTree(file, inputs, namedAt);
  const stated = childOf(tree, 'procedure');
  const procedure = (Object.keys(PROCEDURES) as TestResult['procedure'][]).find((name) => name === stated?.value);
  if (!procedure)
    refuse(
      { file, line: stated?.line ?? 1, key: 'procedure' },
      t`This is not a test record of a known procedure.`,
      t`Write procedure: light-vehicle or procedure: off-road-engine.`,
    );
  const working = new Working();
  const outcome = await PROCEDURES[procedure](tree, file, inputs, working);
  const { steps, checks } = working;
  const emissions = Object.entries(outcome.emissions).map(([key, each]) => ({ key, name: key, ...each }));
  const lost = [...steps, ...checks, ...emissions].find(({ value }) => !Number.isFinite(value));
  if (lost)
    throw new InputError([
      {
        file,
        cause: t`"${lost.key}" (${lost.name}) cannot be computed from these values.`,
        remedy: t`Look for a zero, or a value in the wrong unit, among those that it comes from.`,
      },
    ]);
  const reasons = checks
    .filter(({ passed }) => !passed)
    .map(
      (each) =>
        t`${each.name} (${each.key}) is ${`${Number(each.value.toPrecision(6))} ${each.unit}`.trim()}, and must be ${limitsText(each)}.`,
    );
  return { procedure, valid: reasons.length === 0, reasons, ...outcome, steps, checks };
}
