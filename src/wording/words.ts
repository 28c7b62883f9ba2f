import { FALL } from '../../data/substances.js';
import { currentLanguage, later, t, translate } from '../language.js';
import { GRID_MAXIMUM } from '../scenario/model.js';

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
  [FALL, later('dust fall')],
  ['standard', later('national standard')],
  ['reference', later('reference value')],
  ['target', later('local target')],
  ['contribution', later('contribution alone')],
  ['total', later('total with background')],
  ['daily', later('daily value')],
  [GRID_MAXIMUM, later("the grid's maximum")],
]);

/** A word that results hold as data, such as a season, for a reader. */
export function wordText(word: string): string {
  return currentLanguage() === 'en' ? word : translate(MEANINGS.get(word) ?? word);
}

/** A receptor's name is the user's own, but for the grid's maximum. */
export function receptorText(name: string): string {
  return name === GRID_MAXIMUM ? wordText(name) : name;
}

export function metText(met: boolean): string {
  return met ? t`meets` : t`EXCEEDS`;
}

/** A table's headings are translated as one text, with commas between, since a word alone is ambiguous. */
export function headings(text: string): string[] {
  return text.split(',');
}
