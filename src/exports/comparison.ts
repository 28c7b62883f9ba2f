import type { AreaOver, Compared } from '../assessment/comparison.js';
import { csvOf, csvText } from './csv.js';

export function comparisonCsv(rows: readonly Compared[]): string {
  const headings =
    'pollutant,period,receptor,case,unit,contribution,total,daily,contribution_difference,total_difference,daily_difference,percent,verdict';
  const verdict = ({ verdicts }: Compared): string =>
    verdicts.length === 0 ? '' : verdicts.every(({ met }) => met) ? 'met' : 'exceeded';
  const cells = rows.map((row) => [
    ...[row.pollutant, row.period, row.receptor, row.case, row.unit, row.contribution, row.total, row.daily],
    ...[row.difference?.contribution, row.difference?.total, row.difference?.daily, row.percent, verdict(row)],
  ]);
  return csvText([headings.split(','), ...cells]);
}

export function areasCsv(areas: readonly AreaOver[]): string {
  const rows = areas.map((each) => ({ ...each, area_m2: each.area }));
  return csvOf('pollutant,period,case,statistic,threshold,unit,area_m2', rows);
}
