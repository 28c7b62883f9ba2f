import { groups } from 'd3-array';
import { substanceOf } from '../../data/substances.js';
import { spanName } from '../emissions/schedule.js';
import { listSome, oneLine } from '../faults.js';
import { later, periodText, t, translate } from '../language.js';
import type { Fit } from '../monitoring/fit.js';
import { type Case, drivenOf, type Sources } from '../scenario/model.js';
import { weatherRecord, type WeatherRecord } from '../weather/summary.js';
import { significant } from './numbers.js';

const SCHEME_WORDS = {
  cloud: later('from insolation and cloud'),
  'net-radiation': later('from insolation and net radiation'),
  insolation: later('from insolation by day and wind alone by night'),
  given: later('as given in the table'),
};

/** Where something was observed, to follow its name. Empty if the station has no name. */
function atStation(station: string): string {
  return station && t` at ${station}`;
}

export function weatherText({ station, skyStation, period, stability, hours, meanSpeed }: WeatherRecord): string[] {
  const sky = skyStation && skyStation !== station ? atStation(skyStation) : '';
  return [
    t`Weather${atStation(station)}, ${periodText(period)}: mean speed ${meanSpeed.toFixed(4)} m/s`,
    t`Of ${hours.inPeriod} hours, ${hours.valid} are valid (${hours.calm} calm), ${hours.unusable} unusable and ${hours.absent} absent; ${hours.duplicates} repeated rows are left out`,
    stability
      ? t`Stability ${translate(SCHEME_WORDS[stability])}${sky}, for ${hours.withStability} hours`
      : t`No stability, since there is no insolation`,
  ];
}

/** The fitted conversions that a case uses. */
export function fitsOf({ conversion, pollutants }: Case): Fit[] {
  return [...(pollutants.includes('NO2') ? [conversion.no2] : []), ...Object.values(conversion.daily)].flatMap(
    ({ fit }) => fit ?? [],
  );
}

export function fitEquation({ method, a, b }: Omit<Fit, 'points'>): string {
  if (method === 'power') return `y = ${significant(a, 5)} x^${significant(b, 5)}`;
  return `y = ${significant(a, 5)} x ${b < 0 ? '-' : '+'} ${significant(Math.abs(b), 3)}`;
}

export function fitText(fit: Omit<Fit, 'points'>): string {
  const what =
    fit.method === 'power' ? t`NO2 against NOx` : t`${fit.pollutant ?? ''} daily value against annual mean`.trim();
  return t`Fit of ${what}: ${fitEquation(fit)}, n = ${fit.n}, R² = ${fit.r2.toFixed(3)}`;
}

export function notArisingText({ notArising }: Case): string[] {
  return notArising.map(
    ({ name, reason }) => `${t`The condition "${name}" cannot arise, so it has no value.`} ${reason()}`,
  );
}

/** Which built-in table served which year, and whose vehicles. */
export function builtInTables(owner: Sources): { year: number; tableYear: number; sources: string[] }[] {
  const uses = drivenOf(owner).flatMap(({ source, factors }) =>
    factors.flatMap(({ origin, lookedUp }) =>
      Object.values(origin).includes('built-in') ? { ...lookedUp!, source } : [],
    ),
  );
  return groups(uses, ({ year }) => year).map(([year, some]) => ({
    year,
    tableYear: some[0]!.tableYear,
    sources: [...new Set(some.map(({ source }) => source))],
  }));
}

function tableText({ year, tableYear, sources }: ReturnType<typeof builtInTables>[number]): string {
  return year === tableYear
    ? t`Vehicle factors of ${listSome(sources)}: the built-in table for ${tableYear}`
    : t`Vehicle factors of ${listSome(sources)}: the built-in table for ${tableYear}, the latest at or before ${year}`;
}

export interface Note {
  case: string;
  text: string;
}

function scheduleWeatherText({ schedule }: Case): string[] {
  if (!schedule?.hasOwnWeather) return [];
  return [
    schedule.weatherMonths
      ? t`The period's mean takes the weather of month ${schedule.weatherMonths.join(', ')} alone`
      : t`The mean is over twelve months or more, so it takes the whole year's weather`,
  ];
}

function roadModelText({ similarity, roads }: Case): string[] {
  return similarity && roads.length > 0
    ? [t`Roads follow the similarity model, with a roughness of ${similarity.roughnessM} m. It is not the manual's`]
    : [];
}

/** What a case took in place of the manual's formula, or of the period or the year that it names. */
export function basisNotes(each: Case): Note[] {
  return [...roadModelText(each), ...scheduleWeatherText(each), ...builtInTables(each).map(tableText)].map((text) => ({
    case: each.name,
    text: oneLine(text),
  }));
}

/** What a case derived from observations and tables, a line each. */
export function notesOf(each: Case): Note[] {
  const backgrounds = each.measured.map(
    ({ pollutant, mean, hours, station, period }) =>
      t`Background ${pollutant}: ${significant(mean)} ${substanceOf(pollutant, each).unit}, the mean of ${hours} hours${atStation(station)}, ${periodText(period)}`,
  );
  const lines = [
    ...(each.observations ? weatherText(weatherRecord(each.observations)) : []),
    ...backgrounds,
    ...(each.schedule
      ? [
          t`Period of the schedule: ${periodText(spanName(each.schedule.plan, each.schedule.span))}. A receptor may be worse in another, which the schedule command finds`,
        ]
      : []),
    ...basisNotes(each).map(({ text }) => text),
    ...fitsOf(each).map(fitText),
    ...notArisingText(each),
  ];
  return [...new Set(lines)].map((text) => ({ case: each.name, text: oneLine(text) }));
}
