const formats = new Map<number, Intl.NumberFormat>();

/** A number to at most so many significant digits, rounded half up, with no exponent: 0.0000123. */
export function significant(value: number, digits = 4): string {
  if (!formats.has(digits)) {
    formats.set(digits, new Intl.NumberFormat('en', { maximumSignificantDigits: digits, useGrouping: false }));
  }
  return formats.get(digits)!.format(value === 0 ? 0 : value);
}

/** A coordinate to the centimetre. */
export function metres(value: number): string {
  return String(Number(value.toFixed(2)));
}
