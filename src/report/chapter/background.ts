import { groups } from 'd3-array';
import { substanceOf } from '../../../data/substances.js';
import { backgroundFor, quantitiesOf, type Quantity } from '../../assessment/quantities.js';
import { periodText, t } from '../../language.js';
import { type Case, isOneHour, type Period } from '../../scenario/model.js';
import { namedIn, periodName, substanceName, unitText } from '../../wording/terms.js';
import { type Block, inputTable } from './blocks.js';
import { asGiven } from './cells.js';

/** Conditions that all have one background of a pollutant share its row. */
function statedQuantities(owner: Case): (Quantity & { shownAs?: Period })[] {
  return groups(quantitiesOf(owner), ({ pollutant, period }) => `${pollutant} ${isOneHour(period) || period}`).flatMap(
    ([, alike]) =>
      alike.length > 1 && new Set(alike.map((each) => backgroundFor(each, owner, owner.background))).size === 1
        ? [{ ...alike[0]!, shownAs: 'one-hour' as const }]
        : alike,
  );
}

export function backgroundBlocks(cases: readonly Case[]): Block[] {
  const stated = inputTable(
    cases,
    { caption: t`Background`, headings: [t`Receptor`, t`Pollutant`, t`Period`, t`Value`, t`Unit`] },
    (owner) =>
      statedQuantities(owner).flatMap((each) => {
        const general = backgroundFor(each, owner, owner.background);
        const own = owner.receptors
          .map(({ name, section, background }) => ({
            name: section?.name ?? name,
            value: backgroundFor(each, owner, background),
          }))
          .filter(({ value }) => value !== general);
        return [{ name: undefined, value: general }, ...new Map(own.map((row) => [row.name, row])).values()]
          .filter(({ value }) => value !== undefined)
          .map(({ name, value }) => [
            name,
            substanceName(each),
            periodName(each.shownAs ?? each.period),
            asGiven(value),
            unitText(each.unit),
          ]);
      }),
  );
  const measured = inputTable(
    cases,
    {
      topic: t`Measurements`,
      caption: t`Measurements behind the background`,
      headings: [t`Pollutant`, t`Station`, t`Period`, t`Valid hours`, t`Mean`, t`Unit`],
    },
    (owner) =>
      owner.measured.map(({ pollutant, station, period, hours, mean }) => [
        substanceName(namedIn(owner, pollutant)),
        station || undefined,
        periodText(period),
        asGiven(hours),
        asGiven(mean),
        unitText(substanceOf(pollutant, owner).unit),
      ]),
  );
  return [...stated, ...measured];
}
