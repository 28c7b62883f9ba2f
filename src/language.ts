// Text is written in English in the source. data/ja/ holds the Japanese, with the English as its key.
import { AsyncLocalStorage } from 'node:async_hooks';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { JAPANESE_FOLDER } from './package.js';
import { fill, keyOfParts, type Slot } from './phrases.js';

export const LANGUAGES = ['en', 'ja'] as const;
export type Language = (typeof LANGUAGES)[number];

/** The stored texts that have values in them, with their keys. */
const filled = new Map<string, [key: string, Slot[]]>();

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
export function later(english: string, ...values: Slot[]): string {
  if (values.length > 0) filled.set(fill(english, values), [english, values]);
  return fill(english, values);
}

/** The Japanese of every text, by its English. */
export function japaneseTexts(): ReadonlyMap<string, string> {
  return (japanese ??= new Map(
    readdirSync(JAPANESE_FOLDER).flatMap((name) =>
      Object.entries(JSON.parse(readFileSync(join(JAPANESE_FOLDER, name), 'utf8')) as Record<string, string>),
    ),
  ));
}

export function translate(english: string): string {
  if (currentLanguage() !== 'ja') return english;
  const [key, values] = filled.get(english) ?? [english];
  return values ? fill(translate(key), values) : (japaneseTexts().get(english) ?? english);
}

/** A text in the current language. */
export function t(parts: TemplateStringsArray, ...values: Slot[]): string {
  return fill(translate(keyOfParts(parts)), values);
}

let eraFormat: Intl.DateTimeFormat | undefined;

/** A year, in Japanese with its era on a day of it: 令和2年（2020年）. By default that is its last day. */
export function yearText(year: number, month = 12, day = 31): string {
  if (currentLanguage() !== 'ja') return String(year);
  eraFormat ??= new Intl.DateTimeFormat('ja-JP-u-ca-japanese', { era: 'long', year: 'numeric', timeZone: 'UTC' });
  return `${eraFormat.format(Date.UTC(year, month - 1, day))}（${year}年）`;
}

/** A date, a month or a period such as `2020-01 to 2020-12`, which records keep in that form, for a reader. */
export function periodText(period: string): string {
  if (currentLanguage() !== 'ja') return period;
  if (/^\d{1,4}( to \d+)?$/.test(period)) return `${period.replace(' to ', '～')}か月目`;
  const dated = (_: string, year: string, month: string, day?: string, hour?: string): string =>
    `${yearText(Number(year), Number(month), Number(day ?? 1))}${Number(month)}月${day ? `${Number(day)}日` : ''}${hour ? `${Number(hour)}時` : ''}`;
  return period.replace(/(\d{4})-(\d\d)(?:-(\d\d)(?: (\d\d):00)?)?/g, dated).replace(' to ', '～');
}
