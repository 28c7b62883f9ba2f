import type { Result } from '../assessment/receptor.js';
import { currentLanguage, later, t, translate } from '../language.js';
import { AXIS_MAXIMUM, GRID_MAXIMUM, isOneHour, MAXIMA, PROJECT_MAXIMUM } from '../scenario/model.js';
import { directionNames, DIRECTIONS } from '../weather/directions.js';
import { periodName, substanceSymbol } from './terms.js';

/** What the results' own words mean. English shows the words themselves. */
const MEANINGS = new Map([
  ['year', later('the whole period')],
  ['one-hour', later('one-hour value')],
  ['hour-by-hour', later('hour by hour')],
  ['spring', later('in spring')],
  ['summer', later('in summer')],
  ['autumn', later('in autumn')],
  ['winter', later('in winter')],
  ['day', later('in the daytime')],
  ['night', later('in the night-time')],
  ['calm', later('calm wind')],
  ['standard', later('national standard')],
  ['reference', later('reference value')],
  ['target', later('local target')],
  ['contribution', later('contribution alone')],
  ['total', later('total with background')],
  ['daily', later('daily value')],
  ['grid', later('grid point')],
  [GRID_MAXIMUM, later("the grid's maximum")],
  [PROJECT_MAXIMUM, later("the project's maximum")],
  [AXIS_MAXIMUM, later('the maximum on the axis')],
]);

/** A word that results hold as data, such as a season, for a reader. */
export function wordText(word: string): string {
  if (currentLanguage() === 'en') return word;
  if (DIRECTIONS.includes(word)) return directionNames()[DIRECTIONS.indexOf(word)]!;
  return isOneHour(word) ? periodName(word) : translate(MEANINGS.get(word) ?? word);
}

/** English shows a substance's name as the scenario has it. */
export function pollutantText(named: Pick<Result, 'pollutant' | 'label'>): string {
  return currentLanguage() === 'en' ? named.pollutant : substanceSymbol(named);
}

/** A receptor's name is the user's own, but for the maxima. */
export function receptorText(name: string): string {
  return MAXIMA.includes(name) ? wordText(name) : name;
}

export function metText(met: boolean): string {
  return met ? t`meets` : t`EXCEEDS`;
}

/** A table's headings are translated as one text, with commas between, since a word alone is ambiguous. */
export function headings(text: string): string[] {
  return text.split(',');
}
