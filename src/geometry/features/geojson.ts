import { refuse } from '../../faults.js';
import { t } from '../../language.js';
import { checkBrackets, decodeText } from '../../tables/text.js';
import { isObject, type Json, type Layer, stemOf, type System } from './layer.js';

function parseJson(text: string, file: string): Json {
  checkBrackets(text, file);
  let position = 0;
  try {
    const json: unknown = JSON.parse(text);
    if (isObject(json)) return json;
  } catch (error) {
    position = Number(/position (\d+)/.exec((error as Error).message)?.[1] ?? text.length);
  }
  const line = text.slice(0, position).split('\n').length;
  return refuse(
    { file, line },
    t`This is not valid GeoJSON.`,
    t`Export it from GIS again, as GeoJSON. A file of another format needs its ending: .shp, .zip, .gpkg, .kml, .kmz or .dxf.`,
  );
}

function featuresOf(json: Json): Json[] {
  if (json.type === 'FeatureCollection') return Array.isArray(json.features) ? json.features.filter(isObject) : [];
  return [json.type === 'Feature' ? json : { geometry: json }];
}

/** The line of each `"type": "Feature"`, in order. */
function featureLines(text: string): number[] {
  let line = 1;
  return text
    .split(/"type"\s*:\s*"Feature"/)
    .slice(0, -1)
    .map((before) => (line += before.split('\n').length - 1));
}

function systemOf({ crs }: Json): System | undefined {
  if (!isObject(crs)) return undefined;
  const name = JSON.stringify(crs);
  const code = /(?:EPSG|ESRI):+(?:[\d.]+:)?(\d+)/i.exec(name)?.[1];
  return { name, epsg: name.includes('CRS84') ? 4326 : code === undefined ? undefined : Number(code) };
}

export function geojsonLayers(bytes: Uint8Array, file: string): Layer[] {
  const text = decodeText(bytes, file);
  const json = parseJson(text, file);
  const lines = featureLines(text);
  const features = featuresOf(json).map(({ properties, geometry }, i) => ({
    place: { file, line: lines[i] ?? 1, key: `feature ${i + 1}` },
    properties: isObject(properties) ? properties : {},
    geometry: isObject(geometry) ? geometry : {},
  }));
  const name = typeof json.name === 'string' ? json.name : stemOf(file);
  return [{ name, read: () => ({ format: 'geojson', features, system: systemOf(json) }) }];
}
