import type { Path, XY } from '../../geometry/plane.js';
import { t } from '../../language.js';
import type { Case, Substance } from '../../scenario/model.js';
import { areaSymbol, pointSymbol, roadSymbol, routeSymbol, siteSymbol } from './symbols.js';

/** Something drawn over the contours, with its line in the legend. */
interface Overlay {
  label: string;
  /** In metres. A point is a path of one position. */
  paths: readonly Path[];
  draw: (onPage: readonly Path[]) => string;
  /** Its shape in the legend, around a point of the page. */
  sample: (centre: XY) => Path;
}

const stroke = ([x, y]: XY): Path => [
  [x - 10, y],
  [x + 10, y],
];
const box = ([x, y]: XY): Path =>
  [
    [-9, -5],
    [9, -5],
    [9, 5],
    [-9, 5],
    [-9, -5],
  ].map(([dx, dy]) => [x + dx!, y + dy!]);

/** The sources of what a map shows, and the site boundary. */
export function overlaysOf({ roads, points, dust, siteBoundary = [] }: Case, pollutant: Substance): Overlay[] {
  const isDust = pollutant === 'dust';
  const others = isDust
    ? dust
    : points.map(({ footprint, outline }) => ({
        kind: footprint.kind,
        outline: footprint.kind === 'point' ? [[footprint.at]] : outline,
      }));
  const outlines = (kind: string): Path[] =>
    others.filter((each) => each.kind === kind).flatMap((each) => each.outline);
  const overlays: Overlay[] = [
    { label: t`Road`, paths: isDust ? [] : roads.flatMap((road) => road.paths), draw: roadSymbol, sample: stroke },
    { label: t`Works area`, paths: outlines('area'), draw: areaSymbol, sample: box },
    { label: isDust ? t`Haul road` : t`Route`, paths: outlines('route'), draw: routeSymbol, sample: stroke },
    { label: t`Point source`, paths: outlines('point'), draw: pointSymbol, sample: (centre) => [centre] },
    { label: t`Site boundary`, paths: siteBoundary.flat(), draw: siteSymbol, sample: stroke },
  ];
  return overlays.filter(({ paths }) => paths.length > 0);
}
