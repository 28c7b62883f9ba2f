// From a layer's own coordinates to the scenario's metres.
import { type Place, refuse } from '../../faults.js';
import { t, translate } from '../../language.js';
import type { Inputs } from '../../tables/files.js';
import {
  type Crs,
  crsOf,
  fromTokyo,
  fromWebMercator,
  GEOGRAPHIC_EPSG,
  KNOWN_CRS,
  TOKYO_ACCURACY_M,
  WEB_MERCATOR_EPSG,
} from '../crs.js';
import { couldBeDegrees, projectChecked, toScenarioPlane } from '../lon-lat.js';
import type { XY } from '../plane.js';
import { metresPerUnit, placedBy } from './dxf/placement.js';
import type { ToPlane } from './feature.js';
import { type Contents, type FeatureRef, positionsOf, type System } from './layer.js';

/** No land of a plane zone lies further from its origin, and none of a UTM zone further from its meridian. */
const MOST_EAST_M = 450_000;
const MOST_NORTH_M = 800_000;

function liesInZone([x, y]: XY, { planeZone }: Crs): boolean {
  return planeZone
    ? Math.abs(x) <= MOST_EAST_M && Math.abs(y) <= MOST_NORTH_M
    : Math.abs(x - 500_000) <= MOST_EAST_M && y >= 0 && y <= 10_000_000;
}

/** `toPlane`, for metres that must be able to lie in a zone. */
function within(zone: Crs | undefined, { format }: Contents, toPlane: ToPlane): ToPlane {
  if (!zone || format === 'geojson') return toPlane;
  return (point, place) => {
    if (liesInZone(point, zone)) return toPlane(point, place);
    const [x, y] = point;
    return refuse(
      place,
      t`${Math.round(x)} m east, ${Math.round(y)} m north is far outside EPSG:${zone.epsg}.`,
      liesInZone([y, x], zone)
        ? t`East and north may be swapped. Export it again with x east and y north, or give the file's own \`crs\`.`
        : format === 'dxf'
          ? t`For millimetres, write units: mm. For another system, give the file's \`crs\`. For coordinates of its own, give \`place\`.`
          : t`Give the file's own system as { file, crs }, or assign the right one in GIS and export it again.`,
    );
  };
}

async function fromSystem(
  { name, epsg = NaN }: System,
  contents: Contents,
  place: Place,
  { crs, inputs, file }: { crs: Crs | undefined; inputs: Inputs; file: string },
): Promise<ToPlane> {
  if (GEOGRAPHIC_EPSG.includes(epsg)) return (point, at) => projectChecked(point, crs, at);
  if (epsg === WEB_MERCATOR_EPSG) {
    const toLonLat = await fromWebMercator();
    return (point, at) => projectChecked(toLonLat(point), crs, at);
  }
  const tokyo = await fromTokyo(epsg);
  const own = await crsOf(tokyo?.zoneEpsg ?? epsg);
  if (!own && !tokyo)
    refuse(place, t`Its crs ${name} is not known.`, t`Export it in EPSG:4326, or in ${translate(KNOWN_CRS)}.`);
  const toPlane = own && toScenarioPlane(own, crs, file, inputs);
  if (!tokyo) return within(own, contents, toPlane!);
  inputs.warnings.add(
    { file },
    t`This is on Tokyo Datum (旧日本測地系), and is shifted to JGD2011. The shift is good to about ${TOKYO_ACCURACY_M} m on the main islands, and may be far worse on remote ones.`,
    t`Where that matters, convert the file first with GSI's TKY2JGD.`,
  );
  return within(own, contents, (point, at) => projectChecked(tokyo.toLonLat(point), crs ?? own, at));
}

/** One mistyped number among degrees is refused where it stands, and must not turn the rest into metres. */
const areDegrees = (pairs: readonly XY[]): boolean =>
  2 * pairs.filter((pair) => couldBeDegrees(pair) && !pair.some(Number.isInteger)).length > pairs.length;

