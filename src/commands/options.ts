// Checks of the options that a program, or the command line, passes to the library.
import { z } from 'zod';
import type { AssessOptions } from '../assessment/case-result.js';
import { Audit } from '../engine/audit.js';
import { type Backend, BACKENDS } from '../engine/job.js';
import { InputError, type Place, refuse } from '../faults.js';
import { inLanguage, type Language, LANGUAGES, t, translate } from '../language.js';
import type { HourlySource } from '../tables/series.js';
import { expandWildcards } from '../tables/wildcards.js';

/** The choice that every function has. */
export interface LanguageOptions {
  /** The language of faults, warnings and notes. `en` by default. */
  lang?: Language;
}

export const LANGUAGE_OPTIONS = { lang: z.enum(LANGUAGES).optional().describe('en or ja') };

/** Runs a job in the language of its options. One that is not known is left for `checkOptions` to refuse. */
export function inLanguageOf<T>({ lang }: LanguageOptions, job: () => T): T {
  return inLanguage(
    LANGUAGES.find((each) => each === lang),
    job,
  );
}

/** The choices that `weather` and `monitor` share. */
export interface ObservationOptions extends LanguageOptions {
  /** The output folder. By default `output/weather` or `output/monitor`. */
  out?: string;
  /** A station's name or code, where the files hold several. */
  station?: string;
  /** A calendar year. By default, every hour in the files. */
  year?: number;
  /** A fiscal year, from April. */
  fiscalYear?: number;
  /** The sheet to read in each workbook. */
  sheet?: string;
  /** The language of the pictures, as well as of faults and warnings. */
  lang?: Language;
  /** Stops the job, and leaves earlier output as it was. */
  signal?: AbortSignal;
}

const year = z.int().min(1900).max(2200).optional().describe('a year such as 2020');
export const OBSERVATION_OPTIONS = {
  year,
  fiscalYear: year,
  ...LANGUAGE_OPTIONS,
};

/** Refuses options that fail their schemas, whose descriptions are the remedies. */
export function checkOptions(options: object, schemas: Record<string, z.ZodType>, place: Place): void {
  const faults = Object.entries(schemas).flatMap(([name, schema]) => {
    const value = (options as Record<string, unknown>)[name];
    if (schema.safeParse(value).success) return [];
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return [
      {
        ...place,
        cause: Number.isNaN(value) ? t`${flag} cannot be text.` : t`${flag} cannot be ${JSON.stringify(value)}.`,
        remedy: t`Give ${translate(schema.description!)}.`,
      },
    ];
  });
  if (faults.length > 0) throw new InputError(faults);
}

export function hourlySourceOf(
  files: readonly string[],
  { station, year, fiscalYear, sheet }: ObservationOptions,
): HourlySource {
  if (files.length === 0) refuse({ file: '' }, t`No file is named.`, t`Name at least one.`);
  return {
    files: expandWildcards(files.map((file) => ({ file, sheet }))),
    station,
    year,
    fiscalYear,
    place: { file: files[0]! },
  };
}

/** The choices of every function that computes a scenario. */
export interface EngineOptions extends LanguageOptions {
  /** `cpu` by default. */
  backend?: Backend;
  /** By default, small jobs stay in this thread and large ones use every core. */
  workers?: number;
  /** Stops the run, and leaves earlier output as it was. */
  signal?: AbortSignal;
  /** `share` runs from 0 to 1 in each stage. */
  onProgress?: (progress: { stage: 'computing' | 'writing'; share: number }) => void;
}

export const ENGINE_OPTIONS = {
  ...LANGUAGE_OPTIONS,
  backend: z.enum(BACKENDS).optional().describe('cpu or direct, or gpu'),
  workers: z.int().min(1).max(256).optional().describe('a whole number from 1 to 256'),
};

export function engineOptionsOf({ backend = 'cpu', workers, signal, onProgress }: EngineOptions): AssessOptions {
  return {
    backend,
    workers,
    signal,
    audit: new Audit(),
    onProgress: (share) => onProgress?.({ stage: 'computing', share }),
  };
}
