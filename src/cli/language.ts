// The command line's language, and commander's own words in it.
import { parseArgs } from 'node:util';
import { type Command, Option } from 'commander';
import { currentLanguage, type Language, LANGUAGES, later, t, translate } from '../language.js';
import { LANGUAGE_FLAG } from './options.js';
import { labelled } from './terminal.js';

/** That of --lang, or else the system's. It is needed before commander parses, since the help is written in it. */
export function chooseLanguage(args: string[]): Language {
  const { lang } = parseArgs({ args, options: { lang: { type: 'string' } }, strict: false }).values;
  const given = LANGUAGES.find((each) => each === lang);
  // Intl reads these too, but takes an empty one for a choice. Windows sets none of them.
  const { LC_ALL, LC_MESSAGES, LANG } = process.env;
  const locale = LC_ALL || LC_MESSAGES || LANG || Intl.DateTimeFormat().resolvedOptions().locale;
  return given ?? (locale.startsWith('ja') ? 'ja' : 'en');
}

export function languageOption(): Option {
  return new Option(LANGUAGE_FLAG, t`en or ja, for messages (default: the system's)`);
}

const TITLES = [later('Usage:'), later('Arguments:'), later('Options:'), later('Commands:')];

/** Commander has no hook for the words of its errors, so they are recognised line by line. */
const USAGE_ERRORS: [RegExp, (...found: string[]) => string][] = [
  [/^unknown option '(.*)'$/, (flag) => t`unknown option '${flag}'`],
  [/^unknown command '(.*)'$/, (name) => t`unknown command '${name}'`],
  [/^missing required argument '(.*)'$/, (name) => t`missing required argument '${name}'`],
  [/^option '(.*)' argument missing$/, (flag) => t`option '${flag}' argument missing`],
  [
    /^too many arguments for '(.*)'\. Expected (\d+) arguments? but got (\d+)\.$/,
    (name, most, given) => t`too many arguments for '${name}'. Expected ${most} but got ${given}.`,
  ],
  [/^\(Did you mean (?:one of )?(.*)\?\)$/, (names) => t`(Did you mean ${names}?)`],
];

function usageErrorLine(line: string): string {
  const text = line.replace(/^error: /, '');
  const [pattern, say] = USAGE_ERRORS.find(([each]) => each.test(text)) ?? [];
  const said = say ? say(...pattern!.exec(text)!.slice(1)) : text;
  return text === line ? said : labelled('error', said);
}

/** Commands that copy the program's settings get these too. */
export function translateCommander(program: Command): Command {
  if (currentLanguage() === 'en') return program;
  const help = t`display help for command`;
  return program
    .helpOption(undefined, help)
    .helpCommand('help [command]', help)
    .configureHelp({
      styleTitle: (title) => (TITLES.includes(title) ? translate(title) : title),
      // Commander wraps at spaces, which are not where Japanese breaks.
      minWidthToWrap: Infinity,
    })
    .configureOutput({ outputError: (text, write) => write(text.split('\n').map(usageErrorLine).join('\n')) });
}