/** GeoJSON is in degrees unless its numbers cannot be. Anything else is in the scenario's metres unless they look like degrees. */
function fromNumbers(contents: Contents, { file, units }: FeatureRef, crs: Crs | undefined, inputs: Inputs): ToPlane {
  const pairs = positionsOf(contents.features);
  const fromDegrees: ToPlane = (point, place) => projectChecked(point, crs, place);
  if (contents.format === 'geojson') {
    if (areDegrees(pairs) || !pairs.some((pair) => pair.some((each) => Math.abs(each) > 180))) return fromDegrees;
    inputs.warnings.add(
      { file },
      t`Its coordinates cannot be degrees, so they are taken as the scenario's metres, east then north.`,
      t`Export it from GIS with its coordinate system to be sure.`,
    );
  } else if (contents.format === 'dxf') {
    if (!units && areDegrees(pairs))
      refuse(
        { file },
        t`The drawing's coordinates look like longitude and latitude.`,
        t`If they are, write crs: EPSG:6668 beside \`file\`. If not, give its \`units\`.`,
      );
  } else if (areDegrees(pairs)) {
    inputs.warnings.add(
      { file },
      t`It names no coordinate system, and is taken as longitude and latitude on JGD2011.`,
      t`Write crs: EPSG:6668 beside \`file\` if so, or EPSG:4301 for Tokyo Datum, which lies about 450 m off.`,
    );
    return fromDegrees;
  } else
    inputs.warnings.add(
      { file },
      t`It names no coordinate system, and is taken as the scenario's metres, east then north.`,
      t`Give its \`crs\` beside \`file\` to be sure.`,
    );
  return within(crs, contents, (point) => point);
}

/** JGD2000, JGD2011 and WGS 84 give the same system different codes. */
async function areAlike(a: number, b: number): Promise<boolean> {
  if (a === b || [a, b].every((epsg) => GEOGRAPHIC_EPSG.includes(epsg))) return true;
  const [first, second] = [await crsOf(a), await crsOf(b)].map((each) => each?.definition.replace('WGS84', 'GRS80'));
  return first !== undefined && first === second;
}

export async function projectionOf(
  contents: Contents,
  ref: FeatureRef,
  crs: Crs | undefined,
  inputs: Inputs,
): Promise<ToPlane> {
  const { file, namedAt = { file }, epsg, units, controls } = ref;
  const { format, system: named } = contents;
  if (format !== 'dxf' && (units ?? controls))
    refuse(namedAt, t`\`units\` and \`place\` are only for a DXF.`, t`Take them out.`);
  if (controls) return placedBy(controls, ref, crs, inputs);
  if (epsg !== undefined && named?.epsg !== undefined && !(await areAlike(epsg, named.epsg)))
    refuse(
      namedAt,
      t`"${file}" says that it is in EPSG:${named.epsg}, not EPSG:${epsg}.`,
      t`Take \`crs\` out. If the file is wrong, assign the right system in GIS and export it again.`,
    );
  const system = epsg === undefined ? named : { name: `EPSG:${epsg}`, epsg };
  if (format === 'gis' && (await crsOf(system?.epsg ?? NaN)) && areDegrees(positionsOf(contents.features)))
    refuse(
      namedAt,
      t`"${file}" is said to be in metres, but its coordinates look like longitude and latitude.`,
      t`Correct its \`crs\`, or assign the right system in GIS and export it again.`,
    );
  const toPlane = system
    ? await fromSystem(system, contents, epsg === undefined ? { file } : namedAt, { crs, inputs, file })
    : fromNumbers(contents, ref, crs, inputs);
  if (format !== 'dxf' || GEOGRAPHIC_EPSG.includes(epsg ?? NaN)) return toPlane;
  const scale = metresPerUnit(contents, ref, inputs);
  return ([x, y], place) => toPlane([x * scale, y * scale], place);
}
