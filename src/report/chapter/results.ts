import { greatest, groups } from 'd3-array';
import { isFall, isPrecursor, substanceOf, SUBSTANCES } from '../../../data/substances.js';
import type { CaseResult } from '../../assessment/case-result.js';
import { peaksBeyondGrid } from '../../assessment/cautions.js';
import type { Result } from '../../assessment/receptor.js';
import { judge, type Verdict } from '../../assessment/verdicts.js';
import { listSome } from '../../faults.js';
import { t } from '../../language.js';
import { liesInCavity } from '../../scenario/buildings.js';
import {
  type Case,
  conditionOf,
  GRID_MAXIMUM,
  isFumigation,
  isOneHour,
  oneHourOf,
  type Period,
  PROJECT_MAXIMUM,
  roadUnder,
} from '../../scenario/model.js';
import { fixed, indexText } from '../../wording/numbers.js';
import { contributionName, limitName, outcomeName, totalName, unrounded } from '../../wording/steps.js';
import {
  conditionName,
  dailyName,
  groupName,
  periodName,
  quantityName,
  receptorName,
  stemOf,
  substanceName,
  substanceWord,
  unitText,
} from '../../wording/terms.js';
import { type Block, heading, paragraph, table } from './blocks.js';
import { asGiven, type Cell, cellText, places } from './cells.js';
import { resultAmount } from './decimals.js';
import { hourByHourTable } from './hour-by-hour.js';

export const MOST_RESULT_ROWS = 400;

type Row = { owner: Case; result: Result; all: CaseResult };

/** Dust's seasons share a table, and so do the named conditions. */
export const tableKey = ({ pollutant, period }: Result): string =>
  isFall(pollutant) ? pollutant : `${pollutant} ${conditionOf(period) ? 'conditions' : period}`;
const plainPeriod = ({ period }: Result): Period => (isOneHour(period) ? 'one-hour' : period);
export const subjectOf = (result: Result): string =>
  isFall(result.pollutant) ? substanceName(result) : quantityName({ ...result, period: plainPeriod(result) });
export const withUnit = (name: string, { unit }: Pick<Result, 'unit'>): string => `${name} (${unitText(unit)})`;

const keyHeadings = (): string[] => [t`Case`, t`Special condition`, t`Receptor`, t`Season`];

function keyCells({ result }: Pick<Row, 'result'>, hasCases: boolean): Cell[] {
  return [
    hasCases ? result.case : undefined,
    conditionOf(result.period),
    receptorName(result),
    isFall(result.pollutant) ? periodName(result.period) : undefined,
  ];
}

function valueNotes(rows: readonly Row[]): string[] {
  const maxima = rows.filter(({ result }) => result.receptor === GRID_MAXIMUM);
  const isCut = ({ owner, result, all }: Row): boolean =>
    all.grids.some((each) => stemOf(each) === stemOf(result) && peaksBeyondGrid(owner, each));
  const passesNox = ({ result, all }: Row): boolean => {
    const nox = all.results.find(
      (each) => each.pollutant === 'NOx' && each.receptor === result.receptor && each.period === result.period,
    );
    return result.groups.some(({ value }, i) => value > 1.000001 * (nox?.groups[i]!.value ?? Infinity));
  };
  const inCavity = rows.filter(({ owner, result }) => !isFall(result.pollutant) && liesInCavity(owner, result));
  const leavesOut = ({ owner, result }: Row): boolean =>
    isFumigation(oneHourOf(owner, result.period) ?? {}) &&
    owner.roads.length + owner.points.filter(({ outlet }) => !outlet.stack).length > 0;
  const notes: [boolean, string][] = [
    [
      inCavity.length > 0,
      t`${listSome([...new Set(inCavity.map(({ result }) => receptorName(result)))])} lies in a building's cavity, which is not modelled, so the value there is rough.`,
    ],
    [rows.some(leavesOut), t`Fumigation counts stacks alone. The other sources are left out of it.`],
    [maxima.some(({ owner }) => owner.siteBoundary), t`The grid's maximum is the highest outside the site.`],
    [
      rows.some(({ result }) => result.receptor === PROJECT_MAXIMUM),
      t`The project's maximum is where its own contribution is highest, outside any site boundary and off every carriageway.`,
    ],
    [maxima.some(isCut), t`A maximum lies on the grid's edge, so a higher value may lie outside the grid.`],
    [
      maxima.some(({ owner, result }) => roadUnder(owner.roads, [result.x, result.y])),
      t`A maximum lies on a carriageway, where the standards do not apply.`,
    ],
    [
      rows[0]!.result.pollutant === 'NO2' && rows.slice(0, MOST_RESULT_ROWS).some(passesNox),
      t`In clean air the conversion can give more NO2 than NOx. Its answer is kept, and errs on the high side.`,
    ],
  ];
  return notes.flatMap(([applies, note]) => (applies ? [note] : []));
}

