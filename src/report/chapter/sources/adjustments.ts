// How the sources were brought to the time that is assessed.
import { spanName } from '../../../emissions/schedule.js';
import { periodText, t } from '../../../language.js';
import type { Case } from '../../../scenario/model.js';
import { builtInTables } from '../../../wording/notes.js';
import { groupName } from '../../../wording/terms.js';
import { type Block, heading, inputTable, when } from '../blocks.js';
import { asGiven, digits } from '../cells.js';

export function adjustmentBlocks(cases: readonly Case[]): Block[] {
  const applied = inputTable(
    cases,
    { topic: t`Time assessed`, caption: t`The time assessed, growth and scaling`, headings: [t`Item`, t`Value`] },
    ({ year, schedule, adjustments: { growth, scale }, ...sources }) => [
      ...(year ? [[t`Year assessed`, asGiven(year)]] : []),
      ...(schedule ? [[t`Months of the schedule`, periodText(spanName(schedule.plan, schedule.span))]] : []),
      ...(schedule?.weatherMonths ? [[t`Months of the weather`, schedule.weatherMonths.join(', ')]] : []),
      ...builtInTables(sources).map((each) => [
        t`Built-in table of vehicles' factors for ${each.year}`,
        asGiven(each.tableYear),
      ]),
      ...Object.entries(growth?.traffic ?? {}).map(([group, percent]) => [
        t`Growth of ${groupName(group)} traffic from ${growth!.from} (% a year)`,
        asGiven(percent),
      ]),
      ...Object.entries(growth?.background ?? {}).map(([name, percent]) => [
        t`Growth of the ${name} background from ${growth!.from} (% a year)`,
        asGiven(percent),
      ]),
      ...Object.entries(scale ?? {}).map(([group, factor]) => [t`Factor on ${groupName(group)}`, asGiven(factor)]),
    ],
  );
  const monthly = inputTable(
    cases,
    {
      topic: t`Monthly emission`,
      caption: t`The schedule's emission by month`,
      headings: [t`Source`, t`Pollutant`, t`Month`, 'kg'],
      mostRows: 0,
    },
    ({ schedule }) =>
      (schedule?.monthly ?? []).flatMap(({ source, pollutant, kg }) =>
        kg.map((value, i) => [source, pollutant, schedule!.plan.months[i], digits(value)]),
      ),
  );
  return when(applied.length, () => [heading(t`Time assessed`), ...applied, ...monthly]);
}
