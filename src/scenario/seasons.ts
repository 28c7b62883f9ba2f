import { later, translate } from '../language.js';
import type { Season } from '../tables/calendar.js';

const NAMES: Record<Season, string> = {
  spring: later('spring'),
  summer: later('summer'),
  autumn: later('autumn'),
  winter: later('winter'),
};

/** Seasons as a message lists them. */
export function seasonsText(seasons: readonly Season[]): string {
  return seasons.map((season) => translate(NAMES[season])).join(', ');
}
