import type { Path, XY } from '../../geometry/plane.js';
import type { Case, Substance } from '../../scenario/model.js';
import { areaSymbol, pointSymbol, roadSymbol, routeSymbol, siteSymbol } from './symbols.js';
import { WORDS } from './words.js';

/** Something drawn over the contours, with its line in the legend. */
export interface Overlay {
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
export function overlaysOf(
  { roads, points, dust, siteBoundary = [], language }: Case,
  pollutant: Substance,
): Overlay[] {
  const words = WORDS[language];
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
    { label: words.road, paths: isDust ? [] : roads.flatMap((road) => road.paths), draw: roadSymbol, sample: stroke },
    { label: words.area, paths: outlines('area'), draw: areaSymbol, sample: box },
    { label: isDust ? words.haulRoad : words.route, paths: outlines('route'), draw: routeSymbol, sample: stroke },
    { label: words.point, paths: outlines('point'), draw: pointSymbol, sample: (centre) => [centre] },
    { label: words.site, paths: siteBoundary.flat(), draw: siteSymbol, sample: stroke },
  ];
  return overlays.filter(({ paths }) => paths.length > 0);
}
