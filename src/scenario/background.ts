import { VALID_HOURS } from '../../data/measurements.js';
import {
  FALL,
  FITTED,
  isBuiltIn,
  isPrecursor,
  type Pollutant,
  POLLUTANTS,
  substanceOf,
  unitsOf,
} from '../../data/substances.js';
import { needsBackground } from '../dispersion/no2.js';
import { listSome, mapAll, mapAllAsync } from '../faults.js';
import { t } from '../language.js';
import { readMeasurements } from '../monitoring/measurements.js';
import { meanOf } from '../monitoring/statistics.js';
import { formatPeriod, type Season, seasonOf, SEASONS, seasonsText } from '../tables/calendar.js';
import type { Entry } from '../tables/yaml/entry.js';
import type { Context } from './context.js';
import type { Background, Targets } from './model.js';
import { andOwn, hasAnnual, pollutantsOf, rowOf } from './pollutants.js';
import type { CaseSpec, No2Spec } from './schema/case.js';
import type { BackgroundSpec, HourlySpec } from './schema/observations.js';
import { hourlySource, refuseIdleKeys } from './weather.js';

/** The mean of a pollutant's measured hours, if the files have any. */
async function measuredMean(
  entry: Entry<Partial<HourlySpec> | undefined>,
  pollutant: Pollutant,
  { root, inputs, measured }: Context,
): Promise<number | undefined> {
  const source = hourlySource(entry);
  // A column that is not wanted cannot stop the run.
  const rows = new Map([...FITTED, ...pollutantsOf(root)].map((each) => [each, rowOf(root, each)]));
  const { station, period, byPollutant } = await inputs.once(`measured ${JSON.stringify([source, [...rows]])}`, () =>
    readMeasurements(source, inputs, rows),
  );
  const readings = byPollutant.get(pollutant);
  if (!readings) return undefined;
  const mean = meanOf(readings);
  if (mean < 0)
    entry.refuse(
      t`The mean of ${pollutant} is below 0.`,
      t`Check the measurements, or give its background as a number.`,
    );
  const seen = new Set(readings.map(([time]) => seasonOf(time)));
  const lacking = SEASONS.filter((season) => !seen.has(season));
  if (readings.length < VALID_HOURS.year || lacking.length > 0) {
    const cause =
      lacking.length > 0
        ? t`The ${pollutant} background is the mean of only ${readings.length} hours, with none in ${seasonsText(lacking)}.`
        : t`The ${pollutant} background is the mean of only ${readings.length} hours.`;
    inputs.warnings.add(entry.place, cause, t`Check that they stand for the year.`);
  }
  measured.push({
    key: entry.place.key!,
    pollutant,
    station,
    period: formatPeriod(period),
    hours: readings.length,
    mean,
    readings,
  });
  return mean;
}

/** Refuses an annual figure that can only be in ppb or µg/m³. */
export function checkConcentration(entry: Entry<unknown>, pollutant: Pollutant, value: number): void {
  // The schema's own limit is that of the user's substances.
  if (!isBuiltIn(pollutant) || value <= substanceOf(pollutant).mostAnnualMean) return;
  entry.refuse(
    t`${value} ${substanceOf(pollutant).unit} of ${pollutant} is far above any in the open air.`,
    t`If it is in ${Object.keys(unitsOf(substanceOf(pollutant)))[1]!.replace('ug/m3', 'µg/m³')}, divide it by 1000.`,
  );
}

