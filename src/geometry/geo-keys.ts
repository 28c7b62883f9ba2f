// The coordinate system that a GeoTIFF's keys stand for. Many programs spell one out instead of giving its code.
import { PLANE_ZONE_ORIGINS } from '../../data/plane-zones.js';
import { type Place, refuse } from '../faults.js';
import { t, translate } from '../language.js';
import { GEOGRAPHIC_EPSG, KNOWN_CRS } from './crs.js';
import { epsgOfWkt } from './wkt.js';

export type GeoKeys = Partial<Record<string, number | string | ArrayLike<number>>>;

const USER_DEFINED = 32767;
const [PROJECTED, GEOGRAPHIC] = [1, 2];
const [TRANSVERSE_MERCATOR, METRE, DEGREE] = [1, 9001, 9102];
const JGD_DEGREES = 6668;
/** Added to a zone's number, these give the codes of its system and of its projection alone. */
const [ZONE, ZONE_PROJECTION] = [6668, 17800];
/** The ellipsoids GRS 80 and WGS 84; and the datums JGD2000, JGD2011 (renamed JGD2024), WGS 84 and "based on GRS 80". */
const [ELLIPSOIDS, DATUMS, UNNAMED_GRS80] = [[7019, 7030], [6612, 1128, 6326, 6019], 4019];

const codeOf = (value: GeoKeys[string]): number | undefined =>
  typeof value === 'number' && value !== USER_DEFINED && value !== 0 ? value : undefined;
const isNear = (value: GeoKeys[string], wanted: number, within: number): boolean =>
  Math.abs(Number(value) - wanted) <= within;

/** Tokyo Datum has the same zones about 450 m away, so the datum must be shown to be today's. */
function isOnTodaysDatum(keys: GeoKeys): boolean {
  const [system, datum] = [codeOf(keys.GeographicTypeGeoKey), codeOf(keys.GeogGeodeticDatumGeoKey)];
  if (system) return [...GEOGRAPHIC_EPSG, UNNAMED_GRS80].includes(system);
  if (datum) return DATUMS.includes(datum);
  const shift = Array.from((keys.GeogTOWGS84GeoKey ?? []) as ArrayLike<number>);
  return (
    shift.every((each) => each === 0) &&
    (keys.GeogAngularUnitsGeoKey ?? DEGREE) === DEGREE &&
    (ELLIPSOIDS.includes(Number(keys.GeogEllipsoidGeoKey)) || isNear(keys.GeogSemiMajorAxisGeoKey, 6_378_137, 0.01))
  );
}

/** A hundred-thousandth of a degree is a metre, and allows for 139°50′ written as 139.83333. */
function planeZoneOf(keys: GeoKeys): number | undefined {
  if ((keys.ProjLinearUnitsGeoKey ?? METRE) !== METRE) return undefined;
  const named = (codeOf(keys.ProjectionGeoKey) ?? 0) - ZONE_PROJECTION;
  if (PLANE_ZONE_ORIGINS[named - 1]) return named;
  const index = PLANE_ZONE_ORIGINS.findIndex(
    ([latitude, degrees, minutes]) =>
      isNear(keys.ProjNatOriginLatGeoKey ?? keys.ProjCenterLatGeoKey, latitude, 1e-5) &&
      isNear(keys.ProjNatOriginLongGeoKey ?? keys.ProjCenterLongGeoKey, degrees + minutes / 60, 1e-5),
  );
  const isZone =
    keys.ProjCoordTransGeoKey === TRANSVERSE_MERCATOR &&
    isNear(keys.ProjScaleAtNatOriginGeoKey ?? keys.ProjScaleAtCenterGeoKey, 0.9999, 1e-7) &&
    [keys.ProjFalseEastingGeoKey, keys.ProjFalseNorthingGeoKey].every((each) => isNear(each ?? 0, 0, 0.001));
  return isZone && index >= 0 ? index + 1 : undefined;
}

/** Undefined if the keys name no system. */
export function epsgOfKeys(keys: GeoKeys, place: Place): number | undefined {
  const isProjected =
    keys.GTModelTypeGeoKey !== GEOGRAPHIC &&
    ((keys.ProjectedCSTypeGeoKey ?? keys.ProjCoordTransGeoKey ?? keys.ProjectionGeoKey) !== undefined ||
      (keys.GTModelTypeGeoKey === PROJECTED && keys.GeographicTypeGeoKey !== undefined));
  const code = codeOf(keys.ProjectedCSTypeGeoKey) ?? (isProjected ? undefined : codeOf(keys.GeographicTypeGeoKey));
  if (code) return code;
  const zone = isProjected ? planeZoneOf(keys) : undefined;
  if (zone && isOnTodaysDatum(keys)) return ZONE + zone;
  // ArcGIS puts well-known text in a citation.
  const wkt = /ESRI PE String = (.*\])/s.exec(
    typeof keys.PCSCitationGeoKey === 'string' ? keys.PCSCitationGeoKey : '',
  )?.[1];
  const cited = wkt && epsgOfWkt(wkt);
  if (cited) return cited;
  if (!isProjected && keys.GeographicTypeGeoKey === undefined && !/Tokyo/i.test(wkt ?? '')) return undefined;
  if (!isProjected && !wkt && isOnTodaysDatum(keys)) return JGD_DEGREES;
  return refuse(
    place,
    t`Its coordinate system is user-defined, and is not a plane zone on JGD2000, JGD2011 or JGD2024.`,
    t`Export it in EPSG:4326, or in ${translate(KNOWN_CRS)}.`,
  );
}
