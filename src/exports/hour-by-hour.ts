import type { Series } from '../assessment/hour-by-hour.js';
import type { Result } from '../assessment/receptor.js';
import type { Case } from '../scenario/model.js';
import { dayOf, formatDay, hourOf } from '../tables/calendar.js';
import { directionText } from '../weather/directions.js';
import { csvOf, csvText } from './csv.js';

/** One receptor's every hour. Hour 24 is the last of its date. */
export function seriesCsv({ hourly }: Case, all: readonly Series[]): string {
  const columns = all.flatMap(({ pollutant, contribution, averaged, background }) => {
    const total = background && contribution.map((value, i) => value + background[i]!);
    return Object.entries({ contribution, averaged, background, total }).flatMap(([name, values]) =>
      values ? [{ name: `${pollutant}_${name}`, values }] : [],
    );
  });
  const rows = hourly!.hours.map(({ time, direction, speedMS, stability }, i) => [
    ...[formatDay(dayOf(time)), hourOf(time), directionText(direction), speedMS, stability],
    ...columns.map(({ values }) => (values[i]! < 1e-30 && values[i]! > 0 ? 0 : values[i])),
  ]);
  return csvText([['date', 'hour', 'direction', 'speed', 'stability', ...columns.map(({ name }) => name)], ...rows]);
}

/** hours-over.csv: one threshold a row. */
export function hoursOverCsv(results: readonly Result[]): string {
  const rows = results.flatMap(({ hourly, ...result }) =>
    (hourly?.over ?? []).map((over) => ({ ...result, ...over, of_hours: hourly!.hours })),
  );
  return csvOf('case,receptor,pollutant,threshold,unit,hours,of_hours', rows);
}
