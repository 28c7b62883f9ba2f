// The tables of predicted values.
import { greatest, groups } from 'd3-array';
import { isFall } from '../../../../data/substances.js';
import type { Result } from '../../../assessment/receptor.js';
import { t } from '../../../language.js';
import { conditionOf, EXISTING, oneHourOf } from '../../../scenario/model.js';
import { allSources } from '../../../scenario/sources/kinds.js';
import { SEASONS } from '../../../tables/calendar.js';
import { indexText } from '../../../wording/numbers.js';
import { contributionName, totalName } from '../../../wording/steps.js';
import {
  bearingText,
  conditionName,
  dailyName,
  groupName,
  periodName,
  receptorName,
  substanceSymbol,
  unitText,
} from '../../../wording/terms.js';
import { appended, type Block, paragraph, type Table } from '../blocks.js';
import { sharedTable } from '../by-case.js';
import { type Cell, cellText, places } from '../cells.js';
import { resultAmount } from '../decimals.js';
import { hourByHourTable } from '../hour-by-hour.js';
import type { View } from '../study.js';
import { inCases } from '../uses.js';
import { valueNotes } from './notes.js';
import {
  isStep,
  MOST_RESULT_ROWS,
  ownShare,
  type Row,
  rowsOf,
  sharedBy,
  subjectOf,
  tableKey,
  whereText,
  withUnit,
} from './rows.js';

/** The groups that have a column: a factor's own, or for a whole case all that give the quantity. */
function groupsShown({ view, owner, result }: Row): string[] {
  const givers = new Set(
    allSources(owner, isFall(result.pollutant)).flatMap(({ kind, source }) => kind.groups(source)),
  );
  const names = owner.groups.filter((group) => givers.has(group));
  return names.length > 1 ? names.filter((group) => view.isWhole || view.groups.includes(group)) : [];
}

function weatherOf({ owner, result }: Row): string | undefined {
  if (!result.condition) return undefined;
  const { directions, buildingEffect } = oneHourOf(owner, result.period)!;
  // On open ground, the maximum on the axis is the same in every wind.
  const isAny =
    result.distance !== undefined && !directions && !buildingEffect && !owner.terrain && owner.roads.length === 0;
  return conditionName(isAny ? { ...result.condition, direction: undefined } : result.condition);
}

function valueTable(rows: readonly Row[], all: readonly string[], caption: string): Table[] {
  const [first, shown] = [rows[0]!.result, groupsShown(rows[0]!)];
  const amounts = [
    ...shown.map(groupName),
    shown.length > 0 ? t`${contributionName(first)}, all groups` : contributionName(first),
    ...[t`Background level`, totalName(first), dailyName(first.pollutant)],
  ];
  const headings = [
    ...[t`Special condition`, t`Receptor`, t`Ground (m)`, t`Distance downwind (m)`, t`Effective height (m)`],
    ...amounts.map((name) => withUnit(name, first)),
    ...[t`Odour index`, t`Project's share (%)`, t`Condition`],
  ];
  const cellsOf = (row: Row): Cell[] => {
    const { owner, result, view } = row;
    const ofGroups = shown.map((name) => result.groups.find(({ group }) => group === name)!.value);
    return [
      ...[conditionOf(result.period), result.distance === undefined ? receptorName(result) : undefined],
      ...[places(result.ground, 1), places(result.distance, 0), places(result.effectiveHeight, 1)],
      ...[...ofGroups, result.contribution, result.background, result.total].map((value) =>
        resultAmount(owner, result, value),
      ),
      resultAmount(owner, result, result.hourly ? undefined : result.daily, 'daily'),
      result.index! < 10 ? indexText(result.index!) : places(result.index, 1),
      view.isWhole && result.projectPercent !== undefined
        ? { ...places(result.projectPercent, 2)!, isResult: true }
        : undefined,
      weatherOf(row),
    ];
  };
  const parts = { topic: t`Results`, tab: substanceSymbol(first), caption, headings, notes: valueNotes(rows) };
  return sharedTable(
    all,
    { ...parts, mostRows: MOST_RESULT_ROWS },
    sharedBy(rows, (own) => own.map(cellsOf)),
  );
}

/** Where each season's maximum lies. */
function seasonPlaces(rows: readonly Row[]): string[] {
  const maxima = groups(
    rows.filter(({ result }) => result.bearing),
    ({ owner, result }) => JSON.stringify([owner.name, result.receptor]),
  ).map(([, own]) => own.map(({ result }) => result));
  const hasCases = new Set(maxima.map(([first]) => first!.case)).size > 1;
  return maxima.map((own) => {
    const name = [hasCases ? own[0]!.case : [], receptorName({ ...own[0]!, bearing: undefined })].flat().join(' ');
    return t`${name} lies ${own.map(({ period, bearing }) => t`${bearingText(bearing!)} in ${periodName(period)}`).join(t`; `)}.`;
  });
}

