import { z } from 'zod';
import { EMITTED } from '../../../data/substances.js';
import { factors } from './factors.js';
import { ground, inUnit, label, NO_UNIT, polygon, someOf, sourceType } from './parts.js';
import { orByDay, traffic } from './traffic.js';
import { area, perSource } from './works.js';

const orByClass = <T extends z.ZodType>(value: T): z.ZodUnion<readonly [T, z.ZodObject<{ small: T; large: T }>]> =>
  z.union([value, z.strictObject({ small: value, large: value })]);

const exhaustHeight = perSource.shape.height.unwrap();

const level = z.strictObject({
  height: exhaustHeight.describe("the exhaust's height above the ground in metres"),
  spaces: inUnit(NO_UNIT).positive().max(100_000).describe('its parking spaces, by which the levels share the visits'),
  polygon: polygon.optional(),
});

const idling = z.strictObject({
  minutes: orByClass(inUnit('min').min(0).max(1440).describe('minutes of idling on one visit')).describe(
    'minutes of idling on one visit, or { small, large }',
  ),
  ...someOf(
    EMITTED,
    someOf(['small', 'large'], label.describe("one vehicle's rate, such as 0.02 g/min")).describe(
      'rates while idling, for small and large vehicles: { small, large }',
    ),
  ).shape,
});

export const carPark = z.strictObject({
  type: sourceType('car-park'),
  ground,
  polygon,
  height: z
    .union([exhaustHeight, z.array(exhaustHeight).min(1).max(50)])
    .optional()
    .describe(
      "the exhaust's height above the ground in metres, 1 if left out; or one for each of several equal levels",
    ),
  levels: z
    .array(level)
    .min(1)
    .max(50)
    .optional()
    .describe('levels that differ, such as [{ height: 1, spaces: 120 }, { height: 7, spaces: 80 }]'),
  traffic: z
    .record(z.string(), orByDay(traffic))
    .describe("visits an hour for each group, in any of a road's forms, such as { project: visits.csv }"),
  distance: orByClass(inUnit('m').min(0).max(20_000).describe('metres driven on one visit')).describe(
    'metres driven on one visit, in and out together, or { small, large }',
  ),
  factors,
  idling: idling.optional().describe('such as { minutes: 2, NOx: { small: 0.02 g/min, large: 0.4 g/min } }'),
  days_per_year: perSource.shape.days_per_year,
  joint_frequency: area.shape.joint_frequency,
});
export type CarParkSpec = z.infer<typeof carPark>;
