// A record's measurements, each written with its unit.
import { z } from 'zod';
import { later, t } from '../language.js';
import { readIn } from '../tables/quantity.js';
import { parseNumber, plain } from '../tables/text.js';
import type { Entry } from '../tables/yaml/entry.js';
import { asLabel } from '../tables/yaml/labels.js';

/** A bare number passes the schema, so that the message can name the units that are wanted. */
export const amount = z.union([z.string(), z.number()]);
export type AmountEntry = Entry<string | number | undefined>;

const fileName = z.string().min(1);
const label = asLabel(z.union([z.string(), z.number()]));
export const tableFile = z.union([
  fileName,
  z.strictObject({ file: fileName, sheet: label.optional(), where: z.record(z.string(), label).optional() }),
]);

/** Reads an amount into the first of its units. It is refused if it is missing, or outside what is possible. */
export function amountOf(
  entry: AmountEntry,
  units: Record<string, number>,
  { min = 0, max = Infinity }: { min?: number; max?: number } = {},
): number {
  const [unit] = Object.keys(units) as [string];
  const written = entry.value ?? entry.refuse(t`It is missing.`, t`Add it with its unit, such as ${unit}.`);
  const text = plain(String(written));
  const value = (text.startsWith('-') ? -1 : 1) * readIn(text.replace(/^-/, ''), units, later('value'), entry.place);
  if (value >= min && value <= max) return value;
  return entry.refuse(
    max === Infinity
      ? t`${written} is below what is possible here, ${min} ${unit}.`
      : t`${written} is outside what is possible here, ${min} to ${max} ${unit}.`,
    t`Check the value and its unit.`,
  );
}

/** A temperature in kelvin, from K or °C. The light vehicles' procedure takes 0 °C as 273 K. */
export function kelvinOf(entry: AmountEntry, { min = 230, max = 1300, zeroK = 273.15 } = {}): number {
  const celsius = /^(.*?)\s*(°C|C|degC)$/.exec(plain(String(entry.value)));
  const value = celsius && parseNumber(celsius[1]!);
  if (typeof value !== 'number') return amountOf(entry, { K: 1, '°C': NaN }, { min, max });
  return value + zeroK >= min && value + zeroK <= max
    ? value + zeroK
    : entry.refuse(
        t`${entry.value!} is outside what is possible here, ${min} to ${max} ${'K'}.`,
        t`Check the value and its unit.`,
      );
}

export const KPA = { kPa: 1, hPa: 0.1, Pa: 0.001, mmHg: 0.133322 };
export const PPM = { ppm: 1, '%': 1e4, 'vol%': 1e4 };
/** Hydrocarbons count carbon atoms, so plain ppm would be ambiguous. */
export const PPM_CARBON = { ppmC: 1, ppmC1: 1 };
export const PERCENT = { '%': 1 };
export const SECONDS = { s: 1, min: 60, h: 3600 };
export const LITRES = { L: 1, m3: 1000 };
export const MICROGRAMS = { ug: 1, μg: 1, mg: 1e3, g: 1e6 };
export const KILOGRAMS = { kg: 1, t: 1000, g: 0.001 };
