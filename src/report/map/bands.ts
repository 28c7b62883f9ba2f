import { interpolateRdBu, interpolateYlOrRd } from 'd3-scale-chromatic';
import { significant } from '../numbers.js';
import { type LegendItem, swatch } from './legend.js';
import type { Words } from './words.js';

/** The fill beyond a level. Lightness falls steadily away from zero, so that it survives colour blindness. */
export function bandColour(level: number, levels: readonly number[]): string {
  const side = levels.filter((each) => each * level > 0);
  const part = side.filter((each) => Math.abs(each) < Math.abs(level)).length / Math.max(side.length - 1, 3);
  if (levels.every((each) => each > 0)) return interpolateYlOrRd(0.04 + 0.72 * part);
  return interpolateRdBu(0.5 - Math.sign(level) * (0.08 + 0.32 * part));
}

/** The legend's bands, from the highest down. `only` is the value of a field that has no levels. */
export function bandItems(levels: readonly number[], only: number, words: Words): LegendItem[] {
  const rising = levels.toSorted((a, b) => a - b);
  const name = (i: number): string => significant(rising[i]!, 8);
  if (rising.length === 0) return [{ symbol: swatch('#fff'), label: words.everywhere(significant(only, 3)) }];
  return [...rising, Infinity]
    .map((upper, i) => {
      const lower = rising[i - 1] ?? -Infinity;
      const fill = lower > 0 ? bandColour(lower, levels) : upper < 0 ? bandColour(upper, levels) : '#fff';
      if (i === 0) return { symbol: swatch(fill), label: (upper < 0 ? words.orLess : words.below)(name(0)) };
      return {
        symbol: swatch(fill),
        label: i === rising.length ? words.orMore(name(i - 1)) : words.between(name(i - 1), name(i)),
      };
    })
    .reverse();
}
