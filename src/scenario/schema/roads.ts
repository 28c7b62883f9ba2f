import { z } from 'zod';
import { ROUGHNESS_M } from '../../../data/similarity.js';
import { STRUCTURES } from '../../emissions/road-emission.js';
import { factors } from './factors.js';
import { gisFile, heightM, inUnit, someOf, sourceType, table, xy } from './parts.js';
import { census, orByDay, profile, traffic, trafficTableKeys } from './traffic.js';

export const crossSection = z.strictObject({
  width: inUnit('m').min(1).max(100).describe("the carriageway's width in metres (車道部幅員), such as 6.8"),
  height: heightM.optional().describe('the source height above the ground in metres; it wins over `structure`'),
  structure: z
    .enum(STRUCTURES)
    .optional()
    .describe('at-grade, embankment, cut or viaduct, the words for 平面, 盛土, 切土 and 高架'),
  structure_height: heightM
    .optional()
    .describe("an embankment's height, or the height of a viaduct's top edge, in metres above the ground"),
  barrier: z
    .union([z.boolean(), inUnit('m').min(0).max(30)])
    .optional()
    .describe("a noise barrier's height in metres; or false; or true for one of 3 m or more, with `height`"),
});
export type CrossSection = z.infer<typeof crossSection>;

const method = <T extends string>(name: T): z.ZodLiteral<T> =>
  z.literal(name).describe("manual for the road manual's formula, or similarity");

const similarity = z.strictObject({
  method: method('similarity'),
  roughness: inUnit('m')
    .min(ROUGHNESS_M.least)
    .max(ROUGHNESS_M.most)
    .describe('the roughness length in metres, from 0.001 to 1: about 0.03 for grass, 0.1 for fields and 1 for a town'),
  initial_spread: inUnit('m')
    .min(0)
    .max(20)
    .optional()
    .describe("the initial vertical spread in metres; the manual's 1.5, or 4 with a barrier, if left out"),
});
export type SimilaritySpec = z.infer<typeof similarity>;

export const roadModel = z
  .union([
    z.literal('manual'),
    z.discriminatedUnion('method', [
      similarity,
      // A case that goes back to the manual's formula still inherits the other keys, which then do nothing.
      similarity.partial().extend({ method: method('manual') }),
    ]),
  ])
  .describe("manual for the road manual's formula, which is the default; or { method: similarity, roughness: 0.1 }");

const windByHour = table.optional().describe("this source's own table of hour,direction,frequency_percent,mean_speed");

export const road = z.strictObject({
  type: sourceType('road'),
  path: z
    .union([z.array(xy).min(2), gisFile])
    .describe('the centre line as [[x, y], …] in metres, or a GIS or CAD file'),
  ...crossSection.shape,
  factors,
  traffic: z
    .record(z.string(), orByDay(traffic))
    .describe('one table of hour,small,large for each group, such as { existing: existing.csv }'),
  wind_by_hour: windByHour,
});
export type RoadSpec = z.infer<typeof road>;

const property = z.string().min(1).describe('the name of a property of the links');

export const network = z.strictObject({
  type: sourceType('network'),
  links: gisFile.describe('a GIS or CAD file with one line for each link'),
  ...crossSection.partial().shape,
  properties: someOf(['name', 'speed', 'gradient', ...crossSection.keyof().options], property)
    .optional()
    .describe("the links' own names for these properties, such as { width: 幅員 }"),
  factors: factors.optional(),
  traffic: z
    .record(
      z.string(),
      orByDay(
        z
          .union([
            z.strictObject({ small: property, large: property, profile }),
            z.strictObject({
              ...trafficTableKeys,
              key: property.describe('the property, and column, that names each link'),
            }),
            census.extend({
              section: property.describe("the links' property that holds 交通量調査単位区間番号"),
              city: census.shape.city.describe("the code 都道府県指定市コード, or the links' property that holds it"),
              profile,
            }),
          ])
          .describe(
            '{ small, large } naming properties of the links, { file, key } for a table of all links, or { census, section }',
          ),
      ),
    )
    .describe('for each group, where its traffic is found'),
  wind_by_hour: windByHour,
});
export type NetworkSpec = z.infer<typeof network>;