/** Dust has its seasons across, and a row for each group that is shown. */
function seasonTable(rows: readonly Row[], all: readonly string[], caption: string): Table[] {
  const [{ result: first, view }, shown] = [rows[0]!, groupsShown(rows[0]!)];
  const seasons = SEASONS.filter((season) => rows.some(({ result }) => result.period === season));
  const lines: [name: string, (result: Result) => number | undefined][] =
    view.isWhole || shown.length === 0
      ? [
          [contributionName(first), ({ contribution }) => contribution],
          [totalName(first), ({ total }) => total],
        ]
      : shown.map((name) => [groupName(name), ({ groups: own }) => own.find(({ group }) => group === name)!.value]);
  const used = lines.filter(([, valueOf]) => rows.some(({ result }) => valueOf(result) !== undefined));
  const cellsOf = (own: Row[]): Cell[][] =>
    groups(own, ({ result }) => receptorName({ ...result, bearing: undefined })).map(([name, there]) => [
      name,
      ...used.flatMap(([, valueOf]) =>
        seasons.map((season) => {
          const row = there.find(({ result }) => result.period === season);
          return row && resultAmount(row.owner, row.result, valueOf(row.result));
        }),
      ),
    ]);
  const headings = [
    t`Receptor`,
    ...used.flatMap(([name]) => seasons.map((season) => `${name} (${periodName(season)})`)),
  ];
  const notes = [t`The unit is ${unitText(first.unit)}.`, ...seasonPlaces(rows), ...valueNotes(rows)];
  const parts = {
    topic: t`Results`,
    tab: substanceSymbol(first),
    caption,
    headings,
    notes,
    mostRows: MOST_RESULT_ROWS,
  };
  return sharedTable(all, parts, sharedBy(rows, cellsOf));
}

function tablesOf(rows: readonly Row[], all: readonly string[]): Block[] {
  const kinds = groups(rows, (row) =>
    JSON.stringify([row.result.distance === undefined, row.view.isWhole, groupsShown(row)]),
  );
  const hasAxis = rows.some(({ result }) => result.distance !== undefined);
  const tables = kinds
    .toSorted(([a], [b]) => Number(a.startsWith('[true')) - Number(b.startsWith('[true')))
    .flatMap(([, some]) => {
      const first = some[0]!.result;
      const subject = first.distance === undefined ? subjectOf(first) : t`${subjectOf(first)}, maximum on the axis`;
      const names = [...new Set(some.map(({ owner }) => owner.name))];
      const caption = inCases(t`Results: ${subject}`, names, all);
      const own = (isFall(first.pollutant) ? seasonTable : valueTable)(some, names, caption);
      // Under named conditions the maximum is what is judged, and the receptors are a supplement.
      return hasAxis && first.distance === undefined ? appended(own) : own;
    });
  const blocks = [...tables, ...hourByHourTable(rows, all.length > 1, MOST_RESULT_ROWS)];
  return isStep(rows[0]!) ? appended(blocks) : blocks;
}

function highestText(rows: readonly Row[], hasCases: boolean): string {
  const top = greatest(rows, ownShare)!;
  const value = `${cellText(resultAmount(top.owner, top.result, ownShare(top)))} ${unitText(top.result.unit)}`;
  const [subject, where] = [subjectOf(top.result), whereText(top, hasCases)];
  return top.view.isWhole
    ? t`${subject}: the highest contribution is ${value}, at ${where}.`
    : t`${subject}: of the receptors below, the highest contribution is ${value}, at ${where}.`;
}

/** With more quantities, the tables and the summary say it better. */
const MOST_SENTENCES = 6;

export function resultBlocks(views: readonly View[]): Block[] {
  const all = views.map(({ owner }) => owner.name);
  const rows = rowsOf(views).filter((row) => row.view.isWhole || !isStep(row));
  const byTable = groups(rows, ({ result }) => tableKey(result)).map(([, some]) => some);
  const main = byTable.filter(([first]) => !isStep(first!));
  const isShared = views.some(({ isWhole }) => !isWhole);
  return [
    ...(main.length > MOST_SENTENCES ? [] : main).map((some): Block => ({
      ...paragraph(highestText(some, all.length > 1)),
      role: 'item',
    })),
    paragraph(
      t`Values are rounded half up, each by itself, so a sum may differ from its parts in the last digit.`,
      isShared
        ? t`The totals and the daily values include every other source of the same case.`
        : views.some(({ owner }) => owner.groups.includes(EXISTING))
          ? t`The project's share is the contribution of every group but ${groupName(EXISTING)}, over the total.`
          : '',
    ),
    ...byTable.flatMap((some) => tablesOf(some, all)),
  ];
}
