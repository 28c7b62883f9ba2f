// Text is written in English in the source. data/ja/ holds the Japanese, with the English as its key.
import { AsyncLocalStorage } from 'node:async_hooks';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { JAPANESE_FOLDER } from './package.js';

export const LANGUAGES = ['en', 'ja'] as const;
export type Language = (typeof LANGUAGES)[number];

type Value = string | number;

/** The stored texts that have values in them, with their keys. */
const filled = new Map<string, [key: string, Value[]]>();
const fill = (text: string, values: Value[]): string =>
  text.replace(/\{(\d+)\}/g, (_, i: string) => String(values[Number(i)]));

const chosen = new AsyncLocalStorage<Language>();
let usual: Language = 'en';
let japanese: Map<string, string> | undefined;

/** Sets the language of the whole process. Only the command line does. */
export function setLanguage(language: Language): void {
  usual = language;
}

/** The language that was asked for outright, as the locale's is not. */
export function askedLanguage(): Language | undefined {
  return chosen.getStore();
}

export function currentLanguage(): Language {
  return askedLanguage() ?? usual;
}

/** Runs a job, and all that it awaits, in a language. With none, the language stays as it is. */
export function inLanguage<T>(language: Language | undefined, job: () => T): T {
  return language === undefined ? job() : chosen.run(language, job);
}

/** Marks English that is stored before the language is known. It goes through `translate` where it is shown. */
export function later(english: string, ...values: Value[]): string {
  if (values.length > 0) filled.set(fill(english, values), [english, values]);
  return fill(english, values);
}

export function translate(english: string): string {
  if (currentLanguage() !== 'ja') return english;
  japanese ??= new Map(
    readdirSync(JAPANESE_FOLDER).flatMap((name) =>
      Object.entries(JSON.parse(readFileSync(join(JAPANESE_FOLDER, name), 'utf8')) as Record<string, string>),
    ),
  );
  const [key, values] = filled.get(english) ?? [english];
  return values ? fill(translate(key), values) : (japanese.get(english) ?? english);
}

/** A text in the current language: t`There is no case "${name}".` has the key `There is no case "{0}".` */
export function t(parts: TemplateStringsArray, ...values: Value[]): string {
  const key = parts.reduce((text, part, i) => `${text}{${i - 1}}${part}`);
  return fill(translate(key), values);
}

/** A period such as `2020-01 to 2020-12`, which records keep in that form, for a reader. */
export function periodText(period: string): string {
  return currentLanguage() === 'ja' ? period.replace(' to ', ' ～ ') : period;
}
