// The results against the standards. It states what is met and what is not, and draws no conclusion.
import { greatest, groups } from 'd3-array';
import { isFall, isPrecursor, substanceOf, SUBSTANCES } from '../../../../data/substances.js';
import type { CaseResult } from '../../../assessment/case-result.js';
import type { Result } from '../../../assessment/receptor.js';
import { judge, type Verdict } from '../../../assessment/verdicts.js';
import { listSome } from '../../../faults.js';
import { t } from '../../../language.js';
import { conditionOf } from '../../../scenario/model.js';
import { fixed } from '../../../wording/numbers.js';
import { contributionName, limitName, outcomeName, totalName, unrounded } from '../../../wording/steps.js';
import { bearingText, dailyName, periodName, receptorName, substanceWord } from '../../../wording/terms.js';
import { type Block, paragraph, table } from '../blocks.js';
import { sharedTable } from '../by-case.js';
import { asGiven, type Cell } from '../cells.js';
import { resultAmount } from '../decimals.js';
import type { View } from '../study.js';
import { nameWithUnit } from '../uses.js';
import {
  isOnCarriageway,
  MOST_RESULT_ROWS,
  plainPeriod,
  type Row,
  rowsOf,
  sharedBy,
  subjectOf,
  tableKey,
  whereText,
} from './rows.js';
import { originNotes } from './notes.js';

export type Judged = Row & { verdict: Verdict };

export function statisticName({ statistic }: Verdict, result: Result): string {
  if (statistic === 'highest-hour') return t`Highest hour with background`;
  if (statistic === 'daily') return dailyName(result.pollutant);
  if (statistic === 'contribution') return contributionName(result);
  return isFall(result.pollutant) ? totalName(result) : periodName(plainPeriod(result));
}

/** Whether a reader who judged the rounded value would come to another verdict or zone. */
function roundingMisleads({ verdict, owner, result }: Judged): boolean {
  const { value, decimals } = resultAmount(owner, result, verdict.value, verdict.statistic)!;
  const again = judge(result, { [verdict.statistic]: Number(fixed(value, decimals)) }, owner.targets).find(
    ({ against }) => against === verdict.against,
  )!;
  return again.met !== verdict.met || again.zone !== verdict.zone;
}

export const judgedOf = (rows: readonly Row[]): Judged[] =>
  rows.flatMap((row) => row.result.verdicts.map((verdict) => ({ ...row, verdict })));

/** The one that comes nearest its limit. The standards do not apply on a carriageway, so that counts only if it must. */
export function worstOf(judged: readonly Judged[]): Judged {
  const counted = judged.filter((each) => !each.verdict.met || !isOnCarriageway(each));
  return greatest(counted.length > 0 ? counted : judged, ({ verdict }) => verdict.value / verdict.limit)!;
}

/** The predicted value, the limit's name and value, and the verdict. */
export function verdictCells(each: Judged): Cell[] {
  const { owner, result, verdict } = each;
  return [
    resultAmount(owner, result, verdict.value, verdict.statistic),
    limitName(verdict, result),
    asGiven(verdict.limit),
    outcomeName(verdict) + (roundingMisleads(each) ? ' *' : ''),
  ];
}

export const verdictHeadings = (): string[] => [t`Predicted`, t`Against`, t`Limit`, t`Verdict`];

export function verdictNotes(judged: readonly Judged[], hasCases: boolean): string[] {
  const zones = judged
    .filter(({ verdict }) => verdict.zone)
    .map(({ result, verdict }) => {
      const { zoneFrom, daily, hourlyZoneFrom, hourly } = substanceOf(result.pollutant).standard!;
      return verdict.statistic === 'daily'
        ? t`${substanceWord(result)} is to lie in or below the zone from ${zoneFrom!} to ${daily!} ppm.`
        : t`The guide for one hour is ${hourlyZoneFrom!} to ${hourly!} ppm, and its upper end is used.`;
    });
  const starred = judged
    .filter(roundingMisleads)
    .map(
      (row) =>
        t`* ${whereText(row, hasCases)}: the verdict is on the unrounded value, ${unrounded(row.verdict)}. The rounded one would suggest otherwise.`,
    );
  const onRoad = judged.some(isOnCarriageway)
    ? [t`A maximum lies on a carriageway, where the standards do not apply.`]
    : [];
  return [...new Set([...zones, ...starred, ...onRoad])];
}

/** For each limit, the worst row, and any whose rounding misleads. Each named condition is judged apart. */
function shownOf(judged: readonly Judged[]): Judged[] {
  const key = ({ result, verdict }: Judged): string =>
    [conditionOf(result.period), verdict.against, verdict.statistic].join();
  return groups(judged, key).flatMap(([, alike]) => [
    ...new Set([worstOf(alike), ...alike.filter(roundingMisleads).slice(0, 10)]),
  ]);
}

