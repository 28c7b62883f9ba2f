import type { MeasuredPollutant, MeasuredVerdict } from '../monitoring/statistics.js';
import { csvText, type CsvValue } from './csv.js';
import { significant } from './numbers.js';
import { textTable } from './text-table.js';

const HEADINGS = 'pollutant,unit,period,hours,valid_days,mean,highest_hour,highest_day,value_98,exclusion_2'.split(',');

function statisticsRows(pollutants: readonly MeasuredPollutant[]): CsvValue[][] {
  return pollutants.flatMap(({ pollutant, unit, summaries, percentile98, exclusion2 }) =>
    summaries.map(({ period, hours, validDays, mean, highestHour, highestDay }) => [
      ...[pollutant, unit, period, hours, validDays, mean, highestHour.value, highestDay?.value],
      ...(period === 'year' ? [percentile98, exclusion2] : [undefined, undefined]),
    ]),
  );
}

export function statisticsCsv(pollutants: readonly MeasuredPollutant[]): string {
  return csvText([HEADINGS, ...statisticsRows(pollutants)]);
}

export function measuredVerdictsCsv(pollutants: readonly MeasuredPollutant[]): string {
  const rows = pollutants.flatMap(({ pollutant, verdicts }) =>
    verdicts.map(({ statistic, value, limit, met }) => [pollutant, statistic, value, limit, met ? 'met' : 'exceeded']),
  );
  return csvText([['pollutant', 'statistic', 'value', 'limit', 'verdict'], ...rows]);
}

function statisticName(statistic: MeasuredVerdict['statistic'], pollutant: string): string {
  if (statistic === 'daily') return pollutant === 'NO2' ? '98% value' : '2% exclusion value';
  return statistic === 'consecutive-days' ? 'two days running over the limit' : statistic.replaceAll('-', ' ');
}

export function measurementsText(pollutants: readonly MeasuredPollutant[]): string {
  const shown = (value: CsvValue): string =>
    typeof value === 'number' && !Number.isInteger(value) ? significant(value) : String(value ?? '-');
  const verdicts = pollutants.flatMap(({ pollutant, verdicts }) =>
    verdicts.map(({ statistic, value, limit, met }) => [
      pollutant,
      statisticName(statistic, pollutant),
      shown(value),
      shown(limit),
      met ? 'meets' : 'EXCEEDS',
    ]),
  );
  const statistics = textTable([HEADINGS, ...statisticsRows(pollutants).map((row) => row.map(shown))]);
  return verdicts.length > 0
    ? `${statistics}\n\n${textTable([['pollutant', 'standard on', 'value', 'limit', 'verdict'], ...verdicts])}`
    : statistics;
}
