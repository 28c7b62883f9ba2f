// Coordinate systems in well-known text, as a .prj, a GeoPackage or an .aux.xml holds them.
import { PLANE_ZONE_ORIGINS } from '../../data/plane-zones.js';
import { WEB_MERCATOR_EPSG } from './crs.js';

/** ArcGIS writes a system's name with no code. A zone's number is added to the code here. */
const ESRI_NAMES: [RegExp, number][] = [
  [/^JGD_20\d\d_Japan_Zone_(1?\d)$/, 6668],
  [/^JGD_20\d\d_UTM_Zone_5([1-5])N$/, 6687],
  [/^WGS_1984_UTM_Zone_(\d+)N$/, 32600],
  [/^WGS_1984_UTM_Zone_(\d+)S$/, 32700],
  [/^WGS_1984_Web_Mercator_Auxiliary_Sphere$/, WEB_MERCATOR_EPSG],
  [/^GCS_(?:WGS_1984|JGD_20\d\d)$/, 4326],
];

/** The first codes of a datum's systems. */
interface Datum {
  degrees: number;
  plane: number;
  utm: [zoneOneEpsg: number, from: number, to: number];
}

const DATUMS: [RegExp, Datum][] = [
  [/^(d)?tokyo(datum)?$/, { degrees: 4301, plane: 30161, utm: [3042, 51, 55] }],
  [/(jgd|japanesegeodeticdatum)2000/, { degrees: 4612, plane: 2443, utm: [3047, 51, 55] }],
  [/(jgd|japanesegeodeticdatum)20\d\d|grs(19)?80|itrf/, { degrees: 6668, plane: 6669, utm: [6638, 51, 55] }],
  [/wgs(19)?84|worldgeodeticsystem1984/, { degrees: 4326, plane: 6669, utm: [32601, 1, 60] }],
];

/** A datum by its name, or by its ellipsoid if it has none. In Japan, Bessel's is Tokyo Datum's. */
function datumOf(wkt: string): Datum | undefined {
  const nameAfter = (keyword: RegExp): string => (keyword.exec(wkt)?.[1] ?? '').toLowerCase().replace(/[^a-z\d]/g, '');
  const name = nameAfter(/(?:DATUM|ENSEMBLE)\s*\[\s*"([^"]*)"/i);
  const ellipsoid = nameAfter(/(?:SPHEROID|ELLIPSOID)\s*\[\s*"([^"]*)"/i).replace(/^bessel.*/, 'tokyo');
  return DATUMS.find(([pattern]) => pattern.test(/unknown|unnamed|notspecified/.test(name) ? ellipsoid : name))?.[1];
}

/** The system that has a text's datum and parameters, whatever it is called. */
function epsgOfParameters(wkt: string): number | undefined {
  const datum = datumOf(wkt);
  const units = [...wkt.matchAll(/UNIT\s*\[\s*"[^"]*"\s*,\s*([^,\]]+)/gi)].map(([, size]) => Number(size));
  if (!datum || units.some((size) => size !== 1 && Math.abs(size - Math.PI / 180) > 1e-9)) return undefined;
  if (/^GEO[GD]CR?S/i.test(wkt)) return datum.degrees;
  if (/Pseudo.Mercator|Mercator_Auxiliary_Sphere/i.test(wkt)) return WEB_MERCATOR_EPSG;
  if (!/(PROJECTION|METHOD)\s*\[\s*"(Transverse.Mercator|Gauss.Kruger)"/i.test(wkt)) return undefined;
  const given = ['latitude.of.(?:natural.)?origin', 'central.meridian|longitude.of.natural.origin']
    .concat('scale.factor[^"]*', 'false.easting', 'false.northing')
    .map((name) => Number(new RegExp(`"(?:${name})"\\s*,\\s*([^,\\]]+)`, 'i').exec(wkt)?.[1] ?? 0));
  const are = (...wanted: number[]): boolean => wanted.every((value, i) => Math.abs(value - given[i]!) < 5e-6);
  const plane = PLANE_ZONE_ORIGINS.findIndex(([north, east, minutes]) => are(north, east + minutes / 60, 0.9999, 0, 0));
  if (plane >= 0) return datum.plane + plane;
  const [zone, [first, from, to]] = [Math.round((given[1]! + 183) / 6), datum.utm];
  return zone >= from && zone <= to && are(0, zone * 6 - 183, 0.9996, 500_000, 0) ? first + zone - 1 : undefined;
}

/** The horizontal system within a text that may wrap it, or add one for heights. */
function horizontalOf(wkt: string): string {
  const start = /\b(PROJCR?S|GEO[GD]CR?S)\s*\[/i.exec(wkt)?.index ?? 0;
  let depth = 0;
  for (const { 0: mark, index } of wkt.slice(start).matchAll(/"[^"]*"|[[\]]/g)) {
    if (mark === '[') depth++;
    if (mark === ']' && --depth === 0) return wkt.slice(start, start + index + 1);
  }
  return wkt.trim();
}

/** The code of a system in well-known text. Its own comes last, and those further in are its datum's and its unit's. */
export function epsgOfWkt(text: string): number | undefined {
  const wkt = horizontalOf(text);
  const code = /(?:^EPSG:(\d+)(?:\+\d+)?|(?:AUTHORITY|ID)\["EPSG",\s*"?(\d+)"?\]\s*\])$/.exec(wkt);
  if (code) return Number(code[1] ?? code[2]);
  const byParameters = epsgOfParameters(wkt);
  // A name may outlive a change to the parameters, so it counts only where they are left out.
  if (byParameters !== undefined || (/PARAMETER/i.test(wkt) && !/^PROJCS\["WGS_1984/.test(wkt))) return byParameters;
  const name = /"([^"]*)"/.exec(wkt)?.[1] ?? '';
  const [pattern, base] = ESRI_NAMES.find(([each]) => each.test(name)) ?? [];
  return pattern && base! + Number(pattern.exec(name)![1] ?? 0);
}
