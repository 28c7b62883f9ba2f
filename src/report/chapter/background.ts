import { backgroundFor, quantitiesOf } from '../../assessment/quantities.js';
import { periodText, t } from '../../language.js';
import type { Case } from '../../scenario/model.js';
import { periodName, substanceName, unitText } from '../../wording/terms.js';
import { type Block, inputTable } from './blocks.js';
import { asGiven } from './cells.js';

export function backgroundBlocks(cases: readonly Case[]): Block[] {
  const stated = inputTable(
    cases,
    { caption: t`Background`, headings: [t`Receptor`, t`Pollutant`, t`Period`, t`Value`, t`Unit`] },
    (owner) =>
      quantitiesOf(owner).flatMap((each) => {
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
            substanceName(each.pollutant),
            periodName(each.period),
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
