// Lines and polygons, inline or from a GIS or CAD file.
import { mapAll, mapAllAsync, type Place, refuse } from '../faults.js';
import { couldBeDegrees, projectChecked } from '../geometry/lon-lat.js';
import { type Path, type Polygon, type Segment, segmentsOf, type XY } from '../geometry/plane.js';
import { closeRing } from '../geometry/polygon.js';
import { isSimple, liesOutside, type Region, regionOf } from '../geometry/rings.js';
import { t } from '../language.js';
import type { Entry, TableSpec } from '../tables/yaml/entry.js';
import type { Context } from './context.js';
import { loadFeatures } from './features.js';

/** Refuses degrees written where metres belong, which shrink a whole site to a speck in Japan's range of them. */
function inMetres(entry: Entry<Path>): Path {
  const points = entry.value;
  const [x0, y0] = points[0]!;
  if (couldBeDegrees([x0, y0]) && points.every(([x, y]) => Math.hypot(x - x0, y - y0) < 0.5)) {
    entry.refuse(
      t`These look like longitude and latitude, but are read as metres.`,
      t`Give metres, or put the shape in a GIS or CAD file. Metres go east then north: a Japanese survey's Y, then its X.`,
    );
  }
  return points;
}

export async function loadPosition(entry: Entry<XY | { lon: number; lat: number }>, context: Context): Promise<XY> {
  const at = entry.value;
  if ('lon' in at) return projectChecked([at.lon, at.lat], await context.crs(), entry.place);
  if (couldBeDegrees(at) && !at.some(Number.isInteger)) {
    context.inputs.warnings.add(
      entry.place,
      t`This looks like longitude and latitude, but is read as metres.`,
      t`For degrees, write { lon: …, lat: … }. Here that is { lon: ${Math.max(...at)}, lat: ${Math.min(...at)} }.`,
    );
  }
  return at;
}

export async function loadPaths(entry: Entry<Path | TableSpec>, context: Context): Promise<Path[]> {
  if (!entry.namesFile) return [inMetres(entry.as())];
  const features = await loadFeatures(entry, context);
  if (features.length > 1) {
    const cause = t`All ${features.length} lines in the file are taken as this one source.`;
    context.inputs.warnings.add(
      entry.place,
      cause,
      t`Choose lines with \`where\`. For one source a line, use \`type: network\` or \`from\`. With \`from\`, each line has the whole emission, so divide it among them.`,
    );
  }
  return mapAll(features, (feature) => feature.lines()).flat();
}

const notSimple = (): [cause: string, remedy: string] => [
  t`The polygon has no area, crosses itself, or has a hole outside it.`,
  t`List its corners in order around it. Rings after the first are holes, so give separate pieces as polygons in a GIS or CAD file.`,
];

async function joined(polygons: readonly Polygon[]): Promise<Polygon[]> {
  return polygons.length > 1 ? (await import('../geometry/join.js')).joinPolygons(polygons) : [...polygons];
}

/** A boundary carries no emission, so it is read leniently: rings that cannot be holes are further lots. */
async function lotsOf(polygon: Polygon, place: Place, { inputs }: Context): Promise<Polygon[]> {
  if (await isSimple(polygon)) return [polygon];
  const [outer, ...rest] = polygon as [Path, ...Path[]];
  const apart = new Set(await mapAllAsync(rest, async (ring) => (await liesOutside(ring, outer)) && ring));
  const lots = [
    polygon.filter((ring) => !apart.has(ring)),
    ...rest.filter((ring) => apart.has(ring)).map((ring) => [ring]),
  ];
  for (const lot of lots) if (!(await isSimple(lot))) inputs.warnings.add(place, ...notSimple());
  return lots;
}

/** Inline, a polygon is its corners, or its outer ring and then its holes. */
export async function loadPolygons(entry: Entry<Path | Polygon | TableSpec>, context: Context): Promise<Polygon[]> {
  if (!entry.namesFile) {
    const hasHoles = typeof entry.as<Path | Polygon>().value[0]![0] !== 'number';
    return [(hasHoles ? entry.as<Polygon>().items() : [entry.as<Path>()]).map((ring) => closeRing(inMetres(ring)))];
  }
  const features = await loadFeatures(entry, context);
  return mapAll(features, (feature) => feature.polygons()).flat();
}

/** A site's lots, joined where they touch or overlap. */
export async function loadBoundary(entry: Entry<Path | Polygon | TableSpec>, context: Context): Promise<Polygon[]> {
  const polygons = await loadPolygons(entry, context);
  return joined((await mapAllAsync(polygons, (polygon) => lotsOf(polygon, entry.place, context))).flat());
}

export function checkedSegments(paths: readonly Path[], place: Place): Segment[] {
  const segments = segmentsOf(paths);
  return segments.length > 0
    ? segments
    : refuse(place, t`The path has no length.`, t`Give at least two different points.`);
}

/** One source's ground, each part of it once. Polygons are joined after the checks that joining would hide. */
export async function groundOf(
  polygons: readonly Polygon[],
  place: Place,
): Promise<{ regions: Region[]; outline: Path[] }> {
  await mapAllAsync(polygons, async (polygon) => (await isSimple(polygon)) || refuse(place, ...notSimple()));
  const whole = await joined(polygons);
  return { regions: whole.map(regionOf), outline: whole.flat() };
}
