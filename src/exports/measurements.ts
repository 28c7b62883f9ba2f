import { later, t, translate } from '../language.js';
import type { MeasuredPollutant, MeasuredVerdict } from '../monitoring/statistics.js';
import { csvText, type CsvValue } from './csv.js';
import { significant } from '../wording/numbers.js';
import { headings, metText, wordText } from '../wording/words.js';
import { textTable } from '../cli/text/table.js';

const HEADINGS = later('pollutant,unit,period,hours,valid_days,mean,highest_hour,highest_day,value_98,exclusion_2');

function statisticsRows(pollutants: readonly MeasuredPollutant[]): CsvValue[][] {
  return pollutants.flatMap(({ pollutant, unit, summaries, percentile98, exclusion2 }) =>
    summaries.map(({ period, hours, validDays, mean, highestHour, highestDay }) => [
      ...[pollutant, unit, period, hours, validDays, mean, highestHour.value, highestDay?.value],
      ...(period === 'year' ? [percentile98, exclusion2] : [undefined, undefined]),
    ]),
  );
}

export function statisticsCsv(pollutants: readonly MeasuredPollutant[]): string {
  return csvText([headings(HEADINGS), ...statisticsRows(pollutants)]);
}

export function measuredVerdictsCsv(pollutants: readonly MeasuredPollutant[]): string {
  const rows = pollutants.flatMap(({ pollutant, verdicts }) =>
    verdicts.map(({ statistic, value, limit, met, judgedAs }) => [
      pollutant,
      statistic,
      judgedAs ?? value,
      limit,
      met ? 'met' : 'exceeded',
    ]),
  );
  return csvText([['pollutant', 'statistic', 'value', 'limit', 'verdict'], ...rows]);
}

const STATISTIC_NAMES = {
  'consecutive-days': later('two days running over the limit'),
  'highest-day': later('highest day'),
  'highest-hour': later('highest hour'),
  'highest-eight-hours': later('highest eight hours'),
};

function statisticName(statistic: MeasuredVerdict['statistic'], pollutant: string): string {
  if (statistic !== 'daily') return translate(STATISTIC_NAMES[statistic]);
  return pollutant === 'NO2' ? t`98% value` : t`2% exclusion value`;
}

export function measurementsText(pollutants: readonly MeasuredPollutant[]): string {
  const shown = (value: CsvValue): string =>
    typeof value === 'number' && !Number.isInteger(value) ? significant(value) : wordText(String(value ?? '-'));
  const verdicts = pollutants.flatMap(({ pollutant, verdicts }) =>
    verdicts.map(({ statistic, value, limit, met, judgedAs }) => [
      pollutant,
      statisticName(statistic, pollutant),
      judgedAs === undefined ? shown(value) : `${judgedAs.toFixed(3)} (${shown(value)})`,
      shown(limit),
      metText(met),
    ]),
  );
  const statistics = textTable([
    headings(translate(HEADINGS)),
    ...statisticsRows(pollutants).map((row) => row.map(shown)),
  ]);
  return verdicts.length > 0
    ? `${statistics}\n\n${textTable([headings(t`pollutant,standard on,value,limit,verdict`), ...verdicts])}`
    : statistics;
}
