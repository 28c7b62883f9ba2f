import { least, sort } from 'd3-array';
import { boxIndex } from '../box-index.js';
import { boxOf, type Path, type Polygon } from '../plane.js';
import { closeRing, isInside } from '../polygon.js';
import { regionOf } from '../rings.js';

/** Loose rings as polygons. One within another is its hole, whichever way it runs, since programs do not agree on that. */
export function nested(paths: readonly Path[]): Polygon[] {
  if (paths.length < 2 || paths.some((path) => path.length < 3 || !path.flat().every(Number.isFinite)))
    return paths.map((path) => [path]);
  const rings = paths.map(closeRing).map((ring) => ({ ring, box: boxOf(ring), area: regionOf([ring]).areaM2 }));
  const near = boxIndex(rings, ({ box }) => box);
  const polygons = new Map<object, Path[]>();
  for (const each of sort(rings, ({ area }) => -area)) {
    // A hole may touch its outer ring, so several corners are asked.
    const corners = each.ring.slice(1, 10);
    const around = near(each.box).filter(
      ({ ring, area }) => area > each.area && 2 * corners.filter((at) => isInside([ring], at)).length >= corners.length,
    );
    const outer = polygons.get(least(around, ({ area }) => area) ?? each);
    if (outer) outer.push(each.ring);
    else polygons.set(each, [each.ring]);
  }
  return [...polygons.values()];
}
