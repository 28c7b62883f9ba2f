import { join } from 'node:path';
import { z } from 'zod';
import { LAND_USES } from '../../data/weather.js';
import { abnormalYearCsv } from '../exports/weather.js';
import { type Fault, refuse } from '../faults.js';
import { checkOutputFolder, replaceOutput } from '../folder/output.js';
import { provenance } from '../folder/record.js';
import { t } from '../language.js';
import { Inputs } from '../tables/files.js';
import { expandWildcards } from '../tables/wildcards.js';
import { type AbnormalYear, ALPHAS_PERCENT, testClass, type YearCounts } from '../weather/abnormal-year.js';
import { type Observations, observationsOf, readWeather, type WeatherSource } from '../weather/observations.js';
import { SCHEMES } from '../weather/stability.js';
import { weatherSummary, type WeatherSummary } from '../weather/summary.js';
import { countsFromHours, isCountsTable, readYearCounts, USUAL_YEARS } from '../weather/year-counts.js';
import { checkOptions, hourlySourceOf, inLanguageOf, OBSERVATION_OPTIONS, type ObservationOptions } from './options.js';
import { addRoses, addTables } from './weather-files.js';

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
  stability: z.enum(SCHEMES).optional().describe('cloud, net-radiation, insolation'),
  anemometerHeight: z.number().min(0.5).max(300).optional().describe('metres, from 0.5 to 300'),
  landUse: z.enum(LAND_USES).optional().describe('urban, suburban, open'),
  sourceHeight: z.number().positive().max(1000).optional().describe('metres, above 0'),
  hours: z.array(z.string()).min(1).optional().describe('spans such as 8-12,13-17'),
  minimumHours: z.int().min(24).optional().describe('a whole number, 24 or more'),
  alpha: z.literal(ALPHAS_PERCENT).optional().describe('1, 2.5 or 5'),
};

async function read(
  source: WeatherSource,
  abnormal: boolean | undefined,
  inputs: Inputs,
): Promise<{ observed?: Observations; counts?: YearCounts }> {
  if (await isCountsTable(source.files[0]!, inputs)) {
    if (source.files.length > 1) refuse(source.place, t`A table of counts stands alone.`, t`Name only that file.`);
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
  return inLanguageOf(options, async () => {
    const {
      out = join('output', 'weather'),
      sky,
      skyStation,
      stability,
      minimumHours,
      alpha = 1,
      lang = 'en',
    } = options;
    const source: WeatherSource = {
      ...hourlySourceOf(files, options),
      sky:
        sky || skyStation
          ? { files: sky && expandWildcards(sky.map((file) => ({ file }))), station: skyStation }
          : undefined,
      scheme: stability,
      minimumHours,
      yearsBefore: options.abnormal ? USUAL_YEARS : 0,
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
    const { anemometerHeight, landUse, sourceHeight = 1, hours } = options;
    const written = await replaceOutput(out, 'weather.json', { inputs, signal: options.signal }, async (folder) => {
      if (observed) await addTables(folder, observed, { anemometerHeight, landUse, sourceHeight, hours }, inputs);
      if (observed) await addRoses(folder, observed, lang);
      if (abnormalYear) await folder.add('abnormal-year.csv', abnormalYearCsv(abnormalYear));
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
  });
}
