// The keys of an engine's test record.
import { z } from 'zod';
import type { Entry } from '../../tables/yaml/entry.js';
import { amount, tableFile } from '../amounts.js';

const measured = amount.describe('a number with its unit, such as 99.5 kPa or 25 °C');
const maybe = measured.optional();
const table = tableFile.describe('the name of a CSV or Excel table');
const share = z.number().min(0).max(1).describe('a fraction from 0 to 1');
const count = z.int().min(1).describe('a number of tests, from 1 up');
const state = z.strictObject({ pressure: measured, temperature: measured }).describe('a pressure and a temperature');
const water = { humidity: maybe, dew_point: maybe, relative_humidity: maybe, temperature: maybe };
const gases = z.strictObject({ CO2: maybe, CO: maybe, THC: maybe, CH4: maybe, NOx: maybe });
const weights = { before: measured, after: measured };

const drift = z
  .strictObject({
    span_gas: measured,
    zero_gas: maybe,
    zero_before: maybe,
    span_before: maybe,
    zero_after: measured,
    span_after: measured,
    standard: maybe,
  })
  .optional();

const pm = z.strictObject({
  medium: z
    .enum(['glass-fibre', 'ptfe-pmp-ring', 'ptfe-ptfe-ring'])
    .describe('glass-fibre, ptfe-pmp-ring or ptfe-ptfe-ring'),
  weight_density: maybe,
  room_before: state,
  room_after: state,
  filter: z.strictObject(weights).optional(),
  sample: maybe,
  secondary_air: maybe,
  partial_flow: z.strictObject({ exhaust: measured, tunnel: measured }).optional(),
  background: z.strictObject({ ...weights, sample: measured }).optional(),
});

const run = z
  .strictObject({
    table,
    intake_air: z
      .strictObject({ pressure: measured, ...water, CO2: maybe })
      .describe("the intake air's pressure and humidity"),
    dilution_air: z.strictObject({ ...water, ...gases.shape }).optional(),
    bag: gases.optional(),
    thc_contamination: maybe,
    drift: z.strictObject({ CO2: drift, CO: drift, THC: drift, CH4: drift, NOx: drift }).optional(),
    pm: pm.optional(),
  })
  .describe('a run, with its table and intake_air');

const regenerated = z.strictObject({ normal: measured, regenerating: measured }).optional();

export const recordSchema = z
  .strictObject({
    format: z.literal(1).describe('the number 1'),
    procedure: z.literal('off-road-engine'),
    fuel: z.literal('diesel').describe('diesel, the only fuel of this procedure'),
    fuel_atoms: z
      .strictObject({ H: z.number().min(1.4).max(2.3), O: z.number().min(0).max(0.2) })
      .describe('the atoms of H and O to one of carbon, such as { H: 1.85, O: 0 }')
      .optional(),
    cycle: z.enum(['8-mode', 'ramped-modal', 'NRTC']).describe('8-mode, ramped-modal or NRTC'),
    method: z.enum(['mass', 'molar']).describe('mass or molar'),
    sampling: z.enum(['raw', 'dilute']).describe('raw or dilute'),
    exhaust_flow: z
      .enum(['measured', 'air-and-fuel', 'air', 'fuel', 'tracer'])
      .describe('measured, air-and-fuel, air, fuel or tracer')
      .optional(),
    tracer: z.strictObject({ flow: measured, background: measured }).optional(),
    density_ratios: z.enum(['tabulated', 'calculated']).describe('tabulated or calculated').optional(),
    measured_dry: z
      .array(z.enum(['CO2', 'CO', 'NOx']))
      .describe('a list of those of CO2, CO and NOx that were dried, or []'),
    chiller_dew_point: maybe,
    methane: z
      .strictObject({
        by: z
          .enum(['chromatograph', 'cutter-methane', 'bypass-propane', 'bypass-methane'])
          .describe('chromatograph, cutter-methane, bypass-propane or bypass-methane'),
        response_factor: z
          .number()
          .min(0.8)
          .max(1.5)
          .describe("the THC analyser's response to methane, such as 1.05")
          .optional(),
        methane_penetration: share.optional(),
        ethane_penetration: share.optional(),
      })
      .optional(),
    engine: z
      .strictObject({
        full_load: table,
        idle_speed: measured,
        idle_tolerance: maybe,
        intermediate_speed: maybe,
        rated_speed: maybe,
        reference_speed: maybe,
      })
      .optional(),
    flow_meter: z
      .strictObject({
        kind: z.enum(['PDP', 'CFV', 'SSV']).describe('PDP, CFV or SSV'),
        calibration: table,
        calibration_humidity: maybe,
        throat_diameter: maybe,
        inlet_diameter: maybe,
      })
      .optional(),
    test: run.optional(),
    cold: run.optional(),
    hot: run.optional(),
    regeneration: z
      .strictObject({
        form: z.enum(['multiplicative', 'additive']).describe('multiplicative or additive'),
        occurred: z.boolean().describe('true if the device regenerated in this test, or else false'),
        normal_tests: count,
        regenerating_tests: count,
        emissions: z
          .strictObject({
            CO: regenerated,
            THC: regenerated,
            NMHC: regenerated,
            NOx: regenerated,
            CO2: regenerated,
            PM: regenerated,
          })
          .describe('each emission with its normal and regenerating g/kWh'),
      })
      .optional(),
    leak: z
      .strictObject({ volume: measured, duration: measured, sample_flow: measured, before: state, after: state })
      .optional(),
    quench: z
      .strictObject({
        NO_dry: measured,
        NO_wet: measured,
        water: measured,
        water_expected: measured,
        NO_span: measured,
        CO2_span: measured,
        NO_blended: measured,
        CO2_blended: measured,
        CO2_expected: measured,
      })
      .optional(),
  })
  .describe('the keys that docs/engine-test.md lists');

export type EngineRecord = z.infer<typeof recordSchema>;
export type RecordEntry = Entry<EngineRecord>;
export type RunEntry = Entry<EngineRecord['test']>;
