import { remembered } from '../tables/memo.js';

const formatTo = remembered(
  (digits: number) => new Intl.NumberFormat('en', { maximumSignificantDigits: digits, useGrouping: false }),
);

/** A number to at most so many significant digits, rounded half up, with no exponent: 0.0000123. */
export function significant(value: number, digits = 4): string {
  return formatTo(digits).format(value === 0 ? 0 : value);
}

/** A coordinate to the centimetre. */
export function metres(value: number): string {
  return String(Number(value.toFixed(2)));
}

/** The digits that files keep. Rounding starts from these, so that 0.0044999999999999997 counts as 0.0045. */
export function stored(value: number): number {
  if (!Number.isFinite(value)) throw new Error(`A result came out as ${value}.`);
  return Number(value.toPrecision(12));
}

const fixedFormat = remembered((decimals: number) => {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return new Intl.NumberFormat('en', { ...digits, useGrouping: false, signDisplay: 'negative' });
});

/** A number to so many decimal places, rounded half up (四捨五入) as it is written in decimal, as Excel does. */
export function fixed(value: number, decimals: number): string {
  return fixedFormat(decimals).format(stored(value));
}

/** An odour index. One under 10 cannot be measured, and is written so. */
export const indexText = (index: number): string => (index < 10 ? '<10' : fixed(index, 1));
