import * as Plot from '@observablehq/plot';
import { max, min, range } from 'd3-array';
import { type BuiltIn, substanceOf } from '../../../data/substances.js';
import { inLanguage, type Language, t } from '../../language.js';
import type { Fit } from '../../monitoring/fit.js';
import { fitEquation } from '../../wording/notes.js';
import { dailyName, periodName, unitText } from '../../wording/terms.js';
import { chartSvg, VALUE_AXIS } from './chart.js';

function axisLabels({ method, pollutant }: Fit): [x: string, y: string] {
  const annual = periodName('year');
  if (method === 'power') return [`NOx ${annual} (ppm)`, `NO2 ${annual} (ppm)`];
  if (!pollutant) return [annual, t`daily value`];
  const labelled = (what: string): string =>
    `${pollutant} ${what} (${unitText(substanceOf(pollutant as BuiltIn).unit)})`;
  return [labelled(annual), labelled(dailyName(pollutant))];
}

/** The stations of a fit, with its line, n and R². */
export function scatterSvg(fit: Fit, language: Language): string {
  const [xLabel, yLabel] = inLanguage(language, () => axisLabels(fit));
  const [low, high] = [min(fit.points, ([x]) => x)!, max(fit.points, ([x]) => x)!];
  const curve = range(41)
    .map((i) => low + ((high - low) * i) / 40)
    .map((x) => [x, fit.method === 'power' ? fit.a * x ** fit.b : fit.a * x + fit.b]);
  const dots = Plot.dot(fit.points, { r: 2.6, stroke: '#2166ac', strokeWidth: 1, strokeOpacity: 0.7 });
  const title = `${fitEquation(fit)},  n = ${fit.n},  R² = ${fit.r2.toFixed(3)}`;
  return chartSvg({
    title,
    xLabel,
    yLabel,
    x: VALUE_AXIS,
    y: VALUE_AXIS,
    marks: [Plot.frame(), dots, Plot.line(curve, { stroke: '#b2182b' })],
  });
}
