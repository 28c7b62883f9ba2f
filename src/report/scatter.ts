import * as Plot from '@observablehq/plot';
import { max, min, range } from 'd3-array';
import { parseHTML } from 'linkedom';
import { UNIT } from '../../data/pollutants.js';
import type { Fit } from '../monitoring/fit.js';
import type { Language } from '../scenario/model.js';
import { fitEquation } from './fits.js';
import { unitText } from './map/words.js';
import { significant } from './numbers.js';
import { INK, svgDocument, tag, text } from './svg.js';

const WORDS = {
  en: {
    annual: 'annual mean',
    p98: '98% value of daily means',
    x2: '2% exclusion value of daily means',
    daily: 'daily value',
  },
  ja: { annual: '年平均値', p98: '日平均値の年間98%値', x2: '日平均値の2%除外値', daily: '日平均値の評価値' },
};

const [WIDTH, HEIGHT] = [520, 440];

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
  const axis = {
    zero: true,
    nice: true,
    grid: true,
    ticks: 6,
    label: null,
    tickFormat: (value: number) => significant(value),
  };
  const { document } = parseHTML('<html></html>') as unknown as { document: unknown };
  const plot = Plot.plot({
    document,
    width: WIDTH,
    height: HEIGHT,
    marginLeft: 78,
    marginRight: 28,
    marginTop: 44,
    marginBottom: 54,
    x: axis,
    y: axis,
    marks: [
      Plot.frame(),
      Plot.dot(fit.points, { r: 2.6, stroke: '#2166ac', strokeWidth: 1, strokeOpacity: 0.7 }),
      Plot.line(curve, { stroke: '#b2182b' }),
    ],
  }) as unknown as { innerHTML: string };
  const centred = { 'text-anchor': 'middle' };
  return svgDocument(WIDTH, HEIGHT, `${yLabel} / ${xLabel}`, [
    tag('g', { color: INK, 'font-size': 10, ...centred }, plot.innerHTML.replace(/<style>[^]*?<\/style>/, '')),
    text([78, 28], `${fitEquation(fit)},  n = ${fit.n},  R² = ${fit.r2.toFixed(3)}`, 12),
    text([(WIDTH + 50) / 2, HEIGHT - 14], xLabel, 11, centred),
    text([0, 0], yLabel, 11, { ...centred, transform: `translate(20 ${(HEIGHT - 10) / 2}) rotate(-90)` }),
  ]);
}
