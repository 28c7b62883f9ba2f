import { t } from '../../language.js';
import type { AbnormalYear } from '../../weather/abnormal-year.js';
import type { WeatherSummary } from '../../weather/summary.js';
import { weatherText } from '../../wording/notes.js';
import { headings, wordText } from '../../wording/words.js';
import { textTable } from './table.js';

function observationsText(summary: WeatherSummary): string {
  const rows = summary.directions.map(({ direction, hours, percent, meanSpeed }) => [
    wordText(direction),
    String(hours),
    percent.toFixed(1),
    meanSpeed?.toFixed(1) ?? '-',
  ]);
  return [...weatherText(summary), textTable([headings(t`direction,hours,%,mean m/s`), ...rows])].join('\n');
}

function abnormalYearText({ year, referenceYears, alphaPercent, classes }: AbnormalYear): string {
  const rows = classes.map(({ name, count, mean, f0, lower, upper, rejected }) => [
    ...[wordText(name), String(count), mean.toFixed(0), f0?.toFixed(2) ?? '-'],
    ...[upper.toFixed(0), lower.toFixed(0), rejected ? t`REJECTED` : t`accepted`],
  ]);
  const rejected = classes.filter((each) => each.rejected).length;
  return [
    t`Abnormal-year test of ${year} against ${referenceYears.join(', ')}, at ${alphaPercent}%: ${rejected} of ${classes.length} classes rejected`,
    textTable([headings(t`class,${year},mean,F0,upper,lower,verdict`), ...rows]),
  ].join('\n');
}

/** What `kazashimo weather` prints. */
export function summaryText(summary: WeatherSummary | undefined, test: AbnormalYear | undefined): string {
  return [summary && observationsText(summary), test && abnormalYearText(test)].filter(Boolean).join('\n\n');
}
