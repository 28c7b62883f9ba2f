// The similarity model's working: each hour's air, and what a section gets in each air.
import { groups, sum } from 'd3-array';
import { hourTerms } from '../../../dispersion/road-annual.js';
import { airsOf } from '../../../dispersion/road-climate.js';
import { PUFF_DAY } from '../../../dispersion/road-line.js';
import { airOf } from '../../../dispersion/surface-layer.js';
import { t } from '../../../language.js';
import type { Case } from '../../../scenario/model.js';
import { roadHoursOf, siteOf } from '../../../scenario/road-model.js';
import { formatTime, hourOf } from '../../../tables/calendar.js';
import { directionNames } from '../../../weather/directions.js';
import { speedOfMS } from '../../../weather/observations.js';
import { type Block, table } from '../blocks.js';
import { asGiven, type Cell } from '../cells.js';
import { inCases } from '../uses.js';
import { exact, hourlyTable, type Side, sideHeadings } from './sides.js';

function hourRows(owner: Case): Cell[][] {
  const [hours, site, names] = [roadHoursOf(owner), siteOf(owner), directionNames()];
  const numbers = new Map(owner.roads[0]!.year!.exact.map(({ air }, i) => [JSON.stringify(air), i + 1]));
  return airsOf(hours, site, true).map(([first], i) => {
    const [{ time, direction, speedMS, stability }, [air, factor]] = [hours[i]!, first!];
    const { frictionMS } = airOf(speedOfMS(hours[i]!), stability!, site);
    return [
      ...[formatTime(time), asGiven(hourOf(time)), direction === 'calm' ? t`calm` : names[direction], asGiven(speedMS)],
      ...[stability, exact(frictionMS), asGiven(numbers.get(JSON.stringify(air))), exact(factor)],
    ];
  });
}

/** `sides` are those of the cases that follow this model. */
export function similarityWorkings(cases: readonly Case[], sides: readonly Side[]): Block[] {
  const byYear = groups(
    cases.filter(({ roads }) => roads[0]?.year),
    ({ roads }) => roads[0]!.year,
  );
  return [
    ...byYear.flatMap(([, alike]) =>
      table({
        topic: t`Hours and airs`,
        caption: inCases(
          t`The hours of the similarity model`,
          alike.map(({ name }) => name),
          cases,
        ),
        headings: [
          ...[t`End of the hour`, t`Hour`, t`Wind direction`, t`Wind speed (m/s)`, t`Stability`],
          ...['u* (m/s)', t`Air no.`, t`Multiplier m`],
        ],
        rows: hourRows(alike[0]!),
        notes: [
          t`Hours of one air have plumes of one shape. While σv is above its least, values go as 1/u*, so a class has one air, with u* = 1, and m is 1/u*.`,
        ],
        mostRows: 0,
      }),
    ),
    ...table({
      topic: t`Base concentrations`,
      caption: t`Sections by the similarity model: the plume P by direction, and what meanders M, in each air (s/m²)`,
      headings: [...sideHeadings(), t`Air no.`, '1/L (1/m)', 'u* (m/s)', 'σv (m/s)', ...directionNames(), 'M'],
      rows: sides.flatMap(({ key, bases }) =>
        bases.map(({ air, base }, i) => [
          ...[...key, asGiven(i + 1)],
          ...[air!.perObukhovM, air!.frictionMS, air!.sigmaVMS, ...Array.from(base).slice(0, PUFF_DAY + 1)].map(exact),
        ]),
      ),
      mostRows: 0,
    }),
    ...hourlyTable(
      sides,
      t`Sections by the similarity model: each hour of the day, from their own road`,
      ['Dt (s/m²)'],
      t`Ct = Dt × Qt. Dt is the mean of m × (P + M) over the hours at that time of day, each with its own air and direction.`,
      (bases, hour) => [sum(bases, ({ base, wind }) => sum(hourTerms(base, wind[hour - 1]!, hour)))],
    ),
  ];
}
