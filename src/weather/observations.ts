import { sum } from 'd3-array';
import { VALID_HOURS } from '../../data/measurements.js';
import { SPEED_CLASSES, type Stability, type StabilityTable } from '../../data/weather.js';
import { listSome, type Place, refuse } from '../faults.js';
import { periodText, t } from '../language.js';
import { formatPeriod, formatTime, hourOf, hoursIn, monthOf, type Period, type Time } from '../tables/calendar.js';
import type { Inputs } from '../tables/files.js';
import { type HourlySource, periodOf, readSeries, type Series } from '../tables/series.js';
import { parseNumber } from '../tables/text.js';
import { refuseDirectionCodes } from './directions.js';
import { BLANK, SKY_ELEMENTS, splitDirection, WIND_ELEMENTS } from './elements.js';
import { checkSky, skyReader } from './sky.js';
import { isDayClass, type Scheme, SCHEMES, type Sky, stabilityOf } from './stability.js';

export interface WeatherSource extends HourlySource {
  /** Another station for insolation, net radiation and cloud: in its own files, or in the same ones. */
  sky?: Partial<Pick<HourlySource, 'files' | 'station'>>;
  /** By default, the first scheme that the data supports. */
  scheme?: Scheme;
  /** In place of the built-in table of the schemes by radiation. */
  stabilityTable?: StabilityTable;
  minimumHours?: number;
}

/** An hour with valid wind, at the anemometer. */
export interface Observation {
  time: Time;
  /** Wind of 0.4 m/s or less is calm, whatever the vane says. */
  direction: number | 'calm';
  speedMS: number;
  stability?: Stability;
  isDay: boolean;
}

/** What became of the hours of the period. `valid`, `unusable` and `absent` add up to `inPeriod`. */
export interface HourCounts {
  inPeriod: number;
  valid: number;
  /** Hours that have a row, but whose wind is missing or flagged as bad. */
  unusable: number;
  /** Hours that have no row. */
  absent: number;
  /** Rows that repeated an hour, and were left out. */
  duplicates: number;
  calm: number;
  withStability: number;
}

export interface Observations {
  place: Place;
  station: string;
  skyStation: string;
  period: Period;
  /** `given` if the table has its own classes. Absent if there is nothing to class by. */
  scheme?: Scheme | 'given';
  minimumHours: number;
  /** In time order. */
  hours: Observation[];
  counts: HourCounts;
}

/** The files' readings for all years, before a period is chosen. */
export interface WeatherFiles {
  wind: Series<typeof WIND_ELEMENTS>;
  skyStation: string;
  skyAt: (time: Time) => Sky;
  /** What each reading of the vane stands for. */
  directions: Map<string, number | 'calm' | 'weak'>;
}

/**
 * Stations that write north as 360 keep 0 for calm, but a vane that is read to the degree gives both for north. The
 * speeds beside the zeros tell which this is.
 */
function directionsOf({ values, columns }: WeatherFiles['wind'], inputs: Inputs): WeatherFiles['directions'] {
  const readings = [...new Set(values.direction.values())].map((key) => ({ key, ...splitDirection(key) }));
  const column = columns.find(({ element }) => element === 'direction')!;
  const { place } = column.heading;
  refuseDirectionCodes(
    readings.map(({ text }) => text),
    column,
    place,
  );
  const directions = new Map(readings.map(({ key, direction }) => [key, direction]));
  const written = (degrees: number): string[] =>
    readings.filter(({ text }) => parseNumber(text) === degrees).map(({ key }) => key);
  const zeros = written(0);
  if (zeros.length === 0 || written(360).length === 0) return directions;
  const times = values.direction.times().filter((time) => zeros.includes(values.direction.get(time)!));
  const speeds = times.flatMap((time) => values.speed.get(time) ?? []);
  const isCalm = sum(speeds, (speedMS) => Number(speedMS < SPEED_CLASSES[2].fromMS)) >= 0.9 * speeds.length;
  if (isCalm) for (const key of zeros) directions.set(key, 'calm');
  if (isCalm)
    inputs.warnings.add(
      place,
      t`North is 360 here, so the direction 0 is taken as calm, in ${times.length} hours.`,
      t`If 0 is north too, replace it with 360.`,
    );
  else if (readings.length <= 40)
    inputs.warnings.add(
      place,
      t`The directions include both 0 and 360, and both are taken as north.`,
      t`If 0 stands for calm, replace it with "calm". If it stands for no value, blank it.`,
    );
  return directions;
}

