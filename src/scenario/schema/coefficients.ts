// The coefficients that a scenario may set in place of the built-in ones.
import { z } from 'zod';
import { type Recalled, WHOLE_CLASSES } from '../../../data/point.js';
import { EMITTED, substanceOf } from '../../../data/substances.js';
import { SPEED_CLASSES } from '../../../data/weather.js';
import { MOST_SPEED_MS } from '../../weather/shares.js';
import { stabilityTable } from './observations.js';
import { inUnit, NO_UNIT, someOf } from './parts.js';

const factor = (unit = NO_UNIT): z.ZodNumber => inUnit(unit).min(1e-6).max(10_000);
const exponent = inUnit(NO_UNIT).positive().max(3);
const share = inUnit(NO_UNIT).min(0).max(1);

const recalled = {
  gas_density: factor('g/Nm³').describe('the density of flue gas in g/Nm3, for its heat'),
  gas_specific_heat: factor('cal/g·K').describe('the specific heat of flue gas in cal/g·K'),
  air_temperature: factor('°C').describe("the air's temperature in °C, for the heat of flue gas"),
  briggs_factor: factor().describe("the factor of Briggs's rise in calm"),
  gradient_day: factor('K/m').describe('the gradient of potential temperature by day in K/m'),
  gradient_night: factor('K/m').describe('the gradient of potential temperature by night in K/m'),
  weak_rise_speed: factor('m/s').describe("the speed in m/s at which weak wind's rise meets CONCAWE's"),
  concawe_from: z.literal([1, 2]).describe("1 or 2, the speed in m/s from which CONCAWE's rise is used"),
  downdraft_loss: share.describe('the part of the rise that is lost in a downdraft'),
  downdraft_slope: factor().describe("how fast a downdraft's loss falls with the stack's height over the building's"),
  wake_sigma_y_ratio: factor().describe("the stack's height over the building's, up to which a wake widens σy"),
  no2_alpha_stacks: share.describe("the exponential model's α for stacks and ships"),
  no2_gamma_stacks: factor().describe("the exponential model's γ for stacks and ships"),
  no2_alpha_vehicles: share.describe("the exponential model's α for vehicles and machinery"),
  no2_gamma_vehicles: factor().describe("the exponential model's γ for vehicles and machinery"),
  no2_beta: factor().describe("the exponential model's β by day"),
  averaging_exponent: exponent.describe('the power of the averaging time by which σy grows'),
  ship_nox_factor: factor().describe("the factor of a ship's NOx in Nm3/h"),
  ship_nox_exponent: exponent.describe("the power of PS × load in a ship's NOx"),
} satisfies Record<keyof Recalled, z.ZodType<number>>;

const pieces = z
  .array(z.tuple([z.number().positive().max(3), z.number().min(1e-6).max(10), z.number().positive().optional()]))
  .min(1)
  .describe('σy = g·x^a by class, as [[a, g, up to x], …, [a, g]]');

export const coefficients = z
  .strictObject({
    ml_per_gram: someOf(
      EMITTED.filter((each) => substanceOf(each).form === 'gas'),
      inUnit('ml/g').min(1).max(20_000).describe('the volume of a gram of the gas in ml'),
    ).describe("gases' volumes by mass, such as { CO: 859 }"),
    stability_by_radiation: stabilityTable,
    ...recalled,
    sigma_y: someOf(WHOLE_CLASSES, pieces).describe(pieces.description!),
    class_speeds: z
      .array(inUnit('m/s').min(0).max(MOST_SPEED_MS))
      .length(SPEED_CLASSES.length)
      .describe('the speeds that the 8 classes stand for, from calm up'),
  })
  .partial()
  .describe('coefficients to use in place of the built-in ones, such as { ml_per_gram: { CO: 859 } }');
