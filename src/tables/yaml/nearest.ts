import { closest } from 'fastest-levenshtein';
import { keyOf } from '../text.js';

/** The known name that is nearest in spelling. There must be at least one. */
export function nearest(name: string, known: readonly string[]): string {
  const keys = known.map(keyOf);
  return known[keys.indexOf(closest(keyOf(name), keys))]!;
}
