import { join } from 'node:path';
import { VALID_HOURS } from '../../data/measurements.js';
import { substanceOf } from '../../data/substances.js';
import { measuredVerdictsCsv, statisticsCsv } from '../exports/measurements.js';
import { type Fault, mapAll, refuse } from '../faults.js';
import { checkOutputFolder, replaceOutput } from '../folder/output.js';
import { provenance } from '../folder/record.js';
import { periodText, t } from '../language.js';
import { type Fit, fitDaily, fitNo2, no2Pairs } from '../monitoring/fit.js';
import { readMeasurements } from '../monitoring/measurements.js';
import { isStationTable, readStations } from '../monitoring/stations.js';
import { isWithinOneYear, type MeasuredPollutant, summarise } from '../monitoring/statistics.js';
import { formatPeriod } from '../tables/calendar.js';
import { Inputs } from '../tables/files.js';
import type { HourlySource } from '../tables/series.js';
import { checkOptions, hourlySourceOf, inLanguageOf, OBSERVATION_OPTIONS, type ObservationOptions } from './options.js';
import { addFits } from './pictures.js';

export interface MonitorOptions extends ObservationOptions {
  /** For annual files: the prefectures to fit to, by name or code. */
  prefecture?: readonly string[];
  /** For annual files: `1` or `general`, `2` or `roadside`. */
  stationClass?: string;
}

export interface MonitorResult {
  /** From hourly files. */
  measurements?: { station: string; period: string; pollutants: MeasuredPollutant[] };
  /** From annual values by station. */
  fits: Omit<Fit, 'points'>[];
  warnings: Fault[];
  out: string;
  files: string[];
}

async function measure(
  source: HourlySource,
  { prefecture, stationClass }: MonitorOptions,
  inputs: Inputs,
): Promise<MonitorResult['measurements']> {
  if (prefecture ?? stationClass)
    refuse(
      source.place,
      t`These are hourly values, with no stations to fit to.`,
      t`Leave out --prefecture and --station-class.`,
    );
  const { station, period, byPollutant } = await readMeasurements(source, inputs);
  for (const [pollutant, { length }] of byPollutant) {
    if (!isWithinOneYear(period)) {
      inputs.warnings.add(
        source.place,
        t`${periodText(formatPeriod(period))} is over a year, so there are no 98% or 2% exclusion values.`,
        t`Choose --year or --fiscal-year.`,
      );
    } else if (length < VALID_HOURS.year && substanceOf(pollutant).standard) {
      inputs.warnings.add(
        source.place,
        t`${pollutant} has ${length} valid hours, so it has no long-term verdict.`,
        t`That needs ${VALID_HOURS.year} in a year.`,
      );
    }
  }
  return {
    station,
    period: formatPeriod(period),
    pollutants: [...byPollutant].map(([pollutant, readings]) => summarise(pollutant, readings, period)),
  };
}

/** Every conversion that the stations allow. */
async function fitAll(
  { files, place, station, year, fiscalYear }: HourlySource,
  options: MonitorOptions,
  inputs: Inputs,
): Promise<Fit[]> {
  if (station ?? year ?? fiscalYear)
    refuse(
      place,
      t`These are annual values, and every year in the files is fitted to.`,
      t`Leave out --station and the year.`,
    );
  const stations = await readStations(
    { files, place, prefectures: options.prefecture, stationClass: options.stationClass },
    inputs,
  );
  const pollutants = [
    ...new Set(
      stations
        .filter((each) => each.daily !== undefined && (!each.pollutant || substanceOf(each.pollutant).daily))
        .map((each) => each.pollutant),
    ),
  ];
  const fits = [
    ...mapAll(pollutants, (each) => fitDaily(stations, each, place)),
    ...(no2Pairs(stations).length > 0 ? [fitNo2(stations, place)] : []),
  ];
  return fits.length > 0
    ? fits
    : refuse(
        place,
        t`0 stations have a pair of values to fit.`,
        t`Choose more stations, or give NOx and NO2 together.`,
      );
}

/**
 * Summarises hourly measurements and judges them against the standards. Given annual values by station, it fits the
 * conversions instead.
 *
 * @example
 * const { measurements } = await monitor(['202504.csv', '202505.csv']);
 */
export async function monitor(files: readonly string[], options: MonitorOptions = {}): Promise<MonitorResult> {
  return inLanguageOf(options, async () => {
    const { out = join('output', 'monitor'), lang = 'en' } = options;
    const source = hourlySourceOf(files, options);
    checkOptions(options, OBSERVATION_OPTIONS, source.place);
    checkOutputFolder(out);
    const inputs = new Inputs();
    const isAnnual = await isStationTable(source.files[0]!, inputs);
    const fitted = isAnnual ? await fitAll(source, options, inputs) : [];
    const measurements = isAnnual ? undefined : await measure(source, options, inputs);
    const fits = fitted.map(({ method, pollutant, a, b, n, r2 }) => ({ method, pollutant, a, b, n, r2 }));
    const written = await replaceOutput(out, 'monitor.json', { inputs, signal: options.signal }, async (folder) => {
      if (measurements) await folder.add('statistics.csv', statisticsCsv(measurements.pollutants));
      if (measurements) await folder.add('measured-verdicts.csv', measuredVerdictsCsv(measurements.pollutants));
      await addFits(folder, '', fitted, lang);
      return { ...provenance(inputs, out), measurements, fits };
    });
    return { measurements, fits, warnings: inputs.warnings.list(), out, files: written };
  });
}
