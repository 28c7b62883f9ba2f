// The buildings of a CityGML file, such as PLATEAU's: each one's footprint and measured height.
import { least, max, mean, range } from 'd3-array';
import { type Place, refuse } from '../../faults.js';
import { t } from '../../language.js';
import { decodeText, parseNumber } from '../../tables/text.js';
import { readXml } from '../../tables/xml.js';
import { GEOGRAPHIC_EPSG, TOKYO_GEOGRAPHIC_EPSG } from '../crs.js';
import { type Layer, type Stored, type System, tally } from './layer.js';

/** Rings of north, east and up. */
type Face = number[][][];

/** Where a footprint is looked for, the best first. Of a solid, it is the lowest face. */
const OUTLINES = ['lod0FootPrint', 'lod0RoofEdge', 'GroundSurface', 'lod1Solid'];

/** A building, or a part of one. */
interface Body {
  faces: Map<string, Face[]>;
  heightM?: number;
}

function footprintOf({ faces }: Body): Face[] {
  const best = OUTLINES.find((name) => faces.has(name));
  const found = faces.get(best ?? '') ?? [];
  return best === 'lod1Solid' ? [least(found, ([outer = []]) => mean(outer, (point) => point[2]) ?? Infinity)!] : found;
}

function storedOf(
  [whole, ...parts]: [Body, ...Body[]],
  place: Place,
  properties: Map<string, string>,
): Stored | undefined {
  const own = footprintOf(whole);
  const faces = [...own, ...parts.flatMap(footprintOf)];
  const coordinates = faces.map((face) => face.map((ring) => ring.map(([north, east]) => [east, north])));
  const measuredHeight = whole.heightM ?? max(parts, ({ heightM }) => heightM) ?? null;
  return faces.length > 0
    ? {
        place,
        properties: { ...Object.fromEntries(properties), measuredHeight },
        geometry: { type: 'MultiPolygon', coordinates },
      }
    : undefined;
}

function systemOf(name: string): System {
  const code = /EPSG(?:\/[\d.]+\/|:+(?:[\d.]+:)?)(\d+)/i.exec(name)?.[1];
  return { name, epsg: code ? Number(code) : /jgd20\d\d\.bl/i.test(name) ? 6668 : undefined };
}

export function cityLayers(bytes: Uint8Array, file: string): Layer[] {
  const features: Stored[] = [];
  const passedOver = new Map<string, number>();
  let system: System | undefined;
  let building: { place: Place; bodies: [Body, ...Body[]]; properties: Map<string, string> } | undefined;
  let [face, ring, dimension, attribute]: [Face, number[], number, string] = [[], [], 3, ''];
  readXml(decodeText(bytes, file), file, {
    open(path, attributes, line) {
      const element = path.at(-1);
      if (attributes.srsName) system ??= systemOf(attributes.srsName);
      if (element === 'Building') {
        const id = attributes['gml:id'] ?? '';
        building = {
          place: { file, line, key: id },
          bodies: [{ faces: new Map() }],
          properties: new Map([['id', id]]),
        };
      }
      if (element === 'BuildingPart') building?.bodies.push({ faces: new Map() });
      if (element === 'Polygon') face = [];
      if (element === 'LinearRing') ring = [];
      if (element === 'posList' || element === 'pos') dimension = attributes.srsDimension === '2' ? 2 : 3;
      if (element?.endsWith('Attribute')) attribute = attributes.name ?? '';
      if (element === 'measuredHeight' && !/^(m|.*[:#]m|metres?|meters?)$/i.test(attributes.uom ?? 'm'))
        refuse({ file, line }, t`This height is in "${attributes.uom!}", not metres.`, t`Export the file again.`);
    },
    close(path, text, line) {
      if (!building) return;
      const { place, bodies, properties } = building;
      const [element, body] = [path.at(-1)!, path.includes('BuildingPart') ? bodies.at(-1)! : bodies[0]];
      const outline = OUTLINES.find((name) => path.includes(name));
      if (outline && (element === 'posList' || element === 'pos')) {
        ring = ring.concat(text.trim().split(/\s+/).map(Number));
        if (ring.length % dimension !== 0 || !ring.every(Number.isFinite))
          refuse({ ...place, line }, t`These coordinates are damaged.`, t`Download or export the file again.`);
      }
      if (outline && element === 'LinearRing')
        face.push(range(0, ring.length, dimension).map((i) => ring.slice(i, i + dimension)));
      if (outline && element === 'Polygon') body.faces.set(outline, [...(body.faces.get(outline) ?? []), face]);
      if (element === 'measuredHeight') body.heightM = parseNumber(text);
      if (element === 'value' && attribute) properties.set(attribute, text.trim());
      if (
        element === 'buildingID' ||
        (path.at(-2) === 'Building' && /^(name|class|usage|storeysAboveGround)$/.test(element))
      )
        properties.set(element, text.trim());
      if (element !== 'Building') return;
      const stored = storedOf(bodies, place, properties);
      if (stored) features.push(stored);
      else tally(passedOver, t`a building with no footprint`);
      building = undefined;
    },
  });
  if (features.length + passedOver.size === 0)
    refuse(
      { file },
      t`This GML holds no CityGML buildings.`,
      t`Of PLATEAU's files, name one in udx/bldg. Convert any other GML in GIS, to a GeoPackage or a Shapefile.`,
    );
  // In metres, programs do not agree on which axis comes first.
  const epsg = system?.epsg ?? 6697;
  const isNorthFirst = [...GEOGRAPHIC_EPSG, ...TOKYO_GEOGRAPHIC_EPSG].includes(epsg);
  if (!isNorthFirst)
    refuse(
      { file },
      t`CityGML is read only in latitude and longitude, not in EPSG:${epsg}.`,
      t`Convert it in GIS, to a GeoPackage or a Shapefile.`,
    );
  return [{ name: 'Building', read: () => ({ format: 'gis', features, passedOver, system }) }];
}
