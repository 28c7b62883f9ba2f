import { FITTED, substanceOf } from '../../data/substances.js';
import { listSome, mapAll } from '../faults.js';
import { periodText, t } from '../language.js';
import { isWithinOneYear } from '../monitoring/statistics.js';
import { formatPeriod } from '../tables/calendar.js';
import type { Entry } from '../tables/yaml/entry.js';
import { nearest } from '../tables/yaml/nearest.js';
import { checkConcentration } from './background.js';
import type { Context } from './context.js';
import { type Case, drivenOf, feelsStability, type HourByHour, HOURLY } from './model.js';
import type { HourByHourSpec } from './schema/case.js';
import { anemometerHeightM, landUseOf } from './weather.js';

/** Each series is a file of a megabyte or so. */
const MOST_SERIES = 50;

/** Measurements must be of the weather's own hours, or the two would not go together. */
function checkOverlap(owner: Case, times: ReadonlySet<number>, entry: Entry<unknown>, { inputs }: Context): void {
  const measured = new Set(
    [owner, ...owner.receptors].flatMap(({ background }) => Object.values(background[HOURLY] ?? {})),
  );
  for (const { pollutant, period, readings } of [...measured].filter((each) =>
    owner.pollutants.includes(each.pollutant),
  )) {
    const shared = readings.filter(([time]) => times.has(time)).length;
    const cause = t`The ${pollutant} background (${periodText(period)}) has only ${shared} of the weather's ${times.size} hours.`;
    if (shared < times.size / 2)
      entry.refuse(cause, t`Give both for the same year, or give the background as a number.`);
    if (shared < 0.9 * times.size)
      inputs.warnings.add(
        entry.place,
        cause,
        t`The others take its mean, which flattens the daily values. Check the gaps.`,
      );
  }
}

function seriesOf({ receptors }: Case, entry: Entry<HourByHourSpec>, { inputs }: Context): string[] {
  const names = receptors.map(({ name }) => name);
  if (entry.at('series').given) {
    return mapAll(entry.at('series').items(), (item) => {
      const name = String(item.value);
      return names.includes(name)
        ? name
        : item.refuse(
            t`There is no receptor "${name}".`,
            names.length > 0 ? t`Did you mean "${nearest(name, names)}"?` : t`Add it under receptors: { points: … }.`,
          );
    });
  }
  if (names.length > MOST_SERIES)
    inputs.warnings.add(
      entry.place,
      t`Time series are written for the first ${MOST_SERIES} receptors only.`,
      t`Choose them with hour_by_hour: { series: [NAMES] }.`,
    );
  return names.slice(0, MOST_SERIES);
}

export function loadHourByHour(owner: Case, context: Context): HourByHour | undefined {
  const { root, inputs } = context;
  if (!root.at('hour_by_hour').value) return undefined;
  const entry = root.at('hour_by_hour').as<HourByHourSpec>();
  if (!owner.hasAnnual) entry.refuse(t`Hour by hour is computed with the annual means.`, t`Remove annual: false.`);
  const observed =
    owner.observations ?? entry.refuse(t`Hour by hour needs hourly weather.`, t`Add weather: { hourly: FILES }.`);
  if (owner.emitted.length === 0) entry.refuse(t`Dust fall has no hourly formula.`, t`Remove it.`);
  anemometerHeightM(context);
  if (owner.roads.length > 0 && !owner.similarity) landUseOf(context);
  const hours = observed.hours.filter(({ stability }) => stability ?? !feelsStability(owner));
  if (hours.length < observed.minimumHours)
    entry.refuse(
      t`Only ${hours.length} hours have a stability class, and ${observed.minimumHours} are needed.`,
      t`Stability needs insolation: take it from another station with \`sky\`, as in weather: { sky: { hourly: FILES } }.`,
    );
  if (!isWithinOneYear(observed.period))
    entry.refuse(
      t`${periodText(formatPeriod(observed.period))} is over a year, so there are no 98% or 2% exclusion values.`,
      t`Choose the weather's \`year\` or \`fiscal_year\`.`,
    );
  checkOverlap(owner, new Set(hours.map(({ time }) => time)), entry, context);
  const roads = new Set(drivenOf(owner).map(({ source }) => source));
  const averaged = root
    .at('sources')
    .entries()
    .filter(
      ([name, source]) =>
        roads.has(name) &&
        (owner.schedule?.plan.work.has(name) || JSON.stringify(source.value).includes('"holidays_per_year"')),
    );
  if (averaged.length > 0)
    inputs.warnings.add(
      entry.place,
      t`Hour by hour, ${listSome(averaged.map(([name]) => name))} has its mean day's traffic on every day, so the highest hours and days are too low.`,
      t`For those, add a case with the busier day's traffic alone.`,
    );
  if (owner.schedule?.weatherMonths)
    entry.refuse(
      t`Hour by hour takes a whole year's weather, and the schedule asks for its own months'.`,
      t`Compute the two in separate cases.`,
    );
  const thresholds = [...FITTED, ...owner.pollutants].map((pollutant) => {
    const given = entry.at('thresholds').as<HourByHour['thresholds']>().at(pollutant);
    for (const value of given.value ?? []) checkConcentration(given, pollutant, value);
    const { hourlyZoneFrom, hourly } = substanceOf(pollutant).standard ?? {};
    const usual = [hourlyZoneFrom, hourly, owner.targets[pollutant]?.one_hour].filter((each) => each !== undefined);
    return [pollutant, [...new Set(given.value ?? usual)] as number[]] as const;
  });
  const hasRatio = [owner, ...owner.receptors].some(
    ({ background }) => background[HOURLY]?.NOx && background[HOURLY].NO2,
  );
  if (hasRatio && owner.pollutants.includes('NO2') && !entry.at('no2').given)
    inputs.warnings.add(
      entry.place,
      t`Hour by hour, NO2 takes each hour's measured NO2/NOx in place of the conversion. Beside a source that overstates it.`,
      t`State hour_by_hour: { no2: measured-ratio }, or { no2: conversion }.`,
    );
  return {
    hours,
    usesRatio: entry.at('no2').value !== 'conversion',
    thresholds: Object.fromEntries(thresholds),
    series: seriesOf(owner, entry, context),
  };
}
