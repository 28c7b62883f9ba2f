import type { LandUse } from '../../data/weather.js';
import { type RoadYear, roadYearOf } from '../dispersion/road-climate.js';
import { gather } from '../faults.js';
import { later, t, translate } from '../language.js';
import { remembered } from '../tables/memo.js';
import type { HourlySource } from '../tables/series.js';
import type { TableRef } from '../tables/sheet.js';
import type { Entry, TableSpec } from '../tables/yaml/entry.js';
import { type JointFrequency, jointFrequencyOf, readJointFrequency } from '../weather/joint-frequency.js';
import { inMonthsOf, type Observations, observationsOf, readWeather } from '../weather/observations.js';
import { readSeasonalRose, type SeasonalRose, seasonalRoseOf } from '../weather/seasonal-rose.js';
import { readWindByHour, type WindByHour, windByHourOf } from '../weather/wind-by-hour.js';
import { coefficientsOf } from './coefficients.js';
import type { Context } from './context.js';
import type { Road, Similarity } from './model.js';
import { hasAnnual } from './pollutants.js';
import { similarityOf } from './road-model.js';
import type { HourlySpec } from './schema/observations.js';

export function hourlySource(entry: Entry<Partial<HourlySpec> | undefined>): HourlySource {
  return {
    files: entry.at('hourly').tableRefs(),
    station: entry.at('station').value?.toString(),
    year: entry.at('year').value,
    fiscalYear: entry.at('fiscal_year').value,
    place: entry.place,
  };
}

/** Keys that choose among hourly files do nothing without any. */
export function refuseIdleKeys<T>(entry: Entry<T>, keys: readonly (keyof NonNullable<T>)[]): void {
  const idle = keys.map((key) => entry.at(key)).find((each) => each.given);
  idle?.refuse(t`This chooses among hourly files, but none is named.`, t`Add \`hourly\`, or remove it.`);
}

/** The scenario's hourly weather, if it has any. */
export async function loadObservations({ root, inputs }: Context): Promise<Observations | undefined> {
  const entry = root.at('weather');
  if (!entry.at('hourly').given)
    return void refuseIdleKeys(entry, ['station', 'year', 'fiscal_year', 'sky', 'stability']);
  const sky = entry.at('sky');
  const source = {
    ...hourlySource(entry),
    sky: sky.given
      ? {
          files: sky.at('hourly').given ? sky.at('hourly').tableRefs() : undefined,
          station: sky.at('station').value?.toString(),
        }
      : undefined,
    scheme: entry.at('stability').value,
    stabilityTable: root.at('coefficients').at('stability_by_radiation').value,
    minimumHours: entry.at('minimum_hours').value,
  };
  return inputs.once(`weather ${JSON.stringify(source)}`, async () =>
    observationsOf(await readWeather(source, inputs), source, inputs),
  );
}

export function anemometerHeightM({ root }: Context): number {
  const entry = root.at('weather').at('anemometer_height');
  return (
    entry.value ??
    entry.refuse(t`The wind must be brought to source height.`, t`Add the anemometer's height in metres.`)
  );
}

export function landUseOf({ root }: Context): LandUse {
  const entry = root.at('weather').at('land_use');
  return (
    entry.value ?? entry.refuse(t`A road's wind profile depends on the land use.`, t`Add urban, suburban or open.`)
  );
}

/** A source's own table, or else the scenario's. With neither, there must be hourly weather. */
function tableFor(
  own: Entry<TableSpec | undefined>,
  key: 'wind_by_hour' | 'joint_frequency' | 'seasonal_rose',
  need: string,
  { root }: Context,
): TableRef | undefined {
  const weather = root.at('weather');
  const table = own.given ? own : weather.at(key);
  if (!table.given && !weather.at('hourly').given)
    weather.refuse(translate(need), t`Add \`hourly\` observations, or a \`${key}\` table.`);
  return table.given ? table.tableRef() : undefined;
}

const derivations = new WeakMap<object, (months: string) => object>();

/** A table that is made from observations, and can be made again from some months of them. */
function derived<T extends object>(observed: Observations, make: (some: Observations) => T): T {
  const table = make(observed);
  derivations.set(
    table,
    remembered((months: string) => make(inMonthsOf(observed, JSON.parse(months) as number[]))),
  );
  return table;
}

export const isObserved = (table: JointFrequency | WindByHour | RoadYear): boolean => derivations.has(table);

/** A source's weather in some months of the year, from 1 to 12. A table that was given stays as it is. */
export function inMonths<T extends JointFrequency | WindByHour | RoadYear>(table: T, months: readonly number[]): T {
  return (derivations.get(table)?.(JSON.stringify(months)) ?? table) as T;
}

