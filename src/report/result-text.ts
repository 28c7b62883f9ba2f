import { groups } from 'd3-array';
import type { Result } from '../assessment/receptor.js';
import type { Verdict } from '../assessment/verdicts.js';
import { GRID_MAXIMUM } from '../scenario/model.js';
import { DIRECTIONS } from '../weather/directions.js';
import { metres, significant } from './numbers.js';
import { textTable } from './text-table.js';

const optional = (value: number | undefined, digits?: number): string =>
  value === undefined ? '-' : significant(value, digits);

function verdictText({ against, statistic, limit, met, zone }: Verdict, { period }: Result): string {
  const name =
    against === 'standard' ? '' : `${statistic === 'total' && period === 'year' ? 'annual ' : ''}${against} `;
  return `${met ? 'meets' : 'EXCEEDS'} ${name}${limit}${zone === 'within' ? ' (in the zone)' : ''}`;
}

function conditionText({ condition }: Result): string {
  const { direction, speed, stability, timeOfDay } = condition!;
  const wind =
    direction === undefined ? 'calm' : `${DIRECTIONS[Math.round(direction / 22.5) % 16]} ${direction}°, ${speed} m/s`;
  return [wind, stability ?? [], timeOfDay].flat().join(', ');
}

type TextColumn = [heading: string, cell: (result: Result) => string];

/** What each kind of result shows after its background. */
const COLUMNS: Record<string, TextColumn[]> = {
  year: [
    ['annual', ({ total }) => optional(total, 5)],
    ['daily', ({ daily }) => optional(daily)],
    ['project %', ({ projectPercent }) => projectPercent?.toFixed(2) ?? '-'],
  ],
  'one-hour': [
    ['one hour', ({ total }) => optional(total)],
    ['condition', conditionText],
  ],
  dust: [['total', ({ total }) => optional(total)]],
};

function kindTable(kind: string, results: Result[]): string {
  const columns: TextColumn[] = [
    ['pollutant', ({ pollutant, period, unit }) => `${pollutant}${kind === 'dust' ? `, ${period}` : ''} (${unit})`],
    ['receptor', ({ receptor, x, y }) => receptor + (receptor === GRID_MAXIMUM ? ` (${metres(x)}, ${metres(y)})` : '')],
    ...results[0]!.groups.map(({ group }, i): TextColumn => [group, ({ groups }) => significant(groups[i]!.value, 3)]),
    ['background', ({ background }) => optional(background)],
    ...COLUMNS[kind]!,
    ['verdict', (result) => result.verdicts.map((verdict) => verdictText(verdict, result)).join('; ') || '-'],
  ];
  const ordered = groups(results, ({ pollutant, period }) => `${pollutant} ${period}`).flatMap(([, alike]) => alike);
  return textTable([
    columns.map(([heading]) => heading),
    ...ordered.map((result) => columns.map(([, cell]) => cell(result))),
  ]);
}

function caseTable(results: Result[]): string {
  return groups(results, ({ pollutant, period }) => (pollutant === 'dust' ? pollutant : period))
    .map(([kind, alike]) => kindTable(kind, alike))
    .join('\n\n');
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