function outcomeTexts(rows: readonly Row[], hasCases: boolean): string[] {
  const byLimit = groups(
    judgedOf(rows),
    ({ result, verdict }) => t`${subjectOf(result)} (${limitName(verdict, result)})`,
  );
  const isMet = ([, some]: [string, Judged[]]): boolean => some.every(({ verdict }) => verdict.met);
  const exceeded = byLimit
    .filter((each) => !isMet(each))
    .map(([limit, some]) => {
      const failed = some.filter(({ verdict }) => !verdict.met);
      const places = listSome([...new Set(failed.map((each) => whereText(each, hasCases)))], 20, t`, `);
      const isBackground = failed.some(
        ({ verdict, result }) => verdict.statistic === 'total' && result.background! > verdict.limit,
      );
      return t`${limit}: exceeded at ${places}${isBackground ? t`, where the background alone can pass it` : ''}.`;
    });
  const unjudged = new Set(
    rows
      .filter(({ result }) => result.verdicts.length === 0 && !isPrecursor(result.pollutant, SUBSTANCES))
      .map(({ result }) => subjectOf(result)),
  );
  const met =
    exceeded.length > 0
      ? t`Every other limit in the table is met at every receptor.`
      : t`Every limit in the table is met at every receptor.`;
  return [
    ...exceeded,
    ...(byLimit.some(isMet) ? [met] : []),
    ...(unjudged.size > 0
      ? [
          t`For want of a background, a conversion or a limit, there are results that are not judged: ${[...unjudged].join(t`; `)}.`,
        ]
      : []),
  ];
}

/** A maximum needs no name under a heading that says so. */
function placeCell(result: Result): string {
  if (result.distance !== undefined) return t`${result.distance.toFixed(0)} m downwind`;
  const place = result.bearing ? bearingText(result.bearing) : receptorName(result);
  return isFall(result.pollutant) ? t`${place} (${periodName(result.period)})` : place;
}

export function evaluationBlocks(views: readonly View[]): Block[] {
  const [rows, all] = [rowsOf(views), views.map(({ owner }) => owner.name)];
  const cellsOf = (each: Judged): Cell[] => [
    nameWithUnit(each.result),
    statisticName(each.verdict, each.result) +
      (conditionOf(each.result.period) ? t` (${conditionOf(each.result.period)!})` : ''),
    placeCell(each.result),
    ...verdictCells(each),
  ];
  const byTable = groups(
    rows,
    ({ result }) => result.pollutant,
    ({ result }) => tableKey(result),
  ).flatMap(([, some]) => some.map(([, own]) => own));
  const shown = byTable.flatMap((some) =>
    groups(some, ({ owner }) => owner).flatMap(([, own]) => shownOf(judgedOf(own))),
  );
  const outcomes = outcomeTexts(rows, all.length > 1);
  return [
    paragraph(...(outcomes.length > 0 ? outcomes : [t`No limit applies to these results.`])),
    ...sharedTable(
      all,
      {
        caption: t`Comparison with the limits`,
        headings: [t`Pollutant`, t`Statistic`, t`Highest receptor`, ...verdictHeadings()],
        notes: [
          ...(views.some(({ isWhole }) => !isWhole)
            ? [t`The predicted values include every other source of the same case.`]
            : []),
          ...originNotes(shown),
          ...verdictNotes(shown, all.length > 1),
        ],
        mostRows: MOST_RESULT_ROWS,
      },
      byTable.flatMap((some) =>
        sharedBy(some, (own) => [
          ...new Map(
            shownOf(judgedOf(own))
              .map(cellsOf)
              .map((cells) => [JSON.stringify(cells), cells]),
          ).values(),
        ]),
      ),
      1,
    ),
  ];
}

/** For the workbook: every result against every limit. */
export function allVerdicts(cases: readonly CaseResult[]): Block[] {
  const views = cases.map((all) => ({ all, owner: all.scenarioCase, groups: [], isWhole: true, results: all.results }));
  return table({
    topic: t`All verdicts`,
    caption: t`Every result against every limit`,
    headings: [t`Case`, t`Pollutant`, t`Period`, t`Receptor`, t`Statistic`, ...verdictHeadings()],
    rows: judgedOf(rowsOf(views)).map((each) => [
      ...[cases.length > 1 ? each.result.case : undefined, nameWithUnit(each.result), periodName(each.result.period)],
      ...[receptorName(each.result), statisticName(each.verdict, each.result), ...verdictCells(each)],
    ]),
    mostRows: 0,
  });
}
