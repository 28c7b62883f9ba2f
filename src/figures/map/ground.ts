// The terrain's contours, drawn lightly under everything else.
import { extent, range, tickStep } from 'd3-array';
import { t } from '../../language.js';
import { pathData, tag } from '../svg.js';
import { type LegendItem, stroke } from './legend.js';
import { type Grid, gridPoint } from '../../geometry/grid.js';
import type { XY } from '../../geometry/plane.js';
import type { Terrain, Case } from '../../scenario/model.js';
import { type Contour, contoursOf } from '../contours.js';
import { Frame, withoutBorder } from './frame.js';
import type { Labeller } from './labels.js';

const STYLE = { fill: 'none', stroke: '#a8855a', 'stroke-width': 0.45, 'stroke-opacity': 0.75 };
const ABOUT_LEVELS = 10;
/** The ground is sampled on at most this many steps across a map. */
const MOST_STEPS = 240;

interface Relief {
  stepM: number;
  contours: Contour[];
}

const reliefs = new WeakMap<Terrain, Map<string, Relief | undefined>>();

function reliefOver({ at }: Terrain, over: Grid): Relief | undefined {
  const thinning = Math.ceil(Math.max(over.columns - 1, over.rows - 1) / MOST_STEPS);
  const [columns, rows] = [over.columns, over.rows].map((count) => Math.ceil((count - 1) / thinning) + 1) as [
    number,
    number,
  ];
  const grid = { ...over, columns, rows, spacingM: thinning * over.spacingM };
  const heightsM = new Float64Array(columns * rows).map((_, i) => at(gridPoint(grid, i)));
  const [lowM, highM] = extent(heightsM);
  if (!(highM! - lowM! >= 1)) return undefined;
  const stepM = Math.max(tickStep(lowM!, highM!, ABOUT_LEVELS), 1);
  const levels = range(Math.floor(lowM! / stepM) + 1, highM! / stepM).map((i) => i * stepM);
  // The ends of lines at a gap would otherwise run along its edge.
  const isKnown = ([x, y]: XY): boolean =>
    [Math.floor, Math.ceil].every((round) =>
      Number.isFinite(
        heightsM[round((y - grid.southM) / grid.spacingM) * columns + round((x - grid.westM) / grid.spacingM)] ?? 0,
      ),
    );
  const contours = contoursOf(grid, heightsM, levels).map(({ level, rings }) => ({
    level,
    rings: rings.flatMap((ring) => {
      const pieces: XY[][] = [[]];
      for (const point of ring)
        if (isKnown(point)) pieces.at(-1)!.push(point);
        else pieces.push([]);
      return pieces.filter(({ length }) => length > 1);
    }),
  }));
  return { stepM, contours };
}

function reliefOf({ terrain }: Case, grid: Grid): Relief | undefined {
  if (!terrain) return undefined;
  const [known, key] = [reliefs.get(terrain) ?? new Map<string, Relief | undefined>(), JSON.stringify(grid)];
  if (!known.has(key)) reliefs.set(terrain, known.set(key, reliefOver(terrain, grid)));
  return known.get(key);
}

/** The lines, and a function for their labels, which is called last so that they give way to all others. */
export function drawGround(
  owner: Case,
  grid: Grid,
  frame: Frame,
): { lines: string; labels: (labeller: Labeller) => string[] } {
  const { stepM = 0, contours = [] } = reliefOf(owner, grid) ?? {};
  const onPage = contours.map(({ level, rings }) => ({
    level,
    paths: withoutBorder(
      rings.map((ring) => ring.map(frame.toPage)),
      frame,
    ),
  }));
  return {
    lines:
      onPage.length > 0
        ? tag('path', { class: 'ground', d: pathData(onPage.flatMap(({ paths }) => paths)), ...STYLE })
        : '',
    labels: (labeller) =>
      onPage
        .filter(({ level }) => level % (2 * stepM) === 0)
        .map(({ level, paths }) => labeller.along(paths, `${level} m`, 'ground', { fill: '#8a6a42' })),
  };
}

export function groundItems(owner: Case, grid: Grid): LegendItem[] {
  const relief = reliefOf(owner, grid);
  return relief ? [{ symbol: stroke(STYLE), label: t`Ground, every ${relief.stepM} m` }] : [];
}
