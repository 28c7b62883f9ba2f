// What a factor's part predicts, where and when.
import { groups } from 'd3-array';
import { isFall, isPrecursor } from '../../../../data/substances.js';
import type { Result } from '../../../assessment/receptor.js';
import { spanName } from '../../../emissions/schedule.js';
import { crossSectionSvg } from '../../../figures/cross-section.js';
import { Picture } from '../../../figures/picture.js';
import { periodText, t, yearText } from '../../../language.js';
import { groundUnder, type Case, type Receptor } from '../../../scenario/model.js';
import { allSources } from '../../../scenario/sources/kinds.js';
import { metres } from '../../../wording/numbers.js';
import { crsName, periodName, substanceName } from '../../../wording/terms.js';
import { appended, type Block, figure, joined, paragraph } from '../blocks.js';
import { inputTable } from '../by-case.js';
import { asGiven, type Cell, places } from '../cells.js';
import { plainPeriod } from '../results/rows.js';
import { adjustmentTable, scheduleTables } from '../sources/adjustments.js';
import type { Part, View } from '../study.js';
import { distinct, inCases } from '../uses.js';

export function subjectText({ name, views }: Part): Block {
  const results = views.flatMap((view) =>
    view.results.filter(({ pollutant }) => !isPrecursor(pollutant, view.owner.pollutants)),
  );
  const periodOf = (result: Result): string =>
    isFall(result.pollutant) ? t`by season` : periodName(plainPeriod(result));
  const namesOf = (some: readonly Result[]): string => [...new Set(some.map(substanceName))].join(t`, `);
  const subjects = groups(groups(results, periodOf), ([, some]) => namesOf(some)).map(
    ([names, alike]) => t`${names} (${alike.map(([period]) => period).join(t`, `)})`,
  );
  return paragraph(t`${name}: the prediction is of ${subjects.join(t`; `)}.`);
}

function gridText({ grid, siteBoundary }: Case): string[] {
  if (!grid) return [];
  const [across, up] = [grid.columns, grid.rows].map((count) => metres((count - 1) * grid.spacingM)) as [
    string,
    string,
  ];
  return [
    joined(
      t`The distribution was computed ${metres(grid.heightM)} m above the ground, every ${metres(grid.spacingM)} m over ${across} m from west to east and ${up} m from south to north, from x = ${metres(grid.westM)} m and y = ${metres(grid.southM)} m.`,
      siteBoundary ? t`Its maxima were sought outside the site.` : '',
    ),
  ];
}

/** Past this many, the cross-sections are in the appendix. */
const MOST_SECTIONS = 6;

export function placeBlocks(views: readonly View[], location: Picture): Block[] {
  const cases = views.map(({ owner }) => owner);
  const systems = distinct(cases, ({ crs }) => (crs ? [crsName(crs)] : [])).map(
    ({ item }) => t`The system is ${item}.`,
  );
  const notes = [joined(t`x is east and y is north.`, ...systems)];
  const place = (owner: Case, each: Receptor): Cell[] => [
    asGiven(each.heightM),
    ...[groundUnder(owner, each), ...each.at].map((value) => places(value, 1)),
  ];
  const headings = [t`Height (m)`, t`Ground (m)`, 'x (m)', 'y (m)'];
  const drawings = distinct(cases, ({ receptors }) =>
    groups(
      receptors.filter(({ section }) => section),
      ({ section }) => section!.name,
    ).map(([name, sides]) => ({
      caption: t`Cross-section ${name} (${sides[0]!.section!.road.name})`,
      svg: crossSectionSvg(name, sides),
    })),
  ).map(({ item }) => figure(item.caption, new Picture(item.svg), t`Cross-sections`));
  return [
    ...distinct(cases, gridText).map(({ item, cases: some }) => paragraph(inCases(item, some, cases))),
    ...inputTable(cases, { caption: t`Receptors`, notes, headings: [t`Receptor`, ...headings] }, (owner) =>
      owner.receptors.flatMap((each) => (each.section ? [] : [[each.name, ...place(owner, each)]])),
    ),
    ...inputTable(
      cases,
      {
        caption: t`Receptors by the roads`,
        notes,
        headings: [t`Road`, t`Receptor`, t`From the centre line (m)`, ...headings],
      },
      (owner) =>
        owner.receptors.flatMap((each) =>
          each.section
            ? [[each.section.road.name, each.name, asGiven(Math.abs(each.section.rightM)), ...place(owner, each)]]
            : [],
        ),
    ),
    figure(t`Sources and receptors`, location),
    ...(drawings.length > MOST_SECTIONS ? appended(drawings) : drawings),
  ];
}

const timeOf = ({ year, schedule }: Case): string | undefined =>
  schedule ? periodText(spanName(schedule.plan, schedule.span)) : year ? yearText(year) : undefined;

/** A case's name need not be a time, so it is only given as a name. */
function timeTexts(cases: readonly Case[]): string[] {
  return groups(cases, timeOf).map(([time, alike]) => {
    const names = alike.map(({ name }) => name).join(t`, `);
    const when = time ?? t`the time at which the conditions below hold`;
    return names === 'base'
      ? t`The prediction is for ${when}.`
      : t`In the case ${names}, the prediction is for ${when}.`;
  });
}

function scheduleText({ schedule }: Case): string[] {
  const { peakOf, span, weatherMonths } = schedule ?? {};
  return [
    ...(peakOf && span!.length === 1 ? [t`This is the month in which the works emit most ${peakOf}.`] : []),
    ...(peakOf && span!.length === 12 ? [t`These are the twelve months in which the works emit most ${peakOf}.`] : []),
    ...(weatherMonths ? [t`The mean takes the weather of month ${weatherMonths.join(t`, `)} alone.`] : []),
  ];
}

async function scheduleBlocks(cases: readonly Case[]): Promise<Block[]> {
  const scheduled = cases.filter((owner) =>
    allSources(owner).some(({ source }) => owner.schedule?.plan.work.has(source.source)),
  );
  if (scheduled.length === 0) return [];
  const { schedulePlotSvg } = await import('../../../figures/plots/schedule.js');
  const plots = distinct(scheduled, ({ schedule }) => {
    const pollutant = schedule!.peakOf ?? schedule!.monthly[0]?.pollutant;
    return pollutant ? [{ pollutant, svg: schedulePlotSvg(schedule!, pollutant, schedule!.span, true) }] : [];
  });
  return [
    ...plots.map(({ item, cases: some }) =>
      figure(
        inCases(t`${item.pollutant} monthly emission`, some, scheduled),
        new Picture(item.svg),
        t`Monthly emission`,
      ),
    ),
    ...scheduleTables(scheduled),
  ];
}

export async function timeBlocks({ views, described }: Part): Promise<Block[]> {
  const cases = views.map(({ owner }) => owner);
  return [
    paragraph(...timeTexts(cases), ...new Set(cases.flatMap(scheduleText))),
    ...(await scheduleBlocks(described)),
    ...adjustmentTable(cases),
  ];
}