function groupValues({ groups: own }: Result, names: readonly string[]): (number | undefined)[] {
  const byName = new Map(own.map(({ group, value }) => [group, value]));
  return names.map((name) => byName.get(name));
}

function valueTable(rows: readonly Row[], hasCases: boolean): Block[] {
  const first = rows[0]!.result;
  const names = [...new Set(rows.flatMap(({ result }) => result.groups.map(({ group }) => group)))];
  const shown = names.length > 1 ? names : [];
  return table({
    topic: t`${first.pollutant} results`,
    caption: t`Results: ${subjectOf(first)}`,
    headings: [
      ...keyHeadings(),
      ...[
        ...shown.map(groupName),
        shown.length > 0 ? t`${contributionName(first)}, all groups` : contributionName(first),
        t`Background level`,
        totalName(first),
      ].map((name) => withUnit(name, first)),
      ...[t`Odour index`, t`Project's share (%)`, t`Effective height (m)`, t`Condition`],
    ],
    rows: rows.map(({ owner, result }) => [
      ...keyCells({ result }, hasCases),
      ...[...groupValues(result, shown), result.contribution, result.background, result.total].map((value) =>
        resultAmount(owner, result, value),
      ),
      result.index! < 10 ? indexText(result.index!) : places(result.index, 1),
      result.projectPercent === undefined ? undefined : { ...places(result.projectPercent, 2)!, isResult: true },
      places(result.effectiveHeight, 1),
      result.condition && conditionName(result.condition),
    ]),
    notes: valueNotes(rows),
    mostRows: MOST_RESULT_ROWS,
  });
}

function statisticName({ statistic }: Verdict, result: Result): string {
  if (statistic === 'highest-hour') return t`Highest hour with background`;
  if (statistic === 'daily') return dailyName(result.pollutant);
  if (statistic === 'contribution') return contributionName(result);
  return isFall(result.pollutant) ? totalName(result) : periodName(plainPeriod(result));
}

/** Whether a reader who judged the rounded value would come to another verdict or zone. */
function roundingMisleads(verdict: Verdict, { owner, result }: Row): boolean {
  const { value, decimals } = resultAmount(owner, result, verdict.value, verdict.statistic)!;
  const again = judge(result, { [verdict.statistic]: Number(fixed(value, decimals)) }, owner.targets).find(
    ({ against }) => against === verdict.against,
  )!;
  return again.met !== verdict.met || again.zone !== verdict.zone;
}

