import * as Plot from '@observablehq/plot';
import { groups, max, sort } from 'd3-array';
import type { Result } from '../../assessment/receptor.js';
import type { XY } from '../../geometry/plane.js';
import { inLanguage, t } from '../../language.js';
import { type Case, drivenOf } from '../../scenario/model.js';
import { quantityTitle, stemOf, substanceSymbol, unitText } from '../../wording/terms.js';
import { receptorText } from '../../wording/words.js';
import { swatch } from '../map/legend.js';
import { text } from '../svg.js';
import { chartSvg, SERIES_COLOURS, VALUE_AXIS } from './chart.js';

const MOST_RECEPTORS = 6;

const SYMBOLS = ['circle', 'square', 'triangle', 'diamond'] as const;
const GLYPHS = ['●', '■', '▲', '◆'];

/** A year, over the years of the tables that its vehicles' factors come from, if those differ. */
function yearLabel(year: number, cases: readonly Case[]): string {
  const tables = cases
    .filter((each) => each.year === year)
    .flatMap(drivenOf)
    .flatMap(({ factors }) => factors.flatMap(({ lookedUp }) => lookedUp?.tableYear ?? []));
  const served = [...new Set(tables)].sort().join(', ');
  return served && served !== String(year) ? `${year}\n${t`factors: ${served}`}` : String(year);
}

/**
 * One quantity's contribution by year, at the highest receptors. No line joins the years, since factors change in steps.
 * Cases whose names differ only in the year share a symbol.
 */
function yearPlotSvg(results: readonly Result[], cases: readonly Case[]): string {
  const { title } = cases[0]!;
  const points = results.map((result) => {
    const { name, year } = cases.find((each) => each.name === result.case)!;
    return {
      ...result,
      year: year!,
      series: name.replace(new RegExp(`${year}(年度?)?`), '').replace(/^[-_ ]+|[-_ ]+$/g, ''),
    };
  });
  const series = [...new Set(points.map((each) => each.series))];
  const highest = sort(
    groups(points, ({ receptor }) => receptor),
    ([, some]) => -max(some, (each) => each.contribution)!,
  ).slice(0, MOST_RECEPTORS);
  const symbolOf = (name: string): number => series.indexOf(name) % SYMBOLS.length;
  const years = [...new Set(points.map(({ year }) => year))].sort((a, b) => a - b);
  const glyph =
    (shape: number) =>
    (at: XY): string =>
      text([at[0], at[1] + 3.5], GLYPHS[shape]!, 10, { 'text-anchor': 'middle' });
  return chartSvg({
    title: [quantityTitle(results[0]!), title].filter(Boolean).join('  |  '),
    xLabel: years.some((year) => yearLabel(year, cases).includes('\n')) ? '' : t`Year`,
    yLabel: `${substanceSymbol(results[0]!)} (${unitText(results[0]!.unit)})`,
    x: { type: 'point', domain: years, tickFormat: (year: number) => yearLabel(year, cases), label: null },
    y: VALUE_AXIS,
    marks: [
      Plot.frame(),
      ...highest.flatMap(([, some], i) =>
        groups(some, (each) => each.series).map(([name, own]) =>
          Plot.dot(own, {
            ...{ x: 'year', y: 'contribution', r: 3.5, dx: 7 * (i - (highest.length - 1) / 2) },
            ...{ fill: SERIES_COLOURS[i], symbol: SYMBOLS[symbolOf(name)] },
          }),
        ),
      ),
    ],
    key: [
      ...highest.map(([receptor], i) => ({ label: receptorText(receptor), symbol: swatch(SERIES_COLOURS[i]!) })),
      ...(series.length > 1 ? series : []).map((name, i) => ({
        label: name || t`Year`,
        symbol: glyph(symbolOf(name)),
        gap: i === 0 ? 10 : 0,
      })),
    ],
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
