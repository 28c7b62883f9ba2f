import { later } from '../language.js';
import type { MeasuredPollutant } from '../monitoring/statistics.js';
import { headings } from '../wording/words.js';
import { csvOf, csvText, type CsvValue } from './csv.js';

export const STATISTICS_HEADINGS = later(
  'pollutant,unit,period,hours,valid_days,mean,highest_hour,highest_day,value_98,exclusion_2',
);

export function statisticsRows(pollutants: readonly MeasuredPollutant[]): CsvValue[][] {
  return pollutants.flatMap(({ pollutant, unit, summaries, percentile98, exclusion2 }) =>
    summaries.map(({ period, hours, validDays, mean, highestHour, highestDay }) => [
      ...[pollutant, unit, period, hours, validDays, mean, highestHour.value, highestDay?.value],
      ...(period === 'year' ? [percentile98, exclusion2] : [undefined, undefined]),
    ]),
  );
}

export function statisticsCsv(pollutants: readonly MeasuredPollutant[]): string {
  return csvText([headings(STATISTICS_HEADINGS), ...statisticsRows(pollutants)]);
}

export function measuredVerdictsCsv(pollutants: readonly MeasuredPollutant[]): string {
  const rows = pollutants.flatMap(({ pollutant, verdicts }) =>
    verdicts.map((each) => ({
      ...each,
      pollutant,
      value: each.judgedAs ?? each.value,
      verdict: each.met ? 'met' : 'exceeded',
    })),
  );
  return csvOf('pollutant,statistic,value,limit,verdict', rows);
}
