// A contour map on its sheet of paper.
import { AROUND_FRAME_MM, MARGIN_MM } from '../../../data/paper.js';
import { isFall } from '../../../data/substances.js';
import type { GridResult } from '../../assessment/grid.js';
import type { XY } from '../../geometry/plane.js';
import { frameRoomMm, paperSizeMm } from '../../geometry/sheet.js';
import { inLanguage, t } from '../../language.js';
import { type Case, isOneHour, type OneHour, oneHourOf } from '../../scenario/model.js';
import { speedClassOf } from '../../weather/joint-frequency.js';
import { metres, significant } from '../../wording/numbers.js';
import { caseLabel, quantityTitle, substanceSymbol, unitText } from '../../wording/terms.js';
import type { Contour } from '../contours.js';
import { Picture } from '../picture.js';
import { fitted, svgDocument, text, UNITS_PER_MM } from '../svg.js';
import { bandItems } from './bands.js';
import { BAND_OPACITY, drawField } from './field.js';
import { Frame, northArrow } from './frame.js';
import { legend, type LegendItem } from './legend.js';
import { overlaysOf } from './sources.js';
import { maximumSymbol, receptorSymbol } from './symbols.js';

const units = (mm: number): number => mm * UNITS_PER_MM;
const COLUMN_WIDTH = 168;
/** The rows that fit in a column of the legend below the frame. */
const MOST_ROWS = 9;

function symbolItems(
  owner: Case,
  { maximum, pollutant, unit, statistic }: GridResult,
  frame: Frame,
  isChange: boolean,
): LegendItem[] {
  const hasReceptors = owner.receptors.some(({ at }) => frame.holds(frame.toPage(at)));
  const plain = owner.siteBoundary ? t`Maximum outside the site` : t`Maximum`;
  const highest = statistic === 'project' && owner.roads.length > 0 ? t`${plain}, off the carriageways` : plain;
  return [
    ...overlaysOf(owner, pollutant).map(({ label, draw, sample }) => ({
      symbol: (at: XY) => draw([sample(at)]),
      label,
    })),
    ...(hasReceptors ? [{ symbol: receptorSymbol, label: t`Receptor` }] : []),
    {
      symbol: maximumSymbol,
      label: isChange
        ? t`Largest change`
        : isFall(pollutant)
          ? owner.siteBoundary
            ? t`Highest fall outside the site`
            : t`Highest fall`
          : highest,
      notes: [`${significant(maximum.value, 3)} ${unitText(unit)}`, `(${maximum.at.map(metres).join(', ')})`],
    },
  ];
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

/** North, the scale and the small print, from a top left corner down. */
function bearings(
  { maps, crs }: Case,
  { grid, pollutant }: GridResult,
  frame: Frame,
  [left, top]: XY,
): { markup: string; bottom: number } {
  const { sheet, base } = maps!;
  const spacing = metres(grid.spacingM);
  const lines = [
    t`Scale 1:${sheet.scale.toLocaleString('en')} on ${sheet.paper}`,
    isFall(pollutant) ? t`Grid of ${spacing} m` : t`Grid of ${spacing} m, ${metres(grid.heightM)} m high`,
    t`Axes: metres east, north`,
    crs ? `EPSG:${crs.epsg}` : '',
  ].filter(Boolean);
  const credit = base
    .map((layer) => layer.credit)
    .filter(Boolean)
    .join(' / ');
  const creditTop = top + 66 + 12 * lines.length;
  const markup = [
    northArrow([left + 10, top + 16]),
    frame.scaleBar([left + 36, top + 28]),
    ...lines.map((line, i) => text([left, top + 66 + 12 * i], line, 8.5)),
    credit && fitted([left, creditTop], credit, 8.5, COLUMN_WIDTH, 4),
  ];
  return { markup: markup.join(''), bottom: creditTop + (credit ? 40 : -6) };
}

function draw(owner: Case, result: GridResult, contours: readonly Contour[], reference?: string): Picture {
  const { sheet, isFilled, base } = owner.maps!;
  const [width, height] = paperSizeMm(sheet).map(units) as [number, number];
  const margin = units(MARGIN_MM);
  const room = units(frameRoomMm(sheet)[0]);
  const left = margin + units(AROUND_FRAME_MM.leftAxis);
  const frame = new Frame(result.grid, [left, margin + units(AROUND_FRAME_MM.title)], units(1000 / sheet.scale), room);
  const foot = frame.top + frame.height + units(AROUND_FRAME_MM.bottomAxis);

  const opacity = base.some(({ raster }) => raster) ? BAND_OPACITY : 1;
  const bands = [
    { label: `${substanceSymbol(result)} (${unitText(result.unit)})` },
    ...bandItems(
      contours.map(({ level }) => level),
      result,
      { isFilled, opacity },
    ),
  ];
  const symbols = symbolItems(owner, result, frame, reference !== undefined);
  let keys: { markup: string; bottom: number }[];
  if (sheet.orientation === 'portrait') {
    const columns = bands.length > MOST_ROWS ? [bands.slice(0, 7), bands.slice(7), symbols] : [bands, symbols];
    const step = Math.min((room - COLUMN_WIDTH) / columns.length, 250);
    keys = [
      ...columns.map((items, i) => legend([left + i * step, foot], step - 6, items)),
      bearings(owner, result, frame, [left + columns.length * step, foot]),
    ];
  } else {
    const corner = left + room + 16;
    const key = legend([corner, frame.top], COLUMN_WIDTH, [...bands, { ...symbols[0]!, gap: 8 }, ...symbols.slice(1)]);
    keys = [key, bearings(owner, result, frame, [corner, key.bottom + 8])];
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

/** A contour map for print. With a `reference` it shows the change from that case. */
export function mapPicture(owner: Case, result: GridResult, contours: readonly Contour[], reference?: string): Picture {
  return inLanguage(owner.language, () => draw(owner, result, contours, reference));
}
