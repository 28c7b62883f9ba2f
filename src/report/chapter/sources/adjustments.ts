// How the sources were brought to the time that is assessed.
import type { WorkPlan } from '../../../emissions/schedule.js';
import { periodText, t, yearText } from '../../../language.js';
import type { Case } from '../../../scenario/model.js';
import { groupName } from '../../../wording/terms.js';
import { type Block, table } from '../blocks.js';
import { inputTable } from '../by-case.js';
import { asGiven, digits } from '../cells.js';
import { distinct, inCases } from '../uses.js';

export function adjustmentTable(cases: readonly Case[]): Block[] {
  return inputTable(
    cases,
    { caption: t`Growth and scaling`, headings: [t`Item`, t`Value`] },
    ({ adjustments: { growth, scale } }) => [
      ...Object.entries(growth?.traffic ?? {}).map(([group, percent]) => [
        t`Growth of ${groupName(group)} traffic from ${yearText(growth!.from)} (% a year)`,
        asGiven(percent),
      ]),
      ...Object.entries(growth?.background ?? {}).map(([name, percent]) => [
        t`Growth of the ${name} background from ${yearText(growth!.from)} (% a year)`,
        asGiven(percent),
      ]),
      ...Object.entries(scale ?? {}).map(([group, factor]) => [t`Factor on ${groupName(group)}`, asGiven(factor)]),
    ],
  );
}

/** The months run down. Where every source has the same working days, they are one column. */
function planTable({ months, work }: WorkPlan, caption: string): Block[] {
  const daysIn = (i: number): number[] => [
    ...new Set([...work.values()].flatMap(({ count, days }) => (count[i] ? days[i]! : []))),
  ];
  const isShared = months.every((_, i) => daysIn(i).length <= 1);
  return table({
    topic: t`Schedule`,
    caption,
    headings: [t`Month`, t`Working days`, ...work.keys()],
    rows: months.map((month, i) => [
      periodText(month),
      isShared ? asGiven(daysIn(i)[0] ?? 0) : undefined,
      ...[...work.values()].map(({ count, days }) => asGiven(isShared ? count[i] : count[i]! * days[i]!)),
    ]),
    notes: [
      isShared ? t`Each number is how many of the source work at once.` : t`Each number is the month's count × days.`,
    ],
    isAppended: true,
  });
}

export function scheduleTables(cases: readonly Case[]): Block[] {
  const plans = distinct(
    cases,
    ({ schedule }) => [schedule!.plan],
    ({ months, work }) => JSON.stringify([months, [...work]]),
  );
  return [
    ...plans.flatMap(({ item, cases: some }) => planTable(item, inCases(t`Schedule of the works`, some, cases))),
    ...inputTable(
      cases,
      {
        topic: t`Monthly emission`,
        caption: t`The schedule's emission by month`,
        headings: [t`Source`, t`Pollutant`, t`Month`, 'kg'],
        mostRows: 0,
      },
      ({ schedule }) =>
        schedule!.monthly.flatMap(({ source, pollutant, kg }) =>
          kg.map((value, i) => [source, pollutant, schedule!.plan.months[i], digits(value)]),
        ),
    ),
  ];
}
