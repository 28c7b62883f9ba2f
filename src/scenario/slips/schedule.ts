// Warnings about a schedule that is valid, but does not fit its sources or its year.
import { sum } from 'd3-array';
import type { Traffic } from '../../emissions/road-emission.js';
import { monthOfYear } from '../../emissions/schedule.js';
import { t } from '../../language.js';
import type { Context } from '../context.js';
import { type Case, EXISTING, type Schedule } from '../model.js';

const vehiclesADay = ({ small, large }: Traffic): number => sum(small) + sum(large);

/** The sources that are written as more than one machine, unit or vehicle a day. */
function writtenAsSeveral({ points, roads, dust }: Schedule['sources'], { root }: Context): Set<string> {
  const isSeveral = (vehicles: number): boolean => vehicles > 1.001;
  const stated = (source: string, key: 'units' | 'vehicles_per_day'): number =>
    root.at('sources').at(source).as<Record<typeof key, number | undefined>>().at(key).value ?? 0;
  const several = [
    ...points.filter(({ parking, group, items }) =>
      parking ? group !== EXISTING && isSeveral(vehiclesADay(parking.visits)) : items.some(({ count }) => count > 1),
    ),
    ...roads.filter(({ traffic }) =>
      isSeveral(sum(traffic, (each) => (each.group === EXISTING ? 0 : vehiclesADay(each)))),
    ),
    ...dust.filter(({ source }) => stated(source, 'units') > 1 || stated(source, 'vehicles_per_day') > 1),
  ];
  return new Set(several.map(({ source }) => source));
}

function warnOfMultiplied({ plan, sources }: Schedule, context: Context): void {
  if (context.root.at('scale').given) return;
  const several = writtenAsSeveral(sources, context);
  for (const [source, { count, place }] of plan.work) {
    if (several.has(source) && count.some((each) => each > 1))
      context.inputs.warnings.add(
        place,
        t`The counts here multiply those that "${source}" already has.`,
        t`If they are the same units or vehicles, write the source as one, or write 1 here for each month of work.`,
      );
  }
}

/** January to March also belong to the fiscal year before. */
function warnOfYear({ plan, span }: Schedule, { root, inputs }: Context): void {
  const { value: year, place } = root.at('year');
  const months = plan.months.slice(span.first, span.first + span.length);
  const firstMonth = monthOfYear(months[0]!);
  if (year === undefined || firstMonth === undefined) return;
  const [first, last] = [parseInt(months[0]!), parseInt(months.at(-1)!)];
  if (year < first - Number(firstMonth < 4) || year > last)
    inputs.warnings.add(
      place,
      t`Vehicle factors and growth are those of ${year}, but the schedule's period is ${months[0]!} to ${months.at(-1)!}.`,
      t`Write year: ${first} in this case, or correct the schedule's dates.`,
    );
}

export function warnOfSchedule({ schedule }: Case, context: Context): void {
  if (!schedule) return;
  warnOfMultiplied(schedule, context);
  warnOfYear(schedule, context);
}
