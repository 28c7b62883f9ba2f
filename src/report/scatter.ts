import * as Plot from '@observablehq/plot';
import { max, min, range } from 'd3-array';
import { UNIT } from '../../data/pollutants.js';
import type { Language } from '../language.js';
import type { Fit } from '../monitoring/fit.js';
import { chartSvg, VALUE_AXIS } from './chart.js';
import { fitEquation } from './fits.js';
import { unitText } from './map/words.js';

const WORDS = {
  en: {
    annual: 'annual mean',
    p98: '98% value of daily means',
    x2: '2% exclusion value of daily means',
    daily: 'daily value',
  },
  ja: { annual: '年平均値', p98: '日平均値の年間98%値', x2: '日平均値の2%除外値', daily: '日平均値の評価値' },
};

function axisLabels({ method, pollutant }: Fit, language: Language): [x: string, y: string] {
  const words = WORDS[language];
  if (method === 'power') return [`NOx ${words.annual} (ppm)`, `NO2 ${words.annual} (ppm)`];
  if (!pollutant) return [words.annual, words.daily];
  const labelled = (what: string): string => `${pollutant} ${what} (${unitText(UNIT[pollutant])})`;
  return [labelled(words.annual), labelled(pollutant === 'NO2' ? words.p98 : words.x2)];
}

/** The stations of a fit, with its line, n and R². */
export function scatterSvg(fit: Fit, language: Language): string {
  const [xLabel, yLabel] = axisLabels(fit, language);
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
