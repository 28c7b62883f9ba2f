// Prints the Idaho Falls table of docs/validation.md. With a file's name, it also draws the plot there. Build first.
import { writeFileSync } from 'node:fs';
import * as Plot from '@observablehq/plot';
import { alongPath } from '../dist/src/dispersion/road-line.js';
import { inAir } from '../dist/src/dispersion/road-point.js';
import { sigmaVMS } from '../dist/src/dispersion/surface-layer.js';
import { worstHourAt } from '../dist/src/engine/one-hour/worst.js';
import { chartSvg, SERIES_COLOURS } from '../dist/src/figures/plots/chart.js';
import pngOf from '../dist/src/figures/png.js';
import { svgDocument, tag } from '../dist/src/figures/svg.js';
import { segmentsOf } from '../dist/src/geometry/plane.js';
import { classOf, heading, read, readRows, row, scores } from './field-data.js';

const [ROUGHNESS_M, LINE_M] = [0.053, 54];
const GRAMS_A_SECOND = { 1: 0.05, 2: 0.04, 3: 0.03, 5: 0.03 };
const TESTS = { 1: 'near neutral', 2: 'unstable', 3: 'weakly stable', 5: 'very stable' };

// AERMET's surface layout.
const weather = new Map(
  read('idaho-falls-weather.sfc')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t').map(Number))
    .map((cells) => [
      `${cells[2]} ${cells[4]}`,
      { frictionMS: cells[6], obukhovM: cells[11], speedMS: cells[15], heightM: cells[17] },
    ]),
);
const samples = readRows('idaho-falls-rline.csv').map((each) => ({
  ...{ ...each, ...weather.get(`${each.test} ${each.period}`) },
  microgramsMS: (1e6 * GRAMS_A_SECOND[each.test]) / LINE_M,
}));

const lineOf = (lengthM) => segmentsOf([[-0.5, 0.5].map((part) => [0, part * lengthM])]);
/** The observations are integrated across the wind, so they stand for an endless line with the wind across it. */
const ENDLESS = lineOf(10_000);
const SHAPE = { widthM: 1, sourceHeightM: 1, barrier: false };

/** One hour, as a run computes it. */
const byEngine =
  (model, initialSpreadM, segments = ENDLESS) =>
  ({ speedMS, obukhovM, heightM, x_m, microgramsMS }) => {
    const job = {
      ...{ ...model, layerCount: 3, directions: [270], anemometerHeightM: heightM, setting: {}, points: [] },
      weathers: [{ speedMS, stability: classOf(obukhovM, ROUGHNESS_M), isDay: obukhovM < 0 }],
      roads: [{ segments, shape: { ...SHAPE, initialSpreadM }, terms: [{ layer: 0, weight: microgramsMS }] }],
    };
    return worstHourAt(job, [+x_m, 0], 1.5)[0];
  };

/** The same formulas, with the measured u* and L in place of those from the wind and the class. */
function byFluxes({ frictionMS, obukhovM, x_m, microgramsMS }) {
  const air = {
    frictionMS,
    perObukhovM: 1 / obukhovM,
    roughnessM: ROUGHNESS_M,
    sigmaVMS: sigmaVMS(frictionMS, 1 / obukhovM),
    steadiness: 1,
  };
  const [road, line] = [
    inAir({ ...SHAPE, initialSpreadM: 0, receptorHeightM: 1.5 }, air),
    alongPath(ENDLESS, [+x_m, 0]),
  ];
  return microgramsMS * (line.plume([1, 0], road) + line.puff(0, road));
}

const SIMILARITY = { roughnessM: ROUGHNESS_M };
const MODELS = {
  manual: byEngine({ roadExponent: 1 / 7 }),
  similarity: byEngine(SIMILARITY, 0),
  'R-LINE': (each) => +each.rline_ug_m3,
};
const VARIANTS = {
  'similarity, with the default σz₀ of 1.5 m': byEngine(SIMILARITY),
  'similarity, with a line of only 54 m': byEngine(SIMILARITY, 0, lineOf(LINE_M)),
  'similarity, with the measured u\\* and L': byFluxes,
};
const pairsOf = (predict, test) =>
  samples.filter((each) => each.test === (test ?? each.test)).map((each) => [+each.observed_ug_m3, predict(each)]);

console.log(heading('Idaho Falls', 'model'));
for (const [name, predict] of Object.entries({ ...MODELS, ...VARIANTS }))
  console.log(row(['all', name], pairsOf(predict)));
for (const [test, air] of Object.entries(TESTS))
  for (const [name, predict] of Object.entries(MODELS)) console.log(row([air, name], pairsOf(predict, test)));

function panel([name, predict], i) {
  const axis = {
    type: 'log',
    domain: [1, 2000],
    ticks: [1, 10, 100, 1000],
    tickFormat: String,
    grid: true,
    label: null,
  };
  const lineAt = (ratio, style) =>
    Plot.line(
      [1, 2000].map((x) => [x, ratio * x]),
      { clip: 'frame', ...style },
    );
  const svg = chartSvg({
    title: `${name}: ${Math.round(100 * scores(pairsOf(predict)).FAC2)}% within a factor of two`,
    ...{ xLabel: 'observed (µg/m³)', yLabel: 'predicted (µg/m³)', x: axis, y: axis },
    marks: [
      ...[
        Plot.frame(),
        lineAt(1),
        ...[0.5, 2].map((ratio) => lineAt(ratio, { strokeDasharray: '4 3', strokeWidth: 1 })),
      ],
      ...Object.entries(TESTS).flatMap(([test, air], k) => {
        const style = { stroke: SERIES_COLOURS[k], symbol: ['circle', 'square', 'triangle', 'diamond'][k], r: 3 };
        const at = [[1.5, 1300 / 1.55 ** k]];
        return [
          Plot.dot([...pairsOf(predict, test), ...at], style),
          Plot.text(at, { text: () => air, textAnchor: 'start', dx: 9, fontSize: 12 }),
        ];
      }),
    ],
  });
  return tag('g', { transform: `translate(${520 * i} 0)` }, svg.replace(/^[^]*?<svg[^>]*>|<\/svg>\s*$/g, ''));
}

if (process.argv[2])
  writeFileSync(
    process.argv[2],
    await pngOf(svgDocument(3 * 520, 440, 'Idaho Falls', Object.entries(MODELS).map(panel))),
  );
