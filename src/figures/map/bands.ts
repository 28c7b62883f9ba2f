import { min } from 'd3-array';
import { interpolateOranges, interpolateRdBu } from 'd3-scale-chromatic';
import { substanceOf, SUBSTANCES } from '../../../data/substances.js';
import type { GridResult } from '../../assessment/grid.js';
import { judge } from '../../assessment/verdicts.js';
import { t } from '../../language.js';
import type { Case } from '../../scenario/model.js';
import { significant } from '../../wording/numbers.js';
import { type LegendItem, stroke, swatch } from './legend.js';

/** From 0 for the level nearest zero, towards 1 for the furthest on its side. */
function rankOf(level: number, levels: readonly number[]): number {
  const side = levels.filter((each) => each * level > 0);
  return side.filter((each) => Math.abs(each) < Math.abs(level)).length / Math.max(side.length - 1, 3);
}

/** The strictest limit that a map's values bear on. NOx is taken by NO2's. */
export function limitFor({ targets }: Case, { pollutant, period, statistic }: GridResult): number | undefined {
  const judged = { pollutant: SUBSTANCES.find((each) => substanceOf(each).from === pollutant) ?? pollutant, period };
  const values = statistic === 'maximum' ? { 'highest-hour': 0 } : { contribution: 0, total: 0, daily: 0 };
  return min(judge(judged, values, targets), ({ limit }) => limit);
}

/** Even steps from white towards this stay apart in grey. */
const DEEPEST_BLUE = [33, 113, 181];

/** How dark the darkest band is, from 0 to 1: pale at a thousandth of the limit and below, and with no limit. */
function depthOf(top: number, limit: number | undefined): number {
  return limit === undefined ? 0.42 : 0.42 + 0.05 * Math.min(Math.max(Math.log10(top / limit) + 3, 0), 3);
}

/**
 * The fill beyond a level: blue, and orange from the limit up. Lightness falls steadily away from zero, so that it
 * survives greyscale and colour blindness.
 */
export function bandColour(level: number, levels: readonly number[], limit?: number): string {
  const part = rankOf(level, levels);
  if (levels.some((each) => each < 0)) return interpolateRdBu(0.5 - Math.sign(level) * (0.05 + 0.2 * part));
  const depth = 0.07 + part * depthOf(Math.max(...levels), limit);
  if (level >= (limit ?? Infinity)) return interpolateOranges(Math.max(depth, 0.3));
  return `rgb(${DEEPEST_BLUE.map((each) => Math.round(255 - depth * (255 - each))).join(', ')})`;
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
    stroke: isChange && level > 0 ? '#99000d' : '#08457e',
    'stroke-width': isFilled ? 0.8 : 0.7 + 1.3 * rankOf(level, levels),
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
  { isFilled, opacity, limit }: { isFilled: boolean; opacity: number; limit?: number },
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
      return {
        symbol: swatch(outer ? bandColour(outer, levels, limit) : '#fff', opacity),
        label: bandName(lower, upper),
      };
    })
    .reverse();
}
