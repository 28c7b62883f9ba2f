import type { XY } from '../../geometry/plane.js';
import { INK, tag, text, textWidth, wrap } from '../svg.js';

export interface LegendItem {
  /** Draws the symbol around a point. */
  symbol?: (centre: XY) => string;
  label: string;
  notes?: string[];
  /** Extra space above. */
  gap?: number;
}

export function swatch(fill: string, opacity = 1): (centre: XY) => string {
  return ([x, y]) =>
    tag('rect', {
      x: x - 10,
      y: y - 6,
      width: 20,
      height: 12,
      fill,
      'fill-opacity': opacity,
      stroke: INK,
      'stroke-width': 0.5,
    });
}

export function stroke(style: Record<string, string | number>): (centre: XY) => string {
  return ([x, y]) => tag('path', { d: `M${x - 10} ${y}h20`, ...style });
}

const SIZE = 9.5;
const INDENT = 27;

/** A column of symbols and their meanings, from a top left corner down. */
export function legend(
  [left, top]: XY,
  width: number,
  items: readonly LegendItem[],
  pitch = 16,
): { markup: string; bottom: number } {
  let y = top;
  const parts = items.map(({ symbol, label, notes = [], gap = 0 }) => {
    y += gap + pitch / 2;
    const drawn = symbol?.([left + 10, y]) ?? '';
    const indent = symbol ? INDENT : 0;
    // A range of numbers shrinks to fit, where words would wrap.
    const size = /^-?\d/.test(label) ? Math.min(SIZE, (width - indent) / textWidth(label, 1.001)) : SIZE;
    const lines = [label, ...notes]
      .flatMap((each) => wrap(each, size, width - indent))
      .map((line, i) => text([left + indent, y + 3.5 + i * 13], line, size));
    y += pitch / 2 + (lines.length - 1) * 13;
    return drawn + lines.join('');
  });
  return { markup: tag('g', { class: 'legend' }, ...parts), bottom: y };
}
