import { groups } from 'd3-array';
import type { Result } from '../assessment/receptor.js';
import type { Verdict } from '../assessment/verdicts.js';
import { GRID_MAXIMUM } from '../scenario/model.js';
import { metres, significant } from './numbers.js';
import { textTable } from './text-table.js';

const optional = (value: number | undefined, digits?: number): string =>
  value === undefined ? '-' : significant(value, digits);

function verdictText({ against, statistic, limit, met, zone }: Verdict): string {
  const name = against === 'standard' ? '' : `${statistic === 'total' ? 'annual ' : ''}target `;
  return `${met ? 'meets' : 'EXCEEDS'} ${name}${limit}${zone === 'within' ? ' (in the zone)' : ''}`;
}

function caseTable(results: Result[]): string {
  const names = [...new Set(results.flatMap((result) => result.groups.map(({ group }) => group)))];
  const rows = groups(results, (result) => result.pollutant).flatMap(([, alike]) =>
    alike.map((result) => [
      `${result.pollutant} (${result.unit})`,
      result.receptor + (result.receptor === GRID_MAXIMUM ? ` (${metres(result.x)}, ${metres(result.y)})` : ''),
      ...names.map((name) => optional(result.groups.find(({ group }) => group === name)?.value, 3)),
      optional(result.background),
      optional(result.total, 5),
      optional(result.daily),
      result.projectPercent?.toFixed(2) ?? '-',
      result.verdicts.map(verdictText).join('; ') || '-',
    ]),
  );
  return textTable([
    ['pollutant', 'receptor', ...names, 'background', 'annual', 'daily', 'project %', 'verdict'],
    ...rows,
  ]);
}

/** The result table for a terminal, case by case. */
export function resultText(results: readonly Result[], notes: readonly { case: string; text: string }[]): string {
  return groups(results, (result) => result.case)
    .map(([name, alike]) => {
      const own = notes.filter((note) => note.case === name).map(({ text }) => text);
      return [`Case ${name}`, ...own, caseTable(alike), ''].join('\n');
    })
    .join('\n');
}
