import * as Plot from '@observablehq/plot';
import { groups, max, sort } from 'd3-array';
import type { Result } from '../../assessment/receptor.js';
import { inLanguage, t } from '../../language.js';
import type { Case } from '../../scenario/model.js';
import { quantityTitle, stemOf, substanceSymbol, unitText } from '../../wording/terms.js';
import { receptorText } from '../../wording/words.js';
import { stroke } from '../map/legend.js';
import { chartSvg, SERIES_COLOURS, SERIES_DASHES, VALUE_AXIS } from './chart.js';

const MOST_RECEPTORS = 6;

/** One quantity's contribution by year, at the highest receptors. Cases whose names differ only in the year share a line. */
function yearPlotSvg(results: readonly Result[], cases: readonly Case[]): string {
  const { title } = cases[0]!;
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
      label: [receptorText(receptor), name].filter(Boolean).join(', '),
      data: sort(own, ({ year }) => year).map(({ year, contribution }) => [year, contribution]),
      stroke: SERIES_COLOURS[i]!,
      strokeDasharray: SERIES_DASHES[series.indexOf(name) % SERIES_DASHES.length]!,
    })),
  );
  const years = [...new Set(points.map(({ year }) => year))];
  return chartSvg({
    title: [quantityTitle(results[0]!), title].filter(Boolean).join('  |  '),
    xLabel: t`Year`,
    yLabel: `${substanceSymbol(results[0]!)} (${unitText(results[0]!.unit)})`,
    x: { ticks: years, tickFormat: String, inset: 24, label: null },
    y: VALUE_AXIS,
    marks: [
      Plot.frame(),
      ...lines.flatMap(({ data, stroke, strokeDasharray }) => [
        Plot.line(data, { stroke, strokeDasharray }),
        Plot.dot(data, { fill: stroke }),
      ]),
    ],
    key: lines.map((line) => ({
      label: line.label,
      symbol: stroke({ stroke: line.stroke, 'stroke-width': 1.8, 'stroke-dasharray': line.strokeDasharray }),
    })),
  });
}

/** A plot for each quantity, if the cases are of two years or more. */
export function yearPlots(results: readonly Result[], cases: readonly Case[]): { quantity: Result; svg: string }[] {
  const dated = cases.filter(({ year }) => year !== undefined);
  if (new Set(dated.map(({ year }) => year)).size < 2) return [];
  const plotted = results.filter((each) => dated.some(({ name }) => name === each.case));
  return groups(plotted, stemOf).map(([, alike]) => ({
    quantity: alike[0]!,
    svg: inLanguage(dated[0]!.language, () => yearPlotSvg(alike, dated)),
  }));
}
