import { mean, sum } from 'd3-array';
import { kgADay } from '../../../../exports/emissions.js';
import { t } from '../../../../language.js';
import type { Case, Parking, PointSource } from '../../../../scenario/model.js';
import { type Block, formula, heading, paragraph, symbols, when } from '../../blocks.js';
import { inputTable } from '../../by-case.js';
import { asGiven, type Cell, digits, places } from '../../cells.js';
import { emittedOf, symbolOf, vehicleClasses } from '../../uses.js';
import { daysOf, lookedUpBy, tableYears, trafficByHour } from '../vehicles.js';

type Level = PointSource & { parking: Parking };

const levelsOf = ({ points }: Case): Level[] => points.filter((each): each is Level => each.parking !== undefined);

export function carParkInputs(cases: readonly Case[]): Block[] {
  const emitted = emittedOf(cases);
  const byClass = (owner: Case, cells: (level: Level, kind: 'small' | 'large') => Cell[]): Cell[][] =>
    levelsOf(owner).flatMap((level) =>
      vehicleClasses().map(([kind, label]) => [level.name, label, ...cells(level, kind)]),
    );
  const hasDays = cases.flatMap(levelsOf).some(({ parking }) => parking.visits.days);
  const keys = [t`Car park`, t`Class`];
  return when(cases.flatMap(levelsOf).length, () => [
    ...tableYears(cases.map((owner) => ({ ...owner, roads: [] }))),
    ...inputTable(
      cases,
      {
        caption: t`Visits to car parks`,
        headings: [
          ...keys,
          t`Kind of day`,
          t`Visits a day`,
          t`Distance driven (m)`,
          t`Idling (minutes)`,
          t`Table's year`,
          t`Speed (km/h)`,
        ],
      },
      (owner) =>
        levelsOf(owner).flatMap(({ name, parking }) =>
          vehicleClasses().flatMap(([kind, label]) =>
            daysOf(parking.visits, hasDays).map(([day, counts]) => [
              ...[name, label, day, places(sum(counts[kind]), 0)],
              ...[parking.distanceM[kind], parking.idlingMinutes[kind]].map(asGiven),
              ...lookedUpBy(parking.factors),
            ]),
          ),
        ),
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
    ...trafficByHour(cases, t`Visits by hour`, (owner) =>
      levelsOf(owner).map(({ name, parking }) => [name, parking.visits] as const),
    ),
  ]);
}

export function carParkMethod(cases: readonly Case[]): Block[] {
  return when(cases.flatMap(levelsOf).length, () => [
    heading(t`Emission of car parks`),
    paragraph(t`A car park's emission is spread over its area. Each hour's weather counts by that hour's emission.`),
    formula`Q = \sum_{i}{N_i \left(L_i E_i + T_i I_i\right)}`,
    symbols(
      t`Q: the emission (g/h) | N_i: the visits an hour of class i | L_i, E_i: the distance driven on a visit (km), and its factor (g/km) | T_i, I_i: the minutes of idling on a visit, and their factor (g/min)`,
    ),
  ]);
}
