import { PLANE_ZONE_ORIGINS } from '../../data/plane-zones.js';
import { later } from '../language.js';
import type { XY } from './plane.js';

/** Degrees east and north on WGS 84, which JGD2000, JGD2011 and JGD2024 are taken to equal. */
export type LonLat = readonly [longitude: number, latitude: number];

/** A projected coordinate system, with x east and y north. */
export interface Crs {
  epsg: number;
  /** From 1 to 19, unless it is a zone of UTM. */
  planeZone?: number;
  centralLongitude: number;
  /** In PROJ's words. */
  definition: string;
  fromLonLat: (point: LonLat) => XY;
  toLonLat: (point: XY) => LonLat;
}

export const KNOWN_CRS = later(
  'EPSG:6669 to 6687 or 2443 to 2461 (plane zones I to XIX), or 6688 to 6692, 3097 to 3101, 32601 to 32660 or 32701 to 32760 (UTM)',
);

interface Definition {
  proj: string;
  planeZone?: number;
  centralLongitude: number;
}

function planeZone(zone: number, datum = '+ellps=GRS80'): Definition {
  const [latitude, degrees, minutes] = PLANE_ZONE_ORIGINS[zone - 1]!;
  const centralLongitude = degrees + minutes / 60;
  return {
    proj: `+proj=tmerc +lat_0=${latitude} +lon_0=${centralLongitude} +k=0.9999 ${datum}`,
    centralLongitude,
    planeZone: zone,
  };
}

function utmZone(zone: number, rest: string): Definition {
  return { proj: `+proj=utm +zone=${zone} ${rest}`, centralLongitude: zone * 6 - 183 };
}

type Family = [firstEpsg: number, count: number, define: (n: number) => Definition];

const familyOf = (families: readonly Family[], epsg: number): Family | undefined =>
  families.find(([first, count]) => epsg >= first && epsg < first + count);

/** JGD2024 changed only heights, so EPSG gives it JGD2011's codes. */
const FAMILIES: Family[] = [
  [6669, 19, planeZone],
  [2443, 19, planeZone],
  [6688, 5, (n) => utmZone(50 + n, '+ellps=GRS80')],
  [3097, 5, (n) => utmZone(50 + n, '+ellps=GRS80')],
  [32601, 60, (n) => utmZone(n, '+ellps=WGS84')],
  [32701, 60, (n) => utmZone(n, '+south +ellps=WGS84')],
];

/** A code without its heights, which move no position. */
export function horizontalEpsg(epsg: number): number {
  if ([6697, 6667].includes(epsg)) return 6668;
  // These are zones I to XIII.
  return epsg >= 10162 && epsg <= 10174 ? epsg - 10162 + 6669 : epsg;
}

/** The built-in system with this EPSG code, if there is one. */
export async function crsOf(code: number): Promise<Crs | undefined> {
  const epsg = horizontalEpsg(code);
  const family = familyOf(FAMILIES, epsg);
  if (!family) return undefined;
  const { proj, ...zone } = family[2](epsg - family[0] + 1);
  const { default: proj4 } = await import('proj4');
  const definition = `${proj} +units=m +no_defs`;
  const converter = proj4('WGS84', definition);
  return {
    epsg,
    ...zone,
    definition,
    fromLonLat: (point) => converter.forward<[number, number]>([...point]),
    toLonLat: (point) => converter.inverse<[number, number]>([...point]),
  };
}

/** WGS 84 and the JGDs in degrees: plain, with heights, and under ESRI's own codes. */
export const GEOGRAPHIC_EPSG = [4326, 4612, 6668, 4947, 4979, 6667, 6696, 6697, 9518, 9707, 104020, 104111, 104221];

/** EPSG's transformation 15483, which it states to be good to `TOKYO_ACCURACY_M`. */
const TOKYO = '+ellps=bessel +towgs84=-146.414,507.337,680.507';
export const TOKYO_ACCURACY_M = 9;
export const TOKYO_GEOGRAPHIC_EPSG = [4301, 6700, 7414];

/** Each with the first code of the same zones on today's datum. */
const TOKYO_FAMILIES: [Family, number][] = [
  [[30161, 19, (n) => planeZone(n, TOKYO)], 6669],
  [[3092, 5, (n) => utmZone(50 + n, TOKYO)], 6688],
];

/** For a system on Tokyo Datum: the shift to today's degrees, and today's code for its zone if it has one. */
export async function fromTokyo(epsg: number): Promise<{ toLonLat: Crs['toLonLat']; zoneEpsg?: number } | undefined> {
  const [family, today] = TOKYO_FAMILIES.find(([each]) => familyOf([each], epsg)) ?? [];
  if (!family && !TOKYO_GEOGRAPHIC_EPSG.includes(epsg)) return undefined;
  const definition = family ? family[2](epsg - family[0] + 1).proj : `+proj=longlat ${TOKYO}`;
  const converter = (await import('proj4')).default(definition, 'WGS84');
  return {
    toLonLat: (point) => converter.forward<[number, number]>([...point]),
    zoneEpsg: family && today! + epsg - family[0],
  };
}

/** The system of web maps. It stretches distances, so it serves only for base maps. */
export const WEB_MERCATOR_EPSG = 3857;

export async function fromWebMercator(): Promise<Crs['toLonLat']> {
  const converter = (await import('proj4')).default(`EPSG:${WEB_MERCATOR_EPSG}`, 'WGS84');
  return (point) => converter.forward<[number, number]>([...point]);
}
