// What `compare`, `headroom` and `schedule` print.
import { groups, least } from 'd3-array';
import type { Compared } from '../../assessment/comparison.js';
import { GRID_POINT, type Headroom } from '../../assessment/headroom.js';
import type { WorstPeriod } from '../../assessment/worst-period.js';
import { oneLine } from '../../faults.js';
import { later, periodText, t, translate } from '../../language.js';
import type { Note } from '../../wording/notes.js';
import { fixed, metres, significant } from '../../wording/numbers.js';
import { headings, metText, pollutantText, receptorText, wordText } from '../../wording/words.js';
import { textTable } from './table.js';

const signed = (text: string): string => (Number(text) > 0 ? `+${text}` : text);
const quantityName = ({ period, unit, ...named }: Pick<Compared, 'pollutant' | 'label' | 'period' | 'unit'>): string =>
  `${pollutantText(named)}${period === 'year' ? '' : `, ${wordText(period)}`} (${unit})`;

/** The mean with its change, the daily value and the verdict. */
function comparedCells(row: Compared | undefined): string[] {
  if (!row) return ['-', '-', '-'];
  const { total, contribution, daily, difference, percent, verdicts } = row;
  const change = total === undefined ? difference?.contribution : difference?.total;
  const parts = [
    significant(total ?? contribution, 5),
    change !== undefined && signed(significant(change, 3)),
    percent !== undefined && `(${signed(fixed(percent, 2))}%)`,
  ];
  return [
    parts.filter(Boolean).join(' '),
    daily === undefined ? '-' : significant(daily),
    verdicts.length > 0 ? metText(verdicts.every(({ met }) => met)) : '-',
  ];
}

/** Receptors down and cases across. */
export function comparisonText(rows: readonly Compared[], reference: string, notes: readonly Note[]): string {
  const cases = [...new Set([reference, ...rows.map((row) => row.case)])];
  const lines = groups(rows, (row) => `${quantityName(row)} ${row.receptor}`).map(([, alike]) => [
    ...[quantityName(alike[0]!), receptorText(alike[0]!.receptor)],
    ...cases.flatMap((name) => comparedCells(alike.find((row) => row.case === name))),
  ]);
  const title = t`Means with their background where it is given, and the change from ${oneLine(reference)}`;
  const heading = [
    ...headings(t`pollutant,receptor`),
    ...cases.flatMap((name) => [name, ...headings(t`daily,verdict`)]),
  ];
  const basis = notes.map((note) => `${oneLine(t`Case ${note.case}`)}: ${note.text}`);
  return [...basis, title, textTable([heading, ...lines])].join('\n');
}

/** Rounded down, so that the figure shown is itself within the limit. */
function factorText(factor: number): string {
  const step = 10 ** (Math.floor(Math.log10(factor)) - 4);
  return factor > 0 ? significant(Math.floor(factor / step) * step, 5) : '0';
}

const STATUS_WORDS = {
  background: later('none: the background alone passes the limit'),
  'other-sources': later('none: the limit is passed without this group'),
  unlimited: later('not found: the group gives none of this at the receptors'),
};

interface FoundHeadroom {
  group: string;
  limits: readonly Headroom[];
  traffic: readonly { case: string; road: string; small: number; large: number }[];
  notes: readonly Note[];
}

export function headroomText({ group, limits, traffic, notes }: FoundHeadroom): string {
  const cases = groups(limits, (each) => each.case).map(([name, some]) => {
    const rows = some.map(({ status, factor, at, ...quantity }) => [
      ...[quantityName(quantity), status === 'limited' ? `× ${factorText(factor!)}` : translate(STATUS_WORDS[status])],
      ...(at
        ? [
            `${at.receptor === GRID_POINT ? wordText(GRID_POINT) : receptorText(at.receptor)} (${metres(at.x)}, ${metres(at.y)})`,
            t`${wordText(at.against)} ${at.limit} on the ${wordText(at.statistic)}`,
          ]
        : ['-', '-']),
    ]);
    const factor = some.some(({ at, status }) => at && status !== 'limited')
      ? undefined
      : least(some.flatMap((each) => each.factor ?? []));
    const roads = factor === undefined ? [] : traffic.filter((each) => each.case === name).slice(0, 10);
    const vehicles = roads.map(({ road, small, large }) =>
      oneLine(
        t`At the smallest factor, ${road} has ${Math.floor(small * factor!)} small and ${Math.floor(large * factor!)} large vehicles a day of this group`,
      ),
    );
    return [
      oneLine(t`Case ${name}, group ${group}`),
      ...notes.filter((note) => note.case === name).map(({ text }) => text),
      textTable([headings(t`pollutant,headroom,first receptor,limit`), ...rows]),
      ...vehicles,
    ].join('\n');
  });
  return cases.join('\n\n');
}

interface FoundPeaks {
  months: readonly string[];
  peaks: readonly { pollutant: string; months: number; period: string; kg: number }[];
  worst: readonly WorstPeriod[];
  hasOwnWeather: boolean;
}

export function scheduleText({ months: all, peaks, worst, hasOwnWeather }: FoundPeaks): string {
  const [month, year] = headings(t`month,twelve months`) as [string, string];
  const isShort = all.length < 12;
  const length = (months: number): string => (months === 1 ? month : isShort ? t`all ${all.length} months` : year);
  const emitted = peaks.map(({ pollutant, months, period, kg }) => [
    pollutant,
    length(months),
    periodText(period),
    significant(kg),
  ]);
  const received = worst.map(({ receptor, pollutant, unit, months, period, contribution }) => [
    `${pollutant} (${unit})`,
    receptor,
    length(months),
    periodText(period),
    significant(contribution, 3),
  ]);
  return [
    textTable([headings(t`pollutant,peak,period,kg`), ...emitted]),
    '',
    textTable([headings(t`pollutant,receptor,worst,period,contribution`), ...received]),
    ...(isShort ? [t`The whole schedule's contribution is the mean of a year that holds it`] : []),
    ...(hasOwnWeather ? [t`A worst month takes that month's weather, and a longer period the whole year's`] : []),
  ].join('\n');
}
