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
      ? [`Schedule: the sources work as in month ${spanName(each.schedule.plan, each.schedule.span)}`]
      : []),
    ...fitsOf(each).map(fitText),
  ];
  return [...new Set(lines)].map((text) => ({ case: each.name, text: oneLine(text) }));
}
