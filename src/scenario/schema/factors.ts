import { z } from 'zod';
import { VEHICLE_TYPES, type VehicleType } from '../../../data/fleet.js';
import { EMITTED } from '../../../data/substances.js';
import { GRADIENT } from '../../../data/vehicles.js';
import { calendarYear, inUnit, recorded, someOf, table } from './parts.js';

export const factor = z
  .union([inUnit('g/km').min(0).max(1000), recorded])
  .describe('an emission factor in g/km for one vehicle, or { record: FILE }');

const kmH = inUnit('km/h').positive().max(200);
export const speed = z.union([kmH, z.array(kmH).length(24)]).describe('km/h, or 24 speeds from 0-1 to 23-24');

const slope = inUnit('%').min(-GRADIENT.mostPercent).max(GRADIENT.mostPercent);
export const gradient = z
  .union([slope, z.array(slope).length(2)])
  .describe('percent from -4 to 4, uphill positive; or [3, -3] for half the traffic each way');

const percent = inUnit('%').min(0).max(100).describe("the type's percent of the fleet");
const TYPES = Object.keys(VEHICLE_TYPES) as VehicleType[];

const classFleet = z
  .strictObject({
    types: someOf(
      TYPES,
      z
        .union([
          percent,
          z.strictObject({
            percent,
            tonnes: inUnit('t').positive().max(100).describe("one vehicle's weight in tonnes"),
          }),
        ])
        .describe("the type's percent of the fleet, or for goods vehicles { percent, tonnes }"),
    ).describe('percent by type; for goods vehicles { percent, tonnes }'),
    ages: z.array(percent).min(1).max(50).describe("percent of the fleet by age, from the year's own models back"),
  })
  .describe("a class's make-up: { types, ages }");
export type ClassFleetSpec = z.infer<typeof classFleet>;

export const factors = z
  .strictObject({
    ...someOf(
      EMITTED,
      someOf(['small', 'large'], factor).describe('factors in g/km for small and large vehicles: { small, large }'),
    ).shape,
    year: calendarYear.optional().describe("the year to look factors up for; by default the scenario's"),
    speed: z
      .union([speed, z.strictObject({ small: speed, large: speed })])
      .optional()
      .describe('km/h, 24 speeds from 0-1 to 23-24, or { small, large }'),
    gradient: gradient.optional(),
    table: table
      .optional()
      .describe('a table of year,speed,class and g/km by pollutant, in place of the built-in factors'),
    fleet: z
      .strictObject({
        small: classFleet,
        large: classFleet,
        hold_limits: z.boolean().optional().describe('true to keep the last legal limits for newer models'),
      })
      .optional()
      .describe('the fleet, for turnover: { small, large }'),
  })
  .describe(
    'factors in g/km, such as { NOx: { small: 0.048, large: 0.353 } }, or { year: 2030, speed: 40 } to look them up',
  );
export type FactorsSpec = z.infer<typeof factors>;
