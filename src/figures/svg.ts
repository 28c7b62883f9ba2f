import stringWidth from 'string-width';
import type { Path, XY } from '../geometry/plane.js';
import { remembered } from '../tables/memo.js';

/** Pictures are drawn in quarters of a millimetre. */
export const UNITS_PER_MM = 4;
export const FONT = 'BIZ UDPGothic';
export const INK = '#1a1a1a';

/** For large white shapes, which are then filled several times as fast. */
export const UNSMOOTHED = { 'shape-rendering': 'crispEdges' };

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

type Attributes = Record<string, string | number | undefined>;

/** XML cannot hold control characters, or half of a surrogate pair, at all. */
export function legalInXml(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

export function escapeXml(text: string): string {
  return legalInXml(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

const rounded = (value: number): string => String(Math.round(value * 100) / 100);

/** An element. `children` is markup: text goes through `text`. */
export function tag(name: string, attributes: Attributes, ...children: string[]): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value) : escapeXml(value!)}"`);
  return `<${name}${written.join('')}${children.length > 0 ? `>${children.join('')}</${name}>` : '/>'}`;
}

export function text([x, y]: XY, content: string, size: number, attributes: Attributes = {}): string {
  // The font has no subscripts, so NO₂ is set as NO2.
  const settable = content.replace(/[₀-₉ₓ]/g, (subscript) => subscript.normalize('NFKC'));
  return tag('text', { x, y, 'font-size': size, ...attributes }, escapeXml(settable));
}

/** Text on a white outline, so that it reads over lines. The outline is its own element, since Word ignores paint-order. */
export function haloText(at: XY, content: string, size: number, attributes: Attributes = {}): string {
  const halo = { fill: '#fff', stroke: '#fff', 'stroke-width': 3.6, 'stroke-linejoin': 'round', 'aria-hidden': 'true' };
  return text(at, content, size, { ...attributes, ...halo }) + text(at, content, size, attributes);
}

const emOf = remembered((character: string): number => {
  if (character > '~' && stringWidth(character) > 1) return 1;
  return /[ .,:;il()/]/.test(character) ? 0.36 : /[a-z]/.test(character) ? 0.66 : 0.78;
});

/** About how wide the bundled font sets a text. */
export function textWidth(content: string, size: number): number {
  return [...content].reduce((sum, character) => sum + emOf(character), 0) * size;
}

/** Breaks a text into lines that fit a width, at spaces where it has them. */
export function wrap(content: string, size: number, width: number): string[] {
  const lines = [''];
  for (const piece of content.match(/[!-~]{1,30} *|[^][、。）]?/gu) ?? []) {
    if (textWidth((lines.at(-1)! + piece).trimEnd(), size) > width && lines.at(-1) !== '') lines.push(piece);
    else lines[lines.length - 1] += piece;
  }
  return lines.map((line) => line.trim());
}

/** A text in the room of so many lines. One that needs more is set smaller. */
export function fitted([x, y]: XY, content: string, size: number, width: number, mostLines: number): string {
  let set = size;
  while (set > 1 && wrap(content, set, width).length * set > mostLines * size) set -= 0.5;
  return wrap(content, set, width)
    .map((line, i) => text([x, y + 1.3 * set * i], line, set))
    .join('');
}

export function pathData(paths: readonly Path[]): string {
  return paths.map((path) => `M${path.map(([x, y]) => `${rounded(x)} ${rounded(y)}`).join('L')}`).join('');
}

/** A whole picture on white, with its printed size. */
export function svgDocument(width: number, height: number, title: string, body: readonly string[]): string {
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    width: `${rounded(width / UNITS_PER_MM)}mm`,
    height: `${rounded(height / UNITS_PER_MM)}mm`,
    viewBox: `0 0 ${rounded(width)} ${rounded(height)}`,
    'font-family': `'${FONT}', 'BIZ UDPゴシック', Meiryo, sans-serif`,
    fill: INK,
  };
  const parts = [
    tag('title', {}, escapeXml(title)),
    tag('rect', { width, height, fill: '#fff', ...UNSMOOTHED }),
    ...body,
  ];
  return `${tag('svg', root, `\n${parts.join('\n')}\n`)}\n`;
}
