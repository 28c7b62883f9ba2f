// A section's receptor, and what its working has in common by either road model.
import { sum } from 'd3-array';
import { substanceOf } from '../../../../data/substances.js';
import type { Result } from '../../../assessment/receptor.js';
import type { WeighedBase } from '../../../assessment/road-base.js';
import { t } from '../../../language.js';
import type { Case, Road } from '../../../scenario/model.js';
import { HOURS } from '../../../tables/hours.js';
import { groupName, unitText } from '../../../wording/terms.js';
import { type Block, table } from '../blocks.js';
import { asGiven, type Cell, digits } from '../cells.js';

export interface Side {
  owner: Case;
  /** Its cells under `sideHeadings`. */
  key: Cell[];
  road: Road;
  bases: WeighedBase[];
  results: Result[];
}

export const sideHeadings = (): string[] => [t`Case`, t`Receptor`];

export const exact = (value: number): Cell => digits(value, 5);

/** Each hour's concentration is its emission times the sum of some terms, which stand under `headings`. */
export function hourlyTable(
  sides: readonly Side[],
  caption: string,
  headings: readonly string[],
  equation: string,
  termsOf: (bases: readonly WeighedBase[], hour: number) => number[],
): Block[] {
  return table({
    topic: t`Hourly sums`,
    caption,
    headings: [...sideHeadings(), t`Pollutant`, t`Group`, t`Hour`, ...headings, 'Qt (ml/m·s, mg/m·s)', 'Ct', t`Unit`],
    rows: sides.flatMap(({ owner, key, road, bases }) => {
      const termsByHour = HOURS.map((hour) => termsOf(bases, hour));
      return road.emissions.flatMap(({ pollutant, group, byHour }) =>
        termsByHour.map((terms, i) => [
          ...[...key, pollutant, groupName(group), asGiven(i + 1)],
          ...[...terms, byHour[i]!, sum(terms) * byHour[i]!].map(exact),
          unitText(substanceOf(pollutant, owner).unit),
        ]),
      );
    }),
    notes: [equation, t`Hour 8 is 7:00 to 8:00.`],
    mostRows: 0,
  });
}
