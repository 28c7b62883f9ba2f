import { z } from 'zod';
import { MOST_VEHICLES_AN_HOUR } from '../../emissions/traffic-table.js';
import { inUnit, label, NO_UNIT, table, tableKeys } from './parts.js';

const daily = inUnit(NO_UNIT).min(0).max(1_000_000);

export const vehicles = z
  .union([z.array(inUnit(NO_UNIT).min(0).max(MOST_VEHICLES_AN_HOUR)).length(24), daily])
  .describe("24 hourly counts from 0-1 to 23-24, or a day's total with `profile`");

export const census = z.strictObject({
  census: table.describe("the national census's hourly file, such as zkntrf13.csv"),
  city: label.optional().describe('the code 都道府県指定市コード, such as 13100'),
  section: label.describe('the number 交通量調査単位区間番号'),
});
export type CensusSpec = z.infer<typeof census>;

const profileSpec = z.union([table, census]);
export type ProfileSpec = z.infer<typeof profileSpec>;

export const profile = profileSpec
  .optional()
  .describe('a table of hour,percent, or { census, city, section } counted for 24 hours');

export const trafficTableKeys = {
  ...tableKeys,
  motorcycles: z
    .enum(['small', 'exclude'])
    .optional()
    .describe('small to count motorcycles as small vehicles, or exclude'),
};

export const traffic = z
  .union([
    tableKeys.file,
    z.strictObject(trafficTableKeys),
    z.strictObject({
      small: vehicles.describe("small vehicles: 24 hourly counts from 0-1 to 23-24, or a day's total with `profile`"),
      large: vehicles.describe("large vehicles: 24 hourly counts from 0-1 to 23-24, or a day's total with `profile`"),
      profile,
    }),
    z.strictObject({
      daily: daily.describe(
        'vehicles a day in both directions; for a car park, visits, each of which is the way in and out together',
      ),
      large_percent: inUnit('%').min(0).max(100).describe('the share of large vehicles in percent (大型車混入率)'),
      profile,
    }),
    census.extend({ profile }),
  ])
  .describe(
    'a table of hour,small,large; { small, large }; { daily, large_percent, profile }; or { census, city, section }',
  );
export type TrafficSpec = z.infer<typeof traffic>;

/** Traffic in one of its forms, or a weekday's and a holiday's to be weighted. */
export function orByDay<T extends z.ZodType>(day: T): z.ZodType<z.infer<T>> {
  const holidays = inUnit(NO_UNIT).min(0).max(365).describe('the number of holidays in a year, such as 120');
  return z
    .union([day, z.strictObject({ weekday: day, holiday: day, holidays_per_year: holidays })])
    .describe(day.description!) as z.ZodType<z.infer<T>>;
}
