import { backgroundFor, quantitiesOf } from '../../assessment/quantities.js';
import { periodText, t } from '../../language.js';
import type { Case } from '../../scenario/model.js';
import { periodName, substanceName, unitText } from '../terms.js';
import { asGiven, type Block, inputTable } from './blocks.js';

export function backgroundBlocks(cases: readonly Case[]): Block[] {
  const hasOwn = cases.some(({ receptors, background }) =>
    receptors.some((each) => JSON.stringify(each.background) !== JSON.stringify(background)),
  );
  const stated = inputTable(
    cases,
    {
      topic: t`Background`,
      caption: t`Background`,
      headings: [t`Pollutant`, t`Period`, t`Value`, t`Unit`],
      notes: hasOwn ? [t`Some receptors have their own, which the results show.`] : [],
    },
    (owner) =>
      quantitiesOf(owner).flatMap((each) => {
        const value = backgroundFor(each, owner, owner.background);
        return value === undefined
          ? []
          : [[substanceName(each.pollutant), periodName(each.period), asGiven(value), unitText(each.unit)]];
      }),
  );
  const measured = inputTable(
    cases,
    {
      topic: t`Measurements`,
      caption: t`Measurements behind the background`,
      headings: [t`Pollutant`, t`Station`, t`Period`, t`Valid hours`, t`Mean (ppm or mg/m³)`],
    },
    (owner) =>
      owner.measured.map(({ pollutant, station, period, hours, mean }) => [
        substanceName(pollutant),
        station || undefined,
        periodText(period),
        asGiven(hours),
        asGiven(mean),
      ]),
  );
  return [...stated, ...measured];
}
