// The layout of a chapter's map, of which two fit on a page, and the small print that every map has.
import type { Grid } from '../../geometry/grid.js';
import type { XY } from '../../geometry/plane.js';
import { roundScale } from '../../geometry/sheet.js';
import { t } from '../../language.js';
import type { Case } from '../../scenario/model.js';
import { crsName } from '../../wording/terms.js';
import { Picture } from '../picture.js';
import { fitted, svgDocument, text, UNITS_PER_MM } from '../svg.js';
import { Frame, northArrow } from './frame.js';
import { legend, type LegendItem } from './legend.js';

const [WIDTH, LEFT, TOP] = [716, 26, 6];
const ROOM: XY = [500, 424];
export const COLUMN_WIDTH = 168;

/** North, the scale and the small print, from a top left corner down. */
export function bearings(
  { maps, crs }: Case,
  lines: readonly string[],
  frame: Frame,
  [left, top]: XY,
): { markup: string; bottom: number } {
  const all = [...lines, t`Axes: metres east, north`, ...(crs ? [crsName(crs)] : [])];
  const credit = (maps?.base ?? [])
    .map((layer) => layer.credit)
    .filter(Boolean)
    .join(' / ');
  const creditTop = top + 66 + 12 * all.length;
  const markup = [
    northArrow([left + 10, top + 16]),
    frame.scaleBar([left + 36, top + 28]),
    ...all.map((line, i) => text([left, top + 66 + 12 * i], line, 8.5)),
    credit && fitted([left, creditTop], credit, 8.5, COLUMN_WIDTH, 4),
  ];
  return { markup: markup.join(''), bottom: creditTop + (credit ? 40 : -6) };
}

export const scaleLine = (scale: number, paper: string): string => t`Scale 1:${scale.toLocaleString('en')} on ${paper}`;

/** A map at the largest round scale that fits, with its legend beside it. Its caption is its title. */
export function halfPage(
  owner: Case,
  grid: Grid,
  { title, lines }: { title: string; lines: readonly string[] },
  contentOf: (frame: Frame) => { inside: string[]; items: LegendItem[] },
): Picture {
  const perUnit = grid.spacingM * Math.max((grid.columns - 1) / ROOM[0], (grid.rows - 1) / ROOM[1]);
  const scale = roundScale(1000 * UNITS_PER_MM * perUnit);
  const frame = new Frame(grid, [LEFT, TOP], (1000 * UNITS_PER_MM) / scale, ROOM[0]);
  const { inside, items } = contentOf(frame);
  const corner = Math.min(frame.left + frame.width + 18, WIDTH - COLUMN_WIDTH - 4);
  const key = legend([corner, TOP], COLUMN_WIDTH, items, 13);
  const print = bearings(owner, [scaleLine(scale, 'A4'), ...lines], frame, [corner, key.bottom + 4]);
  const height = Math.max(frame.top + frame.height + 22, print.bottom + 4);
  return new Picture(svgDocument(WIDTH, height, title, [...inside, key.markup, print.markup]));
}
