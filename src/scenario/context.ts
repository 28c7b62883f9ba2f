import type { Crs } from '../geometry/crs.js';
import { readFeatures } from '../geometry/geojson.js';
import { projectChecked } from '../geometry/lon-lat.js';
import type { Polygon, XY } from '../geometry/plane.js';
import { closeRing } from '../geometry/polygon.js';
import type { Inputs } from '../tables/files.js';
import type { Entry, TableSpec } from './entry.js';
import type { CaseSpec } from './schema.js';

/** What every part of a case is loaded with. */
export interface Context {
  root: Entry<CaseSpec>;
  inputs: Inputs;
  /** A promise, so that a faulty `crs` stops only what needs it. */
  crs(): Promise<Crs | undefined>;
}

export async function loadPosition(entry: Entry<XY | { lon: number; lat: number }>, context: Context): Promise<XY> {
  const at = entry.value;
  return 'lon' in at ? projectChecked([at.lon, at.lat], await context.crs(), entry.place) : at;
}

export async function loadPolygons(entry: Entry<XY[] | TableSpec>, context: Context): Promise<Polygon[]> {
  if (!entry.namesFile) return [[closeRing(entry.as<XY[]>().value)]];
  const features = await readFeatures(entry.tableRef(), await context.crs(), context.inputs);
  return features.flatMap((feature) => feature.polygons());
}
