// Pieces that several parts of the schema share. A description is the editor's help, the reference's line and a
// fault's remedy.
// The schema only checks: defaults are applied when a case is loaded.
import { z } from 'zod';
import { RECORD_NAME } from '../../emissions/recorded.js';
import { MOST_COORDINATE_M } from '../../geometry/plane.js';
import { asLabel } from '../../tables/yaml/labels.js';

export const MOST_HEIGHT_M = 1000;

/** The unit of a plain number, and that of a concentration, which is its substance's own. */
export const NO_UNIT = '';
export const ITS_UNIT = 'substance';

/** A number whose unit the editor's form shows. */
export const inUnit = (unit: string): z.ZodNumber => z.number().meta({ unit });

export const coordinate = inUnit('m').min(-MOST_COORDINATE_M).max(MOST_COORDINATE_M);

export const xy = z.tuple([coordinate, coordinate]).describe('a position [x, y] in metres, east then north');

export const position = z
  .union([
    xy,
    z.strictObject({
      lon: inUnit('°').min(-180).max(180).describe('the longitude in degrees east'),
      lat: inUnit('°').min(-90).max(90).describe('the latitude in degrees north'),
    }),
  ])
  .describe('a position [x, y] in metres, east then north, or { lon, lat } in degrees');

export const label = asLabel(z.union([z.string().min(1), z.number()]));

export const sourceType = <T extends string>(name: T): z.ZodLiteral<T> =>
  z.literal(name).describe('the kind of source: road, network, point, area, route, dust or car-park');

export const calendarYear = z.int().min(1900).max(2200);

export const heightM = inUnit('m').min(0).max(MOST_HEIGHT_M);

export const ground = inUnit('m')
  .min(-500)
  .max(9000)
  .optional()
  .describe("the ground's height above sea level in metres, in place of the elevation data's");

export const epsgCode = z.union([z.string().regex(/^EPSG:\s*\d+$/i), z.int()]);

const fileName = z.string().min(1).describe("a file's path, from the scenario's folder");
const where = z.record(z.string(), label).describe('the values that the wanted rows hold, such as { road: no3 }');

export const tableKeys = {
  file: fileName,
  sheet: label.optional().describe("the name of a workbook's sheet"),
  where: where.optional(),
};

export const table = z.union([fileName, z.strictObject(tableKeys)]);

const control = z.strictObject({
  drawing: z.tuple([z.number(), z.number()]).describe("a point [x, y] in the drawing's own coordinates"),
  at: position,
});

export const featureKeys = {
  file: fileName,
  layer: z
    .union([label, z.array(label).min(1)])
    .optional()
    .describe("a layer's name, or a list of them"),
  where: where.optional(),
  crs: epsgCode.optional().describe('the coordinate system of a file that names none, such as EPSG:6677'),
  units: z.enum(['m', 'mm']).optional().describe("a DXF's units: m or mm"),
  place: z
    .tuple([control, control])
    .optional()
    .describe('two points of a DXF with their true positions, as [{ drawing: [x, y], at: [x, y] }, { … }]'),
};

export const gisFile = z.union([fileName, z.strictObject(featureKeys)]);
export type GisFileSpec = z.infer<typeof gisFile>;

export const tableOrGisFile = z.union([fileName, z.strictObject({ ...tableKeys, ...featureKeys })]);

export const polygon = z
  .union([z.array(xy).min(3), z.array(z.array(xy).min(3)).min(1), gisFile])
  .describe(
    'three or more corners [[x, y], …] in metres; a list of such rings, the first outside and the rest holes; or a GIS or CAD file',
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
