// Which buildings can reach each outlet.
import { extent, max, min, range } from 'd3-array';
import { BUILDING } from '../../data/point.js';
import { type Neighbour, widthAcrossM } from '../dispersion/buildings.js';
import type { Place, Warnings } from '../faults.js';
import { boxIndex } from '../geometry/box-index.js';
import { boxOf, distanceToM, segmentsOf, type XY } from '../geometry/plane.js';
import { isInside } from '../geometry/polygon.js';
import { distanceToBoxM } from '../geometry/rings.js';
import { t } from '../language.js';
import { remembered } from '../tables/memo.js';
import type { Building, Case, Sources } from './model.js';

const cornersOf = ({ polygons }: Building): XY[] => polygons.flatMap(([outer]) => outer!);

/** Bounds on L in any wind. Between whole degrees, a width changes by less than 1% of the greatest. */
function lengthBoundsM(building: Building): [number, number] {
  const corners = cornersOf(building);
  const [least, most] = extent(range(180), (degrees) => widthAcrossM(corners, degrees)) as [number, number];
  return [Math.min(building.heightM, least - 0.01 * most), Math.min(building.heightM, 1.01 * most)];
}

/** The sources, each point knowing the buildings that are within 5 of their heights. Areas and routes feel none. */
export function amongBuildings<S extends Sources>(sources: S, buildings: readonly Building[]): S {
  if (buildings.length === 0) return sources;
  const near = boxIndex(range(buildings.length), (i) => {
    const [[west, south], [east, north]] = boxOf(cornersOf(buildings[i]!));
    const reachM = BUILDING.reach * buildings[i]!.heightM + 1e-3;
    return [
      [west - reachM, south - reachM],
      [east + reachM, north + reachM],
    ];
  });
  const boundsOf = remembered(lengthBoundsM);
  const neighboursOf = (at: XY): Neighbour[] => {
    const found = near([at, at])
      .sort((a, b) => a - b)
      .flatMap((i) => {
        const building = buildings[i]!;
        const { polygons, heightM } = building;
        const isWithin = polygons.some((polygon) => isInside(polygon, at));
        const distanceM = isWithin ? 0 : min(segmentsOf(polygons.flat()), (edge) => distanceToM(edge, at))!;
        if (!(distanceM <= BUILDING.reach * heightM + 1e-6)) return [];
        const [leastTopM, mostTopM] = boundsOf(building).map((lengthM) =>
          distanceM <= BUILDING.reach * lengthM + 1e-6 ? heightM + BUILDING.wake.top * lengthM : -1,
        ) as [number, number];
        return { building, distanceM, leastTopM, mostTopM };
      });
    // Only the highest wake counts. A town's buildings that cannot have it in any wind would fill the chapter's table.
    const sureTopM = max(found, ({ leastTopM }) => leastTopM)!;
    return found
      .filter(({ building, mostTopM }) => !building.isFromFile || mostTopM >= Math.max(sureTopM, 0))
      .map(({ building, distanceM }) => ({
        name: building.name,
        heightM: building.heightM,
        corners: cornersOf(building),
        distanceM,
      }));
  };
  const points = sources.points.map((source) => {
    const neighbours = source.footprint.kind === 'point' ? neighboursOf(source.footprint.at) : [];
    return neighbours.length > 0 ? { ...source, outlet: { ...source.outlet, neighbours } } : source;
  });
  return { ...sources, points };
}

/** Those that the scenario lists one by one, and those of its files that may affect a source. */
export function buildingsThatCount({ buildings, points }: Case): Building[] {
  const names = new Set(points.flatMap(({ outlet }) => outlet.neighbours ?? []).map(({ name }) => name));
  return buildings.filter(({ name, isFromFile }) => !isFromFile || names.has(name));
}

const FAR_M = 2000;

/** Buildings in the wrong place have no effect, and nothing else would show it. */
export function warnOfFarBuildings({ buildings, points }: Case, place: Place, warnings: Warnings): void {
  const outlets = points.flatMap(({ footprint }) => (footprint.kind === 'point' ? [footprint.at] : []));
  const corners = buildings.filter(({ isFromFile }) => isFromFile).flatMap(cornersOf);
  if (corners.length === 0) return;
  const box = boxOf(corners);
  const distanceM = min(outlets, (at) => distanceToBoxM(box, at)) ?? 0;
  if (distanceM > FAR_M)
    warnings.add(
      place,
      t`The buildings from files are ${(distanceM / 1000).toFixed(1)} km or more from every point source.`,
      t`Check that the file covers the site, and its \`crs\`, its \`units\` and the order of its axes.`,
    );
}
