// What the reader of each format gives: GeoJSON's geometry, still in the file's own coordinates.
import type { Place } from '../../faults.js';
import type { LonLat } from '../crs.js';
import type { XY } from '../plane.js';
import type { TableRef } from '../../tables/sheet.js';

export type Json = Record<string, unknown>;

export const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export interface Stored {
  place: Place;
  properties: Json;
  geometry: Json;
  /** What a drawing says of an entity. `where` may choose by these, but they are not the user's data. */
  tags?: Record<string, string>;
  /** A closed polyline serves as a polygon or as a line. */
  isAlsoLine?: boolean;
  /** A circle serves as a point too. */
  centre?: XY;
}

/** A coordinate system as a file names it. With no code, it is one that is not known. */
export interface System {
  name: string;
  epsg?: number;
}

export interface Contents {
  format: 'geojson' | 'dxf' | 'gis';
  features: Stored[];
  system?: System;
  /** How many things were not read, by kind. */
  passedOver?: Map<string, number>;
  /** A drawing's $INSUNITS. */
  unitsCode?: number;
}

export interface Layer {
  name: string;
  read: () => Contents;
}

/** A point of a drawing, and where it truly is. */
export interface Control {
  drawing: XY;
  at: XY | { lon: LonLat[0]; lat: LonLat[1] };
}

/** Which file to read, which of its features, and what the file does not say of its coordinates. */
export interface FeatureRef extends TableRef {
  layers?: string[];
  epsg?: number;
  units?: 'm' | 'mm';
  controls?: readonly [Control, Control];
  /** Whether a file of several layers is read whole when none is chosen. */
  isEveryLayer?: boolean;
}

export const stemOf = (path: string): string => path.replace(/^.*[/\\]/, '').replace(/\.[^.]*$/, '');

/** The positions in nested coordinates. A third number is an altitude, which says nothing of the first two. */
function pairsIn(value: unknown): XY[] {
  if (!Array.isArray(value)) return [];
  const [x, y] = value as unknown[];
  return typeof x === 'number' && typeof y === 'number' ? [[x, y]] : value.flatMap(pairsIn);
}

export const positionsOf = (features: readonly Stored[]): XY[] =>
  features.flatMap(({ geometry }) => pairsIn(geometry.coordinates));

/** Several simple geometries as one. */
export function collected(parts: readonly Json[]): Json {
  if (parts.length <= 1) return parts[0] ?? {};
  const { type } = parts[0]!;
  return parts.every((part) => part.type === type) && /^(Point|LineString|Polygon)$/.test(String(type))
    ? { type: `Multi${String(type)}`, coordinates: parts.map(({ coordinates }) => coordinates) }
    : { type: 'GeometryCollection', geometries: parts };
}

export function tally(counts: Map<string, number>, kind: string): void {
  counts.set(kind, (counts.get(kind) ?? 0) + 1);
}
