import { mean, sum } from 'd3-array';
import { initialSpreadOfM } from '../../../../dispersion/road-point.js';
import { type Counts, roadEmission } from '../../../../emissions/road-emission.js';
import { lengthOfM } from '../../../../geometry/plane.js';
import { t } from '../../../../language.js';
import { type Case, hasSimilarityRoads, type Road } from '../../../../scenario/model.js';
import { HOURS } from '../../../../tables/hours.js';
import { groupName } from '../../../../wording/terms.js';
import { type Block, heading, when } from '../../blocks.js';
import { inputTable } from '../../by-case.js';
import { asGiven, digits, places } from '../../cells.js';
import { emittedOf, rateUnit, symbolOf, vehicleClasses } from '../../uses.js';
import { daysOf, lookedUpBy, tableYears, trafficByHour } from '../vehicles.js';

const hourHeadings = (): string[] => HOURS.map((hour) => `${hour - 1}–${hour}`);

function structureText({ structure: { kind, heightM, barrierM }, shape }: Road): string | undefined {
  const names = { 'at-grade': t`At grade`, embankment: t`Embankment`, cut: t`Cut`, viaduct: t`Viaduct` };
  const parts = [
    ...(kind ? [heightM ? `${names[kind]} ${heightM} m` : names[kind]] : []),
    ...(barrierM ? [t`barrier of ${barrierM} m`] : shape.barrier ? [t`barrier of 3 m or more`] : []),
  ];
  return parts.join(t`, `) || undefined;
}

export function roadInputs(cases: readonly Case[]): Block[] {
  const emitted = emittedOf(cases);
  const hasDays = cases.some(({ roads }) => roads.some(({ traffic }) => traffic.some(({ days }) => days)));
  const hasSimilarity = cases.some(hasSimilarityRoads);
  const varies = cases.some(({ roads }) =>
    roads.some(({ factors }) => factors.some(({ gKm }) => new Set(gKm.small).size + new Set(gKm.large).size > 2)),
  );
  return [
    heading(t`Roads and traffic`),
    ...tableYears(cases.map((owner) => ({ ...owner, points: [] }))),
    ...inputTable(
      cases,
      {
        caption: t`Road shapes`,
        headings: [t`Road`, t`Structure`, t`Length (m)`, t`Width (m)`, t`Source height (m)`, 'σz₀ (m)'],
      },
      ({ roads }) =>
        roads.map((road) => [
          ...[road.name, structureText(road), places(lengthOfM(road.segments), 0)],
          ...[road.shape.widthM, road.shape.sourceHeightM].map(asGiven),
          hasSimilarity ? asGiven(initialSpreadOfM(road.shape)) : undefined,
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
        notes: cases.some(({ roads, schedule }) => roads.some(({ source }) => schedule?.plan.work.has(source)))
          ? [t`Scheduled traffic is the mean over all the period's days.`]
          : [],
        headings: [
          ...[t`Road`, t`Group`, t`Kind of day`],
          ...vehicleClasses().map(([, name]) => t`${name} (vehicles/day)`),
          ...emitted.map((each) => t`${symbolOf(cases, each)} (${rateUnit(each, cases)}/m·day)`),
        ],
      },
      ({ roads }) =>
        roads.flatMap(({ name, traffic, emissions, factors }) =>
          traffic.flatMap(({ group, ...own }) =>
            daysOf(own, hasDays).map(([day, counts]) => [
              ...[name, groupName(group), day, places(sum(counts.small), 0), places(sum(counts.large), 0)],
              ...emitted.map((pollutant) => {
                const byHour = emissions.find((each) => each.group === group && each.pollutant === pollutant)?.byHour;
                const gKm = factors.find((each) => each.pollutant === pollutant)?.gKm;
                const part = (some: Counts): number => sum(roadEmission(some, gKm!, 1));
                return byHour && digits(3600 * sum(byHour) * (part(counts) / part(own) || 0));
              }),
            ]),
          ),
        ),
    ),
    ...trafficByHour(cases, t`Traffic by hour`, ({ roads }) =>
      roads.flatMap(({ name, traffic }) =>
        traffic.map(({ group, ...own }) => [`${name} ${groupName(group)}`, own] as const),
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
