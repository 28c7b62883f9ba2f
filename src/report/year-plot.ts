import * as Plot from '@observablehq/plot';
import { groups, max, sort } from 'd3-array';
import type { Result } from '../assessment/receptor.js';
import type { XY } from '../geometry/plane.js';
import type { Case } from '../scenario/model.js';
import { chartSvg, SERIES_COLOURS, VALUE_AXIS } from './chart.js';
import { unitText, WORDS } from './map/words.js';
import { pathData, tag } from './svg.js';

const MOST_RECEPTORS = 6;
const DASHES = ['none', '7 3', '2 3', '9 3 2 3'];

/** One quantity's contribution by year, at the highest receptors. Cases whose names differ only in the year share a line. */
export function yearPlotSvg(results: readonly Result[], cases: readonly Case[]): string {
  const { language, title } = cases[0]!;
  const points = results.map((result) => {
    const { name, year } = cases.find((each) => each.name === result.case)!;
    return { ...result, year: year!, series: name.replace(String(year), '').replace(/^[-_ 年]+|[-_ ]+$/g, '') };
  });
  const series = [...new Set(points.map((each) => each.series))];
  const highest = sort(
    groups(points, ({ receptor }) => receptor),
    ([, some]) => -max(some, (each) => each.contribution)!,
  ).slice(0, MOST_RECEPTORS);
  const lines = highest.flatMap(([receptor, some], i) =>
    groups(some, (each) => each.series).map(([name, own]) => ({
      label: [receptor, name].filter(Boolean).join(', '),
      data: sort(own, ({ year }) => year).map(({ year, contribution }) => [year, contribution]),
      stroke: SERIES_COLOURS[i]!,
      strokeDasharray: DASHES[series.indexOf(name) % DASHES.length]!,
    })),
  );
  const years = [...new Set(points.map(({ year }) => year))];
  return chartSvg({
    title: [WORDS[language].subject(results[0]!), title].filter(Boolean).join('  |  '),
    xLabel: language === 'ja' ? '年' : 'Year',
    yLabel: `${WORDS[language].symbol(results[0]!.pollutant)} (${unitText(results[0]!.unit)})`,
    x: { ticks: years, tickFormat: String, inset: 24, label: null },
    y: VALUE_AXIS,
    marks: [
      Plot.frame(),
      ...lines.flatMap(({ data, stroke, strokeDasharray }) => [
        Plot.line(data, { stroke, strokeDasharray }),
        Plot.dot(data, { fill: stroke }),
      ]),
    ],
    key: lines.map(({ label, stroke, strokeDasharray }) => ({
      label,
      symbol: ([x, y]: XY) =>
        tag('path', {
          d: pathData([
            [
              [x - 10, y],
              [x + 10, y],
            ],
          ]),
          stroke,
          'stroke-width': 1.8,
          'stroke-dasharray': strokeDasharray,
        }),
    })),
  });
}
