import { ENGINE_SUBSTANCES, FUEL_DIVISOR } from '../../../../../data/machinery.js';
import { type Emitted, substanceOf } from '../../../../../data/substances.js';
import { kgADay } from '../../../../exports/emissions.js';
import { t } from '../../../../language.js';
import type { Case, PointSource, Rating } from '../../../../scenario/model.js';
import { groupName } from '../../../../wording/terms.js';
import { type Block, formula, heading, inputTable, paragraph, when } from '../../blocks.js';
import { asGiven, type Cell, digits, places } from '../../cells.js';
import { distinct, emittedOf, pointsName, rateUnit, symbolOf, usesOf } from '../../uses.js';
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

function ratingRows<K extends Rating['kind']>(
  points: readonly PointSource[],
  kind: K,
  cells: (rating: Extract<Rating, { kind: K }>) => (number | undefined)[],
): Cell[][] {
  return points.flatMap(({ name, items }) =>
    items
      .filter(({ rating }) => rating?.kind === kind)
      .map((item) => [name, item.name, ...cells(item.rating as Extract<Rating, { kind: K }>).map(asGiven)]),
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
  const rowsOf = (owner: Case): { key: Cell[]; amounts: (each: Emitted) => Cell[] }[] =>
    owner.points
      .filter(({ parking }) => !parking)
      .flatMap(({ name, items, hours }) =>
        items.map(({ name: item, count, rates }) => ({
          key: [name, item || undefined, asGiven(count)],
          amounts: (each) =>
            [rates[each], rates[each] && kgADay(owner, each, rates[each], hours.length)].map((value) => digits(value)),
        })),
      );
  if (emitted.length > MOST_ACROSS)
    return inputTable(
      cases,
      { ...parts, headings: [...keys, t`Pollutant`, t`Emission rate`, t`Unit`, t`kg/day`] },
      (owner) =>
        rowsOf(owner).flatMap(({ key, amounts }) =>
          owner.emitted.map((each) => [
            ...key,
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
  return inputTable(cases, { ...parts, headings }, (owner) =>
    rowsOf(owner).map(({ key, amounts }) => [...key, ...emitted.flatMap(amounts)]),
  );
}

export function pointInputs(cases: readonly Case[]): Block[] {
  const uses = usesOf(cases);
  const shapes = { point: t`Point source`, route: t`Line source`, area: t`Area source` };
  const sulphur = t`Sulphur (%)`;
  return [
    heading(pointsName(cases)),
    ...inputTable(
      cases,
      {
        topic: t`Outlets`,
        caption: t`Outlets and working time`,
        headings: [t`Source`, t`Group`, t`Shape`, 'x (m)', 'y (m)', t`Height (m)`, t`Working hours`, t`Days a year`],
      },
      ({ points }) =>
        points.map(({ name, group, footprint, outlet: { heightM }, hours, daysPerYear }) => [
          ...[name, groupName(group), shapes[footprint.kind]],
          ...[0, 1].map((i) => places(footprint.kind === 'point' ? footprint.at[i] : undefined, 1)),
          ...[asGiven(heightM), spansOf(hours), asGiven(daysPerYear)],
        ]),
    ),
    ...stackTables(cases),
    ...when(uses.machines, () => [
      paragraph(
        t`A machine of rated power P emits Q (g/h), for the factor EM, the fuel rate Br and the test cycle's fuel rate b (g/kWh):`,
      ),
      formula(`Q = P × EM × (Br / ${FUEL_DIVISOR}) / b`),
      ...when(
        cases.some(({ points }) =>
          points.some(({ items }) => items.some(({ rating }) => rating?.kind === 'machine' && rating.isWeighed)),
        ),
        () => [paragraph(t`Where the fuel was weighed, Br is ${FUEL_DIVISOR} times the weighed rate.`)],
      ),
      ...inputTable(
        cases,
        {
          caption: t`Machines`,
          headings: [
            t`Source`,
            t`Item`,
            'P (kW)',
            'Br (g/kWh)',
            ...ENGINE_SUBSTANCES.map((name) => `EM ${substanceOf(name).testedAs ?? name} (g/kWh)`),
            'b (g/kWh)',
            sulphur,
          ],
        },
        ({ points }) =>
          ratingRows(points, 'machine', (each) => [
            each.ratedKW,
            each.fuelRateGKWh,
            ...Object.values(each.factorsGKWh),
            each.cycleFuel,
            each.sulphurPercent,
          ]),
      ),
    ]),
    ...when(uses.ships, () => [
      paragraph(
        t`A ship of rated power P at load A emits these volumes (Nm³/h), for its fuel W and the sulphur s in it. SPM is the fuel times its factor.`,
      ),
      ...distinct(cases, ({ coefficients: { recalled } }) => [
        `NOx = ${recalled.ship_nox_factor} (P A)^{${recalled.ship_nox_exponent}},   SOx = W × s/100 × 22.4/32`,
      ]).map(({ item }) => formula(item)),
      ...inputTable(
        cases,
        { caption: t`Ships`, headings: [t`Source`, t`Item`, 'P (PS)', 'A', 'W (kg/h)', sulphur, 'SPM (g/kg)'] },
        ({ points }) =>
          ratingRows(points, 'ship', (each) => [
            each.ratedPS,
            each.load,
            each.fuelKgH,
            each.sulphurPercent,
            each.spmGKg,
          ]),
      ),
    ]),
    ...emissionTables(cases),
    ...carParkInputs(cases),
  ];
}
