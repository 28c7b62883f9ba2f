// One line of arithmetic, as a reviewer would key it in.
import { significant } from './numbers.js';

export interface Step {
  name: string;
  /** The arithmetic, to 7 significant digits. */
  expression: string;
  value: number;
  unit?: string;
}

/** To 7 digits. What has more zeros than a reader can count takes an exponent. */
export const sevenDigits = (value: number): string =>
  value !== 0 && Math.abs(value) < 1e-12 ? value.toExponential(6) : significant(value, 7);

export const n = (value: number): string => (value < 0 ? `(${sevenDigits(value)})` : sevenDigits(value));
export const added = (values: readonly number[]): string => values.map(n).join(' + ');

export const step = (name: string, expression: string, value: number, unit?: string): Step => ({
  name,
  expression,
  value,
  unit,
});

/** A value that is stated, and not worked out. */
export const given = (name: string, value: number, unit?: string): Step => step(name, n(value), value, unit);
