import { ENGINE_SUBSTANCES } from '../../../../../data/machinery.js';
import { type Emitted, substanceOf } from '../../../../../data/substances.js';
import { kgADay } from '../../../../exports/emissions.js';
import { t } from '../../../../language.js';
import type { Case, PointSource, Rating } from '../../../../scenario/model.js';
import { groupName } from '../../../../wording/terms.js';
import { type Block, heading } from '../../blocks.js';
import { alikeSources, inputTable } from '../../by-case.js';
import { asGiven, type Cell, digits, places } from '../../cells.js';
import { emittedOf, pointsName, rateUnit, symbolOf } from '../../uses.js';
import { carParkInputs } from './car-parks.js';
import { stackTables } from './stacks.js';

/** Hours 9 to 12 are "8–12". */
function spansOf(hours: readonly number[]): string {
  const rising = hours.toSorted((a, b) => a - b);
  const ends = rising.filter((hour) => !hours.includes(hour + 1));
  return rising
    .filter((hour) => !hours.includes(hour - 1))
    .map((first, i) => `${first - 1}–${ends[i]}`)
    .join(', ');
}

/** An item that is its source's whole needs no name of its own. */
const itemName = (item: string, source: string): Cell => (item === '' || item === source ? undefined : item);

function ratingRows<K extends Rating['kind']>(
  points: readonly PointSource[],
  kind: K,
  cells: (rating: Extract<Rating, { kind: K }>) => Cell[],
): Cell[][] {
  return points.flatMap(({ name, items }) =>
    items
      .filter(({ rating }) => rating?.kind === kind)
      .map((item) => [name, itemName(item.name, name), ...cells(item.rating as Extract<Rating, { kind: K }>)]),
  );
}

/** More substances than this do not fit across a page. */
const MOST_ACROSS = 4;

function emissionTables(cases: readonly Case[]): Block[] {
  const emitted = emittedOf(cases);
  const parts = {
    topic: t`Emissions`,
    caption: t`Emission while working`,
    notes: [t`Each row is for all its items together, and a day is a working day.`],
  };
  const keys = [t`Source`, t`Item`, t`Count`];
  const symbol = (each: Emitted): string => symbolOf(cases, each);
  const hasCounts = cases.some(({ points }) =>
    points.some(({ items }) => items.some(({ name, count }) => name || count !== 1)),
  );
  const rowsOf = (owner: Case, cellsOf: (amounts: (each: Emitted) => Cell[]) => Cell[][]): Cell[][] =>
    alikeSources(
      owner.points
        .filter(({ parking }) => !parking)
        .map(({ name, items, hours }) => [
          name,
          items.flatMap(({ name: item, count, rates }) =>
            cellsOf((each) =>
              [rates[each], rates[each] && kgADay(owner, each, rates[each], hours.length)].map((value) =>
                digits(value),
              ),
            ).map((cells) => [itemName(item, name), asGiven(hasCounts ? count : undefined), ...cells]),
          ),
        ]),
    );
  if (emitted.length > MOST_ACROSS)
    return inputTable(
      cases,
      { ...parts, headings: [...keys, t`Pollutant`, t`Emission rate`, t`Unit`, t`kg/day`] },
      (owner) =>
        rowsOf(owner, (amounts) =>
          owner.emitted.map((each) => [
            symbol(each),
            amounts(each)[0],
            `${rateUnit(each, [owner])}/s`,
            amounts(each)[1],
          ]),
        ),
    );
  const headings = [
    ...keys,
    ...emitted.flatMap((each) => [`${symbol(each)} (${rateUnit(each, cases)}/s)`, t`${symbol(each)} (kg/day)`]),
  ];
  return inputTable(cases, { ...parts, headings }, (owner) => rowsOf(owner, (amounts) => [emitted.flatMap(amounts)]));
}

export function pointInputs(cases: readonly Case[]): Block[] {
  const hasGroups = new Set(cases.flatMap(({ points }) => points.map(({ group }) => group))).size > 1;
  const shapes = { point: t`Point source`, route: t`Line source`, area: t`Area source` };
  const sulphur = t`Sulphur (%)`;
  return [
    heading(pointsName(cases)),
    ...inputTable(
      cases,
      {
        topic: t`Outlets`,
        caption: t`Outlets and working time`,
        notes: cases.some(({ points, schedule }) => points.some(({ source }) => schedule?.plan.work.has(source)))
          ? [
              t`A scheduled source has its highest count in the period. Its days are a year's count × days at the period's pace, over that count.`,
            ]
          : [],
        headings: [
          t`Source`,
          t`Group`,
          t`Shape`,
          'x (m)',
          'y (m)',
          t`Ground (m)`,
          t`Height (m)`,
          t`Working hours`,
          t`Days a year`,
        ],
      },
      ({ points }) =>
        points.map(({ name, group, footprint, groundM, outlet: { heightM }, hours, daysPerYear }) => [
          ...[name, hasGroups ? groupName(group) : undefined, shapes[footprint.kind]],
          ...[0, 1].map((i) => places(footprint.kind === 'point' ? footprint.at[i] : undefined, 1)),
          ...[
            places(groundM, 1),
            asGiven(heightM),
            spansOf(hours),
            places(daysPerYear, Number.isInteger(daysPerYear) ? 0 : 1),
          ],
        ]),
    ),
    ...stackTables(cases),
    ...inputTable(
      cases,
      {
        caption: t`Machines`,
        headings: [
          ...[t`Source`, t`Item`, t`Exhaust tier`, t`Rated power P (kW)`, t`Fuel rate Br (g/kWh)`],
          ...ENGINE_SUBSTANCES.map((name) => `EM ${substanceOf(name).testedAs ?? name} (g/kWh)`),
          ...['b (g/kWh)', sulphur],
        ],
      },
      ({ points }) =>
        ratingRows(points, 'machine', (each) => [
          each.tier === 'none' ? t`No tier` : t`Tier ${each.tier}`,
          ...[
            each.ratedKW,
            each.fuelRateGKWh,
            ...Object.values(each.factorsGKWh),
            each.cycleFuel,
            each.sulphurPercent,
          ].map(asGiven),
        ]),
    ),
    ...inputTable(
      cases,
      {
        caption: t`Ships`,
        headings: [t`Source`, t`Item`, t`Rated power P (PS)`, t`Load A`, t`Fuel W (kg/h)`, sulphur, 'SPM (g/kg)'],
      },
      ({ points }) =>
        ratingRows(points, 'ship', (each) =>
          [each.ratedPS, each.load, each.fuelKgH, each.sulphurPercent, each.spmGKg].map(asGiven),
        ),
    ),
    ...emissionTables(cases),
    ...carParkInputs(cases),
  ];
}
