import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import type { XY } from '../../geometry/plane.js';
import { significant } from '../../wording/numbers.js';
import { legend, type LegendItem } from '../map/legend.js';
import { fitted, INK, svgDocument, tag, text } from '../svg.js';

const [WIDTH, HEIGHT, LEGEND_WIDTH] = [520, 440, 200];
const PANEL: XY = [360, 196];

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
export const SERIES_COLOURS = ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#56b4e9', '#f0e442', '#555555'];
export const SERIES_DASHES = ['none', '7 3', '2 3', '9 3 2 3'];

export const VALUE_AXIS: Plot.ScaleOptions = {
  zero: true,
  nice: true,
  grid: true,
  ticks: 6,
  label: null,
  tickFormat: (value: number) => significant(value, 6),
};

export interface Panel extends Pick<Plot.PlotOptions, 'x' | 'y' | 'marks'> {
  xLabel: string;
  yLabel: string;
}

function panelMarkup({ xLabel, yLabel, ...options }: Panel, [width, height]: XY, marginTop: number): string {
  const { document } = parseHTML('<html></html>');
  const margins = { marginLeft: 88, marginRight: 20, marginTop, marginBottom: 50 };
  const plot = Plot.plot({ document, width, height, ...margins, ...options });
  const centred = { 'text-anchor': 'middle' };
  return [
    tag('g', { color: INK, 'font-size': 10, ...centred }, plot.innerHTML.replace(/<style>[^]*?<\/style>/, '')),
    text([(width + 68) / 2, height - 14], xLabel, 11, centred),
    text([0, 0], yLabel, 11, { ...centred, transform: `translate(14 ${(height + marginTop - 50) / 2}) rotate(-90)` }),
  ].join('');
}

/** A chart for print, as SVG. With no title it is lower, for a page that gives it a caption. */
export function chartSvg({ title, key, ...panel }: Panel & { title: string; key?: LegendItem[] }): string {
  const [top, height] = title ? [52, HEIGHT] : [10, 280];
  const drawnKey = key && legend([WIDTH - 6, top], LEGEND_WIDTH, key);
  const width = WIDTH + (key ? LEGEND_WIDTH : 0);
  return svgDocument(width, Math.max(height, (drawnKey?.bottom ?? 0) + 10), title, [
    panelMarkup(panel, [WIDTH, height], top),
    fitted([88, 24], title, 12, width - 96, 2),
    drawnKey?.markup ?? '',
  ]);
}

/** Small charts in two columns, with their key in the place after the last. */
export function panelsSvg(title: string, panels: readonly Panel[], key: readonly LegendItem[]): string {
  const corner = (i: number): XY => [PANEL[0] * (i % 2), 30 + PANEL[1] * Math.floor(i / 2)];
  const [x, y] = corner(panels.length);
  const drawnKey = legend([x + 88, y + 8], PANEL[0] - 96, key);
  return svgDocument(2 * PANEL[0], Math.max(corner(panels.length - 1)[1] + PANEL[1], drawnKey.bottom + 8), title, [
    fitted([14, 20], title, 12, 2 * PANEL[0] - 28, 1),
    ...panels.map((panel, i) =>
      tag('g', { transform: `translate(${corner(i).join(' ')})` }, panelMarkup(panel, PANEL, 12)),
    ),
    drawnKey.markup,
  ]);
}
