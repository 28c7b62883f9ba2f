// The parts of the schema that shape the maps and the report.
import { z } from 'zod';
import { FALL, POLLUTANTS } from '../../../data/substances.js';
import { asLabel } from '../../tables/yaml/labels.js';
import { featureKeys, inUnit, ITS_UNIT, label, someOf } from './parts.js';

const levels = z
  .array(inUnit(ITS_UNIT).positive())
  .min(1)
  .max(12)
  .describe('up to 12 contributions to draw contours at, such as [0.0005, 0.001]');

const file = z.string().min(1);
const credit = label.optional().describe('the source, as it is printed on each map');
const baseLayer = z.union([file, z.strictObject({ ...featureKeys, credit })]);
export type BaseLayerSpec = z.infer<typeof baseLayer>;

const tiles = z.strictObject({
  tiles: file.describe('gsi-pale, gsi-standard, the address of XYZ tiles, or a folder of them'),
  credit,
  max_zoom: z.int().min(0).max(24).optional().describe('the finest zoom to use, such as 16'),
});
export type TilesSpec = z.infer<typeof tiles>;

export const maps = z
  .strictObject({
    paper: z.enum(['A4', 'A3']).optional().describe('A4 or A3'),
    orientation: z.enum(['portrait', 'landscape']).optional().describe('portrait or landscape'),
    scale: z
      .union([z.int().min(1), z.string().regex(/^[1１]\s*[:：/／]\s*[1-9１-９][\d０-９,，]*$/)])
      .optional()
      .describe('a scale such as 1:5000'),
    style: z.enum(['filled', 'lines']).optional().describe('filled or lines'),
    formats: z
      .array(z.enum(['kml', 'dxf']))
      .optional()
      .describe('further formats for the contours, such as [kml, dxf]'),
    levels: someOf(
      [...POLLUTANTS, ...POLLUTANTS.flatMap((each) => [`${each}-one-hour`, `${each}-project`]), FALL],
      levels,
    )
      .optional()
      .describe('levels by map, such as { NO2: [0.0005, 0.001] }'),
    base: z
      .union([baseLayer, tiles, z.array(z.union([baseLayer, tiles]))])
      .optional()
      .describe(
        'a GeoTIFF, an image with a world file, or a GIS or CAD file, as FILE or { file, credit }; { tiles: gsi-pale }; or a list of them',
      ),
  })
  .describe('how maps are printed, such as { paper: A3, scale: 1:5000 }');
export type MapsSpec = z.infer<typeof maps>;

const decimals = z.int().min(0).max(10).describe('the number of decimal places');

const labels = z.union([label, z.array(label).min(1)]);

const factor = z.strictObject({
  groups: labels.optional().describe('its groups; if left out, its name is that of a group or of an inferred factor'),
  cases: labels.optional().describe('the cases in which those groups are this factor; all if left out'),
  mitigation: labels.optional().describe('your own words on mitigation (環境保全措置): a text, or a list of measures'),
});

export const report = z
  .strictObject({
    chapter: asLabel(
      z.union([z.int().min(1), z.number().positive(), z.string().regex(/^[\d０-９]+([-.－．][\d０-９]+){0,4}$/)]),
    )
      .optional()
      .describe('the number that headings and captions begin with, such as "6.1"'),
    factors: z
      .record(z.string(), factor)
      .optional()
      .describe("the chapter's impact factors by name and in order, such as { Stack: { groups: [project] } }"),
    comparison: z.boolean().optional().describe('false to leave out the comparison of cases'),
    decimals: someOf(
      POLLUTANTS,
      someOf(['annual', 'daily', 'one_hour'], decimals).describe(
        'decimal places of the annual mean, the daily value or one hour: { annual, daily, one_hour }',
      ),
    )
      .extend({
        [FALL]: z.strictObject({ monthly: decimals }).optional().describe('decimal places of dust fall: { monthly }'),
      })
      .optional()
      .describe('decimal places, such as { NO2: { annual: 4, daily: 3 } }'),
  })
  .describe('how the report is set, such as { chapter: "6.1" }');
