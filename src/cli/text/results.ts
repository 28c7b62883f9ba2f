import { groups } from 'd3-array';
import { isFall } from '../../../data/substances.js';
import type { Result } from '../../assessment/receptor.js';
import { currentLanguage, t } from '../../language.js';
import { conditionOf, isOnGrid } from '../../scenario/model.js';
import { fixed, indexText, metres } from '../../wording/numbers.js';
import { bearingText, groupName, originText } from '../../wording/terms.js';
import { columnsOf, contributionText, optional, type TextCell, verdictText } from '../../wording/results.js';
import { headings, pollutantText, receptorText, wordText } from '../../wording/words.js';
import { textTable } from './table.js';

/** English keeps the coordinates, which go into a scenario as they are. */
function placeText({ x, y, bearing }: Pick<Result, 'x' | 'y' | 'bearing'>): string {
  if (!bearing || currentLanguage() === 'en') return ` (${metres(x)}, ${metres(y)})`;
  return `（${bearing.road === undefined ? originText(bearing) : ''}${bearingText(bearing)}）`;
}

function kindTable(kind: string, results: Result[]): string {
  const { names, cells } = columnsOf(results[0]!);
  // Few of a case's groups raise dust.
  const shown = results[0]!.groups
    .map(({ group }, i) => ({ group, i }))
    .filter(({ i }) => !isFall(kind) || results.some((each) => each.groups[i]!.value > 0));
  const columns: TextCell[] = [
    (result) => `${pollutantText(result)}${isFall(kind) ? `, ${wordText(result.period)}` : ''} (${result.unit})`,
    ({ receptor, x, y, bearing, distance, effectiveHeight, ground }) =>
      receptorText(receptor) +
      (ground === undefined ? '' : ` [${t`ground ${fixed(ground, 1)} m`}]`) +
      (isOnGrid(receptor) ? placeText({ x, y, bearing }) : '') +
      (distance === undefined ? '' : ` (${fixed(distance, 0)} m, He ${fixed(effectiveHeight!, 1)} m)`),
    ...shown.map(
      ({ i }): TextCell =>
        ({ groups }) =>
          contributionText(groups[i]!.value),
    ),
    ({ background }) => optional(background),
    ...cells,
    (result) =>
      [
        ...(result.index === undefined ? [] : [`${t`Odour index`} ${indexText(result.index)}`]),
        ...result.verdicts.map((verdict) => verdictText(verdict, result)),
      ].join('; ') || '-',
  ];
  const ordered = groups(results, ({ pollutant, period }) => `${pollutant} ${period}`).flatMap(([, alike]) => alike);
  return textTable([
    [...headings(t`pollutant,receptor`), ...shown.map(({ group }) => groupName(group)), ...names],
    ...ordered.map((result) => columns.map((cell) => cell(result))),
  ]);
}

function caseTable(results: Result[]): string {
  return groups(results, ({ pollutant, period }) => (isFall(pollutant) ? pollutant : period))
    .map(
      ([kind, alike]) => (conditionOf(kind) ? `${t`Condition`}: ${conditionOf(kind)}\n` : '') + kindTable(kind, alike),
    )
    .join('\n\n');
}

/** The result table for a terminal, case by case. */
export function resultText(results: readonly Result[], notes: readonly { case: string; text: string }[]): string {
  return groups(results, (result) => result.case)
    .map(([name, alike]) => {
      const own = notes.filter((note) => note.case === name).map(({ text }) => text);
      return [t`Case ${name}`, ...own, caseTable(alike), ''].join('\n');
    })
    .join('\n');
}
