import { groups } from 'd3-array';
import { isPrecursor, SUBSTANCES } from '../../../data/substances.js';
import { backgroundFor, quantitiesOf, type Quantity, quantityOf } from '../../assessment/quantities.js';
import { periodText, t } from '../../language.js';
import { rankOf, summarise } from '../../monitoring/statistics.js';
import { type Case, isOneHour, type MeasuredBackground, type Period } from '../../scenario/model.js';
import { periodName } from '../../wording/terms.js';
import { type Block, table } from './blocks.js';
import { inputTable } from './by-case.js';
import { asGiven, type Cell, digits } from './cells.js';
import { distinct, nameWithUnit } from './uses.js';

const hasOwn = (owner: Case): boolean =>
  quantitiesOf(owner).some((each) =>
    owner.receptors.some(
      ({ background }) => backgroundFor(each, owner, background) !== backgroundFor(each, owner, owner.background),
    ),
  );

/** Conditions that all have one background of a pollutant share its row. */
function statedQuantities(owner: Case): (Quantity & { shownAs?: Period })[] {
  return groups(quantitiesOf(owner), ({ pollutant, period }) => `${pollutant} ${isOneHour(period) || period}`).flatMap(
    ([, alike]) =>
      alike.length > 1 && new Set(alike.map((each) => backgroundFor(each, owner, owner.background))).size === 1
        ? [{ ...alike[0]!, shownAs: 'one-hour' as const }]
        : alike,
  );
}

function measuredRow(owner: Case, { pollutant, station, period, hours, mean, readings }: MeasuredBackground): Cell[] {
  const found = summarise(pollutant, readings, { first: readings[0]![0], last: readings.at(-1)![0] });
  const rank = isPrecursor(pollutant, SUBSTANCES) ? 'percentile98' : rankOf(pollutant);
  return [
    ...[station || undefined, periodText(period), nameWithUnit(quantityOf(owner, pollutant, 'year')), asGiven(hours)],
    ...[digits(mean), digits(found[rank], 3), asGiven(found.summaries[0]!.highestHour.value)],
  ];
}

export function backgroundBlocks(cases: readonly Case[]): Block[] {
  const others = cases.some(hasOwn) ? t`All others` : undefined;
  const stated = inputTable(
    cases,
    { caption: t`Background`, headings: [t`Period`, t`Pollutant`, t`Receptor`, t`Value`] },
    (owner) =>
      statedQuantities(owner).flatMap((each) => {
        const general = backgroundFor(each, owner, owner.background);
        const own = owner.receptors
          .map(({ name, section, background }) => ({
            name: section?.name ?? name,
            value: backgroundFor(each, owner, background),
          }))
          .filter(({ value }) => value !== general);
        return [{ name: others, value: general }, ...new Map(own.map((row) => [row.name, row])).values()]
          .filter(({ value }) => value !== undefined)
          .map(({ name, value }) => [
            periodName(each.shownAs ?? each.period),
            nameWithUnit(each),
            name,
            asGiven(value),
          ]);
      }),
  );
  const measured = distinct(cases, (owner) => owner.measured.map((each) => measuredRow(owner, each)));
  return [
    ...table({
      topic: t`Measurements`,
      caption: t`Measurements behind the background`,
      headings: [t`Station`, t`Period`, t`Pollutant`, t`Valid hours`, t`Mean`, t`Daily value`, t`Highest hour`],
      rows: measured.map(({ item }) => item),
      notes: [
        t`The daily value is the 98% value of daily means for NOx and NO2, and otherwise their 2% exclusion value.`,
      ],
    }),
    ...stated,
  ];
}
