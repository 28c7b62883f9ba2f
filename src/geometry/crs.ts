import { PLANE_ZONE_ORIGINS } from '../../data/plane-zones.js';
import { later } from '../language.js';
import type { XY } from './plane.js';

/** Degrees east and north on WGS 84, which JGD2000 and JGD2011 are taken to equal. */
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

function planeZone(zone: number): Definition {
  const [latitude, degrees, minutes] = PLANE_ZONE_ORIGINS[zone - 1]!;
  const centralLongitude = degrees + minutes / 60;
  return {
    proj: `+proj=tmerc +lat_0=${latitude} +lon_0=${centralLongitude} +k=0.9999 +ellps=GRS80`,
    centralLongitude,
    planeZone: zone,
  };
}

function utmZone(zone: number, rest: string): Definition {
  return { proj: `+proj=utm +zone=${zone} ${rest}`, centralLongitude: zone * 6 - 183 };
}

const FAMILIES: [firstEpsg: number, count: number, define: (n: number) => Definition][] = [
  [6669, 19, planeZone],
  [2443, 19, planeZone],
  [6688, 5, (n) => utmZone(50 + n, '+ellps=GRS80')],
  [3097, 5, (n) => utmZone(50 + n, '+ellps=GRS80')],
  [32601, 60, (n) => utmZone(n, '+ellps=WGS84')],
  [32701, 60, (n) => utmZone(n, '+south +ellps=WGS84')],
];

/** The built-in system with this EPSG code, if there is one. */
export async function crsOf(epsg: number): Promise<Crs | undefined> {
  const family = FAMILIES.find(([first, count]) => epsg >= first && epsg < first + count);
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

export const GEOGRAPHIC_EPSG = [4326, 4612, 6668];

/** The system of web maps. It stretches distances, so it serves only for base maps. */
export const WEB_MERCATOR_EPSG = 3857;

export async function fromWebMercator(): Promise<Crs['toLonLat']> {
  const converter = (await import('proj4')).default(`EPSG:${WEB_MERCATOR_EPSG}`, 'WGS84');
  return (point) => converter.forward<[number, number]>([...point]);
}

/** ArcGIS writes a system's name with no code. A zone's number is added to the code here. */
const ESRI_NAMES: [RegExp, number][] = [
  [/^JGD_20\d\d_Japan_Zone_(1?\d)$/, 6668],
  [/^JGD_20\d\d_UTM_Zone_5([1-5])N$/, 6687],
  [/^WGS_1984_UTM_Zone_(\d+)N$/, 32600],
  [/^WGS_1984_UTM_Zone_(\d+)S$/, 32700],
  [/^WGS_1984_Web_Mercator_Auxiliary_Sphere$/, WEB_MERCATOR_EPSG],
  [/^GCS_(?:WGS_1984|JGD_20\d\d)$/, 4326],
];

/** The code of a system in well-known text. Its own comes last, and those further in are its datum's and its unit's. */
export function epsgOfWkt(wkt: string): number | undefined {
  const code = /(?:^EPSG:(\d+)|(?:AUTHORITY|ID)\["EPSG",\s*"?(\d+)"?\]\s*\])$/.exec(wkt);
  if (code) return Number(code[1] ?? code[2]);
  const name = /"([^"]*)"/.exec(wkt)?.[1] ?? '';
  const [pattern, base] = ESRI_NAMES.find(([each]) => each.test(name)) ?? [];
  return pattern && base! + Number(pattern.exec(name)![1] ?? 0);
}
