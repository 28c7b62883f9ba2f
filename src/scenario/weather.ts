import { gather } from '../faults.js';
import type { HourlySource } from '../tables/series.js';
import { type Observations, observationsOf, readWeather } from '../weather/observations.js';
import { readWindByHour, type WindByHour, windByHourOf } from '../weather/wind-by-hour.js';
import type { Context } from './context.js';
import type { Entry, TableSpec } from './entry.js';
import type { HourlySpec } from './schema-observations.js';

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
  idle?.refuse('This chooses among hourly files, but none is named.', 'Add `hourly`, or remove it.');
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
    entry.value ?? entry.refuse('The wind must be brought to source height.', "Add the anemometer's height in metres.")
  );
}

/** The wind for a road at any source height: its own table, the scenario's table, or else the hourly weather. */
export async function loadRoadWind(
  own: Entry<TableSpec | undefined>,
  context: Context,
): Promise<(sourceHeightM: number) => WindByHour> {
  const { root, inputs } = context;
  const weather = root.at('weather');
  const table = own.given ? own : weather.at('wind_by_hour');
  if (table.given) {
    const ref = table.tableRef();
    const wind = await inputs.once(`wind ${JSON.stringify(ref)}`, () => readWindByHour(ref, inputs));
    return () => wind;
  }
  if (!weather.at('hourly').given)
    weather.refuse(
      'Roads need the wind for each hour of the day.',
      'Add `hourly` observations, or a `wind_by_hour` table.',
    );
  const { observed, ...site } = await gather({
    observed: () => loadObservations(context),
    anemometerHeightM: () => anemometerHeightM(context),
    landUse: () =>
      weather.at('land_use').value ??
      weather.at('land_use').refuse("A road's wind profile depends on the land use.", 'Add urban, suburban or open.'),
  });
  const key = `wind ${JSON.stringify([weather.value, site])}`;
  return (sourceHeightM) => inputs.once(`${key} ${sourceHeightM}`, () => windByHourOf(observed!, site, sourceHeightM));
}
