import { z } from 'zod';
import { FILTER_DENSITIES } from '../air.js';
import { amount, tableFile } from '../amounts.js';

const pressure = amount.describe('an absolute pressure, such as 100.2 kPa');
const temperature = amount.describe('a temperature, such as 298 K or 25 °C');
const volume = amount.describe('a volume at 293 K and 101.3 kPa, such as 900 L');
const mass = amount.describe('a mass, such as 1250 kg');
const distance = amount.describe('a distance, such as 8.172 km');

const calibration = { flow: amount, pressure, temperature, inlet_pressure: pressure, inlet_temperature: temperature };
const coefficient = z.number().positive().optional();

const meter = z.strictObject({
  pump: z.strictObject({ displacement: amount, revolutions: z.number().positive(), pressure, temperature }).optional(),
  critical_venturi: z
    .strictObject({ coefficient, calibration: z.strictObject(calibration).optional(), series: tableFile })
    .optional(),
  subsonic_venturi: z
    .strictObject({
      throat: amount,
      pipe: amount,
      coefficient,
      calibration: z.strictObject({ ...calibration, pressure_drop: amount }).optional(),
      series: tableFile,
    })
    .optional(),
});
export type MeterSpec = z.infer<typeof meter>;

const bag = z
  .strictObject({ CO2: amount, CO: amount, THC: amount, NOx: amount, CH4: amount.optional() })
  .describe('concentrations, such as { CO2: 1.05 %, CO: 25 ppm, THC: 9 ppmC, NOx: 1.6 ppm }');

const weighings = { before: amount, after: amount };
const room = z.strictObject({ pressure, temperature });
const filter = z.strictObject({ ...weighings, volume });
export type FilterSpec = z.infer<typeof filter>;

const efficiency = z.number().min(0).max(1).describe('a fraction from 0 to 1');

/** One drive of the cycle. */
const run = z
  .strictObject({
    dilute_volume: z.union([amount, meter]).describe('L/km, or one of pump, critical_venturi and subsonic_venturi'),
    distance,
    humidity: z
      .union([amount, z.strictObject({ dry_bulb: temperature, wet_bulb: temperature, pressure })])
      .describe('g/kg, or { dry_bulb, wet_bulb, pressure }'),
    exhaust: bag,
    dilution_air: bag,
    co_absorbent: z.strictObject({ relative_humidity: amount }),
    methane: z
      .union([
        z.strictObject({ response: z.number().min(0.5).max(2) }),
        z.strictObject({ methane_efficiency: efficiency, ethane_efficiency: efficiency }),
      ])
      .describe('{ response } for a chromatograph, or { methane_efficiency, ethane_efficiency } for a cutter'),
    pm: z
      .strictObject({
        ...filter.shape,
        secondary_air: volume.optional(),
        returned: z.boolean().optional().describe('true if the filtered sample went back into the tunnel, or false'),
        background: filter.optional(),
        medium: z
          .enum(Object.keys(FILTER_DENSITIES) as (keyof typeof FILTER_DENSITIES)[])
          .describe('glass-fibre, ptfe-pmp-ring or ptfe-ptfe-ring'),
        weight_density: amount.optional(),
        room,
        room_after: room.optional(),
        reference_changes: z.array(amount).length(2).optional(),
      })
      .describe('the filter: { before, after, volume, medium, room }'),
    trace: tableFile.describe('a table of time,speed'),
    hybrid: z
      .strictObject({ balance: amount, tests: tableFile, uncorrected: z.array(z.string()).optional() })
      .describe("{ balance, tests }: this run's Ah, and a table of balance and g/km"),
  })
  .partial();
export type RunSpec = z.infer<typeof run>;
export const RUN_KEYS = run.keyof().options;

const roadLoad = z
  .strictObject({
    coast_down: tableFile.optional(),
    wheel_torque: tableFile.optional(),
    mass,
    kerb_mass: mass.optional(),
    rotating_mass: mass.optional(),
    tyre_radius: amount.optional(),
    wheel_frequency: amount.optional(),
    temperature,
    pressure,
    wind: z.strictObject({ along: amount, across: amount }),
  })
  .describe(
    'a table as coast_down or wheel_torque, with mass, kerb_mass, temperature, pressure and wind: { along, across }',
  );
export type RoadLoadSpec = z.infer<typeof roadLoad>;

const period = z.strictObject({ distance, results: tableFile });

export const lightVehicleRecord = z
  .strictObject({
    format: z.literal(1).describe('1, the version of the record format'),
    procedure: z.literal('light-vehicle'),
    title: z.string().optional(),
    fuel: z.enum(['petrol', 'diesel', 'lpg', 'cng']).describe('petrol, diesel, lpg or cng'),
    cycle: z
      .enum(['JC08', 'WLTC-1', 'WLTC-2', 'WLTC-3a', 'WLTC-3b'])
      .describe('JC08, WLTC-1, WLTC-2, WLTC-3a or WLTC-3b'),
    target: tableFile.optional().describe('a table of time,speed'),
    ...run.shape,
    cold: run.optional(),
    hot: run.optional(),
    regeneration: z
      .strictObject({ normal: period, regenerating: period })
      .optional()
      .describe('normal and regenerating, each as { distance, results }'),
    idle: z
      .strictObject({ CO: amount, HC: amount, CO2: amount, secondary_air: z.boolean() })
      .optional()
      .describe('{ CO, HC, CO2, secondary_air }'),
    road_load: roadLoad.optional(),
  })
  .describe("a value as the manual's page on exhaust tests shows it");
export type LightVehicleSpec = z.infer<typeof lightVehicleRecord>;