export async function readWeather(source: WeatherSource, inputs: Inputs): Promise<WeatherFiles> {
  const both = source.sky ? undefined : await readSeries(source, { ...WIND_ELEMENTS, ...SKY_ELEMENTS }, inputs);
  const wind = both ?? (await readSeries(source, WIND_ELEMENTS, inputs));
  const skySource = { ...source, files: source.sky?.files ?? source.files, station: source.sky?.station };
  const sky = both ?? (await readSeries(skySource, SKY_ELEMENTS, inputs));
  const lacking = ['speed', 'direction'].filter(
    (element) => !wind.columns.some((column) => column.element === element),
  );
  if (lacking.length > 0) {
    refuse(
      { file: source.files[0]!.file },
      lacking.length > 1
        ? t`There is no column of wind speed or direction.`
        : lacking[0] === 'speed'
          ? t`There is no column of wind speed.`
          : t`There is no column of wind direction.`,
      t`If the file has wind, head it "speed" and "direction", or 風速 and 風向. If not, download it again with 風向・風速.`,
    );
  }
  if (wind.values.speed.times().length === 0 && wind.values.direction.times().length === 0)
    refuse(
      { file: source.files[0]!.file },
      t`The columns of wind are empty in every hour: this station does not measure it.`,
      t`Use the files of a station that measures 風向 and 風速.`,
    );
  if (!both && !sky.values.insolation.values().some((value) => value !== BLANK)) {
    refuse(source.place, t`The station for the sky has no insolation.`, t`Choose one that observes 全天日射量.`);
  }
  checkSky(sky);
  return { wind, skyStation: sky.station, skyAt: skyReader(sky), directions: directionsOf(wind, inputs) };
}

/** The hours of a period that have valid wind. */
export function validWind({ wind, directions }: WeatherFiles, period: Period): Observation[] {
  const hours: Observation[] = [];
  for (const time of wind.rows.times(period)) {
    const direction = directions.get(wind.values.direction.get(time) ?? '');
    const speedMS = wind.values.speed.get(time) ?? (direction === 'calm' ? 0 : undefined);
    if (speedMS === undefined) continue;
    // Some stations call anything under 1 m/s calm. A faster "calm" contradicts itself.
    const isCalm = speedMS < SPEED_CLASSES[typeof direction === 'string' ? 2 : 1].fromMS;
    if (!isCalm && typeof direction !== 'number') continue;
    hours.push({
      time,
      direction: isCalm ? 'calm' : (direction as number),
      speedMS,
      stability: undefined,
      isDay: false,
    });
  }
  return hours;
}

/** A scheme is chosen by itself if it classes this share of the hours that insolation alone would. */
const ENOUGH_CLASSED = 0.9;

function classify(hours: Observation[], record: WeatherFiles, source: WeatherSource): Observations['scheme'] {
  const skies = hours.map(({ time }) => record.skyAt(time));
  const given = hours.map(({ time }) => record.wind.values.stability.get(time));
  const by = (scheme: Scheme): (Stability | undefined)[] =>
    hours.map(({ speedMS }, i) => stabilityOf(scheme, speedMS, skies[i]!, source.stabilityTable));
  const count = (classes: unknown[]): number => sum(classes, (each) => (each ? 1 : 0));
  const most = count(by('insolation'));
  const supported = (): Scheme | undefined =>
    (['net-radiation', 'cloud', 'insolation'] as const).find(
      (each) =>
        (each !== 'net-radiation' || skies.some((sky) => sky.netRadiationMJ !== undefined)) &&
        count(by(each)) >= ENOUGH_CLASSED * most,
    );
  const scheme = source.scheme ?? (count(given) > 0 ? 'given' : most > 0 ? supported() : undefined);
  if (scheme === undefined && source.sky)
    refuse(
      source.place,
      t`The sky's station has no insolation in the wind's period.`,
      t`Give its files for the same hours.`,
    );
  if (scheme === undefined) return undefined;
  const classes =
    scheme === 'given' ? given.map((each) => each?.replace('Dd', 'D') as Stability | undefined) : by(scheme);
  // Without this, a scheme that lacks its night would leave a year of days.
  if (scheme !== 'given' && (most === 0 || count(classes) < ENOUGH_CLASSED * most)) {
    refuse(
      source.place,
      t`Only ${count(classes)} of ${hours.length} hours have what the stability scheme "${scheme}" needs.`,
      t`Choose another of ${SCHEMES.join(', ')}, or take the sky from another station.`,
    );
  }
  hours.forEach((hour, i) => {
    hour.stability = classes[i];
    hour.isDay =
      hour.stability !== undefined &&
      isDayClass(hour.stability, given[i] === 'Dd' || (skies[i]!.insolationMJ ?? 0) > 0);
  });
  return scheme;
}

