// The parts of the schema for machinery, ships, stacks and dust, and for one-hour values.
import { z } from 'zod';
import { HAUL_SURFACES } from '../../../data/dust.js';
import { ENGINE_SUBSTANCES, TIERS } from '../../../data/machinery.js';
import { EMITTED, POLLUTANTS } from '../../../data/substances.js';
import { STABILITIES } from '../../../data/weather.js';
import { MOST_SPEED_MS } from '../../weather/shares.js';
import { concentration } from './observations.js';
import {
  gisFile,
  ground,
  inUnit,
  label,
  NO_UNIT,
  MOST_HEIGHT_M,
  polygon,
  position,
  recorded,
  someOf,
  sourceType,
  table,
  tableOrGisFile,
  xy,
} from './parts.js';

/** A bare number passes here, so that its missing unit is named when it is read. */
const quantity = label;

const rates = someOf(EMITTED, quantity.describe('a rate with its unit, such as 12 Nm3/day or 40 mg/s')).describe(
  'rates while working, such as { NOx: 12 Nm3/day, SPM: 40 mg/s }',
);
const count = inUnit(NO_UNIT).min(0).max(100_000).describe('how many work at once');
const name = label.optional().describe('its name, for the report');
const power = quantity.describe('the rated power, such as 104 kW or 2000 PS');

export const workUnit = z.strictObject({ name, count, emission: rates });

export const machine = z.strictObject({
  name,
  count,
  power,
  fuel_rate: quantity.optional().describe("the estimating tables' fuel rate, such as 0.175 L/kWh"),
  weighed_fuel_rate: quantity
    .optional()
    .describe('in place of `fuel_rate`, a rate that was weighed, such as 146 g/kWh'),
  tier: z
    .literal(TIERS)
    .describe('the exhaust tier: 2, 1 or none. For a later tier, write 2, with its own `factors` if they are known'),
  factors: z
    .union([
      someOf(
        ENGINE_SUBSTANCES,
        z
          .union([inUnit('g/kWh').positive().max(1000), recorded])
          .describe("the engine's factor in g/kWh, or { record: FILE }"),
      ).extend({
        cycle_fuel: z
          .union([inUnit('g/kWh').min(10).max(1000), recorded])
          .optional()
          .describe("the test cycle's fuel in g/kWh, or { record: FILE }"),
      }),
      recorded,
    ])
    .optional()
    .describe("g/kWh in place of the table's, or { record: FILE }"),
  sulphur_percent: inUnit('%').min(0).max(5).optional().describe("the fuel's sulphur in percent, for SO2"),
});

export const ship = z.strictObject({
  name,
  count,
  power,
  load: inUnit(NO_UNIT).min(0).max(1).describe('the load as a fraction of rated power, such as 0.61'),
  fuel: quantity.describe("one ship's fuel, such as 300 kg/h, or 170 g/PSh at its load").optional(),
  sulphur_percent: machine.shape.sulphur_percent,
  spm_g_per_kg: inUnit('g/kg').min(0).max(100).optional().describe('grams of SPM from a kilogram of fuel'),
});

export const oxygenPercent = inUnit('%')
  .min(0)
  .lt(21)
  .describe('the oxygen in percent of the dry gas, under the 21 of air');

export const stack = z.strictObject({
  wet_gas: quantity.describe('the flow of wet gas, such as 40000 Nm3/h'),
  temperature: inUnit('°C').min(0).max(1500).describe("the gas's temperature in °C"),
  dry_gas: quantity.describe('the flow of dry gas, for an emission in ppm or g/Nm3').optional(),
  diameter: inUnit('m')
    .positive()
    .max(100)
    .optional()
    .describe("the tip's inner diameter in metres, which turns on downwash"),
  exit_speed: inUnit('m/s')
    .min(0)
    .max(200)
    .optional()
    .describe('m/s; by default it follows from the gas and the diameter'),
  oxygen: z
    .strictObject({ actual: oxygenPercent, reference: oxygenPercent })
    .optional()
    .describe('where concentrations are stated at a reference oxygen: { actual: 8, reference: 12 }'),
});

const hours = z
  .union([z.string(), z.array(z.string()).min(1)])
  .optional()
  .describe('working hours such as [8-12, 13-17]; all if left out');
const group = label.optional().describe('a group; project if left out');

/** The keys that a row or feature of `from` may give for itself. */
export const perSource = z.strictObject({
  name,
  group,
  height: inUnit('m')
    .min(0.1)
    .max(MOST_HEIGHT_M)
    .optional()
    .describe("the exhaust's height above the ground in metres"),
  hours,
  days_per_year: inUnit(NO_UNIT).positive().max(366).optional().describe('working days a year; 365 if left out'),
  count: count.optional(),
  emission: rates.optional(),
});

