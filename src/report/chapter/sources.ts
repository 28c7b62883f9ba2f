import { extent, mean, sum } from 'd3-array';
import { FUEL_DIVISOR } from '../../../data/machinery.js';
import type { Emitted } from '../../../data/pollutants.js';
import { t } from '../../language.js';
import type { Case, PointSource, Rating, RoadFactors } from '../../scenario/model.js';
import { HOURS } from '../../tables/hours.js';
import { kgADay } from '../emission-table.js';
import { groupName } from '../terms.js';
import { adjustmentBlocks } from './adjustments.js';
import {
  asGiven,
  type Block,
  type Cell,
  digits,
  formula,
  heading,
  inputTable,
  paragraph,
  places,
  when,
} from './blocks.js';
import { stackTables } from './stacks.js';
import { distinct, usesOf, pointsName } from './uses.js';

const hourHeadings = (): string[] => HOURS.map((hour) => `${hour - 1}–${hour}`);
const rateUnit = (pollutant: Emitted): string => (pollutant === 'SPM' ? 'mg' : 'ml');
const classes = (): ['small' | 'large', string][] => [
  ['small', t`Small`],
  ['large', t`Large`],
];
const emittedOf = (cases: readonly Case[]): Emitted[] =>
  distinct(cases, ({ emitted }) => emitted).map(({ item }) => item);

function lookedUpBy(factors: readonly RoadFactors[]): Cell[] {
  const { year, speedsKmH } = factors.find(({ lookedUp }) => lookedUp)?.lookedUp ?? {};
  return [asGiven(year), speedsKmH && [...new Set(extent(speedsKmH))].join('–')];
}

function roadBlocks(cases: readonly Case[]): Block[] {
  const emitted = emittedOf(cases);
  const varies = cases.some(({ roads }) =>
    roads.some(({ factors }) => factors.some(({ gKm }) => new Set(gKm.small).size + new Set(gKm.large).size > 2)),
  );
  const amounts = distinct(cases, (owner) =>
    owner.emitted.map((each) => `${each} ${owner.perGram[each].value} ${rateUnit(each)}/g`),
  );
  return [
    heading(t`Roads`),
    paragraph(
      t`A metre of road emits Qt (ml/m·s or mg/m·s) in hour t, for N vehicles an hour of each class i with the factor E (g/km). Vw is ${amounts.map(({ item }) => item).join(t`, `)}.`,
    ),
    formula('Q_{t} = V_{w} × (1/3600) × (1/1000) × Σ_{i} N_{it} E_{i}'),
    ...inputTable(
      cases,
      {
        topic: t`Road shapes`,
        caption: t`Road shapes`,
        headings: [t`Road`, t`Length (m)`, t`Width (m)`, t`Source height (m)`, t`Barrier`],
      },
      ({ roads }) =>
        roads.map(({ name, segments, shape }) => [
          name,
          places(
            sum(segments, ({ lengthM }) => lengthM),
            0,
          ),
          asGiven(shape.widthM),
          asGiven(shape.sourceHeightM),
          shape.barrier ? t`3 m or more` : undefined,
        ]),
    ),
    ...inputTable(
      cases,
      {
        topic: t`Emission factors`,
        caption: t`Emission factors (g/km)`,
        headings: [
          t`Road`,
          t`Year`,
          t`Speed (km/h)`,
          ...emitted.flatMap((each) => classes().map(([, name]) => `${each} ${name}`)),
        ],
        notes: varies ? [t`A factor that varies by hour is shown as its mean.`] : [],
      },
      ({ roads }) =>
        roads.map(({ name, factors }) => [
          name,
          ...lookedUpBy(factors),
          ...emitted.flatMap((pollutant) =>
            classes().map(([kind]) =>
              asGiven(mean(factors.find((each) => each.pollutant === pollutant)?.gKm[kind] ?? [])),
            ),
          ),
        ]),
    ),
    ...inputTable(
      cases,
      {
        topic: t`Traffic`,
        caption: t`Daily traffic and emission`,
        notes: [t`The traffic is that of the year's mean day, after any growth, scaling or weighting of holidays.`],
        headings: [
          t`Road`,
          t`Group`,
          ...classes().map(([, name]) => t`${name} (vehicles/day)`),
          ...emitted.map((each) => t`${each} (${rateUnit(each)}/m·day)`),
        ],
      },
      ({ roads }) =>
        roads.flatMap(({ name, traffic, emissions }) =>
          traffic.map(({ group, small, large }) => [
            ...[name, groupName(group), places(sum(small), 0), places(sum(large), 0)],
            ...emitted
              .map((pollutant) => emissions.find((each) => each.group === group && each.pollutant === pollutant))
              .map((own) => own && digits(3600 * sum(own.byHour))),
          ]),
        ),
    ),
    ...inputTable(
      cases,
      {
        topic: t`Hourly traffic`,
        caption: t`Traffic by hour (vehicles/h)`,
        headings: [t`Road`, t`Group`, t`Class`, ...hourHeadings()],
        mostRows: 0,
      },
      ({ roads }) =>
        roads.flatMap(({ name, traffic }) =>
          traffic.flatMap((each) =>
            classes().map(([kind, label]) => [
              name,
              groupName(each.group),
              label,
              ...each[kind].map((count) => places(count, Number.isInteger(count) ? 0 : 1)),
            ]),
          ),
        ),
    ),
    ...when(varies, () =>
      inputTable(
        cases,
        {
          topic: t`Hourly factors`,
          caption: t`Emission factors by hour (g/km)`,
          headings: [t`Road`, t`Pollutant`, t`Class`, ...hourHeadings()],
          mostRows: 0,
        },
        ({ roads }) =>
          roads.flatMap(({ name, factors }) =>
            factors.flatMap(({ pollutant, gKm }) =>
              classes().map(([kind, label]) => [name, pollutant, label, ...gKm[kind].map(asGiven)]),
            ),
          ),
      ),
    ),
    ...inputTable(
      cases,
      {
        topic: t`Hourly emission`,
        caption: t`Roads' emission by hour, Qt`,
        headings: [t`Road`, t`Group`, t`Pollutant`, t`Unit`, ...hourHeadings()],
        mostRows: 0,
      },
      ({ roads }) =>
        roads.flatMap(({ name, emissions }) =>
          emissions.map(({ group, pollutant, byHour }) => [
            name,
            groupName(group),
            pollutant,
            `${rateUnit(pollutant)}/m·s`,
            ...byHour.map((value) => digits(value)),
          ]),
        ),
    ),
  ];
}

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

