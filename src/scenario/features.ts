// GIS and CAD files, as a scenario names them.
import type { Feature } from '../geometry/features/feature.js';
import type { FeatureRef } from '../geometry/features/layer.js';
import { holdsFeatures, readFeatures } from '../geometry/features/read.js';
import { t } from '../language.js';
import type { Entry } from '../tables/yaml/entry.js';
import type { Context } from './context.js';
import type { GisFileSpec } from './schema/parts.js';

type Keys = Partial<Exclude<GisFileSpec, string>>;

function keysOf<T>(entry: Entry<T>): Keys {
  const spec = entry.as<GisFileSpec>().value;
  return typeof spec === 'string' ? {} : spec;
}

/** Whether an entry names features, where it could also name a table or a picture. Those would ignore some keys. */
export function namesFeatures<T>(entry: Entry<T>): boolean {
  const { file } = entry.tableRef();
  if (holdsFeatures(file)) return true;
  const key = (['layer', 'crs', 'units', 'place'] as const).find((each) => keysOf(entry)[each] !== undefined);
  if (key) entry.refuse(t`\`${key}\` is for a GIS or CAD file, which "${file}" is not.`, t`Take it out.`);
  return false;
}

export async function loadFeatures<T>(
  entry: Entry<T>,
  context: Context,
  options?: Pick<FeatureRef, 'isEveryLayer'>,
): Promise<Feature[]> {
  const { layer, crs, units, place } = keysOf(entry);
  const ref: FeatureRef = {
    ...entry.tableRef(),
    ...options,
    layers: layer === undefined ? undefined : [layer].flat().map(String),
    epsg: crs === undefined ? undefined : Number(/\d+/.exec(String(crs))![0]),
    units,
    controls: place,
  };
  return readFeatures(ref, await context.crs(), context.inputs);
}
