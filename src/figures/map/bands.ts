import { interpolateRdBu, interpolateYlOrRd } from 'd3-scale-chromatic';
import type { GridResult } from '../../assessment/grid.js';
import { t } from '../../language.js';
import { significant } from '../../wording/numbers.js';
import { type LegendItem, stroke, swatch } from './legend.js';

/** From 0 for the level nearest zero, towards 1 for the furthest on its side. */
function rankOf(level: number, levels: readonly number[]): number {
  const side = levels.filter((each) => each * level > 0);
  return side.filter((each) => Math.abs(each) < Math.abs(level)).length / Math.max(side.length - 1, 3);
}

/** The fill beyond a level. Lightness falls steadily away from zero, so that it survives greyscale and colour blindness. */
export function bandColour(level: number, levels: readonly number[]): string {
  const part = rankOf(level, levels);
  if (levels.every((each) => each > 0)) return interpolateYlOrRd(0.08 + 0.72 * part);
  return interpolateRdBu(0.5 - Math.sign(level) * (0.08 + 0.32 * part));
}

const DASHES = ['none', '9 3', '2 2.5'];

/** A fall is dashed, so that it differs from a rise in grey. Lines alone grow thicker, and neighbours differ in dash. */
export function contourStroke(
  level: number,
  levels: readonly number[],
  isFilled: boolean,
): Record<string, string | number> {
  const higher = levels.filter((each) => each > level).length;
  const isChange = levels.some((each) => each < 0);
  return {
    fill: 'none',
    stroke: isFilled ? '#5c3317' : level < 0 ? '#08519c' : '#99000d',
    'stroke-width': isFilled ? 0.6 : 0.7 + 1.3 * rankOf(level, levels),
    'stroke-dasharray': level < 0 ? '4 2.5' : isFilled || isChange ? 'none' : DASHES[higher % DASHES.length]!,
    'stroke-linejoin': 'round',
  };
}

/** What the band between two levels is called. Either may be absent, at the ends. */
export function bandName(lower: number | undefined, upper: number | undefined): string {
  const [from, to] = [lower, upper].map((level) => significant(level ?? 0, 8)) as [string, string];
  if (upper === undefined) return t`${from} or more`;
  if (lower === undefined) return upper < 0 ? t`${to} or less` : t`below ${to}`;
  return lower < 0 ? t`${from} up to ${to}` : t`${from} – ${to}`;
}

/** The legend's bands or lines, from the highest down. */
export function bandItems(
  levels: readonly number[],
  { maximum }: GridResult,
  { isFilled, opacity }: { isFilled: boolean; opacity: number },
): LegendItem[] {
  const rising = levels.toSorted((a, b) => a - b);
  if (rising.length === 0) return [{ symbol: swatch('#fff'), label: t`${significant(maximum.value, 3)} everywhere` }];
  if (!isFilled)
    return rising
      .map((level) => ({ symbol: stroke(contourStroke(level, levels, false)), label: significant(level, 8) }))
      .reverse();
  return [...rising, undefined]
    .map((upper, i) => {
      const lower = rising[i - 1];
      const outer = lower! > 0 ? lower : upper! < 0 ? upper : undefined;
      return { symbol: swatch(outer ? bandColour(outer, levels) : '#fff', opacity), label: bandName(lower, upper) };
    })
    .reverse();
}
