import { extent, mean, sum } from 'd3-array';
import { lengthOfM } from '../../../../geometry/plane.js';
import { t } from '../../../../language.js';
import type { Case, RoadFactors } from '../../../../scenario/model.js';
import { HOURS } from '../../../../tables/hours.js';
import { groupName } from '../../../../wording/terms.js';
import { type Block, formula, heading, inputTable, paragraph, when } from '../../blocks.js';
import { asGiven, type Cell, digits, places } from '../../cells.js';
import { distinct, emittedOf, rateUnit, symbolOf, vehicleClasses } from '../../uses.js';

export const hourHeadings = (): string[] => HOURS.map((hour) => `${hour - 1}–${hour}`);

export function lookedUpBy(factors: readonly RoadFactors[]): Cell[] {
  const { tableYear, speedsKmH } = factors.find(({ lookedUp }) => lookedUp)?.lookedUp ?? {};
  return [asGiven(tableYear), speedsKmH && [...new Set(extent(speedsKmH))].join('–')];
}

export function roadInputs(cases: readonly Case[]): Block[] {
  const emitted = emittedOf(cases);
  const varies = cases.some(({ roads }) =>
    roads.some(({ factors }) => factors.some(({ gKm }) => new Set(gKm.small).size + new Set(gKm.large).size > 2)),
  );
  const amounts = distinct(cases, (owner) =>
    owner.emitted.flatMap((each) =>
      owner.perGram[each] ? `${symbolOf(cases, each)} ${owner.perGram[each].value} ${rateUnit(each, [owner])}/g` : [],
    ),
  );
  return [
    heading(t`Roads`),
    paragraph(
      t`A metre of road emits Qt (ml/m·s or mg/m·s) in hour t, for N vehicles an hour of each class i with the factor E (g/km). Vw is ${amounts.map(({ item }) => item).join(t`, `)}.`,
    ),
    formula('Q_{t} = V_{w} × (1/3600) × (1/1000) × Σ_{i} N_{it} E_{i}'),
    ...inputTable(
      cases,
      { caption: t`Road shapes`, headings: [t`Road`, t`Length (m)`, t`Width (m)`, t`Source height (m)`, t`Barrier`] },
      ({ roads }) =>
        roads.map(({ name, segments, shape }) => [
          name,
          places(lengthOfM(segments), 0),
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
          t`Table's year`,
          t`Speed (km/h)`,
          ...emitted.flatMap((each) => vehicleClasses().map(([, name]) => `${symbolOf(cases, each)} ${name}`)),
        ],
        notes: varies ? [t`A factor that varies by hour is shown as its mean.`] : [],
      },
      ({ roads }) =>
        roads.map(({ name, factors }) => [
          name,
          ...lookedUpBy(factors),
          ...emitted.flatMap((pollutant) =>
            vehicleClasses().map(([kind]) =>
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
          ...vehicleClasses().map(([, name]) => t`${name} (vehicles/day)`),
          ...emitted.map((each) => t`${symbolOf(cases, each)} (${rateUnit(each, cases)}/m·day)`),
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
            vehicleClasses().map(([kind, label]) => [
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
              vehicleClasses().map(([kind, label]) => [
                name,
                symbolOf(cases, pollutant),
                label,
                ...gKm[kind].map(asGiven),
              ]),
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
            symbolOf(cases, pollutant),
            `${rateUnit(pollutant, cases)}/m·s`,
            ...byHour.map((value) => digits(value)),
          ]),
        ),
    ),
  ];
}