/** Backgrounds as given, or measured. A pollutant's own entry wins over the files named for all. */
export async function loadBackground(entry: Entry<BackgroundSpec | undefined>, context: Context): Promise<Background> {
  const hasFiles = entry.at('hourly').given;
  if (!hasFiles) refuseIdleKeys(entry, ['station', 'year', 'fiscal_year']);
  const wanted = pollutantsOf(context.root);
  const pairs = await mapAllAsync(andOwn(POLLUTANTS, context.root), async (pollutant) => {
    const own = entry.as<Partial<Record<Pollutant, number | HourlySpec>>>().at(pollutant);
    if (typeof own.value === 'number')
      return (checkConcentration(own, pollutant, own.value), [pollutant, own.value] as const);
    if (!wanted.includes(pollutant)) return [pollutant, undefined] as const;
    if (!own.given) return [pollutant, hasFiles ? await measuredMean(entry, pollutant, context) : undefined] as const;
    const mean = await measuredMean(own.as(), pollutant, context);
    return [
      pollutant,
      mean ?? own.refuse(t`The files have 0 valid hours of ${pollutant}.`, t`Name a station that measures it.`),
    ] as const;
  });
  const fall = entry.at(FALL).value;
  const bySeason = typeof fall === 'number' ? Object.fromEntries(SEASONS.map((season) => [season, fall])) : fall;
  return {
    ...Object.fromEntries(pairs.filter(([, value]) => value !== undefined)),
    ...(bySeason && { [FALL]: bySeason }),
  };
}

/** Whether an NO2 method, or that of any group, is worked out from the backgrounds. */
export function no2NeedsBackground(root: Entry<CaseSpec>, general: Entry<No2Spec | undefined>): boolean {
  const own = root
    .at('conversion')
    .at('groups')
    .entries()
    .map(([, each]) => each.at('no2').value);
  return [general.value ?? 'road-2013', ...own].some((spec) =>
    needsBackground(typeof spec === 'string' ? { method: spec } : spec),
  );
}

/** NO2 and targets cannot do without a background. Other pollutants then get their contribution alone. */
export function checkBackgrounds(
  { root, inputs }: Context,
  receptors: readonly { name: string; background: Background }[],
  seasons: readonly Season[],
): void {
  const entry = root.at('background');
  const pollutants = hasAnnual(root) ? pollutantsOf(root) : [];
  const isConverted = no2NeedsBackground(root, root.at('conversion').at('no2'));
  mapAll(pollutants, (pollutant) => {
    const lacking = receptors.filter(({ background }) => background[pollutant] === undefined).map(({ name }) => name);
    if (lacking.length === 0) return;
    const gap =
      lacking.length < receptors.length
        ? t`There is no ${pollutant} background for ${listSome(lacking)}`
        : t`There is no ${pollutant} background`;
    const remedy = t`Give its annual mean: background: { ${pollutant}: … }.`;
    if (isConverted && (substanceOf(pollutant).from ?? isPrecursor(pollutant, pollutants)))
      entry.refuse(t`${gap}, so NO2 cannot be computed.`, remedy);
    const target = root.at('targets').as<Targets>().at(pollutant);
    if (target.at('annual').given || target.at('daily').given)
      entry.refuse(t`${gap}, so its target cannot be judged.`, remedy);
    const { standard } = substanceOf(pollutant);
    if (standard?.daily ?? standard?.annual)
      inputs.warnings.add(entry.place, t`${gap}, so there is no total and no verdict.`, remedy);
  });
  const unknown = seasons.filter((season) =>
    receptors.some(({ background }) => background[FALL]?.[season] === undefined),
  );
  if (unknown.length > 0 && root.at('targets').at(FALL).given) {
    entry.refuse(
      t`There is no dust background for ${seasonsText(unknown)}, so its target cannot be judged.`,
      t`Add background: { dust: … }.`,
    );
  }
  if (!pollutants.includes('NO2') || !isConverted) return;
  for (const { name, background } of receptors) {
    const [nox, no2] = [background.NOx!, background.NO2!];
    if (no2 > nox)
      entry.refuse(t`For ${name}, background NO2 (${no2}) is above NOx (${nox}), which includes it.`, t`Check both.`);
    if (nox === 0)
      entry.refuse(
        t`For ${name}, the NOx background is 0, and the conversions to NO2 do not hold there.`,
        t`Give the measured mean.`,
      );
  }
}
