import { UNIT } from '../../data/pollutants.js';
import { spanName } from '../emissions/schedule.js';
import { oneLine } from '../faults.js';
import type { Case } from '../scenario/model.js';
import { fitsOf, fitText } from './fits.js';
import { significant } from './numbers.js';
import { weatherRecord, weatherText } from './weather-tables.js';

/** What a case derived from observations, a line each. */
export function notesOf(each: Case): { case: string; text: string }[] {
  const backgrounds = each.measured.map(
    ({ pollutant, mean, hours, station, period }) =>
      `Background ${pollutant}: ${significant(mean)} ${UNIT[pollutant]}, the mean of ${hours} hours${station && ` at ${station}`}, ${period}`,
  );
  const lines = [
    ...(each.observations ? weatherText(weatherRecord(each.observations)) : []),
    ...backgrounds,
    ...(each.schedule
      ? [
          `Period of the schedule: ${spanName(each.schedule.plan, each.schedule.span)}. A receptor may be worse in another, which the schedule command finds`,
        ]
      : []),
    ...fitsOf(each).map(fitText),
  ];
  return [...new Set(lines)].map((text) => ({ case: each.name, text: oneLine(text) }));
}
