import { sort } from 'd3-array';
import type { Axis } from '../assessment/axis.js';
import type { Profile } from '../assessment/profile.js';
import type { Result } from '../assessment/receptor.js';
import { conditionOf } from '../scenario/model.js';
import { csvOf, csvText, type CsvValue } from './csv.js';

const STATISTICS = ['contribution', 'background', 'total', 'daily', 'maximum'] as const;

/** Coordinates to the micrometre, which hides the dust of sums such as 0.1 × 3. */
const position = ({ x, y, z }: Result): number[] => [x, y, z].map((value) => Number(value.toFixed(6)));

/** results.csv: one value a row. */
export function resultsCsv(results: readonly Result[]): string {
  const rows = results.flatMap((result) => {
    const row = (statistic: string, group: string, value: number, unit = result.unit): CsvValue[] => [
      ...[result.case, result.receptor, ...position(result), result.pollutant, result.period],
      ...[statistic, group, value, unit],
    ];
    const others = [
      ['index', result.index, ''],
      ['ground', result.ground, 'm'],
      ['distance', result.distance, 'm'],
      ['effective_height', result.effectiveHeight, 'm'],
    ] as const;
    return [
      ...result.groups.map(({ group, value }) => row('contribution', group, value)),
      ...STATISTICS.flatMap((statistic) =>
        result[statistic] === undefined ? [] : [row(statistic, '', result[statistic])],
      ),
      ...others.flatMap(([statistic, value, unit]) => (value === undefined ? [] : [row(statistic, '', value, unit)])),
    ];
  });
  return csvText(['case,receptor,x,y,z,pollutant,period,statistic,group,value,unit'.split(','), ...rows]);
}

/** verdicts.csv: one limit a row. */
export function verdictsCsv(results: readonly Result[]): string {
  const rows = results.flatMap((result) =>
    result.verdicts.map(({ against, statistic, value, limit, met, zone }) => [
      ...[result.case, result.receptor, result.pollutant, result.period, statistic, value, result.unit],
      ...[against, limit, met ? 'met' : 'exceeded', zone, result.projectPercent],
    ]),
  );
  const headings = 'case,receptor,pollutant,period,statistic,value,unit,against,limit,verdict,zone,project_percent';
  return csvText([headings.split(','), ...rows]);
}

/** one-hour.csv: the condition behind each one-hour value. */
export function conditionsCsv(results: readonly Result[]): string {
  const rows = results.flatMap(({ condition: its, ...result }) =>
    its
      ? {
          ...result,
          ...its,
          direction: its.direction ?? 'calm',
          time_of_day: its.timeOfDay,
          effective_height: result.effectiveHeight,
        }
      : [],
  );
  const named = results.some(({ period }) => conditionOf(period)) ? ',period,distance,effective_height' : '';
  return csvOf(`case,receptor,pollutant,contribution,unit,direction,speed,stability,time_of_day${named}`, rows);
}

/** A section's contributions by offset, group by group and then all together. */
export function profileCsv({ offsetsM, results }: Profile): string {
  const rows = results.flatMap((line) =>
    line.flatMap((result, r) =>
      [...result.groups, { value: result.contribution }].map((part) => ({
        ...result,
        ...part,
        offset: offsetsM[r],
        contribution: part.value,
      })),
    ),
  );
  return csvOf('offset,pollutant,group,contribution,unit', rows);
}

/** A pollutant's contribution against distance. Each condition's maximum is among its rows. */
export function axisCsv({ distancesM, curves }: Axis): string {
  const rows = curves.flatMap(({ maximum, values = [] }) =>
    sort(
      [maximum, ...values.map((contribution, i) => ({ ...maximum, contribution, distance: distancesM[i] }))],
      ({ distance }) => distance,
    ),
  );
  return csvOf('pollutant,period,distance,contribution,unit', rows);
}
