import { listSome, type Place, refuse } from '../faults.js';
import { t, translate } from '../language.js';
import { parseNumber, plain } from './text.js';

const WORDS: [RegExp, string][] = [
  [/per/g, '/'],
  [/[µμ]/g, 'u'],
  [/-?teq/g, 'teq'],
  // Every rate is one unit's.
  [/\/(台|隻|基|ユニット|unit)(?=\/|$)/g, ''],
  [/(?<=kw|ps)-(?=h)/g, ''],
  [/時間?|hours?|hr/g, 'h'],
  [/日|days?/g, 'd'],
  [/秒|seconds?|sec/g, 's'],
  [/分/g, 'min'],
  [/年|years?|yr/g, 'y'],
  [/月|months?/g, 'mo'],
  [/m3\(?n\)?/g, 'nm3'],
];

/** A form of a unit that is the same for `Nm³/h`, `m3N/時` and `Nm3_per_hour`. */
function unitKey(unit: string): string {
  const bare = plain(unit)
    .toLowerCase()
    .replace(/[\s_^·・*]/g, '');
  return WORDS.reduce((text, [pattern, word]) => text.replace(pattern, word), bare).replace(/[()]/g, '');
}

/** Splits `12 Nm3/day` into its number and its unit. */
export function splitQuantity(written: string | number): { value: number | undefined; unit: string } {
  const [, digits = '', unit = ''] = /^([-+\d.,]*(?:e[-+]?\d+)?)\s*(.*)$/is.exec(plain(String(written))) ?? [];
  return { value: parseNumber(digits), unit };
}

/** Nothing on a building site comes near this in any unit. It keeps products finite. */
const MOST = 1e15;

/**
 * Reads a number with its unit, and gives it with what `units` holds for that unit. Only 0 may go without one, and
 * takes the first.
 */
export function readQuantity<T>(
  written: string | number,
  units: Record<string, T>,
  what: string,
  place: Place,
): [value: number, unit: T] {
  const { value, unit } = splitQuantity(written);
  const names = Object.keys(units);
  const remedy = (): string =>
    t`Write a number and one of ${listSome(names, 10)}, converting it if it is in another unit.`;
  if (value === undefined || value < 0 || value > MOST)
    refuse(place, t`"${written}" cannot be ${translate(what)}.`, remedy());
  if (unit === '' && value !== 0) refuse(place, t`${written} has no unit.`, remedy());
  const name = unit === '' ? names[0] : names.find((each) => unitKey(each) === unitKey(unit));
  return name === undefined
    ? refuse(place, t`"${unit}" is not a unit of ${translate(what)}.`, remedy())
    : [value, units[name]!];
}

/** Reads a number with its unit, where `factors` converts each unit to the one in use. */
export function readIn(written: string | number, factors: Record<string, number>, what: string, place: Place): number {
  const [value, factor] = readQuantity(written, factors, what, place);
  return value * factor;
}
