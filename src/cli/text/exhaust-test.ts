import { limitsText, type TestResult } from '../../exhaust-test/record.js';
import { oneLine } from '../../faults.js';
import { t } from '../../language.js';
import { significant } from '../../wording/numbers.js';
import { headings } from '../../wording/words.js';
import { textTable } from './table.js';

/** What `exhaust-test` prints: the working, the checks, and last the result. */
export function exhaustTestText({
  cycle,
  steps,
  checks,
  emissions,
  fuelConsumption,
  valid,
  reasons,
}: TestResult): string {
  const tableOf = (names: string, rows: string[][]): string[] =>
    rows.length > 0 ? [textTable([headings(names), ...rows])] : [];
  const results = [
    ...Object.entries(emissions),
    ...(fuelConsumption ? [[t`Fuel consumption`, fuelConsumption] as const] : []),
  ];
  const verdict =
    checks.length === 0
      ? t`The record has nothing to hold against a tolerance.`
      : valid
        ? t`Valid: all ${checks.length} checks are passed.`
        : t`INVALID. A scenario will not take this record.`;
  return [
    ...tableOf(
      t`step,meaning,value,unit,note`,
      steps.map(({ key, name, value, unit, standing }) => [
        key,
        name,
        significant(value, 6),
        unit,
        standing === 'recalled' ? t`recalled formula` : '',
      ]),
    ),
    ...tableOf(
      t`check,meaning,value,limits,verdict`,
      checks.map((each) => [
        each.key,
        each.name,
        significant(each.value, 6),
        limitsText(each),
        each.passed ? t`passed` : t`FAILED`,
      ]),
    ),
    ...tableOf(
      `${cycle},${t`value,unit`}`,
      results.map(([name, { value, unit }]) => [name, significant(value, 5), unit]),
    ),
    [verdict, ...reasons.map(oneLine)].join('\n'),
  ].join('\n\n');
}