/** The joint frequency for any working hours, which may have weights. */
export async function loadJointFrequency(
  own: Entry<TableSpec | undefined>,
  context: Context,
): Promise<(hours: readonly number[], weights?: readonly number[]) => JointFrequency> {
  const { root, inputs } = context;
  if (!hasAnnual(root)) return () => [];
  const ref = tableFor(
    own,
    'joint_frequency',
    later('Machinery, ships and stacks need the joint frequency of wind and stability.'),
    context,
  );
  const { classSpeeds } = coefficientsOf(root);
  const { table, observed } = await gather({
    table: () =>
      ref &&
      inputs.once(`joint ${JSON.stringify([ref, classSpeeds])}`, () => readJointFrequency(ref, inputs, classSpeeds)),
    observed: () => (ref ? undefined : loadObservations(context)),
    anemometer: () => anemometerHeightM(context),
  });
  const key = `joint ${JSON.stringify([root.at('weather').value, root.at('coefficients').value])}`;
  return (hours, weights) =>
    table ??
    inputs.once(`${key} ${hours.join()} ${weights?.join()}`, () =>
      derived(observed!, (some) => jointFrequencyOf(some, hours, classSpeeds, weights)),
    );
}

export async function loadSeasonalRose(
  own: Entry<TableSpec | undefined>,
  hours: readonly number[],
  context: Context,
): Promise<SeasonalRose> {
  const ref = tableFor(own, 'seasonal_rose', later('Dust fall needs the wind of each season.'), context);
  return ref ? readSeasonalRose(ref, context.inputs) : seasonalRoseOf((await loadObservations(context))!, hours);
}

/** The similarity model needs each hour's wind together with its class, which no table of winds has. */
async function loadRoadYear(
  source: string,
  own: Entry<TableSpec | undefined>,
  { roughnessM }: Similarity,
  context: Context,
): Promise<RoadYear> {
  const weather = context.root.at('weather');
  const table = [own, weather.at('wind_by_hour')].find(({ given }) => given);
  const patch =
    table === own
      ? `sources: { ${JSON.stringify(source)}: { wind_by_hour: null } }`
      : 'weather: { wind_by_hour: null }';
  table?.refuse(
    t`A \`wind_by_hour\` table has no stability, which the similarity model needs.`,
    t`Give the weather as \`hourly\` observations, and remove the table. To keep it for other cases, write ${patch} in this model's case.`,
  );
  if (!weather.at('hourly').given)
    weather.refuse(t`The similarity model needs hourly weather with stability.`, t`Add weather: { hourly: FILES }.`);
  const { observed, ...site } = await gather({
    observed: async () => (await loadObservations(context))!,
    anemometerHeightM: () => anemometerHeightM(context),
    roughnessM: () => roughnessM,
  });
  const { counts, minimumHours } = observed;
  if (counts.withStability < minimumHours)
    weather
      .at('hourly')
      .refuse(
        t`The similarity model needs stability. Only ${counts.withStability} hours have a class, and ${minimumHours} are needed.`,
        t`Stability needs insolation: take it from another station with \`sky\`, as in weather: { sky: { hourly: FILES } }.`,
      );
  const key = `road year ${JSON.stringify([weather.value, context.root.at('coefficients').value, site])}`;
  return context.inputs.once(key, () => derived(observed, (some) => roadYearOf(some, site)));
}

/** The wind for a road at any source height: its own table, the scenario's table, or else the hourly weather. */
export async function loadRoadWind(
  source: string,
  own: Entry<TableSpec | undefined>,
  context: Context,
): Promise<(sourceHeightM: number) => Pick<Road, 'wind' | 'year'>> {
  const { root, inputs } = context;
  if (!hasAnnual(root)) return () => ({ wind: [] });
  const similarity = similarityOf(context);
  if (similarity) {
    const year = await loadRoadYear(source, own, similarity, context);
    return () => ({ wind: [], year });
  }
  const weather = root.at('weather');
  const ref = tableFor(own, 'wind_by_hour', later('Roads need the wind for each hour of the day.'), context);
  if (ref) {
    const wind = await inputs.once(`wind ${JSON.stringify(ref)}`, () => readWindByHour(ref, inputs));
    return () => ({ wind });
  }
  const { observed, ...site } = await gather({
    observed: () => loadObservations(context),
    anemometerHeightM: () => anemometerHeightM(context),
    landUse: () => landUseOf(context),
  });
  const key = `wind ${JSON.stringify([weather.value, site])}`;
  return (sourceHeightM) => ({
    wind: inputs.once(`${key} ${sourceHeightM}`, () =>
      derived(observed!, (some) => windByHourOf(some, site, sourceHeightM)),
    ),
  });
}
