import { isFall, type Substance } from '../../../data/substances.js';
import type { Path, XY } from '../../geometry/plane.js';
import { t } from '../../language.js';
import type { Case } from '../../scenario/model.js';
import { allSources } from '../../scenario/sources/kinds.js';
import {
  areaSymbol,
  buildingSymbol,
  carParkSymbol,
  pointSymbol,
  roadSymbol,
  routeSymbol,
  siteSymbol,
} from './symbols.js';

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

/** The sources of what a map shows, or all of them; the buildings; and the site boundary. */
export function overlaysOf(owner: Case, pollutant?: Substance): Overlay[] {
  const givesFall = pollutant && isFall(pollutant);
  const { siteBoundary = [] } = owner;
  const shown = allSources(owner, givesFall).map(({ kind, source }) => kind.outline(source));
  const outlines = (shape: string): Path[] => [
    ...new Map(
      shown.flatMap((each) => (each.shape === shape ? each.paths : [])).map((path) => [path.join(), path]),
    ).values(),
  ];
  const areStacks = owner.points.every(({ footprint, outlet }) => footprint.kind !== 'point' || outlet.stack);
  const overlays: Overlay[] = [
    {
      label: t`Building`,
      paths: owner.buildings.flatMap(({ polygons }) => polygons.flat()),
      draw: buildingSymbol,
      sample: box,
    },
    { label: t`Road`, paths: outlines('road'), draw: roadSymbol, sample: stroke },
    { label: t`Works area`, paths: outlines('area'), draw: areaSymbol, sample: box },
    { label: t`Car park`, paths: outlines('car-park'), draw: carParkSymbol, sample: box },
    { label: givesFall ? t`Haul road` : t`Route`, paths: outlines('route'), draw: routeSymbol, sample: stroke },
    {
      label: areStacks ? t`Stack` : t`Point source`,
      paths: outlines('point'),
      draw: pointSymbol,
      sample: (centre) => [centre],
    },
    { label: t`Site boundary`, paths: siteBoundary.flat(), draw: siteSymbol, sample: stroke },
  ];
  return overlays.filter(({ paths }) => paths.length > 0);
}
