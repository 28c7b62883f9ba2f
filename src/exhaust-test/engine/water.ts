// Water in air. It is carried as a mole fraction of the wet air.
import { MOLAR_MASS } from '../../../data/engine-test.js';
import { t } from '../../language.js';
import type { Entry } from '../../tables/yaml/entry.js';
import { type AmountEntry, amountOf, kelvinOf, PERCENT } from '../amounts.js';
import { unused } from './keys.js';

const WATER_TO_AIR_G_KG = (1000 * MOLAR_MASS.water) / MOLAR_MASS.air;

/**
 * Saturation pressure over water in kPa (Attachment 43; read), with θ = T/273.16 K: log p = 10.79574·(1 − 1/θ)
 * − 5.028·log θ + 1.50475·10⁻⁴·(1 − 10^(−8.2969·(θ − 1))) + 0.42873·10⁻³·(10^(4.76955·(1 − 1/θ)) − 1) − 0.2138602.
 */
export function vapourKPa(kelvin: number): number {
  const theta = kelvin / 273.16;
  return (
    10 **
    (10.79574 * (1 - 1 / theta) -
      5.028 * Math.log10(theta) +
      1.50475e-4 * (1 - 10 ** (-8.2969 * (theta - 1))) +
      0.42873e-3 * (10 ** (4.76955 * (1 - 1 / theta)) - 1) -
      0.2138602)
  );
}

/** Humid air in g/mol (Attachment 43; read): M = Mair·(1 − x) + MH2O·x. */
export function humidAirGMol(water: number): number {
  return MOLAR_MASS.air * (1 - water) + MOLAR_MASS.water * water;
}

/** Grams of water to a kg of dry air, by definition: H = 1000·(MH2O/Mair)·x/(1 − x). */
export function humidityOfWater(water: number): number {
  return (WATER_TO_AIR_G_KG * water) / (1 - water);
}

/** The inverse, which is Attachment 43's kw1 = 1.608·H/(1000 + 1.608·H) before rounding (read). */
export function waterOfHumidity(humidityGKg: number): number {
  return humidityGKg / (WATER_TO_AIR_G_KG + humidityGKg);
}

export function waterOfHumidityKey(entry: AmountEntry): number {
  return waterOfHumidity(amountOf(entry, { 'g/kg': 1 }, { max: 60 }));
}

/** From a dew point (Attachment 43; read): x = p(Tdew)/p. */
export function waterOfDewPointKey(entry: AmountEntry, pressureKPa: number): number {
  return vapourKPa(kelvinOf(entry, { min: 223, max: 318 })) / pressureKPa;
}

type Moisture = Partial<Record<'humidity' | 'dew_point' | 'relative_humidity' | 'temperature', string | number>>;

/** From whichever of the three measures a record gives. For the relative one, x = RH/100·p(T)/p (Attachment 43; read). */
export function readWater(air: Entry<Moisture | undefined>, pressureKPa: number): number {
  const [humidity, dewPoint] = [air.at('humidity'), air.at('dew_point')];
  const [relative, temperature] = [air.at('relative_humidity'), air.at('temperature')];
  if (humidity.given) {
    unused('humidity', dewPoint, relative, temperature);
    return waterOfHumidityKey(humidity);
  }
  if (dewPoint.given) {
    unused('dew_point', relative, temperature);
    return waterOfDewPointKey(dewPoint, pressureKPa);
  }
  if (!relative.given)
    air.refuse(
      t`This air's water content is missing.`,
      t`Add humidity, dew_point, or relative_humidity with temperature.`,
    );
  return (
    ((amountOf(relative, PERCENT, { max: 100 }) / 100) * vapourKPa(kelvinOf(temperature, { max: 333 }))) / pressureKPa
  );
}
