import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { legend, type LegendItem } from './map/legend.js';
import { significant } from './numbers.js';
import { INK, svgDocument, tag, text, wrap } from './svg.js';

const [WIDTH, HEIGHT, LEGEND_WIDTH] = [520, 440, 200];

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
export const SERIES_COLOURS = ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#56b4e9', '#f0e442', '#555555'];

export const VALUE_AXIS: Plot.ScaleOptions = {
  zero: true,
  nice: true,
  grid: true,
  ticks: 6,
  label: null,
  tickFormat: (value: number) => significant(value, 6),
};

export interface Chart extends Pick<Plot.PlotOptions, 'x' | 'y' | 'marks'> {
  title: string;
  xLabel: string;
  yLabel: string;
  key?: LegendItem[];
}

/** A chart for print, as SVG. */
export function chartSvg({ title, xLabel, yLabel, key, ...options }: Chart): string {
  const { document } = parseHTML('<html></html>') as unknown as { document: unknown };
  const margins = { marginLeft: 88, marginRight: 28, marginTop: 52, marginBottom: 54 };
  const plot = Plot.plot({ document, width: WIDTH, height: HEIGHT, ...margins, ...options }) as unknown as {
    innerHTML: string;
  };
  const drawnKey = key && legend([WIDTH - 10, 52], LEGEND_WIDTH, key);
  const width = WIDTH + (key ? LEGEND_WIDTH : 0);
  const centred = { 'text-anchor': 'middle' };
  return svgDocument(width, Math.max(HEIGHT, (drawnKey?.bottom ?? 0) + 10), `${yLabel} / ${xLabel}`, [
    tag('g', { color: INK, 'font-size': 10, ...centred }, plot.innerHTML.replace(/<style>[^]*?<\/style>/, '')),
    ...wrap(title, 12, width - 96).map((line, i) => text([88, 24 + 15 * i], line, 12)),
    text([(WIDTH + 60) / 2, HEIGHT - 14], xLabel, 11, centred),
    text([0, 0], yLabel, 11, { ...centred, transform: `translate(18 ${HEIGHT / 2}) rotate(-90)` }),
    drawnKey?.markup ?? '',
  ]);
}