const exhaust = {
  ...perSource.omit({ name: true }).shape,
  units: z
    .union([z.array(workUnit), table])
    .optional()
    .describe('work units [{ name, count, emission }], or a table of them'),
  machines: z
    .union([z.array(machine), table])
    .optional()
    .describe('machines [{ name, count, power, fuel_rate, tier }], or a table of them'),
  ships: z
    .union([z.array(ship), table])
    .optional()
    .describe('ships [{ name, count, power, load, fuel, sulphur_percent }], or a table of them'),
  stack: stack.partial().optional().describe('flue gas, for plume rise: { wet_gas, temperature, diameter }'),
  from: tableOrGisFile.optional().describe('a table, or a GIS or CAD file, with one source in each row or feature'),
  ground,
  joint_frequency: table.optional().describe("this source's own table of direction,speed,stability,frequency_percent"),
};

const path = z
  .union([z.array(xy).min(2), gisFile])
  .optional()
  .describe('a line as [[x, y], …] in metres, or a GIS or CAD file');

export const point = z.strictObject({ type: sourceType('point'), at: position.optional(), ...exhaust });
export const area = z.strictObject({ type: sourceType('area'), polygon: polygon.optional(), ...exhaust });
export const route = z.strictObject({ type: sourceType('route'), path, ...exhaust });
export type ExhaustSpec = Omit<
  z.infer<typeof point> & Omit<z.infer<typeof area> & Omit<z.infer<typeof route>, 'type'>, 'type'>,
  'type'
> & { type: 'point' | 'area' | 'route' };

export const dust = z.strictObject({
  type: sourceType('dust'),
  group,
  polygon: polygon.optional(),
  units: inUnit(NO_UNIT).min(0).max(100_000).optional().describe('the number of work units in the area'),
  path,
  vehicles_per_day: inUnit(NO_UNIT).min(0).max(1_000_000).optional().describe('vehicles a day on the haul road'),
  surface: z
    .enum(Object.keys(HAUL_SURFACES) as (keyof typeof HAUL_SURFACES)[])
    .optional()
    .describe('unpaved, steel-plates, watered, paved, tyre-wash; or give a'),
  width: inUnit('m').min(0.5).max(100).optional().describe("the haul road's width in metres; 3.5 if left out"),
  days_per_month: inUnit(NO_UNIT).min(0).max(31).describe('working days a month'),
  a: inUnit(NO_UNIT)
    .min(0)
    .max(1e7)
    .optional()
    .describe("the base dust fall (基準降下ばいじん量), in t/km2 for a unit's day or for one vehicle"),
  c: inUnit(NO_UNIT).min(0.5).max(5).optional().describe('the exponent of distance, such as 2'),
  hours,
  seasonal_rose: table.optional().describe("this source's own table of season,direction,frequency_percent,mean_speed"),
});
export type DustSpec = z.infer<typeof dust>;

const oneOrMore = <T extends z.ZodType>(item: T): z.ZodOptional<z.ZodUnion<readonly [T, z.ZodArray<T>]>> =>
  z.union([item, z.array(item).min(1)]).optional();

export const buildingEffect = z
  .enum(['downdraft', 'wake', 'none'])
  .describe('downdraft, wake or none: what buildings do to a plume');

export const buildings = z
  .record(
    z.string(),
    z.strictObject({
      polygon: polygon.optional(),
      from: gisFile.optional().describe('a GIS, CAD or CityGML file with one building in each feature'),
      height: z
        .union([inUnit('m').min(1).max(MOST_HEIGHT_M), z.string().min(1)])
        .optional()
        .describe(
          "the building's height in metres; with `from`, that of those with none, or the property that holds it",
        ),
    }),
  )
  .describe(
    'buildings by name, such as { plant: { polygon: [[-30, -20], [30, -20], [30, 20], [-30, 20]], height: 35 } }',
  );

export const conditionKeys = {
  kind: z
    .enum(['downwash', 'fumigation', 'coastal-fumigation'])
    .optional()
    .describe('downwash, fumigation or coastal-fumigation'),
  shore: inUnit('m')
    .min(0)
    .max(100_000)
    .optional()
    .describe('metres from the stacks to the shore, for coastal-fumigation'),
};

export const oneHourKeys = {
  direction: oneOrMore(z.union([z.string(), inUnit('°').min(0).max(360)])).describe(
    'a direction such as NNE, degrees, or a list; the worst if left out',
  ),
  speed: oneOrMore(inUnit('m/s').min(0).max(MOST_SPEED_MS)).describe('m/s, or a list; the worst if left out'),
  stability: oneOrMore(z.enum(STABILITIES)).describe('a class from A to G, or a list; the worst if left out'),
  speed_at: z
    .enum(['anemometer', 'source'])
    .optional()
    .describe('anemometer (the default) or source: where the speeds hold'),
  hour: z
    .string()
    .optional()
    .describe('one hour of the day, such as 8-9; if left out, every source works and each road has its busiest hour'),
  minutes: inUnit('min').min(1).max(60).optional().describe('the averaging time; 60 if left out'),
  lid: z
    .union([inUnit('m').min(10).max(5000), z.literal('effective-height')])
    .optional()
    .describe('the height of an inversion lid in metres, or effective-height'),
  building_effect: buildingEffect.optional(),
  background: someOf(POLLUTANTS, concentration)
    .optional()
    .describe('one-hour backgrounds, such as { NOx: 0.05, NO2: 0.03 }'),
  grid: z.boolean().optional().describe('true to compute one-hour values on the grid too'),
};
