// Between a raster's own coordinates and the scenario's plane.
import { type Place, refuse } from '../faults.js';
import { t, translate } from '../language.js';
import type { Inputs } from '../tables/files.js';
import { type Crs, crsOf, fromWebMercator, GEOGRAPHIC_EPSG, KNOWN_CRS, WEB_MERCATOR_EPSG } from './crs.js';
import { projectChecked, toScenarioPlane } from './lon-lat.js';
import type { Placement } from './placement.js';
import type { XY } from './plane.js';
import { toWebMercator } from './web-tiles.js';

export interface RasterSystem {
  /** The same for rasters whose coordinates mean the same. */
  name: string;
  /** It refuses what is far from the scenario's zone. */
  toPlane: (point: XY) => XY;
  /** Absent where the raster is on the scenario's plane already. */
  curved?: { fromPlane: (point: XY) => XY; toPlane: (point: XY) => XY };
}

const ON_PLANE: RasterSystem = { name: 'plane', toPlane: (point) => point };
const same = (point: XY): XY => point;

/** A world file names no system, so its numbers must tell. */
export async function systemOf(
  { own, epsg: stated }: Placement,
  crs: Crs | undefined,
  place: Place,
  inputs: Inputs,
): Promise<RasterSystem> {
  const through = (name: string, toLonLat: Crs['toLonLat'], fromLonLat: Crs['fromLonLat']): RasterSystem => ({
    name,
    toPlane: (point) => projectChecked(toLonLat(point), crs, place),
    curved: crs && {
      fromPlane: (point) => fromLonLat(crs.toLonLat(point)),
      toPlane: (point) => crs.fromLonLat(toLonLat(point)),
    },
  });
  const isDegrees = Math.hypot(own[0], own[1]) < 0.005 && Math.abs(own[4]) <= 180 && Math.abs(own[5]) <= 90;
  const epsg = stated ?? (isDegrees ? GEOGRAPHIC_EPSG[0] : own[4] > 1.3e7 ? WEB_MERCATOR_EPSG : undefined);
  if (epsg === undefined || epsg === crs?.epsg) return ON_PLANE;
  if (GEOGRAPHIC_EPSG.includes(epsg)) return through('degrees', same, same);
  if (epsg === WEB_MERCATOR_EPSG) return through('web', await fromWebMercator(), toWebMercator);
  const system =
    (await crsOf(epsg)) ??
    refuse(
      place,
      t`Its coordinate system, EPSG:${epsg}, is not known.`,
      t`Export it in EPSG:4326, or in ${translate(KNOWN_CRS)}.`,
    );
  if (crs)
    return system.definition === crs.definition
      ? ON_PLANE
      : through(system.definition, system.toLonLat, system.fromLonLat);
  const toPlane = toScenarioPlane(system, crs, place.file, inputs);
  return { ...ON_PLANE, toPlane: (point) => toPlane(point, place) };
}
