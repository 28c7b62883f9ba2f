import { join } from 'node:path';
import { z } from 'zod';
import { isDayHour } from '../data/road.js';
import { LAND_USES } from '../data/weather.js';
import { type Fault, refuse } from './faults.js';
import { checkOptions, hourlySourceOf, OBSERVATION_OPTIONS, type ObservationOptions } from './options.js';
import { checkOutputFolder, type OutputFolder, replaceOutput } from './report/output-folder.js';
import { provenance } from './report/run-record.js';
import {
  type AbnormalYear,
  abnormalYearCsv,
  jointFrequencyCsv,
  rosesCsv,
  type WeatherSummary,
  weatherSummary,
} from './report/weather-tables.js';
import { type RosePanel, windRoseSvg } from './report/wind-rose.js';
import { formatPeriod, hourOf, seasonOf, SEASONS } from './tables/calendar.js';
import { Inputs } from './tables/files.js';
import { HOURS, hoursInSpans } from './tables/hours.js';
import { expandWildcards } from './tables/wildcards.js';
import { ALPHAS_PERCENT, testClass, type YearCounts } from './weather/abnormal-year.js';
import { jointFrequencyOf } from './weather/joint-frequency.js';
import {
  type Observation,
  type Observations,
  observationsOf,
  readWeather,
  type WeatherSource,
} from './weather/observations.js';
import { roseOf } from './weather/rose.js';
import { seasonalRoseOf } from './weather/seasonal-rose.js';
import { SCHEMES } from './weather/stability.js';
import { windByHourOf } from './weather/wind-by-hour.js';
import { countsFromHours, isCountsTable, readYearCounts } from './weather/year-counts.js';

export interface WeatherOptions extends ObservationOptions {
  /** Files of another station for insolation and cloud. */
  sky?: readonly string[];
  /** That station's name, in those files or in the same ones. */
  skyStation?: string;
  /** By default, the first of net radiation, cloud and insolation that the data supports. */
  stability?: 'cloud' | 'net-radiation' | 'insolation';
  /** In metres. Wind by hour needs this and `landUse`. */
  anemometerHeight?: number;
  landUse?: 'urban' | 'suburban' | 'open';
  /** A road's source height in metres, for wind by hour. 1 by default. */
  sourceHeight?: number;
  /** Working hours such as `8-12`, for the joint frequency and the seasonal rose. By default, all. */
  hours?: readonly string[];
  /** The fewest valid hours to accept. 6,000 by default. */
  minimumHours?: number;
  /** Tests the chosen year against the ten before it. A table of counts is always tested. */
  abnormal?: boolean;
  /** The test's level in percent: 1 (the default), 2.5 or 5. */
  alpha?: number;
}

export interface WeatherResult {
  /** Absent for a table of counts. */
  observations?: WeatherSummary;
  abnormalYear?: AbnormalYear;
  warnings: Fault[];
  out: string;
  files: string[];
}

const OPTIONS = {
  ...OBSERVATION_OPTIONS,
  stability: z.enum(SCHEMES).optional().describe(SCHEMES.join(', ')),
  anemometerHeight: z.number().min(0.5).max(300).optional().describe('metres, from 0.5 to 300'),
  landUse: z.enum(LAND_USES).optional().describe(LAND_USES.join(', ')),
  sourceHeight: z.number().positive().max(1000).optional().describe('metres, above 0'),
  hours: z.array(z.string()).min(1).optional().describe('spans such as 8-12,13-17'),
  minimumHours: z.int().min(24).optional().describe('a whole number, 24 or more'),
  alpha: z.literal(ALPHAS_PERCENT).optional().describe('1, 2.5 or 5'),
};

async function addTables(
  folder: OutputFolder,
  observed: Observations,
  options: WeatherOptions,
  inputs: Inputs,
): Promise<void> {
  const { anemometerHeight: anemometerHeightM, landUse, sourceHeight = 1 } = options;
  const { place, counts } = observed;
  const working = options.hours ? hoursInSpans(options.hours, place) : HOURS;
  if (anemometerHeightM !== undefined && landUse) {
    const wind = windByHourOf(observed, { anemometerHeightM, landUse }, sourceHeight);
    await folder.add(
      'wind-by-hour.csv',
      rosesCsv(
        'hour',
        wind.map((rose, i) => [i + 1, rose]),
        'weak',
      ),
    );
  } else {
    inputs.warnings.add(
      place,
      'Wind by hour is not written, since it is at source height.',
      'Give --anemometer-height and --land-use.',
    );
  }
  if (counts.withStability >= observed.minimumHours) {
    await folder.add('joint-frequency.csv', jointFrequencyCsv(jointFrequencyOf(observed, working)));
  } else {
    inputs.warnings.add(
      place,
      `The joint frequency is not written, since ${counts.withStability} hours have a stability class.`,
      'Take insolation from another station with --sky.',
    );
  }
  await folder.add('seasonal-rose.csv', rosesCsv('season', seasonalRoseOf(observed, working), 'calm'));
}