function verdictBlocks(rows: readonly Row[], hasCases: boolean): Block[] {
  const first = rows[0]!.result;
  const judged = rows.flatMap((row) =>
    row.result.verdicts.map((verdict) => ({ ...row, verdict, misleads: roundingMisleads(verdict, row) })),
  );
  const where = (row: Row): string =>
    keyCells(row, hasCases)
      .filter((cell) => typeof cell === 'string')
      .join(' ');
  const outcomes = groups(judged, ({ verdict, result }) => limitName(verdict, result)).map(([limit, some]) => {
    const failed = some.filter(({ verdict }) => !verdict.met);
    if (failed.length === 0) return t`${limit}: met at every receptor.`;
    const isBackground = failed.some(
      ({ verdict, result }) => verdict.statistic === 'total' && result.background! > verdict.limit,
    );
    return t`${limit}: exceeded at ${listSome([...new Set(failed.map(where))], 20)}${isBackground ? t`, where the background alone can pass it` : ''}.`;
  });
  const unjudged = rows.filter(({ result }) => result.verdicts.length === 0).length;
  const { zoneFrom, daily, hourlyZoneFrom, hourly } = substanceOf(first.pollutant).standard ?? {};
  return [
    paragraph(
      ...outcomes,
      unjudged > 0 && !isPrecursor(first.pollutant, SUBSTANCES)
        ? t`${unjudged} results are not judged, for want of a background, a conversion or a limit.`
        : '',
    ),
    ...table({
      topic: t`${first.pollutant} evaluation`,
      caption: t`Evaluation: ${subjectOf(first)}`,
      headings: [
        ...keyHeadings(),
        t`Statistic`,
        withUnit(t`Predicted`, first),
        t`Against`,
        withUnit(t`Limit`, first),
        t`Verdict`,
      ],
      rows: judged.map(({ owner, result, verdict, misleads }) => [
        ...keyCells({ result }, hasCases),
        statisticName(verdict, result),
        resultAmount(owner, result, verdict.value, verdict.statistic),
        limitName(verdict, result),
        asGiven(verdict.limit),
        outcomeName(verdict) + (misleads ? ' *' : ''),
      ]),
      notes: [
        ...(judged.some(({ verdict }) => verdict.zone)
          ? [
              isOneHour(first.period)
                ? t`The guide for one hour is ${hourlyZoneFrom!} to ${hourly!} ppm, and its upper end is used.`
                : t`${substanceWord(first)} is to lie in or below the zone from ${zoneFrom!} to ${daily!} ppm.`,
            ]
          : []),
        ...new Set(
          judged
            .filter(({ misleads }) => misleads)
            .map(
              (row) =>
                t`* ${where(row)}: the verdict is on the unrounded value, ${unrounded(row.verdict)}. The rounded one would suggest otherwise.`,
            ),
        ),
      ],
      mostRows: MOST_RESULT_ROWS,
    }),
  ].filter((block) => block.kind !== 'paragraph' || block.text !== '');
}

function summary(rows: readonly Row[], hasCases: boolean): Block {
  const top = greatest(rows, ({ result }) => result.contribution)!;
  const { owner, result } = top;
  const value = `${cellText(resultAmount(owner, result, result.contribution))} ${unitText(result.unit)}`;
  const where = keyCells(top, hasCases)
    .filter((cell) => typeof cell === 'string')
    .join(' ');
  return paragraph(t`The highest contribution of all groups together is ${value}, at ${where}.`);
}

export function resultBlocks(cases: readonly CaseResult[]): Block[] {
  const rows = cases.flatMap((all) => all.results.map((result) => ({ owner: all.scenarioCase, result, all })));
  const hasCases = cases.length > 1;
  return [
    paragraph(
      t`Values are rounded half up, each by itself, so a sum may differ from its parts in the last digit. Verdicts use the unrounded values, and an asterisk marks one that the rounded value would not suggest.`,
      t`The project's share is the contribution of every group but ${groupName('existing')}, over the total.`,
    ),
    ...groups(rows, ({ result }) => tableKey(result)).flatMap(([, some]) => [
      heading(subjectOf(some[0]!.result)),
      summary(some, hasCases),
      ...valueTable(some, hasCases),
      ...hourByHourTable(some, hasCases, MOST_RESULT_ROWS),
      ...verdictBlocks(some, hasCases),
    ]),
  ];
}
