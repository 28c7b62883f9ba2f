// KML's placemarks. Each folder is a layer. Nothing that a file links to is fetched.
import { type Place, refuse } from '../../faults.js';
import { t } from '../../language.js';
import { decodeText } from '../../tables/text.js';
import { readXml } from '../../tables/xml.js';
import type { XY } from '../plane.js';
import { collected, type Json, type Layer, stemOf, type Stored, tally } from './layer.js';

const CONTAINER = /^(Folder|Document)$/;
const UNREAD = /^(NetworkLink|GroundOverlay|Model|Track)$/;
/** What GDAL and QGIS store as data of their own accord. */
const DISPLAY = /^(tessellate|extrude|visibility|altitudeMode|drawOrder|icon|timestamp|begin|end|description)$/;

interface Placemark {
  place: Place;
  properties: Map<string, string>;
  parts: Json[];
}

function positionsIn(text: string, place: Place): XY[] {
  const tuples = text
    .split(',')
    .map((part) => part.trim())
    .join(',')
    .split(/\s+/)
    .filter(Boolean);
  return tuples.map((tuple): XY => {
    const numbers = tuple.split(',').map((part) => (part === '' ? NaN : Number(part)));
    return numbers.length >= 2 && numbers.length <= 3 && numbers.every(Number.isFinite)
      ? [numbers[0]!, numbers[1]!]
      : refuse(place, t`${tuple.slice(0, 60)} is not a pair of numbers.`, t`Export the file again.`);
  });
}

/** Google Earth's path tool draws an outline as a line, so one that ends where it began is a polygon too. */
function storedOf({ place, properties, parts }: Placemark): Stored {
  const geometry = collected(parts);
  const path = geometry.type === 'LineString' ? (geometry.coordinates as XY[]) : [];
  const isClosed = path.length > 3 && String(path[0]) === String(path.at(-1));
  return {
    place,
    properties: Object.fromEntries(properties),
    geometry: isClosed ? { type: 'Polygon', coordinates: [path] } : geometry,
    isAlsoLine: isClosed,
  };
}

export function kmlLayers(bytes: Uint8Array, file: string): Layer[] {
  const folders = [{ name: stemOf(file), features: [] as Stored[] }];
  const open = [...folders];
  const passedOver = new Map<string, number>();
  let placemark: Placemark | undefined;
  let [count, dataName] = [0, ''];
  let rings: XY[][] = [];
  readXml(decodeText(bytes, file), file, {
    open(path, attributes, line) {
      const element = path.at(-1)!;
      if (CONTAINER.test(element)) {
        open.push({ name: open.at(-1)!.name, features: [] });
        folders.push(open.at(-1)!);
      }
      if (UNREAD.test(element)) tally(passedOver, element);
      if (element === 'Placemark')
        placemark = { place: { file, line, key: `feature ${++count}` }, properties: new Map(), parts: [] };
      if (element === 'Data' || element === 'SimpleData') dataName = attributes.name ?? '';
      if (element === 'Polygon') rings = [];
    },
    close(path, text, line) {
      const [element, parent = '', above] = path.toReversed() as [string, string?, string?];
      if (CONTAINER.test(element)) open.pop();
      if (element === 'name' && CONTAINER.test(parent) && text.trim()) open.at(-1)!.name = text.trim();
      if (!placemark) return;
      const { place, properties, parts } = placemark;
      if (element === 'name' && parent === 'Placemark' && text.trim()) properties.set('name', text.trim());
      if ((element === 'SimpleData' || (element === 'value' && parent === 'Data')) && !DISPLAY.test(dataName))
        properties.set(dataName, text.trim());
      if (element === 'coordinates') {
        const positions = positionsIn(text, { ...place, line });
        if (parent === 'Point')
          parts.push(
            ...(positions.length > 0 ? positions : [[]]).map((coordinates) => ({ type: parent, coordinates })),
          );
        else if (above === 'outerBoundaryIs') rings.unshift(positions);
        else if (above === 'innerBoundaryIs') rings.push(positions);
        else parts.push({ type: 'LineString', coordinates: positions });
      }
      if (element === 'Polygon') parts.push({ type: element, coordinates: rings });
      if (element !== 'Placemark') return;
      if (parts.length > 0) open.at(-1)!.features.push(storedOf(placemark));
      else tally(passedOver, t`a placemark with no shape`);
      placemark = undefined;
    },
  });
  const filled = folders.filter(({ features }) => features.length > 0);
  return (filled.length > 0 ? filled : folders.slice(0, 1)).map(({ name, features }) => ({
    name,
    read: () => ({ format: 'gis', features, passedOver, system: { name: 'WGS 84', epsg: 4326 } }),
  }));
}
