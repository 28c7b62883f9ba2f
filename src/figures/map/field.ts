// Everything inside a map's frame.
import type { GridResult } from '../../assessment/grid.js';
import type { Path } from '../../geometry/plane.js';
import type { Case } from '../../scenario/model.js';
import { significant } from '../../wording/numbers.js';
import type { Contour } from '../contours.js';
import { pathData, tag } from '../svg.js';
import { bandColour, contourStroke, limitFor } from './bands.js';
import { baseMarkup } from './base.js';
import { withoutBorder, type Frame } from './frame.js';
import { drawGround } from './ground.js';
import { Labeller } from './labels.js';
import { drawMarks } from './marks.js';
import { overlaysOf } from './sources.js';
import { maximumSymbol } from './symbols.js';

/** Over a base map. */
export const BAND_OPACITY = 0.6;

export function drawField(owner: Case, result: GridResult, contours: readonly Contour[], frame: Frame): string[] {
  const { isFilled, base } = owner.maps!;
  const onPage = (paths: readonly Path[]): Path[] => paths.map((path) => path.map(frame.toPage));
  const labeller = new Labeller(frame);
  const levels = contours.map(({ level }) => level);
  const rings = contours.map((contour) => onPage(contour.rings));
  const lines = rings.map((paths) => withoutBorder(paths, frame));
  lines.forEach((paths, i) => labeller.avoid(paths, i));
  const bands = isFilled
    ? rings.map((paths, i) =>
        tag('path', {
          d: pathData(paths),
          fill: bandColour(levels[i]!, levels, limitFor(owner, result)),
          'fill-rule': 'evenodd',
        }),
      )
    : [];
  const strokes = lines.map((paths, i) =>
    tag('path', { d: pathData(paths), ...contourStroke(levels[i]!, levels, isFilled) }),
  );
  const maximum = frame.toPage(result.maximum.at);
  labeller.reserve(maximum, 14);
  const marks = drawMarks(overlaysOf(owner, result.pollutant), owner.receptors, frame, labeller);
  const values = [...levels.keys()].reverse().map((i) => labeller.along(lines[i]!, significant(levels[i]!, 8), i));

  // Under translucent bands a base map shows through. Its lines go over opaque ones.
  const under = baseMarkup(
    base.filter(({ raster }) => raster),
    result.grid,
    frame,
  );
  const over = baseMarkup(
    base.filter(({ paths }) => paths),
    result.grid,
    frame,
  );
  const filled = tag('g', { opacity: under.length > 0 ? BAND_OPACITY : undefined }, ...bands);
  const ground = drawGround(owner, result.grid, frame);
  return [
    ...[...under, filled, ground.lines, ...over, ...strokes, ...marks.under],
    frame.surround(),
    frame.axes(),
    maximumSymbol(maximum),
    ...marks.over,
    ...values,
    ...ground.labels(labeller),
  ];
}
