import { type Place, refuse } from '../../faults.js';
import { t } from '../../language.js';
import { keyOf } from '../../tables/text.js';
import { MOST_COORDINATE_M, type Path, type Polygon, type XY } from '../plane.js';
import { closeRing } from '../polygon.js';
import { isObject, type Json, type Stored } from './layer.js';

export type ToPlane = (point: XY, place: Place) => XY;

/** One feature of a GIS or CAD file. Its coordinates come out in the scenario's metres. */
export class Feature {
  readonly place: Place;
  readonly properties: Json;
  private byKey?: Map<string, unknown>;

  constructor(
    private readonly stored: Stored,
    private readonly toPlane: ToPlane,
    /** In the file's own units. */
    private readonly mostCoordinate = MOST_COORDINATE_M,
  ) {
    this.place = stored.place;
    this.properties = stored.properties;
  }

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

  /** What `where` compares: a property, or else the kind of shape or what a drawing says of its entity. */
  choice(name: string): string {
    if (this.property(name) !== undefined) return this.label(name);
    if (name === 'shape') return /Point|Line|Polygon/.exec(this.type)?.[0].toLowerCase() ?? '';
    return new Map(Object.entries(this.stored.tags ?? {})).get(name) ?? '';
  }

  position(): XY {
    if (this.stored.centre) return this.point(this.stored.centre);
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
    const lines = this.stored.isAlsoLine ? this.list(this.stored.geometry.coordinates, 1) : this.parts('LineString');
    return lines.map((line) => this.list(line, 2).map((point) => this.point(point)));
  }

  polygons(): Polygon[] {
    return this.parts('Polygon').map((polygon) =>
      this.list(polygon, 1).map((ring) => closeRing(this.list(ring, 3).map((point) => this.point(point)))),
    );
  }

  /** Its lines or rings, to be drawn. Anything else has none. */
  outlines(): Path[] {
    const { type } = this;
    if (type === 'GeometryCollection') return this.members().flatMap((member) => member.outlines());
    return type.endsWith('LineString') ? this.lines() : type.endsWith('Polygon') ? this.polygons().flat() : [];
  }

  private get type(): string {
    return typeof this.stored.geometry.type === 'string' ? this.stored.geometry.type : '';
  }

  private members(): Feature[] {
    const { geometries } = this.stored.geometry;
    return (Array.isArray(geometries) ? geometries.filter(isObject) : []).map(
      (geometry) => new Feature({ ...this.stored, geometry }, this.toPlane),
    );
  }

  private parts(type: string): unknown[] {
    const { geometry, tags } = this.stored;
    if (this.type === type) return [geometry.coordinates];
    if (this.type === `Multi${type}`) return this.list(geometry.coordinates, 1);
    if (tags && type === 'Polygon')
      refuse(
        this.place,
        t`A closed shape is needed here, but this is not one.`,
        t`In CAD, join the outline into one closed polyline. To leave out what is not closed, add where: { shape: polygon }.`,
      );
    return refuse(
      this.place,
      t`A ${type} is needed here, but the geometry is ${JSON.stringify(geometry.type ?? null)}.`,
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
    const within = (point: XY, most: number): XY =>
      point.some((each) => Math.abs(each) > most)
        ? refuse(this.place, t`${JSON.stringify(pair)} is too far out to be a position.`, t`Export the file again.`)
        : point;
    return within(this.toPlane(within(pair, this.mostCoordinate), this.place), MOST_COORDINATE_M);
  }
}
