// A contour map on its sheet of paper.
import { AROUND_FRAME_MM, MARGIN_MM } from '../../../data/paper.js';
import { isFall } from '../../../data/substances.js';
import { bearingOf } from '../../assessment/bearing.js';
import type { GridResult } from '../../assessment/grid.js';
import { frameRoomMm, paperSizeMm } from '../../geometry/sheet.js';
import { currentLanguage, inLanguage, t } from '../../language.js';
import { type Case, feelsSimilarity, isOneHour, type OneHour, oneHourOf } from '../../scenario/model.js';
import { speedClassOf } from '../../weather/joint-frequency.js';
import { metres, significant } from '../../wording/numbers.js';
import { bearingText, caseLabel, originText, quantityTitle, substanceSymbol, unitText } from '../../wording/terms.js';
import type { Contour } from '../contours.js';
import { Picture } from '../picture.js';
import { fitted, svgDocument, text, UNITS_PER_MM } from '../svg.js';
import { bandItems, limitFor } from './bands.js';
import { BAND_OPACITY, drawField } from './field.js';
import { Frame } from './frame.js';
import { groundItems } from './ground.js';
import { bearings, COLUMN_WIDTH, halfPage, scaleLine } from './half-page.js';
import { legend, type LegendItem } from './legend.js';
import { markItems } from './marks.js';
import { overlaysOf } from './sources.js';
import { maximumSymbol } from './symbols.js';

const units = (mm: number): number => mm * UNITS_PER_MM;
/** The rows that fit in a column of the legend below the frame. */
const MOST_ROWS = 9;

function maximumItem(owner: Case, { maximum, pollutant, unit, statistic }: GridResult, isChange: boolean): LegendItem {
  const plain = isFall(pollutant)
    ? [t`Highest fall`, t`Highest fall outside the site`]
    : [t`Maximum`, t`Maximum outside the site`];
  const highest = plain[Number(owner.siteBoundary !== undefined)]!;
  const bearing = bearingOf(owner, maximum.at);
  const place = bearing ? [...(bearing.road === undefined ? [originText(bearing)] : []), bearingText(bearing)] : [];
  return {
    symbol: maximumSymbol,
    label: isChange
      ? t`Largest change`
      : statistic === 'project' && owner.roads.length > 0
        ? t`Project's maximum`
        : highest,
    notes: [
      `${significant(maximum.value, 3)} ${unitText(unit)}`,
      ...(currentLanguage() === 'ja' ? place : place.reverse()),
    ],
  };
}

/** What a one-hour map was computed for. */
function conditionLine({ points }: Case, { directions, weathers, lidM }: OneHour): string {
  const { speedMS, stability } = weathers[0]!;
  const isCalm = speedClassOf(speedMS) === 0;
  const isStated =
    (isCalm || directions?.length === 1) &&
    weathers.every((each) => each.speedMS === speedMS && each.stability === stability);
  const stated = (): string[] => [
    isCalm ? t`No wind` : t`Wind from ${directions![0]!}° at ${significant(speedMS)} m/s`,
    ...(points.length > 0 ? [t`stability ${stability}`] : []),
  ];
  return [
    ...(isStated ? stated() : [t`The worst condition at each point`]),
    ...(lidM ? [lidM === 'effective-height' ? t`lid at the effective height` : t`lid at ${lidM} m`] : []),
  ].join(t`, `);
}

interface Options {
  /** With this, the map shows the change from that case. */
  reference?: string;
  isForChapter?: boolean;
}

function legendOf(
  owner: Case,
  result: GridResult,
  contours: readonly Contour[],
  frame: Frame,
  { reference }: Options,
): { bands: LegendItem[]; symbols: LegendItem[]; together: LegendItem[] } {
  const { isFilled, base } = owner.maps!;
  const opacity = base.some(({ raster }) => raster) ? BAND_OPACITY : 1;
  const bands = [
    { label: `${substanceSymbol(result)} (${unitText(result.unit)})` },
    ...bandItems(
      contours.map(({ level }) => level),
      result,
      { isFilled, opacity, limit: limitFor(owner, result) },
    ),
  ];
  const symbols = [
    ...markItems(overlaysOf(owner, result.pollutant), owner.receptors, frame),
    ...groundItems(owner, result.grid),
    maximumItem(owner, result, reference !== undefined),
  ];
  return { bands, symbols, together: [...bands, { ...symbols[0]!, gap: 8 }, ...symbols.slice(1)] };
}

