import { type Place, refuse } from '../faults.js';
import { t } from '../language.js';
import type { Inputs } from '../tables/files.js';
import type { Crs, LonLat } from './crs.js';
import type { XY } from './plane.js';

/** Every zone lies within this of its central meridian. Further out, the zone or the order of the axes is wrong. */
const MOST_DEGREES_FROM_MERIDIAN = 5;

function nearMeridian(longitude: number, crs: Crs): boolean {
  return Math.abs(longitude - crs.centralLongitude) <= MOST_DEGREES_FROM_MERIDIAN;
}

/** Whether a pair, in either order, is a longitude and a latitude in Japan. */
export function couldBeDegrees(pair: XY): boolean {
  return Math.max(...pair) > 122 && Math.max(...pair) < 154 && Math.min(...pair) > 20 && Math.min(...pair) < 46;
}

/** Projects a user's longitude and latitude, refusing what cannot lie in the scenario's zone. */
export function projectChecked(point: LonLat, crs: Crs | undefined, place: Place): XY {
  const [longitude, latitude] = point;
  if (!crs) {
    refuse(
      place,
      t`[${longitude}, ${latitude}] reads as longitude and latitude, but the scenario has no crs.`,
      t`Add the plane zone of the site to the scenario, such as crs: EPSG:6677 for Tokyo. If these are metres, export the file from GIS with its coordinate system.`,
    );
  }
  if (nearMeridian(longitude, crs) && Math.abs(latitude) <= 84) return crs.fromLonLat(point);
  if (nearMeridian(latitude, crs)) {
    refuse(
      place,
      t`In [${longitude}, ${latitude}], latitude comes before longitude.`,
      t`Swap them. If these are metres, export the file from GIS with its coordinate system.`,
    );
  }
  return refuse(
    place,
    t`Longitude ${longitude}, latitude ${latitude} is far outside EPSG:${crs.epsg}.`,
    t`Correct the scenario's crs. If these are metres, export the file from GIS with its coordinate system.`,
  );
}

/** From the system that a file names to the scenario's. A scenario that names none takes the file's metres as they are. */
export function toScenarioPlane(
  own: Crs,
  crs: Crs | undefined,
  file: string,
  inputs: Inputs,
): (point: XY, place: Place) => XY {
  if (crs)
    return crs.epsg === own.epsg ? (point) => point : (point, place) => projectChecked(own.toLonLat(point), crs, place);
  const first = inputs.once('first system', () => ({ file, own }));
  // JGD2000, JGD2011 and WGS 84 give the same zone different codes.
  if (first.own.toLonLat([0, 0]).some((degrees, i) => Math.abs(degrees - own.toLonLat([0, 0])[i]!) > 1e-6))
    inputs.warnings.add(
      { file },
      t`This is in EPSG:${own.epsg} and "${first.file}" is in EPSG:${first.own.epsg}, but with no crs neither is converted.`,
      t`Add crs to the scenario: the system that its own metres are in.`,
    );
  return (point) => point;
}
