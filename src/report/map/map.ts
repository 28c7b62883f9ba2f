import type { GridResult } from '../../assessment/grid.js';
import type { Path, XY } from '../../geometry/plane.js';
import type { Case } from '../../scenario/model.js';
import { speedClassOf } from '../../weather/joint-frequency.js';
import type { Contour } from '../contours.js';
import { metres, significant } from '../numbers.js';
import { pathData, svgDocument, tag, text, wrap } from '../svg.js';
import { bandColour, bandItems } from './bands.js';
import { Frame, northArrow } from './frame.js';
import { Labeller } from './labels.js';
import { legend, type LegendItem } from './legend.js';
import { overlaysOf } from './sources.js';
import { maximumSymbol, receptorSymbol } from './symbols.js';
import { unitText, WORDS } from './words.js';

/** 180 mm, which fits the text block of an A4 page. */
const PAGE_WIDTH = 720;
const MARGIN = 14;
const FRAME_ROOM = { left: 36, width: 486, height: 640 };
const LEGEND_WIDTH = 170;
/** More names than this would hide the map. */
const MOST_NAMED_RECEPTORS = 40;

function legendItems(
  scenarioCase: Case,
  result: GridResult,
  levels: readonly number[],
  hasReceptors: boolean,
  isChange: boolean,
): LegendItem[] {
  const words = WORDS[scenarioCase.language];
  const { maximum, pollutant } = result;
  const unit = unitText(result.unit).replace('month', words.month);
  return [
    { label: `${words.symbol(pollutant)} (${unit})` },
    ...bandItems(levels, maximum.value, words),
    ...overlaysOf(scenarioCase, pollutant).map(({ label, draw, sample }, i) => ({
      symbol: (at: XY) => draw([sample(at)]),
      label,
      gap: i === 0 ? 12 : 3,
    })),
    ...(hasReceptors ? [{ symbol: receptorSymbol, label: words.receptor, gap: 3 }] : []),
    {
      symbol: maximumSymbol,
      label: isChange ? words.largestChange : scenarioCase.siteBoundary ? words.maximumOutside : words.maximum,
      notes: [`${significant(maximum.value, 3)} ${unit}`, `(${maximum.at.map(metres).join(', ')})`],
      gap: 3,
    },
  ];
}

/** Everything inside the frame. */
function drawField(scenarioCase: Case, result: GridResult, contours: readonly Contour[], frame: Frame): string[] {
  const onPage = (paths: readonly Path[]): Path[] => paths.map((path) => path.map(frame.toPage));
  const labeller = new Labeller(frame);
  const rings = contours.map((contour) => onPage(contour.rings));
  const bands = rings.map((paths, i) => {
    labeller.avoid(paths, i);
    const fill = bandColour(
      contours[i]!.level,
      contours.map(({ level }) => level),
    );
    return tag('path', { d: pathData(paths), fill, 'fill-rule': 'evenodd', stroke: '#5c3317', 'stroke-width': 0.6 });
  });
  const overlays = overlaysOf(scenarioCase, result.pollutant).map(({ label, paths, draw }) => {
    const drawn = onPage(paths);
    labeller.avoid(drawn, label);
    for (const path of drawn) if (path.length === 1 && frame.holds(path[0]!)) labeller.reserve(path[0]!, 9);
    return draw(drawn);
  });

  const receptors = scenarioCase.receptors
    .map(({ name, at }) => ({ name, at: frame.toPage(at) }))
    .filter(({ at }) => frame.holds(at));
  const maximum = frame.toPage(result.maximum.at);
  for (const { at } of receptors) labeller.reserve(at, 7);
  labeller.reserve(maximum, 14);
  const names =
    receptors.length <= MOST_NAMED_RECEPTORS ? receptors.map(({ at, name }) => labeller.beside(at, name)) : [];
  const values = contours
    .map(({ level }, i) => ({ level, i }))
    .reverse()
    .map(({ level, i }) => labeller.along(rings[i]!, significant(level, 8), i));
  return [
    tag('clipPath', { id: 'frame' }, frame.rectangle()),
    tag('g', { 'clip-path': 'url(#frame)' }, ...bands, ...overlays),
    frame.axes(),
    maximumSymbol(maximum),
    ...names,
    ...receptors.map(({ at }) => receptorSymbol(at)),
    ...values,
  ];
}

/** What a one-hour map was computed for. */
function conditionLine({ oneHour, points, language }: Case): string {
  const words = WORDS[language];
  const { directions, weathers, lidM } = oneHour!;
  const { speedMS, stability } = weathers[0]!;
  const isCalm = speedClassOf(speedMS) === 0;
  const isStated =
    (isCalm || directions?.length === 1) &&
    weathers.every((each) => each.speedMS === speedMS && each.stability === stability);
  const stated = (): string[] => [
    isCalm ? words.calm : words.wind(directions![0]!, speedMS),
    ...(points.length > 0 ? [words.stability(stability)] : []),
  ];
  return [...(isStated ? stated() : [words.worst]), ...(lidM ? [words.lid(lidM)] : [])].join(
    language === 'ja' ? '、' : ', ',
  );
}

/** A contour map for print, as SVG. With a `reference` it shows the change from that case. */
export function mapSvg(
  scenarioCase: Case,
  result: GridResult,
  contours: readonly Contour[],
  reference?: string,
): string {
  const words = WORDS[scenarioCase.language];
  const subject = words.subject(result);
  const context = [
    scenarioCase.title,
    scenarioCase.name === 'base' ? '' : words.caseName(scenarioCase.name),
    reference === undefined ? '' : words.change(reference),
    result.period === 'one-hour' ? conditionLine(scenarioCase) : '',
  ].filter(Boolean);
  const subtitle = context.length > 0 ? wrap(context.join('  |  '), 11, PAGE_WIDTH - FRAME_ROOM.left - MARGIN) : [];
  const frame = new Frame(result.grid, { ...FRAME_ROOM, top: 42 + subtitle.length * 16 });

  const legendLeft = frame.left + frame.width + 16;
  const hasReceptors = scenarioCase.receptors.some(({ at }) => frame.holds(frame.toPage(at)));
  const items = legendItems(
    scenarioCase,
    result,
    contours.map(({ level }) => level),
    hasReceptors,
    reference !== undefined,
  );
  const key = legend([legendLeft, frame.top + 60], LEGEND_WIDTH, items);
  const foot = Math.max(frame.top + frame.height + 32, key.bottom + 12);
  const grid = words.grid(metres(result.grid.spacingM), result.pollutant === 'dust' ? '' : metres(result.grid.heightM));
  const axes = words.axes + (scenarioCase.crs ? ` (EPSG:${scenarioCase.crs.epsg})` : '');
  return svgDocument(PAGE_WIDTH, foot + 20 + MARGIN, [subject, ...context].join(', '), [
    text([frame.left, 28], subject, 15),
    ...subtitle.map((line, i) => text([frame.left, 46 + i * 16], line, 11)),
    ...drawField(scenarioCase, result, contours, frame),
    northArrow([legendLeft + 10, frame.top + 16]),
    key.markup,
    frame.scaleBar([frame.left, foot]),
    ...[grid, axes].map((line, i) => text([frame.left + 250, foot + 5 + i * 13], line, 9)),
  ]);
}
