// Pieces that several parts of the schema share. A description is both an editor's help and a fault's remedy.
// The schema only checks: defaults are applied when a case is loaded.
import { z } from 'zod';
import { RECORD_NAME } from '../../emissions/recorded.js';
import { MOST_COORDINATE_M } from '../../geometry/plane.js';
import { asLabel } from '../../tables/yaml/labels.js';

export const MOST_HEIGHT_M = 1000;

export const coordinate = z.number().min(-MOST_COORDINATE_M).max(MOST_COORDINATE_M);

export const xy = z.tuple([coordinate, coordinate]).describe('a position [x, y] in metres, east then north');

export const position = z
  .union([xy, z.strictObject({ lon: z.number().min(-180).max(180), lat: z.number().min(-90).max(90) })])
  .describe('a position [x, y] in metres, east then north, or { lon, lat } in degrees');

export const label = asLabel(z.union([z.string().min(1), z.number()]));

export const calendarYear = z.int().min(1900).max(2200);

export const heightM = z.number().min(0).max(MOST_HEIGHT_M);

export const ground = z
  .number()
  .min(-500)
  .max(9000)
  .optional()
  .describe("the ground's height above sea level in metres, in place of the elevation data's");

const fileName = z.string().min(1).describe("a file's path, from the scenario's folder");
const where = z.record(z.string(), label).describe('the values that the wanted rows hold, such as { road: no3 }');

export const tableKeys = {
  file: fileName,
  sheet: label.optional().describe("the name of a workbook's sheet"),
  where: where.optional(),
};

export const table = z.union([fileName, z.strictObject(tableKeys)]);

export const geojson = z.union([fileName, z.strictObject({ file: fileName, where: where.optional() })]);

export const polygon = z
  .union([z.array(xy).min(3), z.array(z.array(xy).min(3)).min(1), geojson])
  .describe(
    'three or more corners [[x, y], …] in metres; a list of such rings, the first outside and the rest holes; or a GeoJSON file',
  );

/** A map with any of these keys, all with one kind of value. */
export function someOf<K extends string, T extends z.ZodType>(
  keys: readonly K[],
  value: T,
): z.ZodObject<Record<K, z.ZodOptional<T>>, z.core.$strict> {
  return z.strictObject(Object.fromEntries(keys.map((key) => [key, value.optional()])) as Record<K, z.ZodOptional<T>>);
}

/** A test record in place of a factor. */
export const recorded = z.union([z.string().regex(RECORD_NAME), z.strictObject({ record: fileName })]);
export type Recorded = z.infer<typeof recorded>;

export const recordName = (spec: Recorded): string => (typeof spec === 'string' ? spec : spec.record);
