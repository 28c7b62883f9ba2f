import { listSome, mapAll, type Place, refuse } from '../faults.js';
import { t, translate } from '../language.js';
import type { Inputs } from '../tables/files.js';
import { Labelled } from '../tables/labels.js';
import type { TableRef } from '../tables/sheet.js';
import { checkBrackets, decodeText, keyOf } from '../tables/text.js';
import { type Crs, crsOf, GEOGRAPHIC_EPSG, KNOWN_CRS } from './crs.js';
import { couldBeDegrees, projectChecked, toScenarioPlane } from './lon-lat.js';
import { MOST_COORDINATE_M, type Path, type Polygon, type XY } from './plane.js';
import { closeRing } from './polygon.js';

type Json = Record<string, unknown>;
type ToPlane = (point: XY, place: Place) => XY;

const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** One feature of a GeoJSON file. Its coordinates come out in the scenario's metres. */
export class Feature {
  private byKey?: Map<string, unknown>;

  constructor(
    readonly place: Place,
    readonly properties: Json,
    private readonly geometry: Json,
    private readonly toPlane: ToPlane,
  ) {}

  /** A property by its name, in any case. */
  property(name: string): unknown {
    if (Object.hasOwn(this.properties, name)) return this.properties[name];
    this.byKey ??= new Map(Object.entries(this.properties).map(([key, value]) => [keyOf(key), value]));
    return this.byKey.get(keyOf(name));
  }

  /** A property as text, or empty. */
  label(name: string): string {
    const value = this.property(name);
    return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';
  }

  position(): XY {
    const [first, ...others] = this.parts('Point');
    return others.length === 0
      ? this.point(first)
      : refuse(
          this.place,
          t`The feature has several points.`,
          t`Split it into single points. Each has the whole of any emission that it is given, so divide that among them.`,
        );
  }

  lines(): Path[] {
    return this.parts('LineString').map((line) => this.list(line, 2).map((point) => this.point(point)));
  }

  polygons(): Polygon[] {
    return this.parts('Polygon').map((polygon) =>
      this.list(polygon, 1).map((ring) => closeRing(this.list(ring, 3).map((point) => this.point(point)))),
    );
  }

  /** Its lines or rings, to be drawn. Anything else has none. */
  outlines(): Path[] {
    const type = typeof this.geometry.type === 'string' ? this.geometry.type : '';
    return type.endsWith('LineString') ? this.lines() : type.endsWith('Polygon') ? this.polygons().flat() : [];
  }

  private parts(type: string): unknown[] {
    if (this.geometry.type === type) return [this.geometry.coordinates];
    if (this.geometry.type === `Multi${type}`) return this.list(this.geometry.coordinates, 1);
    return refuse(
      this.place,
      t`A ${type} is needed here, but the geometry is ${JSON.stringify(this.geometry.type ?? null)}.`,
      t`If the feature belongs here, convert it to a ${type} in GIS. If not, remove it or choose the others with \`where\`.`,
    );
  }

  private list(value: unknown, least: number): unknown[] {
    if (Array.isArray(value) && value.length >= least) return value;
    return refuse(
      this.place,
      t`The geometry has too few coordinates.`,
      t`Redraw the feature, and export the file again.`,
    );
  }

  private point(value: unknown): XY {
    const [x, y] = this.list(value, 2);
    if (!Number.isFinite(x) || !Number.isFinite(y))
      refuse(this.place, t`${JSON.stringify(value)} is not a pair of numbers.`, t`Export the file again.`);
    const pair = [x, y] as XY;
    if (pair.some((each) => Math.abs(each) > MOST_COORDINATE_M))
      refuse(this.place, t`${JSON.stringify(pair)} is too far out to be a position.`, t`Export the file again.`);
    return this.toPlane(pair, this.place);
  }
}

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
  return refuse({ file, line }, t`This is not valid GeoJSON.`, t`Export it from GIS again, as GeoJSON.`);
}

/** The positions in nested coordinates. A third number is an altitude, which says nothing of the first two. */
function pairsIn(value: unknown): XY[] {
  if (!Array.isArray(value)) return [];
  const [x, y] = value as unknown[];
  return typeof x === 'number' && typeof y === 'number' ? [[x, y]] : value.flatMap(pairsIn);
}

/** GeoJSON is longitude and latitude, unless it names another system or its numbers cannot be degrees. */
async function projectionOf(json: Json, file: string, crs: Crs | undefined, inputs: Inputs): Promise<ToPlane> {
  const declared = isObject(json.crs) ? JSON.stringify(json.crs) : undefined;
  const epsg = Number(/EPSG:+(?:[\d.]+:)?(\d+)/i.exec(declared ?? '')?.[1]);
  const fromDegrees: ToPlane = (point, place) => projectChecked(point, crs, place);
  if (declared?.includes('CRS84') || GEOGRAPHIC_EPSG.includes(epsg)) return fromDegrees;
  if (declared) {
    const own = await crsOf(epsg);
    if (!own)
      refuse({ file }, t`Its crs ${declared} is not known.`, t`Export it in EPSG:4326, or in ${translate(KNOWN_CRS)}.`);
    return toScenarioPlane(own, crs, file, inputs);
  }
  const pairs = featuresOf(json).flatMap(({ geometry }) => (isObject(geometry) ? pairsIn(geometry.coordinates) : []));
  // One mistyped number among degrees is refused where it stands, and must not turn the rest into metres.
  const inJapan = pairs.filter((pair) => couldBeDegrees(pair) && !pair.some(Number.isInteger));
  if (2 * inJapan.length > pairs.length || !pairs.some((pair) => pair.some((each) => Math.abs(each) > 180)))
    return fromDegrees;
  inputs.warnings.add(
    { file },
    t`Its coordinates cannot be degrees, so they are taken as the scenario's metres, east then north.`,
    t`Export it from GIS with its coordinate system to be sure.`,
  );
  return (point) => point;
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

/** Reads the features of a GeoJSON file that its `where` chooses. */
export async function readFeatures(ref: TableRef, crs: Crs | undefined, inputs: Inputs): Promise<Feature[]> {
  const { file, namedAt = { file } } = ref;
  const bytes = await inputs.bytes(file, namedAt);
  const key = `features ${file} ${crs?.epsg}`;
  const all = await inputs.once(key, async () => {
    const text = decodeText(bytes, file);
    const json = parseJson(text, file);
    const toPlane = await projectionOf(json, file, crs, inputs);
    const lines = featureLines(text);
    return mapAll(featuresOf(json), ({ properties, geometry }, i) => {
      const place = { file, line: lines[i] ?? 1, key: `feature ${i + 1}` };
      return new Feature(place, isObject(properties) ? properties : {}, isObject(geometry) ? geometry : {}, toPlane);
    });
  });
  if (all.length === 0) refuse({ file }, t`The file has no features.`, t`Export it again with its features.`);
  // Many sources may each choose from one file, so each choice is indexed once.
  let chosenBy = key;
  return Object.entries(ref.where ?? {}).reduce((features, [name, wanted]) => {
    const index = inputs.once(`${chosenBy} by ${name}`, () => new Labelled(features, (feature) => feature.label(name)));
    const chosen = index.find(String(wanted), namedAt, inputs.warnings);
    chosenBy += JSON.stringify([name, wanted]);
    if (chosen.length > 0) return chosen;
    const values = listSome(index.labels.filter(Boolean));
    const remedy = values ? t`Choose from ${values}.` : t`Check the name: no feature has a property "${name}".`;
    return refuse(namedAt, t`No feature of "${file}" has ${name} = ${wanted}.`, remedy);
  }, all);
}