async function addRoses(
  folder: OutputFolder,
  { hours, station, period }: Observations,
  language: 'en' | 'ja',
): Promise<void> {
  const { addPicture } = await import('./report/picture.js');
  const panel = (name: RosePanel['name'], holds: (hour: Observation) => boolean): RosePanel[] => {
    const some = hours.filter(holds);
    return some.length > 0 ? [{ name, rose: roseOf(some), hours: some.length }] : [];
  };
  const isDay = ({ time }: Observation): boolean => isDayHour(hourOf(time));
  const sheets = {
    year: panel('year', () => true),
    seasons: SEASONS.flatMap((season) => panel(season, ({ time }) => seasonOf(time) === season)),
    'day-night': [...panel('day', isDay), ...panel('night', (hour) => !isDay(hour))],
  };
  const subtitle = `${station} ${formatPeriod(period).replace(' to ', language === 'ja' ? ' ～ ' : ' to ')}`.trim();
  for (const [name, panels] of Object.entries(sheets))
    await addPicture(folder, `rose-${name}`, windRoseSvg(panels, subtitle, language));
  await folder.add(
    'roses.csv',
    rosesCsv(
      'period',
      Object.values(sheets)
        .flat()
        .map(({ name, rose }) => [name, rose]),
      'calm',
    ),
  );
}

async function read(
  source: WeatherSource,
  abnormal: boolean | undefined,
  inputs: Inputs,
): Promise<{ observed?: Observations; counts?: YearCounts }> {
  if (await isCountsTable(source.files[0]!, inputs)) {
    if (source.files.length > 1) refuse(source.place, 'A table of counts stands alone.', 'Name only that file.');
    return { counts: await readYearCounts(source, inputs) };
  }
  const files = await readWeather(source, inputs);
  return {
    counts: abnormal ? countsFromHours(files, source, inputs) : undefined,
    observed: observationsOf(files, source, inputs),
  };
}

/**
 * Turns hourly weather into the tables that a scenario takes, with wind roses and the abnormal-year test.
 *
 * @example
 * await weather(['jma.csv'], { year: 2020, anemometerHeight: 10, landUse: 'suburban' });
 */
export async function weather(files: readonly string[], options: WeatherOptions = {}): Promise<WeatherResult> {
  const { out = join('output', 'weather'), sky, skyStation, stability, minimumHours, alpha = 1, lang = 'en' } = options;
  const source: WeatherSource = {
    ...hourlySourceOf(files, options),
    sky:
      sky || skyStation
        ? { files: sky && expandWildcards(sky.map((file) => ({ file }))), station: skyStation }
        : undefined,
    scheme: stability,
    minimumHours,
  };
  checkOptions(options, OPTIONS, source.place);
  checkOutputFolder(out);
  const inputs = new Inputs();
  const { observed, counts } = await read(source, options.abnormal, inputs);
  const abnormalYear = counts && {
    ...counts,
    alphaPercent: alpha,
    classes: counts.classes.map((each) => testClass(each, alpha)),
  };
  const observations = observed && weatherSummary(observed);
  const written = await replaceOutput(out, 'weather.json', async (folder) => {
    if (observed) await addTables(folder, observed, options, inputs);
    if (observed) await addRoses(folder, observed, lang);
    if (abnormalYear) await folder.add('abnormal-year.csv', abnormalYearCsv(abnormalYear));
    const { anemometerHeight, landUse, sourceHeight = 1, hours } = options;
    return {
      ...provenance(inputs, out),
      anemometerHeight,
      landUse,
      sourceHeight,
      workingHours: hours,
      observations,
      abnormalYear,
    };
  });
  return { observations, abnormalYear, warnings: inputs.warnings.list(), out, files: written };
}
