import type { Pollutant } from '../../../data/substances.js';
import type { CsvValue } from '../../exports/csv.js';
import { STATISTICS_HEADINGS, statisticsRows } from '../../exports/measurements.js';
import { oneLine } from '../../faults.js';
import { later, periodText, t, translate } from '../../language.js';
import type { Fit } from '../../monitoring/fit.js';
import { type MeasuredPollutant, type MeasuredVerdict, rankOf } from '../../monitoring/statistics.js';
import { fitText } from '../../wording/notes.js';
import { significant } from '../../wording/numbers.js';
import { headings, metText, wordText } from '../../wording/words.js';
import { textTable } from './table.js';

const STATISTIC_NAMES = {
  'consecutive-days': later('two days running over the limit'),
  'highest-day': later('highest day'),
  'highest-hour': later('highest hour'),
  annual: later('annual mean'),
  'highest-eight-hours': later('highest eight hours'),
};

function statisticName(statistic: MeasuredVerdict['statistic'], pollutant: Pollutant): string {
  if (statistic !== 'daily') return translate(STATISTIC_NAMES[statistic]);
  return rankOf(pollutant) === 'percentile98' ? t`98% value` : t`2% exclusion value`;
}

function measurementsText(pollutants: readonly MeasuredPollutant[]): string {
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
    headings(translate(STATISTICS_HEADINGS)),
    ...statisticsRows(pollutants).map((row) => row.map(shown)),
  ]);
  return verdicts.length > 0
    ? `${statistics}\n\n${textTable([headings(t`pollutant,standard on,value,limit,verdict`), ...verdicts])}`
    : statistics;
}

/** What `monitor` prints. */
export function monitorText(
  measured: { station: string; period: string; pollutants: MeasuredPollutant[] } | undefined,
  fits: readonly Omit<Fit, 'points'>[],
): string {
  if (!measured) return fits.map(fitText).join('\n');
  return `${oneLine(`${measured.station} ${periodText(measured.period)}`).trim()}\n${measurementsText(measured.pollutants)}`;
}
