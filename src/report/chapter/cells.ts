import { fixed, stored } from '../../wording/numbers.js';

/** A number, and how it is shown. Excel gets the number itself. */
export interface Amount {
  value: number;
  decimals: number;
  /** The decimals are then those of the mantissa. */
  hasExponent?: boolean;
  /** A result that would round to zero is shown as "under the last digit". */
  isResult?: boolean;
}

export type Cell = string | Amount | undefined;

export function places(value: number | undefined, decimals: number): Amount | undefined {
  return value === undefined ? undefined : { value, decimals };
}

/** To so many significant digits. A very small number takes an exponent. */
export function digits(value: number | undefined, count = 4): Amount | undefined {
  if (value === undefined || value === 0) return places(value, 0);
  const power = Math.floor(Math.log10(Math.abs(value)));
  return power < -4
    ? { value, decimals: count - 1, hasExponent: true }
    : { value, decimals: Math.max(count - 1 - power, 0) };
}

/** An input, with the decimals that it has, up to 5 significant digits. */
export function asGiven(value: number | undefined): Amount | undefined {
  if (!value) return places(value, 0);
  const most = Math.min(Math.max(4 - Math.floor(Math.log10(Math.abs(value))), 0), 15);
  return { value, decimals: (fixed(value, most).split('.')[1] ?? '').replace(/0+$/, '').length };
}

const withPower = (mantissa: string, power: number): string =>
  `${mantissa}×10${String(power).replace(/./g, (each) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(each)] ?? '⁻')}`;

export function cellText(cell: Cell): string {
  if (typeof cell !== 'object') return cell ?? '–';
  const { value, decimals, hasExponent, isResult } = cell;
  if (hasExponent) {
    const [mantissa, power] = stored(value).toExponential().split('e').map(Number) as [number, number];
    const shown = fixed(mantissa, decimals);
    return /^-?10/.test(shown) ? withPower(fixed(mantissa / 10, decimals), power + 1) : withPower(shown, power);
  }
  const shown = fixed(value, decimals);
  return isResult && value !== 0 && Number(shown) === 0
    ? `${value > 0 ? '<' : '>-'}${fixed(10 ** -decimals, decimals)}`
    : shown;
}
