import type { Crs } from '../geometry/crs.js';
import { readFeatures } from '../geometry/geojson.js';
import { projectChecked } from '../geometry/lon-lat.js';
import type { Polygon, XY } from '../geometry/plane.js';
import { closeRing } from '../geometry/polygon.js';
import type { Inputs } from '../tables/files.js';
import type { Entry, TableSpec } from './entry.js';
import type { Background, MeasuredBackground } from './model.js';
import type { CaseSpec } from './schema.js';

/** What every part of a case is loaded with. */
export interface Context {
  root: Entry<CaseSpec>;
  inputs: Inputs;
  /** A promise, so that a faulty `crs` stops only what needs it. */
  crs(): Promise<Crs | undefined>;
  /** The scenario's own background, which a receptor's overrides. */
  background(): Promise<Background>;
  /** Collects the backgrounds that come from measurements. */
  measured: MeasuredBackground[];
}

/** Refuses degrees written where metres belong, which shrink a whole site to a speck in Japan's range of them. */
export function inMetres<T extends readonly XY[]>(entry: Entry<T>): T {
  const points = entry.value;
  const isInJapan = (lon: number, lat: number): boolean => lon > 122 && lon < 154 && lat > 20 && lat < 46;
  const [x0, y0] = points[0]!;
  if ((isInJapan(x0, y0) || isInJapan(y0, x0)) && points.every(([x, y]) => Math.hypot(x - x0, y - y0) < 0.5)) {
    entry.refuse(
      'These look like longitude and latitude, but are read as metres.',
      'Give metres, or put the shape in a GeoJSON file.',
    );
  }
  return points;
}

export async function loadPosition(entry: Entry<XY | { lon: number; lat: number }>, context: Context): Promise<XY> {
  const at = entry.value;
  return 'lon' in at ? projectChecked([at.lon, at.lat], await context.crs(), entry.place) : at;
}

export async function loadPolygons(entry: Entry<XY[] | TableSpec>, context: Context): Promise<Polygon[]> {
  if (!entry.namesFile) return [[closeRing(inMetres(entry.as<XY[]>()))]];
  const features = await readFeatures(entry.tableRef(), await context.crs(), context.inputs);
  return features.flatMap((feature) => feature.polygons());
}
