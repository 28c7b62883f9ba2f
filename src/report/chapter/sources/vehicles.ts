// What roads and car parks have in common: vehicles by day and by hour, and their factors' tables.
import { extent, sum } from 'd3-array';
import type { Counts, Traffic } from '../../../emissions/road-emission.js';
import { t, yearText } from '../../../language.js';
import type { Case, RoadFactors } from '../../../scenario/model.js';
import { HOURS } from '../../../tables/hours.js';
import { builtInTables } from '../../../wording/notes.js';
import { type Block, paragraph, table, when } from '../blocks.js';
import { asGiven, type Cell, places } from '../cells.js';
import { distinct, vehicleClasses } from '../uses.js';

export function lookedUpBy(factors: readonly RoadFactors[]): Cell[] {
  const { tableYear, speedsKmH } = factors.find(({ lookedUp }) => lookedUp)?.lookedUp ?? {};
  return [
    asGiven(tableYear),
    speedsKmH?.length === 1 ? asGiven(speedsKmH[0]) : speedsKmH && extent(speedsKmH).join('–'),
  ];
}

/** Which built-in table served which year. */
export function tableYears(cases: readonly Case[]): Block[] {
  const sentences = cases
    .flatMap(builtInTables)
    .map(({ year, tableYear }) =>
      year === tableYear
        ? t`The emission factors are those for ${yearText(tableYear)}.`
        : t`For ${yearText(year)}, the emission factors are those for ${yearText(tableYear)}, the latest table before it.`,
    );
  return when(sentences.length, () => [paragraph(...new Set(sentences))]);
}

/** The weekday and the holiday where there are both, and the year's mean day, which is named if `isNamed`. */
export function daysOf({ days, ...mean }: Traffic, isNamed: boolean): [name: string | undefined, Counts][] {
  const both: [string, Counts][] = days
    ? [
        [t`Weekday (${365 - days.holidaysPerYear} days)`, days.weekday],
        [t`Holiday (${days.holidaysPerYear} days)`, days.holiday],
      ]
    : [];
  return [...both, [isNamed ? t`Mean day` : undefined, mean]];
}

/** A network's hours are left to the workbook. */
const MOST_FLOWS = 16;

/** For the appendix, with the hours down. Each distinct flow stands once. */
export function trafficByHour(
  cases: readonly Case[],
  caption: string,
  flowsOf: (owner: Case) => (readonly [name: string, Traffic])[],
): Block[] {
  const flows = distinct(cases, (owner) =>
    flowsOf(owner).flatMap(([name, traffic]) =>
      daysOf(traffic, false)
        .slice(0, 2)
        .map(([day, counts]) => ({ name: [name, day ?? []].flat().join(' '), counts })),
    ),
  );
  const columns = (flows.length > MOST_FLOWS ? [] : flows).flatMap(({ item: { name, counts }, cases: some }) => {
    const hasTwin = flows.filter(({ item }) => item.name === name).length > 1;
    return vehicleClasses().map(([kind, label]) => ({
      heading: `${hasTwin ? t`${name} (${some[0]!})` : name} ${label}`,
      counts: [...counts[kind], sum(counts[kind])],
    }));
  });
  return when(columns.length, () =>
    table({
      ...{ caption, isAppended: true, notes: [t`The unit is vehicles an hour.`] },
      headings: [t`Hour`, ...columns.map((each) => each.heading)],
      rows: [...HOURS.map((hour) => `${hour - 1}–${hour}`), t`Sum`].map((name, i) => [
        name,
        ...columns.map(({ counts }) => places(counts[i], counts.every(Number.isInteger) ? 0 : 1)),
      ]),
    }),
  );
}
