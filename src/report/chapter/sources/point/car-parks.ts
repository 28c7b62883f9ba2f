import { mean, sum } from 'd3-array';
import { kgADay } from '../../../../exports/emissions.js';
import { t } from '../../../../language.js';
import type { Case, Parking, PointSource } from '../../../../scenario/model.js';
import { type Block, formula, inputTable, paragraph, when } from '../../blocks.js';
import { asGiven, type Cell, digits, places } from '../../cells.js';
import { emittedOf, symbolOf, vehicleClasses } from '../../uses.js';
import { hourHeadings, lookedUpBy } from '../road/inputs.js';

type Level = PointSource & { parking: Parking };

const levelsOf = ({ points }: Case): Level[] => points.filter((each): each is Level => each.parking !== undefined);

export function carParkInputs(cases: readonly Case[]): Block[] {
  const emitted = emittedOf(cases);
  const byClass = (owner: Case, cells: (level: Level, kind: 'small' | 'large') => Cell[]): Cell[][] =>
    levelsOf(owner).flatMap((level) =>
      vehicleClasses().map(([kind, label]) => [level.name, label, ...cells(level, kind)]),
    );
  const keys = [t`Car park`, t`Class`];
  return when(cases.flatMap(levelsOf).length, () => [
    paragraph(
      t`A car park emits Q (g/h), spread over its area, for N visits an hour of each class i. A visit drives L km with the factor E (g/km), and idles for T minutes at I (g/min). Each hour's weather counts by that hour's emission.`,
    ),
    formula('Q = Σ_{i} N_{i} (L_{i} E_{i} + T_{i} I_{i})'),
    ...inputTable(
      cases,
      {
        caption: t`Visits to car parks`,
        headings: [
          ...keys,
          t`Visits a day`,
          t`Distance driven (m)`,
          t`Idling (minutes)`,
          t`Table's year`,
          t`Speed (km/h)`,
        ],
      },
      (owner) =>
        byClass(owner, ({ parking }, kind) => [
          places(sum(parking.visits[kind]), 0),
          ...[parking.distanceM[kind], parking.idlingMinutes[kind]].map(asGiven),
          ...lookedUpBy(parking.factors),
        ]),
    ),
    ...inputTable(
      cases,
      {
        topic: t`Car parks' factors`,
        caption: t`Factors and emission of car parks`,
        headings: [
          ...keys,
          ...emitted.flatMap((each) => {
            const symbol = symbolOf(cases, each);
            return [`${symbol} (g/km)`, t`${symbol}, idling (g/min)`, t`${symbol} (kg/day)`];
          }),
        ],
      },
      (owner) =>
        byClass(owner, ({ parking, items, hours }, kind) =>
          emitted.flatMap((each) => [
            asGiven(mean(parking.factors.find(({ pollutant }) => pollutant === each)?.gKm[kind] ?? [])),
            asGiven(parking.idlingGMin[each]?.[kind]),
            digits(kgADay(owner, each, items.find(({ name }) => name === kind)!.rates[each] ?? 0, hours.length)),
          ]),
        ),
    ),
    ...inputTable(
      cases,
      { topic: t`Hourly visits`, caption: t`Visits by hour`, headings: [...keys, ...hourHeadings()], mostRows: 0 },
      (owner) => byClass(owner, ({ parking }, kind) => parking.visits[kind].map(asGiven)),
    ),
  ]);
}