/** How the field was computed. */
function methodLines(owner: Case, { grid, pollutant }: GridResult): string[] {
  const spacing = metres(grid.spacingM);
  return [
    isFall(pollutant) ? t`Grid of ${spacing} m` : t`Grid of ${spacing} m, ${metres(grid.heightM)} m high`,
    ...(feelsSimilarity(owner, pollutant) ? [t`Roads: similarity model`] : []),
  ];
}

function onSheet(owner: Case, result: GridResult, contours: readonly Contour[], { reference }: Options): Picture {
  const { sheet } = owner.maps!;
  const [width, height] = paperSizeMm(sheet).map(units) as [number, number];
  const margin = units(MARGIN_MM);
  const room = units(frameRoomMm(sheet)[0]);
  const left = margin + units(AROUND_FRAME_MM.leftAxis);
  const frame = new Frame(result.grid, [left, margin + units(AROUND_FRAME_MM.title)], units(1000 / sheet.scale), room);
  const foot = frame.top + frame.height + units(AROUND_FRAME_MM.bottomAxis);

  const { bands, symbols, together } = legendOf(owner, result, contours, frame, { reference });
  const lines = [scaleLine(sheet.scale, sheet.paper), ...methodLines(owner, result)];
  let keys: { markup: string; bottom: number }[];
  if (sheet.orientation === 'portrait') {
    const columns = bands.length > MOST_ROWS ? [bands.slice(0, 7), bands.slice(7), symbols] : [bands, symbols];
    const step = Math.min((room - COLUMN_WIDTH) / columns.length, 250);
    keys = [
      ...columns.map((items, i) => legend([left + i * step, foot], step - 6, items, 14)),
      bearings(owner, lines, frame, [left + columns.length * step, foot]),
    ];
  } else {
    const corner = left + room + 16;
    const key = legend([corner, frame.top], COLUMN_WIDTH, together);
    keys = [key, bearings(owner, lines, frame, [corner, key.bottom + 8])];
  }

  const subject = quantityTitle(result);
  const context = [
    owner.title,
    caseLabel(owner.name),
    reference === undefined ? '' : t`Change from ${reference}`,
    result.statistic === 'daily' ? t`Background included` : '',
    isOneHour(result.period) ? conditionLine(owner, oneHourOf(owner, result.period)!) : '',
  ].filter(Boolean);
  const svg = svgDocument(width, height, [subject, ...context].join(', '), [
    ...drawField(owner, result, contours, frame),
    text([left, margin + 18], subject, 15),
    fitted([left, margin + 38], context.join('  |  '), 11, width - margin - left, 2),
    ...keys.map(({ markup }) => markup),
  ]);
  const bottom = Math.max(foot, ...keys.map((key) => key.bottom + 6));
  return new Picture(svg, {
    sheet,
    content: { left: margin, top: margin, width: width - 2 * margin, height: bottom - margin },
  });
}

/** A contour map for print: a whole sheet, or for the chapter half a page, unless the scenario chose its sheet. */
export function mapPicture(
  owner: Case,
  result: GridResult,
  contours: readonly Contour[],
  options: Options = {},
): Picture {
  return inLanguage(owner.language, () =>
    options.isForChapter && !owner.maps!.isSheetStated
      ? halfPage(owner, result.grid, { title: quantityTitle(result), lines: methodLines(owner, result) }, (frame) => ({
          inside: drawField(owner, result, contours, frame),
          items: legendOf(owner, result, contours, frame, options).together,
        }))
      : onSheet(owner, result, contours, options),
  );
}
