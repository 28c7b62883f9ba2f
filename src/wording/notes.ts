import { UNIT } from '../../data/substances.js';
import { spanName } from '../emissions/schedule.js';
import { oneLine } from '../faults.js';
import { periodText, t } from '../language.js';
import type { Case } from '../scenario/model.js';
import { fitsOf, fitText } from './fits.js';
import { significant } from './numbers.js';
import { atStation, weatherRecord, weatherText } from '../exports/weather.js';

/** What a case derived from observations, a line each. */
export function notesOf(each: Case): { case: string; text: string }[] {
  const backgrounds = each.measured.map(
    ({ pollutant, mean, hours, station, period }) =>
      t`Background ${pollutant}: ${significant(mean)} ${UNIT[pollutant]}, the mean of ${hours} hours${atStation(station)}, ${periodText(period)}`,
  );
  const lines = [
    ...(each.observations ? weatherText(weatherRecord(each.observations)) : []),
    ...backgrounds,
    ...(each.schedule
      ? [
          t`Period of the schedule: ${periodText(spanName(each.schedule.plan, each.schedule.span))}. A receptor may be worse in another, which the schedule command finds`,
        ]
      : []),
    ...fitsOf(each).map(fitText),
  ];
  return [...new Set(lines)].map((text) => ({ case: each.name, text: oneLine(text) }));
}