function pointBlocks(cases: readonly Case[]): Block[] {
  const [emitted, uses] = [emittedOf(cases), usesOf(cases)];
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
      ...inputTable(
        cases,
        {
          topic: t`Machines`,
          caption: t`Machines`,
          headings: [
            t`Source`,
            t`Item`,
            'P (kW)',
            'Br (g/kWh)',
            'EM NOx (g/kWh)',
            'EM PM (g/kWh)',
            'b (g/kWh)',
            sulphur,
          ],
        },
        ({ points }) =>
          ratingRows(points, 'machine', (each) => [
            each.ratedKW,
            each.fuelRateGKWh,
            each.NOx,
            each.SPM,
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
        {
          topic: t`Ships`,
          caption: t`Ships`,
          headings: [t`Source`, t`Item`, 'P (PS)', 'A', 'W (kg/h)', sulphur, 'SPM (g/kg)'],
        },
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
    ...inputTable(
      cases,
      {
        topic: t`Emissions`,
        caption: t`Emission while working`,
        headings: [
          t`Source`,
          t`Item`,
          t`Count`,
          ...emitted.flatMap((each) => [`${each} (${rateUnit(each)}/s)`, t`${each} (kg/day)`]),
        ],
        notes: [t`Each row is for all its items together, and a day is a working day.`],
      },
      (owner) =>
        owner.points.flatMap(({ name, items, hours }) =>
          items.map(({ name: item, count, rates }) => [
            ...[name, item || undefined, asGiven(count)],
            ...emitted.flatMap((each) =>
              [rates[each], rates[each] && kgADay(owner, each, rates[each], hours.length)].map((value) =>
                digits(value),
              ),
            ),
          ]),
        ),
    ),
  ];
}

function dustBlocks(cases: readonly Case[]): Block[] {
  return [
    heading(t`Dust fall`),
    ...inputTable(
      cases,
      {
        topic: t`Dust sources`,
        caption: t`Dust sources`,
        headings: [t`Source`, t`Group`, t`Area (m²)`, t`Unit-days a month`, t`Vehicles a month`, 'a', 'c', 'N'],
      },
      ({ dust }) =>
        dust.map(({ source, group, kind, regions, strength, a, c }) => {
          const areaM2 = sum(regions, (each) => each.areaM2);
          const amounts = kind === 'area' ? [(strength * areaM2) / a, undefined] : [undefined, strength / a];
          return [
            source,
            groupName(group),
            places(areaM2, 0),
            ...amounts.map((value) => asGiven(a > 0 ? value : undefined)),
            asGiven(a),
            asGiven(c),
            digits(strength),
          ];
        }),
    ),
  ];
}

function recordNote(cases: readonly Case[]): Block[] {
  const used = distinct(cases, ({ roads, points }) => [
    ...roads.flatMap(({ source, factors }) =>
      factors.flatMap(({ records }) => records.map((name) => `${source}: ${name}`)),
    ),
    ...points.flatMap(({ items }) =>
      items.flatMap(({ name, rating }) =>
        rating?.kind === 'machine' ? rating.records.map((each) => `${name}: ${each}`) : [],
      ),
    ),
  ]).map(({ item }) => item);
  return when(used.length, () => [
    paragraph(t`These factors are computed from exhaust tests' records: ${used.join(t`, `)}.`),
  ]);
}

function vertexTable(cases: readonly Case[]): Block[] {
  const parts = {
    topic: t`Coordinates`,
    caption: t`Vertices of roads, routes and areas`,
    headings: [t`Source`, t`Part`, t`Vertex`, 'x (m)', 'y (m)'],
    mostRows: 0,
  };
  return inputTable(cases, parts, ({ roads, points, dust }) =>
    [
      ...roads.map(({ name, paths }) => ({ name, outline: paths })),
      ...points,
      ...dust.map(({ source, outline }) => ({ name: source, outline })),
    ].flatMap(({ name, outline }) =>
      outline.flatMap((path, part) =>
        path.map(([x, y], i) => [name, asGiven(part + 1), asGiven(i + 1), places(x, 2), places(y, 2)]),
      ),
    ),
  );
}

export function sourceBlocks(cases: readonly Case[]): Block[] {
  const uses = usesOf(cases);
  return [
    ...adjustmentBlocks(cases),
    ...when(uses.roads, () => roadBlocks(cases)),
    ...when(uses.points, () => pointBlocks(cases)),
    ...when(uses.dust, () => dustBlocks(cases)),
    ...recordNote(cases),
    ...vertexTable(cases),
  ];
}