function warnOfImbalance({ period, counts, place }: Observations, inputs: Inputs): void {
  const years = hoursIn(period) / 8766;
  if (Math.round(years) === 0 || Math.abs(years - Math.round(years)) > 0.02) {
    inputs.warnings.add(
      place,
      t`${periodText(formatPeriod(period))} is not a whole number of years, so some seasons weigh more than others.`,
      t`Choose a calendar or fiscal year.`,
    );
  } else if (counts.valid < 0.9 * counts.inPeriod) {
    inputs.warnings.add(
      place,
      t`Only ${counts.valid} of ${counts.inPeriod} hours have valid wind.`,
      t`Check that the gaps are spread over the seasons.`,
    );
  }
}

/** Real wind does not keep one speed for this long. */
const STUCK_HOURS = 48;

function warnOfFaultyHours({ hours, counts, place }: Observations, inputs: Inputs): void {
  let since = 0;
  const stuck = hours.find(
    ({ speedMS }, i) => i - (since = speedMS === hours[since]!.speedMS ? since : i) >= STUCK_HOURS,
  );
  if (stuck) {
    const cause = t`The wind stays at ${stuck.speedMS} m/s for over ${STUCK_HOURS} hours from ${formatTime(hours[since]!.time)}.`;
    inputs.warnings.add(place, cause, t`If the instrument had failed, blank those hours.`);
  }
  if (counts.withStability > 0 && counts.withStability < 0.95 * counts.valid) {
    const cause = t`${counts.valid - counts.withStability} hours of valid wind have no stability class, and are left out of the joint frequency and of the similarity model.`;
    inputs.warnings.add(place, cause, t`Check that the gaps are spread over days, nights and seasons.`);
  }
}

/** The chosen period's valid hours, classed and counted. */
export function observationsOf(record: WeatherFiles, source: WeatherSource, inputs: Inputs): Observations {
  const { place, minimumHours = VALID_HOURS.year } = source;
  const period = periodOf(record.wind, source);
  const hours = validWind(record, period);
  if (hours.length < minimumHours) {
    refuse(
      place,
      t`${periodText(formatPeriod(period))} has only ${hours.length} valid hours of wind, and ${minimumHours} are needed.`,
      t`Add the rest of the year's files. For a seasonal survey, lower \`minimum_hours\` (--minimum-hours).`,
    );
  }
  const scheme = classify(hours, record, source);
  const rows = record.wind.rows.times(period);
  const counts = {
    inPeriod: hoursIn(period),
    valid: hours.length,
    unusable: rows.length - hours.length,
    absent: hoursIn(period) - rows.length,
    duplicates: sum(rows, (time) => record.wind.rows.get(time)! - 1),
    calm: hours.filter((hour) => hour.direction === 'calm').length,
    withStability: hours.filter((hour) => hour.stability).length,
  };
  const observed = {
    place,
    station: record.wind.station,
    skyStation: record.skyStation,
    period,
    scheme,
    minimumHours,
    hours,
    counts,
  };
  warnOfImbalance(observed, inputs);
  warnOfFaultyHours(observed, inputs);
  return observed;
}

/** The speed that the formulas take. A calm has none, whatever was read. */
export const speedOfMS = ({ direction, speedMS }: Observation): number => (direction === 'calm' ? 0 : speedMS);

/** The observations at some hours of the day, each of which must have been observed. */
export function hoursOfDay(
  { hours, place }: Pick<Observations, 'hours' | 'place'>,
  wanted: readonly number[],
): Observation[] {
  const chosen = hours.filter(({ time }) => wanted.includes(hourOf(time)));
  const present = new Set(chosen.map(({ time }) => hourOf(time)));
  const missing = wanted.filter((hour) => !present.has(hour));
  if (missing.length > 0)
    refuse(place, t`Hour ${listSome(missing)} of the day has 0 valid observations.`, t`Use data for every hour.`);
  return chosen;
}

/** Twenty days. A month with fewer hours has no weather of its own. */
const LEAST_HOURS_A_MONTH = 480;

/** The observations of some months of the year, from 1 to 12. */
export function inMonthsOf(observed: Observations, months: readonly number[]): Observations {
  const hours = observed.hours.filter(({ time }) => months.includes(monthOf(time)));
  for (const month of months) {
    const count = hours.filter(
      ({ time, stability }) => monthOf(time) === month && (stability ?? !observed.scheme),
    ).length;
    if (count < LEAST_HOURS_A_MONTH)
      refuse(
        observed.place,
        t`Month ${month} has ${count} valid hours, and ${LEAST_HOURS_A_MONTH} are needed for weather of its own.`,
        t`Use a year with more, or remove \`weather\` from the schedule.`,
      );
  }
  return { ...observed, hours };
}
